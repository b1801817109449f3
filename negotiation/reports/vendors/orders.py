"""One line per vendor and item, for a purchasing system to import."""

from negotiation.display.table import CURRENCY, UNIT, Column, Table
from negotiation.reports.vendors.purchase import Purchase

# Every column is always there, so that an import that was set up once keeps working.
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
            round(line.amount, 2),
            line.item.lot,
            line.price_note,
        ]
        for number, line in zip(numbers, purchase.lines, strict=True)
    ]
    return Table("Orders", _COLUMNS, rows)
