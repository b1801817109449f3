"""How some sheets are to be read, as data: detection proposes it, and the buyer corrects it."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from solver.reading.cells.sheet import MOST_ROWS, Sheet

Kind = Literal["bids", "needs", "scorecard", "skip"]
KINDS: dict[Kind, str] = {
    "bids": "Prices",
    "needs": "Items and their demand",
    "scorecard": "Facts about the vendors",
    "skip": "Nothing to import",
}
_OF_ITEM = {
    "item": "Item",
    "code": "Item's code",
    "line": "Line number",
    "detail": "More of the item's name",
    "section": "Section or category",
    "demand": "Quantity needed",
    "unit": "Unit",
    "baseline": "Estimate or last price",
    "incumbent": "Current vendor",
}
_OF_BID = {
    "price": "Unit price",
    "extension": "Quantity × price",
    "break": "Price from a quantity",
    "per": "Units that the price is for",
    "discount": "Discount",
    "transport": "Transport per unit",
    "min_quantity": "Minimum order",
    "max_quantity": "Maximum order",
    "pack": "Pack size",
}
_OF_VENDOR = {
    "vendor": "Vendor",
    "vendor_code": "Vendor's number",
    "currency": "Currency",
    "capacity": "Vendor's capacity",
    "fixed_cost": "Vendor's fixed cost",
    "min_value": "Minimum order value",
    "value": "A measure",
}
_LEAVE = {"ignore": "Leave out"}
ROLES: dict[Kind, dict[str, str]] = {
    "bids": _OF_ITEM | _OF_BID | _OF_VENDOR | _LEAVE,
    "needs": _OF_ITEM | _LEAVE,
    "scorecard": _OF_VENDOR
    | {"min_quantity": "Vendor's minimum", "total": "Total of its bids"}
    | _LEAVE,
    "skip": {},
}
"""What a column may be in each kind of table, with its label."""

OF_VENDORS = {*_OF_BID, *_OF_VENDOR}
"""The roles of columns that can be one vendor's."""

Index = Annotated[int, Field(ge=0, le=MOST_ROWS)]
Rate = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class _Choices(BaseModel):
    model_config = ConfigDict(extra="forbid")


class ColumnPlan(_Choices):
    role: str = "ignore"
    vendor: str = ""
    """Whose column it is, where the vendors stand side by side."""
    name: str = ""
    """The heading without the vendor's name."""


class TablePlan(_Choices):
    """One table. Rows and columns count from 0, and are swapped if the table is `turned`."""

    sheet: Index
    """The sheet's place among those of all the files."""
    source: str = ""
    """The names of the file and the sheet, for whoever reads a saved plan."""
    digest: str = ""
    """Of the sheet's cells, to tell a later file of the same name from this one."""
    kind: Kind = "skip"
    turned: bool = False
    top: Index = 0
    """The first row of the headings."""
    first: Index = 1
    """The first row below the headings."""
    last: Index = 0
    heading: Index = 0
    """The main row of the headings."""
    signature: list[str] = []
    """That row's words, by which tables of the same form know each other."""
    columns: dict[Index, ColumnPlan] = {}
    left_out: list[Index] = []
    """Rows that the buyer does not want read."""
    vendor_from: Literal["cell", "sheet", "file", "section"] | None = None
    """What names the vendor of a returned form."""
    vendor_cell: tuple[Index, Index] | None = None
    reason: str = ""
    """Why the table is skipped, or what was assumed in reading it."""
    doubt: str = ""
    """The question that must be answered before the table is trusted."""
    corrected: bool = False

    def view(self, sheet: Sheet) -> Sheet:
        return sheet.turned() if self.turned else sheet

    def having(self, *roles: str) -> list[int]:
        return sorted(index for index, column in self.columns.items() if column.role in roles)


class Plan(_Choices):
    """All the choices made in reading. As JSON, it is the file for `--reading`."""

    tables: list[TablePlan] = []
    currency: str = ""
    rates: dict[str, Rate] = {}
    """What one unit of each other currency is worth in the tender's."""
    decimal_mark: Literal[".", ","] | None = None
    encoding: str | None = None
    free: list[tuple[str, str]] = []
    """The vendor and item of each price of 0 that the buyer has confirmed."""
