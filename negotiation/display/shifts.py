"""What moved from one award to another, read off their invoices."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from math import fsum

from solver.award.worth import Invoice, InvoiceLine, spend_on
from solver.problem.tender import BidKey
from solver.text.numbers import figure
from solver.text.words import listed, quoted

ItemLines = dict[str, dict[str, InvoiceLine]]
"""An award's lines by item, then by vendor."""
MOST_VENDORS_IN_A_SENTENCE = 4
SPECK = 1e-6
"""A change of less than this share of an item is the solver's rounding."""


def lines_by_item(bills: Sequence[Invoice]) -> ItemLines:
    """A vendor's several lines for an item are added up."""
    found: ItemLines = defaultdict(dict)
    for bill in bills:
        for line in bill.lines:
            other = found[line.item].get(bill.vendor)
            found[line.item][bill.vendor] = _added(other, line) if other else line
    return dict(found)


def _added(one: InvoiceLine, other: InvoiceLine) -> InvoiceLine:
    amounts = ("quantity", "goods", "transport", "surplus", "fixed_cost")
    sums = {key: getattr(one, key) + getattr(other, key) for key in amounts}
    return one.model_copy(update=sums | {"label": "", "package": "", "period": ""})


def _bids_won(bills: Sequence[Invoice]) -> dict[tuple[str, str], dict[BidKey, float]]:
    found: dict[tuple[str, str], dict[BidKey, float]] = defaultdict(dict)
    for bill in bills:
        for line in bill.lines:
            found[bill.vendor, line.item][line.key(bill.vendor)] = round(line.quantity, 6)
    return found


def money(amount: float, currency: str = "", among: float = 0) -> str:
    """A total for reading, without cents from 1,000 up or `among` figures as large as that."""
    cents = max(abs(amount), among) < 1000 and round(amount, 2) % 1
    return f"{figure(amount, 2 if cents else 0).replace('-', '−')} {currency}".rstrip()


def rough(quantity: float) -> str:
    """A quantity for reading: whole from 100 up, and three digits below."""
    return figure(round(quantity) if quantity >= 100 else float(f"{quantity:.3g}"))


class Shifts:
    def __init__(self, before: Sequence[Invoice], after: Sequence[Invoice]) -> None:
        self.before, self.after = lines_by_item(before), lines_by_item(after)
        self._bills = before, after
        were, are = [bill.vendor for bill in before], [bill.vendor for bill in after]
        self.came_in = [vendor for vendor in are if vendor not in were]
        self.dropped_out = [vendor for vendor in were if vendor not in are]
        self.spend_change = spend_on(after) - spend_on(before)

    @cached_property
    def changes(self) -> dict[str, dict[str, float]]:
        """For each item that moved, how much more each vendor gets; less is negative."""
        found = {}
        for item in self.after | self.before:
            old, new = self.before.get(item, {}), self.after.get(item, {})
            own, speck = {}, SPECK * fsum(line.quantity for line in (old | new).values())
            for vendor in new | old:
                was, now = (side[vendor].quantity if vendor in side else 0 for side in (old, new))
                if abs(now - was) > speck:
                    own[vendor] = now - was
            if own:
                found[item] = own
        return found

    def sentence(self, currency: str) -> str:
        """To follow "Since step 1: "."""
        if not self.changes:
            return self._within_vendors(currency) or "Nothing moved."
        parts = [self._one_item() if len(self.changes) == 1 else self._many_items(currency)]
        vendors = [
            f"{quoted(names)} {verb}"
            for names, verb in ((self.came_in, "came in"), (self.dropped_out, "dropped out"))
            if names
        ]
        parts += [f"{'; '.join(vendors)}."] if vendors else []
        if abs(change := self.spend_change) >= 0.005:
            parts.append(f"It costs {money(abs(change), currency)} {_more_or_less(change)}.")
        return " ".join(parts)

    def _within_vendors(self, currency: str) -> str:
        """The same vendors get the same quantities, perhaps under other bids or packages."""
        old, new = map(_bids_won, self._bills)
        items = {
            item
            for (v, item), bids in new.items()
            if len(bids | old[v, item]) > 1 and bids != old[v, item]
        }
        if not items:
            return ""
        change = self.spend_change
        cost = f" It costs {money(abs(change), currency)} {_more_or_less(change)}."
        is_timed = any(line.period for bill in self._bills[1] for line in bill.lines)
        how = "in other periods or quantities" if is_timed else "under other bids"
        said = f"The vendors stay, but supply {quoted(sorted(items))} {how}."
        return said + (cost if abs(change) >= 0.005 else "")

    def _one_item(self) -> str:
        [(item, changes)] = self.changes.items()
        old, new = self.before.get(item, {}), self.after.get(item, {})
        if old and new and old.keys().isdisjoint(new):
            return f"“{item}” went from {quoted(old)} to {quoted(new)}."
        if len(changes) > MOST_VENDORS_IN_A_SENTENCE:
            return f"“{item}” is shared differently among {len(changes)} vendors."
        unit = next(iter((old | new).values())).unit
        said = listed(
            f"“{vendor}” gets {f'{rough(abs(change))} {unit}'.rstrip()} {_more_or_less(change)}"
            for vendor, change in sorted(changes.items(), key=lambda pair: -pair[1])
        )
        return f"{said}." if len(self.after) == 1 else f"Of “{item}”, {said}."

    def _many_items(self, currency: str) -> str:
        gained = (
            (self.after[item][vendor], change)
            for item, changes in self.changes.items()
            for vendor, change in changes.items()
            if change > 0
        )
        worth = fsum((line.goods + line.transport) * more / line.quantity for line, more in gained)
        moved, items = len(self.changes), len(self.after | self.before)
        count = f"{'All' if moved == items else f'{moved:,} of'} {items:,} items moved"
        return f"{count}, and {money(worth, currency)} changed hands." if worth else f"{count}."


def _more_or_less(change: float) -> str:
    return "more" if change > 0 else "less"
