"""Line totals that are not quantity × price, for a reason that the row itself shows.

Hire is priced by the week, steel by the tonne and cable by the thousand feet. The line total is
then what the vendor asks, and the figure under Price is only a part of the sum.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from solver.reading.account.sums import amount_of
from solver.reading.cells.sheet import as_text
from solver.reading.columns.arithmetic import near
from solver.reading.lines.bid_columns import after_discounts
from solver.reading.lines.quoted import Line, QuotedPrice, QuotedTable
from solver.reading.notebook import Notebook
from solver.reading.questions import Choice
from solver.reading.wording.figures import rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.text.words import quoted

_BY_TOTALS = Choice("totals", "Go by the line totals")
_BY_PRICES = Choice("prices", "Go by the unit prices")
_BASES = {1 / 100: "C", 1 / 1000: "M"}
"""The letters with which a trade marks prices for a hundred and for a thousand."""


class _Reason(NamedTuple):
    factor: float
    """The line's goods cost this many times quantity × price."""
    words: str
    is_in_row: bool = True


def settle_line_totals(facts: QuotedTable, notebook: Notebook) -> None:
    differing: dict[str, list[tuple[Line, QuotedPrice]]] = defaultdict(list)
    for line in facts.lines:
        for offer in line.offers:
            if offer.extension and line.demand and not amount_of(line, offer)[1]:
                differing[offer.vendor].append((line, offer))
    for vendor, own in differing.items():
        reasons = [reason for line, offer in own if (reason := _reason_for(line, offer))]
        # One line that is off by a hundred is more likely a slip.
        if len(reasons) < len(own) or not (len(own) > 1 or reasons[0].is_in_row):
            continue
        question = f"the line total of “{vendor}” is not quantity × price, but {reasons[0].words}."
        key, origin = f"line totals:{reasons[0].words}", own[0][1].origin
        if notebook.ask(key, origin, question, _BY_TOTALS, _BY_PRICES) == _BY_TOTALS:
            for (line, offer), reason in zip(own, reasons, strict=True):
                offer.per, offer.unit = offer.per / reason.factor, ""
                line.unit = "" if line.unit == _BASES.get(reason.factor) else line.unit


def _reason_for(line: Line, offer: QuotedPrice) -> _Reason | None:
    assert offer.extension and line.demand
    charges = line.demand * offer.terms.get(Role.TRANSPORT, (0,))[0]
    goods, stated = line.amount(offer), offer.extension[0] - charges
    fitting = (one for one in _reasons(line, offer) if one.factor > 0)
    return next((one for one in fitting if near(stated, goods * one.factor)), None)


def _reasons(line: Line, offer: QuotedPrice) -> Iterator[_Reason]:
    assert offer.extension and line.demand
    plan, view = line.facts.plan, line.facts.view
    unread = plan.having(Role.IGNORE, Role.MEASURE)
    cells = {
        c: view.cell(line.row, c) for c in unread if plan.columns[c].vendor in ("", offer.vendor)
    }
    figures = {column: number for column, cell in cells.items() if (number := rough(cell))}
    for column, number in figures.items():
        heading = plan.columns[column].name
        yield _Reason(number, f"that times “{heading}”")
        # A weight may be the line's or each unit's, and in kilograms against a price per tonne.
        for divisor in (line.demand, 1000 * line.demand, 1000):
            yield _Reason(number / divisor, f"the price for what is under “{heading}”")
    between = [c for c in figures if offer.origin[2] < c < offer.extension[1][2]]
    if between and offer.net_price:
        steps = [figures[column] for column in between]
        headings = quoted(plan.columns[column].name for column in between)
        yield _Reason(1 + sum(steps) / offer.net_price, f"has {headings} added on each unit")
        yield _Reason(1 - after_discounts(*steps) / 100, f"that less {headings} in per cent")
    if offer.net_price and any("min" in meaning(as_text(c)).ideas for c in cells.values()):
        yield _Reason(offer.extension[0] / line.amount(offer), "a minimum charge")
    yield _Reason(12, "twelve times that, as for a year", is_in_row=False)
    for factor, letter in _BASES.items():
        yield _Reason(factor, f"that of a price per {1 / factor:,.0f}", line.unit == letter)
