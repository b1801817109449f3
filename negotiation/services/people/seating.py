"""Who takes part: invitations, seats and observers."""

from django.utils import timezone

from negotiation import events
from negotiation.models import Account, Answer, Link, Move, Negotiation, Phase, Presence, Seat
from negotiation.services import throttle
from negotiation.services.base import Refused, locked, log_event
from negotiation.services.people import evaluators, links
from negotiation.services.people.links import Invitation
from negotiation.services.protocol import flow
from negotiation.services.protocol.guards import facilitating, require_open, seat_of


def _objective(seat: Seat | None) -> str:
    """An observer has no seat, and so none."""
    return seat.objective if seat else ""


def invite(actor: Account, negotiation_id: int, seat_id: int | None, email: str = "") -> Invitation:
    """A seat's earlier link stops working. Its present player stays until the new one confirms."""
    with facilitating(actor, negotiation_id, ended_too=seat_id is None) as negotiation:
        if negotiation.step is None and (seat_id or not negotiation.is_with_the_panel):
            raise Refused("Invitations open once the tender is known to have an award.")
        throttle.spend(f"invite {actor.pk}", most=60, minutes=10)
        seat = seat_of(negotiation, seat_id) if seat_id else None
        if seat:
            links.revoke(seat=seat)
        purpose = Link.Purpose.SEAT if seat else Link.Purpose.OBSERVER
        fields = {"negotiation": negotiation, "seat": seat, "email": email}
        path = links.issue(purpose, links.INVITATION_DAYS, **fields)
        invitation = Invitation(path, events.place(_objective(seat)))
        log_event(negotiation, actor, events.invited(_objective(seat), email))
    return links.mailed(invitation, email, actor, negotiation)


def revoke(actor: Account, negotiation_id: int, link_id: int) -> None:
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        if link := negotiation.links.live().filter(pk=link_id).first():
            links.spend(link)
            log_event(negotiation, actor, events.invitation_revoked(_objective(link.seat)))


def accept(account: Account, link: Link) -> None:
    assert link.negotiation_id, "an invitation belongs to a negotiation"
    with locked(link.negotiation_id) as negotiation:
        links.spend(link)
        # A facilitator's password link must not reach a negotiation joined after it was made.
        links.revoke(account=account)
        if link.seat_id:
            require_open(negotiation)
            hand_over(negotiation, account, seat_of(negotiation, link.seat_id), account)
        elif link.evaluator_id:
            evaluators.join(negotiation, account, link.evaluator_id)
        else:
            negotiation.observers.add(account)
            log_event(negotiation, account, events.observer_joined())


def take_seats(actor: Account, negotiation_id: int, seat_id: int | None) -> None:
    """The facilitator takes one empty seat, or all of them to practise alone."""
    with facilitating(actor, negotiation_id) as negotiation:
        empty = negotiation.seats.filter(retired=False, player=None)
        for seat in empty.filter(pk=seat_id) if seat_id else empty:
            links.revoke(seat=seat)
            hand_over(negotiation, actor, seat, actor)


def vacate(actor: Account, negotiation_id: int, seat_id: int) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        hand_over(negotiation, actor, seat_of(negotiation, seat_id), None)


def hand_over(negotiation: Negotiation, actor: Account, seat: Seat, player: Account | None) -> None:
    before = seat.player
    if before == player:
        return
    seat.player = player
    seat.save()
    negotiation.forget_seats()
    negotiation.observers.remove(*filter(None, [player]))
    # Whoever holds a seat sees its sealed level and vote, so a predecessor's must go.
    here = {"step": negotiation.step, "seat": seat}
    sealed = {
        Phase.LEVELS.value: Move.objects.filter(**here, origin=Move.Origin.NAMED),
        Phase.VOTING.value: Answer.objects.filter(**here, topic=Answer.Topic.VOTE),
    }.get(negotiation.phase)
    dropped = bool(before and sealed is not None and sealed.delete()[0])
    event = events.seat_taken if player else events.seat_vacated
    log_event(negotiation, actor, event(seat.objective, before.name if before else "", dropped))
    flow.advance(negotiation)


def remove_observer(actor: Account, negotiation_id: int, account_id: int) -> None:
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        if observer := negotiation.observers.filter(pk=account_id).first():
            negotiation.observers.remove(observer)
            log_event(negotiation, actor, events.observer_removed(observer.name))


def mark_seen(account: Account, negotiation: Negotiation) -> None:
    Presence.objects.bulk_create(
        [Presence(negotiation=negotiation, account=account, seen_at=timezone.now())],
        update_conflicts=True,
        update_fields=["seen_at"],
        unique_fields=["negotiation", "account"],
    )
