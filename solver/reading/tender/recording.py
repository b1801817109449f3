"""From facts to the tender's tables: items, vendors and bids, in one unit for each item."""

from collections import defaultdict
from functools import lru_cache

from solver.files.tables import VALUE, Row, join_labels, join_steps
from solver.problem.fields import LONGEST_DESCRIPTION, LONGEST_NAME
from solver.reading.lines.quoted import ONLY_ITEM, Line, QuotedPrice, QuotedTable
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Origin
from solver.reading.tender.conditions import goods_of
from solver.reading.tender.currencies import Purse
from solver.reading.tender.finishing import finish_items
from solver.reading.tender.packs import UNCONVERTED
from solver.reading.tender.traced import Reading
from solver.reading.wording.roles import Role
from solver.reading.wording.statuses import Status
from solver.reading.wording.units import how_many, unit_of
from solver.reading.wording.vendor_names import named
from solver.text.names import folded, vendor_key

ZERO_PRICE = "The price of 0 is not confirmed"
_QUANTITIES = ("min_quantity", "max_quantity", "pack")
_OF_VENDOR = (Role.CAPACITY, Role.FIXED_COST, Role.MIN_VALUE, Role.FREE_FROM)
_OFF_ALL_PRICES = (Role.DISCOUNT, Role.DISCOUNT_AMOUNT)
_KEYS: dict[str, str] = {Role.ONE_TIME: "fixed_cost"}
"""A bid's keys for the terms whose roles go by other names."""
_AS_QUOTED = ("sold_as", "per", "tax", "valid_until")
"""Keys that describe a price, and so go when a new price comes."""


@lru_cache(maxsize=4096)
def exact(value: float) -> float:
    """Without the last bits that dividing by 100 leaves, and without a sign before 0."""
    return float(f"{value:.15g}") or 0.0


def _order(bid: tuple[int, Line, QuotedPrice]) -> tuple[int, int, int]:
    """A list's bids go row by row, and those that stand side by side vendor by vendor."""
    _, line, offer = bid
    block = line.facts.blocks.get(offer.vendor)
    return line.facts.index, min(map(min, block.values())) if block else 0, line.row


def _keep_as_quoted(bid: Row, offer: QuotedPrice) -> None:
    """What orders and letters need of a price: the vendor's words, its pack and its tax."""
    if bid.get("sold_as") and bid.get("pack") == bid.get("per"):
        bid.pop("pack", None)
    for key in bid.keys() & _AS_QUOTED:
        del bid[key]
    has_words = offer.code or offer.description or offer.sold_as
    if not (has_words or offer.units or offer.tax or offer.valid_until):
        return
    quoted = {
        "code": offer.code[:LONGEST_NAME],
        "description": offer.description[:LONGEST_DESCRIPTION],
        "sold_as": offer.sold_as[:LONGEST_NAME],
        "per": offer.units if offer.units != 1 else None,
        "pack": offer.units if offer.is_whole_packs else None,
        "tax": offer.tax,
        "valid_until": offer.valid_until and offer.valid_until.isoformat(),
    }
    bid |= {key: value for key, value in quoted.items() if value}


def _charges_added(terms: list[QuotedPrice]) -> list[QuotedPrice]:
    """A vendor's different charges, such as for delivery and for handling, are one fixed cost."""
    charges: dict[tuple[str, str], dict[float, Origin]] = defaultdict(dict)
    others = []
    for term in terms:
        if Role.FIXED_COST in term.terms:
            amount, origin = term.terms[Role.FIXED_COST]
            charges[term.vendor, term.currency].setdefault(amount, origin)
        else:
            others.append(term)
    for (vendor, currency), amounts in charges.items():
        origin = next(iter(amounts.values()))
        added = {Role.FIXED_COST.value: (sum(amounts), origin)}
        others.append(QuotedPrice(vendor, origin, currency=currency, terms=added))
    return others


class Recorder:
    def __init__(self, reading: Reading, purse: Purse, names: dict[str, str]) -> None:
        """`names` has the vendors' names by their numbers."""
        self.reading, self.purse, self.names = reading, purse, names
        self.rows = reading.tables.rows
        self.bids: dict[int, tuple[int, int, QuotedPrice]] = {}
        """The vendor, the item and the offer of each bid that these sheets gave."""
        self.items: dict[Item, int] = {}
        self._tables: list[QuotedTable] = []
        self._measures: set[str] = set()
        self._bidders: dict[str, int] = {}
        self._known: dict[str, set[int]] = defaultdict(set)
        self._vendor_terms: list[tuple[int, str, float, QuotedPrice, Origin]] = []
        for index, row in enumerate(self.rows["items"]):
            for key in ("name", "description"):
                self._known[folded(str(row.get(key) or ""))].add(index)
        self._known.pop("", None)
        self._earlier = {words: set(found) for words, found in self._known.items()}

    def record(self, items: list[Item], needs: list[Line], tables: list[QuotedTable]) -> None:
        """Needs come before the bids, to settle each item's unit."""
        priced = [item for item in items if self._is_wanted(item)]
        if len(priced) == len(needs) == 1 and priced[0].name == ONLY_ITEM:
            priced[0].name = needs[0].code or needs[0].name
        for item in self._asked_for(priced, needs):
            self._add_item(item)
        for line in needs:
            if (index := self._needed(line)) is not None:
                self._describe(index, line)
        for item, index in self.items.items():
            for line in item.lines:
                self._describe(index, line)
        bids = [(i, x, o) for item, i in self.items.items() for x in item.lines for o in x.offers]
        for index, line, offer in sorted(bids, key=_order):
            self._add_bid(index, line, offer)
        self._tables = tables
        for facts in tables:
            if Role.PRICE not in facts.columns and Role.EXTENSION not in facts.columns:
                self._supplement(facts)

    def _asked_for(self, items: list[Item], needs: list[Line]) -> list[Item]:
        """A price list has more than the buyer needs. The rest can go once every need is found."""
        words = {
            item: {folded(item.first(key)) for key in ("name", "code")} - {""} for item in items
        }
        wanted = [{folded(line.name), folded(line.code)} - {""} for line in needs if line.demand]
        offered, asked = set().union(*words.values()), set().union(*wanted, self._known)
        if not wanted or not all(names & offered for names in wanted):
            return items
        kept = []
        for item in items:
            if words[item] & asked or any(line.demand for line in item.lines):
                kept.append(item)
            else:
                line = item.lines[0]
                self.reading.note_line(line.facts.view, line.row, "left out, as not needed")
        return kept

    def _is_wanted(self, item: Item) -> bool:
        line = item.lines[0]
        prices = [offer.price or 0 for line in item.lines for offer in line.offers]
        if all(line.demand == 0 for line in item.lines):
            self.reading.note_line(line.facts.view, line.row, "left out, as the quantity is 0")
        elif prices and max(prices) <= 0 and min(prices) < 0:
            self.reading.note_line(line.facts.view, line.row, "left out, as it is a deduction")
        else:
            return bool(prices) or any(line.demand for line in item.lines)
        return False

    def _add_item(self, item: Item) -> None:
        name, origin = item.name, item.lines[0].at(Role.ITEM, Role.CODE)
        earlier = self._earlier.get(folded(name)) or self._earlier.get(folded(item.description))
        if name == ONLY_ITEM and len(self.rows["items"]) == 1:
            earlier = {0}
        if earlier and len(earlier) == 1:
            name = self.rows["items"][min(earlier)].get("name", name)
        index = self.items[item] = self.reading.entry("items", origin, name=name)
        row = self.rows["items"][index]
        if item.description and item.description != name:
            row["description"] = item.description[:LONGEST_DESCRIPTION]
        for text in (item.name, item.first("name"), item.first("code")):
            self._known[folded(text)].add(index)
        self._known.pop("", None)
        for line in item.lines if name == item.first("name") else ():
            if line.name not in ("", name) and not any(offer.description for offer in line.offers):
                self.reading.note_once(line.name, f"“{line.name}” is read as “{name}”.")

    def items_of(self, line: Line) -> set[int]:
        found = [self._known.get(folded(text), set()) for text in (line.code, line.name)]
        return found[0] & found[1] or found[0] or found[1]

    def _needed(self, line: Line) -> int | None:
        """The item that a line of needs is about. Of several with its name, none."""
        if found := self.items_of(line):
            return min(found) if len(found) == 1 else None
        if not line.demand:
            return None
        name = (line.name or line.code)[:LONGEST_NAME]
        return self.reading.entry("items", line.at(Role.ITEM, Role.CODE), name=name)

    def scale(self, index: int, unit: str) -> float:
        """How many of the item's unit make one of this unit."""
        own = str(self.rows["items"][index].get("unit") or "")
        if not unit or not own or unit_of(unit) == unit_of(own):
            return 1
        if (scale := how_many(own, unit)) is None:
            return 1
        note = f"Amounts in “{unit}” are converted to “{own}”: 1 {unit} is {scale:g} {own}."
        self.reading.note_once(note, note)
        return scale

    def _describe(self, index: int, line: Line) -> None:
        reading, row = self.reading, self.rows["items"][index]
        if line.unit and (not row.get("unit") or how_many(str(row["unit"]), line.unit) is None):
            reading.set("items", index, "unit", line.unit, line.at(Role.UNIT, Role.DEMAND))
        scale = self.scale(index, line.unit)
        demand = None if line.demand is None else exact(line.demand * scale)
        if demand != row.get("demand") or ("items", index, "demand") not in reading.origins:
            reading.set("items", index, "demand", demand, line.at(Role.DEMAND))
        if line.section and "groups" not in row:
            row["groups"] = join_labels([line.section[:LONGEST_NAME]])
        if line.incumbent:
            row["incumbent"] = line.incumbent[:LONGEST_NAME]
        if (paid := line.baseline) and paid.price and paid.price > 0:
            each = paid.per * self.scale(index, paid.unit or line.unit)
            row["baseline"] = exact(paid.price * self.purse.worth(paid.currency) / each)

    def vendor(self, name: str, origin: Origin) -> int:
        return self.reading.entry("vendors", origin, name=named(name, self.names))

    def _add_bid(self, item: int, line: Line, offer: QuotedPrice) -> None:
        if offer.price is None:
            return
        reading = self.reading
        named_at = line.at(Role.VENDOR) if Role.VENDOR in line.facts.columns else offer.origin
        if (vendor := self._bidders.get(offer.vendor)) is None:
            vendor = self._bidders[offer.vendor] = self.vendor(offer.vendor, named_at)
        if (index := reading.bid(vendor, item, named_at, offer.label)) is None:
            return
        self.bids[index] = vendor, item, offer
        row = self.rows["bids"][index]
        if offer.units:
            scale, each = offer.pack_size, offer.per
        else:
            scale = self.scale(item, line.unit)
            each = offer.per * self.scale(item, offer.unit or line.unit)
        price = offer.price if each == 1 else exact(offer.price / each)
        reading.set("bids", index, "price", price, offer.origin)
        _keep_as_quoted(row, offer)
        row.pop("currency", None)
        if currency := self.purse.foreign(offer.currency):
            row["currency"] = currency
        if offer.breaks:
            row["breaks"] = join_steps([(q * scale, exact(p / each)) for q, p in offer.breaks])
        self._add_terms(index, vendor, offer, scale)

    def _add_terms(self, bid: int, vendor: int, offer: QuotedPrice, scale: float) -> None:
        for key, (amount, origin) in offer.terms.items():
            if key in _OF_VENDOR:
                self._vendor_terms.append((vendor, key, amount, offer, origin))
                continue
            if not amount and key in (Role.PACK, Role.ONE_TIME):
                continue
            if key.startswith(VALUE) and key not in self._measures:
                self._measures.add(self.reading.tables.add_measure("bids", key.removeprefix(VALUE)))
            factor = scale if key in _QUANTITIES else 1 / scale if key == "transport" else 1
            own_key = _KEYS.get(key) or str(key)
            self.reading.set("bids", bid, own_key, exact(amount * factor), origin)

    def _supplement(self, facts: QuotedTable) -> None:
        """A grid of lead times or freight adds to the bids that other tables gave."""
        bids = {
            (vendor_key(str(row.get("vendor"))), row.get("item")): index
            for index, row in enumerate(self.rows["bids"])
        }
        for line in facts.lines:
            for item in self.items_of(line):
                for offer in line.offers:
                    key = vendor_key(offer.vendor), self.rows["items"][item]["name"]
                    if key in bids:
                        self._add_terms(
                            bids[key], self.vendor(offer.vendor, offer.origin), offer, 1
                        )

    def add_vendor_terms(self, offer: QuotedPrice) -> None:
        if self.reading.knows("vendors", offer.vendor):
            vendor = self.vendor(offer.vendor, offer.origin)
            self._vendor_terms += [(vendor, k, a, offer, o) for k, (a, o) in offer.terms.items()]

    def finish(self, free: set[tuple[str, str]]) -> None:
        """What follows from all the bids together. `free` has the confirmed prices of 0."""
        for offer in _charges_added(
            [term for facts in self._tables for term in facts.vendor_terms]
        ):
            self.add_vendor_terms(offer)
        of_vendor: dict[int, list[Row]] = defaultdict(list)
        discounted = {v for v, key, *_ in self._vendor_terms if key in _OFF_ALL_PRICES}
        for index, (vendor, _, offer) in self.bids.items():
            bid = self.rows["bids"][index]
            of_vendor[vendor].append(bid)
            if vendor in discounted and not offer.discount:
                bid.pop("discount", None)  # A quote that is read again must not take it off twice.
            is_free = offer.status in (Status.FREE, Status.INCLUDED)
            if offer.excluded:
                bid["excluded"] = offer.excluded
            elif bid.get("price") == 0 and not (is_free or (bid["vendor"], bid["item"]) in free):
                bid["excluded"] = ZERO_PRICE
            elif bid.get("excluded") in (ZERO_PRICE, UNCONVERTED):
                del bid["excluded"]
        for vendor, bids in of_vendor.items():
            self._share_currency(self.rows["vendors"][vendor], bids)
        for vendor, key, amount, offer, origin in self._vendor_terms:
            self._set_vendor_term(vendor, key, amount, offer.currency, origin, of_vendor[vendor])
        for vendor in of_vendor:
            if not self.rows["vendors"][vendor].get("fixed_cost"):
                self.rows["vendors"][vendor].pop("free_from", None)
        finish_items(self.reading)

    def _share_currency(self, vendor: Row, bids: list[Row]) -> None:
        currencies = {bid.get("currency", "") for bid in bids}
        name = vendor["name"]
        whole = len(currencies) == 1 and any(currencies)
        if whole and sum(bid.get("vendor") == name for bid in self.rows["bids"]) == len(bids):
            vendor["currency"] = currencies.pop()
            for bid in bids:
                del bid["currency"]
        elif vendor.get("currency"):
            for bid in bids:
                bid.setdefault("currency", self.purse.currency)

    def _set_vendor_term(
        self,
        index: int,
        key: str,
        amount: float,
        currency: str,
        origin: Origin,
        bids: list[Row],
    ) -> None:
        vendor = self.rows["vendors"][index]
        own = self.purse.worth(str(vendor.get("currency") or ""))
        worth = self.purse.worth(currency) if currency else own
        if key == Role.DISCOUNT_AMOUNT:
            goods = sum(goods_of(self.reading.tables, bids).values())
            if amount * worth / own >= goods:
                self.reading.fault(origin, "takes off more than the vendor's lines come to")
                return
            key, amount = Role.DISCOUNT, round(100 * amount * worth / own / goods, 6)
        if key == Role.DISCOUNT:
            for bid in bids:
                bid["discount"] = exact(100 - (100 - amount) * (1 - bid.get("discount", 0) / 100))
        elif key == "min_value":
            limit = {"of": "value", "vendors": join_labels([vendor["name"]]), "if_used": True}
            limits = self.rows.setdefault("limits", [])
            limits[:] = [row for row in limits if not limit.items() <= row.items()]
            limits += [limit | {"at_least": exact(amount * worth)}] if amount else []
        else:
            if key.startswith(VALUE):
                self.reading.tables.add_measure("vendors", key.removeprefix(VALUE))
            value = (
                exact(amount * worth / own) if key in (Role.FIXED_COST, Role.FREE_FROM) else amount
            )
            self.reading.set("vendors", index, str(key), value, origin)
