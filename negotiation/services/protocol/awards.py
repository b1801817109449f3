"""Changing an award in private, and proposing the result."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from django.db import transaction

from negotiation import events
from negotiation.candidates import DRAFT, Candidate, Candidates, parsed_award
from negotiation.models import Account, Job, Negotiation, Outcome, Proposal, Sketch
from negotiation.objectives.words import titled
from negotiation.services import queue, throttle
from negotiation.services.base import Forbidden, Refused, Stale, locked, log_event
from negotiation.services.protocol.guards import (
    acting,
    require_bargaining,
    require_open,
    require_voice,
)
from solver import InputError
from solver.advice.pins import PinQuestion, levels_near
from solver.advice.pins.limits import MOST_PINS, Pin, checked_pin, pins_kept
from solver.award import Award, Order, Setting, orders, settings
from solver.award.worth import with_surplus
from solver.method.payoff import as_span
from solver.method.step import StepResult
from solver.problem import Tender
from solver.problem.tender import BidKey

SOLVES_A_MINUTE = 30
MOST_PROPOSALS_A_STEP = 5
"""From one person, so that the comparison stays readable."""
_BY_PRICE = ("lowest", "cheapest", "best-1", "best-2", "best-3", "incumbents")


def start_comparison(negotiation_id: int) -> None:
    """For a version that was prepared before there were comparisons."""
    with locked(negotiation_id, quietly=True) as negotiation:
        queue.ask_for_advice(negotiation)


@contextmanager
def _drafting(actor: Account, negotiation: Negotiation, base: str = DRAFT) -> Iterator[Sketch]:
    """The actor's draft, begun afresh unless `base` is that draft. It is saved on leaving.

    Only the account is locked: the negotiation's revision must not show that anyone is at work.
    """
    with transaction.atomic():
        Account.objects.select_for_update(no_key=True).get(pk=actor.pk)
        require_voice(actor, negotiation)
        require_open(negotiation)
        require_bargaining(negotiation)
        candidates = Candidates(negotiation, actor)
        start = _current(candidates, base)
        sketch = candidates.sketch or Sketch(version=candidates.version, owner=actor)
        sketch.award = [line.to_json() for line in start.award]
        if base != DRAFT:
            sketch.base, sketch.pins = base, []
            sketch.rest = Sketch.Rest.SPEND if base in _BY_PRICE else Sketch.Rest.PLAYERS
        sketch.job = None
        negotiation.jobs.filter(owner=actor, kind=Job.Kind.PINS).delete()
        yield sketch
        sketch.save()


def _current(candidates: Candidates, key: str) -> Candidate:
    found = candidates.get(key)
    if found is None:
        raise Stale("That award is no longer there, so nothing was changed.")
    if found.version != candidates.version:
        raise Refused("That award is from before the tender was revised.")
    return found


def _tender(sketch: Sketch) -> Tender:
    if not isinstance(problem := sketch.version.parsed, Tender):
        raise Refused("A general program has no vendors or items. Edit its variables instead.")
    return problem


def start_draft(actor: Account, negotiation: Negotiation, base: str) -> None:
    with _drafting(actor, negotiation, base):
        pass


@transaction.atomic
def discard_draft(actor: Account, negotiation: Negotiation) -> None:
    Sketch.objects.filter(version__negotiation=negotiation, owner=actor).delete()
    negotiation.jobs.filter(owner=actor, kind=Job.Kind.PINS).delete()


def add_pin(actor: Account, negotiation: Negotiation, base: str, pin: Pin) -> None:
    with _drafting(actor, negotiation, base) as sketch:
        try:
            _add(sketch, checked_pin(_tender(sketch), pin, parsed_award(sketch.award)))
        except InputError as error:
            cause = titled(str(error))
            raise Refused(cause if cause.endswith("?") else f"{cause}.") from None
        _solve(negotiation, sketch)


def _add(sketch: Sketch, pin: Pin) -> None:
    kept = [other for other in sketch.pinned if not pin.replaces(other)]
    if len(kept) >= MOST_PINS:
        raise Refused(f"A draft holds at most {MOST_PINS} pins and edited items.")
    empty = pin.kind == "set" and not pin.lines
    sketch.pins = [each.to_json() for each in (kept if empty else [*kept, pin])]


def remove_pin(actor: Account, negotiation: Negotiation, words: str) -> None:
    """By its words, so that a second click removes no other. The last one restores the base."""
    with _drafting(actor, negotiation) as sketch:
        sketch.pins = [pin.to_json() for pin in sketch.pinned if pin.words != words]
        if sketch.pins:
            _solve(negotiation, sketch)
        else:
            base = _current(Candidates(negotiation), sketch.base)
            sketch.award = [line.to_json() for line in base.award]


def solve_rest(actor: Account, negotiation: Negotiation, rest: str) -> None:
    with _drafting(actor, negotiation) as sketch:
        _tender(sketch)
        sketch.rest = rest
        _solve(negotiation, sketch)


def _solve(negotiation: Negotiation, sketch: Sketch) -> None:
    throttle.spend(f"pins {sketch.owner_id}", SOLVES_A_MINUTE, minutes=1)
    question = _question(negotiation, sketch).to_json()
    sketch.job = queue.enqueue(negotiation, Job.Kind.PINS, owner=sketch.owner, pinned=question)


def _question(negotiation: Negotiation, sketch: Sketch) -> PinQuestion:
    """For the revealed levels behind the base, or else for what the base gives each player."""
    if sketch.rest == Sketch.Rest.SPEND:
        return PinQuestion(pins=sketch.pinned)
    base = _current(Candidates(negotiation), sketch.base)
    still = orders(base.award) if sketch.rest == Sketch.Rest.STILL else []
    question = partial(PinQuestion, pins=sketch.pinned, still=still)
    if base.step and (levels := base.step.levels()):
        return question(levels=levels, ranges=base.step.solved.ranges)
    ranges = sketch.version.payoff.objectives
    spans = [as_span(span) for span in ranges]
    return question(levels=levels_near(base.assessment.values, ranges), ranges=spans)


def set_quantities(
    actor: Account, negotiation: Negotiation, item: str, quantities: Mapping[str | BidKey, float]
) -> None:
    """One item's lines, by vendor or by bid. Nothing is solved, but a later solve keeps them."""
    with _drafting(actor, negotiation) as sketch:
        typed = [_typed_line(whose, item, q) for whose, q in quantities.items() if q]
        typed = with_surplus(_tender(sketch), typed)
        others = [line for line in orders(parsed_award(sketch.award)) if line.item != item]
        sketch.award = [line.to_json() for line in [*others, *typed]]
        _add(sketch, Pin(kind="set", item=item, lines=typed))


def _typed_line(whose: str | BidKey, item: str, quantity: float) -> Order:
    key = (whose, item) if isinstance(whose, str) else whose
    label, package, period = [*key[2:], "", "", ""][:3]
    return Order(
        vendor=key[0], item=item, quantity=quantity, label=label, package=package, period=period
    )


def set_variables(actor: Account, negotiation: Negotiation, values: Mapping[str, float]) -> None:
    with _drafting(actor, negotiation) as sketch:
        merged = settings(parsed_award(sketch.award)) | dict(values)
        sketch.award = [Setting(variable=k, value=x).to_json() for k, x in merged.items() if x]


def propose(actor: Account, negotiation_id: int, reason: str, edition: str) -> Proposal:
    """Make the draft public, as it stood in the `edition` that its owner saw."""
    with acting(actor, negotiation_id) as negotiation:
        require_voice(actor, negotiation)
        require_open(negotiation)
        require_bargaining(negotiation)
        candidates = Candidates(negotiation, actor)
        draft, sketch = _current(candidates, DRAFT), candidates.sketch
        if sketch is None or draft.pending or edition != draft.edition:
            raise Refused("Your draft has just changed. Look at it, then propose it again.")
        _require_lawful(draft, "proposed")
        _require_new(draft, candidates)
        step = negotiation.current_step
        mine = negotiation.proposals.filter(account=actor, step_number=step.number)
        if mine.count() >= MOST_PROPOSALS_A_STEP:
            raise Refused(f"One person may make {MOST_PROPOSALS_A_STEP} proposals in a step.")
        proposal = negotiation.proposals.create(
            version=sketch.version,
            number=negotiation.proposals.count() + 1,
            step_number=step.number,
            account=actor,
            author=actor.name,
            reason=reason,
            base=sketch.base,
            pins=_pins_in_words(sketch, draft.award),
            award=sketch.lines,
            values=draft.assessment.values,
        )
        log_event(negotiation, actor, events.proposal_made(proposal.number, reason))
        discard_draft(actor, negotiation)
    return proposal


def _pins_in_words(sketch: Sketch, award: Award) -> list[str]:
    pins = sketch.pinned
    kept = pins_kept(_tender(sketch), pins, award) if pins else []
    return [pin.words for pin, holds in zip(pins, kept, strict=True) if holds]


def _require_lawful(candidate: Candidate, verb: str) -> None:
    if broken := candidate.assessment.breaches:
        raise Refused(f"An award that breaks a rule cannot be {verb}: {broken[0]}.")


def _require_new(draft: Candidate, candidates: Candidates) -> None:
    """An earlier award may be proposed again, but not one that is already before the team."""
    voting = [c for c in candidates.steps if c.step and c.step.outcome == Outcome.OPEN]
    standing = [c for c in candidates.proposals if c.proposal and not c.proposal.withdrawn]
    for other in voting + standing:
        if other.version == draft.version and set(other.award) == set(draft.award):
            raise Refused(f"This is the same award as {other.in_sentence}.")


def withdraw(actor: Account, negotiation_id: int, number: int) -> None:
    with acting(actor, negotiation_id) as negotiation:
        require_open(negotiation)
        proposal = negotiation.proposals.filter(number=number, account=actor).first()
        if proposal is None:
            raise Forbidden("Only its author can withdraw a proposal.")
        if not proposal.withdrawn:
            proposal.withdrawn = True
            proposal.save(update_fields=["withdrawn"])
            log_event(negotiation, actor, events.proposal_withdrawn(number))


def award_to_vote(negotiation: Negotiation, key: str) -> tuple[str, StepResult]:
    """A proposal or a scenario, rechecked, and the name under which it is voted on."""
    found = _current(Candidates(negotiation), key)
    if found.step:
        raise Refused("An earlier step's award is put back by that step's number.")
    if found.proposal and found.proposal.withdrawn:
        raise Refused("That proposal was withdrawn.")
    _require_lawful(found, "put to the vote")
    name = found.name if found.proposal else f"The award “{found.name}”"
    return name, StepResult(status="feasible", values=found.assessment.values, award=found.award)
