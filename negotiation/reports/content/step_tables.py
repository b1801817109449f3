"""A record's steps, versions and log, as tables."""

from collections.abc import Sequence

from negotiation.display.award_tables import award_table
from negotiation.display.differences import differences
from negotiation.display.gauges import Gauge
from negotiation.display.phrases import OUTCOMES, answer_words, level_words, provenance
from negotiation.display.table import Column, Table
from negotiation.objectives.measures import Measure
from negotiation.objectives.words import titled
from negotiation.record.log import source_of
from negotiation.record.schema import Entry, ProposalRecord, Record, StepRecord


def all_awards_table(
    steps: Sequence[StepRecord], columns: Sequence[Column], kind: str = "Step"
) -> Table:
    """Under the last award's columns, to which a surplus in any other may add one."""
    tables = {s.title: award_table(s.award.award, s.invoices, "") for s in steps if s.award}
    widest = max((table.columns for table in tables.values()), key=len, default=[])
    every = [*columns, *widest[len(columns) :]]
    rows = [
        [title, *row, *[None] * (len(every) - len(row))]
        for title, table in tables.items()
        for row in table.rows
    ]
    return Table(f"Awards of all {kind.lower()}s", [Column(kind), *every], rows)


def levels_table(step: StepRecord, measures: Sequence[Measure] = ()) -> Table:
    """What each seat asked and got, in its own unit where the measures are given."""
    result, moves = step.award, {move.objective: move for move in step.moves}
    known = {measure.name: measure for measure in measures}
    rows = []
    for name in moves or (result.values if result else ()):
        move, measure = moves.get(name), known.get(name)
        value = result.values[name] if result else None
        indicator = result.indicators.get(name) if result else None
        gauge = None
        if measure and value is not None:
            gauge = Gauge(measure, value, step.levels.get(name), indicator)
        rows.append(
            [
                titled(name),
                move and move.player,
                move and level_words(move.kind, move.level, measure, past=True),
                gauge.reached if gauge else value,
                gauge and gauge.verdict,
                indicator,
                move and provenance(move),
            ]
        )
    columns = [*map(Column, ("Seat", "Player", "Level")), Column("Gets", "number")]
    columns += [Column("Outcome"), Column("Indicator", "score"), Column("Note")]
    return Table("Levels", columns, rows).without_blanks()


def versions_table(record: Record) -> Table:
    """A row for each difference."""
    columns = [Column("Version"), Column("Time (UTC)", "time"), Column("What changed")]
    rows = []
    for before, version in zip([None, *record.versions], record.versions, strict=False):
        changes = version.differences
        if before and not changes:  # Revised before differences were stored.
            changes = differences(before.parsed, version.parsed)
        lines = [f"“{version.note}”", *changes] if version.note else changes
        first, *others = lines or ["As first entered" if version.number == 1 else ""]
        rows.append([f"Version {version.number}", version.created_at, first])
        rows += [[None, None, line] for line in others]
    return Table("Revisions of the tender", columns, rows)


def proposals_table(record: Record) -> Table:
    columns = [
        Column("Proposal"),
        Column("Step", "number"),
        *map(Column, ("Why", "Pins", "Outcome")),
    ]
    rows = [
        [
            proposal.title,
            proposal.step,
            proposal.reason,
            "; ".join(proposal.pins),
            _fate(proposal, record),
        ]
        for proposal in record.proposals
    ]
    return Table("Proposals", columns, rows).without_blanks()


def _fate(proposal: ProposalRecord, record: Record) -> str:
    votes = (step for step in record.steps if source_of(record, step) == proposal.key)
    outcomes = "; ".join(f"{step.title}: {OUTCOMES[step.outcome].lower()}" for step in votes)
    return outcomes or ("Withdrawn" if proposal.withdrawn else "Not put to the vote")


def gauges_table(gauges: Sequence[Gauge]) -> Table:
    columns = [Column("Objective"), Column("Gets", "number")]
    rows = [[g.measure.title, g.reached, g.asked, g.verdict] for g in gauges]
    return Table("Players", [*columns, Column("Level"), Column("Outcome")], rows).without_blanks()


def answers_table(steps: Sequence[StepRecord], titled_rows: bool = False) -> Table:
    columns = [Column(t) for t in ("Step", "Seat", "Player", "Answer", "Reason", "Note")]
    rows = [
        [
            step.title if titled_rows else None,
            titled(a.objective) or "Regulator",
            a.player,
            answer_words(topic, a.yes),
            a.reason,
            provenance(a),
            a.at,
        ]
        for step in steps
        for topic, answers in (("approval", step.approvals), ("vote", step.votes))
        for a in answers
    ]
    return Table(
        "Approvals and votes", [*columns, Column("Time (UTC)", "time")], rows
    ).without_blanks()


def signatures_table(steps: Sequence[StepRecord], titled_rows: bool = False) -> Table:
    columns = [Column(t) for t in ("Sign-off", "Evaluator", "Name", "Answer", "Reason")]
    rows = [
        [
            step.title if titled_rows else None,
            vote.objective,
            vote.player,
            "signed off" if vote.yes else "sent it back",
            vote.reason,
            vote.at,
        ]
        for step in steps
        for vote in step.votes
    ]
    return Table("Sign-offs", [*columns, Column("Time (UTC)", "time")], rows).without_blanks()


def steps_table(record: Record) -> Table:
    """Level and Value are the solver's figures. The last three columns give the players' own."""
    columns = [Column(t, "number") for t in ("Step", "Attempt", "Version")]
    columns += [Column(t) for t in ("Objective", "Player", "Move")]
    columns += [Column("Level", "number"), Column("Value", "number"), Column("Indicator", "score")]
    columns += [Column("Lambda", "score"), Column("Bound", "score"), Column("Spend", "money")]
    columns += [Column(t) for t in ("Status", "Vote", "Outcome", "Note")]
    columns += [Column("Own level", "number"), Column("Own value", "number"), Column("Own unit")]
    rows = [
        _seat_row(step, measure)
        for step in record.steps
        for measure in record.version(step.version).measures
    ]
    return Table("Steps", columns, rows)


def own_units_first(steps: Table) -> Table:
    """For a reader. The CSV has them last, where they move no column that a program reads."""
    level, own = steps.columns.index(Column("Level", "number")), len(steps.columns) - 3
    return steps.only([*range(level), *range(own, own + 3), *range(level, own)])


def _seat_row(step: StepRecord, measure: Measure) -> list[object]:
    name, result = measure.name, step.award
    move = next((move for move in step.moves if move.objective == name), None)
    vote = next((vote for vote in step.votes if vote.objective == name), None)
    level, value = move.level if move else None, result.values[name] if result else None
    notes = [step.proposal, move and provenance(move)]
    notes.append(f"vote {provenance(vote)}" if vote and vote.proxy else "")
    return [
        step.number,
        step.attempt,
        step.version,
        name,
        getattr(move or vote, "player", None),
        move and move.kind,
        level,
        value,
        result and result.indicators.get(name),
        *((result.lambda_, result.bound, step.spend) if result else (None, None, None)),
        step.result.status if step.result and not step.proposal else None,
        vote and answer_words("vote", vote.yes),
        OUTCOMES[step.outcome],
        "; ".join(note for note in notes if note),
        *(
            None if z is None else round(measure.own(z), measure.decimals + 2)
            for z in (level, value)
        ),
        measure.unit,
    ]


def entries_table(title: str, entries: Sequence[Entry], with_steps: bool = True) -> Table:
    columns = [
        Column("Time (UTC)", "time"),
        Column("Step", "number"),
        Column("Who"),
        Column("What"),
    ]
    rows = [[entry.at, entry.step, entry.who, entry.text] for entry in entries]
    table = Table(title, columns, rows)
    return table if with_steps else table.only([0, 2, 3])
