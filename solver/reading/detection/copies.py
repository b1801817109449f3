"""Tables that say again what another says: a sorted copy, the order, or a second round."""

from contextlib import suppress

from solver.errors import InputError
from solver.reading.cells.sheet import Sheet
from solver.reading.lines.price_tables import read_table
from solver.reading.notebook import Notebook
from solver.reading.plan import Plan, Skip, TablePlan
from solver.reading.tables.letterheads import is_form, vendor_of
from solver.reading.wording.roles import Role
from solver.text.names import folded, vendor_key

_NEARLY_ALL = 0.9
_MOST = 0.6
Bids = dict[tuple[str, str], list[tuple[float, float | None]]]
"""The prices and quantities by vendor and item."""


def mark_repeats(sheets: list[Sheet], plan: Plan) -> None:
    tables = [t for t in plan.tables if t.kind == "bids" and t.having(Role.PRICE, Role.EXTENSION)]
    vendors = [vendor_of(sheets, plan.tables, t, t.view(sheets[t.sheet])) for t in tables]
    if len(tables) < 2 or (all(vendors) and len(set(vendors)) == len(vendors)):
        return
    found = [
        (t, _bids(t, sheets[t.sheet], vendor)) for t, vendor in zip(tables, vendors, strict=True)
    ]
    known: Bids = {}
    homes: dict[tuple[str, str], TablePlan] = {}
    for table, bids in sorted(found, key=lambda pair: -len(pair[1])):
        if not (shared := [key for key in bids if key in known]):
            known |= bids
            homes |= dict.fromkeys(bids, table)
            continue
        other = homes[shared[0]]
        where = f"{sheets[other.sheet].name}, row {other.heading + 1}"
        copied = sum(_is_among(bids[key][0], known[key], priced=True) for key in shared)
        again = sum(_is_among(bids[key][0], known[key], priced=False) for key in shared)
        in_two_files = sheets[table.sheet].file != sheets[other.sheet].file
        may_be_revision = is_form(table) and is_form(other) and in_two_files
        if copied >= (1 if may_be_revision else _NEARLY_ALL) * len(bids):
            table.leave_out(Skip.COPY, f"from {sheets[other.sheet].name}")
            if copied < len(shared):
                table.doubt = (
                    f"it repeats the table at {where}, but for a few prices. Is it a copy?"
                )
            continue
        if again > _MOST * len(bids) and not may_be_revision:
            table.doubt = table.doubt or (
                f"the same vendors price the same items at {where}. "
                "Are both to be bought? If not, leave one table out."
            )
        for key, values in bids.items():
            known.setdefault(key, []).extend(values)
            homes.setdefault(key, table)


def _is_among(
    bid: tuple[float, float | None], others: list[tuple[float, float | None]], priced: bool
) -> bool:
    price, quantity = bid
    return any(
        (not quantity or quantity == its_quantity)
        and (not priced or abs(price - its_price) < 0.005)
        for its_price, its_quantity in others
    )


def _bids(table: TablePlan, sheet: Sheet, vendor: str) -> Bids:
    bids: Bids = {}
    with suppress(InputError):
        facts = read_table(0, table, table.view(sheet), "", vendor, Notebook(mark="."))
        for line in facts.lines:
            for offer in (offer for offer in line.offers if offer.price):
                key = vendor_key(offer.vendor), folded(line.name or line.code)
                bids.setdefault(key, []).append((offer.price or 0, line.demand))
    return bids
