"""A vendor whose prices are all far above its rivals' has more likely given something else."""

from collections import defaultdict
from statistics import median, median_low

from solver.reading.lines.quoted import Line, QuotedPrice
from solver.reading.matching.same_items import Item
from solver.reading.notebook import Notebook
from solver.reading.questions import Choice
from solver.text.names import vendor_key
from solver.text.numbers import figure

_FAR = 5
_FAR_IN_LIST = 2.5
_NEAR = 2
_MOST_ITEMS = 0.8
_AMOUNTS = Choice("amounts", "They are amounts for whole lines, so divide by the quantities")
_UNIT_PRICES = Choice("keep", "They are its prices for one unit")


def settle_far_vendors(items: list[Item], notebook: Notebook) -> None:
    """Such figures may be line totals, or for packs, or in another currency."""
    ratios: dict[str, list[tuple[float, Line, QuotedPrice]]] = defaultdict(list)
    for item in items:
        priced = [(x, o) for x in item.lines for o in x.offers if o.price and not o.excluded]
        if (
            len({offer.currency for _, offer in priced} - {""}) > 1
            or len({x.unit for x, _ in priced} - {""}) > 1
        ):
            continue
        prices = [offer.unit_price for _, offer in priced]
        if len(prices) > 1 and min(prices) > 0:
            usual = median_low(prices)
            for price, (line, offer) in zip(prices, priced, strict=True):
                ratios[offer.vendor].append((price / usual, line, offer))
    for vendor, own in ratios.items():
        # A price list says nothing of what its prices are for, so less is suspect there.
        is_listed = all(x.facts.vendor and not (x.demand or x.unit) for _, x, _ in own)
        far = [one for one in own if one[0] > (_FAR_IN_LIST if is_listed else _FAR)]
        if len(far) < max(2, _MOST_ITEMS * len(own)) or far[0][2].extension or far[0][2].unit:
            continue
        are_amounts = all(1 / _NEAR < ratio / (line.demand or 1) < _NEAR for ratio, line, _ in far)
        times = figure(median(ratio for ratio, _, _ in far), 0)
        question = f"the prices of “{vendor}” are about {times} times those of its rivals."
        choices = (_AMOUNTS, _UNIT_PRICES) if are_amounts else (_UNIT_PRICES, _AMOUNTS)
        key, origin = f"far:{vendor_key(vendor)}", far[0][2].origin
        answer = notebook.ask(key, origin, question, *choices, figure="For how many units each is")
        for line, offer in ((x, o) for item in items for x in item.lines for o in x.offers):
            if offer.vendor == vendor and answer != _UNIT_PRICES:
                offer.per *= (answer if isinstance(answer, float) else line.demand) or 1
