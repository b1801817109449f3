from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.conf import settings
from django.utils import timezone
from django.utils.timesince import timesince

from negotiation.display.phrases import bounds_words, level_words
from negotiation.display.protocol import FAIR_MEANINGS, SHORTFALL_MEANINGS
from negotiation.forms.facilitate import SettingsForm
from negotiation.live.stamp import RECHECK_SECONDS
from negotiation.models import (
    Account,
    Declaration,
    Job,
    Link,
    Mail,
    Negotiation,
    Outcome,
    Phase,
    Proposal,
)
from negotiation.objectives.measures import Measure
from negotiation.pages.marking.points import is_awaited
from negotiation.pages.play.state import SeatState, State
from solver.method.verdicts import certainty
from solver.problem import Tender


@dataclass(frozen=True)
class SeatRow:
    state: SeatState
    measure: Measure
    seen: str
    invitation: Link | None
    declarations: list[Declaration]

    @property
    def bounds(self) -> str:
        return bounds_words(self.state.seat.lowest, self.state.seat.highest, self.measure)

    @property
    def typed_bounds(self) -> dict[str, str]:
        bounds = {"lowest": self.state.seat.lowest, "highest": self.state.seat.highest}
        return {key: "" if z is None else self.measure.typed(z) for key, z in bounds.items()}

    @property
    def turn_key(self) -> str:
        """In the ids of boxes, so that what was typed for one turn is not kept for the next."""
        seat = self.state.seat
        return f"{seat.pk}-{seat.negotiation.step_id}-{seat.negotiation.phase}"

    @property
    def needs_inviting(self) -> bool:
        return not self.state.seat.player and not self.invitation

    @property
    def may_stand_in(self) -> bool:
        """The facilitator never overrides what a player did themselves."""
        state = self.state
        return state.asked and not state.mine and (state.waiting or state.by_proxy or state.carried)


class Facilitation(State):
    shows_presence = True
    mail_configured = property(lambda self: settings.MAIL_CONFIGURED)
    shortfalls = [
        (key, name, SHORTFALL_MEANINGS[key]) for key, name in Negotiation.Shortfall.choices
    ]

    def __init__(self, negotiation: Negotiation, viewer: Account) -> None:
        super().__init__(negotiation, viewer)
        self._seen = dict(negotiation.presences.values_list("account", "seen_at"))
        self._links = list(negotiation.links.live().order_by("pk"))
        self.has_begun = negotiation.has_begun

    @property
    def certainty(self) -> str:
        """Of the award on the table."""
        return certainty(self.negotiation.current_step.solved)

    @property
    def points_could_decide(self) -> bool:
        """Points that leave out the price are one player's objective, and no way to award."""
        if self.has_begun or not self.version.has_points:
            return False
        tender = self.version.parsed
        return isinstance(tender, Tender) and any(aim.price for aim in tender.objectives)

    @property
    def changed_levels(self) -> list[str]:
        moves = self.negotiation.current_step.revealed_moves()
        changes = [(self.version.measures[m.objective], m) for m in moves if m.changed_from]
        return [
            f"{measure.title} {level_words(move.kind, move.value, measure)} "
            f"(before: {level_words(**move.changed_from, measure=measure, past=True)})"
            for measure, move in changes
        ]

    @property
    def overstated(self) -> list[str]:
        measures, levels = self.version.measures, self.negotiation.current_step.levels()
        warnings = {name: measures[name].reach_warning(level) for name, level in levels.items()}
        return [f"{measures[name].title}: {text}" for name, text in warnings.items() if text]

    def _seen_words(self, account: Account | None) -> str:
        moment: datetime | None = self._seen.get(account.pk) if account else None
        if moment is None:
            return "Not seen yet" if account else ""
        ago = timezone.now() - moment
        if ago < timedelta(seconds=RECHECK_SECONDS + 15):
            return "Here now"
        return f"Seen {timesince(moment, depth=1) if ago > timedelta(minutes=1) else 'moments'} ago"

    @property
    def rows(self) -> list[SeatRow]:
        invitations = {link.seat_id: link for link in self._links}
        declarations = list(self.negotiation.declarations.all())
        return [
            SeatRow(
                state,
                self.version.measures[state.seat.objective],
                self._seen_words(state.seat.player),
                invitations.get(state.seat.pk),
                [made for made in declarations if made.account_id == state.seat.player_id],
            )
            for state in self.seats
        ]

    @cached_property
    def observers(self) -> list[tuple[Account, str]]:
        return [(person, self._seen_words(person)) for person in self.negotiation.observers.all()]

    @property
    def observer_invitations(self) -> list[Link]:
        return [link for link in self._links if link.purpose == Link.Purpose.OBSERVER]

    @cached_property
    def proposals(self) -> list[Proposal]:
        """Those that players have made and that have not been voted on."""
        voted_on = set(self.negotiation.steps.values_list("source", flat=True))
        standing = self.version.proposals.filter(withdrawn=False).defer("award")
        return [proposal for proposal in standing if proposal.key not in voted_on]

    @cached_property
    def other_awards(self) -> list[tuple[str, str]]:
        steps = self.negotiation.steps.filter(awarded=True, version=self.version).exclude(
            outcome=Outcome.OPEN
        )
        earlier = steps.only("negotiation", "number", "attempt").order_by("-pk")
        is_ready = self.version.jobs.filter(kind=Job.Kind.FAIR, state=Job.State.DONE).exists()
        fair = list(FAIR_MEANINGS.items()) if is_ready else []
        return [*((str(step.pk), f"The award of {str(step).lower()}") for step in earlier), *fair]

    @property
    def settings_form(self) -> SettingsForm:
        return SettingsForm(initial=vars(self.negotiation), label_suffix="")

    @property
    def failed_mail(self) -> Mail | None:
        return self.negotiation.mails.exclude(error="").last()


def overview(viewer: Account) -> list[tuple[Negotiation, str, str]]:
    """Each negotiation with what it needs from the viewer and whom it awaits; the needy first."""
    rows = []
    for negotiation in Negotiation.objects.of(viewer).in_brief().order_by("-pk"):
        if negotiation.ended:
            rows.append((negotiation, "", ""))
            continue
        state = State(negotiation, viewer)
        needs = {
            "Declare your interests": negotiation.awaits_declaration(viewer),
            "Your turn": state.my_turn or is_awaited(negotiation, viewer),
            "An interest to rule on": state.is_facilitator
            and negotiation.unruled_interests().exists(),
            "Impossible tender": state.is_facilitator and state.obstacle,
            "Solve failed": state.is_facilitator and state.job and state.job.error,
            "Deadline passed": negotiation.is_due
            or (negotiation.phase == Phase.LEVELS and negotiation.current_step.overdue),
            "Seats to fill": state.is_facilitator and negotiation.step and state.empty_seats,
        }
        rows.append(
            (negotiation, next((need for need, so in needs.items() if so), ""), state.waiting_for)
        )
    return sorted(rows, key=lambda row: (not row[1], row[0].ended))
