"""A card for each objective, with its criteria or its vendors' marks."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from negotiation.display.table import Table
from negotiation.display.tender_tables import contributions_table
from negotiation.pages.editor.boxes import ROWS_A_PAGE, Box, Line, line_of, measures_in
from solver.files.directions import likely_sense
from solver.files.editing import depth
from solver.files.entries import number_or_none, text_of
from solver.files.tables import VALUE, Row, Tables, TenderColumn, column_of
from solver.problem import UNIT_COST, Criterion, Tender
from solver.text.numbers import percent

_DEEPEST_INDENT = 6
_KEYS = {"total": ("of", "sense"), "average": ("of", "sense", "by")}
_POINTS_KEYS = {
    "linear": ("price", "formula", "full", "zero", "against", "over"),
    "value_for_money": ("formula", "over"),
}


@dataclass(frozen=True)
class CriterionLine(Line):
    share: str
    depth: int


@dataclass(frozen=True)
class ObjectiveCard(Line):
    kind: str
    settings: list[tuple[str, Box]]
    """The boxes, each after its title."""
    warnings: list[str]
    criteria: list[CriterionLine]
    scores: Table | None
    marks: list[Line]
    """Each vendor's value of the measure, where it is one of the vendors' and they are few."""


def objective_cards(tables: Tables, tender: Tender | None, item: int) -> Iterator[ObjectiveCard]:
    """Shares are always shown; scores, only while the tender is valid."""
    for number, row in enumerate(tables.rows["objectives"]):
        rows = [c for c in tables.rows["criteria"] if c.get("objective") == row.get("name")]
        weights, scores = [number_or_none(c.get("weight")) or 0 for c in rows], None
        kind = text_of(row.get("kind"), column_of("objectives", "kind"))
        if tender and (rows or kind == "points"):
            objective = tender.objectives[number]
            weights = list(_weights(objective.criteria))
            scores = contributions_table(tender, objective, tender.items[item])
        columns = [column_of("objectives", key) for key in ("name", "kind", *_keys(kind, row))]
        line = line_of(tables, "objectives", row, columns)
        yield ObjectiveCard(
            **vars(line),
            kind=kind,
            settings=[(c.title, box) for c, box in zip(columns, line.boxes, strict=True)],
            warnings=list(wrong_ways(tables, row)),
            criteria=list(
                _point_lines(tables, rows)
                if kind == "points"
                else _criterion_lines(tables, rows, weights)
            ),
            scores=scores,
            marks=_marks(tables, row.get("of", "")),
        )


def _keys(kind: str, objective: Row) -> tuple[str, ...]:
    if kind != "points":
        return _KEYS.get(kind, ())
    formula = text_of(objective.get("formula"), column_of("objectives", "formula"))
    return *_POINTS_KEYS.get(formula, ("price", "formula", "over")), "marking"


def _point_lines(tables: Tables, rows: list[Row]) -> Iterator[CriterionLine]:
    columns = [column_of("criteria", key) for key in ("name", "weight", "out_of", "at_least")]
    for row in rows:
        line = line_of(tables, "criteria", row, columns)
        yield CriterionLine(**vars(line), share="", depth=1)


def wrong_ways(tables: Tables, objective: Row) -> Iterator[str]:
    """A warning for each direction in an objective that goes against its measure's name."""
    name = objective.get("name")
    criteria = (c for c in tables.rows["criteria"] if c.get("objective") == name)
    for row, key in ((objective, "of"), *((criterion, "name") for criterion in criteria)):
        measure = row.get(key) or ""
        sense, likely = (
            text_of(row.get("sense"), column_of("criteria", "sense")),
            likely_sense(measure),
        )
        if sense and likely and sense != likely:
            chosen, usual = ("highest", "lower") if sense == "max" else ("lowest", "higher")
            yield (
                f"The objective “{name}” looks the wrong way round: it favours the {chosen} "
                f"“{measure}”, though {usual} is usually better."
            )


def _marks(tables: Tables, measure: str) -> list[Line]:
    vendors = tables.rows["vendors"]
    is_the_vendors = (
        measure in tables.measures["vendors"] and measure not in tables.measures["bids"]
    )
    if not is_the_vendors or len(vendors) > 2 * ROWS_A_PAGE:
        return []
    return [
        line_of(tables, "vendors", row, [TenderColumn(VALUE + measure, measure)]) for row in vendors
    ]


def _weights(criteria: list[Criterion]) -> Iterator[float]:
    for criterion in criteria:
        yield criterion.weight
        yield from _weights(criterion.criteria)


def _parents(rows: list[Row]) -> list[int]:
    """The index of each criterion's group, or −1 at the top."""
    parents, path = [], [-1]
    for index, row in enumerate(rows):
        del path[max(depth(row), 1) :]
        parents.append(path[-1])
        path.append(index)
    return parents


def _criterion_lines(
    tables: Tables, rows: list[Row], weights: list[float]
) -> Iterator[CriterionLine]:
    parents, measures = _parents(rows), [*measures_in(tables), UNIT_COST]
    totals: dict[int, float] = defaultdict(float)
    for parent, weight in zip(parents, weights, strict=True):
        totals[parent] += weight
    shares = {-1: 1.0}
    for index, (row, parent) in enumerate(zip(rows, parents, strict=True)):
        shares[index] = shares[parent] * weights[index] / (totals[parent] or 1)
        is_leaf = row.get("sense") or (index not in parents and row.get("name") in measures)
        keys = ["name", "weight", *(["sense", "at_least", "at_most"] if is_leaf else [])]
        line = line_of(tables, "criteria", row, [column_of("criteria", key) for key in keys])
        indent = min(depth(row), _DEEPEST_INDENT)
        yield CriterionLine(**vars(line), share=percent(shares[index]), depth=indent)
