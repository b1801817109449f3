"""Offers that hold on a condition: rebates, packages, credits and limits on lots.

They speak of items and of bids, so they are written once all of those are in the tables.
"""

import re
from collections import defaultdict
from typing import NamedTuple

from solver.files.tables import Row, Tables, join_labels, labels_in
from solver.problem.tender.entries import net_factor
from solver.reading.lines.quoted import Line
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender.finishing import is_alternate
from solver.reading.wording import terms
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import read_sentence
from solver.reading.wording.statuses import Status
from solver.text.names import folded, vendor_key

Lots = terms.WinsAll | terms.WinsLots | terms.WinsNamedLots
_PACKAGE = Choice("package", "It is one price for them together")
_AN_ITEM = Choice("item", "It is an item of its own")
_CREDIT = Choice("credit", "Take it off the vendor's prices")
_WITH_THE_REST = Choice("package", "It comes only with the rest of that offer")
_FREE = Choice("free", "It is free by itself")
_NO_BID = Choice("no_bid", "It is no bid")
_MOST_ITEMS = 200
"""Lots are few. Among more items than this, no name is taken for a package of others."""


class Package(NamedTuple):
    vendor: str
    label: str
    items: list[str]
    price: float


def named_lots(lots: Lots, names: list[str], groups: dict[str, list[str]]) -> list[str]:
    """Those of `names` that words like "all dairy" or "lots 1 and 2" mean; none if unclear."""
    if isinstance(lots, terms.WinsLots):
        return names if lots.count == len(names) else []
    if isinstance(lots, terms.WinsAll):
        wanted = folded(lots.group)
        if not wanted:
            return names
        return [n for n in names if any(wanted in folded(group) for group in groups.get(n, []))]
    found = [
        [name for name in names if any(_number(x) == lot for x in (name, *groups.get(name, [])))]
        for lot in lots.lots
    ]
    return [name for of_lot in found for name in of_lot] if all(found) else []


def _number(name: str) -> str:
    """The 2 of "Lot 2 - Libraries"."""
    found = re.match(r"\D{0,12}?0*(\d+)\b", name)
    return found[1] if found else ""


def groups_of(tables: Tables) -> dict[str, list[str]]:
    return {
        row["name"]: [*labels_in(row.get("groups")), *filter(None, [row.get("lot")])]
        for row in tables.rows["items"]
        if "name" in row
    }


def take_packages(items: list[Item], notebook: Notebook) -> list[Package]:
    """Remove the rows like "Lots 1 and 2 together" from the items, and give them as packages."""
    packages = []
    for item in list(items) if len(items) <= _MOST_ITEMS else ():
        words = item.description or item.name
        stated = [t for t in read_sentence(words).terms if isinstance(t, terms.Together)]
        others = [other for other in items if other is not item]
        groups = {other.name: [other.description, other.first("section")] for other in others}
        names = named_lots(stated[0].lots, list(groups), groups) if stated else []
        offers = [(x, o) for x in item.lines for o in x.offers if o.price]
        if len(names) < 2 or not offers:
            continue
        question = f"is “{words}” one price for “{'” and “'.join(names[:5])}” together?"
        if notebook.ask("together", offers[0][1].origin, question, _PACKAGE, _AN_ITEM) == _PACKAGE:
            items.remove(item)
            packages += [Package(o.vendor, words, names, x.amount(o)) for x, o in offers]
    return packages


def take_credits(items: list[Item], notebook: Notebook) -> list[Line]:
    """Remove the rows like "Trade-in" from the items. They come off each vendor's prices.

    Returns those that the buyer leaves out instead.
    """
    left_out = []
    for item in list(items):
        offers = [(x, o) for x in item.lines for o in x.offers if o.price]
        if not offers or any((offer.price or 0) > 0 for _, offer in offers):
            continue
        if is_alternate(item.name) or is_alternate(item.first("section")):
            continue
        question = f"“{item.description or item.name}” is a deduction. Does it lower the offer?"
        if notebook.ask("credits", offers[0][1].origin, question, _CREDIT, LEAVE_OUT) == _CREDIT:
            items.remove(item)
            for line, offer in offers:
                credit = Role.DISCOUNT_AMOUNT, -line.amount(offer)
                line.facts.add_vendor_term(offer.vendor, *credit, offer.origin, offer.currency)
        else:
            left_out += item.lines
    return left_out


def take_included(items: list[Item], notebook: Notebook) -> dict[str, list[Item]]:
    """For each vendor, the items that it includes in its other prices and sells only with them."""
    included = defaultdict(list)
    for item in items:
        is_sold = any(offer.price for line in item.lines for offer in line.offers)
        for line, offer in [(x, o) for x in item.lines for o in x.offers]:
            if offer.status is not Status.INCLUDED or offer.price:
                continue
            question = f"“{offer.vendor}” includes “{item.name}” in its other prices."
            choices = (_WITH_THE_REST, _FREE, _NO_BID) if is_sold else (_FREE, _NO_BID)
            answer = notebook.ask(f"included:{is_sold}", offer.origin, question, *choices)
            if answer != _FREE:
                line.offers.remove(offer)
            if answer == _WITH_THE_REST:
                included[offer.vendor].append(item)
    return included


def bids_of(tables: Tables, vendor: str) -> list[Row]:
    key = vendor_key(vendor)
    own = {
        name
        for name in {str(bid.get("vendor")) for bid in tables.rows["bids"]}
        if vendor_key(name) == key
    }
    return [
        bid for bid in tables.rows["bids"] if bid.get("vendor") in own and not bid.get("excluded")
    ]


def goods_of(tables: Tables, bids: list[Row]) -> dict[str, float]:
    """For each item, demand × the lowest net price among these bids, in their own currency."""
    demands = {row.get("name"): row.get("demand") for row in tables.rows["items"]}
    goods: dict[str, float] = {}
    for bid in bids:
        figures = [demands.get(bid.get("item")), bid.get("price")]
        figures += [bid.get("per", 1.0), bid.get("tax", 0.0), bid.get("discount", 0.0)]
        if all(isinstance(value, float | int) for value in figures):
            demand, price, per, tax, discount = map(float, figures)  # type: ignore[arg-type]
            amount = demand * price * net_factor(per, tax, discount)
            goods[bid["item"]] = min(amount, goods.get(bid["item"], amount))
    return goods


def add_package(tables: Tables, package: Package) -> None:
    label = package.label[:150]
    row = {"vendor": package.vendor, "label": label}
    _replace(tables, "packages", row, items=join_labels(package.items), price=package.price)


def add_rebate(tables: Tables, vendor: str, percent: float, start: float, **scope: str) -> None:
    _replace(tables, "rebates", {"vendor": vendor, "from": float(start), **scope}, percent=percent)


def scope_of(tables: Tables, items: list[str]) -> dict[str, str]:
    """A rebate's keys for these items: their group if they are all of one, as that reads best."""
    members = defaultdict(set)
    for row in tables.rows["items"]:
        for group in labels_in(row.get("groups")):
            members[group].add(row.get("name"))
    whole = [group for group, names in members.items() if names == set(items)]
    return {"item_group": whole[0]} if whole else {"items": join_labels(items)}


def add_all_or_none(tables: Tables, vendor: str) -> None:
    """The vendor supplies the whole of every item that it bids for, or nothing."""
    demands = {row.get("name"): row.get("demand") for row in tables.rows["items"]}
    bids = bids_of(tables, vendor)
    for bid in bids:
        bid["min_quantity"] = bid.get("max_quantity") or demands.get(bid["item"])
    limit = {"of": "items", "vendors": join_labels([vendor]), "if_used": True}
    _replace(tables, "limits", limit, at_least=float(len({bid["item"] for bid in bids})))


def add_most_lots(tables: Tables, vendor: str, count: int) -> None:
    whose = {"vendors": join_labels([vendor])} if vendor else {"each": "vendor"}
    _replace(tables, "limits", {"of": "items", **whose}, at_most=float(count))


def _replace(tables: Tables, table: str, row: Row, **values: object) -> None:
    """A quote that is read again states its offers again, and must not double them."""
    rows = tables.rows.setdefault(table, [])
    rows[:] = [other for other in rows if not row.items() <= other.items()] + [row | values]
