"""What the sentences around a table say of its prices: tax, currency, validity and standing."""

import re
from collections.abc import Sequence
from datetime import date

from solver.files.tables import VALUE
from solver.reading.lines.quoted import PUTS_OUT, QuotedPrice, QuotedTable, Remark, Standing
from solver.reading.lines.remarks import remarks_of
from solver.reading.matching.same_vendors import is_revision, quoted_on
from solver.reading.plan import Plan
from solver.reading.questions import Choice
from solver.reading.tender.currencies import SHARED_SIGNS
from solver.reading.tender.stated_offers import (
    AllOrNone,
    StatedOffer,
    ask_about_lapsed,
    record_offers,
)
from solver.reading.tender.traced import Reading
from solver.reading.wording import terms
from solver.reading.wording.charges import ALL_OR_NONE, multiple_in, without_shares
from solver.reading.wording.conditions import leaves_out_a_cost
from solver.reading.wording.figures import currency_named
from solver.reading.wording.headings import is_company, meaning
from solver.reading.wording.measures import measure_in
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import Sentence, read_sentence
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.statuses import Status, asks_if_valid, status_of, status_within
from solver.text.names import folded, vendor_key

_AS_WRITTEN = Choice("keep", "Take them as they are written")
_CHANGE_MONEY = (terms.Delivery, terms.Surcharge, terms.Discount, terms.Together)
_ASKED_ABOUT = (*_CHANGE_MONEY, terms.MostLots, terms.MinimumOrder)


class StatedTerms:
    """First `before_matching`, for what belongs to prices; later `record`, for what names items."""

    def __init__(self, reading: Reading, tables: Sequence[QuotedTable], plan: Plan) -> None:
        self.reading = reading
        self._bare = _bare_names(reading, tables, plan)
        self.unread: list[tuple[QuotedTable, Remark]] = []
        """Remarks that state no term, for the account to look through."""
        self._offers: list[StatedOffer] = []
        self._revisions: list[QuotedTable] = []
        self._multiplied: set[QuotedPrice] = set()

    def before_matching(self, facts: QuotedTable) -> None:
        if facts.vendor and is_revision(facts):
            self._revisions.append(facts)
        for one in (one for one in facts.vendor_terms if one.unit):
            [(key, stated)] = one.terms.items()
            one.terms = {self._key_of(key.removeprefix(VALUE), one.unit): stated}
        for column in facts.plan.having(Role.PRICE):
            plan, origin = facts.plan.columns[column], (facts.view, facts.plan.heading, column)
            self._multiply(facts, Remark(plan.vendor, plan.name, plan.name, origin))
        for remark in remarks_of(facts):
            self._take(facts, remark._replace(vendor=_whose(facts, remark)))

    def record(self) -> None:
        for facts in self._revisions:
            ask_about_lapsed(facts, self._offers, self.reading)
        record_offers(self._offers, self.reading)

    def _key_of(self, name: str, unit: str) -> str:
        if folded(name) not in self._bare:
            return f"{VALUE}{name} ({unit})"
        note = f"“{name}” is counted in {unit}. Check that its plain numbers are {unit} too."
        self.reading.note_once(note, note)
        return VALUE + name

    def _take(self, facts: QuotedTable, remark: Remark) -> None:
        if remark.vendor and (status := _status_in(facts, remark)):
            for offer in _prices_of(facts, remark.vendor):
                offer.standing = Standing(status, remark.origin)
            return
        remark = remark._replace(text=without_shares(remark.text))
        sentence = self._read(remark)
        self._multiply(facts, remark)
        for term in sentence.terms:
            self._apply_plainly(facts, remark, term)
        if asked := list(filter(_needs_asking, sentence.terms)):
            self._offers += [StatedOffer(facts, remark, x, sentence.is_understood) for x in asked]
        elif remark.vendor and ALL_OR_NONE.search(unaccented(remark.text)):
            self._offers.append(StatedOffer(facts, remark, AllOrNone()))
        else:
            _take_currency(facts, remark)
            is_open = sentence.unexplained or not sentence.terms or leaves_out_a_cost(remark.text)
            if is_open and not multiple_in(remark.text):
                self.unread.append((facts, remark))

    def _read(self, remark: Remark) -> Sentence:
        """Without "Note:" and the vendor's own name, which limit no term."""
        label, colon, rest = remark.text.partition(":")
        text = rest if colon and meaning(label).ideas == {"remark"} else remark.text
        for name in filter(None, (remark.vendor, *remark.vendor.split()[:1])):
            text = re.sub(rf"(?<!\w){re.escape(name)}(?!\w):?", " ", text)
        return read_sentence(text, self.reading.mark)

    def _multiply(self, facts: QuotedTable, remark: Remark) -> None:
        if not (size := multiple_in(remark.text)):
            return
        times = Choice("multiply", f"Multiply the prices by {size:,}")
        question = f"“{remark.text[:120]}” says that the figures are in units of {size:,}."
        answer = self.reading.ask(f"multiple:{size}", remark.origin, question, times, _AS_WRITTEN)
        baselines = [line.baseline for line in facts.lines if line.baseline and not remark.vendor]
        for offer in [*_prices_of(facts, remark.vendor), *baselines] if answer == times else ():
            if offer not in self._multiplied:
                self._multiplied.add(offer)
                offer.per /= size

    def _apply_plainly(self, facts: QuotedTable, remark: Remark, term: terms.Term) -> None:
        """Terms that say what the prices are need no question. A column's own word comes first."""
        match term:
            case terms.Tax(included, percent):
                for offer in _prices_of(facts, remark.vendor):
                    if offer.tax_included is None:
                        offer.tax_included = included
                    if offer.tax_rate is None:
                        offer.tax_rate = percent
            case terms.Validity():
                day = term.last_day(quoted_on(facts))
                for offer in _prices_of(facts, remark.vendor):
                    offer.valid_until = offer.valid_until or day
            case terms.LeadTime(days) if remark.vendor:
                if not any(one.origin[1] == remark.origin[1] for one in facts.vendor_terms):
                    key = self._key_of("Lead time", "days")
                    facts.add_vendor_term(remark.vendor, key, days, remark.origin)


def _bare_names(reading: Reading, tables: Sequence[QuotedTable], plan: Plan) -> set[str]:
    """The measures that go by their own names, which a term of the same name must then share."""
    names = {name for own in reading.tables.measures.values() for name in own}
    for table in (table for table in plan.tables if table.kind != "skip"):
        names |= {table.columns[column].name for column in table.having(Role.MEASURE)}
    plain = (one for facts in tables for one in facts.vendor_terms if not one.unit)
    return set(map(folded, names | {key.removeprefix(VALUE) for one in plain for key in one.terms}))


def _needs_asking(term: terms.Term) -> bool:
    """Free delivery costs nothing, and what is saved by paying early is no part of a price."""
    if isinstance(term, terms.Delivery):
        is_free = term.percent == 0 or (term.charge is not None and not term.charge.amount)
        return not is_free or term.free_from is not None
    if isinstance(term, terms.Discount) and isinstance(term.condition, terms.PaysEarly):
        return False
    return isinstance(term, _ASKED_ABOUT)


def _whose(facts: QuotedTable, remark: Remark) -> str:
    """Under a table of several vendors, a sentence is that of the one whom it names."""
    if remark.vendor:
        return facts.renamed.get(remark.vendor, remark.vendor)
    words = f" {vendor_key(remark.text.replace(':', ' '))} "
    named = [name for name in facts.vendors if f" {vendor_key(name)} " in words]
    if not named:
        named = [name for name in facts.vendors if f" {vendor_key(name).split()[0]} " in words]
    if not named and (mark := re.match(r"[*†‡^]+", remark.text)):
        named = [name for name in facts.vendors if _is_marked(facts, name, mark[0])]
    return named[0] if len(named) == 1 else ""


def _is_marked(facts: QuotedTable, vendor: str, mark: str) -> bool:
    """Whether a footnote's mark stands after the vendor's name in the headings."""
    rows = facts.view.rows[facts.plan.top : facts.plan.first]
    return any(
        str(cell).replace(" ", "") == vendor.replace(" ", "") + mark
        for cells in rows
        for cell in cells
    )


def _take_currency(facts: QuotedTable, remark: Remark) -> None:
    """From a sentence like "All prices are in GBP", for prices with no currency or a bare $."""
    is_about_prices = meaning(remark.text).ideas & {"price", "currency", "amount"} or re.search(
        r"\b(amounts|figures|quoted|payable) (are )?in\b", remark.text, re.IGNORECASE
    )
    is_plain = is_about_prices and not (re.search(r"\d", remark.text) or is_company(remark.text))
    if is_plain and (currency := currency_named(remark.text)):
        for offer in _prices_of(facts, remark.vendor):
            if not offer.currency or currency in SHARED_SIGNS.get(offer.currency, ()):
                offer.currency = currency


def _status_in(facts: QuotedTable, remark: Remark) -> Status | None:
    """The status with which a remark puts its vendor out, if it does."""
    status = status_of(remark.last_cell) or status_of(remark.text)
    if status in PUTS_OUT:
        return status
    label = remark.text.removesuffix(remark.last_cell)
    if asks_if_valid(label) and measure_in(remark.last_cell, "") == 0:
        return Status.DISQUALIFIED
    # On a vendor's own quote, "may be withdrawn" is small print.
    return None if facts.vendor else status_within(remark.text)


def _prices_of(facts: QuotedTable, vendor: str) -> list[QuotedPrice]:
    return [offer for offer in facts.prices if vendor in ("", offer.vendor)]


def warn_of_expiry(offers: list[QuotedPrice], reading: Reading, today: date) -> None:
    days = {offer.vendor: offer.valid_until for offer in offers if offer.valid_until}
    for vendor, day in days.items():
        if day < today:
            reading.notes.append(f"The quote of “{vendor}” was valid only until {day}.")
