"""Words that bear on a price are used or asked about, and harmless ones hold nothing up."""

import io
from functools import partial

import openpyxl
import pytest
from openpyxl.comments import Comment
from pytest import approx

from solver import InputError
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


fair = partial(quotes, price="2.5")
"""With a price that is not far below its rival's."""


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
        quotes("vain tukkuasiakkaille", "Lisätieto"),
        quotes(below="Bolts come without their washers."),
    ],
)
def test_a_remark_can_be_passed_over_or_change_the_price_or_put_the_bid_out(files):
    proposal = read(files)[1].question.proposal.value
    spends = [spend_after(files, answer) for answer in (proposal, "2.5", "exclude")]
    assert spends == approx([25, 30, 35])


@pytest.mark.parametrize(
    "files",
    [
        fair("In stock at our depot"),
        fair("Ships in 3 days"),
        fair("DIN 933"),
        fair("Free delivery"),
        fair("as shown on the drawing", rival="as shown on the drawing"),
        fair("Northern Screw and Rivet", "Maker"),
        fair(price="2.5*", below="* Lowest price"),
        fair(below="Delivery at no extra charge."),
        fair(below="Percent of lowest quote"),
        fair(below="Prices include delivery and exclude VAT."),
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
    with pytest.raises(InputError, match="cell C3: “1 ¤ 50” is not read as a price"):
        load_files([odd])


def test_a_comment_on_a_price_is_asked_about():
    book = openpyxl.Workbook()
    for row in (["Item", "Qty", "Alpha", "Beta"], ["Bolt", 10, 2.5, 3], ["Nut", 5, 1, 1]):
        book.active.append(row)
    book.active["C2"].comment = Comment("Raised to 2.80 by phone", "Buyer")
    book.save(saved := io.BytesIO())
    files = [(saved.getvalue(), "bids.xlsx")]
    assert "cell C2: “Raised to 2.80 by phone”" in read(files)[1].question.text
    assert spend_after(files, "2.80") == approx(33)


def test_a_percentage_in_words_can_be_given_its_figure():
    assert spend_after(quotes(below="We allow twenty per cent off."), "20") == approx(20)


def test_prices_from_a_date_can_replace_the_others_where_they_are_given():
    assert spend_after(quotes("2.4", "Price from 1 May 2027"), "price") == approx(29)


def test_a_price_for_a_longer_run_can_be_held_to_it():
    needs = sheet("needs.csv", "Item|Qty\nBolt|10\nNut|5")
    longer = sheet("a.csv", "Supplier:|Alpha Ltd\nItem|Qty|Price\nBolt|50|2.5\nNut|5|1")
    assert spend_after([needs, longer, quotes()[1]], "least") == approx(35)
