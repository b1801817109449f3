"""What players do, and what the facilitator may do for one who is absent."""

from collections.abc import Mapping

from django.db.models import Q

from negotiation import events
from negotiation.display.phrases import level_words
from negotiation.models import Account, Answer, Comment, Move, Negotiation, Outcome, Phase, Seat
from negotiation.services.base import Forbidden, Refused, log_event
from negotiation.services.protocol import flow
from negotiation.services.protocol.guards import (
    acting,
    require_cleared,
    require_open,
    require_ruled_on,
    require_turn,
    require_unpaused,
    require_voice,
    seat_of,
)
from negotiation.services.protocol.levels import fault_of
from negotiation.services.protocol.proxies import role_of, signature, tell_player
from negotiation.turn import Turn
from solver.method.step import Level

# Never what stayed sealed in a closed step, which a successor could guess by repeating it.
_IS_OPEN = Q(step__outcome=Outcome.OPEN)
_READABLE_MOVE = _IS_OPEN | Q(step__levels_revealed=True)
_READABLE_ANSWER = _IS_OPEN | Q(step__votes_revealed=True) | ~Q(topic=Answer.Topic.VOTE)


def check_level(seat: Seat, level: Level) -> None:
    if fault := fault_of(seat, level):
        raise Refused(fault)


def name_levels(
    actor: Account,
    negotiation_id: int,
    step_id: int,
    levels: Mapping[int, Level],
    proxy_reason: str = "",
) -> None:
    with acting(actor, negotiation_id, quietly=True) as negotiation:
        moves = Move.objects.filter(_READABLE_MOVE, step=step_id, step__negotiation=negotiation)
        earlier = {move.seat_id: move for move in moves}
        news = {}
        for seat in [seat_of(negotiation, seat_id) for seat_id in levels]:
            move = earlier.get(seat.pk)
            signed = signature(actor, seat, move, proxy_reason)
            sent = (levels[seat.pk], signed["proxy"], Move.Origin.NAMED)
            if not move or (move.level, move.proxy, move.origin) != sent:
                news[seat] = signed
        if not news:
            return  # A double click.
        require_turn(negotiation, step_id, Phase.LEVELS)
        require_unpaused(negotiation)
        for seat, signed in news.items():
            level = levels[seat.pk]
            check_level(seat, level)
            fields = {**signed, **level.to_json(), "position": seat.position}
            _replace(earlier.get(seat.pk), Move(step_id=step_id, seat=seat, **fields))
            if signed["proxy"]:
                measure = negotiation.current_version.measures[seat.objective]
                did = level_words(level.kind, level.value, measure, past=True)
                tell_player(actor, seat, did, proxy_reason)
        role = role_of(actor, list(news), proxy_reason)
        log_event(negotiation, actor, events.level_named(*role))
        flow.advance(negotiation)


def _replace(earlier: Move | Answer | None, act: Move | Answer) -> None:
    act.pk = earlier.pk if earlier else None
    act.save()


def _earlier(
    negotiation: Negotiation, step_id: int, topic: str, seat: Seat | None
) -> Answer | None:
    answers = Answer.objects.filter(_READABLE_ANSWER, step=step_id, step__negotiation=negotiation)
    return answers.filter(topic=topic, seat=seat).first()


def vote(
    actor: Account,
    negotiation_id: int,
    step_id: int,
    seat_id: int,
    yes: bool,
    reason: str = "",
    all_seats: bool = False,
    proxy_reason: str = "",
) -> None:
    """With `all_seats`, the vote is for every seat that this seat's player holds."""
    with acting(actor, negotiation_id, quietly=True) as negotiation:
        seats, topic = [seat_of(negotiation, seat_id)], Answer.Topic.VOTE
        if all_seats and seats[0].player_id:
            seats = [s for s in negotiation.active_seats() if s.player_id == seats[0].player_id]
        news = {}
        for seat in seats:
            earlier = _earlier(negotiation, step_id, topic, seat)
            signed = signature(actor, seat, earlier, proxy_reason)
            sent = (yes, reason, signed["proxy"])
            if not earlier or (earlier.yes, earlier.reason, earlier.proxy) != sent:
                cast = Answer(
                    step_id=step_id, seat=seat, topic=topic, yes=yes, reason=reason, **signed
                )
                news[seat] = (earlier, cast)
        if not news:
            return  # A double click.
        require_turn(negotiation, step_id, Phase.VOTING)
        require_cleared(actor, negotiation)
        require_ruled_on(negotiation, [s.player for s in news if s.player and s.player != actor])
        require_unpaused(negotiation)
        for seat, (earlier, cast) in news.items():
            _replace(earlier, cast)
            tell_player(actor, seat, f"{'accepted' if yes else 'rejected'} the award", proxy_reason)
        role = role_of(actor, list(news), proxy_reason)
        log_event(negotiation, actor, events.vote_cast(*role))
        flow.advance(negotiation)


def approve(
    actor: Account,
    negotiation_id: int,
    step_id: int,
    seat_id: int | None,
    yes: bool,
    reason: str = "",
    proxy_reason: str = "",
) -> None:
    """One answer covers all of a player's seats. With no seat, the facilitator is the regulator."""
    with acting(actor, negotiation_id, quietly=True) as negotiation:
        seat, topic = seat_of(negotiation, seat_id) if seat_id else None, Answer.Topic.APPROVAL
        earlier = _earlier(negotiation, step_id, topic, seat)
        if seat:
            signature(actor, seat, earlier, proxy_reason)
        elif negotiation.facilitator_id != actor.pk:
            raise Forbidden("Only the facilitator can act as the regulator.")
        if earlier and earlier.yes == yes:
            return
        require_turn(negotiation, step_id, Phase.APPROVAL)
        require_unpaused(negotiation)
        if not yes and not reason:
            raise Refused("A veto needs a reason, so that the others know what to change.")
        turn = Turn.of(negotiation)
        awaited = seat in turn.asked if seat else turn.awaits_regulator or not yes
        if not awaited:
            raise Refused("Your approval is not what this step is waiting for.")
        own = turn.held_by(actor)
        seats = [s for s in turn.asked if s == seat or (seat in own and s in own)]
        signers: list[Seat | None] = [*seats] or [None]
        for each in signers:
            signed = signature(actor, each, None, proxy_reason) if each else {"player": actor.name}
            given = Answer(
                step_id=step_id, seat=each, topic=topic, yes=yes, reason=reason, **signed
            )
            _replace(turn.answer(topic, each), given)
        did = f"{'approved' if yes else 'vetoed'} the changed levels"
        if seat:
            tell_player(actor, seat, did, proxy_reason)
        role = role_of(actor, seats, proxy_reason)
        if yes:
            log_event(negotiation, actor, events.levels_approved(*role))
            flow.advance(negotiation)
        else:
            log_event(negotiation, actor, events.levels_vetoed(*role, reason))
            cause = f"{actor.name} vetoed {events.role(*role)}: {reason}"
            flow.reopen_levels(negotiation, Outcome.VETOED, cause)


def comment(actor: Account, negotiation_id: int, text: str) -> None:
    with acting(actor, negotiation_id) as negotiation:
        require_voice(actor, negotiation)
        require_open(negotiation)
        fields = {"who": actor.name, "text": text}
        number = negotiation.step.number if negotiation.step else 1
        last = negotiation.comments.values("who", "text", "step_number").last()
        if last != fields | {"step_number": number}:
            Comment.objects.create(negotiation=negotiation, step_number=number, **fields)
            log_event(negotiation, actor, events.commented())
