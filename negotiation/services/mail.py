"""What people are told by mail. It waits in the outbox, so a failing server holds nobody up."""

from django.conf import settings
from django.utils import timezone

from negotiation.display.phrases import level_words
from negotiation.models import Account, Mail, Negotiation, Phase
from negotiation.turn import Turn

_TASKS: dict[str, str] = {
    Phase.LEVELS: "name your level",
    Phase.APPROVAL: "approve or veto the changed levels",
    Phase.VOTING: "vote on the award",
}


def tell_turn(negotiation: Negotiation, reminder: bool = False) -> list[Account]:
    if not settings.MAIL_CONFIGURED or negotiation.phase not in _TASKS:
        return []
    task = _TASKS[negotiation.phase]
    text = f"It is your turn to {task} in step {negotiation.current_step.number}."
    if negotiation.deadline:
        text += f" The deadline is {timezone.localtime(negotiation.deadline):%d %B %Y, %H:%M %Z}."
    turn = Turn.of(negotiation)
    subject = f"{'Reminder' if reminder else 'Your turn'}: {task}"
    for person in turn.awaited:
        told = [] if negotiation.awaits_declaration(person) else _facts(turn, person)
        tell(negotiation, [person], subject, "\n\n".join([text, *told]))
    return turn.awaited


def _facts(turn: Turn, person: Account) -> list[str]:
    """What the turn is about, in the players' own units. Nothing in it is sealed."""
    negotiation = turn.negotiation
    measures = negotiation.current_version.measures
    own = [measures[seat.objective] for seat in turn.held_by(person)]
    if negotiation.phase == Phase.LEVELS:
        return [
            f"{m.title} can be from {m.worst} (worst) to {m.best} ({m.best_name})." for m in own
        ]
    if negotiation.phase == Phase.VOTING:
        values = negotiation.current_step.solved.values
        return [f"The award gives {m.title} {m.text(values[m.name])}." for m in own]
    changes = [(measures[seat.objective], turn.moves[seat.pk]) for seat in turn.changed]
    return [f"{m.title} now {level_words(move.kind, move.value, m)}." for m, move in changes]


def tell_end(negotiation: Negotiation) -> None:
    if settings.MAIL_CONFIGURED:
        players = [seat.player for seat in Turn.of(negotiation).seats if seat.player]
        panel = negotiation.panel_members()
        people = list(dict.fromkeys([negotiation.facilitator, *players, *panel]))
        outcome = Phase(negotiation.phase).label
        tell(negotiation, people, outcome, f"The negotiation has ended: {outcome.lower()}.")


def tell(negotiation: Negotiation, people: list[Account], subject: str, text: str) -> None:
    if not settings.MAIL_CONFIGURED:
        return
    address = settings.SITE_URL + negotiation.get_absolute_url()
    Mail.objects.bulk_create(
        Mail(
            negotiation=negotiation,
            to=person.email,
            subject=f"{subject} ({negotiation.name})",
            body=f"Hello {person.name},\n\n{text}\n\n{negotiation.name}\n{address}\n",
        )
        for person in people
        if person.is_active
    )


def tell_panel(negotiation: Negotiation, task: str) -> None:
    panel = negotiation.panel_members()
    tell(negotiation, panel, f"Your turn: {task}", f"It is your turn to {task}.")
