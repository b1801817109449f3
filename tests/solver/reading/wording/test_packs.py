import pytest

from solver.reading.matching.conversion import convert
from solver.reading.wording.discounts import read_chain
from solver.reading.wording.packs import pack_in
from solver.reading.wording.tiers import read_tier


@pytest.mark.parametrize(
    ("pack", "unit", "units"),
    [
        ("6 x 2.5kg", "kg", 15),
        ("6x2,5 kg", "kg", 15),
        ("2.5kg x 6", "kg", 15),
        ("2.5KGx6", "kg", 15),
        ("40 × 250g", "kg", 10),
        ("4 x 2ltr", "litre", 8),
        ("4 x 6 x 330ml", "l", 7.92),
        ("24 x 500ml", "each", 24),
        ("6/5 LB", "lb", 30),
        ("4/1 GAL", "gal", 4),
        ("2 x 12 x 330 ml can", "can", 24),
        ("Lot", "LS", 1),
        ("18kg box", "kg", 18),
        ("25kg sack", "t", 0.025),
        ("10,00 KG", "kg", 10),
        ("1.000 g", "kg", 1),
        ("10kg (4 x 2.5kg)", "kg", 10),
        ("case of 24", "each", 24),
        ("case of 24", "bottle", 24),
        ("15 dozen", "each", 180),
        ("dozen", "pcs", 12),
        ("6 x 60", "each", 360),
        ("10 x 100 Stk", "Stück", 1000),
        ("1.000 Stk.", "Stück", 1000),
        ("box/10", "Nos", 10),
        ("100/bx", "ea", 100),
        ("PK10", "ea", 10),
        ("24ct", "ea", 24),
        ("100's", "ea", 100),
        ("per 1000", "each", 1000),
        ("per 100 m", "m", 100),
        ("C", "ea", 100),
        ("M", "ea", 1000),
        ("M", "ft", 1 / 0.3048),
        ("10er Pack", "Stk", 10),
        ("Karton à 12 Flaschen", "Flasche", 12),
        ("12 Flaschen à 0,75 l", "Liter", 9),
        ("carton de 6 bouteilles de 1,5 L", "litre", 9),
        ("caja x 100 unidades", "unidad", 100),
        ("cx c/ 12", "un", 12),
        ("conf. da 50 pz", "pz", 50),
        ("op. 100 szt.", "szt", 100),
        ("kutija od 20 kom", "kom", 20),
        ("thùng 24 lon", "lon", 24),
        ("24瓶/箱", "瓶", 24),
        ("500ml*24瓶", "升", 12),
        ("упак. 10 шт", "шт", 10),
        ("5 reams x 500 sheets", "ream", 5),
        ("5 reams x 500 sheets", "sheet", 2500),
        ("500 sheets x 5 reams", "ream", 5),
        ("10 packs of 100", "pack", 10),
        ("box of 50", "box of 100", 0.5),
        ("each", "box of 100", 0.01),
        ("10 x 100", "box of 100", 10),
        ("kg", "25 kg bag", 0.04),
        ("1.2m x 50m roll", "m²", 60),
        ("10 sq ft", "sf", 10),
        ("Karton", "case", 1),
        ("Gebinde XY", "gebinde xy", 1),
        ("", "kg", 1),
    ],
)
def test_a_pack_is_so_many_units(pack, unit, units):
    found = convert(pack, unit)
    assert (found.units, found.doubt) == (pytest.approx(units), "")


@pytest.mark.parametrize(
    ("pack", "unit"),
    [
        ("6 x 2L", "kg"),
        ("case of 24", "kg"),
        ("box", "each"),
        ("kg", "each"),
        ("ask us", "kg"),
        ("0 x 5kg", "kg"),
        ("gallon", "litre"),
    ],
)
def test_a_pack_that_cannot_be_converted_says_so(pack, unit):
    found = convert(pack, unit)
    assert found.units is None
    assert pack in found.doubt


@pytest.mark.parametrize(
    ("pack", "unit", "proposal"),
    [
        ("2,500 kg", "kg", 2.5),
        ("box of 100, 5 kg", "kg", 500),
        ("box of 50", "box", 1),
        ("25", "kg", 25),
        ("box of 2500 sheets", "ream", 5),
        ("10 pcs/box, 20 boxes/carton", "pcs", 200),
        ("20L", "each", 1),
        ("60 x 90 cm", "each", 60),
        ("5 reams x 500 sheets", "each", 5),
        ("12 pairs", "each", 12),
        ("1/2 kg", "kg", 2),
        ("approx 5kg", "kg", 5),
        ("12kg (4 x 2.5kg)", "kg", 12),
    ],
)
def test_an_ambiguous_pack_is_only_a_proposal(pack, unit, proposal):
    found = convert(pack, unit)
    assert found.units == proposal
    assert not found.is_sure


def test_the_files_decimal_mark_settles_a_number():
    assert convert("2,500 kg", "kg", mark=".")[:2] == (2500, "")


def test_names_say_what_the_pack_and_the_unit_leave_out():
    assert convert("case of 10", "kg", "Bread sliced 800g")[:2] == (8, "")
    assert convert("box", "each", "Nitrile gloves, 200 pcs")[:2] == (200, "")
    assert convert("box of 50", "box", item="Gloves (box of 100)")[:2] == (0.5, "")
    assert convert("5L", "each", item="Bleach 5 l")[:2] == (1, "")


def test_names_that_disagree_with_the_pack_raise_a_doubt():
    for found, proposal in (
        (convert("24 x 250ml", "each", item="Water 500ml"), 12),
        (convert("box", "box", "Gloves 50 pcs", "Gloves, box of 100"), 0.5),
        (convert("", "kg", "Beans 6 x 2.5kg", "Baked beans"), 15),
    ):
        assert (found.units, found.is_sure) == (proposal, False)


def test_only_a_real_pack_is_ordered_whole():
    assert convert("case of 24", "each").is_multiple
    assert not convert("per 1000", "each").is_multiple
    assert not convert("t", "kg").is_multiple


@pytest.mark.parametrize(
    ("description", "pack"),
    [
        ("Beans baked 6 x 2.62kg reduced sugar", "6 x 2.62kg"),
        ("Carrots Class 1 10kg", "10kg"),
        ("Copy paper A4 80gsm, box of 5 reams", "box of 5 reams"),
        ("Schraube M8 (100 Stk)", "100 stk"),
        ("矿泉水500ml*24瓶", "500ml*24瓶"),
        ("Bolt M10 x 40", None),
        ("Bin liner 60 x 90 cm", None),
        ("Sausage Pork 8s", None),
        ("Tool box", None),
    ],
)
def test_a_pack_is_found_inside_a_description(description, pack):
    found = pack_in(description)
    assert (found and found.text) == pack


@pytest.mark.parametrize(
    ("text", "tier"),
    [
        ("1-99", (1, 99, "", "")),
        ("100 – 499 pcs", (100, 499, "pcs", "")),
        ("from 10 to 49", (10, 49, "", "")),
        ("100+", (100, None, "", "")),
        ("5k+", (5000, None, "", "")),
        ("Preis ab 1.000 Stk.", (1000, None, "stk", "preis")),
        (">= 1,000", (1000, None, "", "")),
        ("> 100", (101, None, "", "")),
        ("više od 100", (101, None, "", "")),
        ("<100", (0, 99, "", "")),
        ("Price (up to 50 kg)", (0, 50, "kg", "price")),
        ("à partir de 1 000", (1000, None, "", "")),
        ("250 or more", (250, None, "", "")),
        ("500个以上", (500, None, "个", "")),
        ("500", None),
        ("2026-2027", None),
        ("4410-22", None),
        ("2026-11-02", None),
        ("10+5%", None),
    ],
)
def test_tiers(text, tier):
    assert read_tier(text) == tier


@pytest.mark.parametrize(
    ("text", "left_of_200"),
    [
        ("10+5%", 171),
        ("10% + 5%", 171),
        ("50/10/10", 81),
        ("less 2.50", 197.5),
        ("-12,5 %", 175),
        ("10% then €5 off", 175),
        ("sconto 30+10", 126),
    ],
)
def test_discounts_come_off_one_after_another(text, left_of_200):
    assert read_chain(text).applied_to(200) == pytest.approx(left_of_200)


def test_a_chain_is_one_percentage_unless_it_has_money():
    assert read_chain("10+5").percent == 14.5
    assert read_chain("5", in_percent=True).percent == 5
    assert read_chain("£5").percent is None


@pytest.mark.parametrize("text", ["", "ask", "2/10 net 30", "150+5", "5 if early", "1,250"])
def test_other_words_are_no_discount(text):
    assert read_chain(text) is None
