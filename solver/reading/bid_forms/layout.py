"""Where things stand on a bid form. Forms that are out with vendors rely on these words."""

from typing import NamedTuple

from solver.reading.wording.roles import Role

RECORD_SHEET = "As sent"
RECORD_MARK = "Parley bid form 1"
"""The first cell of a hidden sheet that lists the items and quantities as they were sent."""

VENDOR, CURRENCY, CLOSING = "Vendor:", "Currency:", "Closing date:"
VALIDITY, CONDITIONS = "Valid until:", "Conditions:"


class FormColumn(NamedTuple):
    heading: str
    role: Role
    width: int
    help: str = ""
    """What to enter, in a column that the vendor fills in."""


COLUMNS = (
    FormColumn("Item", Role.ITEM, 34),
    FormColumn("Description", Role.IGNORE, 34),
    FormColumn("Quantity", Role.DEMAND, 11),
    FormColumn("Unit", Role.UNIT, 9),
    FormColumn("Price without tax", Role.PRICE, 13, "Leave it blank if you do not offer this."),
    FormColumn("Units that the price is for", Role.PER, 13, "Like 12 for a box of 12. Blank is 1."),
    FormColumn("Sold in packs of", Role.PACK, 11, "If you supply only whole packs, their size."),
    FormColumn("Tax rate %", Role.TAX_RATE, 9, "The tax that comes on top, like 20."),
    FormColumn("Quantity offered", Role.MAX_QUANTITY, 11, "Only if you cannot supply it all."),
    FormColumn("Lead time (days)", Role.MEASURE, 11, "From the order to the delivery."),
)
HEADINGS = [column.heading for column in COLUMNS]
ITEM, QUANTITY, UNIT, PRICE = 0, 2, 3, 4
