"""What moved between two awards, and how the grid writes its figures."""

import pytest

from negotiation.display.headline import Headline
from negotiation.display.shifts import Shifts, money
from negotiation.pages.awards.visible_grid import price_decimals
from solver.award.worth import Invoice, InvoiceLine


def bills(**vendors):
    """Everything costs 10 a kilogram."""
    found = []
    for vendor, quantities in vendors.items():
        lines = [
            InvoiceLine(item=item, unit="kg", quantity=q, goods=10 * q, transport=0)
            for item, q in quantities.items()
        ]
        total = 10 * sum(quantities.values())
        sums = {"goods": total, "rebate": 0, "transport": 0, "fixed_cost": 0, "total": total}
        found.append(Invoice(vendor=vendor, lines=lines, **sums))
    return found


@pytest.mark.parametrize(
    ("after", "sentence"),
    [
        (bills(A={"rye": 100 - 1e-6, "oats": 50}, B={"salt": 5, "rye": 1e-6}), "Nothing moved."),
        (
            bills(A={"rye": 100}, B={"salt": 5, "oats": 50}),
            "“oats” went from “A” to “B”.",
        ),
        (
            bills(A={"rye": 70, "oats": 50}, B={"salt": 5, "rye": 32}),
            "Of “rye”, “B” gets 32 kg more and “A” gets 30 kg less. It costs 20 EUR more.",
        ),
        (
            bills(A={"rye": 60, "oats": 50}, C={"salt": 5, "rye": 40}),
            "2 of 3 items moved, and 450 EUR changed hands. “C” came in; “B” dropped out.",
        ),
    ],
)
def test_the_sentence(after, sentence):
    before = bills(A={"rye": 100, "oats": 50}, B={"salt": 5})
    assert Shifts(before, after).sentence("EUR") == sentence


def test_the_bar_lumps_the_smallest_vendors():
    award = bills(**{name: {"rye": q} for q, name in enumerate("ABCDEFGH", 1)})
    slices = Headline(award, None, "EUR").slices
    assert [part.name for part in slices] == ["H", "G", "F", "E", "D", "3 others"]
    assert slices[-1].amount == "60"
    assert slices[-1].start + slices[-1].width == pytest.approx(100, abs=0.05)


@pytest.mark.parametrize(
    ("prices", "places"),
    [([260, 240], 2), ([0.945, 1.04], 3), ([0.0003, 0.00031], 5), ([5e6], 0), ([0, 10 / 3], 3)],
)
def test_prices_keep_their_digits(prices, places):
    assert price_decimals(prices) == places


def test_money():
    written = [money(-1234.5678), money(12.5), money(12.4, among=1e6), money(-0.001)]
    assert written == ["−1,235", "12.50", "12", "0"]
