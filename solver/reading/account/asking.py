"""Gathers a reading's questions from all its stages, in the order in which to answer them."""

from collections.abc import Callable

from solver.reading.comparison import Comparison
from solver.reading.notebook import Notebook, Origin
from solver.reading.outcome import Outcome
from solver.reading.plan import NO_ITEM, OWN_ITEM, Plan
from solver.reading.questions import Choice, Question, Spot
from solver.text.numbers import counted

_AS_READ = Choice("confirm", "Yes, it is read rightly")
_AS_MATCHED = Choice("confirm", "Take the matches as they are shown")
_MATCHES_NAMED = 5


def about_table(plan: Plan, index: int, text: str, propose: bool) -> Question:
    """Tables with the same headings and doubt share a key, so they are asked about once."""
    table = plan.tables[index]
    key = f"table:{'|'.join(table.signature)[:200]}:{table.doubt if propose else text}"
    answer = _AS_READ.value if plan.answers.get(key) == _AS_READ.value else ""
    proposal = _AS_READ if propose else None
    return Question("table", text, index, (), key, (_AS_READ,), proposal, answer=answer)


def about_matches(comparison: Comparison | None) -> list[Question]:
    lines = comparison.lines if comparison else []
    doubtful = [line for line in lines if line.doubt]
    if not doubtful:
        return []
    said = [f"{len(doubtful):,} of {counted(len(lines), 'quoted line')} may be matched wrongly."]
    for line in doubtful[:_MATCHES_NAMED]:
        fate = f"read as “{line.item}”" if line.item else "left out"
        said.append(f"{line.source}: “{line.words}” is {fate}, but {line.doubt}.")
    return [Question("matches", "\n".join(said), None, (), "matches", (_AS_MATCHED,), _AS_MATCHED)]


def about_cells(notebook: Notebook, spot: Callable[[Origin], Spot]) -> list[Question]:
    questions = []
    if notebook.ambiguous:
        text = f"{notebook.ambiguous}. Which is the decimal mark?"
        questions.append(Question("decimal_mark", text))
    for question, origin, others in notebook.asked.values():
        more = f" The same goes for {counted(len(others), 'more cell')}." if others else ""
        questions.append(question._replace(text=question.text + more, spot=spot(origin)))
    return questions


def put_questions(outcome: Outcome, questions: list[Question]) -> None:
    once: dict[str, Question] = {}
    for question in questions:
        once.setdefault(question.key or question.kind, question)
    outcome.answered = [question for question in once.values() if question.answer]
    outcome.questions = [question for question in once.values() if not question.answer]
    outcome.question = next(iter(outcome.questions), None)


def remember_matches(plan: Plan, outcome: Outcome) -> None:
    """Confirm every match that the outcome's comparison shows."""
    for line in outcome.comparison.lines if outcome.comparison else ():
        plan.matches.setdefault(line.whose, {})[line.key] = (
            OWN_ITEM if line.is_own_item else line.item or NO_ITEM
        )


def accept(plan: Plan, outcome: Outcome) -> None:
    """Answer each open question with Parley's proposal, where it has one."""
    remember_matches(plan, outcome)
    for question in outcome.questions:
        if question.proposal and question.kind != "matches":
            plan.answers[question.key] = question.proposal.value
