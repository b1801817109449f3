"""Declarations of conflicts of interest."""

from negotiation import events
from negotiation.models import Account, Declaration
from negotiation.services.base import log_event
from negotiation.services.protocol.guards import acting, facilitating, require_open, require_voice


def require_declarations(actor: Account, negotiation_id: int, required: bool) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if negotiation.needs_declarations != required:
            negotiation.needs_declarations = required
            log_event(negotiation, actor, events.declarations_required(required))


def declare(actor: Account, negotiation_id: int, text: str) -> None:
    """Blank text declares that there is none. Nothing declared can be taken back."""
    with acting(actor, negotiation_id) as negotiation:
        require_voice(actor, negotiation)
        require_open(negotiation)
        last = negotiation.declarations.filter(account=actor).last()
        if last and text in ("", last.text):
            return
        Declaration.objects.create(
            negotiation=negotiation,
            account=actor,
            who=actor.name,
            email=actor.email,
            step_number=negotiation.step.number if negotiation.step else None,
            text=text,
        )
        log_event(negotiation, actor, events.interest_declared(text))
