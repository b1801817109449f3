"""Changes to a tender's tables. Rows have ids, so a stale page cannot change the wrong one."""

import secrets
from collections.abc import Collection
from itertools import count, takewhile

from solver.errors import InputError
from solver.files import references, usual_offers, usual_rules
from solver.files.entries import text_of
from solver.files.tables import COLUMNS, PRICE_KEYS, VALUE, Row, Tables, column_of, is_blank
from solver.problem import MOST_BIDS, MOST_ITEMS, MOST_OBJECTIVES, MOST_VENDORS, UNIT_COST
from solver.problem.tender import MOST_PACKAGES
from solver.text.names import folded

_MOST_ROWS = {
    "items": MOST_ITEMS,
    "vendors": MOST_VENDORS,
    "objectives": MOST_OBJECTIVES,
    "shares": MOST_ITEMS,
    "limits": MOST_ITEMS,
    "rebates": MOST_ITEMS,
    "packages": MOST_PACKAGES,
    "marks": MOST_BIDS,
}
_GAPS = {
    "limits": ("each_vendor", "each_item", "each_period", "vendors_chosen", "items_chosen"),
    "shares": ("vendors_chosen",),
    "rebates": ("items_chosen",),
    "packages": ("items_chosen",),
}
"""Boxes in a rule's sentence that stand for a part of a column, or for two."""
_NOT_A_BID_BY_ITSELF = ("vendor", "item", "id", "break_kind")
LISTING_TABLES = ("limits", "rebates", "packages")
"""Those whose rows list the items that they are about."""
RATING = "Rating"


def identify(tables: Tables) -> Tables:
    """A vendor's first bid for an item is known by the two of them, and needs no id."""
    for table, rows in tables.rows.items():
        for row in rows if table != "bids" else []:
            if "id" not in row:
                row["id"] = secrets.token_hex(5)
    seen = set()
    for bid in (bid for bid in tables.rows["bids"] if "id" not in bid):
        if (pair := (bid.get("vendor"), bid.get("item"))) in seen:
            bid["id"] = secrets.token_hex(5)
        seen.add(pair)
    return tables


def bid_address(vendor_id: str, item_id: str, bid: Row) -> str:
    return f"{vendor_id}-{item_id}" + (f"-{bid['id']}" if "id" in bid else "")


def ask_for_rates(tables: Tables) -> None:
    """Keep a row for each currency that prices are in, and no empty one for any other."""
    rows = tables.rows
    used = {row.get("currency") for table in ("vendors", "bids") for row in rows[table]}
    used -= {None, "", rows["tender"][0].get("currency")}
    kept = [r for r in rows["rates"] if r.get("currency") in used or not is_blank(r.get("rate"))]
    lacking = used - {rate.get("currency") for rate in kept}
    rows["rates"] = kept + [{"currency": code} for code in sorted(lacking, key=str)]


def _row(tables: Tables, table: str, row_id: str) -> Row:
    for row in tables.rows.get(table, []):
        if row.get("id") == row_id:
            return row
    raise InputError.at("", "That row has been deleted, perhaps in another tab. Reload the page.")


def set_cell(tables: Tables, table: str, row_id: str, key: str, text: str) -> None:
    """A bid's id is its `bid_address`, and the bid exists while any cell is filled."""
    columns = tables.columns(table) if table in COLUMNS else []
    if key not in (*(column.key for column in columns), *_GAPS.get(table, ())):
        raise InputError.at("", "That column has been deleted. Reload the page.")
    if table == "bids":
        _set_bid(tables, row_id, key, text)
        return
    row = _row(tables, table, row_id)
    if key == "name" and table in references.NAMED_TABLES:
        _rename(tables, table, row, text)
    match table, key:
        case "limits", _:
            usual_rules.fill_gap(row, key, text)
        case "rebates" | "packages", "items_chosen":
            usual_rules.fill_gap(row, key, text)
        case "shares", "vendors_chosen":
            kind, _, name = text.partition(":")
            row |= {"vendor": "", "group": ""} | {"group" if kind == "group" else "vendor": name}
        case "objectives", "kind":
            _set_kind(tables, row, text)
        case "objectives", "formula":
            _set_formula(row, text)
        case _:
            row[key] = text


def _set_kind(tables: Tables, objective: Row, kind: str) -> None:
    """What the new kind has no box for is cleared, or it would be a fault that nobody can mend."""
    was_points = text_of(objective.get("kind"), column_of("objectives", "kind")) == "points"
    if kind in ("total", "average"):
        sense = objective.get("sense") if objective.get("of") else "max"
        objective |= {"kind": kind, "sense": sense, "by": ""}
    else:
        objective |= {"kind": kind, "sense": "", "of": "", "by": ""}
    if was_points == (kind == "points"):
        return
    objective |= dict.fromkeys(("price", *PRICE_KEYS, "over", "marking"), "")
    for criterion in tables.rows["criteria"]:
        if criterion.get("objective") == objective.get("name"):
            criterion |= {"out_of": "", "sense": "max" if was_points else ""}


def _set_formula(objective: Row, formula: str) -> None:
    objective["formula"] = formula
    if formula != "linear":
        objective |= {"full": "", "zero": "", "against": ""}
    if formula == "value_for_money":
        objective["price"] = ""


def _bid_at(tables: Tables, address: str) -> Row:
    """A vendor's first bid for an item is made if there is none."""
    vendor_id, item_id, own_id = [*address.split("-"), "", ""][:3]
    if own_id:
        return _row(tables, "bids", own_id)
    vendor = _row(tables, "vendors", vendor_id).get("name")
    item = _row(tables, "items", item_id).get("name")
    for bid in tables.rows["bids"]:
        if bid.get("item") == item and bid.get("vendor") == vendor and "id" not in bid:
            return bid
    tables.rows["bids"].append({"vendor": vendor, "item": item})
    return tables.rows["bids"][-1]


def _set_bid(tables: Tables, address: str, key: str, text: str) -> None:
    bid = _bid_at(tables, address)
    bid[key] = text
    if key == "price":
        bid.pop("source", None)  # The price no longer comes from there.
    if all(is_blank(value) or cell in _NOT_A_BID_BY_ITSELF for cell, value in bid.items()):
        tables.rows["bids"].remove(bid)


def add_alternative(tables: Tables, vendor_id: str, item_id: str) -> None:
    """A further bid of this vendor for this item, with a label that no other has."""
    vendor = _row(tables, "vendors", vendor_id).get("name")
    item = _row(tables, "items", item_id).get("name")
    bids = tables.rows["bids"]
    taken = {b.get("label") for b in bids if b.get("item") == item and b.get("vendor") == vendor}
    label = next(label for n in count(1) if (label := f"Alternative {n}") not in taken)
    bids.append({"vendor": vendor, "item": item, "label": label, "id": secrets.token_hex(5)})


def _rename(tables: Tables, table: str, row: Row, name: str) -> None:
    taken = (folded(str(other.get("name"))) for other in tables.rows[table] if other is not row)
    if not name or folded(name) in taken:
        raise InputError.at(
            "", f"“{name}” is already taken." if name else "A name cannot be empty."
        )
    if "name" in row:
        references.follow_name(tables, table, row["name"], name)


def add_row(tables: Tables, table: str, **cells: str) -> None:
    if table not in _MOST_ROWS or len(tables.rows[table]) >= _MOST_ROWS[table]:
        raise InputError.at("", f"No more {table} can be added.")
    taken, base = {row.get("name") for row in tables.rows[table]}, cells.get("name")
    names = (f"{base or table[:-1].title()} {n}" for n in count(2 if base else len(taken) + 1))
    if table in references.NAMED_TABLES and (not base or base in taken):
        cells["name"] = next(name for name in names if name not in taken)
    tables.rows[table].append({"kind": "score"} | cells if table == "objectives" else dict(cells))


def add_rule(tables: Tables, usual: str) -> None:
    add_row(tables, "limits", **usual_rules.new_rule(tables, usual))


def add_offer(tables: Tables, usual: str, vendor_id: str) -> None:
    offer, vendor = usual_offers.usual_offer(usual), _row(tables, "vendors", vendor_id)
    if offer.table == "vendors":
        vendor |= offer.cells | vendor
        return
    cells = offer.cells | {"vendor": vendor.get("name", "")}
    if offer.table == "packages":
        taken = {package.get("label") for package in tables.rows["packages"]}
        cells["label"] = next(label for n in count(1) if (label := f"Package {n}") not in taken)
    add_row(tables, offer.table, **cells)


def withdraw_offer(tables: Tables, key: str, vendor_id: str) -> None:
    """Of an offer in its vendor's own row, the condition goes. A fixed cost stays."""
    if key not in ("free_from", "max_packages"):
        raise InputError.at("", "There is no such offer. Reload the page.")
    _row(tables, "vendors", vendor_id).pop(key, None)


def choose_names(tables: Tables, limit_id: str, table: str, ids: Collection[str]) -> None:
    """Make a limit, a rebate or a package hold for the vendors or the items with these ids."""
    if table not in usual_rules.GROUP_OF:
        raise InputError.at("", "A rule is about vendors and items.")
    names = [row.get("name", "") for row in tables.rows[table] if row["id"] in ids]
    holders = (t for t in LISTING_TABLES if any(row["id"] == limit_id for row in tables.rows[t]))
    usual_rules.choose(_row(tables, next(holders, "limits"), limit_id), table, names)


def add_objective(tables: Tables, name: str, kind: str, of: str = "", sense: str = "") -> None:
    """Asked for twice, as by a double click, it is added once."""
    for row in tables.rows["objectives"]:
        if (row.get("kind"), row.get("of") or "") == (kind, of):
            row["sense"] = sense
            return
    add_row(tables, "objectives", name=name, kind=kind, of=of, sense=sense)


def add_rating(tables: Tables) -> None:
    """An objective for a tender with prices alone: the buyer's own mark for each vendor."""
    add_objective(tables, RATING, "average", RATING, "max")
    if RATING not in tables.measures["bids"]:
        tables.add_measure("vendors", RATING)


def open_column(tables: Tables, table: str, key: str) -> None:
    if key not in (column.key for column in (tables.columns(table) if table in COLUMNS else ())):
        raise InputError.at("", "There is no such column. Reload the page.")
    tables.opened[table] = sorted({*tables.opened.get(table, []), key})


def merge_vendors(tables: Tables, gone_id: str, kept_id: str) -> None:
    references.merge_vendors(tables, *(_row(tables, "vendors", x) for x in (gone_id, kept_id)))


def _branch(criteria: list[Row], row: Row) -> list[Row]:
    """A criterion and all that belongs to it."""
    later = criteria[criteria.index(row) + 1 :]
    return [
        row,
        *takewhile(
            lambda c: c.get("objective") == row.get("objective") and depth(c) > depth(row), later
        ),
    ]


def depth(criterion: Row) -> int:
    level = criterion.get("level", 1)
    return int(level) if isinstance(level, int | float) else 1


def add_criterion(tables: Tables, parent_id: str, name: str, sense: str = "max") -> None:
    """Under an objective or a group. With no measure's name, it is a group itself."""
    criteria = tables.rows["criteria"]
    if any(row["id"] == parent_id for row in criteria):
        parent = _row(tables, "criteria", parent_id)
        objective, level = parent.get("objective"), depth(parent) + 1
        at = criteria.index(_branch(criteria, parent)[-1]) + 1
    else:
        objective, level, at = _row(tables, "objectives", parent_id).get("name"), 1, len(criteria)
    before = takewhile(
        lambda c: depth(c) >= level,
        (c for c in reversed(criteria[:at]) if c.get("objective") == objective),
    )
    weight = next((c.get("weight", 1) for c in before if depth(c) == level), 1)
    sense = "" if not name else "min" if name == UNIT_COST else sense
    new = {
        "objective": objective,
        "level": level,
        "name": name or "New group",
        "weight": weight,
        "sense": sense,
    }
    siblings = [c for c in criteria if c.get("objective") == objective]
    kinds = {row.get("name"): row.get("kind") for row in tables.rows["objectives"]}
    if text_of(kinds.get(objective), column_of("objectives", "kind")) == "points":
        new |= {"sense": "", "out_of": siblings[-1].get("out_of", "") if siblings else ""}
    criteria.insert(at, new)


def delete_row(tables: Tables, table: str, row_id: str) -> None:
    if table == "bids":
        row = _bid_at(tables, row_id)
    else:
        row = _row(tables, table if table != "tender" else "", row_id)
    for gone in _branch(tables.rows[table], row) if table == "criteria" else [row]:
        tables.rows[table].remove(gone)
    if table in references.NAMED_TABLES and "name" in row:
        references.forget_name(tables, table, row["name"])


def add_measure(tables: Tables, table: str, name: str) -> None:
    if table not in tables.measures or not name or name == UNIT_COST:
        raise InputError.at("", "A measure needs a name of its own, such as Quality or Lead time.")
    tables.add_measure(table, name)


def delete_measure(tables: Tables, table: str, name: str) -> None:
    if name in tables.measures.get(table, []):
        tables.measures[table].remove(name)
        for row in tables.rows[table]:
            row.pop(VALUE + name, None)
