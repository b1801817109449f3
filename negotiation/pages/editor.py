from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.http import QueryDict

from negotiation.models import Draft
from negotiation.reports.table import Table
from negotiation.reports.tender_tables import contributions_table, price_grid
from solver.advice.remarks import remarks
from solver.files.assembly import assemble, read_cell
from solver.files.editing import depth
from solver.files.tables import COLUMNS, VALUE, Column, Row, Tables
from solver.numbers import editable, figure, percent, read_number
from solver.problem import UNIT_COST

SECTIONS = {
    "items": "Items",
    "vendors": "Vendors",
    "bids": "Bids",
    "rules": "Rules",
    "objectives": "Objectives",
}
_SECTION_OF = {"tender": "rules", "shares": "rules", "criteria": "objectives"}
ROWS_A_PAGE = 50


@dataclass(frozen=True)
class Box:
    address: str
    column: Column
    text: str
    label: str
    options: list[tuple[str, str]] | None = None


@dataclass(frozen=True)
class Line:
    id: str
    name: str
    boxes: list[Box]
    facts: dict[str, Any] = field(default_factory=dict)


def _text(value: Any, column: Column) -> str:
    if value is None or isinstance(value, str):
        if column.kind not in ("choice", "flag") or not value:
            return value or ""
        try:
            value = read_cell(value, column)
        except ValueError:
            return ""
    if isinstance(value, bool | str):
        return value if isinstance(value, str) else "yes" * value
    return (
        f"{editable(round(value * 100, 10))}%"
        if column.kind == "fraction" and value <= 1
        else editable(value)
    )


def _number(value: Any) -> float | None:
    try:
        return read_number(value) if isinstance(value, str) else value
    except ValueError:
        return None


class Editor:
    def __init__(self, draft: Draft, section: str, query: QueryDict) -> None:
        self.draft, self.section, self.sections = draft, section, SECTIONS.items()
        self.tables = Tables.model_validate(draft.tables)
        self.rows, self._query = self.tables.rows, query
        self._assembly = assemble(self.tables)
        self.tender = self._assembly.tender
        self._ids = {
            t: {row.get("name"): row["id"] for row in self.rows[t]} for t in ("items", "vendors")
        }
        items = self.rows["items"]
        self.item = next(
            (row for row in items if row["id"] == query.get("item")), items[0] if items else None
        )
        self.measures = list(
            dict.fromkeys([*self.tables.measures["bids"], *self.tables.measures["vendors"]])
        )
        self.criterion_names = [*self.measures, UNIT_COST]

    def _line(self, table: str, row: Row, skip: tuple[str, ...] = (), **facts: Any) -> Line:
        name = str(row.get("name") or row.get("vendor") or table[:-1])
        boxes = [
            Box(
                f"{table}.{row['id']}.{c.key}",
                c,
                _text(row.get(c.key), c),
                f"{c.title} of {name}",
                self._options(table, c, row),
            )
            for c in self.tables.columns(table)
            if c.key not in skip
        ]
        return Line(row["id"], name, boxes, facts)

    def _options(self, table: str, column: Column, row: Row) -> list[tuple[str, str]] | None:
        if column.kind == "flag":
            return [("", "No"), ("yes", "Yes")]
        if column.choices:
            default = column.key in ("break_kind", "kind") or (
                column.key == "sense" and row.get("sense")
            )
            return list(column.choices if default else (("", ""), *column.choices))
        lists: dict[tuple[str, str], Any] = {
            ("shares", "vendor"): list(self._ids["vendors"]),
            ("shares", "item"): list(self._ids["items"]),
            ("objectives", "of"): self.criterion_names,
            ("criteria", "name"): self.criterion_names if row.get("sense") else None,
        }
        if (names := lists.get((table, column.key))) is None:
            return None
        return [(name, name) for name in dict.fromkeys([row.get(column.key) or "", "", *names])]

    @cached_property
    def page(self) -> Any:
        rows = self.rows[
            "items"
            if self.section == "items"
            else "shares"
            if self.section == "rules"
            else "vendors"
        ]
        return Paginator(rows, ROWS_A_PAGE).get_page(self._query.get("page"))

    @property
    def table(self) -> str:
        return "shares" if self.section == "rules" else self.section

    @property
    def columns(self) -> list[tuple[Column, bool]]:
        """Each with whether it is a measure. A bid's vendor and item are not edited."""
        columns = self.tables.columns(self.table)[2 if self.table == "bids" else 0 :]
        return [(column, column.key.startswith(VALUE)) for column in columns]

    @property
    def lines(self) -> list[Line]:
        if self.table != "bids":
            return [self._line(self.table, row) for row in self.page]
        if self.item is None:
            return []
        bids = {
            bid.get("vendor"): bid
            for bid in self.rows["bids"]
            if bid.get("item") == self.item.get("name")
        }
        prices = {
            v: (_number(b.get("price")), _number(b.get("transport") or 0)) for v, b in bids.items()
        }
        costs = {
            v: price + extra
            for v, (price, extra) in prices.items()
            if price is not None and extra is not None
        }
        lowest, lines = min(costs.values(), default=0), []
        for vendor in self.page:
            name = vendor.get("name")
            cost, row = (
                costs.get(name),
                bids.get(name, {}) | {"vendor": name, "id": f"{vendor['id']}-{self.item['id']}"},
            )
            above = (
                "lowest"
                if cost == lowest
                else f"+{percent(cost / lowest - 1)}"
                if cost and lowest
                else ""
            )
            lines.append(
                self._line(
                    "bids",
                    row,
                    ("vendor", "item"),
                    cost="" if cost is None else figure(cost),
                    above=above,
                )
            )
        return lines

    @property
    def top(self) -> list[Box]:
        return self._line("tender", self.rows["tender"][0]).boxes

    @property
    def comparison(self) -> Table | None:
        if not (self.tender and self.item and len(self.tender.items) > 1):
            return None
        first = self.rows["items"].index(self.item) // 10 * 10
        return price_grid(self.tender, self.tender.items[first : first + 10])

    @property
    def objectives(self) -> list[Line]:
        lines = []
        for number, row in enumerate(self.rows["objectives"]):
            kind = _text(row.get("kind"), COLUMNS["objectives"][1])
            criteria, scores = self._criteria(row), None
            if self.tender and self.item and criteria:
                item = self.tender.items[self.rows["items"].index(self.item)]
                scores = contributions_table(self.tender, self.tender.objectives[number], item)
            skip = () if kind == "total" else ("of", "sense")
            lines.append(
                self._line(
                    "objectives",
                    row,
                    skip,
                    kind=kind,
                    criteria=criteria,
                    scores=scores,
                    colour=number,
                )
            )
        return lines

    def _criteria(self, objective: Row) -> list[Line]:
        rows = [
            row for row in self.rows["criteria"] if row.get("objective") == objective.get("name")
        ]
        weights = [
            _number(str(w).strip("% ") if isinstance(w := row.get("weight"), str) else w) or 0
            for row in rows
        ]
        if self.tender:
            stack = list(
                reversed(self.tender.objectives[self.rows["objectives"].index(objective)].criteria)
            )
            for index in range(len(rows)):
                weights[index] = (criterion := stack.pop()).weight
                stack += reversed(criterion.criteria)
        parents, path, totals = [], list[int](), defaultdict[int, float](float)
        for index, row in enumerate(rows):
            del path[max(depth(row) - 1, 0) :]
            parents.append(path[-1] if path else -1)
            totals[parents[-1]] += weights[index]
            path.append(index)
        shares = {-1: 1.0}
        for index, parent in enumerate(parents):
            shares[index] = shares[parent] * weights[index] / (totals[parent] or 1)
        return [
            self._line(
                "criteria",
                row,
                (
                    "objective",
                    "level",
                    *(
                        ()
                        if row.get("sense")
                        or (index not in parents and row.get("name") in self.criterion_names)
                        else ("sense", "at_least", "at_most")
                    ),
                ),
                share=percent(shares[index]),
                depth=min(depth(row), 6),
            )
            for index, row in enumerate(rows)
        ]

    @property
    def unused_measures(self) -> list[str]:
        used = {row.get("of") for row in self.rows["objectives"]} | {
            row.get("name") for row in self.rows["criteria"]
        }
        return [measure for measure in self.measures if measure not in used]

    @cached_property
    def faults(self) -> list[dict[str, str]]:
        found = []
        for table, index, key, fault in self._assembly.faults:
            row = self.rows[table][index] if index is not None and self.rows.get(table) else {}
            section, query, row_id = _SECTION_OF.get(table, table), "", row.get("id")
            if table == "bids" and row:
                item = self._ids["items"].get(row.get("item"))
                query, row_id = (
                    f"item={item}",
                    f"{self._ids['vendors'].get(row.get('vendor'))}-{item}",
                )
            elif table in ("items", "vendors", "shares"):
                query = f"page={(index or 0) // ROWS_A_PAGE + 1}"
            text = str(fault)
            if (table, key, fault.cause) == ("items", "demand", "is missing"):
                text = f"How much “{row.get('name')}” do you need? Enter its demand."
            found.append(
                {
                    "text": text[0].upper() + text[1:],
                    "section": section,
                    "query": query,
                    "address": f"{table}.{row_id}.{key}",
                }
            )
        if len(self.rows["objectives"]) < 2:
            found.append(
                {
                    "text": "Add an objective for each player; it takes two to negotiate.",
                    "section": "objectives",
                }
            )
        return found

    @property
    def remarks(self) -> list[str]:
        return remarks(self.tender) if self.tender else []
