"""Past steps as pages show them. Only what has been revealed is reachable from here."""

from functools import cached_property

from django.db.models import QuerySet

from negotiation.display.award_tables import award_table, brief_award_table, premium_words
from negotiation.display.gauges import Gauge, gauges_of, ratio_in_points
from negotiation.display.headline import Headline
from negotiation.display.phrases import (
    OUTCOMES,
    answer_words,
    fairness_words,
    level_words,
    provenance,
)
from negotiation.display.table import Table
from negotiation.events import step_title
from negotiation.models import Answer, Move, Step
from negotiation.objectives.measures import Measure
from negotiation.objectives.words import titled
from negotiation.pages.play.stakes import stakes_of
from solver.award.worth import Invoice, Savings
from solver.method.step import StepResult
from solver.method.verdicts import award_notes, certainty


def shown_steps(steps: QuerySet[Step]) -> list["ShownStep"]:
    brief = steps.select_related("version").defer("version__problem", "version__preparation")
    return [ShownStep(step) for step in brief.prefetch_related("moves", "answers")]


class ShownStep:
    def __init__(self, step: Step) -> None:
        self._step = step
        self.pk, self.number = step.pk, step.number
        self.title = step_title(step.number, step.attempt, step.proposal)
        self.version, self.proposal, self.cause = step.version, step.proposal, step.cause
        self.outcome, self.outcome_words = step.outcome, OUTCOMES[step.outcome]
        self.overdue, self.awarded = step.overdue, step.awarded
        self.moves: list[Move] = step.revealed_moves()
        self.levels = step.levels()
        self.currency = step.version.outline["currency"]

    @property
    def result(self) -> StepResult | None:
        return self._step.solved if self.awarded else None

    @property
    def headline(self) -> Headline | None:
        saved = Savings.model_validate(self._step.savings) if self._step.savings else None
        return Headline(self._bills, saved, self.currency) if self._bills else None

    @cached_property
    def _measures(self) -> dict[str, Measure]:
        return stakes_of(self.version).measures

    @cached_property
    def gauges(self) -> list[Gauge]:
        measures = list(self._measures.values())
        return gauges_of(measures, self.result, self.levels) if self.result else []

    @property
    def has_seat_for_spend(self) -> bool:
        return any(gauge.measure.is_money for gauge in self.gauges)

    @cached_property
    def _bills(self) -> list[Invoice]:
        return [Invoice.model_validate(bill) for bill in self._step.invoices]

    @cached_property
    def orders(self) -> Table:
        return award_table(self.result.award if self.result else [], self._bills, self.currency)

    @property
    def by_vendor(self) -> Table:
        return brief_award_table(
            self.result.award if self.result else [], self._bills, self.currency
        )

    @property
    def several_items(self) -> bool:
        return len({line.item for bill in self._bills for line in bill.lines}) > 1

    @property
    def certainty(self) -> str:
        return certainty(self.result) if self.result else ""

    @property
    def notes(self) -> list[str]:
        return award_notes(self.result) if self.result else []

    @property
    def fairness(self) -> str:
        if not self.result:
            return ""
        points = "" if self.result.ranges or self.proposal else ratio_in_points(self.gauges)
        return fairness_words(self.result, self.proposal) + points

    @property
    def premium(self) -> str:
        cheapest = stakes_of(self.version).cheapest
        if not cheapest or self._step.spend is None:
            return ""
        return premium_words(self._step.spend, cheapest, self.currency)

    def _said(self, answer: Answer) -> str:
        who = titled(answer.objective) or "The regulator"
        how = f" ({provenance(answer)})" if answer.proxy else ""
        return f"{who} {answer_words(answer.topic, answer.yes)}{how}" + (
            f": “{answer.reason}”" if answer.reason else "."
        )

    @property
    def answers(self) -> list[str]:
        return [self._said(answer) for answer in self._step.revealed_answers()]

    @property
    def reasons(self) -> list[str]:
        """The answers that say more than yes or no. A veto's reason is already the cause."""
        answers = (
            a for a in self._step.revealed_answers() if a.yes or a.topic == Answer.Topic.VOTE
        )
        return [self._said(answer) for answer in answers if answer.reason or answer.proxy]

    @property
    def named(self) -> list[str]:
        """The levels that no gauge shows, or that were not simply named by their player."""
        return [
            f"{titled(m.objective)} {level_words(m.kind, m.value, self._measures[m.objective])}"
            + (f" ({how})." if how else ".")
            for m in self.moves
            if (how := provenance(m)) or not self.awarded
        ]
