"""The offers that vendors state in sentences: each is put to the buyer, and then written down."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from solver.files.tables import Row
from solver.reading.lines.quoted import QuotedTable, Remark
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender import conditions
from solver.reading.tender.traced import Reading
from solver.reading.wording import terms
from solver.reading.wording.roles import Role
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

_STILL_HOLDS = Choice("keep", "That still holds")
_LAPSED = Choice("remove", "That no longer holds")


class AllOrNone:
    """The vendor sells all that it offers, or nothing."""


class StatedOffer(NamedTuple):
    facts: QuotedTable
    remark: Remark
    term: terms.Term | AllOrNone
    is_understood: bool = True
    """Whether its terms account for the whole sentence."""


class _Effect(NamedTuple):
    label: str
    """What a button says."""
    steps: list[Callable[[], None]]
    is_in_tender: bool = False
    """A revised quote states its terms again, and the buyer is asked only about new ones."""


def record_offers(offers: list[StatedOffer], reading: Reading) -> None:
    """Call once the bids are in the tables, as offers speak of the items that were bid for."""
    # A sentence at the foot of every page is one offer.
    for key, offer in {_key(offer): offer for offer in offers}.items():
        remark, effect = offer.remark, _Effects(offer, reading).effect()
        whose = f"“{remark.vendor}” writes" if remark.vendor else "the sheet says"
        said = f"{whose} “{' '.join(remark.text.split())[:200].rstrip('.')}”."
        if effect is None:
            question = f"{said} Parley cannot apply that; the editor can."
            reading.ask(key, remark.origin, question, LEAVE_OUT)
        elif effect.is_in_tender or _is_taken(offer, effect, key, said, reading):
            for step in effect.steps:
                step()


def _key(offer: StatedOffer) -> str:
    words = folded(offer.remark.text)[:200]
    return f"term:{vendor_key(offer.remark.vendor)}:{words}:{type(offer.term).__name__}"


def _is_taken(offer: StatedOffer, effect: _Effect, key: str, said: str, reading: Reading) -> bool:
    """A charge that is partly understood is nearer the truth than none. A discount is not."""
    take = Choice("apply", effect.label)
    is_likely = offer.is_understood or isinstance(offer.term, terms.Delivery | terms.Surcharge)
    choices = (take, LEAVE_OUT) if is_likely else (LEAVE_OUT, take)
    question = said if offer.is_understood else f"{said} Not all of that is understood."
    return reading.ask(key, offer.remark.origin, question, *choices) == take


class _Effects:
    """What one offer would do to the tender."""

    def __init__(self, offer: StatedOffer, reading: Reading) -> None:
        self.facts, self.remark, self.term, _ = offer
        self.tables = reading.tables
        self.vendor = reading.name_of("vendors", self.remark.vendor) if self.remark.vendor else ""

    def effect(self) -> _Effect | None:
        """None if the tender has no way to say it."""
        match self.term:
            case terms.MostLots(count):
                label = f"At most {count} lots for {'this' if self.vendor else 'each'} vendor"
                return _Effect(label, [self._condition(conditions.add_most_lots, count)])
            case _ if not self.vendor:
                return None
            case terms.Delivery(charge, percent, free_from):
                return self._charge(charge, percent, free_from)
            case terms.Surcharge(charge, percent):
                return self._charge(charge, percent, None)
            case terms.Discount(None, terms.Sum() as amount, None):
                label = f"Take {figure(amount.amount)} off its whole offer"
                return _Effect(label, [self._vendor_term(Role.DISCOUNT_AMOUNT, amount)])
            case terms.Discount(percent, None, condition) if percent:
                return self._discount(percent, condition)
            case terms.Together(lots, terms.Sum(price)):
                return self._package(self._items(lots), price)
            case terms.MinimumOrder(terms.Sum() as value, None):
                label = f"Order at least {figure(value.amount)} from it, or nothing"
                return _Effect(label, [self._vendor_term(Role.MIN_VALUE, value)])
            case AllOrNone():
                label = "Buy all that it offers, or nothing from it"
                return _Effect(label, [self._condition(conditions.add_all_or_none)])
        return None

    def _charge(
        self, charge: terms.Sum | None, percent: float | None, free_from: terms.Sum | None
    ) -> _Effect | None:
        if percent:
            step = self._vendor_term(Role.DISCOUNT, terms.Sum(-percent))
            label = f"Add {figure(percent)}% to its prices"
            return None if charge or free_from else _Effect(label, [step], self._all_have(-percent))
        waiving = [self._vendor_term(Role.FREE_FROM, free_from)] if free_from else []
        reach = f"its goods reach {figure(free_from.amount)}" if free_from else ""
        if charge is None:
            own = (term for term in self.facts.vendor_terms if term.vendor == self.remark.vendor)
            has_charge = any(Role.FIXED_COST in term.terms for term in own)
            return (
                _Effect(f"Waive its charge when {reach}", waiving)
                if has_charge and waiving
                else None
            )
        when = f"unless {reach}" if free_from else "once, if it wins anything"
        stated = charge.amount, free_from.amount if free_from else None
        known = [
            (row.get("fixed_cost"), row.get("free_from")) for row in self._own("vendors", "name")
        ]
        steps = [self._vendor_term(Role.FIXED_COST, charge), *waiving]
        return _Effect(f"Charge {figure(charge.amount)} {when}", steps, stated in known)

    def _discount(self, percent: float, condition: terms.Condition | None) -> _Effect | None:
        off = f"{figure(percent)}% off"
        match condition:
            case None:
                step = self._vendor_term(Role.DISCOUNT, terms.Sum(percent))
                return _Effect(f"Take {off} its prices", [step], self._all_have(percent))
            case terms.OrderReaches(terms.Sum(value)):
                return self._rebate(f"{off} when its goods reach {figure(value)}", percent, value)
            case terms.WinsLots(count):
                return self._rebate(f"{off} when it wins {count} lots", percent, count, of="items")
            case terms.WinsAll() | terms.WinsNamedLots() if items := self._items(condition):
                label = f"{off} those {len(items)} items if it wins them all"
                scope = conditions.scope_of(self.tables, items)
                return self._rebate(label, percent, len(items), of="items", **scope)
        return None

    def _rebate(self, label: str, percent: float, start: float, **scope: str) -> _Effect:
        rebate = {"percent": percent, "from": start, **scope}
        is_known = any(rebate.items() <= row.items() for row in self._own("rebates", "vendor"))
        step = partial(conditions.add_rebate, self.tables, self.vendor, percent, start, **scope)
        return _Effect(label, [step], is_known)

    def _package(self, items: list[str], price: float) -> _Effect | None:
        if len(items) < 2:
            return None
        name = " and ".join(items) if len(items) == 2 else f"{len(items)} lots together"
        package = conditions.Package(self.vendor, name, items, price)
        label = f"One price of {figure(price)} for those lots together"
        return _Effect(label, [partial(conditions.add_package, self.tables, package)])

    def _vendor_term(self, role: Role, stated: terms.Sum) -> Callable[[], None]:
        remark = self.remark
        add = self.facts.add_vendor_term
        return partial(add, remark.vendor, role, stated.amount, remark.origin, stated.currency)

    def _condition(self, add: Callable[..., None], *values: object) -> Callable[[], None]:
        return partial(add, self.tables, self.vendor, *values)

    def _items(self, lots: conditions.Lots) -> list[str]:
        bids = conditions.bids_of(self.tables, self.vendor)
        names = list(dict.fromkeys(bid["item"] for bid in bids))
        return conditions.named_lots(lots, names, conditions.groups_of(self.tables))

    def _own(self, table: str, column: str) -> list[Row]:
        return [row for row in self.tables.rows.get(table, []) if row.get(column) == self.vendor]

    def _all_have(self, discount: float) -> bool:
        """Whether the vendor's bids in the tender have this discount from an earlier reading."""
        is_new = any(offer.discount for offer in self.facts.prices)
        return not is_new and {bid.get("discount") for bid in self._own("bids", "vendor")} == {
            discount
        }


def ask_about_lapsed(facts: QuotedTable, offers: list[StatedOffer], reading: Reading) -> None:
    """The tender may hold offers of a vendor that its revised quote no longer makes."""
    rows, name = reading.tables.rows, reading.name_of("vendors", facts.vendor)
    stated = {type(offer.term) for offer in offers if offer.facts is facts}
    rebates, waiving = [], []
    if terms.Discount not in stated:
        rebates = [row for row in rows.get("rebates", []) if row.get("vendor") == name]
    if terms.Delivery not in stated:
        waiving = [v for v in rows["vendors"] if v.get("name") == name and v.get("free_from")]
    if not (rebates or waiving):
        return
    what = "its rebate" if rebates else "its terms of delivery"
    question = f"the revised quote of “{name}” no longer mentions {what}."
    origin = (facts.view, facts.plan.heading, 0)
    if reading.ask(f"lapsed:{name}", origin, question, _STILL_HOLDS, _LAPSED) == _LAPSED:
        rows["rebates"] = [row for row in rows["rebates"] if row not in rebates]
        for vendor in waiving:
            vendor.pop("fixed_cost", None)
            del vendor["free_from"]
