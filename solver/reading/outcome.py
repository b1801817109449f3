"""What comes of reading sheets by a plan."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solver.errors import Fault
from solver.files.tables import Tables
from solver.problem import Tender
from solver.reading.comparison import Comparison
from solver.reading.questions import Question, Spot


class Check(NamedTuple):
    """Some of the file's own arithmetic, against ours."""

    holds: bool
    text: str
    spot: Spot | None = None


class Verdict(NamedTuple):
    """How far the files' own arithmetic vouches for the reading."""

    kind: Literal["proved", "partly", "contradicted", "unproved"]
    text: str


class Letterhead(NamedTuple):
    """Either may be empty."""

    address: str
    reference: str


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
    """Σ demand × price for one unit, without excluded bids. Of two offers, the cheaper counts."""
    currency: str


@dataclass
class Outcome:
    tables: Tables
    tender: Tender | None = None
    """None while there is a question, a fault or something to mend."""
    question: Question | None = None
    """The first of `questions`."""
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
    questions: list[Question] = field(default_factory=list)
    """All that are still open."""
    answered: list[Question] = field(default_factory=list)
    """Those that the plan answers, so that the buyer can think again."""
    proposed: Tender | None = None
    """The tender if every open question were answered as Parley proposes."""
    verdict: Verdict | None = None
    comparison: Comparison | None = None
    """Only where lines had to be matched by their words, or packs converted."""
    letterheads: dict[str, Letterhead] = field(default_factory=dict)
    """By the name of the vendor."""
    sources: dict[int, str] = field(default_factory=dict)
    """For each row of the bids that these files gave, the file and the cell of its price."""
