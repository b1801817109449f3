"""The vendors and items that other tables have shown, by which a further table is recognised."""

from collections.abc import Collection
from dataclasses import dataclass, field

from solver.reading.wording.headings import is_company
from solver.reading.wording.vendor_names import is_placeholder
from solver.text.names import folded, vendor_key

_SAMPLED_NAMES = 200


@dataclass
class Context:
    vendors: set[str] = field(default_factory=set)
    """Each as its `vendor_key`."""
    items: set[str] = field(default_factory=set)
    """Names and codes, `folded`."""
    has_prices: bool = False

    def knows_vendor(self, name: str) -> bool:
        return vendor_key(name) in self.vendors

    def is_firm(self, name: str) -> bool:
        return is_company(name) or self.knows_vendor(name)


def vendor_likeness(names: Collection[str], context: Context) -> float:
    """The share of these names that look like vendors. Known vendors count double."""
    sample = list(names)[:_SAMPLED_NAMES]
    points = (
        2 if context.knows_vendor(name) else is_company(name) or _is_numbered_vendor(name)
        for name in sample
    )
    return sum(points) / max(len(sample), 1)


def _is_numbered_vendor(name: str) -> bool:
    return is_placeholder(name) and len(name.split()) > 1


def item_likeness(names: Collection[str], context: Context) -> float:
    """The share of these names that are known items."""
    return sum(folded(name) in context.items for name in names) / max(len(names), 1)
