"""Vendors' own quotes and files with accidents: right with the proposals, never wrong unasked."""

import json
from contextlib import suppress

import pytest
from pytest import approx

from solver import InputError
from solver.files.tables import blank_tables
from solver.method.cheapest import cheapest_lawful
from solver.reading.account.asking import accept
from solver.reading.applying import apply
from solver.reading.cells import read_sheets
from solver.reading.detection.proposal import detect
from solver.reading.loading import Doubt, load_files
from solver.reading.plan import NO_ITEM, OWN_ITEM, Plan
from tests.solver.files.saving import as_csv
from tests.solver.reading.accidents import accident, cases_in
from tests.support import CASES, CATERING

QUOTES = json.loads((CASES / "quotes" / "expected.json").read_text(encoding="utf-8"))
CATERING_ANSWER = json.loads((CASES / "journeys" / "catering" / "expected.json").read_text("utf-8"))


def files_in(paths):
    return [(path.read_bytes(), path.name) for path in paths]


def sheet(name, text):
    return as_csv([line.split("|") for line in text.strip().splitlines()]), name


def quote_case(case):
    answer = QUOTES[case]
    flags = answer.get("flags")
    plan = Plan(currency=flags[1], rates=dict([flags[3].split("=")])) if flags else None
    return files_in(CASES / "quotes" / name for name in answer["files"]), plan


def unit_prices(tender):
    """Of a vendor's two offers for an item, the cheaper."""
    prices = {}
    for bid in sorted(tender.net.bids, key=lambda bid: -bid.price):
        if not bid.package:
            prices.setdefault(bid.vendor, {})[bid.item] = bid.price
    return prices


def totals(tender):
    demands = {item.name: item.demand for item in tender.items}
    return {
        vendor: sum(demands[item] * price for item, price in prices.items())
        for vendor, prices in unit_prices(tender).items()
    }


def read(files, plan=None, base=None):
    sheets = [found for content, name in files for found in read_sheets(content, name)[0]]
    base = base.model_copy(deep=True) if base else blank_tables("Tender")
    plan = detect(sheets, base, plan)
    return plan, apply(sheets, plan, base)


@pytest.mark.parametrize("case", QUOTES)
def test_a_quote_case_gives_its_answer_with_the_proposals(case):
    answer, loaded = QUOTES[case], load_files(*quote_case(case), yes=True)
    tender = loaded.problem
    assert len(tender.items) == answer.get("items", len(tender.items))
    if "totals" in answer:
        assert totals(tender) == approx(answer["totals"], abs=0.011)
    if "least_spend" in answer:
        assert cheapest_lawful(tender, 10).spend == approx(answer["least_spend"], abs=0.011)
    assert all((i.baseline or 0) <= answer.get("most_baseline", 1e15) for i in tender.items)
    assert answer.get("says", "") in " ".join(loaded.notes)


@pytest.mark.parametrize("case", QUOTES)
def test_what_the_proposals_assume_is_asked_without_them(case):
    proposed = load_files(*quote_case(case), yes=True)
    try:
        assert load_files(*quote_case(case)).problem == proposed.problem
        assert not proposed.assumed
    except Doubt as doubt:
        assert list(doubt.questions) == proposed.assumed


ACCIDENTS = cases_in("accidents.txt") | cases_in("ordinary.txt")


@pytest.mark.parametrize("name", ACCIDENTS)
def test_an_accident_is_read_rightly_or_asked_about(name):
    least_spend, files = accident(ACCIDENTS[name])
    if name.endswith("?"):
        with suppress(InputError):
            assert cheapest_lawful(load_files(files).problem, 10).spend == approx(least_spend)
        return
    loaded = load_files(files, yes=not name.endswith("."))
    assert cheapest_lawful(loaded.problem, 10).spend == approx(least_spend, abs=0.011)


WORDS_FOR_A_PRICE = sheet("bids.csv", "Item|Qty|Alpha|Beta\nBolt|10|about two|3\nNut|5|1|about two")


def test_words_for_a_price_are_asked_about_once_and_can_be_given_a_figure():
    with pytest.raises(Doubt) as caught:
        load_files([WORDS_FOR_A_PRICE])
    [question] = caught.value.questions
    assert "cell C2: “about two”" in question.text and "1 more cell" in question.text
    tender = load_files([WORDS_FOR_A_PRICE], Plan(answers={question.key: "2"})).problem
    assert totals(tender) == {"Alpha": 25, "Beta": 40}


def test_a_tax_without_a_rate_has_no_proposal_and_takes_a_figure():
    files = [
        sheet("a.csv", "Supplier:|Alpha Ltd\nItem|Qty|Price incl. VAT\nBolt|10|12\nNut|5|6"),
        sheet("b.csv", "Supplier:|Beta Ltd\nItem|Qty|Price excl. VAT\nBolt|10|11\nNut|5|4"),
    ]
    with pytest.raises(Doubt) as caught:
        load_files(files, yes=True)
    tender = load_files(files, Plan(answers={caught.value.question.key: "20"})).problem
    assert totals(tender) == approx({"Alpha Ltd": 125, "Beta Ltd": 130})


def test_the_buyer_can_answer_otherwise_than_proposed():
    files, _ = quote_case("status-disqualified")
    [question] = load_files(files, yes=True).assumed
    tender = load_files(files, Plan(answers={question.key: "keep"})).problem
    assert cheapest_lawful(tender, 10).spend == approx(500 * 61 + 200 * 20)


@pytest.mark.parametrize(
    ("case", "kind"),
    [("discount-amount", "proved"), ("box-of-ten", "unproved"), ("trade-in", "partly")],
)
def test_the_verdict_says_what_the_totals_proved(case, kind):
    assert load_files(*quote_case(case), yes=True).verdict.kind == kind


def test_totals_do_not_match_once_a_line_that_they_count_is_left_out():
    files, _ = quote_case("trade-in")
    [question] = load_files(files, yes=True).assumed
    loaded = load_files(files, Plan(answers={question.key: "leave_out"}))
    assert loaded.verdict.kind != "proved"
    assert "totals match" not in " ".join(loaded.notes)


@pytest.fixture(scope="module")
def catering():
    return read(files_in(sorted(CATERING.glob("*.xlsx"))))


def test_the_catering_quotes_give_every_price_for_one_unit(catering):
    tender = catering[1].proposed
    assert (len(tender.items), len(tender.bids)) == (30, 130)
    for vendor, prices in CATERING_ANSWER["unit_prices"].items():
        assert unit_prices(tender)[vendor] == approx(prices, abs=1e-6)


def test_the_catering_bids_keep_what_was_quoted(catering):
    outcome = catering[1]
    row, beans = next(
        (row, bid) for row, bid in enumerate(outcome.proposed.bids) if bid.code == "BF80239"
    )
    assert (beans.item, beans.price, beans.sold_as) == ("Baked beans", 18.84, "6 x 2.62kg")
    assert outcome.sources[row] == "Brakewell quote Q-88412.xlsx, Quote, cell D9"
    assert outcome.letterheads[beans.vendor] == (
        "Unit 4, Ring Road Park, Leeds LS12 6AB",
        "Q-88412",
    )
    assert outcome.letterheads["Dales Dairy & Provisions"] == ("", "")


def least_spend_by_one_vendor(tender):
    rules = tender.rules.model_copy(update={"splitting": "none"})
    return cheapest_lawful(tender.model_copy(update={"rules": rules}), 20).spend


def test_the_catering_conditions_come_from_the_sentences(catering):
    wanted = CATERING_ANSWER["least_spend"]["one vendor per item, whole packs"]
    assert least_spend_by_one_vendor(catering[1].proposed) == approx(wanted, abs=0.011)


def test_accepted_proposals_are_saved_with_the_reading(catering):
    plan, outcome = catering[0].model_copy(deep=True), catering[1]
    accept(plan, outcome)
    saved = Plan.model_validate_json(plan.model_dump_json())
    loaded = load_files(files_in(sorted(CATERING.glob("*.xlsx"))), saved)
    assert loaded.problem.bids == outcome.proposed.bids


def test_a_revised_quote_replaces_its_prices_and_asks_nothing_about_known_lines(catering):
    _, outcome = read(files_in((CATERING / "later").iterdir()), base=catering[1].tables)
    assert outcome.questions == []
    assert len(outcome.tender.bids) == 130
    wanted = CATERING_ANSWER["least_spend"]["the same after the revised quote, whole packs"]
    assert least_spend_by_one_vendor(outcome.tender) == approx(wanted, abs=0.011)


OWN_WORDS = [
    sheet("needs.csv", "Item|Quantity|Unit\nLong grain rice|100|kg\nPlain flour|50|kg"),
    sheet("a.csv", "Supplier:|Alpha Ltd\nItem|Pack|Price\nL/GRAIN RICE|20kg|30\nSea salt|5kg|4"),
    sheet("b.csv", "Supplier:|Beta Ltd\nItem|Pack|Price\nFlour, plain|10kg|8\nSel marin|1kg|1"),
]


def test_a_line_can_be_put_on_another_item_or_left_out():
    matches = {"alpha ltd": {"sea salt": "Plain flour"}, "beta ltd": {"sel marin": NO_ITEM}}
    tender = load_files(OWN_WORDS, Plan(matches=matches), yes=True).problem
    assert unit_prices(tender) == {
        "Alpha Ltd": approx({"Long grain rice": 1.5, "Plain flour": 0.8}),
        "Beta Ltd": approx({"Plain flour": 0.8}),
    }


def test_a_line_left_over_can_become_an_item_that_a_rival_bids_for():
    matches = {"alpha ltd": {"sea salt": OWN_ITEM}, "beta ltd": {"sel marin": "Sea salt"}}
    _, outcome = read(OWN_WORDS, Plan(matches=matches))
    salt = [line for line in outcome.comparison.lines if line.item == "Sea salt"]
    assert [line.net_price for line in salt] == approx([0.8, 1])
    assert ["demand" in str(fault) for fault in outcome.to_mend] == [True]


@pytest.mark.parametrize(
    ("unit", "is_whole"), [("ream", True), ("Flaschen", True), ("kg", False), ("rm", False)]
)
def test_things_and_containers_are_bought_whole(unit, is_whole):
    given = sheet("bids.csv", f"Item|Qty|Unit|Alpha Ltd|Beta Ltd\nGoods|10|{unit}|4|5")
    assert load_files([given]).problem.items[0].whole_units == is_whole


def test_the_buyer_can_go_by_the_unit_prices_whatever_the_line_totals_count():
    given = accident(ACCIDENTS["a minimum charge that raises one line's total"]).files
    totals_count, remark = read(given)[1].questions
    outcome = read(given, Plan(answers={totals_count.key: "prices", remark.key: "leave_out"}))[1]
    assert totals(outcome.tender)["Plateright Finishing Ltd"] == approx(1240)
    assert outcome.verdict.kind == "contradicted"


def test_a_new_tender_takes_the_title_that_all_its_forms_have():
    given = files_in(sorted((CASES / "journeys" / "cleaning").glob("*.xlsx")))
    tables = read(given, base=blank_tables("New tender"))[1].tables
    assert tables.rows["tender"][0]["name"].startswith("Elmsworth Borough Council - Building")


def test_a_row_of_total_tax_explains_the_total_after_it():
    rows = "Item|Qty|Price|Total\nBolt|10|5|50\nNut|5|4|20\n"
    rows += "Subtotal|||70\nTotal VAT|||14\nTotal GBP|||84"
    assert load_files([sheet("a.csv", f"Supplier:|Alpha Ltd\n{rows}")]).verdict.kind == "proved"


def test_a_row_without_a_price_is_no_rival_to_a_single_quote():
    quote = files_in([CASES / "sheets" / "packaging-quote-norvik.xlsx"])
    assert len(load_files(quote).problem.bids) == 21


@pytest.mark.parametrize(
    ("rival", "name"),
    [
        ("Delivery in 2 weeks.", "Lead time (days)"),
        ("Lead time: 14 days", "Lead time (days)"),
        ("Lead time:|2 weeks", "Lead time (days)"),
        ("Lead time:|14 days", "Lead time (days)"),
        ("Lead time (days):||14", "Lead time (days)"),
        ("Lead time:||14", "Lead time"),
    ],
)
def test_a_lead_time_in_a_sentence_has_its_unit_or_the_name_that_rivals_give_it(rival, name):
    quote = "Supplier:|{} Ltd\nItem|Qty|Price\nBolt|10|2\nNut|5|1\n{}"
    given = [
        sheet("a.csv", quote.format("Alpha", "Delivery within 5 days.")),
        sheet("b.csv", quote.format("Beta", rival)),
    ]
    loaded = load_files(given)
    assert [one.values for one in loaded.problem.vendors] == [{name: 5}, {name: 14}]
    assert ("is counted in days" in " ".join(loaded.notes)) == (name == "Lead time")
