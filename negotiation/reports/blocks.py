"""What a document is made of. The PDF, the workbook and the letters each set these their way."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from negotiation.display.charts import Plot
from negotiation.display.gauges import Gauge
from negotiation.display.plan_charts import PlanChart
from negotiation.display.table import Table
from negotiation.stationery import Letterhead
from solver.problem.fields import UNSTORABLE


class Heading(NamedTuple):
    text: str
    level: int = 1
    new_page: bool = False


class Text(NamedTuple):
    text: str
    lead: bool = False
    warning: bool = False
    label: str = ""
    """A few words in bold, with which the paragraph begins."""


class KeyFigure(NamedTuple):
    """One of the few figures that a reader takes away."""

    label: str
    figure: float
    unit: str = ""
    caption: str = ""
    money: bool = False

    @property
    def text(self) -> str:
        return f"{self.figure:,.{2 if self.money else 0}f} {self.unit}".rstrip()


class Signatory(NamedTuple):
    name: str
    role: str


class Facts(NamedTuple):
    """Short facts, each beside its label."""

    pairs: list[tuple[str, str]]

    @classmethod
    def known(cls, *pairs: tuple[str, str]) -> "Facts":
        return cls([(label, value) for label, value in pairs if value])


Group = list[Gauge] | list[Plot] | list[KeyFigure] | list[Signatory]
Block = Heading | Text | Table | Facts | PlanChart | Group


class Letter(NamedTuple):
    """A document on the organisation's paper. An order is one too, without a greeting."""

    address: Sequence[str]
    date: str
    subject: str
    body: Sequence[Block]
    sender: str
    letterhead: Letterhead = Letterhead()
    references: Facts = Facts([])
    greeting: str = "Dear Sir or Madam,"
    farewell: str = "Yours faithfully,"
    annex: Sequence[Block] = ()
    """It begins a new page, after the signature."""

    @property
    def dated_references(self) -> Facts:
        return Facts([("Date", self.date), *self.references.pairs])


def under_headings(*tables: Table, level: int = 2) -> Iterator[Block]:
    """Each table that has rows, under its title."""
    for table in tables:
        if table.rows:
            yield Heading(table.title, level)
            yield table


def day(moment: datetime) -> str:
    return f"{moment.astimezone(UTC):%d %B %Y}".lstrip("0")


def storable(text: str) -> str:
    """Office files refuse control characters."""
    return UNSTORABLE.sub("\N{REPLACEMENT CHARACTER}", text)
