"""The columns that say more about a price: the vendor's words, pack, tax, charges and standing."""

import re
from contextlib import suppress
from datetime import date, timedelta

from solver.reading.cells.sheet import Cell, as_text
from solver.reading.columns.arithmetic import near
from solver.reading.lines.quoted import PUTS_OUT, Line, QuotedPrice, Standing
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.wording.figures import is_blank, is_number, rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.measures import measure_in
from solver.reading.wording.mentions import Kind, mentions_in
from solver.reading.wording.packs import read_pack
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import read_sentence
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.statuses import TICKS, Status, status_of
from solver.reading.wording.terms import (
    Dated,
    Delivery,
    Discount,
    MinimumOrder,
    PaysEarly,
    Surcharge,
    Tax,
    Term,
    Validity,
)
from solver.text.names import folded
from solver.text.numbers import figure

WORDED_ROLES = (
    Role.SOLD_AS,
    Role.OWN_WORDS,
    Role.OWN_CODE,
    Role.TAX_INCLUDED,
    Role.STATUS,
    Role.COMPLIES,
    Role.IS_OUT,
    Role.TERMS,
    Role.ALTERNATIVE,
    Role.REVISION,
    Role.VALID_UNTIL,
)
_UNSETTLED = {Role.TAX_RATE, Role.OFFERED, Role.DISCOUNT_AMOUNT, Role.SURCHARGE}
_PER_UNIT = Choice("unit", "Off each unit")
_PER_LINE = Choice("line", "Off the whole line")
_COUNTS = Choice("keep", "The bid counts")
_IS_OUT = Choice("exclude", "The bid is out")
_PER_PACK = re.compile(r"\b(per|pro|je|par|por|za) .{1,30}$", re.IGNORECASE)
_FIRST_SERIAL_DAY = date(1899, 12, 30)
_SERIAL_DAYS = (36_000, 75_000)
"""A spreadsheet shows a date without its format as a number in this range."""


def tax_in_heading(heading: str) -> Tax:
    """What a heading like "Price incl. VAT 20%" or "Netto" says of the tax."""
    ideas = meaning(heading).ideas
    stated = [term for term in read_sentence(heading).terms if isinstance(term, Tax)]
    if stated:
        return stated[0]
    is_about_tax = "tax" in ideas or not ideas & {"transport", "discount", "measure"}
    if is_about_tax and ideas >= {"with", "tax"}:
        return Tax(True)
    return Tax(False if is_about_tax and "without" in ideas else None)


def read_worded(
    offer: QuotedPrice, role: Role, origin: Origin, least: float, notebook: Notebook
) -> None:
    """Note on the price what a cell under one of the `WORDED_ROLES` says.

    `least` is the lowest number in that column.
    """
    view, row, column = origin
    cell = view.cell(row, column)
    if is_blank(cell):
        return
    text = " ".join(as_text(cell).split())
    match role:
        case Role.SOLD_AS:
            offer.sold_as = text
        case Role.OWN_WORDS:
            offer.description = f"{offer.description} {text}".strip()
        case Role.OWN_CODE:
            offer.code = text
        case Role.TAX_INCLUDED:
            offer.tax_included = _includes_tax(cell, text, origin, notebook)
        case Role.STATUS:
            offer.standing = _standing(text, origin, notebook) or offer.standing
        case Role.COMPLIES if measure_in(cell, "") == 0:
            offer.standing = Standing(Status.DISQUALIFIED, origin)
        case Role.IS_OUT if measure_in(cell, "") == 1 or folded(text) in TICKS:
            offer.standing = Standing(Status.DISQUALIFIED, origin)
        case Role.TERMS:
            _read_terms(offer, text, origin, notebook)
        case Role.ALTERNATIVE if _is_alternative(cell, text, least):
            offer.standing = Standing(Status.ALTERNATIVE, origin)
        case Role.REVISION:
            offer.revision = _revision(cell, text)
        case Role.VALID_UNTIL:
            offer.valid_until = _last_day(cell, text)
            if offer.valid_until is None:
                notebook.note_line(view, row, "no date in the column of validity")


def _read_terms(offer: QuotedPrice, text: str, origin: Origin, notebook: Notebook) -> None:
    """A remark beside one price, such as "per 100" or "plus 5% freight"."""
    if not changes_price(text, offer.price):
        return
    sentence = read_sentence(text, notebook.mark)
    percents = [percent for term in sentence.terms if (percent := _percent_off_by(term))]
    taxes = [term for term in sentence.terms if isinstance(term, Tax)]
    meanings = [f"{figure(abs(x))}% {'off' if x > 0 else 'on'} the price" for x in percents]
    meanings += [f"The price {'includes' if t.included else 'is without'} tax" for t in taxes]
    if basis := _price_basis(text):
        meanings = [f"The price is {basis}"]
    take = Choice("apply", "; ".join(meanings))
    is_understood = basis or (sentence.is_understood and len(meanings) == len(sentence.terms))
    choices = (
        [LEAVE_OUT] if not meanings else [take, LEAVE_OUT] if is_understood else [LEAVE_OUT, take]
    )
    question = f"“{text[:120]}” stands beside a price."
    key = f"remark:{folded(text)[:120]}" if meanings else "remarks"
    if notebook.ask(key, origin, question, *choices) != take:
        return
    offer.sold_as = basis or offer.sold_as
    for percent in percents:
        add_discount(offer, percent, origin)
    for tax in taxes:
        offer.tax_included, offer.tax_rate = tax.included, tax.percent or offer.tax_rate


def changes_price(remark: str, price: float | None = None) -> bool:
    """Whether words beside a price bear on what is paid."""
    if len(remark) > 300 or not (re.search(r"\d", remark) or "tax" in meaning(remark).ideas):
        return False
    for term in read_sentence(remark).terms:
        if isinstance(term, Discount) and isinstance(term.condition, PaysEarly):
            continue
        if isinstance(term, Delivery | Surcharge | Discount | MinimumOrder):
            return True
        if isinstance(term, Tax) and term.included:
            return True
    return bool(_price_basis(remark)) or _names_another_price(remark, price or 0)


def _names_another_price(remark: str, price: float) -> bool:
    """Money, or a figure with cents, that is near the price beside it and is not that price."""
    return any(
        (one.kind is Kind.MONEY or (one.kind is Kind.NUMBER and re.search(r"[.,]\d\d$", one.text)))
        and price / 2 < one.value < 2 * price
        and not near(one.value, price)
        for one in mentions_in(unaccented(remark), None, True)
    )


def split_price(cell: str) -> tuple[str, str] | None:
    """The figure and the rest of a cell like "52 + VAT" or "25 per 100", if the rest is known."""
    found = re.fullmatch(r"(\D{0,4}\d[\d.,' ]*?) *((?:[^\W\d]|[+/(]).*)", cell.strip())
    if not (found and is_number(found[1])):
        return None
    rest = found[2].strip("() ").replace("+", "plus ")
    rest = f"per {rest[1:].strip()}" if re.fullmatch(r"/ ?10+", rest) else rest
    sentence = read_sentence(rest)
    is_tax = sentence.is_understood and [type(term) for term in sentence.terms] == [Tax]
    is_known = is_tax or _price_basis(rest) == rest or status_of(rest) in PUTS_OUT
    return (found[1], rest) if is_known else None


def read_rest_of_price(offer: QuotedPrice, rest: str) -> None:
    """Note on a price what `split_price` found after its figure."""
    if status := status_of(rest):
        offer.standing = Standing(status, offer.origin)
    elif _price_basis(rest):
        offer.sold_as = rest
    else:
        tax = tax_in_heading(rest)
        offer.tax_included, offer.tax_rate = tax.included, tax.percent or offer.tax_rate


def _price_basis(remark: str) -> str:
    """The "per 100" of "Price per 100"."""
    found = _PER_PACK.search(remark.strip(" .()"))
    return found[0] if found and re.search(r"\d", found[0]) and read_pack(found[0]) else ""


def _percent_off_by(term: Term) -> float | None:
    if isinstance(term, Discount):
        return term.percent if term.condition is None else None
    if isinstance(term, Surcharge) or (isinstance(term, Delivery) and term.free_from is None):
        return term.percent and -term.percent
    return None


def _includes_tax(cell: Cell, text: str, origin: Origin, notebook: Notebook) -> bool:
    if (said := measure_in(cell, "")) is not None or (said := rough(cell)) is not None:
        return bool(said)
    stated = tax_in_heading(text).included
    if stated is None:
        stated = tax_in_heading(f"{text} VAT").included
    if stated is not None:
        return stated
    without, including = Choice("no", "It does not"), Choice("yes", "It includes tax")
    question = f"does “{text}” mean that the price includes tax?"
    answer = notebook.ask(f"tax:{folded(text)}", origin, question, without, including)
    return answer == including


def _standing(text: str, origin: Origin, notebook: Notebook) -> Standing | None:
    status = status_of(text)
    if status is None:
        question = f"a bid is marked “{text[:80]}”. Does it count?"
        answer = notebook.ask(f"marked:{folded(text)[:80]}", origin, question, _COUNTS, _IS_OUT)
        return Standing(Status.DISQUALIFIED, origin, True) if answer == _IS_OUT else None
    return None if status is Status.VALID else Standing(status, origin)


def _is_alternative(cell: Cell, text: str, least: float) -> bool:
    """Offers are numbered from 0 or 1, or the alternatives are ticked."""
    if (number := rough(cell)) is not None:
        return number > least
    return measure_in(cell, "") == 1 or folded(text) == "x" or status_of(text) is Status.ALTERNATIVE


def _revision(cell: Cell, text: str) -> float:
    """A number that is higher for a later quote: of its date, its revision or its letter."""
    if day := _day_in(cell, text):
        return day.toordinal()
    if (number := rough(cell)) is not None:
        return number
    digits = re.search(r"\d+", text)
    return int(digits[0]) if digits else ord(text[-1].upper()) - ord("A")


def _day_in(cell: Cell, text: str) -> date | None:
    if (serial := rough(cell)) and _SERIAL_DAYS[0] < serial < _SERIAL_DAYS[1]:
        return _FIRST_SERIAL_DAY + timedelta(days=serial)
    with suppress(ValueError):
        return date.fromisoformat(text[:10]) if "-" in text else None
    return None


def _last_day(cell: Cell, text: str) -> date | None:
    for term in read_sentence(text).terms:
        if isinstance(term, Dated):
            return term.day
        if isinstance(term, Validity):
            return term.until
    return _day_in(cell, text)


def after_discounts(*percents: float) -> float:
    """The one discount that several make, each taken off what the others leave."""
    left = 1.0
    for percent in percents:
        left *= 1 - percent / 100
    return float(f"{100 * (1 - left):.12g}")


def settle_charges(line: Line, offer: QuotedPrice, notebook: Notebook) -> None:
    """Turn the figures that the tender has no key for into those that it has."""
    terms = offer.terms
    if _UNSETTLED.isdisjoint(terms) and not offer.extension:
        return
    if Role.TAX_RATE in terms:
        offer.tax_rate = terms.pop(Role.TAX_RATE)[0]
    if Role.OFFERED in terms:
        offer.offered, origin = terms.pop(Role.OFFERED)
        if line.demand is None or offer.offered < line.demand:
            terms.setdefault(Role.MAX_QUANTITY, (offer.offered, origin))
    if Role.DISCOUNT_AMOUNT in terms:
        amount, origin = terms.pop(Role.DISCOUNT_AMOUNT)
        if amount and offer.price:
            add_discount(offer, _percent_off(line, offer, abs(amount), origin, notebook), origin)
    _take_charge_for_line(line, offer)
    if Role.SURCHARGE in terms:
        percent, origin = terms.pop(Role.SURCHARGE)
        add_discount(offer, -percent, origin)


def _take_charge_for_line(line: Line, offer: QuotedPrice) -> None:
    """The line's total may show that a charge is money for the whole line."""
    if not (offer.extension and offer.price and line.demand):
        return
    goods = line.amount(offer)
    for role in (Role.TRANSPORT, Role.SURCHARGE):
        amount, origin = offer.terms.get(role, (0, offer.origin))
        if amount and near(offer.extension[0], goods + amount):
            del offer.terms[role]
            offer.terms[Role.TRANSPORT] = amount / line.demand, origin


def add_discount(offer: QuotedPrice, percent: float, origin: Origin) -> None:
    if percent:
        offer.terms[Role.DISCOUNT] = after_discounts(offer.discount, percent), origin


def _percent_off(
    line: Line, offer: QuotedPrice, amount: float, origin: Origin, notebook: Notebook
) -> float:
    """Money off is for a unit or for the whole line. A line total shows which."""
    price, count = offer.price or 0, (line.demand or 1) / offer.per
    off_each, off_line = 100 * amount / price, 100 * amount / (price * count)
    for percent in (off_each, off_line):
        if offer.extension and near(offer.extension[0], price * count * (1 - percent / 100)):
            return percent
    if count == 1 or amount >= price:
        return off_line
    question = "is the discount in this column off each unit, or off the whole line?"
    answer = notebook.ask("money off", origin, question, _PER_UNIT, _PER_LINE)
    return off_each if answer == _PER_UNIT else off_line
