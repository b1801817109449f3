"""The workbook's Award and Grid."""

from dataclasses import replace

from negotiation.display import bid_tables
from negotiation.display.award_grid import Grid
from negotiation.display.table import CURRENCY, UNIT, Column, Table, in_currency
from negotiation.reports.content.subject import Subject
from negotiation.reports.vendors.purchase import Purchase


def award_sheet(subject: Subject) -> Table:
    """The award CSV's columns, and then how each line was quoted."""
    award, purchase = subject.award, subject.purchase
    if not purchase:
        return award
    columns = [Column("Price", "quote"), CURRENCY, Column("Discount %", "number")]
    columns += [in_currency("Saving", subject.currency), Column("Description")]
    columns += [Column("Price per", "number"), Column("Tax in price %", "number")]
    rows = [
        [
            line.shown_price,
            line.currency,
            line.bid.discount or None,
            line.saving,
            line.item.description,
            line.bid.per if line.bid.per != 1 else None,
            line.bid.tax or None,
        ]
        for line in purchase.lines
    ]
    return award.beside(Table("", columns, rows).without_blanks())


def grid_sheet(purchase: Purchase) -> Table:
    """What is needed, every vendor's price, and what the award makes of them."""
    tender, currency = purchase.tender, purchase.tender.currency
    columns = [Column("Item"), Column("Description"), Column("Demand", "number"), UNIT]
    columns += [in_currency("Baseline", currency, "quote")]
    rows = [[i.name, i.description, i.demand, i.unit, i.baseline] for i in tender.items]
    needs = Table("Grid", columns, rows).without_blanks()
    columns = [in_currency(title, currency) for title in ("Value", "Saving", "Above the lowest")]
    rows = [
        [
            row.value if row.lines else None,
            row.saving,
            row.premium,
            ", ".join(row.lines) or f"Not awarded: {row.item.excluded}",
            ", ".join(row.item.groups),
        ]
        for row in Grid(tender, purchase.award).rows
    ]
    results = Table("", [*columns, Column("Awarded to"), Column("Groups")], rows).without_blanks()
    prices = bid_tables.price_grid(tender, tender.items, purchase.award)
    vendors = prices.only(range(1, len(prices.columns)))
    return replace(needs.beside(vendors).beside(results), note=prices.note)
