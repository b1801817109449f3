"""Questions that players ask the solver, and suggestions that they make of its answers."""

from django.db import transaction

from negotiation import events
from negotiation.display.phrases import concession_words
from negotiation.models import Account, Job, Negotiation, Phase, Step, Suggestion
from negotiation.models.work import PENDING
from negotiation.objectives.words import titled
from negotiation.services import queue, throttle
from negotiation.services.base import Refused, Stale, Throttled, log_event
from negotiation.services.protocol.guards import acting, require_open, require_voice
from negotiation.services.protocol.levels import unmeasurable
from solver import InputError
from solver.advice.concessions import Appeals
from solver.advice.levels import attainable_values, levels_at
from solver.method.step import Levels, step_goal

QUESTIONS_A_MINUTE = 10


def _admit(actor: Account, negotiation: Negotiation) -> None:
    """Locking the account makes the limits hold across tabs and web processes."""
    Account.objects.select_for_update(no_key=True).get(pk=actor.pk)
    require_voice(actor, negotiation)
    if not negotiation.current_version.payoff.rows:
        raise Refused("The tender is not ready yet.")
    if Job.objects.filter(owner=actor, state__in=PENDING).count() >= 2:
        raise Throttled("Your earlier questions are still being worked out.")
    throttle.spend(f"question {actor.pk}", QUESTIONS_A_MINUTE, minutes=1)


@transaction.atomic
def what_if(actor: Account, negotiation: Negotiation, levels: Levels) -> Job:
    """Private: it is not logged, and uses only the levels that the asker typed."""
    _admit(actor, negotiation)
    for name, level in levels.items():
        if fault := unmeasurable(negotiation, name, level):
            raise Refused(fault)
    try:
        senses = {span.name: span.sense for span in negotiation.current_version.payoff.objectives}
        step_goal(levels, senses, negotiation.ranges)
    except InputError as error:
        raise Refused(f"{titled(str(error))}.") from None
    asked = {name: level.to_json() for name, level in levels.items()}
    mine = negotiation.jobs.filter(owner=actor, kind=Job.Kind.WHAT_IF)
    mine.exclude(state__in=PENDING).exclude(question={"levels": asked}).delete()
    same = mine.filter(
        version=negotiation.version, state=Job.State.DONE, question={"levels": asked}
    ).last()
    return same or queue.enqueue(negotiation, Job.Kind.WHAT_IF, owner=actor, levels=asked)


def _awarded_step(negotiation: Negotiation, step_id: int) -> Step:
    step = negotiation.steps.filter(awarded=True, version=negotiation.version).last()
    if step is None or step.pk != step_id:
        raise Stale("That was about an earlier award, so nothing was done.")
    return step


@transaction.atomic
def why_not(actor: Account, negotiation: Negotiation, step_id: int, vendor: str) -> Job:
    _admit(actor, negotiation)
    step, version = _awarded_step(negotiation, step_id), negotiation.current_version
    if vendor not in version.outline["vendors"]:
        raise Refused("There is no such vendor in this tender.")
    usable = step.jobs.filter(kind=Job.Kind.WHY_NOT, state__in=[*PENDING, Job.State.DONE])
    if same := usable.filter(question__vendor=vendor).last():
        return same
    senses = {span.name: span.sense for span in version.payoff.objectives}
    levels = step.levels() or levels_at(
        attainable_values(step.solved.values, senses), ranges=negotiation.ranges
    )
    asked = {name: level.to_json() for name, level in levels.items()}
    return queue.enqueue(negotiation, Job.Kind.WHY_NOT, step, actor, vendor=vendor, levels=asked)


def suggest(actor: Account, negotiation_id: int, step_id: int, appeal: int, option: int) -> None:
    """Offer everyone the levels behind one of the step's concessions."""
    with acting(actor, negotiation_id) as negotiation:
        require_voice(actor, negotiation)
        require_open(negotiation)
        step = _awarded_step(negotiation, step_id)
        job = step.jobs.filter(kind=Job.Kind.CONCESSIONS, state=Job.State.DONE).last()
        if job is None or negotiation.phase not in (Phase.LEVELS, Phase.VOTING):
            raise Stale("The levels of this step are already in.")
        try:
            chosen = Appeals.model_validate(job.result).appeals[appeal]
            concession = chosen.concessions[option]
        except IndexError:
            raise Stale("That advice is out of date.") from None
        data = concession.to_json()
        text = concession_words(chosen, concession, measures=negotiation.current_version.measures)
        defaults = {"text": text, "levels": data["levels"], "award": data["proof"]["award"]}
        if not step.suggestions.filter(author=actor, text=text).exists():
            Suggestion.objects.update_or_create(step=step, author=actor, defaults=defaults)
            log_event(negotiation, actor, events.levels_suggested(text))
