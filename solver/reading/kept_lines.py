"""The quoted lines that stay with a tender, so that a match can be changed without the files.

A matched line is its bid, which says what was quoted and from which cell. A line that is left
out is kept as the bid that it would be.
"""

from typing import Any

from pydantic import BaseModel

from solver.errors import InputError
from solver.files.tables import VALUE, Row, Tables
from solver.problem.tender.entries import net_factor
from solver.reading.comparison import ComparedItem, ComparedLine, Comparison
from solver.reading.matching.conversion import convert
from solver.reading.outcome import Outcome
from solver.reading.plan import NO_ITEM, OWN_ITEM, Plan

Origin = tuple[str, str]
"""A vendor, and the file and cell of its price."""


class KeptLine(BaseModel):
    vendor: str
    source: str
    whose: str
    key: str
    runners_up: tuple[str, ...] = ()
    left_out: Row | None = None
    unit: str | None = None
    """What the `per` of that bid counts. None if it never had an item, and counts its packs."""


class KeptLines(BaseModel):
    lines: list[KeptLine] = []
    answers: dict[str, str] = {}
    """What the buyer has said of this tender's files, which holds for a revised quote too."""

    def add(self, plan: Plan, outcome: Outcome) -> None:
        """Take in newly read files. Of a vendor who quotes again, only lines with a bid stay."""
        self.answers |= plan.answers
        new = outcome.comparison.lines if outcome.comparison else []
        vendors, origins = {line.vendor for line in new}, {(n.vendor, n.source) for n in new}
        still_bid = _bids_by_origin(outcome.tables).keys() - origins
        self.lines = [
            old
            for old in self.lines
            if old.vendor not in vendors or (old.vendor, old.source) in still_bid
        ]
        usual = _vendors_terms(outcome.tables)
        self.lines += [
            KeptLine(
                vendor=line.vendor,
                source=line.source,
                whose=line.whose,
                key=line.key,
                runners_up=line.runners_up,
                left_out=None if line.item else usual.get(line.vendor, {}) | _as_bid(line),
            )
            for line in new
        ]

    def matches(self, tables: Tables) -> dict[str, dict[str, str]]:
        """Where each line is now, as a plan says it, though its item may have been renamed."""
        bids = _bids_by_origin(tables)
        found: dict[str, dict[str, str]] = {}
        for line in self.lines:
            if bid := bids.get((line.vendor, line.source)):
                found.setdefault(line.whose, {})[line.key] = _text(bid, "item")
            elif line.left_out:
                found.setdefault(line.whose, {})[line.key] = NO_ITEM
        return found

    def comparison(self, tables: Tables) -> Comparison:
        """The tender's bids as they stand, and the lines that were left out."""
        items = [
            ComparedItem(_text(row, "name"), _text(row, "unit"), _number(row, "demand"))
            for row in tables.rows["items"]
        ]
        return Comparison(items, [line for line, _ in self._compared(tables)])

    def move(self, tables: Tables, line: ComparedLine, item: str, units: float | None) -> None:
        """Make a line the bid for an item, for `OWN_ITEM` or for `NO_ITEM`.

        `units` is how many of the item's units its price is for, if the pack does not say.
        """
        bid = next(bid for compared, bid in self._compared(tables) if compared == line)
        if item == NO_ITEM:
            self._leave_out(tables, bid)
            return
        if item == OWN_ITEM:
            item = _new_item(tables, line)
        counted_in = _unit_of(tables, line.item) if line.item else self._kept(bid).unit
        per = units or _units(line, counted_in, item, _unit_of(tables, item))
        for other in list(tables.rows["bids"]) if item != line.item else ():
            if (other.get("vendor"), other.get("item")) == (line.vendor, item):
                self._leave_out(tables, other)
        if not line.item:
            self._kept(bid).left_out = None
            tables.rows["bids"].append(bid)
        bid["item"] = item
        _recount(bid, per)

    def line_from(self, vendor: str, source: str) -> KeptLine | None:
        return next(
            (one for one in self.lines if (one.vendor, one.source) == (vendor, source)), None
        )

    def _kept(self, bid: Row) -> KeptLine:
        vendor = _text(bid, "vendor")
        if line := self.line_from(vendor, _text(bid, "source")):
            return line
        raise InputError.at(
            "",
            f"The bid of “{vendor}” for “{bid.get('item')}” is not one of the quoted lines. "
            "Delete it under Bids first.",
        )

    def _leave_out(self, tables: Tables, bid: Row) -> None:
        line = self._kept(bid)
        if line.left_out is bid:
            return
        line.left_out, line.unit = bid, _unit_of(tables, _text(bid, "item"))
        tables.rows["bids"] = [other for other in tables.rows["bids"] if other is not bid]
        bid.setdefault("description", bid.pop("item", ""))
        bid.pop("id", None)

    def _compared(self, tables: Tables) -> list[tuple[ComparedLine, Row]]:
        kept = {(line.vendor, line.source): line for line in self.lines}
        currencies = {_text(row, "name"): _text(row, "currency") for row in tables.rows["vendors"]}
        own = _text(tables.rows["tender"][0], "currency")
        rates = {_text(row, "currency"): _number(row, "rate") for row in tables.rows["rates"]}
        found = []
        for bid in (*tables.rows["bids"], *(line.left_out for line in self.lines if line.left_out)):
            vendor = _text(bid, "vendor")
            if vendor in currencies and _number(bid, "price") is not None:
                currency = _text(bid, "currency") or currencies[vendor] or own
                rate = 1 if currency == own else rates.get(currency)
                line = kept.get((vendor, _text(bid, "source")))
                found.append((_as_line(bid, currency, rate, line.runners_up if line else ()), bid))
        return found


def _text(row: Row, key: str) -> str:
    return str(row.get(key) or "")


def _number(row: Row, key: str) -> float | None:
    """A draft's cell may hold anything that was typed."""
    return float(row[key]) if isinstance(row.get(key), int | float) else None


def _bids_by_origin(tables: Tables) -> dict[Origin, Row]:
    return {(_text(bid, "vendor"), _text(bid, "source")): bid for bid in tables.rows["bids"]}


def _vendors_terms(tables: Tables) -> dict[str, Row]:
    """The discount, validity and measures that all of a vendor's bids share, as from a sentence."""
    shared: dict[str, Row] = {}
    for bid in tables.rows["bids"]:
        terms = shared.get(vendor := _text(bid, "vendor"), bid)
        shared[vendor] = {
            key: value
            for key, value in terms.items()
            if (key in ("discount", "valid_until") or key.startswith(VALUE))
            and bid.get(key) == value
        }
    return shared


def _as_bid(line: ComparedLine) -> Row:
    said: dict[str, Any] = {
        "code": line.code,
        "description": line.words,
        "sold_as": line.pack,
        "per": line.units,
        "tax": line.tax,
        "discount": line.discount,
        "currency": line.currency,
        "source": line.source,
    }
    return {"vendor": line.vendor, "price": line.price} | {k: v for k, v in said.items() if v}


def _as_line(
    bid: Row, currency: str, rate: float | None, runners_up: tuple[str, ...]
) -> ComparedLine:
    price, tax, discount = (_number(bid, key) or 0 for key in ("price", "tax", "discount"))
    units, item = _number(bid, "per") or 1, _text(bid, "item")
    net = price * net_factor(units, abs(tax), discount)
    return ComparedLine(
        vendor=_text(bid, "vendor"),
        whose=_text(bid, "vendor"),
        key=_text(bid, "source") or f"{item}, {_text(bid, 'label')}",
        item=item,
        doubt="",
        runners_up=runners_up,
        words=_text(bid, "description") or item,
        code=_text(bid, "code"),
        pack=_text(bid, "sold_as"),
        price=price,
        currency=currency,
        tax=tax,
        units=units,
        discount=discount,
        net_price=net * rate if item and rate and not bid.get("excluded") else None,
        spot=(0, 0, 0),
        source=_text(bid, "source"),
    )


def _new_item(tables: Tables, line: ComparedLine) -> str:
    """It is bought in the vendor's packs. The editor will ask how many."""
    name = line.words[:100]
    if all(_text(row, "name") != name for row in tables.rows["items"]):
        tables.rows["items"].append({"name": name} | ({"unit": line.pack} if line.pack else {}))
    return name


def _unit_of(tables: Tables, item: str) -> str:
    for row in tables.rows["items"]:
        if _text(row, "name") == item:
            return _text(row, "unit")
    raise InputError.at("", f"There is no item “{item}”. Reload the page.")


def _units(line: ComparedLine, counted_in: str | None, item: str, unit: str) -> float:
    """How many of the item's units the price is for, from `line.units` of `counted_in`."""
    if counted_in == unit:
        return line.units
    if counted_in is None:
        found, times = convert(line.pack, unit, line.words, item), line.units
    elif (found := convert(counted_in or "each", unit)).is_sure or not line.pack:
        times = line.units
    else:
        found, times = convert(line.pack, unit, line.words, item), 1
    if found.units is None or found.doubt:
        raise InputError.at(
            "",
            f"{found.doubt[0].upper()}{found.doubt[1:]}. "
            "Open the line again, type how many units the price is for, and choose the item.",
        )
    return found.units * times


def _recount(bid: Row, per: float) -> None:
    """A pack that was ordered whole still is, in the new item's units."""
    if bid.get("pack") == bid.get("per", 1):
        bid["pack"] = per
    bid["per"] = per
