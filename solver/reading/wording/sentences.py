"""From a sentence or a heading to the terms that it states, with an account of the rest."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from solver.reading.wording import term_words as words
from solver.reading.wording import terms
from solver.reading.wording.clauses import Clause
from solver.reading.wording.mentions import Kind, blanked, mentions_in
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.terms import Condition, Delivery, Sum, Tax, Term

LONGEST = 2_000
_CLAUSE = re.compile(rf"(?:(?:{words.ABBREVIATION.pattern})\.|\.(?! )|[^;|。!.])+")
_WORDS = re.compile(r"[^\W\d_]+")
_ABOUT_PRICE = (terms.Discount, terms.Surcharge, Delivery, terms.Together)
_TAX_REACH = 30
_NO_CHARGE = Sum(0)


@dataclass(frozen=True)
class Sentence:
    terms: tuple[Term, ...]
    unexplained: tuple[str, ...]
    """The figures that no term accounts for, and the words that may limit a term."""

    @property
    def is_understood(self) -> bool:
        """Whether its terms may be applied without asking."""
        return not self.unexplained


@lru_cache(maxsize=4096)
def read_sentence(text: str, mark: str | None = None, day_first: bool = True) -> Sentence:
    """`mark` is the file's decimal mark, and `day_first` says whether 01/02/2030 is in February."""
    plain = unaccented(text[:LONGEST].replace("\n", "; ")).replace("_", " ")
    mentions = mentions_in(plain, mark, day_first)
    for mention in mentions:
        plain = blanked(plain, mention.start, mention.end)
    found: list[Term] = []
    unexplained = ["…"] if len(text) > LONGEST else []
    for stretch in _CLAUSE.finditer(plain):
        clause = Clause(stretch[0], stretch.start(), mentions)
        has_money = bool(clause.figures(Kind.MONEY))
        stated = [term for rule in _RULES for term in rule(clause)]
        if has_money and any(
            isinstance(term, (*_ABOUT_PRICE, terms.MinimumOrder)) for term in stated
        ):
            # In "delivery £20 plus VAT" the tax is the charge's, and says nothing of the prices.
            stated = [term for term in stated if not isinstance(term, Tax)]
        found += stated
        unexplained += [m.text for m in clause.unused if m.kind is not Kind.REFERENCE]
        unexplained += _limiting_words(clause, stated)
    found = _joined(found)
    if any(_lacks_its_charge(term) for term in found):
        unexplained.append("the charge for delivery")
    return Sentence(tuple(found), tuple(unexplained))


def _limiting_words(clause: Clause, stated: list[Term]) -> list[str]:
    """Any unknown word may limit what changes a price: "5% off frozen goods"."""
    if any(isinstance(term, _ABOUT_PRICE) for term in stated):
        clause.use(words.PLAIN, words.AWARDED, words.ALL)
        return _WORDS.findall(clause.rest) + words.EACH_TIME.findall(clause.text)
    if any(isinstance(term, Tax) for term in stated):
        return words.EXCEPT.findall(clause.rest)
    return []


def _lacks_its_charge(term: Term) -> bool:
    return isinstance(term, Delivery) and term.charge is None and term.percent is None


def _joined(found: list[Term]) -> list[Term]:
    """ "Delivery £40. Free delivery over £500." is one term, and so are a tax and its rate."""
    joined: list[Term] = []
    for term in found:
        last = joined[-1] if joined else None
        if isinstance(term, Tax | Delivery) and type(last) is type(term):
            known = {name: value for name, value in vars(last).items() if value is not None}
            if all(vars(term)[name] in (None, value) for name, value in known.items()):
                joined[-1] = replace(term, **known)
                continue
        joined.append(term)
    return joined


def _tax(clause: Clause) -> Iterator[Term]:
    named = words.TAX.search(clause.rest)
    anchor, included = words.TAX, None
    if clause.use(words.WITHOUT_TAX):
        anchor, included = words.WITHOUT_TAX, False
    elif clause.use(words.WITH_TAX):
        anchor, included = words.WITH_TAX, True
    elif named:
        included = _is_included(clause, named)
    else:
        return
    rate = (
        clause.take(Kind.PERCENT, near=words.TAX if named else anchor)
        if _has_rate(clause)
        else None
    )
    clause.use(words.TAX)
    if included is not None or rate:
        yield Tax(included, rate.value if rate else None)


def _has_rate(clause: Clause) -> bool:
    """In "5% discount on prices ex VAT" the only percentage is not the tax's."""
    is_wanted = clause.has(words.DISCOUNT) or clause.has(words.SURCHARGE)
    return len(clause.figures(Kind.PERCENT)) > (1 if is_wanted else 0)


def _is_included(clause: Clause, subject: re.Match[str]) -> bool | None:
    """By the nearest word, as in "including delivery, excluding VAT", and any "not" before it."""
    said = [
        (max(found.start() - subject.end(), subject.start() - found.end()), included, found)
        for pattern, included in ((words.INCLUDED, True), (words.EXCLUDED, False))
        for found in pattern.finditer(clause.text)
    ]
    # A comma between them makes a word the farther of two, and a lone letter must be adjacent.
    said = [
        (gap + 10 * ("," in _between(clause, found, subject)), included, found)
        for gap, included, found in said
        if gap <= 1 or len(found[0]) > 1
    ]
    gap, included, found = min(said, key=lambda one: one[0], default=(0, True, subject))
    if found is subject or gap > _TAX_REACH:
        return None
    clause.use_at(found)
    denial = words.NOT.search(clause.text, max(0, found.start() - 12), found.end() + 4)
    if denial:
        clause.use_at(denial)
    return included != bool(denial)


def _between(clause: Clause, one: re.Match[str], other: re.Match[str]) -> str:
    return clause.text[min(one.end(), other.end()) : max(one.start(), other.start())]


def _validity(clause: Clause) -> Iterator[Term]:
    if clause.has(words.VALID):
        span = clause.take(Kind.DAYS, near=words.VALID)
        days = [figure.day for figure in clause.figures(Kind.DATE) if figure.day]
        if span or days:
            clause.use(words.VALID)
            clause.unused = [figure for figure in clause.unused if figure.kind is not Kind.DATE]
        if span:
            stated = terms.Validity(days=span.value)
            yield terms.Validity(stated.last_day(days[0])) if days else stated
        elif days:
            yield terms.Validity(max(days))


def _dated(clause: Clause) -> Iterator[Term]:
    if clause.has(words.DELIVERY) or clause.has(words.REVISION):
        return
    is_alone = not _WORDS.search(clause.rest)
    figure = clause.take(Kind.DATE) if is_alone else clause.take(Kind.DATE, near=words.DATE)
    if figure and figure.day:
        yield terms.Dated(figure.day)


def _minimum_order(clause: Clause) -> Iterator[Term]:
    if not clause.has(words.MINIMUM_ORDER):
        return
    kinds = (Kind.QUANTITY, Kind.NUMBER) if clause.has(words.OF_QUANTITY) else (Kind.QUANTITY,)
    if quantity := clause.take(*kinds, near=words.MINIMUM_ORDER):
        yield terms.MinimumOrder(quantity=quantity.value)
    elif money := clause.take(Kind.MONEY, near=words.MINIMUM_ORDER):
        yield terms.MinimumOrder(Sum(money.value, money.currency))


def _discount(clause: Clause) -> Iterator[Term]:
    if not clause.has(words.DISCOUNT) or not clause.figures(Kind.PERCENT, Kind.MONEY):
        return
    if clause.has(words.DENIAL):
        return
    if len(clause.figures(Kind.PERCENT)) > 1:
        # Which condition goes with which percentage is for the buyer to say.
        return
    percent = clause.take(Kind.PERCENT)
    condition = _condition(clause)
    money = None if percent else clause.take(Kind.MONEY)
    clause.use(words.DISCOUNT)
    if percent:
        yield terms.Discount(percent.value, condition=condition)
    elif money:
        yield terms.Discount(amount=Sum(money.value, money.currency), condition=condition)


def _condition(clause: Clause) -> Condition | None:
    is_for_payment = clause.has(words.PAYMENT) and bool(clause.figures(Kind.DAYS))
    if clause.has(words.EARLY) or is_for_payment:
        within = clause.take(Kind.DAYS, near=words.DISCOUNT) or clause.take(Kind.DAYS)
        clause.take(Kind.DAYS, near=words.PAYMENT)
        clause.use(words.DISCOUNT, words.EARLY, words.PAYMENT)
        return terms.PaysEarly(within.value if within else None)
    if lots := _lots(clause):
        return lots
    if value := clause.take_threshold(words.ABOVE):
        return terms.OrderReaches(value)
    is_conditional = clause.has(words.AWARDED) and clause.has(words.IF)
    if is_conditional and clause.has(words.ALL):
        every = list(words.ALL.finditer(clause.rest))[-1]
        clause.use(words.DISCOUNT, words.AWARDED, words.PLAIN, words.ALL, words.LOT)
        group = list(_WORDS.finditer(clause.rest, every.end()))
        if any(words.EXCEPT.fullmatch(word[0]) for word in group):
            return terms.WinsAll()
        for word in group:
            clause.use_at(word)
        return terms.WinsAll(" ".join(word[0] for word in group))
    return None


def _lots(clause: Clause) -> terms.WinsLots | terms.WinsNamedLots | None:
    figure = clause.take(Kind.LOT_NAMES, Kind.LOT_COUNT)
    if not figure:
        return None
    clause.use(words.LOT, words.TOGETHER, words.AT_LEAST)
    if figure.kind is Kind.LOT_COUNT:
        return terms.WinsLots(int(figure.value))
    return terms.WinsNamedLots(tuple(re.findall(r"\d+", figure.text)))


def _most_lots(clause: Clause) -> Iterator[Term]:
    is_denied = clause.has(words.NOT) and clause.has(words.MORE_THAN)
    if (is_denied or clause.has(words.AT_MOST)) and (count := clause.take(Kind.LOT_COUNT)):
        yield terms.MostLots(int(count.value))


def _together(clause: Clause) -> Iterator[Term]:
    if not (clause.has(words.TOGETHER) or clause.figures(Kind.MONEY, Kind.NUMBER)):
        return
    if clause.has(words.DISCOUNT) or clause.has(words.DELIVERY):
        return
    if lots := _lots(clause):
        yield terms.Together(lots, clause.take_sum())
    elif clause.has(words.ALL) and clause.has(words.TOGETHER) and clause.has(words.LOT):
        clause.use(words.LOT, words.TOGETHER)
        yield terms.Together(terms.WinsAll(), clause.take_sum())


def _surcharge(clause: Clause) -> Iterator[Term]:
    if clause.has(words.DELIVERY) or not clause.has(words.SURCHARGE):
        return
    waived_from = (
        clause.take_threshold(words.BELOW) if len(clause.figures(Kind.MONEY)) > 1 else None
    )
    if figure := clause.take(Kind.PERCENT, Kind.MONEY, near=words.SURCHARGE):
        clause.use(words.SURCHARGE, words.EXCLUDED)
        if waived_from and figure.kind is Kind.MONEY:
            # A charge on small orders works as one for delivery does.
            yield Delivery(Sum(figure.value, figure.currency), free_from=waived_from)
        elif figure.kind is Kind.PERCENT:
            yield terms.Surcharge(percent=figure.value)
        else:
            yield terms.Surcharge(Sum(figure.value, figure.currency))


def _times(clause: Clause) -> Iterator[Term]:
    """Each time goes to the nearest word that says what it is the time of."""
    subjects: dict[re.Pattern[str], Callable[[float], Term]] = {
        words.WARRANTY: terms.Warranty,
        words.PAYMENT: terms.Payment,
        words.DELIVERY: terms.LeadTime,
        words.LEAD_TIME: terms.LeadTime,
    }
    for subject, term in subjects.items():
        if clause.has(subject) and (span := clause.take(Kind.DAYS, near=subject)):
            yield term(span.value)


def _delivery(clause: Clause) -> Iterator[Term]:
    named = words.DELIVERY.search(clause.rest)
    if not (named or clause.has(words.FREE_DELIVERY)):
        return
    is_free = clause.use(words.FREE_DELIVERY, words.FREE)
    if is_free and clause.has(words.DENIAL):
        yield Delivery()
        return
    free_from = clause.take_threshold(words.ABOVE) if is_free else None
    free_from = free_from or clause.take_threshold(words.BELOW)
    percent = clause.take(Kind.PERCENT)
    money = None if percent else clause.take(Kind.MONEY)
    charge = Sum(money.value, money.currency) if money else None
    included = _is_included(clause, named) if named and not is_free else None
    if not (percent or charge or free_from):
        if not (is_free or included is not None):
            return
        charge = _NO_CHARGE if is_free or included else None
    elif included:
        # The prices hold it already, so the figure is no charge on top of them.
        clause.unused += [figure for figure in (percent, money) if figure]
        return
    clause.use(words.DELIVERY, words.SURCHARGE, words.BELOW)
    yield Delivery(charge, percent.value if percent else None, free_from)


def _revision(clause: Clause) -> Iterator[Term]:
    if clause.has(words.REVISION) and not clause.has(words.MAY):
        clause.unused = [figure for figure in clause.unused if figure.kind is not Kind.DATE]
        yield terms.Revision()


_RULES = (
    _tax,
    _validity,
    _dated,
    _minimum_order,
    _discount,
    _most_lots,
    _together,
    _surcharge,
    _times,
    _delivery,
    _revision,
)
"""In this order, as each uses up the figures and words that it understands."""
