"""A table whose columns are being given their roles. Every rule of this package works on one."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from solver.reading.tables.context import Context
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.tables.regions import Region
from solver.reading.wording.roles import Because, Role

Columns = list[ColumnProfile]


@dataclass
class TableDraft:
    region: Region
    columns: Columns
    context: Context = field(default_factory=Context)
    doubts: list[str] = field(default_factory=list)
    """Questions for the buyer, each about a guess that was made. The first is asked."""
    assumptions: list[str] = field(default_factory=list)
    """What was taken for granted, and needs only a note."""

    def having(self, *roles: Role) -> Columns:
        return having(self.columns, *roles)

    def beside(self, column: ColumnProfile, *roles: Role) -> Columns:
        """The columns with these roles that are the same vendor's, and then the shared ones."""
        found = [c for c in self.having(*roles) if c.vendor in ("", column.vendor)]
        return sorted(found, key=lambda other: not other.vendor)

    @property
    def is_side_by_side(self) -> bool:
        return any(column.vendor for column in self.columns)

    @property
    def vendor_column(self) -> ColumnProfile | None:
        """The column that says whose each row is. Only a list has one."""
        return next((column for column in self.having(Role.VENDOR) if not column.vendor), None)

    @property
    def lists_vendors(self) -> bool:
        """Whether a column of names is plainly headed Vendor."""
        return any(column.said.is_exact and column.is_text for column in self.having(Role.VENDOR))

    @property
    def has_quantities(self) -> bool:
        """Whether some quantity is not 1, so that an amount and a unit price differ."""
        return any(value != 1 for c in self.having(Role.DEMAND) for value in c.numbers.values())

    @property
    def priced_rows(self) -> list[int]:
        return sorted({row for c in self.having(Role.PRICE, Role.EXTENSION) for row in c.cells})


def having(columns: Columns, *roles: Role) -> Columns:
    return [column for column in columns if column.role in roles]


def leave_out(columns: Iterable[ColumnProfile], because: Because) -> None:
    for column in columns:
        column.assign(Role.REMARK, because)


def quoted(columns: Columns) -> str:
    """The first few headings, for a question: “Net” or “Gross”."""
    return " or ".join(f"“{column.label}”" for column in columns[:3])
