import itertools
import random
import re
from pathlib import Path

import pytest

from solver.reading.matching.assignment import best_pairing
from solver.reading.matching.lines import Line, Need
from solver.reading.matching.matcher import match_to_each_other, match_to_needs
from solver.reading.matching.vendors import same_vendor

_, *_SECTIONS = re.split(r"\[(.*)\]\n", Path(__file__).with_name("wordings.txt").read_text("utf-8"))
WORDINGS = dict(zip(_SECTIONS[::2], _SECTIONS[1::2], strict=True))


def matched(needs, lines, fixed=None):
    needs = [Need(need) if isinstance(need, str) else need for need in needs]
    lines = [Line(line) if isinstance(line, str) else line for line in lines]
    return match_to_needs(needs, {"Acme": lines}, {"Acme": fixed or {}})["Acme"]


def placed(needs, lines, fixed=None):
    return [match.need for match in matched(needs, lines, fixed)]


def test_the_pairing_is_as_good_as_any_by_enumeration():
    rng = random.Random(1)
    for _ in range(300):
        gains = [
            {column: rng.randint(1, 9) for column in range(4) if rng.random() < 0.6}
            for _ in range(rng.randint(1, 5))
        ]
        best = max(
            sum(row.get(column, 0) for row, column in zip(gains, columns, strict=True))
            for columns in itertools.permutations(range(5), len(gains))
        )
        pairing = best_pairing(gains)
        assert len(set(pairing.values())) == len(pairing)
        assert sum(gains[row][column] for row, column in pairing.items()) == best


@pytest.mark.parametrize("language", WORDINGS)
def test_lines_in_a_vendors_own_words_find_their_needs(language):
    rows = [[side.strip() for side in row.split("|")] for row in WORDINGS[language].splitlines()]
    needs = sorted(need for need, _ in rows if need)
    found = placed(needs, [line for _, line in rows if line])
    assert [needs[at] if at is not None else "" for at in found] == [n for n, line in rows if line]


def test_abbreviations_are_sure():
    needs = ["Mild cheddar, grated", "Chopped tomatoes", "Chicken breast, diced", "Frozen peas"]
    found = matched(needs, ["GRTD MILD CHEDDAR", "CHOPPED TOMS", "DICED CHKN BREAST", "FRZ PEAS"])
    assert [(match.need, match.doubt) for match in found] == [(n, "") for n in range(4)]


@pytest.mark.parametrize(
    ("need", "line"),
    [
        ("Copy paper A4", Line("Copy paper A3")),
        ("Bleach 5 l", Line("Bleach 10L")),
        ("Bleach 5 l", Line("Bleach", pack="2 x 10L")),
        ("Nitrile gloves, large", Line("Nitrile gloves M")),
        ("Hex bolt M10 x 40", Line("BOLT HEX M10X50")),
        ("Desk 160 x 80 cm", Line("Desk 140x80cm")),
        ("LED lamp 10 W", Line("LED lamp 18W")),
    ],
)
def test_another_size_is_left_over_with_the_need_as_its_runner_up(need, line):
    [match] = matched([need], [line])
    assert (match.need, match.is_sure, match.runners_up) == (None, False, (0,))


def test_one_size_in_two_units_is_the_same():
    assert placed(["Water 0,5 l", "Water 1,5 l"], ["WATER 1500ML", "WATER 50cl"]) == [1, 0]


@pytest.mark.parametrize(
    ("need", "line"),
    [
        ("Chicken breast, diced", "Diced chicken thigh"),
        ("Unsalted butter", "Butter salted"),
        ("Salted butter", "Butter unsalted"),
        ("Ballpoint pen, blue", "Ballpoint pen black"),
        ("Apples", "Apple juice"),
        ("Semi-skimmed milk", "Skimmed milk"),
    ],
)
def test_another_kind_of_the_same_thing_is_never_sure(need, line):
    assert not matched([need, "Rice", "Flour"], [line])[0].is_sure


def test_a_need_takes_one_line_and_the_other_is_asked_about():
    first, second = matched(["Office chair"], ["Chair, office, with headrest", "Chair, office"])
    assert (first.need, first.is_sure, second.need) == (None, False, 0)


def test_lines_with_a_needs_very_name_all_go_to_it():
    found = matched(["Resistor", "Resistors"], ["resistor", "RESISTOR"])
    assert [(match.need, match.doubt) for match in found] == [(0, ""), (0, "")]


def test_a_cited_code_needs_no_words_but_a_vendors_own_numbering_is_no_code():
    needs = [Need("Aubergine", code="1"), Need("Courgette", code="2")]
    assert placed(needs, [Line("Zucchini", cites="2")]) == [1]
    assert placed(needs, [Line("Zucchini", code="1")]) == [None]
    assert placed([Need("Toner", code="TN-2420")], ["Cartridge tn2420 black"]) == [0]


def test_a_cited_code_that_the_words_contradict_is_doubtful():
    needs = [Need("Brown onions", code="1"), Need("Plain flour", code="2")]
    assert not matched(needs, [Line("Flour, plain", cites="1")])[0].is_sure


def test_the_rivals_prices_decide_between_equal_words():
    needs = [Need("Drill, cordless", unit="each"), Need("Drill bits set", unit="each")]
    rival = [Line("Drill, cordless", price=120), Line("Drill bits set", price=9)]
    for price, need in ((115, 0), (10, 1)):
        quotes = {"Rival": rival, "Acme": [Line("Drill", price=price)]}
        assert match_to_needs(needs, quotes)["Acme"][0].need == need


def test_what_the_buyer_fixed_stands_and_frees_or_takes_the_need():
    needs, lines = ["Brown onions", "Shallots"], ["Onions brown", "Onions, large brown"]
    assert placed(needs, lines) == [0, None]
    assert placed(needs, lines, {0: None}) == [None, 0]
    assert placed(needs, lines, {0: 1}) == [1, 0]
    assert placed(needs, lines, {1: 0}) == [None, 0]


def test_without_a_list_the_quotes_are_matched_to_each_other():
    needs, matches = match_to_each_other(
        {
            "A": [Line("Pump 3 kW"), Line("Steel pipe 40 mm"), Line("Gasket")],
            "B": [Line("40mm pipe, steel"), Line("Hose reel"), Line("Water pump, 3kW")],
            "C": [Line("Reel for hose")],
        }
    )
    assert [need.name for need in needs] == ["Pump 3 kW", "Steel pipe 40 mm", "Gasket", "Hose reel"]
    assert [[match.need for match in found] for found in matches.values()] == [
        [0, 1, 2],
        [1, 3, 0],
        [3],
    ]


def test_nothing_to_match():
    assert placed([], ["Rice"]) == [None]
    assert placed(["Rice", ""], ["", "???"]) == [None, None]


@pytest.mark.parametrize(
    ("name", "known", "is_sure"),
    [
        ("Eastgate", "EASTGATE CASH & CARRY", True),
        ("Dales Dairy & Provisions", "Dales Dairy", True),
        ("Müller GmbH & Co. KG", "Muller", True),
        ("Bright Works Limited", "BrightWorks Ltd.", True),
        ("M/s Zarrin", "Zarrin Tech", True),
        ("ООО «Вельтас»", "Вельтас", True),
        ("华为", "华为技术有限公司", True),
        ("Acme Ltd", "Acme GmbH", False),
        ("Acme Ltd", "Acme Paper Ltd", False),
        ("Orduna", "Casa Orduna SRL", False),
        ("CCS", "Castle Catering Supplies", False),
        ("Brakewel", "Brakewell Foodservice", False),
    ],
)
def test_a_vendor_under_another_name(name, known, is_sure):
    found = same_vendor(name, ["Norvik Supply", known])
    assert (found.name, not found.doubt) == (known, is_sure)


@pytest.mark.parametrize(
    ("name", "known"),
    [
        ("Tessaly Supply", "Norvik Supply"),
        ("Vendor A", "Vendor B"),
        ("Bidder 12", "Bidder 13"),
        ("Smith Paving", "Smith Trading"),
        ("Ltd", "Acme Ltd"),
    ],
)
def test_other_vendors_are_not_the_same(name, known):
    assert same_vendor(name, [known]) is None


def test_a_name_that_fits_two_vendors_is_doubtful():
    assert same_vendor("Castle", ["Castle Catering", "Castle Dairy"]).doubt
