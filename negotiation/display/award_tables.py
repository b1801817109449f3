"""An award, as tables."""

from collections.abc import Sequence
from typing import Any

from negotiation.display.cents import apportioned, cents
from negotiation.display.protocol import FAIR_MEANINGS
from negotiation.display.table import UNIT, Column, Table, in_currency
from negotiation.objectives.measures import Measure
from solver.advice.fair import FairPoints
from solver.advice.preparation import Cheapest
from solver.award import Award, settings
from solver.award.worth import Invoice, spend_on
from solver.model.goal import Values
from solver.text.numbers import percent


def award_table(award: Award, bills: Sequence[Invoice], currency: str) -> Table:
    """A row per order, or per variable of a general program."""
    if not bills:
        return Table(
            "Award", [Column("Variable"), Column("Value", "number")], list(settings(award).items())
        )
    columns = [Column("Vendor"), Column("Item"), Column("Quantity", "quantity"), UNIT]
    columns += [in_currency("Goods", currency), in_currency("Transport", currency)]
    rows = [
        [b.vendor, x.item, x.quantity, x.unit, x.goods, x.transport] for b in bills for x in b.lines
    ]
    surplus = [line.surplus for bill in bills for line in bill.lines]
    if any(surplus):
        columns.append(Column("Surplus", "quantity"))
        rows = [[*row, extra] for row, extra in zip(rows, surplus, strict=True)]
    lines = [line for bill in bills for line in bill.lines]
    for key in ("label", "package", "period"):
        if any(getattr(line, key) for line in lines):
            columns.append(Column(key.title()))
            rows = [[*row, getattr(line, key)] for row, line in zip(rows, lines, strict=True)]
    return Table("Award", columns, rows)


def spend_by_vendor(bills: Sequence[Invoice]) -> list[float]:
    """In whole cents that add up to the spend, and the same in whatever order the bills come."""
    by_name = sorted(bills, key=lambda bill: bill.vendor)
    rounded = apportioned([bill.total for bill in by_name])
    spend = {bill.vendor: amount for bill, amount in zip(by_name, rounded, strict=True)}
    return [spend[bill.vendor] for bill in bills]


def vendors_table(bills: Sequence[Invoice], currency: str, detailed: bool = False) -> Table:
    """A row per vendor. Quantities are added up only where they share a unit.

    Lump sums are not, since their quantity would only repeat the number of items.
    """
    units = {line.unit for bill in bills for line in bill.lines}
    several = len({line.item for bill in bills for line in bill.lines}) > 1
    counts_items = several and all(line.quantity == 1 for bill in bills for line in bill.lines)
    unit, total = next(iter(units)), spend_on(bills)
    detailed = detailed and any(bill.total != bill.goods for bill in bills)
    columns = [Column("Vendor"), Column("Items", "number")]
    columns += [Column(f"Quantity ({unit})" if unit else "Quantity", "quantity")]
    columns += [Column(title, "money") for title in ("Goods", "Rebate", "Transport", "Fixed cost")]
    columns += [in_currency("Spend", currency), Column("Share of spend", "percent")]
    rows: list[list[Any]] = [
        [
            b.vendor,
            len({line.item for line in b.lines}) if several else None,
            sum(line.quantity for line in b.lines)
            if len(units) == 1 and not counts_items
            else None,
            *((part or None) if detailed else None for part in _parts(b, spend)),
            spend,
            b.total / total if total else None,
        ]
        for b, spend in zip(bills, spend_by_vendor(bills), strict=True)
    ]
    if holding := cents(sum(bill.holding for bill in bills)):
        rows.append(["Holding stock", *[None] * (len(columns) - 3), holding, holding / total])
    sums = [sum(row[c] or 0 for row in rows) or None for c in range(2, len(columns))]
    table = Table(
        "Award by vendor", columns, [*rows, ["Total", None, *sums]], strong={(len(rows), None)}
    )
    return table.without_blanks()


def _parts(bill: Invoice, spend: float) -> list[float]:
    """Goods, rebate, transport and fixed cost. The goods take up what rounding leaves over."""
    others = [cents(part) for part in (-bill.rebate, bill.transport, bill.fixed_cost)]
    return [cents(spend - sum(others)), *others]


def brief_award_table(award: Award, bills: Sequence[Invoice], currency: str) -> Table:
    return vendors_table(bills, currency) if bills else award_table(award, bills, currency)


def comparison_table(
    title: str, measures: list[Measure], headings: tuple[str, str], before: Values, after: Values
) -> Table:
    rows = [
        [m.title, m.text(old), m.text(new), _change(m, old, new)]
        for m in measures
        for old, new in [(before[m.name], after[m.name])]
    ]
    columns = [Column("Objective"), *(Column(heading, "number") for heading in headings)]
    return Table(title, [*columns, Column("Change")], rows)


def _change(measure: Measure, old: float, new: float) -> str:
    if abs(new - old) <= 1e-7 * abs(old):
        return "the same"
    way = "better" if (new > old) == (measure.span.sense == "max") else "worse"
    if not measure.is_share:
        return f"{measure.gap(old, new)} {way}"
    return f"{percent(abs(new / old - 1))} {way} in points" if old else way


def premium_words(spend: float, cheapest: Cheapest, currency: str) -> str:
    which = "the cheapest award" + ("" if cheapest.proven else " found") + " within the rules"
    extra, unit = round(spend, 2) - round(cheapest.spend, 2), f" {currency}".rstrip()
    if extra < 0.005:
        return f"It costs no more than {which}."
    part = f" ({percent(extra / cheapest.spend)})" if cheapest.spend else ""
    return f"It costs {extra:,.2f}{unit}{part} more than {which}, at {cheapest.spend:,.2f}{unit}."


def fairness_table(measures: list[Measure], values: Values, fair: FairPoints) -> Table:
    own = [m.span.share(values[m.name]) for m in measures]
    rows: list[list[Any]] = [["This award", *own, None]]
    for key, name in FAIR_MEANINGS.items():
        point = getattr(fair, key)
        shares = [m.span.share(point.values[m.name]) for m in measures]
        apart = max(abs(a - b) for a, b in zip(own, shares, strict=True))
        rows.append([f"{name} (approximate)" if point.approximate else name, *shares, apart])
    columns = [Column("Award"), *(Column(m.title, "percent", m.colour) for m in measures)]
    note = (
        "Each value is a share of its worst-to-best range. The distance is the largest difference "
        "from this award for any one player."
    )
    return Table(
        "Distance from the fair points",
        [*columns, Column("Distance", "percent")],
        rows,
        note,
        {(0, None)},
    )
