import random
import re
from datetime import date

import pytest

from solver.reading.wording import terms as t
from solver.reading.wording.sentences import read_sentence
from solver.reading.wording.statuses import Status, status_beside, status_of
from solver.reading.wording.terms import Delivery, Discount, Sum, Tax

UNDERSTOOD = {
    "All prices exclude VAT. Valid 60 days.": [Tax(False), t.Validity(days=60)],
    "TRADE PRICE QUOTE - ALL PRICES INCLUDE VAT": [Tax(True)],
    "Unit price incl. VAT 20%": [Tax(True, 20)],
    "Prices do not include sales tax": [Tax(False)],
    "Prices include delivery, excluding VAT": [Tax(False), Delivery(Sum(0))],
    "Alle Preise zzgl. 19 % MwSt.": [Tax(False, 19)],
    "Prix TTC (TVA 5,5 %)": [Tax(True, 5.5)],
    "IVA no incluido": [Tax(False)],
    "Prezzi IVA esclusa": [Tax(False)],
    "PDV nije uključen u cijenu": [Tax(False)],
    "Giá chưa bao gồm VAT 10%": [Tax(False, 10)],
    "以上报价含税13%": [Tax(True, 13)],
    "Стоимость за шт. руб. с НДС": [Tax(True)],
    "Price per unit incl. VAT": [Tax(True)],
    "No incluyen IVA. Plazo de entrega: 15 días hábiles": [Tax(False), t.LeadTime(15)],
    "No delivery charge": [Delivery(Sum(0))],
    "GST 17%": [Tax(None, 17)],
    "VAT Reg 123 4567 89": [],
    "Thank you for your enquiry": [],
    "Free delivery on orders over £15,000, otherwise £750 delivery charge.": [
        Delivery(Sum(750, "GBP"), free_from=Sum(15_000, "GBP"))
    ],
    "Carriage $25 on orders under $300": [Delivery(Sum(25, "$"), free_from=Sum(300, "$"))],
    "Versandkosten 9,90 €; ab 1.000 € frei Haus": [
        Delivery(Sum(9.9, "EUR"), free_from=Sum(1000, "EUR"))
    ],
    "Frais de port 15 €, franco à partir de 300 € TTC": [
        Delivery(Sum(15, "EUR"), free_from=Sum(300, "EUR")),
    ],
    "Freight 12% of order value": [Delivery(percent=12)],
    "Frete grátis": [Delivery(Sum(0))],
    "Mindermengenzuschlag 15 € unter 200 €": [Delivery(Sum(15, "EUR"), free_from=Sum(200, "EUR"))],
    "Fuel surcharge 4%": [t.Surcharge(percent=4)],
    "5% discount on all prices": [Discount(5)],
    "Sconto 30+10%": [Discount(37)],
    "3% off if awarded all dairy": [Discount(3, condition=t.WinsAll("dairy"))],
    "2 % Nachlass bei Vergabe aller Lose": [Discount(2, condition=t.WinsAll())],
    "Multi-lot discount offered: 4% off if awarded two lots": [
        Discount(4, condition=t.WinsLots(2))
    ],
    "Remise de 3 % en cas d'attribution des lots 1 et 3": [
        Discount(3, condition=t.WinsNamedLots(("1", "3")))
    ],
    "£200 off orders over £5k": [
        Discount(amount=Sum(200, "GBP"), condition=t.OrderReaches(Sum(5000, "GBP")))
    ],
    "Rabat 5% przy zamówieniu powyżej 10 000 zł": [
        Discount(5, condition=t.OrderReaches(Sum(10_000, "PLN")))
    ],
    "2% Skonto bei Zahlung innerhalb 14 Tagen, 30 Tage netto": [
        Discount(2, condition=t.PaysEarly(14))
    ],
    "Both lots for €180,000": [t.Together(t.WinsLots(2), Sum(180_000, "EUR"))],
    "Lots 1 and 2 together": [t.Together(t.WinsNamedLots(("1", "2")))],
    "No tenderer may win more than two lots": [t.MostLots(2)],
    "Höchstens 3 Lose": [t.MostLots(3)],
    "Angebot gültig bis 31.01.2031": [t.Validity(date(2031, 1, 31))],
    "Oferta válida hasta el 5 de marzo de 2031": [t.Validity(date(2031, 3, 5))],
    "Expires March 5th, 2031": [t.Validity(date(2031, 3, 5))],
    "Valid for 30 days from 2031-01-10": [t.Validity(date(2031, 2, 9))],
    "报价有效期30天": [t.Validity(days=30)],
    "Date: 07/12/2026": [t.Dated(date(2026, 12, 7))],
    "Lead time: 1 day. Prices ex VAT.": [t.LeadTime(1), Tax(False)],
    "DELIVERY 5 DAYS FROM ORDER": [t.LeadTime(5)],
    "Delivery within 1 working day.": [t.LeadTime(1)],
    "Lieferzeit 2-3 Wochen": [t.LeadTime(21)],
    "交貨:30天": [t.LeadTime(30)],
    "Delivery 10 days, payment 30 days": [t.LeadTime(10), t.Payment(30)],
    "Terms: Net 30": [t.Payment(30)],
    "Garantía 2 años": [t.Warranty(730)],
    "Minimum order £250": [t.MinimumOrder(Sum(250, "GBP"))],
    "MOQ 500": [t.MinimumOrder(quantity=500)],
    "This replaces our quotation Q-17 of 02/11/2030": [t.Revision()],
    "Prices may be revised": [],
}


@pytest.mark.parametrize("text", UNDERSTOOD)
def test_a_usual_sentence_gives_its_terms(text):
    sentence = read_sentence(text)
    assert (set(sentence.terms), sentence.unexplained) == (set(UNDERSTOOD[text]), ())


@pytest.mark.parametrize(
    ("text", "unexplained"),
    [
        ("5% off frozen goods", "frozen"),
        ("No discount for orders under £100", "£100"),
        ("Delivery is not free", "the charge for delivery"),
        ("Up to 10% discount", "up"),
        ("Delivery £12 per pallet", "pallet"),
        ("Delivery £12 per order", "per order"),
        ("Free delivery within 20 miles", "20"),
        ("Free delivery over £500", "the charge for delivery"),
        ("Delivery not included", "the charge for delivery"),
        ("Prices include 5% discount", "include"),
        ("Prices include VAT except on books", "except"),
        ("2% off over £1,000, 4% off over £5,000", "4%"),
        ("Prices rise by 3% in April", "3%"),
        ("Deposit of 15 € on each keg. Valid 30 days", "15 €"),
        ("Valid until 31/02/2031", "31/02/2031"),
        ("3% off if awarded all dairy except milk", "except"),
        ("Discount 5% if ordered by 01/02/2031", "01/02/2031"),
    ],
)
def test_a_sentence_that_is_partly_understood_says_what_is_not(text, unexplained):
    assert unexplained in read_sentence(text).unexplained


def test_a_figure_added_to_any_sentence_is_never_lost():
    rng = random.Random(1)
    for text in UNDERSTOOD:
        added = f"{text}; blorf {rng.randint(1001, 1999)}{rng.choice(['', ' €', ' kg'])} zang"
        number = re.findall(r"\d+", added)[-1]
        assert any(number in figure for figure in read_sentence(added).unexplained), added


def test_the_order_of_day_and_month_is_the_files():
    assert read_sentence("Valid to 01/02/2031", day_first=False).terms[0].until == date(2031, 1, 2)
    assert read_sentence("Valid to 01/22/2031").terms[0].until == date(2031, 1, 22)


def test_days_of_validity_run_from_the_quotes_date():
    assert t.Validity(days=60).last_day(date(2026, 12, 7)) == date(2027, 2, 5)
    assert t.Validity(days=60).last_day(None) is None


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("Valid", Status.VALID),
        ("DISQUALIFIED", Status.DISQUALIFIED),
        ("Non-responsive", Status.DISQUALIFIED),
        ("Rejected - no bid bond", Status.DISQUALIFIED),
        ("No cumple", Status.DISQUALIFIED),
        ("不合格", Status.DISQUALIFIED),
        ("Angebot zurückgezogen", Status.WITHDRAWN),
        ("Superseded by rev 2", Status.SUPERSEDED),
        ("Alternative 2", Status.ALTERNATIVE),
        ("Scaduta", Status.EXPIRED),
        ("Incl.", Status.INCLUDED),
        ("im Preis enthalten", Status.INCLUDED),
        ("F.O.C.", Status.FREE),
        ("No cotiza", Status.DECLINED),
        ("auf Anfrage", Status.ON_REQUEST),
        ("Not included", None),
        ("Not withdrawn", None),
        ("Not awarded", None),
        ("Free range", None),
        ("about two", None),
    ],
)
def test_statuses(text, status):
    assert status_of(text) is status


def test_a_status_beside_a_name():
    assert status_beside("Acme Ltd (withdrawn)") == ("Acme Ltd", Status.WITHDRAWN)
    assert status_beside("Acme - non-responsive") == ("Acme", Status.DISQUALIFIED)
    assert status_beside("Acme (UK)") == ("Acme (UK)", None)
    assert status_beside("Bread (free)") == ("Bread (free)", None)
