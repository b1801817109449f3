"""The bids as tables: as quoted, side by side, and those that could not win."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from negotiation.display.award_grid import Grid, unit_prices
from negotiation.display.table import CURRENCY, ITEM_AND_VENDOR, UNIT, Column, Table, in_currency
from negotiation.objectives.words import exact
from solver.award import Award
from solver.award.assessment import unit_price
from solver.award.worth import priced_bids
from solver.problem import Bid, Item, Tender, leaves
from solver.problem.caching import once_each
from solver.problem.scores import contenders
from solver.problem.sentences import bidder
from solver.problem.tender import BidKey

Won = Mapping[BidKey, float]
"""The quantity of each bid that is awarded."""


class Rank(NamedTuple):
    place: int
    among: int

    def __str__(self) -> str:
        return f"{self.place} of {self.among}"


@once_each
def ranks(tender: Tender) -> dict[BidKey, Rank]:
    """By price per unit, among the item's bids that may win. Equal prices share a place.

    A package has no price for any one item, and so no rank. Nor has one period's price.
    """
    items, excluded = {item.name: item for item in tender.items}, set(tender.rules.exclude)
    prices: dict[str, dict[BidKey, float]] = defaultdict(dict)
    for bid in contenders(tender):
        if not (bid.package or bid.period) and bid.vendor not in excluded:
            # Rounded, so that a rate's last digit does not break a tie.
            prices[bid.item][bid.key] = float(f"{unit_price(bid, items[bid.item]):.12g}")
    found: dict[BidKey, Rank] = {}
    for own in prices.values():
        rivals = sorted(own.values())
        found |= {key: Rank(bisect_left(rivals, x) + 1, len(rivals)) for key, x in own.items()}
    return found


def item_words(item: Item, longest: int = 120) -> str:
    """Its code and its description, on one line."""
    words = " ".join(item.description.split())
    if not words or words == item.name:
        return item.name
    return f"{item.name} · {words[: longest - 1] + '…' if len(words) > longest else words}"


def measure_names(tender: Tender, names: Iterable[str]) -> list[str]:
    """In the order of the criteria, since a database need not keep the order of keys."""
    present = set(names)
    used = [leaf.name for o in tender.objectives for _, leaf, _ in leaves(o.criteria)]
    return [name for name in dict.fromkeys([*used, *sorted(present)]) if name in present]


def _breaks(bid: Bid) -> str:
    word = "beyond" if bid.break_kind == "incremental" else "from"
    return "; ".join(f"{exact(step.price)} {word} {exact(step.start)}" for step in bid.breaks)


def bids_table(tender: Tender, item: Item | None = None, won: Won | None = None) -> Table:
    """Each bid as it was quoted, and what it comes to."""
    order = {entry.name: number for number, entry in enumerate(tender.items)}
    offers = [(b, v) for b, v in tender.offers() if not item or b.item == item.name]
    offers = [(bid, vendor) for bid, vendor in offers if not bid.package or bid.key in (won or {})]
    offers.sort(key=lambda offer: order[offer[0].item])
    names = measure_names(tender, (name for bid, _ in offers for name in bid.values))
    foreign = any(tender.currency_of(vendor, bid) != tender.currency for bid, vendor in offers)
    net, terms, won = priced_bids(tender), unit_prices(tender), won or {}
    dropped = {entry.name: "The item is excluded" for entry in tender.items if entry.excluded}
    barred = {b.key: dropped.get(b.item) or terms[b.key].barred for b, _ in offers}
    unit_cost = in_currency("Unit cost", tender.currency, "price")
    columns = [*ITEM_AND_VENDOR, Column("Price", "quote"), CURRENCY]
    columns += [Column("For units", "number"), Column("Tax included %", "number")]
    columns += [Column("Discount %", "number"), Column("Transport", "quote"), unit_cost]
    columns += [Column("One-time charge", "quote"), Column("Awarded", "quantity")]
    columns += [Column(title, "number") for title in ("Minimum", "Maximum", "Pack")]
    columns += [Column("Price breaks"), *(Column(name, "number") for name in names)]
    rows = [
        [
            None if item else bid.item,
            bidder(bid.key),
            None if bid.package else bid.price,
            tender.currency_of(vendor, bid) if foreign else None,
            bid.per if bid.per != 1 else None,
            bid.tax or None,
            bid.discount or None,
            bid.transport or None,
            net[bid.key].unit_cost,
            bid.fixed_cost or None,
            won.get(bid.key),
            None if bid.package else bid.min_quantity or None,
            None if bid.package else bid.max_quantity,
            bid.pack,
            _breaks(bid),
            *map(bid.values.get, names),
            barred[bid.key],
        ]
        for bid, vendor in offers
    ]
    keys = [bid.key for bid, _ in offers]
    running = {r: net[key] for r, key in enumerate(keys) if not (barred[key] or net[key].package)}
    least = {b.item: b.unit_cost for b in sorted(running.values(), key=lambda b: -b.unit_cost)}
    restated = " of one unit without tax" if any(b.tax or b.per != 1 for b, _ in offers) else ""
    packaged = "; in a package, its part of the price" if any(b.package for b, _ in offers) else ""
    lowest = [r for r, bid in running.items() if bid.unit_cost == least[bid.item]]
    return Table(
        "Bids",
        [*columns, Column("Why it cannot win")],
        rows,
        f"Prices are as quoted. Unit cost is the price{restated}, after any discount, plus "
        f"transport{packaged}. " + _marks_words(bool(won)),
        strong={(r, columns.index(unit_cost)) for r in lowest},
        won={(r, None) for r, key in enumerate(keys) if key in won},
    ).without_blanks()


def price_grid(tender: Tender, items: Sequence[Item], award: Award = ()) -> Table:
    """These items by the vendors that bid for them, the winners first."""
    grid, wanted = Grid(tender, award), {item.name for item in items}
    lines = [row for row in grid.rows if row.item.name in wanted]
    vendors = [vendor for vendor in grid.vendors if any(vendor in row.offers for row in lines)]
    cells = {
        (r, c): cell
        for r, row in enumerate(lines)
        for c, vendor in enumerate(vendors, 1)
        if (cell := row.cell(vendor))
    }
    rows: list[list[Any]] = [[item_words(row.item, 60), *[None] * len(vendors)] for row in lines]
    for (r, c), cell in cells.items():
        rows[r][c] = "out" if cell.barred else cell.price
    money = f", in {tender.currency}" if tender.currency else ""
    note = (
        f"Per unit{money}, after discounts and breaks, with transport. {_marks_words(bool(award))}"
    )
    if any(cell.packaged for cell in cells.values()):
        note += " For an item in a package, it is the item's part of the package's price."
    if any(cell.barred for cell in cells.values()):
        note += " A bid that is out was excluded or failed a requirement."
    return Table(
        "Prices side by side",
        [Column("Item"), *(Column(vendor, "price") for vendor in vendors)],
        rows,
        note,
        strong={place for place, cell in cells.items() if cell.lowest},
        won={place for place, cell in cells.items() if cell.quantity},
    )


def _marks_words(awarded: bool) -> str:
    return "Each item's lowest is in bold" + ("; awarded bids are shaded." if awarded else ".")


def excluded_items_table(tender: Tender) -> Table:
    columns = [Column("Item"), Column("Demand", "number"), UNIT, Column("Why")]
    rows = [[item_words(i), i.demand, i.unit, i.excluded] for i in tender.items if i.excluded]
    return Table("Items not awarded", columns, rows).without_blanks()


def ruled_out_table(tender: Tender) -> Table:
    """A row for each vendor and reason."""
    items = defaultdict(list)
    order = {item.name: number for number, item in enumerate(tender.net.items)}
    barred = [(k, x.barred) for k, x in unit_prices(tender).items() if x.barred and k[1] in order]
    for key, reason in sorted(barred, key=lambda pair: order[pair[0][1]]):
        items[bidder(key), reason].append(key[1])
    rows = [
        [vendor, ", ".join(names) if len(names) <= 8 else f"{len(names):,} items", reason]
        for (vendor, reason), names in items.items()
    ]
    return Table("Bids that could not win", [*map(Column, ("Vendor", "Items", "Why"))], rows)
