"""The report's account of announced points: the winners, the rankings, the marks and the panel."""

from collections.abc import Iterator

from negotiation import events
from negotiation.display import evaluation
from negotiation.display.points_tables import marks_table, price_words
from negotiation.display.table import Column, Table
from negotiation.objectives.scoring import Scoring, scoring_of
from negotiation.record.panel import PanelRecord
from negotiation.record.schema import Record
from negotiation.reports.blocks import Block, Heading, Text, under_headings
from negotiation.reports.content.subject import Subject
from negotiation.reports.vendors.scored import ScoredPurchase
from solver.text.numbers import figure

MOST_LOTS = 40
"""In the PDF. The workbook has them all."""


def first_page(subject: Subject) -> Iterator[Block]:
    if isinstance(purchase := subject.purchase, ScoredPurchase):
        winners = evaluation.winners_table(
            purchase.scoring, purchase.award, subject.record.by_points
        )
        yield from under_headings(winners)
    if doubts := list(_changes(subject.record)):
        yield Text(" ".join(doubts), warning=True)


def _changes(record: Record) -> Iterator[str]:
    """Whatever was done to the scoring or the panel once the marking had begun."""
    # Marks that came with the tender were given before the log began.
    has_begun = bool(record.versions[0].problem.get("marks"))
    starts = (events.marking_begun.code, events.put_to_sign_off.code)
    for entry in record.log:
        has_begun = has_begun or entry.code in starts
        is_removal = has_begun and entry.code == events.evaluator_removed.code
        is_early = entry.code == events.marking_closed.code and entry.values["unfinished"]
        if is_removal or is_early or entry.code == events.scoring_changed.code:
            yield f"{entry.who} {entry.text[0].lower()}{entry.text[1:].rstrip('.')}."


def how_it_was_decided(subject: Subject) -> Iterator[Block]:
    """For page one, in place of what each player gets."""
    purchase, preparation = subject.purchase, subject.version.preparation
    if not (isinstance(purchase, ScoredPurchase) and preparation):
        return
    objective = purchase.scoring.objective
    is_proven = any(r.proven for r in preparation.payoff.rows if r.objective == objective.name)
    best = "that the rules allow" if is_proven else "found within the rules, though not proven so"
    for_marks = figure(sum(criterion.weight for criterion in objective.criteria))
    yield Heading("How it was decided", 2)
    yield Text(
        f"By the announced points alone. The marks earn up to {for_marks}. "
        f"{price_words(objective)} The award has the most points {best}, with each lot counting "
        "by its value."
    )


def tables(subject: Subject, most_lots: int | None = None) -> list[Table]:
    scoring, panel = scoring_of(subject.version.parsed), subject.record.panel
    if scoring is None or panel is None or scoring.awaits_marks:
        return []
    lots = evaluation.ranking_tables(scoring, most_lots)
    return [*lots, _moderation_table(scoring, panel)]


def _moderation_table(scoring: Scoring, panel: PanelRecord) -> Table:
    sets = scoring.mark_sets()
    evaluators = list(dict.fromkeys(mark.evaluator for marks in sets for mark in marks.marks))
    columns = [*map(Column, ("Vendor", "Criterion", "For"))]
    columns += [Column(name, "number") for name in (*evaluators, "Mean", "Agreed")]
    rows = []
    for marks in sets:
        given = {mark.evaluator: mark.mark for mark in marks.marks}
        reason = panel.reason_for(marks.about, marks.agreed)
        figures = [*map(given.get, evaluators), round(marks.mean, 2), marks.agreed]
        rows.append([*(part or None for part in marks.about), *figures, reason or None])
    note = "The mean stands unless the panel agreed on a mark."
    return Table("The marks side by side", [*columns, Column("Why")], rows, note).without_blanks()


def in_full(subject: Subject) -> Iterator[Block]:
    if found := tables(subject, MOST_LOTS):
        yield Heading("The evaluation")
        yield from under_headings(*found)


def repeated_marks(subject: Subject) -> Table | None:
    """The tender's list of marks, if `in_full` has shown all that it holds."""
    scoring = scoring_of(subject.version.parsed)
    if scoring is None or subject.record.panel is None or scoring.awaits_marks:
        return None
    marks = scoring.tender.marks
    shown = sum(len(each.marks) for each in scoring.mark_sets())
    adds_nothing = shown == len(marks) and not any(mark.reason for mark in marks)
    return marks_table(scoring.tender) if adds_nothing else None


def panel_table(record: Record) -> Table:
    rows = [
        [each.title, each.name or "Nobody joined", each.email, ", ".join(each.criteria) or None]
        for each in (record.panel.evaluators if record.panel else [])
    ]
    columns = [*map(Column, ("Evaluator", "Name", "Account", "Marked only"))]
    return Table("The panel", columns, rows).without_blanks()
