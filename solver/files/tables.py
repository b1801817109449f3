"""A tender as flat tables: the form that the workbook, the import and the editor share.

Cells may hold anything that was typed, so a tender that is not yet valid loses nothing.
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from pydantic import BaseModel, field_validator

from solver.problem import Criterion, Tender
from solver.text.numbers import editable

Row = dict[str, Any]
VALUE = "value:"
_LABEL = re.compile(r' *(?:"((?:[^"]++|"")*+)"?)?([^;\n]*)')


class TenderColumn(NamedTuple):
    key: str
    title: str
    kind: str = "number"
    """text, number, fraction, bound (a fraction in a share, else a number), flag, choice, list
    or steps"""
    hint: str = ""
    choices: tuple[tuple[str, str], ...] = ()


def _choice(key: str, title: str, hint: str = "", **choices: str) -> TenderColumn:
    return TenderColumn(key, title, "choice", hint, tuple(choices.items()))


_NAME = TenderColumn("name", "Name", "text")
_SENSE = _choice("sense", "Better is", max="Higher", min="Lower")
_COUNTS = (
    TenderColumn("min_vendors", "Fewest vendors"),
    TenderColumn("max_vendors", "Most vendors"),
)
_CURRENCY = TenderColumn("currency", "Currency", "text", "If not the tender's")
_EXCLUDED = TenderColumn(
    "excluded", "Excluded because", "text", "A reason keeps it out of every award"
)
_SPLITS = {"none": "Whole to one vendor", "tidy": "Round quantities", "free": "Any quantities"}
COLUMNS = {
    "tender": (
        _NAME,
        TenderColumn("currency", "Currency", "text"),
        *_COUNTS,
        _choice(
            "shortfall",
            "Shortfall measured on",
            "Blank for the level asked",
            ratio="The level asked",
            range="The range from best to worst",
        ),
        _choice("splitting", "Splitting", "Blank for any quantities", **_SPLITS, usual="As usual"),
        TenderColumn("periods", "Periods", "list", "Only to buy over time, like Jan; Feb; Mar"),
    ),
    "rates": (
        TenderColumn("currency", "Currency", "text"),
        TenderColumn("rate", "Rate", hint="What one is worth in the tender's currency"),
    ),
    "items": (
        _NAME,
        TenderColumn("demand", "Demand", hint="How much you need"),
        TenderColumn("unit", "Unit", "text"),
        TenderColumn("whole_units", "Whole units", "flag", "Yes rules out fractions"),
        *_COUNTS,
        TenderColumn("description", "Description", "text"),
        TenderColumn("groups", "Groups", "list", "Like cartons; printed"),
        TenderColumn("baseline", "Baseline", hint="Unit price to compare with"),
        TenderColumn("incumbent", "Incumbent", "text", "Who supplies it today"),
        TenderColumn("lot", "Lot", "text", "Items of one lot go to one vendor"),
        TenderColumn("surplus", "Surplus", "fraction", "May be ordered on top, like 5%"),
        _EXCLUDED,
        _choice("splitting", "Splitting", "If not as for the other items", **_SPLITS),
    ),
    "vendors": (
        _NAME,
        TenderColumn("capacity", "Capacity", hint="Over all items"),
        TenderColumn("min_quantity", "Minimum", hint="If used at all"),
        TenderColumn("fixed_cost", "Fixed cost", hint="Paid once if used"),
        _choice("rule", "Rule", require="Required", exclude="Excluded"),
        TenderColumn("groups", "Groups", "list", "Like local; organic"),
        TenderColumn("rebates", "Rebates", "steps", "Like 100000: 2%; 200000: 4%"),
        _CURRENCY,
        TenderColumn("code", "Code", "text", "Your number for the vendor"),
        TenderColumn("free_from", "Fixed cost waived from", hint="A value of goods"),
        TenderColumn("max_packages", "Most packages", hint="How many of its packages it can win"),
        TenderColumn("address", "Address", "text", "For letters and orders"),
        TenderColumn("quote_reference", "Quote reference", "text", "The vendor's own"),
    ),
    "bids": (
        TenderColumn("vendor", "Vendor", "text"),
        TenderColumn("item", "Item", "text"),
        TenderColumn("price", "Price", hint="Per unit"),
        TenderColumn("transport", "Transport", hint="Per unit"),
        TenderColumn("min_quantity", "Minimum", hint="If used at all"),
        TenderColumn("max_quantity", "Maximum"),
        TenderColumn("breaks", "Price breaks", "steps", "Like 500: 9.5; 1000: 9"),
        _choice("break_kind", "Breaks apply to", all_units="All units", incremental="Units beyond"),
        _CURRENCY._replace(hint="If not the vendor's"),
        TenderColumn(
            "discount", "Discount", hint="Per cent off the price; below 0 for a surcharge"
        ),
        TenderColumn("pack", "Pack", hint="Ordered in multiples of this"),
        _EXCLUDED,
        TenderColumn("label", "Label", "text", "Tells apart one vendor's several bids"),
        TenderColumn("code", "Vendor's code", "text", "Like BF29772"),
        TenderColumn("description", "Vendor's description", "text"),
        TenderColumn("sold_as", "Sold as", "text", "Like 6 x 2.5kg"),
        TenderColumn("per", "Price is for", hint="How many units; blank for one"),
        TenderColumn("tax", "Tax included", hint="Per cent of tax in the price"),
        TenderColumn(
            "fixed_cost", "One-time charge", hint="Paid once if the bid wins, like tooling"
        ),
        TenderColumn("valid_until", "Valid until", "text", "Like 2027-03-31"),
        TenderColumn("source", "Source", "text", "The file and cell that it came from"),
    ),
    "shares": (
        TenderColumn("vendor", "Vendor", "text"),
        TenderColumn("group", "Group", "text", "Instead of a vendor"),
        TenderColumn("item", "Item", "text", "Blank for all items"),
        TenderColumn("at_least", "At least", "fraction", "Like 20%"),
        TenderColumn("at_most", "At most", "fraction", "Like 60%"),
    ),
    "limits": (
        _choice(
            "of",
            "Limit on",
            value="Value",
            quantity="Quantity",
            vendors="Number of vendors",
            items="Number of items",
        ),
        TenderColumn("vendors", "Vendors", "list", "Like Acme; Brown. Blank for all"),
        TenderColumn("vendor_group", "Vendor group", "text"),
        TenderColumn("incumbents", "Incumbents", "flag", "Count only each item's incumbent"),
        TenderColumn("items", "Items", "list", "Blank for all"),
        TenderColumn("item_group", "Item group", "text"),
        TenderColumn("each", "For each", "list", "vendor, item, or vendor; item"),
        TenderColumn("at_least", "At least", "bound", "Like 10000, or 20% in a share"),
        TenderColumn("at_most", "At most", "bound", "Like 10000, or 50% in a share"),
        TenderColumn("share", "Share", "flag", "The bounds are shares of all vendors' lines"),
        TenderColumn("if_used", "If used", "flag", "Ordering nothing is allowed too"),
    ),
    "objectives": (
        _NAME,
        _choice(
            "kind",
            "Kind",
            spend="Spend",
            average="Average of a measure",
            score="Weighted score",
            vendors="Number of vendors",
            total="Total of a measure",
            points="Announced points",
        ),
        TenderColumn("of", "Measure", "text", "For an average or a total"),
        _SENSE,
        _choice("by", "Weighted by", "For an average", value="Value", quantity="Quantity"),
        TenderColumn("price", "Points for price", hint="For announced points, like 40"),
        _choice(
            "formula",
            "Price formula",
            lowest="Lowest cost / this cost",
            linear="Falling evenly",
            value_for_money="Value for money",
        ),
        TenderColumn("full", "All points at", hint="Times the lowest cost; blank for 1"),
        TenderColumn("zero", "No points at", hint="Times the lowest cost; blank for 2"),
        _choice("against", "Multiples of", lowest="The lowest cost", baseline="The baseline"),
        _choice("over", "Price scored", lot="Lot by lot", tender="On the total"),
        _choice("marking", "Marks", given="Are in the tender", awaited="A panel will give them"),
    ),
    "criteria": (
        TenderColumn("objective", "Objective", "text"),
        TenderColumn("level", "Level", hint="2 belongs to the 1 above it"),
        _NAME,
        TenderColumn("weight", "Weight"),
        _SENSE,
        TenderColumn("at_least", "At least", hint="Else disqualified"),
        TenderColumn("at_most", "At most", hint="Else disqualified"),
        TenderColumn("out_of", "Out of", hint="For announced points: the top mark"),
    ),
    "rebates": (
        TenderColumn("vendor", "Vendor", "text"),
        TenderColumn("percent", "Percent", hint="Off the goods of these items"),
        TenderColumn("from", "From", hint="A value of goods, or a number of items won whole"),
        _choice("of", "Counted in", "Blank for value", value="Value", items="Items"),
        TenderColumn("items", "Items", "list", "Blank for all"),
        TenderColumn("item_group", "Item group", "text"),
    ),
    "packages": (
        TenderColumn("vendor", "Vendor", "text"),
        TenderColumn("label", "Label", "text"),
        TenderColumn("items", "Items", "list", "Like Lot 1; Lot 2"),
        TenderColumn("price", "Price", hint="For the whole demand of all of them"),
    ),
    "marks": (
        TenderColumn("evaluator", "Evaluator", "text"),
        TenderColumn("vendor", "Vendor", "text"),
        TenderColumn("criterion", "Criterion", "text"),
        TenderColumn("mark", "Mark"),
        TenderColumn("item", "Item", "text", "Or a lot; blank for all"),
        TenderColumn("reason", "Reason", "text"),
    ),
    "sources": (TenderColumn("name", "File", "text"), TenderColumn("sha256", "SHA-256", "text")),
}
PERIOD_COLUMNS = {
    "tender": (TenderColumn("storage", "Storage", hint="Room for all items' stock together"),),
    "items": (
        TenderColumn("stock", "Stocked", "flag", "An order may serve later periods"),
        TenderColumn("holding", "Holding cost", hint="Per unit and period"),
        TenderColumn("opening", "Opening stock"),
        TenderColumn("closing", "Closing stock", hint="The least that must remain"),
        TenderColumn("most", "Most in stock"),
        TenderColumn("space", "Space", hint="Storage that one unit takes; blank for 1"),
    ),
    "vendors": (TenderColumn("order_cost", "Order cost", hint="For each period with an order"),),
    "rebates": (TenderColumn("each_period", "Each period", "flag", "Reached and paid by period"),),
    "limits": (TenderColumn("periods", "Periods", "list", "Blank for all"),),
}
"""The columns that only a tender with periods has."""
STOCK_KEYS = ("holding", "opening", "closing", "most", "space")
NO_ENTRY = "-"
"""In a figure for each period, like 10; -; 12, where there is none."""
STEP_KEYS = {"breaks": "price", "rebates": "percent"}
PRICE_KEYS = ("formula", "full", "zero", "against")
"""The columns of an objective that the problem file holds in its `price`, beside the weight."""
IN_PERCENT = ("discount", "tax", "percent")
"""The columns in which 5% is the number 5."""


def every_column(table: str) -> tuple[TenderColumn, ...]:
    return COLUMNS[table] + PERIOD_COLUMNS.get(table, ())


def column_of(table: str, key: str) -> TenderColumn:
    return next(column for column in every_column(table) if column.key == key)


def is_blank(cell: Any) -> bool:
    return cell is None or cell == ""


class Tables(BaseModel):
    rows: dict[str, list[Row]] = {name: [] for name in COLUMNS}
    measures: dict[str, list[str]] = {"vendors": [], "bids": []}
    opened: dict[str, list[str]] = {}
    """Columns that the editor shows though they are still empty."""

    @classmethod
    def stored(cls, data: dict[str, Any]) -> "Tables":
        """A draft's tables, not copied or checked again: that takes long on a large tender."""
        rows, opened = cls._every_table(data["rows"]), data.get("opened", {})
        return cls.model_construct(rows=rows, measures=data["measures"], opened=opened)

    @field_validator("rows")
    @classmethod
    def _every_table(cls, rows: dict[str, list[Row]]) -> dict[str, list[Row]]:
        """A stored draft may be older than some of the tables."""
        return {name: [] for name in COLUMNS} | rows

    @property
    def periods(self) -> list[str]:
        return labels_in(self.rows["tender"][0].get("periods")) if self.rows["tender"] else []

    def columns(self, table: str) -> list[TenderColumn]:
        """Those for periods come with the periods, and stay for as long as they hold anything."""
        for_periods = [
            column
            for column in PERIOD_COLUMNS.get(table, ())
            if self.periods or any(not is_blank(row.get(column.key)) for row in self.rows[table])
        ]
        return [
            *COLUMNS[table],
            *for_periods,
            *(TenderColumn(VALUE + m, m) for m in self.measures.get(table, [])),
        ]

    def add_measure(self, table: str, name: str) -> str:
        if name not in self.measures[table]:
            self.measures[table].append(name)
        return VALUE + name


def blank_tables(name: str) -> Tables:
    tables = Tables()
    tables.rows["tender"].append({"name": name})
    tables.rows["objectives"].append({"name": "spend", "kind": "spend"})
    return tables


def new_tables(name: str) -> Tables:
    """For a tender begun in the browser: shortfalls on the range, and the usual splitting."""
    tables = blank_tables(name)
    tables.rows["tender"][0] |= {"shortfall": "range", "splitting": "usual"}
    return tables


def counted_whole(tables: Tables) -> Tables:
    """A whole demand with no unit is taken for pieces, so that nobody is sent 315.55 drills."""

    def counted(item: Row) -> Row:
        demand = item.get("demand")
        is_pieces = isinstance(demand, float) and demand.is_integer() and not item.get("unit")
        return {"whole_units": True} | item if is_pieces else item

    items = list(map(counted, tables.rows["items"]))
    return tables.model_copy(update={"rows": tables.rows | {"items": items}})


def flatten(tender: Tender) -> Tables:
    data, tables = tender.to_json(), Tables()
    rules = data.get("rules", {})
    rule = {name: key for key in ("require", "exclude") for name in rules.get(key, [])}
    # A vendor's column of rebates says only the plain ones. Any other takes them all to the table.
    rebates = [
        rebate | {"vendor": vendor.name}
        for vendor, entry in zip(tender.vendors, data["vendors"], strict=True)
        if not all(rebate.is_plain for rebate in vendor.rebates)
        for rebate in entry.pop("rebates")
    ]
    entries = {
        **data,
        "rebates": rebates,
        "items": list(map(_with_flat_stock, data["items"])),
        "objectives": list(map(_with_flat_price, data["objectives"])),
        "tender": [data | rules],
        "vendors": [vendor | {"rule": rule.get(vendor["name"])} for vendor in data["vendors"]],
        "rates": [{"currency": code, "rate": rate} for code, rate in tender.rates.items()],
        "shares": rules.get("shares", []),
        "limits": rules.get("limits", []),
        "criteria": [row for o in tender.objectives for row in _outline(o.name, o.criteria, 1)],
    }
    for table in COLUMNS:
        columns = every_column(table)
        for entry in entries.get(table, []):
            row = {c.key: _flat(entry[c.key], c) for c in columns if entry.get(c.key) is not None}
            for name, value in entry.get("values", {}).items():
                row[tables.add_measure(table, name)] = value
            tables.rows[table].append(row)
    return tables


def _with_flat_price(objective: Row) -> Row:
    price = objective.get("price", {})
    return objective | price | {"price": price.get("weight")}


def _with_flat_stock(item: Row) -> Row:
    return item | item["stock"] | {"stock": True} if "stock" in item else item


def _outline(objective: str, criteria: list[Criterion], level: int) -> Iterator[Row]:
    for criterion in criteria:
        yield vars(criterion) | {"objective": objective, "level": level}
        yield from _outline(objective, criterion.criteria, level + 1)


def _flat(value: Any, column: TenderColumn) -> Any:
    if column.kind == "list":
        return join_labels(value)
    if column.kind == "number" and isinstance(value, list):
        figures = [NO_ENTRY if figure is None else editable(figure) for figure in value]
        return "; ".join(figures) if len(figures) > 1 else f"{figures[0]};"
    if column.kind == "steps":
        key = STEP_KEYS[column.key]
        return join_steps([(step["from"], step[key]) for step in value], "%" * (key == "percent"))
    if column.kind == "fraction" and value > 1:
        return f"{in_percent(value)}%"
    return value


def in_percent(fraction: float) -> str:
    """For an input box: 0.07 is 7, not 7.000000000000001."""
    return editable(float(Decimal(repr(fraction)) * 100))


def join_steps(steps: list[tuple[float, float]], mark: str = "") -> str:
    return "; ".join(f"{editable(start)}: {editable(value)}{mark}" for start, value in steps)


def join_labels(labels: list[str]) -> str:
    quoted = ('"' + x.replace('"', '""') + '"' if set(x) & set(';"\n') else x for x in labels)
    return "; ".join(quoted)


def labels_in(cell: Any) -> list[str]:
    return [] if is_blank(cell) else split_labels(str(cell))


def split_labels(text: str) -> list[str]:
    """Labels end at a semicolon or a line's end, except inside quotes."""
    found = _LABEL.findall(text.replace("\r\n", "\n").replace("\r", "\n"))
    labels = (inside.replace('""', '"') + after for inside, after in found)
    return [label.strip() for label in labels if label.strip()]
