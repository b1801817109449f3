"""Tables that say again what others say: a sorted copy, the order, a second round or a summary."""

from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from solver.errors import InputError
from solver.reading.cells.sheet import Sheet
from solver.reading.columns.arithmetic import near
from solver.reading.lines.price_tables import read_table
from solver.reading.notebook import Notebook
from solver.reading.plan import Plan, Skip, TablePlan
from solver.reading.tables.letterheads import is_form, vendor_of
from solver.reading.wording.roles import Role
from solver.text.names import folded, vendor_key

_NEARLY_ALL = 0.9
_MOST = 0.6


class _Bid(NamedTuple):
    vendor: str
    item: str
    price: float
    quantity: float | None
    row: int

    @property
    def key(self) -> tuple[str, str]:
        return self.vendor, self.item

    def has_quantity_of(self, other: "_Bid") -> bool:
        return not self.quantity or self.quantity == other.quantity

    def repeats(self, other: "_Bid") -> bool:
        return self.has_quantity_of(other) and abs(self.price - other.price) < 0.005


@dataclass(eq=False)
class _Priced:
    plan: TablePlan
    sheet: Sheet
    bids: list[_Bid]

    @property
    def first_bids(self) -> list[_Bid]:
        """One for each vendor and item."""
        return list({bid.key: bid for bid in reversed(self.bids)}.values())[::-1]


def mark_repeats(sheets: list[Sheet], plan: Plan) -> None:
    tables = [t for t in plan.tables if t.kind == "bids" and t.having(Role.PRICE, Role.EXTENSION)]
    vendors = [vendor_of(sheets, plan.tables, t, t.view(sheets[t.sheet])) for t in tables]
    if len(tables) < 2 or (all(vendors) and len(set(vendors)) == len(vendors)):
        return
    priced = [_read(t, sheets[t.sheet], name) for t, name in zip(tables, vendors, strict=True)]
    _mark_copies(priced)
    _mark_summaries([table for table in priced if table.plan.kind == "bids"])


def _read(table: TablePlan, sheet: Sheet, vendor: str) -> _Priced:
    bids = []
    with suppress(InputError):
        for line in read_table(0, table, table.view(sheet), "", vendor, Notebook(mark=".")).lines:
            item = folded(line.name or line.code)
            bids += [
                _Bid(vendor_key(offer.vendor), item, offer.price, line.demand, line.row)
                for offer in line.offers
                if offer.price
            ]
    return _Priced(table, sheet, bids)


def _mark_copies(tables: list[_Priced]) -> None:
    """Each table is compared with the larger ones, so that the part is the copy."""
    known: dict[tuple[str, str], list[_Bid]] = {}
    homes: dict[tuple[str, str], _Priced] = {}
    for table in sorted(tables, key=lambda table: -len(table.first_bids)):
        if shared := [bid for bid in table.first_bids if bid.key in known]:
            _compare(table, homes[shared[0].key], {bid: known[bid.key] for bid in shared})
        for bid in table.bids if table.plan.kind == "bids" else []:
            known.setdefault(bid.key, []).append(bid)
            homes.setdefault(bid.key, table)


def _compare(table: _Priced, other: _Priced, earlier: dict[_Bid, list[_Bid]]) -> None:
    plan, count = table.plan, len(table.first_bids)
    where = f"{other.sheet.name}, row {other.plan.heading + 1}"
    same_price = sum(any(map(bid.repeats, others)) for bid, others in earlier.items())
    same_quantity = sum(any(map(bid.has_quantity_of, others)) for bid, others in earlier.items())
    may_be_revision = is_form(plan) and is_form(other.plan) and table.sheet.file != other.sheet.file
    if same_price >= (1 if may_be_revision else _NEARLY_ALL) * count:
        plan.leave_out(Skip.COPY, f"from {other.sheet.name}")
        if same_price < len(earlier):
            plan.doubt = f"it repeats the table at {where}, but for a few prices. Is it a copy?"
        elif table.sheet.struck.keys() - other.sheet.struck.keys():
            plan.doubt = f"it repeats the table at {where}, with cells struck out. Is it a copy?"
    elif same_quantity > _MOST * count and not may_be_revision:
        plan.doubt = plan.doubt or (
            f"the same vendors price the same items at {where}. "
            "Are both to be bought? If not, leave one table out."
        )


def _mark_summaries(tables: list[_Priced]) -> None:
    """A first page may give a lump sum for each section, which later pages itemise."""
    for table in tables:
        details = [t for t in tables if t is not table and t.plan.kind == "bids" and t.bids]
        if not table.bids or any(bid.quantity not in (None, 1) for bid in table.bids):
            continue
        rows: dict[int, list[_Bid]] = {}
        for bid in table.bids:
            rows.setdefault(bid.row, []).append(bid)
        sums = [_totals(t.bids) for t in details if len({bid.row for bid in t.bids}) > 1]
        itemised = [row for row, bids in rows.items() if any(_agree(bids, its) for its in sums)]
        all_details = [bid for other in details for bid in other.bids]
        sums_up_all = len(all_details) > len(table.bids) and _agree(
            table.bids, _totals(all_details)
        )
        if sums_up_all or len(itemised) == len(rows):
            table.plan.leave_out(Skip.SUMMARY)
        elif itemised:
            table.plan.left_out = sorted({*table.plan.left_out, *itemised})
            table.plan.doubt = table.plan.doubt or (
                "some of its lines are the totals of other tables. Are those lines left out?"
            )


def _totals(bids: list[_Bid]) -> dict[str, float]:
    totals: dict[str, float] = {}
    for bid in bids:
        totals[bid.vendor] = totals.get(bid.vendor, 0) + bid.price * (bid.quantity or 1)
    return totals


def _agree(bids: list[_Bid], totals: dict[str, float]) -> bool:
    return all(near(total, totals.get(vendor, 0)) for vendor, total in _totals(bids).items())
