"""What comes of reading sheets by a plan."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solver.errors import Fault
from solver.files.tables import Tables
from solver.problem import Tender

Spot = tuple[int, int, int]
"""A sheet's place among all the sheets, and a row and a column as the sheet shows them."""


class Question(NamedTuple):
    """`rates` is answered by the plan's currency and rates, `decimal_mark` by its decimal mark,
    and `table` by correcting or confirming that table."""

    kind: Literal["rates", "decimal_mark", "table"]
    text: str
    table: int | None = None
    currencies: tuple[str, ...] = ()
    """All that the prices are in, the likeliest for the tender first."""


class Check(NamedTuple):
    """Some of the file's own arithmetic, against ours."""

    holds: bool
    text: str
    spot: Spot | None = None


class Flag(NamedTuple):
    """A price of 0, excluded until it is confirmed, or one far from its rivals."""

    kind: Literal["zero", "far"]
    vendor: str
    item: str
    text: str
    spot: Spot


class VendorTotal(NamedTuple):
    name: str
    bids: int
    total: float
    """Σ demand × price as quoted, without excluded bids."""
    currency: str


@dataclass
class Outcome:
    tables: Tables
    tender: Tender | None = None
    """None while there is a question, a fault or something to mend."""
    question: Question | None = None
    faults: list[Fault] = field(default_factory=list)
    """Cells and tables that could not be read."""
    to_mend: list[Fault] = field(default_factory=list)
    """What the tender still lacks, which the editor can supply."""
    notes: list[str] = field(default_factory=list)
    proof: list[Check] = field(default_factory=list)
    flags: list[Flag] = field(default_factory=list)
    vendors: list[VendorTotal] = field(default_factory=list)
    rows: list[dict[int, str]] = field(default_factory=list)
    """For each table of the plan, what its rows were taken for: entry, section, total or other."""
    spots: dict[str, Spot] = field(default_factory=dict)
    """The cell of each fault's place."""
    form_vendors: dict[int, str] = field(default_factory=dict)
    """The vendor of each table that is a returned form."""
