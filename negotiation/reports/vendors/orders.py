"""The orders of all vendors in one table, for a purchasing system to import.

Every column is always there, so that an import that was set up once keeps working.
"""

from collections.abc import Callable
from typing import Any

from negotiation.display.cents import cents
from negotiation.display.table import CURRENCY, UNIT, Column, Table
from negotiation.reports.vendors.letters import Dispatch, addressees
from negotiation.reports.vendors.purchase import OrderLine, Purchase

_COLUMNS = [
    *map(Column, ("Vendor code", "Vendor")),
    Column("Line", "number"),
    *map(Column, ("Item", "Description")),
    Column("Quantity", "quantity"),
    UNIT,
    Column("Price", "quote"),
    CURRENCY,
    Column("Discount %", "number"),
    *(Column(title, "quote") for title in ("Net price", "Transport per unit")),
    Column("Amount", "money"),
    *map(Column, ("Lot", "Note")),
]


def orders_table(purchase: Purchase) -> Table:
    """The items alone, at their prices for one unit."""
    numbers = (number for bill in purchase.bills for number in range(1, len(bill.lines) + 1))
    rows = [
        [
            line.vendor.code,
            line.vendor.name,
            number,
            line.item.name,
            " ".join(line.item.description.split()),
            line.quantity,
            line.item.unit,
            line.price,
            line.currency,
            line.bid.discount,
            line.net_price,
            line.bid.transport,
            cents(line.amount),
            line.item.lot,
            line.price_note,
        ]
        for number, line in zip(numbers, purchase.lines, strict=True)
    ]
    return Table("Orders", _COLUMNS, rows)


_OF_AN_ITEM: dict[str, Callable[[OrderLine], Any]] = {
    "Item": lambda line: line.item.name,
    "Lot": lambda line: line.item.lot,
    "Package": lambda line: line.bid.package,
    "Label": lambda line: line.bid.label,
    "Period": lambda line: line.bid.period,
    "Vendor's item code": lambda line: line.bid.code,
    "Quantity": lambda line: line.quantity,
    "Unit": lambda line: line.item.unit,
    "Sold as": lambda line: line.bid.sold_as,
    "Packs": lambda line: line.packs,
    "Price": lambda line: None if line.bid.package else line.quoted_price,
    "Per": lambda line: line.bid.per,
    "Tax in price %": lambda line: line.bid.tax,
    "Discount %": lambda line: line.bid.discount,
    "Transport per unit": lambda line: line.bid.transport,
}


def full_orders_table(purchase: Purchase, dispatch: Dispatch) -> Table:
    """Every row of every order. Amount adds up to each order's total, and Value to what is paid."""
    titles = ["Order", "Vendor code", "Vendor", "Line", "Kind", "Description", *_OF_AN_ITEM]
    titles += ["Amount", "Currency", "Value", "Currency of value"]
    rows = []
    for to in addressees(purchase):
        for number, row in enumerate(to.bill.rows if to.bill else [], 1):
            line = row.line
            words = line and (line.bid.description or line.item.description or line.item.name)
            rows.append(
                [
                    *(to.order_number(dispatch), to.vendor.code, to.vendor.name, number, row.kind),
                    " ".join((words or row.words).split()),
                    *(read(line) if line else None for read in _OF_AN_ITEM.values()),
                    *(row.amount, row.currency, row.value, purchase.tender.currency),
                ]
            )
    return Table("Orders in full", [Column(title) for title in titles], rows)
