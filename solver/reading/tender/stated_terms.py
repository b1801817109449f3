"""What the sentences around a table change: tax, delivery, discounts, validity and lead time."""

import re
from datetime import date

from solver.files.tables import VALUE, Row
from solver.reading.lines.quoted import PUTS_OUT, QuotedPrice, QuotedTable, Remark, Standing
from solver.reading.lines.remarks import remarks_of
from solver.reading.matching.same_vendors import is_revision, quoted_on
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender import conditions
from solver.reading.tender.traced import Reading
from solver.reading.wording import terms
from solver.reading.wording.charges import ALL_OR_NONE, multiple_in
from solver.reading.wording.figures import currency_in
from solver.reading.wording.headings import meaning
from solver.reading.wording.measures import measure_in
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import Sentence, read_sentence
from solver.reading.wording.spelling import unaccented
from solver.reading.wording.statuses import Status, asks_if_valid, status_of, status_within
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

LEAD_TIME = "Lead time"
_STILL_HOLDS = Choice("keep", "That still holds")
_LAPSED = Choice("remove", "That no longer holds")
_ALL_OR_NONE = Choice("apply", "Buy all that it offers, or nothing from it")
_AS_WRITTEN = Choice("keep", "Take them as they are written")
_CHANGE_MONEY = (terms.Delivery, terms.Surcharge, terms.Discount, terms.Together)
_ASKED_ABOUT = (*_CHANGE_MONEY, terms.MostLots, terms.MinimumOrder)


class StatedTerms:
    """First `before_matching`, for what belongs to prices; later `record`, for what names items."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.unread: list[tuple[QuotedTable, Remark]] = []
        """Remarks that state no term, for the account to look through."""
        self._all_or_none: list[Remark] = []
        self._revisions: list[QuotedTable] = []
        self._multiplied: set[QuotedPrice] = set()
        self._offers: list[tuple[QuotedTable, Remark, terms.Term]] = []

    def before_matching(self, facts: QuotedTable) -> None:
        if facts.vendor and is_revision(facts):
            self._revisions.append(facts)
        for column in facts.plan.having(Role.PRICE):
            plan, origin = facts.plan.columns[column], (facts.view, facts.plan.heading, column)
            self._multiply(facts, Remark(plan.vendor, plan.name, plan.name, origin))
        for remark in remarks_of(facts):
            remark = remark._replace(vendor=_whose(facts, remark))
            if remark.vendor and (status := _status_in(facts, remark)):
                for offer in _prices_of(facts, remark.vendor):
                    offer.standing = Standing(status, remark.origin)
                continue
            sentence = self._read(remark)
            self._multiply(facts, remark)
            asked = [term for term in sentence.terms if _needs_asking(term)]
            if not asked and remark.vendor and ALL_OR_NONE.search(unaccented(remark.text)):
                self._all_or_none.append(remark)
            if not asked:
                _take_currency(facts, remark)
            self._offers += [(facts, remark, term) for term in asked]
            for term in sentence.terms:
                self._apply_plainly(facts, remark, term)
            if not (asked or multiple_in(remark.text)) and (
                not sentence.terms or sentence.unexplained
            ):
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
                    _add(facts, remark, VALUE + LEAD_TIME, days)

    def record(self) -> None:
        """Ask about each offer, and write down those that the buyer takes."""
        for facts in self._revisions:
            self._ask_about_lapsed(facts)
        for remark in self._all_or_none:
            question = f"“{remark.vendor}” writes “{remark.text[:200].rstrip('.')}”."
            key = f"all or none:{vendor_key(remark.vendor)}"
            if (
                self.reading.ask(key, remark.origin, question, _ALL_OR_NONE, LEAVE_OUT)
                == _ALL_OR_NONE
            ):
                vendor = self.reading.name_of("vendors", remark.vendor)
                conditions.add_all_or_none(self.reading.tables, vendor)
        for facts, remark, term in self._offers:
            effect = self._effect(facts, remark, term)
            text = " ".join(remark.text.split())[:200].rstrip(".")
            whose = f"“{remark.vendor}” writes" if remark.vendor else "the sheet says"
            key = f"term:{vendor_key(remark.vendor)}:{folded(text)}:{type(term).__name__}"
            if not effect:
                question = f"{whose} “{text}”. Parley cannot apply that; the editor can."
                self.reading.ask(key, remark.origin, question, LEAVE_OUT)
                continue
            if self._is_in_tender(remark, term):
                self._apply(facts, remark, term)
                continue
            take = Choice("apply", effect)
            is_understood = self._read(remark).is_understood
            # A charge that is partly understood is nearer the truth than none. A discount is not.
            is_likely = is_understood or isinstance(term, terms.Delivery | terms.Surcharge)
            choices = (take, LEAVE_OUT) if is_likely else (LEAVE_OUT, take)
            doubt = "" if is_understood else " Not all of that is understood."
            if self.reading.ask(key, remark.origin, f"{whose} “{text}”.{doubt}", *choices) == take:
                self._apply(facts, remark, term)

    def _ask_about_lapsed(self, facts: QuotedTable) -> None:
        """The tender may hold offers of a vendor that its revised quote no longer makes."""
        rows, name = self.reading.tables.rows, self.reading.name_of("vendors", facts.vendor)
        stated = {type(term) for table, _, term in self._offers if table is facts}
        earlier = [row for row in rows.get("rebates", []) if row.get("vendor") == name]
        waiving = [
            row for row in rows["vendors"] if row.get("name") == name and row.get("free_from")
        ]
        earlier = [] if terms.Discount in stated else earlier
        waiving = [] if terms.Delivery in stated else waiving
        if not (earlier or waiving):
            return
        what = "its rebate" if earlier else "its terms of delivery"
        question = f"the revised quote of “{name}” no longer mentions {what}."
        origin = (facts.view, facts.plan.heading, 0)
        if self.reading.ask(f"lapsed:{name}", origin, question, _STILL_HOLDS, _LAPSED) == _LAPSED:
            rows["rebates"] = [row for row in rows["rebates"] if row not in earlier]
            for vendor in waiving:
                del vendor["free_from"], vendor["fixed_cost"]

    def _is_in_tender(self, remark: Remark, term: terms.Term) -> bool:
        """A revised quote states its terms again, and the buyer is asked only about new ones."""
        rows, key = self.reading.tables.rows, vendor_key(remark.vendor)

        def own(table: str, column: str) -> list[Row]:
            return [row for row in rows.get(table, []) if vendor_key(str(row.get(column))) == key]

        match term:
            case terms.Delivery(terms.Sum(charge), None, free):
                stated = charge, free.amount if free else None
                return any(
                    (v.get("fixed_cost"), v.get("free_from")) == stated
                    for v in own("vendors", "name")
                )
            case terms.Discount(float(percent), None, None):
                return {bid.get("discount") for bid in own("bids", "vendor")} == {percent}
            case terms.Discount(
                float(percent), None, terms.WinsAll() | terms.WinsNamedLots() as lots
            ):
                scope = conditions.scope_of(self.reading.tables, self._items(remark, lots))
                rebate = {"percent": percent, **scope}
                return any(rebate.items() <= row.items() for row in own("rebates", "vendor"))
        return False

    def _items(self, remark: Remark, lots: conditions.Lots) -> list[str]:
        tables = self.reading.tables
        names = list(dict.fromkeys(b["item"] for b in conditions.bids_of(tables, remark.vendor)))
        return conditions.named_lots(lots, names, conditions.groups_of(tables))

    def _effect(self, facts: QuotedTable, remark: Remark, term: terms.Term) -> str:
        """What would be done with a term, as a button says it; nothing if it cannot be done."""
        if isinstance(term, terms.MostLots):
            return f"At most {term.count} lots for {'this' if remark.vendor else 'each'} vendor"
        if not remark.vendor:
            return ""
        match term:
            case terms.Delivery(terms.Sum(charge), None, terms.Sum(free_from)):
                return f"Charge {figure(charge)} unless its goods reach {figure(free_from)}"
            case terms.Delivery(terms.Sum(charge), None, None) | terms.Surcharge(
                terms.Sum(charge), None
            ):
                return f"Charge {figure(charge)} once, if it wins anything"
            case terms.Delivery(None, float(percent), None) | terms.Surcharge(None, float(percent)):
                return f"Add {figure(percent)}% to its prices"
            case terms.Delivery(None, None, terms.Sum(free_from)) if _has_charge(facts, remark):
                return f"Waive its charge when its goods reach {figure(free_from)}"
            case terms.Discount(float(percent), None, None):
                return f"Take {figure(percent)}% off its prices"
            case terms.Discount(None, terms.Sum(amount), None):
                return f"Take {figure(amount)} off its whole offer"
            case terms.Discount(float(percent), None, terms.OrderReaches(terms.Sum(value))):
                return f"{figure(percent)}% off when its goods reach {figure(value)}"
            case terms.Discount(float(percent), None, terms.WinsLots(count)):
                return f"{figure(percent)}% off when it wins {count} lots"
            case terms.Discount(
                float(percent), None, terms.WinsAll() | terms.WinsNamedLots() as lots
            ):
                count = len(self._items(remark, lots))
                return (
                    f"{figure(percent)}% off those {count} items if it wins them all"
                    if count
                    else ""
                )
            case terms.Together(lots, terms.Sum(price)) if len(self._items(remark, lots)) > 1:
                return f"One price of {figure(price)} for those lots together"
            case terms.MinimumOrder(terms.Sum(value), None):
                return f"Order at least {figure(value)} from it, or nothing"
        return ""

    def _apply(self, facts: QuotedTable, remark: Remark, term: terms.Term) -> None:
        tables = self.reading.tables
        vendor = self.reading.name_of("vendors", remark.vendor) if remark.vendor else ""
        match term:
            case terms.MostLots(count):
                conditions.add_most_lots(tables, vendor, count)
            case terms.Delivery(charge, percent) | terms.Surcharge(charge, percent):
                if charge:
                    _add(facts, remark, Role.FIXED_COST, charge.amount, charge.currency)
                if percent:
                    _add(facts, remark, Role.DISCOUNT, -percent)
                if isinstance(term, terms.Delivery) and (free := term.free_from):
                    _add(facts, remark, Role.FREE_FROM, free.amount, free.currency)
            case terms.Discount(None, terms.Sum(amount, currency)):
                _add(facts, remark, Role.DISCOUNT_AMOUNT, amount, currency)
            case terms.Discount(float(percent), _, None):
                _add(facts, remark, Role.DISCOUNT, percent)
            case terms.Discount(float(percent), _, terms.OrderReaches(value)):
                conditions.add_rebate(tables, vendor, percent, value.amount)
            case terms.Discount(float(percent), _, terms.WinsLots(count)):
                conditions.add_rebate(tables, vendor, percent, count, of="items")
            case terms.Discount(float(percent), _, terms.WinsAll() | terms.WinsNamedLots() as lots):
                items = self._items(remark, lots)
                scope = conditions.scope_of(tables, items)
                conditions.add_rebate(tables, vendor, percent, len(items), of="items", **scope)
            case terms.Together(lots, terms.Sum(price)):
                items = self._items(remark, lots)
                label = " and ".join(items) if len(items) == 2 else f"{len(items)} lots together"
                conditions.add_package(tables, conditions.Package(vendor, label, items, price))
            case terms.MinimumOrder(terms.Sum(value, currency)):
                _add(facts, remark, Role.MIN_VALUE, value, currency)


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
    """From a sentence like "All prices are in GBP", for the prices that name none themselves."""
    is_below = remark.origin[1] > facts.plan.heading
    is_plain = not re.search(r"\d", remark.text) and meaning(remark.text).ideas & {
        "price",
        "currency",
    }
    if is_below and is_plain and (currency := currency_in(remark.text)):
        for offer in _prices_of(facts, remark.vendor):
            offer.currency = offer.currency or currency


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


def _has_charge(facts: QuotedTable, remark: Remark) -> bool:
    return any(t.vendor == remark.vendor and Role.FIXED_COST in t.terms for t in facts.vendor_terms)


def _add(facts: QuotedTable, remark: Remark, key: str, amount: float, currency: str = "") -> None:
    stated = {key: (float(amount), remark.origin)}
    facts.vendor_terms.append(
        QuotedPrice(remark.vendor, remark.origin, currency=currency, terms=stated)
    )


def warn_of_expiry(offers: list[QuotedPrice], reading: Reading, today: date) -> None:
    days = {offer.vendor: offer.valid_until for offer in offers if offer.valid_until}
    for vendor, day in days.items():
        if day < today:
            reading.notes.append(f"The quote of “{vendor}” was valid only until {day}.")
