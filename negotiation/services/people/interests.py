"""Declarations of conflicts of interest."""

from negotiation.models import Account, Declaration
from negotiation.services.base import log
from negotiation.services.protocol.guards import acting, facilitating, require_open, require_voice


def require_declarations(actor: Account, negotiation_id: int, required: bool) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if negotiation.needs_declarations != required:
            negotiation.needs_declarations = required
            did = "Required" if required else "Stopped requiring"
            log(negotiation, actor, f"{did} each player to declare conflicts of interest.")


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
        said = f"a conflict of interest: {text}" if text else "no conflict of interest."
        log(negotiation, actor, f"Declared {said}")
