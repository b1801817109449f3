"""The rules for a table of prices, in the order in which they run.

Each column starts with the role that its heading suggests. A rule changes it with
`column.assign(role, because)`, and adds a question to `table.doubts` where it had to guess.
"""

from collections.abc import Callable, Iterable

from solver.reading.columns.arithmetic import settle_by_arithmetic
from solver.reading.columns.bid_terms import find_terms
from solver.reading.columns.blocks import read_as_blocks
from solver.reading.columns.cell_checks import check_against_cells
from solver.reading.columns.charges import (
    count_discount_once,
    doubt_freight,
    find_discounts_in_money,
    find_net_prices,
    place_charges,
)
from solver.reading.columns.draft import TableDraft
from solver.reading.columns.grid import read_as_grid
from solver.reading.columns.item_columns import choose_items, tell_items_apart
from solver.reading.columns.leftovers import (
    choose_measures,
    drop_estimated_totals,
    keep_one_of_each,
)
from solver.reading.columns.offers import (
    find_offered_quantities,
    find_packs,
    find_revision,
    tell_offers_apart,
)
from solver.reading.columns.paired_tiers import find_paired_tiers
from solver.reading.columns.price_column import choose_demand
from solver.reading.columns.vendor_column import read_as_list_or_form
from solver.reading.columns.vendor_doubts import doubt_between
from solver.reading.columns.vendors_above import names_below
from solver.reading.columns.vendors_in_headings import names_in_headings

EVIDENCE = (
    # Before "Price 1" and "Price 2" are taken for two vendors'.
    find_paired_tiers,
    # "Acme price" must become "price" before the heading is judged.
    names_in_headings,
    # The cells overrule a heading, and arithmetic overrules both.
    check_against_cells,
    settle_by_arithmetic,
    find_net_prices,
)

LAYOUTS = (read_as_blocks, read_as_grid, read_as_list_or_form)
"""Whose the prices are. The first layout that fits is taken, so the most demanding is first."""

DETAILS = (
    names_below,
    # Before the items are chosen, lest a column of statuses or packs be taken for their names.
    find_terms,
    find_packs,
    choose_items,
    # Why a vendor has two rows for one item: a revision, two like items, or else two offers.
    find_revision,
    tell_items_apart,
    tell_offers_apart,
    # An offered quantity must not compete to be the demand.
    find_offered_quantities,
    choose_demand,
    # These compare a column with the price and the demand, which are settled now.
    find_discounts_in_money,
    count_discount_once,
    place_charges,
    # What no rule has claimed.
    choose_measures,
    drop_estimated_totals,
    keep_one_of_each,
    # These only ask.
    doubt_freight,
    doubt_between,
)


def read_as_prices(table: TableDraft) -> bool:
    """Gives every column its role, unless the table does not show that it holds prices."""
    return _run(table, EVIDENCE, LAYOUTS)


def read_as_form(table: TableDraft) -> bool:
    """The same for a table that is known to be one vendor's, whatever its headings suggest."""
    return _run(
        table, [rule for rule in EVIDENCE if rule is not names_in_headings], [read_as_list_or_form]
    )


def _run(
    table: TableDraft,
    evidence: Iterable[Callable[[TableDraft], None]],
    layouts: Iterable[Callable[[TableDraft], bool]],
) -> bool:
    for rule in evidence:
        rule(table)
    if not any(fits(table) for fits in layouts):
        return False
    for rule in DETAILS:
        rule(table)
    return True
