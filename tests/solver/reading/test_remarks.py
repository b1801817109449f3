"""Words that bear on a price are used or asked about, and harmless ones hold nothing up."""

import pytest
from pytest import approx

from solver.method.cheapest import cheapest_lawful
from solver.reading.loading import load_files
from solver.reading.plan import Plan
from tests.solver.reading.test_quotes import read, sheet

QUOTE = "Supplier:|{} Ltd\nItem|Qty|Price|{}\nBolt|10|{}|{}\nNut|5|1|\n{}"


def quotes(remark="", heading="Notes", below="", price="2", rival=""):
    return [
        sheet("a.csv", QUOTE.format("Alpha", heading, price, remark, below)),
        sheet("b.csv", QUOTE.format("Beta", heading, 3, rival, "")),
    ]


def spend_after(files, answer):
    [question] = read(files)[1].questions
    return cheapest_lawful(load_files(files, Plan(answers={question.key: answer})).problem, 9).spend


@pytest.mark.parametrize(
    "files",
    [
        quotes("half the length that was asked for"),
        quotes("add 0.30 if plated"),
        quotes("nur bei Selbstabholung", "Bemerkung"),
        quotes("Refurbished", "Grade"),
        quotes(price="2*", below="* For members only"),
    ],
)
def test_a_remark_can_be_passed_over_or_change_the_price_or_put_the_bid_out(files):
    spends = [spend_after(files, answer) for answer in ("leave_out", "2.5", "exclude")]
    assert spends == approx([25, 30, 35])


@pytest.mark.parametrize(
    "files",
    [
        quotes("In stock at our depot"),
        quotes("Ships in 3 days"),
        quotes("DIN 933"),
        quotes("Free delivery"),
        quotes("as shown on the drawing", rival="as shown on the drawing"),
        quotes("Northern Screw and Rivet", "Maker"),
        quotes(price="2*", below="* Lowest price"),
        quotes(below="Delivery at no extra charge."),
        quotes(below="Prices include delivery and exclude VAT."),
    ],
)
def test_a_harmless_remark_is_not_asked_about(files):
    assert read(files)[1].questions == []


@pytest.mark.parametrize("words", ["Packing at cost.", "Prices are ex works.", "Preise ab Werk"])
def test_a_cost_without_a_figure_can_be_given_one(words):
    assert spend_after(quotes(below=words), "4") == approx(29)


def test_a_short_stock_can_be_made_a_limit():
    assert spend_after(quotes("4", "On hand"), "stock") == approx(4 * 2 + 6 * 3 + 5)
    assert read(quotes("10", "On hand"))[1].questions == []


def test_a_multiplier_can_be_applied():
    assert spend_after(quotes(below="Factor 0.80"), "multiplier") == approx(20)


def test_a_late_bid_can_be_put_out():
    tab = sheet("tab.csv", "Item|Qty|Alpha|Beta\nBolt|10|2|3\nNut|5|1|1\nOpened||late|on time")
    assert spend_after([tab], "exclude") == approx(35)


def test_a_form_whose_prices_are_not_understood_is_not_taken_for_a_blank_one():
    odd = sheet("c.csv", "Supplier:|Gamma Ltd\nItem|Qty|Price\nBolt|10|1 ¤ 50\nNut|5|0 ¤ 80")
    [question] = read([*quotes(), odd])[1].questions
    assert "“1 ¤ 50” is not read as a price" in question.text
