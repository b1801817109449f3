"""Whether a record's steps kept to the protocol.

Who had to act is worked out from the problem and the levels. The record's own lists of seats and
approvers are only compared with that, since a forger would shorten those too. For the approval
setting there are two witnesses, the step and the log, and both must be satisfied.
"""

from collections.abc import Iterator, Mapping
from functools import partial

from negotiation import events
from negotiation.legacy import old_levels
from negotiation.objectives.outline import Outline
from negotiation.objectives.raising import is_raised
from negotiation.objectives.restating import Basis, restated
from negotiation.objectives.words import titled
from negotiation.record import panel_procedure
from negotiation.record.schema import Record, StepRecord, VersionRecord
from negotiation.record.settings_log import Setting, settings_while_approving
from solver.method.step import Level
from solver.problem.fields import Sense
from solver.text.words import listed

REGULATOR = ""
Senses = Mapping[str, Sense]


def faults(record: Record) -> Iterator[str]:
    """Raises InputError if a version's problem cannot be read."""
    if not record.versions or (record.only_step is not None and not record.steps):
        yield "The record holds nothing to check."
        return
    prepared = {version.number for version in record.versions if version.preparation}
    if record.only_step is None:
        yield from _whole(record)
        yield from _reopenings(record)
    elif any(step.number != record.only_step for step in record.steps):
        yield f"The record is said to be of step {record.only_step} alone, but holds others."
    yield from panel_procedure.faults(record)
    if not record.by_points and (record.only_step is None or record.steps[-1].outcome == "agreed"):
        yield from _seats(record)
    awarded: StepRecord | None = None
    for step in record.steps:
        if step.version not in prepared:
            yield f"{step.title}: version {step.version} or its payoff table is missing."
            continue
        senses = record.version(step.version).parsed.senses
        found = [*_levels(step, senses), *_approvals(step)]
        found += (
            panel_procedure.sign_off_faults(record, step)
            if record.by_points
            else _votes(step, senses)
        )
        if record.only_step is None and not step.proposal and step.reached_solving:
            found += _approvers(record, step, awarded, senses)
        yield from (f"{step.title}: {fault}." for fault in found)
        awarded = step if step.award and step.moves else awarded


def _whole(record: Record) -> Iterator[str]:
    agreed = [step for step in record.steps if step.outcome == "agreed"]
    expected = record.steps[-1:] if record.outcome == "agreed" else []
    if agreed != expected or (record.outcome == "agreed" and not agreed):
        yield f"The outcome is “{record.outcome}”, which the steps do not support."
    numbers = [version.number for version in record.versions]
    if numbers != list(range(1, len(numbers) + 1)):
        yield "A version of the tender is missing."
    elif agreed and agreed[-1].version != numbers[-1]:
        yield "The agreement is not on the last version of the tender."
    before = (1, 0)
    for step in record.steps:
        if (step.number, step.attempt) not in ((before[0], before[1] + 1), (before[0] + 1, 1)):
            yield f"A step is missing before {step.title.lower()}."
        before = (step.number, step.attempt)


def _reopenings(record: Record) -> Iterator[str]:
    """Again there are two witnesses, so that neither an agreement nor its end can be hidden."""
    logged = [
        (entry.values.get("number"), entry.values.get("attempt"))
        for entry in record.log
        if entry.code == events.reopened.code
    ]
    if logged != [(s.number, s.attempt) for s in record.steps if s.outcome == "reopened"]:
        yield "The steps and the log differ on which agreements were reopened."


def _seats(record: Record) -> Iterator[str]:
    objectives = list(record.versions[-1].parsed.senses)
    seated = [seat.objective for seat in record.seats]
    if dropped := [name for name in objectives if name not in seated]:
        yield f"The seat of {listed(map(titled, dropped))} is missing."
    elif len(seated) != len(objectives):
        yield "There are more seats than objectives."
    last = record.steps[-1] if record.outcome == "agreed" and record.steps else None
    holders = {seat.objective: seat.player for seat in record.seats}
    for vote in last.votes if last else []:
        if not (vote.proxy or holders.get(vote.objective, vote.player)):
            yield f"{vote.player} voted for {titled(vote.objective)}, whose seat is empty."


def _levels(step: StepRecord, senses: Senses) -> Iterator[str]:
    if len(step.levels) != len(step.moves):
        yield "a seat has more than one move"
    needed = step.moves or step.approvals or step.approvers or (step.result and not step.proposal)
    if needed and (silent := [name for name in senses if name not in step.levels]):
        yield f"the level of {listed(map(titled, silent))} is missing"
    if step.levels.keys() - senses.keys() or (step.proposal and step.moves):
        yield "there is a level that nobody was asked for"


def _approvals(step: StepRecord) -> Iterator[str]:
    vetoed = any(not answer.yes for answer in step.approvals)
    unapproved = set(step.approvers) - {answer.objective for answer in step.approvals}
    if unapproved or vetoed != (step.outcome == "vetoed") or (vetoed and step.result):
        yield f"the approvals do not support the outcome “{step.outcome}”"


def _approvers(
    record: Record, step: StepRecord, awarded: StepRecord | None, senses: Senses
) -> Iterator[str]:
    candidates = _levels_before(record, step, awarded)
    lacking = min((_lacking(record, step, before, senses) for before in candidates), key=len)
    if lacking:
        names = listed(sorted(titled(name) or "the regulator" for name in lacking))
        yield f"the changed levels needed the approval of {names}, which is missing"


def _levels_before(
    record: Record, step: StepRecord, awarded: StepRecord | None
) -> Iterator[dict[str, Level]]:
    """The last award's levels on this step's version, as each release in the log restated them."""
    # The first release, whose steps hold no setting, compared totals as they stood.
    if awarded is None or awarded.version == step.version or not step.approval:
        yield awarded.levels if awarded else {}
        return
    old, new = (_basis(record.version(each.version)) for each in (awarded, step))
    ways = [partial(restated, before=old, after=new)]
    if not all(entry.code for entry in record.log):
        ways.append(partial(old_levels.restated, before=old.outline, after=new.outline))
    for way in ways:
        yield {
            name: Level(kind=level.kind, value=way(level.value, name))
            for name, level in awarded.levels.items()
        }


def _basis(version: VersionRecord) -> Basis:
    ranges = version.preparation.payoff.ranges if version.preparation else {}
    return Basis(Outline.of(version.parsed), version.problem.get("rates", {}), ranges)


def _lacking(
    record: Record, step: StepRecord, before: Mapping[str, Level], senses: Senses
) -> set[str]:
    changed = [k for k in senses if k in before and before[k] != step.levels.get(k, before[k])]
    changes = {k: is_raised(before[k], step.levels[k], senses[k]) for k in changed}
    given = set(step.approvers) & {answer.objective for answer in step.approvals}
    settings = settings_while_approving(record, step)
    lacking = min((required(setting, changes, senses) - given for setting in settings), key=len)
    if step.approval:
        lacking |= required(Setting(step.approval, step.holders), changes, senses) - given
    return lacking


def required(setting: Setting, changes: Mapping[str, bool], senses: Senses) -> set[str]:
    """The seats that must approve, given whether each changed level was raised.

    Nobody approves the changes of a seat that they hold.
    """
    changed = [name for name, raised in changes.items() if raised or setting.approvers != "raised"]
    if setting.approvers == "nobody" or not changed:
        return set()
    if setting.approvers == "facilitator":
        return {REGULATOR}
    holder = {name: setting.holders.get(name) or (name,) for name in senses}
    return {name for name in senses if any(holder[name] != holder[other] for other in changed)}


def _votes(step: StepRecord, senses: Senses) -> Iterator[str]:
    if not step.award:
        if step.votes or step.was_accepted or step.outcome == "rejected":
            yield "there was a vote but no award"
        return
    voted = sorted(vote.objective for vote in step.votes)
    everyone = voted == sorted(senses)
    unanimous = everyone and all(vote.yes for vote in step.votes)
    incomplete = step.outcome == "rejected" and not (everyone or step.overdue)
    strangers = len(voted) != len(senses.keys() & voted)
    if incomplete or strangers or unanimous != step.was_accepted:
        yield f"the votes do not support the outcome “{step.outcome}”"
