"""Sets the recorded bids beside the lines that they were made from."""

from collections.abc import Callable

from solver.problem.tender.entries import net_factor
from solver.reading.comparison import ComparedItem, ComparedLine, Comparison
from solver.reading.lines.quoted import QuotedPrice
from solver.reading.matching.placing import Placed, Placement, line_key, whose, words_of_line
from solver.reading.notebook import Origin
from solver.reading.questions import Spot
from solver.reading.tender.recording import Recorder


def source_of(origin: Origin) -> str:
    """The file and the cell, with the sheet if the file has names for its sheets."""
    view, row, column = origin
    place = view.place(row, column)
    return (place if view.name.startswith(view.file) else f"{view.file}, {place}")[-200:]


def compare(
    placement: Placement, recorder: Recorder, spot: Callable[[Origin], Spot]
) -> Comparison | None:
    """None if every line had its item's name and unit, so that there is nothing to look over."""
    placed = placement.placed or _by_name(placement)
    if not placed:
        return None
    rows = recorder.rows
    bids = {offer: rows["bids"][index] for index, (_, _, offer) in recorder.bids.items()}
    names = {item: rows["items"][index]["name"] for item, index in recorder.items.items()}

    def compared(one: Placed, offer: QuotedPrice) -> ComparedLine:
        bid = bids.get(offer, {})
        price, units = offer.price or 0, (offer.units or 1) * offer.per
        net = None
        if bid and not bid.get("excluded"):
            factor = net_factor(bid.get("per", 1), offer.tax, bid.get("discount", 0))
            net = bid["price"] * factor * recorder.purse.worth(offer.currency)
            units = price / (bid["price"] / bid.get("per", 1)) if bid["price"] else units
        return ComparedLine(
            vendor=bid.get("vendor", offer.vendor),
            whose=one.whose,
            key=one.key,
            item=names.get(one.item, "") if one.item else "",
            doubt=one.doubt,
            runners_up=tuple(names.get(item, item.name) for item in one.runners_up),
            words=offer.description or words_of_line(one.line),
            code=offer.code or one.line.code,
            pack=offer.sold_as or offer.unit,
            price=price,
            currency=recorder.purse.foreign(offer.currency) or recorder.purse.currency,
            tax=offer.tax,
            units=units,
            discount=bid.get("discount", offer.discount),
            net_price=net,
            spot=spot(offer.origin),
            source=source_of(offer.origin),
            is_own_item=one.is_own_item,
        )

    items = [
        ComparedItem(row["name"], str(row.get("unit") or ""), _number(row.get("demand")))
        for row in rows["items"]
        if "name" in row
    ]
    return Comparison(items, [compared(one, offer) for one in placed for offer in one.line.offers])


def _number(cell: object) -> float | None:
    return cell if isinstance(cell, float) else None


def _by_name(placement: Placement) -> list[Placed]:
    """Lines that needed no matching are still worth a look if their packs were converted."""
    lines = [(item, line) for item in placement.items for line in item.lines if line.offers]
    if not any(offer.units not in (None, 1) for _, line in lines for offer in line.offers):
        return []
    return [Placed(x, whose(x), line_key(x.code, words_of_line(x)), item) for item, x in lines]
