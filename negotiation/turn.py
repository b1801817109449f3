"""Whose turn it is: read from the database, and used by services and pages alike."""

from collections.abc import Sequence
from dataclasses import dataclass

from negotiation.models import Account, Answer, Move, Negotiation, Phase, Seat
from negotiation.objectives.raising import is_raised
from solver.method.step import Level


@dataclass(frozen=True)
class Turn:
    """Holds sealed moves and votes, so a template must never be given one."""

    negotiation: Negotiation
    seats: Sequence[Seat]
    moves: dict[int, Move]
    answers: Sequence[Answer]

    @classmethod
    def of(cls, negotiation: Negotiation) -> "Turn":
        """Reads only the acts that the present phase turns on."""
        step_id, phase = negotiation.step_id, negotiation.phase
        moves, answers = {}, []
        if phase in (Phase.LEVELS, Phase.APPROVAL):
            moves = {move.seat_id: move for move in Move.objects.filter(step=step_id)}
        if phase in (Phase.APPROVAL, Phase.VOTING):
            answers = list(Answer.objects.filter(step=step_id))
        return cls(negotiation, negotiation.active_seats(), moves, answers)

    def held_by(self, account: Account) -> list[Seat]:
        return [seat for seat in self.seats if seat.player_id == account.pk]

    def answer(self, topic: str, seat: Seat | None) -> Answer | None:
        wanted = (topic, seat.pk if seat else None)
        return next((a for a in self.answers if (a.topic, a.seat_id) == wanted), None)

    @property
    def changed(self) -> list[Seat]:
        return [s for s in self.seats if s.pk in self.moves and self.moves[s.pk].changed_from]

    @property
    def raised(self) -> list[Seat]:
        senses = {s.name: s.sense for s in self.negotiation.current_version.payoff.objectives}
        moves = {seat: self.moves[seat.pk] for seat in self.changed}
        return [
            seat
            for seat, move in moves.items()
            if is_raised(
                Level.model_validate(move.changed_from), move.level, senses[seat.objective]
            )
        ]

    @property
    def to_approve(self) -> list[Seat]:
        """The seats whose levels need the other players' approval."""
        approvers = self.negotiation.approvers
        if approvers == Negotiation.Approvers.RAISED:
            return self.raised
        return self.changed if approvers == Negotiation.Approvers.PLAYERS else []

    @property
    def asked(self) -> list[Seat]:
        """The seats with a say in this phase. Nobody approves their own changes."""
        phase = self.negotiation.phase
        if phase == Phase.APPROVAL:
            movers = self.to_approve
            return [seat for seat in self.seats if any(_apart(seat, other) for other in movers)]
        return list(self.seats) if phase in (Phase.LEVELS, Phase.VOTING) else []

    @property
    def waiting(self) -> list[Seat]:
        if self.negotiation.phase == Phase.LEVELS:
            return [seat for seat in self.seats if seat.pk not in self.moves]
        topic = (
            Answer.Topic.VOTE if self.negotiation.phase == Phase.VOTING else Answer.Topic.APPROVAL
        )
        return [seat for seat in self.asked if not self.answer(topic, seat)]

    @property
    def awaits_regulator(self) -> bool:
        return (
            self.negotiation.phase == Phase.APPROVAL
            and self.negotiation.approvers == Negotiation.Approvers.FACILITATOR
            and bool(self.changed)
            and not self.answer(Answer.Topic.APPROVAL, None)
        )

    @property
    def awaited(self) -> list[Account]:
        people = [seat.player for seat in self.waiting if seat.player]
        return list(
            dict.fromkeys([self.negotiation.facilitator] if self.awaits_regulator else people)
        )


def _apart(seat: Seat, other: Seat) -> bool:
    return seat != other and (seat.player_id is None or seat.player_id != other.player_id)
