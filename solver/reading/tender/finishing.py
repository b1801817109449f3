"""What follows for each item from all its bids together."""

import math
import re
from collections import defaultdict

from solver.files.tables import Row
from solver.reading.tender.traced import Reading
from solver.reading.wording.pack_words import is_counted
from solver.text.names import vendor_key

NO_BIDS = "Nobody bid for it"
_ALTERNATE = re.compile(r"\b(alternat(e|iv\w*)s?\b|alt\b\.? ?#?\w)", re.IGNORECASE)


def finish_items(reading: Reading) -> None:
    rows = reading.tables.rows
    bids: dict[str, list[Row]] = defaultdict(list)
    for bid in (bid for bid in rows["bids"] if not bid.get("excluded")):
        bids[str(bid.get("item"))].append(bid)
    vendors = {vendor_key(str(row.get("name"))): row.get("name") for row in rows["vendors"]}
    unbid = []
    for index, item in enumerate(rows["items"]):
        if ("items", index, None) not in reading.origins:
            continue
        demand, offers = item.get("demand"), bids[item["name"]]
        if offers and item.get("excluded") == NO_BIDS:
            del item["excluded"]
        elif not offers and rows["bids"]:
            item.setdefault("excluded", NO_BIDS)
            unbid.append(item["name"])
        if incumbent := item.get("incumbent"):
            item["incumbent"] = vendors.get(vendor_key(incumbent), incumbent)
        if isinstance(demand, float) and demand > 0:
            if is_counted(str(item.get("unit") or "")) and not demand % 1:
                item.setdefault("whole_units", True)
            _allow_packs(reading, item, demand, offers)
    if unbid:
        reading.notes.append(f"Excluded, as nobody bid: {_some(unbid)}.")
    _note_alternates(reading)


def is_alternate(label: str) -> bool:
    return bool(_ALTERNATE.search(label))


def _note_alternates(reading: Reading) -> None:
    """No sheet says in a way that can be read whether an alternate adds or replaces."""
    bought = (item for item in reading.tables.rows["items"] if not item.get("excluded"))
    labels = (str(item.get(key) or "") for item in bought for key in ("groups", "name"))
    if alternates := list(dict.fromkeys(filter(is_alternate, labels))):
        advice = "Leave out any that replace other lines or are not wanted."
        reading.notes.insert(0, f"Alternates are bought too: {_some(alternates)}. {advice}")


def _some(names: list[str]) -> str:
    more = f" and {len(names) - 5:,} more" if len(names) > 5 else ""
    return f"“{'”, “'.join(names[:5])}”{more}"


def _allow_packs(reading: Reading, item: Row, demand: float, bids: list[Row]) -> None:
    packs = [bid["pack"] for bid in bids if isinstance(bid.get("pack"), float) and bid["pack"] > 0]
    most = max((math.ceil(demand / pack - 1e-9) * pack for pack in packs), default=demand)
    if most > demand * (1 + 1e-9):
        percent = math.ceil(100 * (most - demand) / demand)
        # In a cell, a bare number above 1 is taken for a slip.
        item.setdefault("surplus", percent / 100 if percent <= 100 else f"{percent}%")
        reading.note_once("pack", "More than the demand may be ordered, to fill a pack.")
