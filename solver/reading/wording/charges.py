"""Words that make a figure a charge, a discount or a multiple, in a heading, a label or a name."""

import re

from solver.reading.wording import term_words
from solver.reading.wording.headings import meaning
from solver.reading.wording.spelling import any_of, unaccented

_CHARGES = any_of(
    "fee, fees, charge, charges, duty, duties, levy, levies, deposit, tooling, handling, "
    "packaging, packing, crating, forwarding, insurance, extra, extras, pfand, zoll, maut*, "
    "*gebühr*, *pauschale, verpackungskosten, frais, cargo, gastos, taxa, tassa, spese, opłata, "
    "eco participation, eco contribution, ecotaxe, weee, deee, statiegeld, consigne, "
    "naknada, phí, *kosten, *tillägg, *avgift, toeslag, сбор, 费, 費"
)
_CREDITS = any_of("credit, trade in, allowance, gutschrift, inzahlungnahme, reprise, abono")
_MULTIPLES = {
    1_000: any_of(
        "in thousands, thousands of, 000s, '000, keur, teur, tsd, k€, t€, in tausend, en milliers, "
        "en miles, em milhares, in migliaia, w tysiącach, tys zł, u tisućama, nghìn đồng, "
        "1000 đồng, тыс руб, 千元, 千円, 천원"
    ),
    10_000: any_of("万元, 萬元, 万円, 만원"),
    100_000: any_of("in lakhs, in lacs"),
    1_000_000: any_of("in millions, millions of, en millones, em milhões, triệu đồng, 百万円"),
}
NO_PRICE_TERMS = any_of(
    "save, saved, turnover, revenue, umsatz, liability, indemnity, haftpflicht*, "
    "bond, bonds, surety, retention, retainage, advance, down payment, penalty, penalties, "
    "liquidated, interest, skonto, iban, swift, bic, sort code, account, anzahlung, acompte, "
    "anticipo, sinal, acconto, zaliczka, wadium, tolerance, tolerances, capital, 保证金"
)
"""Small print whose figures are not added to a price or taken off it."""
_SHARE = re.compile(r"(?<![\d.,])(\d{1,3}) ?%")
USUAL_PERCENT = 50
"""Charges in per cent are below this, and shares such as "on time" mostly above."""
ALL_OR_NONE = any_of(
    "all or none, all or nothing, complete order, entire order, whole order, full order, "
    "no partial, not be split, package deal, nur bei gesamtvergabe, gesamtabnahme, "
    "nur komplett, offre indivisible, totalité de la commande, pedido completo, "
    "oferta indivisible, pedido integral, ordine completo, całości zamówienia, 整单"
)
"""An offer that holds only if all of it is bought."""


def is_discount(words: str) -> bool:
    plain = unaccented(words)
    worded = term_words.DISCOUNT.search(plain) or _CREDITS.search(plain)
    return bool(worded) or "discount" in meaning(words).ideas


def is_charge(words: str) -> bool:
    plain = unaccented(words)
    worded = _CHARGES.search(plain) or term_words.SURCHARGE.search(plain)
    return bool(worded or meaning(words).ideas & {"transport", "fixed"})


def is_delivery(name: str) -> bool:
    """Whether a line's whole name is a charge for bringing the goods, as "Delivery charge" is."""
    plain, said = unaccented(name), meaning(name)
    is_named = "transport" in said.ideas or term_words.DELIVERY.search(plain) or is_charge(name)
    rest = _CHARGES.sub(" ", term_words.PLAIN.sub(" ", term_words.DELIVERY.sub(" ", plain)))
    return bool(is_named) and (said.is_exact or not re.search(r"[^\W\d]{3}", rest))


def without_shares(sentence: str) -> str:
    """Without the clauses that split a whole, like "30% deposit, 70% before shipment"."""
    if sum(map(int, _SHARE.findall(sentence))) != 100 or is_discount(sentence):
        return sentence
    clauses = re.split(r"(?<=[,;.]) ", sentence)
    return " ".join(clause for clause in clauses if not _is_only_shares(clause))


def _is_only_shares(clause: str) -> bool:
    plain, rest = unaccented(clause), _SHARE.sub("", clause)
    is_more = term_words.SURCHARGE.search(plain) or term_words.TAX.search(plain)
    return rest != clause and not (is_more or re.search(r"\d", rest))


def multiple_in(text: str) -> int | None:
    """1,000 for "in thousands of euros"."""
    plain = unaccented(text)
    return next((size for size, words in reversed(_MULTIPLES.items()) if words.search(plain)), None)
