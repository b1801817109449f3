"""Who acts for a seat, and telling a player that the facilitator did."""

from datetime import datetime
from typing import NamedTuple, TypedDict

from django.utils import timezone

from negotiation.display.protocol import NO_REASON
from negotiation.models import Account, Answer, Move, Negotiation, ProxyNotice, Seat
from negotiation.objectives.words import titled
from negotiation.services import mail
from negotiation.services.base import Forbidden, Refused


class Signature(TypedDict):
    """The fields that a move and an answer have in common."""

    objective: str
    player: str
    proxy: str
    proxy_reason: str
    at: datetime


def signature(actor: Account, seat: Seat, earlier: Move | Answer | None, reason: str) -> Signature:
    """A seat's player may act for it, and so may the facilitator as long as the player has not."""
    own = seat.player_id == actor.pk
    if not own and seat.negotiation.facilitator_id != actor.pk:
        raise Forbidden(f"The seat {titled(seat.objective)} is not yours.")
    if own and seat.negotiation.awaits_declaration(actor):
        raise Forbidden("Declare your conflicts of interest first.")
    carried = isinstance(earlier, Move) and earlier.origin != Move.Origin.NAMED
    if not own and earlier and not earlier.proxy and not carried:
        raise Refused(f"{titled(seat.objective)} has already acted, and only they can change that.")
    return Signature(
        objective=seat.objective,
        player=seat.player.name if seat.player else "",
        proxy="" if own else actor.name,
        proxy_reason="" if own else reason,
        at=timezone.now(),
    )


class Role(NamedTuple):
    """For whom somebody acted, as the log's events take it."""

    objectives: list[str]
    by_proxy: bool
    proxy_reason: str


def role_of(actor: Account, seats: list[Seat], reason: str) -> Role:
    by_proxy = any(seat.player_id != actor.pk for seat in seats)
    return Role([seat.objective for seat in seats], by_proxy, reason if by_proxy else "")


def tell_player(actor: Account, seat: Seat, did: str, reason: str) -> None:
    """`did` may hold what is sealed, which is the player's own to know."""
    if seat.player is None or seat.player == actor:
        return
    negotiation = seat.negotiation
    where = f"for {titled(seat.objective)} in step {negotiation.current_step.number}"
    text = f"{actor.name} acted in your place {where}, and {did}. "
    text += f"Reason: {reason}" if reason else f"Reason: {NO_REASON}."
    ProxyNotice.objects.create(negotiation=negotiation, account=seat.player, text=text)
    mail.tell(negotiation, [seat.player], "The facilitator acted for you", text)


def dismiss(actor: Account, negotiation: Negotiation, notice_id: int) -> None:
    negotiation.proxy_notices.filter(account=actor, pk=notice_id).delete()
