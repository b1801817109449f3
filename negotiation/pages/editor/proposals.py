"""Objectives that could be made of the measures found."""

from statistics import fmean
from typing import Any, NamedTuple

from negotiation.pages.editor.boxes import measures_in
from solver.files.directions import likely_sense
from solver.files.editing import RATING
from solver.files.entries import number_or_none
from solver.files.tables import VALUE, Row, Tables, is_blank
from solver.problem.fields import Sense
from solver.text.numbers import counted, figure

_MOST_PROPOSALS = 12


class Proposal(NamedTuple):
    measure: str
    likely: Sense | None
    found: str
    """The range of its values, and how many are lacking."""
    useful: bool
    """Whether it tells the bids apart as it is."""
    seat: int | None
    """Once it is taken up. It stays in the list, so that nothing moves under the pointer."""


def proposals(tables: Tables) -> list[Proposal]:
    """For the measures that are in no score, the readiest first. The rating is offered apart."""
    used = {RATING, *(row.get("name") for row in tables.rows["criteria"])}
    unused = [measure for measure in measures_in(tables) if measure not in used]
    found = [_proposal(tables, measure) for measure in unused[:_MOST_PROPOSALS]]
    return sorted(found, key=lambda proposal: (not proposal.useful, not proposal.likely))


def seat_of(tables: Tables, key: str, value: str) -> int | None:
    """The number of the first objective with this value."""
    seats = enumerate(tables.rows["objectives"], 1)
    return next((number for number, row in seats if row.get(key) == value), None)


def _mark_of(vendor: Row, key: str, marks: list[Row]) -> Any:
    """The value that the panel agreed on, or else the mean of the vendor's marks."""
    if not is_blank(vendor.get(key)):
        return vendor[key]
    own = (number_or_none(m.get("mark")) for m in marks if m.get("vendor") == vendor.get("name"))
    numbers = [number for number in own if number is not None]
    return round(fmean(numbers), 2) if numbers else None


def _proposal(tables: Tables, measure: str) -> Proposal:
    key, noun = VALUE + measure, "bid" if measure in tables.measures["bids"] else "vendor"
    cells = [vendor.get(key) for vendor in tables.rows["vendors"]]
    if noun == "bid":
        own = {vendor.get("name"): vendor.get(key) for vendor in tables.rows["vendors"]}
        live = (bid for bid in tables.rows["bids"] if not bid.get("excluded"))
        cells = [bid[key] if key in bid else own.get(bid.get("vendor")) for bid in live]
    marks = [mark for mark in tables.rows["marks"] if mark.get("criterion") == measure]
    if marks and noun == "vendor":
        cells = [_mark_of(vendor, key, marks) for vendor in tables.rows["vendors"]]
    values = {value for cell in set(cells) if (value := number_or_none(cell)) is not None}
    lacking = cells.count(None) + cells.count("")
    if len(values) > 1:
        found = f"From {figure(min(values))} to {figure(max(values))}"
        found += f", but missing for {counted(lacking, noun)}" if lacking else f", by {noun}"
    else:
        found = f"The same for every {noun} that has it" if values else "Not filled in yet"
    useful = len(values) > 1 and not lacking
    return Proposal(measure, likely_sense(measure), found, useful, seat_of(tables, "of", measure))
