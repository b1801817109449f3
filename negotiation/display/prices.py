"""What a level costs at the least, as the end of a sentence: "9 days adds at least 41,000 EUR"."""

import math
from collections.abc import Mapping

from negotiation.objectives.measures import Measure
from negotiation.objectives.units import with_unit
from negotiation.objectives.words import exact
from solver.advice.level_prices import LevelPrices, PriceList
from solver.text.words import listed


class Prices:
    def __init__(self, found: LevelPrices | None, measures: Mapping[str, Measure]) -> None:
        self._lists, self._measures = found.lists if found else [], measures

    def words(self, measure: Measure, level: float) -> str:
        """Blank until it is known."""
        limits = [
            (prices, limit)
            for prices in self._lists
            if prices.player == measure.name
            and (limit := prices.limit(level, measure.span)) is not None
        ]
        if not limits:
            return ""
        payer = self._measures.get(limits[0][0].payer)
        if payer is None or payer.is_money:
            return _premium(*limits[0], measure.outline.currency)
        losses = [loss for prices, limit in limits if (loss := self._loss(prices, limit))]
        if not losses:
            return "may cost the others nothing"
        # Each limit was worked out for one payer alone.
        apart = ", though perhaps not both at once" if len(losses) > 1 else ""
        return f"leaves {listed(losses)}{apart}"

    def _loss(self, prices: PriceList, limit: float) -> str:
        payer = self._measures[prices.payer]
        if payer.span.share(limit) > 0.995:
            return ""
        return f"{payer.title} {payer.promise(limit, at_best=True)} at best"

    def along_the_bars(self) -> dict[str, list[tuple[float, str]]]:
        """For each player, the places on the bar from which each price holds."""
        found = {}
        for name, measure in self._measures.items():
            own = (prices for prices in self._lists if prices.player == name)
            levels = {ceiling.level for prices in own for ceiling in prices.ceilings}
            found[name] = sorted((measure.position(z), self.words(measure, z)) for z in levels)
        return found


def _premium(prices: PriceList, limit: float, currency: str) -> str:
    """Rounded down to three digits, so that "at least" stays true."""
    extra = limit - prices.free
    if extra <= max(1e-5 * abs(prices.free), 0.01):
        return "may add nothing to the cheapest award"
    digit = max(10 ** (math.floor(math.log10(extra)) - 2), 0.01)
    least = math.floor(extra / digit + 1e-6) * digit
    return f"adds at least {with_unit(exact(least), currency)} to the cheapest award"
