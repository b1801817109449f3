"""What the files come to: counts, each vendor's total, and what is still open."""

from collections import Counter
from typing import NamedTuple

from negotiation.forms.upload import Upload
from solver.reading.outcome import Flag, Outcome, Spot
from solver.reading.questions import Question
from solver.text.numbers import counted, figure

MOST_LISTED, MOST_ASKED = 40, 30


class Finding(NamedTuple):
    text: str
    spot: Spot | None
    zero: Flag | None = None
    """Set for a price of 0, which the buyer may confirm."""


class VendorLine(NamedTuple):
    name: str
    bids: int
    total: str
    currency: str


class Rate(NamedTuple):
    currency: str
    value: float | None


class Summary:
    def __init__(self, upload: Upload, outcome: Outcome) -> None:
        self.outcome, self.plan, self.rows = outcome, upload.plan, outcome.tables.rows
        self.items = len(self.rows["items"])

    def headline(self) -> str:
        bids, vendors = (
            counted(len(self.rows["bids"]), "bid"),
            counted(len(self.rows["vendors"]), "vendor"),
        )
        return f"{bids} from {vendors} for {counted(self.items, 'item')}"

    @property
    def open_questions(self) -> list[Question]:
        only = self.outcome.question
        return self.outcome.questions or ([only] if only else [])

    def questions(self) -> list[Question]:
        return self.open_questions[:MOST_ASKED]

    def more_questions(self) -> int:
        return max(len(self.open_questions) - MOST_ASKED, 0)

    def proposals(self) -> int:
        return sum(question.proposal is not None for question in self.open_questions)

    @property
    def asks_rates(self) -> bool:
        return any(question.kind == "rates" for question in self.open_questions)

    def vendors(self) -> list[VendorLine]:
        """Only those who bid for as many items can be compared by their totals."""
        ranked = sorted(self.outcome.vendors, key=lambda v: (-v.bids, v.currency, v.total))
        lines = {
            v.name: VendorLine(v.name, v.bids, figure(v.total, 2) if v.total else "–", v.currency)
            for v in ranked
        }
        bids = Counter(row.get("vendor") for row in self.rows["bids"])
        for name in (str(row.get("name") or "") for row in self.rows["vendors"]):
            lines.setdefault(name, VendorLine(name, bids[name], "–", ""))
        return list(lines.values())

    def item_names(self) -> list[str]:
        shown = self.rows["items"][:MOST_LISTED]
        return [str(row.get("description") or row.get("name"))[:60] for row in shown]

    def measures(self) -> list[str]:
        return list(
            dict.fromkeys(name for names in self.outcome.tables.measures.values() for name in names)
        )

    def faults(self) -> list[Finding]:
        spots = self.outcome.spots
        return [
            Finding(str(fault), spots.get(fault.place))
            for fault in self.outcome.faults[:MOST_LISTED]
        ]

    def doubts(self) -> list[Finding]:
        """What does not stop the buyer but deserves a look, first what waits for an answer."""
        flags, proof = self.outcome.flags, self.outcome.proof
        return [
            *(Finding(flag.text, flag.spot, flag) for flag in flags if flag.kind == "zero"),
            *(Finding(check.text, check.spot) for check in proof if not check.holds),
            *(Finding(flag.text, flag.spot) for flag in flags if flag.kind != "zero"),
        ]

    @property
    def currencies(self) -> list[str]:
        """The tender's first. Empty unless the prices are in several."""
        asked = [code for question in self.open_questions for code in question.currencies]
        known = [
            code for code in dict.fromkeys([self.plan.currency, *asked, *self.plan.rates]) if code
        ]
        return known if len(known) > 1 else []

    def rates(self) -> list[Rate]:
        """In an order that typing one of them does not change."""
        return [Rate(code, self.plan.rates.get(code)) for code in sorted(self.currencies[1:])]
