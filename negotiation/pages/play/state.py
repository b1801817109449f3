"""Where a negotiation stands, for the room and the facilitator's page alike."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from negotiation.display.phrases import level_words, provenance
from negotiation.models import Account, Answer, Job, Move, Negotiation, Phase, Seat, Worker
from negotiation.models.work import DECISIVE
from negotiation.objectives.measures import Measure
from negotiation.objectives.words import titled
from negotiation.pages.play.advice import Advice
from negotiation.pages.play.common import common_of
from negotiation.pages.play.result import Result
from negotiation.turn import Turn
from solver.advice.conflicts import Conflict
from solver.method.verdicts import NO_AWARD, gap_words, shortfall
from solver.text.words import listed


@dataclass(frozen=True)
class SeatState:
    seat: Seat
    mine: bool
    asked: bool
    waiting: bool
    carried: bool
    by_proxy: bool

    @property
    def words(self) -> str:
        if self.waiting:
            return "Waiting"
        if not self.asked:
            return ""
        if self.carried:
            return "Insists"
        return "Entered by the facilitator" if self.by_proxy else "Done"


class Change(NamedTuple):
    """A level that differs from the step before, in words."""

    seat: Seat
    now: str
    before: str
    raised: bool


class State:
    shows_presence = False
    is_room = False

    def __init__(self, negotiation: Negotiation, viewer: Account) -> None:
        self.negotiation, self.viewer = negotiation, viewer
        self._turn = Turn.of(negotiation)
        self.version = negotiation.current_version
        self.common = common_of(negotiation)
        self.stakes = self.common.stakes
        self.measures = list(self.stakes.measures.values())
        self.is_facilitator = negotiation.facilitator_id == viewer.pk
        self.my_seats = self._turn.held_by(viewer)
        self.takes_part = self.is_facilitator or bool(self.my_seats)
        self.awaits_regulator = self._turn.awaits_regulator
        self.my_turn = viewer in self._turn.awaited and not negotiation.paused_at

    @property
    def own_acts(self) -> str:
        mine = {seat.pk for seat in self.my_seats}
        acts: list[Move | Answer] = [*self._turn.moves.values(), *self._turn.answers]
        return max((act.at.isoformat() for act in acts if act.seat_id in mine), default="")

    def measure(self, seat: Seat) -> Measure:
        return self.stakes.measures[seat.objective]

    @cached_property
    def award(self) -> Result | None:
        return self.common.award

    @property
    def lapsing(self) -> list[str]:
        award, negotiation = self.common.current_award, self.negotiation
        if award is None or negotiation.archived or negotiation.phase == Phase.CLOSED:
            return []
        return award.lapsing

    @cached_property
    def advice(self) -> Advice:
        return Advice(self.common, [seat.objective for seat in self.my_seats])

    @cached_property
    def seats(self) -> list[SeatState]:
        turn, phase = self._turn, self.negotiation.phase
        asked, waiting = turn.asked, turn.waiting
        topic = Answer.Topic.VOTE if phase == Phase.VOTING else Answer.Topic.APPROVAL
        acts = [
            turn.moves.get(s.pk) if phase == Phase.LEVELS else turn.answer(topic, s)
            for s in turn.seats
        ]
        return [
            SeatState(
                seat=seat,
                mine=seat in self.my_seats,
                asked=seat in asked,
                waiting=seat in waiting,
                carried=getattr(act, "origin", "") == "carried",
                by_proxy=bool(act and act.proxy),
            )
            for seat, act in zip(turn.seats, acts, strict=True)
        ]

    @property
    def empty_seats(self) -> int:
        return sum(state.seat.player is None for state in self.seats)

    @property
    def waiting_for(self) -> str:
        names = (titled(state.seat.objective) for state in self.seats if state.waiting)
        return "the facilitator" if self.awaits_regulator else listed(names)

    @property
    def changes(self) -> list[Change]:
        """The levels are revealed by the time that anyone is asked to approve them."""
        changes, raised = [], self._turn.raised
        for seat in self._turn.changed:
            move, measure = self._turn.moves[seat.pk], self.measure(seat)
            notes = filter(None, [measure.share_asked(move.value), move.proxy and provenance(move)])
            now = level_words(move.kind, move.value, measure) + "".join(f" ({n})" for n in notes)
            before = level_words(**move.changed_from, measure=measure, past=True)
            changes.append(Change(seat, now, before, seat in raised))
        return changes

    @cached_property
    def job(self) -> Job | None:
        if self.negotiation.phase not in (Phase.PREPARING, Phase.SOLVING):
            return None
        return self.negotiation.jobs.filter(kind__in=DECISIVE).last()

    @cached_property
    def worker_missing(self) -> bool:
        return not Worker.any_alive()

    @property
    def progress(self) -> str:
        if not (self.job and self.job.kind == Job.Kind.STEP and self.job.progress):
            return ""
        best, bound = self.job.progress
        if best is None:
            return ""
        on_range = self.negotiation.on_range
        reached = f"nobody is more than {shortfall(best, on_range)}"
        proof = "" if bound is None else f", {gap_words(best, bound, on_range)}"
        return f"Best so far: {reached if best < 1 - 1e-6 else 'every level is met'}{proof}."

    @property
    def obstacle(self) -> Conflict | None:
        """Why this version cannot be negotiated, once that is known."""
        findings = self.version.findings
        if not findings or self.measures or (self.job and self.job.pending):
            return None
        if findings["conflict"]:
            return Conflict.model_validate(findings["conflict"])
        return Conflict(summary=NO_AWARD[self.version.payoff.status], rules=[], smallest=True)
