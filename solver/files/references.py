"""Keeping a tender's tables in step when a vendor, an item or an objective changes its name."""

from solver.errors import InputError
from solver.files.entries import text_of
from solver.files.tables import Row, Tables, is_blank, join_labels, labels_in
from solver.text.words import quoted

_BELONGING = {
    "vendors": tuple(
        (table, "vendor") for table in ("bids", "shares", "rebates", "packages", "marks")
    ),
    "items": (("bids", "item"), ("shares", "item"), ("marks", "item")),
    "objectives": (("criteria", "objective"),),
}
_LISTING = {"vendors": ("limits",), "items": ("limits", "rebates", "packages"), "objectives": ()}
"""The tables with a column that lists such names, and is called after them."""
NAMED_TABLES = tuple(_BELONGING)


def follow_name(tables: Tables, table: str, old: str, new: str) -> None:
    # An incumbent need not be a vendor, so it follows a new name but outlives a deletion.
    incumbents = (("items", "incumbent"),) if table == "vendors" else ()
    for other, key in (*_BELONGING[table], *incumbents):
        for row in tables.rows[other]:
            if row.get(key) == old:
                row[key] = new
    for row in (row for other in _LISTING[table] for row in tables.rows[other]):
        if old in (names := labels_in(row.get(table))):
            renamed = dict.fromkeys(new if name == old else name for name in names)
            row[table] = join_labels(list(renamed))


def forget_name(tables: Tables, table: str, name: str) -> None:
    """A limit or a rebate that named nothing else goes too: with no names it would hold for all.

    A package goes with any of its items, since its price was for all of them.
    """
    for other, key in _BELONGING[table]:
        tables.rows[other] = [row for row in tables.rows[other] if row.get(key) != name]
    for listing in _LISTING[table]:
        kept = []
        for row in tables.rows[listing]:
            names = labels_in(row.get(table))
            others = [other for other in names if other != name]
            if others == names:
                kept.append(row)
            elif others and listing != "packages":
                kept.append(row | {table: join_labels(others)})
        tables.rows[listing] = kept


def merge_vendors(tables: Tables, gone: Row, kept: Row) -> None:
    """Make one vendor of two spellings. Where they disagree, the buyer must choose first."""
    if gone is kept:
        raise InputError.at("", "Choose two different vendors to merge.")
    old, new = gone.get("name", ""), kept.get("name", "")
    bids = {
        name: {_which(bid): bid for bid in tables.rows["bids"] if bid.get("vendor") == name}
        for name in (old, new)
    }
    twice = [which for which in bids[old] if which in bids[new]]
    if rivals := [i for i in twice if _differences(tables, "bids", bids[old][i], bids[new][i])]:
        items = quoted(item for item, _ in rivals)
        cause = f"They bid differently for {items}. Clear one of the two bids first."
        raise InputError.at("", cause)
    if terms := _differences(tables, "vendors", gone, kept):
        raise InputError.at("", f"They differ in {quoted(terms)}. Make that the same first.")
    _fill(kept, gone)
    for which in twice:
        _fill(bids[new][which], bids[old][which])
        tables.rows["bids"].remove(bids[old][which])
    tables.rows["vendors"].remove(gone)
    follow_name(tables, "vendors", old, new)


def _which(bid: Row) -> tuple[str, str]:
    """What tells one vendor's bids apart."""
    return bid.get("item", ""), bid.get("label") or ""


def _differences(tables: Tables, table: str, one: Row, other: Row) -> list[str]:
    """A blank agrees with anything, except that a blank currency is a currency too."""
    titles = []
    for column in tables.columns(table):
        cells = [text_of(row.get(column.key), column) for row in (one, other)]
        both_count = all(cells) or column.key == "currency"
        if column.key not in ("name", "vendor", "source") and both_count and cells[0] != cells[1]:
            titles.append(column.title)
    return titles


def _fill(row: Row, other: Row) -> None:
    row |= {key: cell for key, cell in other.items() if is_blank(row.get(key))}
