"""The facilitator's ruling on a declared interest."""

from negotiation import events
from negotiation.models import Account, Ruling
from negotiation.services.base import Refused, Stale, log_event
from negotiation.services.people import evaluators, seating
from negotiation.services.protocol.guards import facilitating


def rule(actor: Account, negotiation_id: int, declaration_id: int, yes: bool, reason: str) -> None:
    """Whoever stands aside loses their seats and their place, with what they had sealed there."""
    with facilitating(actor, negotiation_id) as negotiation:
        declaration = negotiation.unruled_interests().filter(pk=declaration_id).first()
        if declaration is None:
            raise Stale("That declaration needs no ruling any more.")
        if not reason:
            raise Refused("Give the reason for your ruling. It goes into the report.")
        Ruling.objects.create(
            negotiation=negotiation,
            declaration=declaration,
            who=actor.name,
            may_take_part=yes,
            text=reason,
        )
        log_event(negotiation, actor, events.interest_ruled_on(declaration.who, yes, reason))
        if yes:
            return
        for evaluator in negotiation.evaluators.filter(account=declaration.account):
            evaluators.dismiss(negotiation, actor, evaluator)
        for seat in negotiation.seats.filter(player=declaration.account, retired=False):
            seating.hand_over(negotiation, actor, seat, None)
