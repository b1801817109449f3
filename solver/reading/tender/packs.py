"""Brings an item's prices to its own unit, and its quantities to one demand."""

import re
from functools import lru_cache

from solver.reading.lines.quoted import Line, QuotedPrice
from solver.reading.matching.conversion import Conversion, convert
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook, place_of
from solver.reading.questions import Choice
from solver.reading.wording.pack_words import MEASURED, OUTERS, unit_named
from solver.reading.wording.packs import pack_in, read_pack
from solver.reading.wording.roles import Role
from solver.reading.wording.units import PIECE, how_many, unit_of
from solver.text.names import folded, vendor_key
from solver.text.numbers import figure

UNCONVERTED = "Its pack could not be converted to the item's unit"
_EXCLUDE = Choice("exclude", "Keep the bid out of the award")
_PART = Choice("part", "It can supply only that much")
_WHOLE = Choice("whole", "Its price holds for the whole quantity")
_HOLDS = Choice("whole", "Its price holds for the demand")
_LEAST = Choice("least", "It sells no less than that")
_FAR_MORE = 1.25
_BASE_UNITS = {"mass": "kg", "volume": "litre", "length": "m", "area": "m2"}


def settle_units(item: Item, unit: str, notebook: Notebook) -> None:
    """`unit` is the item's in the list of needs or in the tender so far, if either has one."""
    if not (unit := unit or _unit_among(item)):
        return  # No line has a unit or a pack.
    in_units = {
        x.demand for x in item.lines if x.unit == unit or not any(o.sold_as for o in x.offers)
    }
    for line in item.lines:
        has_pack_for_unit = bool(line.unit and unit) and how_many(unit, line.unit) is None
        if has_pack_for_unit:
            _take_unit_for_pack(line)
        for offer in line.offers:
            _settle_price(offer, line, item, unit, notebook)
        packed = next((offer for offer in line.offers if offer.units), None)
        if packed and packed.units and not line.unit:
            if line.demand and (has_pack_for_unit or _counts_packs(line, packed, in_units)):
                line.demand *= packed.units
            line.unit = unit


def _unit_among(item: Item) -> str:
    """The plainest unit that the lines have, or else what their packs are measured in."""
    units = [line.unit for line in item.lines if line.unit]
    packs = [offer.sold_as for line in item.lines for offer in line.offers if offer.sold_as]
    if len(set(units)) > 1:
        return next(
            (u for u in units if not ((pack := read_pack(u)) and pack.is_multiple)), units[0]
        )
    if units:
        return units[0]
    if not packs:
        words = (offer.description for line in item.lines for offer in line.offers)
        return "each" if any(map(_counts_things, words)) and not _counts_things(item.name) else ""
    sizes = {
        pack.size.dimension if (pack := read_pack(text)) and pack.size else "" for text in packs
    }
    return _BASE_UNITS.get(sizes.pop(), "each") if len(sizes) == 1 else "each"


def _counts_things(words: str) -> bool:
    """As "Pens, box of 50" and "Juice 330ml x 12" do."""
    pack = pack_in(words) if words else None
    return bool(pack and any(a.number > 1 and a.dimension not in MEASURED for a in pack.amounts))


@lru_cache(maxsize=4096)
def _outer_in(heading: str) -> str:
    """The "Case" of "Case price"."""
    words = re.findall(r"[^\W\d]{3,}", heading)
    return next((w for w in words if (u := unit_named(w)) and u.dimension in OUTERS), "")


def _take_unit_for_pack(line: Line) -> None:
    """A line in "box of 10" counts boxes, and prices them."""
    for offer in line.offers:
        offer.sold_as = offer.sold_as or line.unit
    if not line.offers:
        line.demand = None
    line.unit = ""


def _counts_packs(line: Line, offer: QuotedPrice, in_units: set[float | None]) -> bool:
    """Whether a quantity beside a pack is of packs. `in_units` are other lines' quantities."""
    if len(line.facts.blocks) > 1:
        return False
    if offer.extension and line.demand and offer.price:
        stated, in_packs = offer.extension[0], line.demand * offer.price
        return abs(stated - in_packs) <= abs(stated - in_packs / (offer.units or 1))
    return offer.is_whole_packs and line.demand not in in_units


def _settle_price(
    offer: QuotedPrice, line: Line, item: Item, unit: str, notebook: Notebook
) -> None:
    own_unit = line.unit or unit
    if offer.unit and own_unit and how_many(own_unit, offer.unit) is not None:
        if unit_of(offer.unit) != PIECE or not offer.sold_as:
            return  # Under "Price per kg", a pack says only how it is delivered.
    elif offer.unit and own_unit and unit_of(offer.unit) != PIECE:
        offer.sold_as = offer.sold_as or offer.unit
    is_listed = not (line.unit or line.demand)
    if is_listed and not (offer.sold_as or offer.unit or Role.PACK in offer.terms):
        column = line.facts.plan.columns.get(offer.origin[2])
        offer.sold_as = _outer_in(column.name) if column and not column.vendor else ""
    is_sized = unit_of(unit).dimension in _BASE_UNITS or _counts_things(offer.description)
    may_name_pack = offer.description and is_sized and is_listed
    if not (offer.sold_as or may_name_pack) or not offer.price:
        return
    words = offer.description or line.name
    found = convert(offer.sold_as, unit, words, item.description or item.name, notebook.mark)
    if not found.is_sure:
        found = _asked(found, offer, line, item, unit, notebook)
    if found.units is None:
        offer.excluded = offer.excluded or UNCONVERTED
        line.demand = line.demand if line.unit else None
    elif offer.sold_as or found.units != 1:
        offer.units, offer.unit, offer.is_whole_packs = found.units, "", found.is_multiple


def _asked(
    found: Conversion, offer: QuotedPrice, line: Line, item: Item, unit: str, notebook: Notebook
) -> Conversion:
    unit, pack = unit or "each", offer.sold_as or offer.description
    same_count = any(other.demand == line.demand for other in item.lines if other is not line)
    units = 1 if found.units is None and line.demand and same_count else found.units
    one = Choice("one", f"The price is for 1 {unit}")
    choices = [_EXCLUDE, one]
    if units is not None:
        likely = Choice("likely", f"The price is for {figure(units)} {unit}")
        choices = [one, _EXCLUDE] if units == 1 else [likely, one, _EXCLUDE]
    question = f"for “{item.name}” from “{offer.vendor}”, {found.doubt}. What is the price for?"
    # One vendor's box is not another's.
    about = folded(unit) if units == 1 else f"{folded(item.name)}:{folded(offer.vendor)}"
    key = f"pack:{folded(pack)}:{about}"
    answer = notebook.ask(key, offer.origin, question, *choices, figure=f"How many {unit}")
    if isinstance(answer, float) and answer:
        return Conversion(answer, "", bool(offer.sold_as) and answer != 1)
    if answer == one:
        return Conversion(1)
    return Conversion(None) if answer == _EXCLUDE else Conversion(units, "", found.is_multiple)


def settle_demand(item: Item, need: Line | None, is_usual: bool, notebook: Notebook) -> None:
    """Where vendors state different quantities, the need or else the largest is the demand.

    If that `is_usual` in these files, they may be no rival quotes, and Parley proposes nothing.
    """
    lines = [line for line in item.lines if line.demand and line is not need]
    lines += [need] if need and need.demand else []
    if len({(line.demand, line.unit) for line in lines}) < 2:
        return
    unit = lines[-1].unit
    sizes = {line: (line.demand or 0) * (how_many(unit, line.unit or unit) or 1) for line in lines}
    whole = need if need and need.demand else max(lines, key=lambda line: sizes[line])
    asking = {vendor_key(offer.vendor) for offer in whole.offers}
    for line in lines:
        is_equal = abs(sizes[line] - sizes[whole]) <= 1e-9 * sizes[whole]
        if is_equal or len(line.offers) != 1 or len(line.facts.blocks) > 1:
            continue
        [offer] = line.offers
        if vendor_key(offer.vendor) in asking and not offer.is_further:
            continue
        origin = line.at(Role.DEMAND)
        if sizes[line] < sizes[whole]:
            question = (
                f"the demand of “{item.name}” is {figure(sizes[line])} here, but "
                f"{figure(sizes[whole])} in {place_of(whole.at(Role.DEMAND))}. "
                f"Does “{offer.vendor}” offer only a part?"
            )
            answer = notebook.ask(
                "part offered", origin, question, _PART, _WHOLE, propose=not is_usual
            )
            if answer != _WHOLE:
                offer.terms.setdefault(
                    Role.MAX_QUANTITY, ((line.demand or 0) / offer.pack_size, origin)
                )
        else:
            notebook.note_line(line.facts.view, line.row, "quoted for more than is needed")
            if sizes[line] >= max(_FAR_MORE * sizes[whole], sizes[whole] + offer.pack_size):
                _ask_about_more(item, line, offer, sizes[line] / sizes[whole], notebook)
        line.demand = None


def _ask_about_more(
    item: Item, line: Line, offer: QuotedPrice, times: float, notebook: Notebook
) -> None:
    """A price for a longer run may not hold for a short one."""
    origin = line.at(Role.DEMAND)
    question = (
        f"“{offer.vendor}” quotes for {figure(times, 1)} times the demand of “{item.name}”. "
        "Does its price hold for less?"
    )
    if notebook.ask("more offered", origin, question, _HOLDS, _LEAST) == _LEAST:
        offer.terms.setdefault(Role.MIN_QUANTITY, ((line.demand or 0) / offer.pack_size, origin))
