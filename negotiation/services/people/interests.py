"""Declarations of conflicts of interest."""

from django.db.models import Q

from negotiation import events
from negotiation.models import Account, Answer, Declaration, Negotiation, Phase
from negotiation.services.base import log_event
from negotiation.services.protocol.guards import acting, facilitating, require_open, require_voice


def require_declarations(actor: Account, negotiation_id: int, required: bool) -> None:
    with facilitating(actor, negotiation_id) as negotiation:
        if negotiation.needs_declarations != required:
            negotiation.needs_declarations = required
            log_event(negotiation, actor, events.declarations_required(required))
            players = (seat.player for seat in negotiation.active_seats() if seat.player)
            undeclared = [player for player in players if negotiation.awaits_declaration(player)]
            _drop_votes(negotiation, Q(seat__player__in=undeclared, proxy=""))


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
        if text and negotiation.needs_rulings:
            theirs = Q(seat__player=actor)
            if negotiation.facilitator_id == actor.pk:
                theirs |= ~Q(proxy="")
            _drop_votes(negotiation, theirs)


def _drop_votes(negotiation: Negotiation, which: Q) -> None:
    """A sealed vote must not count if it could not be cast now. Its seat is asked again."""
    if negotiation.phase != Phase.VOTING:
        return
    votes = negotiation.current_step.answers.filter(which, topic=Answer.Topic.VOTE)
    if objectives := [vote.objective for vote in votes]:
        votes.delete()
        log_event(negotiation, None, events.votes_dropped(objectives))
