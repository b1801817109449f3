"""How some sheets are to be read, as data: detection proposes it, and the buyer corrects it."""

from enum import StrEnum
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from solver.reading.cells.sheet import MOST_ROWS, Sheet
from solver.reading.wording.headings import tier_start
from solver.reading.wording.roles import Because, Role

Kind = Literal["bids", "needs", "scorecard", "marks", "skip"]
KINDS: dict[Kind, str] = {
    "bids": "Prices",
    "needs": "Items and their demand",
    "scorecard": "Facts about the vendors",
    "marks": "Evaluators' marks",
    "skip": "Nothing to import",
}
_OF_ITEM = {
    Role.ITEM: "Item",
    Role.CODE: "Item's code",
    Role.LINE: "Line number",
    Role.DETAIL: "More of the item's name",
    Role.SECTION: "Section or category",
    Role.DEMAND: "Quantity needed",
    Role.UNIT: "Unit",
    Role.BASELINE: "Estimate or last price",
    Role.INCUMBENT: "Current vendor",
    Role.PERIOD: "Period",
    Role.STOCK: "Stock, or the cost of holding it",
}
_OF_BID = {
    Role.PRICE: "Unit price",
    Role.EXTENSION: "Quantity × price",
    Role.BREAK: "Price from a quantity",
    Role.BREAK_FROM: "Quantity from which the next price applies",
    Role.PER: "Units that the price is for",
    Role.DISCOUNT: "Discount",
    Role.TRANSPORT: "Transport per unit",
    Role.MIN_QUANTITY: "Minimum order",
    Role.MAX_QUANTITY: "Maximum order",
    Role.PACK: "Pack size",
    Role.SOLD_AS: "Pack that the price is for",
    Role.OFFERED: "Quantity offered",
    Role.OWN_WORDS: "Vendor's description or brand",
    Role.OWN_CODE: "Vendor's code for it",
    Role.DISCOUNT_AMOUNT: "Discount in money",
    Role.SURCHARGE: "Surcharge in per cent",
    Role.ONE_TIME: "One-time charge",
    Role.TAX_RATE: "Tax rate",
    Role.TAX_INCLUDED: "Whether tax is included",
    Role.STATUS: "Status of the bid",
    Role.ALTERNATIVE: "Whether it is an alternative",
    Role.COMPLIES: "Whether the bid complies",
    Role.IS_OUT: "Whether the bid is disqualified",
    Role.TERMS: "Terms of the bid, in words",
    Role.REVISION: "Revision or date of the quote",
    Role.VALID_UNTIL: "Valid until",
}
_OF_VENDOR = {
    Role.VENDOR: "Vendor",
    Role.VENDOR_CODE: "Vendor's number",
    Role.CURRENCY: "Currency",
    Role.CAPACITY: "Vendor's capacity",
    Role.FIXED_COST: "Vendor's fixed cost",
    Role.FREE_FROM: "Value from which delivery is free",
    Role.MIN_VALUE: "Minimum order value",
    Role.MEASURE: "A measure",
}
_OF_MARKS = {
    Role.MARK: "Marks",
    Role.VENDOR: "Vendor",
    Role.CRITERION: "Criterion",
    Role.EVALUATOR: "Evaluator",
    Role.ITEM: "Lot or item",
    Role.WEIGHT: "Weight",
    Role.TOP_MARK: "Top mark",
    Role.PASS_MARK: "Pass mark",
    Role.REMARK: "Reason",
}
_LEAVE = {Role.IGNORE: "Leave out"}
ROLES: dict[Kind, dict[Role, str]] = {
    "bids": _OF_ITEM | _OF_BID | _OF_VENDOR | _LEAVE,
    "needs": _OF_ITEM | _LEAVE,
    "scorecard": _OF_VENDOR
    | {Role.MIN_QUANTITY: "Vendor's minimum", Role.TOTAL: "Total of its bids"}
    | _LEAVE,
    "marks": _OF_MARKS | _LEAVE,
    "skip": {},
}
"""What a column may be in each kind of table, with its label."""

OF_VENDORS = {*_OF_BID, *_OF_VENDOR, Role.MARK}
"""The roles of columns that can be one vendor's."""

NO_ITEM, OWN_ITEM = "", "+"
"""A quoted line that is for none of the needs is left out, or becomes an item of its own."""

Index = Annotated[int, Field(ge=0, le=MOST_ROWS)]
Rate = Annotated[float, Field(gt=0, allow_inf_nan=False)]


class _Choices(BaseModel):
    model_config = ConfigDict(extra="forbid")


class ColumnPlan(_Choices):
    role: Role = Role.IGNORE
    vendor: str = ""
    """Whose column it is, where the vendors stand side by side."""
    name: str = ""
    """The heading without the vendor's name."""
    because: Because | None = None
    """Why it has this role. Readings saved by earlier releases do not say."""


class Skip(StrEnum):
    """Why a table is not read."""

    NOTHING = "nothing"
    HIDDEN = "hidden"
    BLANK_FORM = "blank_form"
    COPY = "copy"
    SUMMARY = "summary"
    MARKED = "marked"
    MARKED_BEFORE = "marked_before"


_SKIP_WORDS = {
    Skip.NOTHING: "holds no bids or scores",
    Skip.HIDDEN: "is hidden",
    Skip.BLANK_FORM: "is a form without prices",
    Skip.COPY: "repeats prices",
    Skip.SUMMARY: "only sums up other tables",
    Skip.MARKED: "was marked",
    Skip.MARKED_BEFORE: "was left out before",
}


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
    skip: Skip | None = None
    reason: str = ""
    """In words, why the table is skipped, or what was assumed in reading it."""
    doubt: str = ""
    """The question that must be answered before the table is trusted."""
    corrected: bool = False

    @model_validator(mode="after")
    def _code_old_reason(self) -> Self:
        """A reading saved by an earlier release says only in words why it skips a table."""
        if self.kind == "skip" and self.skip is None:
            codes = (code for code, words in _SKIP_WORDS.items() if self.reason.startswith(words))
            self.skip = next(codes, None)
        return self

    def leave_out(self, why: Skip, detail: str = "") -> None:
        self.kind, self.skip, self.reason = "skip", why, f"{_SKIP_WORDS[why]} {detail}".strip()

    def read_as(self, kind: Kind) -> None:
        self.kind, self.skip, self.reason = kind, None, ""

    @property
    def is_unrecognised(self) -> bool:
        """Whether it is left out only because Parley saw no bids or scores in it."""
        return self.kind == "skip" and self.skip is Skip.NOTHING and not self.corrected

    def is_settled(self, column: int) -> bool:
        """Whether the buyer has seen to a column, so that nothing more is asked about it."""
        # A reading that was saved by an earlier release has no reasons, and was settled as a whole.
        because = self.columns[column].because
        return because is Because.BUYER or (self.corrected and because is None)

    def has_start(self, column: int) -> bool:
        """Whether its heading, or the column before, says from which quantity a price applies."""
        is_paired = column - 1 in self.having(Role.BREAK_FROM)
        return is_paired or tier_start(self.columns[column].name) is not None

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
    answers: dict[str, str] = {}
    """By the key of the question."""
    matches: dict[str, dict[str, str]] = {}
    """By vendor and quoted line: the name of the line's item, `NO_ITEM` or `OWN_ITEM`."""
