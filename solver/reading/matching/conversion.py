"""How many of an item's units a vendor's pack is."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from solver.reading.wording.pack_words import MEASURED, OUTERS
from solver.reading.wording.packs import Amount, Pack, pack_in, read_pack
from solver.reading.wording.spelling import unaccented, values_of
from solver.reading.wording.units import LUMP, PIECE

_TRADE_LETTERS = {"C": "per 100", "M": "per 1000", "K": "per 1000", "E": "each"}
_PIECES = PIECE.dimension
_SHEETS_IN_A_REAM = 500


class Conversion(NamedTuple):
    units: float | None
    """None if the pack cannot be converted. With a doubt, it is only a proposal."""
    doubt: str = ""
    """Why the buyer must be asked, as a clause without a full stop."""
    is_multiple: bool = False
    """Whether the pack is ordered whole, as a case is and "per 1000" is not."""

    @property
    def is_sure(self) -> bool:
        return self.units is not None and not self.doubt


@lru_cache(maxsize=65_536)
def convert(
    pack: str, unit: str, description: str = "", item: str = "", mark: str | None = None
) -> Conversion:
    """How many of `unit` the price of one `pack` buys.

    The vendor's `description` and the `item`'s name may say what the pack or the unit leaves
    out, as "Bread 800g" does for "case of 10". `mark` is the file's decimal mark, if known.
    """
    if not pack.strip():
        return _from_description(unit, description, item, mark)
    if _bare(pack) == _bare(unit):
        return _same_unit(unit, description, item, mark)
    wanted = read_pack(_spelled_out(unit, pack) or "each", mark)
    sold = read_pack(_spelled_out(pack, unit), mark)
    if not sold and (sold := pack_in(pack, mark)):
        doubt = f"only “{sold.text}” is understood of “{pack}”"
        sold = replace(sold, amounts=tuple(replace(a, doubt=doubt) for a in sold.amounts))
    if sold and wanted:
        described, named = pack_in(description, mark), pack_in(item, mark)
        found = _ratio(_completed(sold, described), _completed_unit(wanted, named), named)
        if found.units is not None:
            units = float(f"{found.units:.12g}")
            return Conversion(units, found.doubt, sold.is_multiple and units != 1)
    return Conversion(None, f"“{pack}” does not say how many it is in “{unit or 'each'}”")


def _bare(text: str) -> str:
    return unaccented(text).replace(" ", "").rstrip(".")


def _spelled_out(text: str, other: str) -> str:
    """C and M are a hundred and a thousand, unless the other side is a measure: M is a metre."""
    letter = text.strip().removeprefix("per ").removeprefix("Per ").lstrip("/ ")
    against = read_pack(other)
    if letter in _TRADE_LETTERS and not (against and against.size):
        return _TRADE_LETTERS[letter]
    return text.strip()


def _from_description(unit: str, description: str, item: str, mark: str | None) -> Conversion:
    """Without a pack the price is for one unit, unless the vendor's words name another pack."""
    described, named = pack_in(description, mark), pack_in(item, mark)
    if not described or (named and named.amounts == described.amounts):
        return Conversion(1)
    found = convert(described.text, unit, "", item, mark)
    if found.units in (None, 1):
        return Conversion(1)
    doubt = f"the price may be for “{described.text}” or for one {unit or 'piece'}"
    return found._replace(doubt=doubt)


def _same_unit(unit: str, description: str, item: str, mark: str | None) -> Conversion:
    """A box is a box, unless the two names say that the boxes differ."""
    wanted = read_pack(unit, mark)
    described, named = pack_in(description, mark), pack_in(item, mark)
    if described and named and wanted and not (wanted.size or wanted.is_multiple):
        shared = _shared(described, named)
        if shared and shared.units != 1:
            doubt = f"“{described.text}” is offered for “{named.text}”"
            return Conversion(shared.units, doubt)
    return Conversion(1)


def _count(pack: Pack) -> Amount | None:
    """The things in a pack, if it names only one kind or counts pieces."""
    things = [a for a in pack.amounts if a.dimension not in MEASURED and a.dimension not in OUTERS]
    if pieces := pack.holds(_PIECES):
        return pieces
    if not things:
        return None
    if len({amount.number for amount in things}) > 1:
        return replace(things[0], doubt=f"“{pack.text}” counts more than one kind of thing")
    if things[0].dimension == "pair":
        return replace(things[0], doubt="a pair may count as one or as two")
    return things[0]


def _is_bare_container(pack: Pack) -> bool:
    """Like "box" or "1 roll", which do not say what they hold."""
    return all(a.number == 1 and a.dimension not in (*MEASURED, _PIECES) for a in pack.amounts)


def _completed(sold: Pack, described: Pack | None) -> Pack:
    """The pack with what the description adds: a box's contents, or the size of each thing."""
    if not described or sold.size:
        return sold
    if _is_bare_container(sold):
        return replace(described, amounts=sold.amounts + described.amounts)
    count, size = _count(sold), described.size
    if not (count and size):
        return sold
    total = Amount(count.number * size.number, size.dimension, size.doubt)
    if (inner := _count(described)) and inner.number not in (1, count.number):
        doubt = f"“{sold.text}” and “{described.text}” count differently"
        total = Amount(total.number * inner.number, size.dimension, doubt)
    return replace(sold, amounts=(*sold.amounts, total), size=size)


def _completed_unit(wanted: Pack, named: Pack | None) -> Pack:
    """The unit "box" of the item "Gloves, box of 100" is a box of 100."""
    if named and _is_bare_container(wanted):
        return replace(named, amounts=named.amounts + wanted.amounts)
    return wanted


def _shared(sold: Pack, wanted: Pack) -> Conversion | None:
    """By the finest thing that both state: a measure, or else the largest count."""
    for amount in sorted(wanted.amounts, key=lambda a: (a.dimension not in MEASURED, -a.number)):
        held = sold.holds(amount.dimension)
        if held and (amount.dimension not in OUTERS or held.number > 1):
            return Conversion(held.number / amount.number, held.doubt or amount.doubt)
    return None


def _ratio(sold: Pack, wanted: Pack, named: Pack | None) -> Conversion:
    if [amount.dimension for amount in wanted.amounts] == [_PIECES] and not wanted.is_multiple:
        return _in_pieces(sold, wanted.amounts[0].number, named)
    if shared := _shared(sold, wanted):
        return shared
    if (sheets := sold.holds("sheet")) and (reams := wanted.holds("ream")):
        doubt = f"a ream may not have {_SHEETS_IN_A_REAM} sheets"
        return Conversion(sheets.number / _SHEETS_IN_A_REAM / reams.number, doubt)
    if wanted.holds(LUMP.dimension) and _is_bare_container(sold):
        return Conversion(1)
    if wanted.size and (number := values_of(sold.text)):
        return Conversion(number[0], "" if number == [1] else f"“{sold.text}” has no unit")
    count, per_unit = _count(sold), _count(wanted)
    if count and per_unit:
        is_plain = _PIECES in (count.dimension, per_unit.dimension)
        if per_unit.dimension in ("pair", "set", "ream") or (wanted.size and not sold.size):
            is_plain = False
        doubt = "" if is_plain else f"“{sold.text}” may not count the same as “{wanted.text}”"
        return Conversion(count.number / per_unit.number, count.doubt or doubt)
    if any(sold.holds(amount.dimension) for amount in wanted.amounts):
        if _is_bare_container(sold) and _is_bare_container(wanted):
            return Conversion(1)
        return Conversion(1, f"nothing says that “{wanted.text}” holds as much as “{sold.text}”")
    if count and count.number > 1 and _is_bare_container(wanted):
        return Conversion(1, f"“{sold.text}” may be one “{wanted.text}” or several")
    return Conversion(None)


def _in_pieces(sold: Pack, pieces: float, named: Pack | None) -> Conversion:
    """For an item that is counted, and whose name may say what one of it is."""
    count = _count(sold)
    if named and (in_one := _count(named)) and in_one.number > 1 and count and count.number > 1:
        doubt = f"one of the item may be “{named.text}” or a single piece"
        return Conversion(count.number / in_one.number / pieces, doubt)
    size, wanted_size = sold.size, named.size if named else None
    if size and wanted_size and size.dimension == wanted_size.dimension:
        things = count.number if count else 1
        if math.isclose(size.number, wanted_size.number, rel_tol=0.01):
            return Conversion(things / pieces, size.doubt)
        doubt = f"“{sold.text}” is not of the size that the item names"
        return Conversion(things * size.number / wanted_size.number / pieces, doubt)
    if count:
        return Conversion(count.number / pieces, count.doubt)
    if (packs := sold.holds("pack")) and packs.number > 1:
        return Conversion(packs.number / pieces, f"“{sold.text}” may count packs or pieces")
    if sold.holds(LUMP.dimension):
        return Conversion(1)
    if size and sold.is_multiple:
        return Conversion(1 / pieces, f"“{sold.text}” may be one piece or several")
    return Conversion(None)
