"""The viewer's own part of the room. What everyone sees alike is in `common`."""

from functools import cached_property
from typing import NamedTuple

from django.utils.safestring import SafeString

from negotiation.display.phrases import answer_words, level_words, provenance
from negotiation.models import Account, Answer, Move, Negotiation, Phase, Seat, Suggestion
from negotiation.objectives.words import titled
from negotiation.pages.play.advice import Remark
from negotiation.pages.play.levels import LevelBox, fillings
from negotiation.pages.play.state import SeatState, State
from solver.method.step import Level
from solver.text.words import listed

MOST_NAMED = 3
"""In the shared screen's headline. Each row says whether it is awaited."""
_AWAITED: dict[str, str] = {
    Phase.LEVELS: "name a level",
    Phase.APPROVAL: "approve",
    Phase.VOTING: "vote",
}
_BUSY: dict[str, str] = {
    Phase.PREPARING: "Preparing the tender",
    Phase.SOLVING: "Finding the best award",
}


class PlayerRow(NamedTuple):
    state: SeatState
    bar: SafeString | None


class Ballot(NamedTuple):
    """One vote, for one of the viewer's seats or for all of them."""

    seat: Seat
    note: str
    reason: str


class Room(State):
    """Of the sealed levels and votes, only the viewer's own are reachable from here."""

    is_room = True

    @property
    def headline(self) -> str:
        negotiation = self.negotiation
        if negotiation.paused_at:
            return "The facilitator has paused the negotiation"
        if not self.my_turn:
            return f"Waiting for {self.waiting_for}"
        if negotiation.phase == Phase.LEVELS:
            return f"Your turn: name your {'levels' if len(self.my_seats) > 1 else 'level'}"
        if negotiation.phase == Phase.APPROVAL:
            return "Your turn: approve the changed levels"
        return "Your turn: do you accept this award?"

    @property
    def players(self) -> list[PlayerRow]:
        """While levels are named, the viewer's own bars are the controls instead."""
        naming, bars = self.negotiation.phase == Phase.LEVELS, self.common.bars
        return [
            PlayerRow(state, bars.get(state.seat.objective))
            for state in self.seats
            if not (naming and state.mine)
        ]

    @property
    def news(self) -> str:
        """What a screen reader says before the headline."""
        if self.negotiation.phase == Phase.VOTING and self.award:
            return f"{self.award.title} has an award. {self.own_results} {self.award.fairness}"
        previous = self.common.previous if self.negotiation.phase == Phase.LEVELS else None
        return previous.cause if previous else ""

    @property
    def own_results(self) -> str:
        """What the award on the table gives the viewer."""
        gauges = (self.common.gauge(self.measure(seat)) for seat in self.my_seats)
        return " ".join(
            f"{gauge.measure.title} gets {gauge.reached}"
            + (f" ({gauge.verdict})." if gauge.level else ".")
            for gauge in gauges
            if gauge
        )

    @property
    def suggestions(self) -> list[Remark]:
        return [
            Remark(
                f"{suggestion.author.name} suggests: {suggestion.text}",
                fill=fillings(_levels_of(suggestion), self.stakes.measures),
            )
            for suggestion in self.common.suggestions
        ]

    @property
    def level_boxes(self) -> list[LevelBox]:
        levels = dict(self.common.last_levels)
        fresh = self.negotiation.current_step.attempt == 1
        for suggestion in self.common.suggestions:
            if suggestion.author_id == self.viewer.pk and fresh:
                levels |= _levels_of(suggestion)
        boxes = []
        for seat in self.my_seats:
            move, measure = self._turn.moves.get(seat.pk), self.measure(seat)
            boxes.append(
                LevelBox(
                    seat,
                    measure,
                    level=move.level if move else levels.get(seat.objective),
                    note=self._move_note(seat, move) if move else "",
                    gauge=self.common.gauge(measure),
                    criteria=self.stakes.ends_in_criteria.get(measure.name, ""),
                    prices=self.common.prices,
                    on_range=self.negotiation.on_range,
                )
            )
        return boxes

    def _move_note(self, seat: Seat, move: Move) -> str:
        words = level_words(move.kind, move.value, self.measure(seat))
        if move.origin == Move.Origin.CARRIED:
            return f"Carried on: {words}. To come back in, choose “Ask for”."
        return f"Sealed: {words}" + (f" ({provenance(move)})." if move.proxy else ".")

    @property
    def approving_seat(self) -> Seat | None:
        return next((state.seat for state in self.seats if state.mine and state.waiting), None)

    @cached_property
    def ballot(self) -> Ballot | None:
        if not self.my_seats:
            return None
        cast = (self._turn.answer(Answer.Topic.VOTE, seat) for seat in self.my_seats)
        votes = [vote for vote in cast if vote]
        note = listed(
            f"{titled(vote.objective) + ' ' if len(self.my_seats) > 1 else ''}"
            f"{answer_words(vote.topic, vote.yes)}{f' ({provenance(vote)})' if vote.proxy else ''}"
            for vote in votes
        )
        return Ballot(self.my_seats[0], note, votes[0].reason if votes else "")


class Screen(Room):
    """The room on a shared screen. Whoever opened it, it holds no seat and no sealed act."""

    def __init__(self, negotiation: Negotiation, viewer: Account) -> None:
        super().__init__(negotiation, viewer)
        self.my_seats = []
        self.is_facilitator = self.takes_part = self.my_turn = False

    @property
    def headline(self) -> str:
        phase = self.negotiation.phase
        if self.negotiation.paused_at or phase not in _AWAITED:
            return _BUSY.get(phase) or ("Paused" if phase in _AWAITED else Phase(phase).label)
        waiting = sum(state.waiting for state in self.seats)
        who = f"{waiting} of {len(self.seats)}" if waiting > MOST_NAMED else self.waiting_for
        return f"Waiting for {who} to {_AWAITED[phase]}"

    @property
    def players(self) -> list[PlayerRow]:
        return [PlayerRow(s, self.common.bars.get(s.seat.objective)) for s in self.seats]


def _levels_of(suggestion: Suggestion) -> dict[str, Level]:
    return {name: Level.model_validate(level) for name, level in suggestion.levels.items()}
