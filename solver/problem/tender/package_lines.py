"""A package as one bid for each of its items, at that item's part of the price."""

from math import fsum

from solver.problem.tender.entries import Bid, Item, Package, PackageLine


def package_lines(
    packages: list[Package], all_items: list[Item], net_bids: list[Bid]
) -> list[PackageLine]:
    """A line has the measures of its vendor's own bid for the item, if there is one."""
    items = {item.name: item for item in all_items}
    dearest_first = sorted(net_bids, key=lambda bid: -bid.unit_cost)
    own = {(bid.vendor, bid.item): bid for bid in dearest_first}
    usual = {name: item.baseline or 0 for name, item in items.items()}
    usual |= {bid.item: bid.unit_cost for bid in dearest_first if bid.unit_cost}
    lines = []
    for package in packages:
        its_items = [items[name] for name in package.items]
        own_bids = [own.get((package.vendor, name)) for name in package.items]
        own_prices = [bid.unit_cost if bid else 0 for bid in own_bids]
        parts = _parts(its_items, own_prices, [usual[name] for name in package.items])
        gone = next((item.name for item in its_items if item.excluded), None)
        for item, bid, part in zip(its_items, own_bids, parts, strict=True):
            line = PackageLine.model_construct(
                vendor=package.vendor,
                item=item.name,
                price=package.price * part / item.demand,
                min_quantity=item.demand,
                max_quantity=item.demand,
                values=bid.values if bid else {},
                breaks=[],
                excluded=f"Its package includes “{gone}”, which is not awarded" if gone else "",
                part_of=package,
            )
            lines.append(line)
    return lines


def _parts(items: list[Item], *price_lists: list[float]) -> list[float]:
    """Each item's share of the value, by the first list that prices them all; else equal shares."""
    for prices in price_lists:
        if all(prices):
            values = [item.demand * price for item, price in zip(items, prices, strict=True)]
            total = fsum(values)
            return [value / total for value in values]
    return [1 / len(items)] * len(items)
