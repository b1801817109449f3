"""The page of points: where the panel's work stands, its marks, and each lot's ranking."""

from functools import cached_property
from typing import NamedTuple

from django.conf import settings

from negotiation.display import evaluation
from negotiation.display.bid_tables import ruled_out_table
from negotiation.display.points_tables import scheme_table
from negotiation.display.table import Table
from negotiation.models import Account, Evaluator, Negotiation, Phase
from negotiation.models.negotiations import PANEL_PHASES
from negotiation.objectives.scoring import MarkSet, Scoring
from negotiation.objectives.words import exact
from negotiation.pages.play.state import State
from negotiation.record.panel import PanelRecord
from negotiation.services.protocol.guards import require_scoring
from negotiation.services.protocol.marking.marks import due_from
from negotiation.services.protocol.marking.moderation import newly_agreed
from negotiation.services.records.panel import panel_of
from solver.text.words import listed

MOST_LOTS = 40
MOST_MARK_SETS = 300
"""More of either are left to the report's workbook."""


def awaited(negotiation: Negotiation) -> list[Evaluator]:
    if negotiation.phase == Phase.MARKING:
        return list(negotiation.evaluators.filter(handed_in=False))
    if negotiation.phase == Phase.SIGNING:
        signed = negotiation.current_step.answers.values("objective")
        return list(negotiation.evaluators.exclude(title__in=signed))
    return []


def is_awaited(negotiation: Negotiation, account: Account) -> bool:
    return any(evaluator.account_id == account.pk for evaluator in awaited(negotiation))


class PlaceRow(NamedTuple):
    evaluator: Evaluator
    standing: str
    is_done: bool
    is_invited: bool = False


class MarksRow(NamedTuple):
    marks: MarkSet
    reason: str
    """For the agreed mark."""

    @property
    def typed(self) -> str:
        return "" if self.marks.agreed is None else exact(self.marks.agreed)

    @property
    def is_wide(self) -> bool:
        return self.marks.spread >= evaluation.WIDE_SPREAD


class PointsPage(State):
    """It knows how many marks each evaluator has given, and never which."""

    def __init__(self, negotiation: Negotiation, viewer: Account) -> None:
        super().__init__(negotiation, viewer)
        self.scoring = require_scoring(negotiation)
        self.panel = list(negotiation.evaluators.select_related("account"))
        self.place = next((each for each in self.panel if each.account == viewer), None)
        self.awaited = awaited(negotiation)
        self.my_turn = self.place in self.awaited
        self.sees_no_prices = negotiation.keeps_prices_from(viewer)
        self.bar = negotiation.bar_on(viewer)
        self.is_at_work = negotiation.phase in PANEL_PHASES
        self.mail_configured = settings.MAIL_CONFIGURED

    @property
    def waiting_for(self) -> str:
        return listed(evaluator.title for evaluator in self.awaited)

    @property
    def places(self) -> list[PlaceRow]:
        return [self._row(evaluator) for evaluator in self.panel]

    def _row(self, evaluator: Evaluator) -> PlaceRow:
        phase, is_done = self.negotiation.phase, evaluator not in self.awaited
        if evaluator.account is None:
            is_invited = evaluator.links.live().exists()
            standing = "Invited" if is_invited else "Not invited yet"
            return PlaceRow(evaluator, standing, is_done=False, is_invited=is_invited)
        if phase == Phase.MARKING:
            given = evaluator.sealed_marks.exclude(mark=None).count()
            progress = f"{given} of {len(due_from(evaluator, self.scoring))} marked"
            return PlaceRow(evaluator, "Handed in" if is_done else progress, is_done)
        if phase == Phase.SIGNING or (phase == Phase.AGREED and self.negotiation.by_points):
            return PlaceRow(evaluator, "Signed off" if is_done else "Yet to sign", is_done)
        return PlaceRow(evaluator, "", True)

    @property
    def may_choose_way(self) -> bool:
        return self.is_facilitator and not (self.negotiation.has_begun or self.negotiation.ended)

    @property
    def lacks_signers(self) -> bool:
        """The moderation cannot end in a sign-off until every place on the panel is taken."""
        has_all = self.panel and all(evaluator.account for evaluator in self.panel)
        return self.negotiation.by_points and not has_all

    @property
    def may_moderate(self) -> bool:
        is_on_panel = self.is_facilitator or self.place is not None
        return is_on_panel and self.negotiation.phase == Phase.MODERATING and not self.bar

    @property
    def scheme(self) -> Table:
        return scheme_table(self.scoring.objective)

    @cached_property
    def _standing(self) -> Scoring:
        """With what has been agreed so far, which becomes a version when the moderation ends."""
        is_moderating = self.negotiation.phase == Phase.MODERATING
        if not (is_moderating and (agreed := newly_agreed(self.negotiation))):
            return self.scoring
        return self.scoring._replace(tender=self.scoring.with_agreed(agreed.items()))

    @cached_property
    def marks(self) -> list[MarksRow]:
        """The widest disagreement first."""
        if self.scoring.awaits_marks:
            return []
        record = panel_of(self.negotiation, self.version) or PanelRecord()
        widest = evaluation.widest_first(self._standing)[:MOST_MARK_SETS]
        return [MarksRow(each, record.reason_for(each.about, each.agreed)) for each in widest]

    @cached_property
    def lots(self) -> list[Table]:
        if self.scoring.awaits_marks:
            return []
        return evaluation.ranking_tables(self._standing, MOST_LOTS)

    @property
    def ruled_out(self) -> Table | None:
        return None if self.scoring.awaits_marks else ruled_out_table(self._standing.tender)

    @cached_property
    def winners(self) -> Table | None:
        """Of the award before the panel, or agreed by it."""
        negotiation = self.negotiation
        if not (negotiation.by_points and negotiation.phase in (Phase.SIGNING, Phase.AGREED)):
            return None
        award = negotiation.current_step.solved.award
        return evaluation.winners_table(self.scoring, award, by_points=True)

    @property
    def spend(self) -> str:
        spend, currency = self.negotiation.current_step.spend, self.scoring.tender.currency
        return f"{spend:,.2f} {currency}".rstrip()

    @property
    def is_proven(self) -> bool:
        name = self.scoring.objective.name
        return any(row.proven for row in self.version.payoff.rows if row.objective == name)
