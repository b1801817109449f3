"""The panel signs off the award with the most points. Signatures are open as they come."""

from negotiation import events
from negotiation.models import Account, Answer, Outcome, Phase
from negotiation.services.base import Refused, log_event
from negotiation.services.protocol import flow, sign_off
from negotiation.services.protocol.guards import (
    acting,
    evaluator_of,
    require_cleared,
    require_declared,
    require_ruled_on,
    require_turn,
    require_unpaused,
)


def sign(
    actor: Account, negotiation_id: int, step_id: int, evaluator_id: int, yes: bool, reason: str
) -> None:
    with acting(actor, negotiation_id) as negotiation:
        title = evaluator_of(actor, negotiation, evaluator_id).title
        given = Answer.objects.filter(step=step_id, step__negotiation=negotiation, seat=None)
        own = given.filter(topic=Answer.Topic.VOTE, objective=title)
        if own.filter(yes=yes).exists():
            return  # A double click.
        require_turn(negotiation, step_id, Phase.SIGNING)
        require_unpaused(negotiation)
        require_cleared(actor, negotiation)
        if not yes and not reason:
            raise Refused("Say what is wrong, so that the panel can look at it again.")
        step = negotiation.current_step
        if yes:
            require_ruled_on(negotiation, negotiation.panel_members())
            signers = negotiation.evaluators.filter(title__in=step.answers.values("objective"))
            require_declared(negotiation, signers)
        own.delete()
        step.answers.create(
            topic=Answer.Topic.VOTE, objective=title, player=actor.name, yes=yes, reason=reason
        )
        if not yes:
            log_event(negotiation, actor, events.sign_off_refused(title, reason))
            cause = f"{actor.name} did not sign off: {reason}"
            flow.close_step(negotiation, Outcome.REJECTED, cause)
            sign_off.moderate(negotiation)
            return
        log_event(negotiation, actor, events.signed_off(title))
        if step.answers.count() == len(step.holders):
            flow.close_step(negotiation, Outcome.AGREED)
            log_event(negotiation, None, events.panel_agreed())
            flow.end(negotiation, Phase.AGREED)
