"""How the award was reached, what else was within reach, and how to check it all."""

from collections.abc import Iterator

from negotiation.display import award_tables, tender_tables
from negotiation.display.charts import map_words, plots
from negotiation.display.phrases import OUTCOMES
from negotiation.display.shifts import Shifts
from negotiation.display.table import Table
from negotiation.record.schema import Record, StepRecord
from negotiation.reports.blocks import Block, Heading, Text, under_headings
from negotiation.reports.content import step_tables
from negotiation.reports.content.subject import Subject
from solver.method.verdicts import certainty
from solver.text.words import quoted


def steps(subject: Subject) -> Iterator[Block]:
    record = subject.record
    if record.by_points:
        yield from _sign_offs(record)
    else:
        yield Heading("The steps")
        for step in record.steps:
            yield from _step(record, step)
    yield from under_headings(step_tables.proposals_table(record), *revisions(subject))


def revisions(subject: Subject) -> list[Table]:
    revised = any(version.number > 1 for version in subject.record.versions)
    return [step_tables.versions_table(subject.record)] if revised else []


def _sign_offs(record: Record) -> Iterator[Block]:
    if awarded := [step for step in record.steps if step.award]:
        yield Heading("The panel's sign-off")
    for step in awarded:
        yield from _opening(record, step)
        if step.votes:
            yield step_tables.signatures_table([step])
        yield from _comments(record, step)


def _step(record: Record, step: StepRecord) -> Iterator[Block]:
    version, result = record.version(step.version), step.award
    yield from _opening(record, step)
    if step.moves or result:
        yield step_tables.levels_table(step, version.measures)
    if result and result.lambda_ is not None:
        yield Text(f"For the record: λ = {result.lambda_:.6f}, {certainty(result)}.")
    if result and not step.invoices:
        yield award_tables.award_table(result.award, [], "")
    if step.approvals or step.votes:
        yield step_tables.answers_table([step])
    if step is [s for s in record.steps if s.number == step.number][-1]:
        yield from _comments(record, step)


def _opening(record: Record, step: StepRecord) -> Iterator[Block]:
    yield Heading(f"{step.title}: {OUTCOMES[step.outcome].lower()}", 2)
    yield Text(" ".join(filter(None, _facts(record, step))))


def _comments(record: Record, step: StepRecord) -> Iterator[Block]:
    said = (comment for comment in record.comments if comment.step == step.number)
    return (Text(f"{comment.who} commented: {comment.text}") for comment in said)


def _facts(record: Record, step: StepRecord) -> Iterator[str]:
    if len(record.versions) > 1:
        yield f"On version {step.version} of the tender."
    if step.proposal:
        yield f"{step.proposal} was put to the {'panel' if record.by_points else 'vote'}."
    yield _money(record, step)
    yield step.cause
    if step.overdue:
        yield "A deadline passed."
    if not step.moves and not step.proposal:
        yield "No levels were revealed."


def _money(record: Record, step: StepRecord) -> str:
    if step.spend is None:
        return ""
    currency = record.version(step.version).problem.get("currency", "")
    largest = sorted(step.invoices, key=lambda bill: -bill.total)
    words = f"{f'{step.spend:,.2f} {currency}'.rstrip()}, from {quoted(b.vendor for b in largest)}."
    earlier = [s for s in record.steps[: record.steps.index(step)] if s.invoices]
    if earlier and record.version(earlier[-1].version).problem.get("currency", "") == currency:
        moved = Shifts(earlier[-1].invoices, step.invoices).sentence(currency)
        words += f" Since {earlier[-1].title.lower()}: {moved}"
    return words


def trade_offs(subject: Subject) -> Iterator[Block]:
    version, tables = subject.version, _payoff_and_fairness(subject)
    if not tables:
        return
    yield Heading("The trade-offs")
    if version.frontier:
        own = (step for step in subject.record.steps if step.version == version.number)
        path = [(step.number, step.award.values) for step in own if step.award]
        yield plots(version.measures, version.frontier, path, version.fair)
        yield Text(map_words(version.frontier))
    elif subject.last:
        yield Text("The trade-off map was not ready when this report was made.")
    yield from under_headings(*tables)


def _payoff_and_fairness(subject: Subject) -> list[Table]:
    version, result = subject.version, subject.last and subject.last.award
    if not (version.preparation and version.measures):
        return []
    tables = [tender_tables.payoff_rows(version.measures, version.preparation.payoff)]
    if result and version.fair:
        tables.append(award_tables.fairness_table(version.measures, result.values, version.fair))
    return tables


def reach(subject: Subject) -> list[Table]:
    """The trade-offs for the workbook, where the map is a table."""
    measures, frontier = subject.version.measures, subject.version.frontier
    points = enumerate(frontier.points if frontier else [], 1)
    named = {f"Point {number}": point.values for number, point in points}
    points_table = tender_tables.values_table("Trade-off map", measures, named)
    return [*_payoff_and_fairness(subject), points_table]


def how_to_check(subject: Subject) -> Iterator[Block]:
    on_range = subject.record.shortfall == "range"
    basis = "their range from worst to best" if on_range else "the level that they named"
    bargaining = Text(
        "In each step every player named a level, and the solver found the award that brings the "
        "player who falls furthest short as close to their level as possible (Perić 2016, DOI "
        f"10.1515/bsrj-2016-0008). A player's shortfall is measured as a share of {basis}. An "
        "indicator of 0.97 means 3% short; λ is the lowest indicator among those who aspire."
    )
    if subject.record.by_points:
        procedure = "works out the points again and counts the panel's signatures"
    else:
        procedure = "solves each step again and counts the approvals and the votes"
        yield bargaining
    yield Text(
        "Export the JSON record and run “parley verify record.json --key KEY” on it, with the key "
        "that Parley's site shows beside the downloads. That checks the signature, rechecks every "
        f"award and figure, {procedure}. The record belongs to this report if its fingerprint is "
        "the one at the foot of each page."
    )


def seal(subject: Subject) -> Iterator[Block]:
    yield Heading("The record")
    yield Text(f"Fingerprint: {subject.fingerprint}")
    if signature := subject.record.signature:
        yield Text(f"Signed with the key: {signature.key_fingerprint}")
