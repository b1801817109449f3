"""Words that put a condition on a price, though they state no term that could be applied."""

import re
from functools import lru_cache

from solver.reading.wording import term_words
from solver.reading.wording.charges import NO_PRICE_TERMS, is_charge, is_discount
from solver.reading.wording.figures import currency_in
from solver.reading.wording.headings import meaning
from solver.reading.wording.mentions import Kind, mentions_in
from solver.reading.wording.sentences import read_sentence
from solver.reading.wording.spelling import any_of, unaccented
from solver.reading.wording.statuses import status_of

_NOTES = any_of(
    "note, notes, remark*, comment*, exception*, deviation*, qualification*, condition*, basis, "
    "deal, deals, promo*, bemerkung*, anmerkung*, hinweis*, kommentar*, observa*, obs, remarque*, "
    "nota, notas, comentario*, osservazion*, uwagi, napomen*, opmerking*, ghi chú, примечани*, "
    "备注, 備註, 備考, 비고"
)
_NOT_IN_PRICE = any_of(
    "extra, excl*, exclud*, plus, additional*, not includ*, at cost, separately, chargeable, "
    "charged, to be added, to be advised, tba, tbc, zzgl, zuzüglich, nicht enthalten, "
    "nach aufwand, gesondert, en sus, hors, non compris*, non inclus*, en supplément, aparte, "
    "no inclu*, não inclu*, a cargo del, por conta do, a parte, esclus*, a carico, nie zawiera*, "
    "nije uključ*, chưa bao gồm, не включ*, 不含, 另计, 別途, 별도"
)
_COLLECTED = any_of(
    "ex works, exw, collection only, collect only, pickup only, pick up only, freight collect, "
    "ab werk, unfrei, selbstabholung, port dû, départ usine, portes debidos, franco fabbrica"
)
_OTHER_GOODS = any_of(
    "refurb*, reconditioned, remanufactured, second hand, pre owned, ex demo, ex display, "
    "b stock, b grade, seconds, short dated, substitut*, non compliant, not to spec*, gebraucht*, "
    "generalüberholt*, b ware, reconditionné*, occasion, reacondicionad*, usado*, ricondizionat*, "
    "używan*"
)
_OTHER_BASIS = any_of(
    "per month, per week, per day, per year, per annum, singly, pro monat, par mois, por mes"
)
_FREE_GOODS = re.compile(r"^\d+ ?\+ ?[1-9]\b(?![.,%])|^\d for \d$|\bbuy \w+,? get\b|\bbogof\b")
_WARNINGS = any_of(
    "nb, n b, please note, caution, warning, instead, you will need, you need, we only, only "
    "available, supplied in, sold in, achtung, statt, anstelle, attention, au lieu, ojo, en lugar, "
    "atenção, attenzione, invece, uwaga, zamiast, 注意"
)
_IRREGULAR = any_of(
    "late, after the deadline, after deadline, after closing, missing, unsigned, not signed, "
    "incomplete, not submitted, not provided, not received, not acknowledged, fail, failed, "
    "verspätet, fehlt, hors délai, manquant*, fuera de plazo, fora do prazo, fuori termine"
)
_NOT_FIRM = any_of(
    "budgetary, indicative, ballpark, not an offer, estimate only, guide price*, "
    "subject to survey, for budget purposes, richtpreisangebot, à titre indicatif, orientativ*"
)
_STOCK = any_of(
    "stock, on hand, inventory, lagerbestand, bestand, vorrat, existencia*, estoque, giacenza, "
    "stan magazynowy, voorraad, tồn kho, остаток, 库存, 在庫"
)
_PER_CENT = any_of("per cent, percent, prozent, pour cent, por ciento, por cento, per cento")
_OF_STOCK = any_of("stock, lager, available, availability, lieferbar, disponible, made in, origin")
_FEWEST_WORDS = 3


def is_code(text: str) -> bool:
    """A quick test that spares a long column of part numbers the reading of sentences."""
    found = re.fullmatch(r"([A-Z]{1,5})-?\d[A-Z\d/-]*", text)
    return bool(found and not currency_in(f"{found[1]} 1"))


def heads_remarks(heading: str) -> bool:
    return not heading or bool(_NOTES.search(unaccented(heading)))


def heads_stock(heading: str) -> bool:
    said = meaning(heading)
    is_count = not said.ideas & {"code", "number", "date", "measure", "price", "amount"}
    return is_count and bool(_STOCK.search(unaccented(heading)))


def is_warning(text: str) -> bool:
    """Whether a row of words under a line is more than the rest of its description."""
    return bool(_WARNINGS.search(unaccented(text[:500]))) or qualifies_a_price(text)


def is_irregular(text: str) -> bool:
    """Whether a bid is said to be late or to lack something."""
    return bool(_IRREGULAR.search(unaccented(text[:200])))


def is_not_firm(text: str) -> bool:
    """Whether prices, and not times of delivery, are said to be only a guide."""
    plain = unaccented(text[:500])
    is_of_other = term_words.LEAD_TIME.search(plain) or term_words.DELIVERY.search(plain)
    return bool(_NOT_FIRM.search(plain)) and not is_of_other


def leaves_out_a_cost(text: str) -> bool:
    """As "Carriage extra" and "Prices are ex works" do. Tax is left to the terms."""
    for clause in re.split(r"[.;] |,", unaccented(text[:500])):
        is_cost = term_words.DELIVERY.search(clause) or is_charge(_NOT_IN_PRICE.sub(" ", clause))
        is_said_of_tax = term_words.TAX.search(clause) and term_words.INCLUDED.search(clause)
        is_free = term_words.FREE.search(clause) or re.search(r"\bno (extra|addit)", clause)
        if _COLLECTED.search(clause) or (
            is_cost and _NOT_IN_PRICE.search(clause) and not (is_said_of_tax or is_free)
        ):
            return True
    return False


def spells_out_a_share(text: str) -> bool:
    """The number stands before the word, so a label such as "Percent of low bid" has none."""
    plain = unaccented(text[:500])
    after_first_word = plain.strip().partition(" ")[2]
    is_spelt = _PER_CENT.search(after_first_word) and not re.search(r"\d ?(%|p|$)", plain)
    return bool(is_spelt) and not NO_PRICE_TERMS.search(plain)


@lru_cache(maxsize=16_384)
def qualifies_a_price(text: str) -> bool:
    """Whether words in any column may mean that the price beside them is not what is paid."""
    plain = unaccented(text[:500])
    if _OTHER_GOODS.search(plain) or _OTHER_BASIS.search(plain) or leaves_out_a_cost(text):
        return True
    if _FREE_GOODS.search(plain):
        return True
    if NO_PRICE_TERMS.search(plain) or not re.search(r"\d", plain):
        return False
    is_worded = is_charge(text) or is_discount(text) or "price" in meaning(text).ideas
    kinds = {one.kind for one in mentions_in(plain, None, True)}
    is_figure = bool(kinds & {Kind.MONEY, Kind.PERCENT, Kind.NUMBER})
    return is_worded and is_figure and not read_sentence(text).terms


@lru_cache(maxsize=16_384)
def is_open_remark(text: str) -> bool:
    """Whether a remark says more than a make, a standard, a time or a term that is understood."""
    plain, sentence = unaccented(text[:500]), read_sentence(text)
    is_heading = meaning(text).is_exact and meaning(text).ideas <= {"price", "unit"}
    if status_of(text) or (is_heading and not re.search(r"\d", text)):
        return False
    if sentence.terms and sentence.is_understood:
        return False
    mentions = mentions_in(plain, None, True)
    if any(one.kind is Kind.MONEY or re.fullmatch(r"\d+[.,]\d\d", one.text) for one in mentions):
        return True
    if is_charge(text) or is_discount(text) or meaning(text).ideas & {"price", "per", "min"}:
        return not (term_words.FREE.search(plain) or term_words.INCLUDED.search(plain))
    times = [one for one in mentions if one.kind in (Kind.DAYS, Kind.DATE)]
    if times == mentions and (times or _OF_STOCK.search(plain)):
        return False
    words = re.findall(r"[^\W\d_]{2,}", plain)
    return len(words) >= _FEWEST_WORDS or bool(term_words.EXCEPT.search(plain))
