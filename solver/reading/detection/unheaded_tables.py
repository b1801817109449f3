"""Recognises a table without useful headings, by its shape or by names found in other tables."""

from solver.reading.cells.sheet import as_text
from solver.reading.columns.cell_checks import check_against_cells
from solver.reading.columns.draft import TableDraft, leave_out
from solver.reading.columns.item_columns import choose_items, tell_items_apart
from solver.reading.columns.offers import find_packs
from solver.reading.columns.vendor_column import choose_vendor
from solver.reading.detection.table_kinds import (
    ALL_COLUMNS,
    as_grid,
    as_needs,
    as_scorecard,
    draft_of,
    plan_of,
)
from solver.reading.plan import ROLES, Skip, TablePlan
from solver.reading.tables.context import Context, item_likeness, vendor_likeness
from solver.reading.tables.edges import label_column, names_row, title_role, turned_region
from solver.reading.tables.profiles import ColumnProfile
from solver.reading.tables.regions import Region
from solver.reading.wording.headings import is_company, is_total, meaning, role_of
from solver.reading.wording.roles import Because, Role

_OF_VENDORS = (
    Role.MEASURE,
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.EXTENSION,
    Role.AMOUNT,
    Role.DERIVED,
    Role.MIN_VALUE,
)
_OF_LUMP_SUMS = {"total", "amount", "offer", "section"}
_NOT_OF_LUMP_SUMS = {"unit", "each", "per", "measure", "min"}


def as_matrix(region: Region, context: Context) -> TablePlan | None:
    """A table that is known by the vendors or the items along its edges."""
    table = draft_of(region)
    names = label_column(table.columns)
    if names is None:
        return None
    matrix = _Matrix(table, names, context)
    if len(set(matrix.down)) < 0.7 * len(matrix.down):  # Its names repeat, so it is a list.
        return as_needs(region) or (None if context.has_prices else _as_foreign_list(region))
    if matrix.turned and matrix.is_row_of_demands:
        return as_needs(matrix.turned, matrix.turned_span, titled=True)
    if needs := as_needs(region, titled=matrix.title.role == Role.DEMAND):
        return needs
    if matrix.has_known_items and context.has_prices and matrix.title.role != Role.PRICE:
        return matrix.as_terms()
    return matrix.as_prices() or matrix.as_scores()


class _Matrix:
    """Figures with names down the side and across the top. Either may be the vendors."""

    def __init__(self, table: TableDraft, names: ColumnProfile, context: Context) -> None:
        self.table, self.names, self.context, self.region = table, names, context, table.region
        self.title = title_role(self.region)
        self.turned = turned_region(self.region, table.columns)
        self.turned_span = names_row(self.region), self.region.last
        self.down = [as_text(cell) for cell in names.cells.values()]
        self.across = [c.parts[-1] for c in table.columns if c is not names and c.parts and c.cells]

        above = [meaning(part).ideas for column in table.columns for part in column.parts[:-1]]
        is_headed = names.role in (Role.VENDOR, Role.PARTY)
        self.vendors_down = vendor_likeness(self.down, context) + is_headed
        self.vendors_across = vendor_likeness(self.across, context) + (
            frozenset({"vendor"}) in above
        )
        items_down, items_across = (item_likeness(e, context) for e in (self.down, self.across))
        self.must_turn = self.vendors_down + items_across > self.vendors_across + items_down
        self.has_known_items = (items_across if self.must_turn else items_down) >= 0.5

    @property
    def is_row_of_demands(self) -> bool:
        if len(self.down) != 1 or len(self.across) < 2 or self.table.having(Role.DEMAND):
            return False
        return Role.DEMAND in (self.title.role, meaning(self.down[0]).role)

    @property
    def is_weighted(self) -> bool:
        has_row = any(meaning(label).role == Role.WEIGHT for label in self.down[:50])
        return has_row or bool(self.table.having(Role.WEIGHT, Role.CRITERION))

    def as_terms(self) -> TablePlan | None:
        """Such as each vendor's freight for each item, under a title that says so."""
        role = Role.MAX_QUANTITY if self.title.role == Role.CAPACITY else self.title.role
        is_term = role in ROLES["bids"] and role != Role.DEMAND
        return self._as_grid(role, self.title.text) if is_term else None

    def as_prices(self) -> TablePlan | None:
        labels = self.across if self.must_turn else self.down
        of_vendors = sum(meaning(label).role in _OF_VENDORS for label in labels)
        if self.is_weighted or 2 * of_vendors >= len(labels):
            return None
        corner = self.region.view.cell(self.region.heading, self.names.index)
        is_bare = corner is None and not self.context.vendors
        says_so = self.title.role == Role.PRICE or self.names.role == Role.ITEM
        if self.has_known_items or ((says_so or is_bare) and not self.context.has_prices):
            return self._as_grid(Role.PRICE, "")
        return None

    def as_scores(self) -> TablePlan | None:
        if self.names.role == Role.VENDOR and len(self.across) == 1 and is_company(self.across[0]):
            return None  # A cover page, whose first label is "Supplier".
        has_vendors = max(self.vendors_down, self.vendors_across) >= 0.5
        if not has_vendors and not (self.is_weighted and self.context.vendors):
            return None
        if self.vendors_down <= self.vendors_across:
            return as_scorecard(self.turned, self.turned_span) if self.turned else None
        plan = as_scorecard(self.region)
        if plan and plan.having(Role.TOTAL) and self._ends_in_a_total():
            # Nobody adds up rival bids, so these are the vendors' shares of an award.
            plan.leave_out(Skip.SUMMARY)
        return plan

    def _ends_in_a_total(self) -> bool:
        view, rows = self.region.view, self.region.rows[-3:]
        labels = (as_text(view.cell(row, self.names.index)) for row in rows)
        return any(
            is_total(text, loosely=True) and not self.context.is_firm(text) for text in labels
        )

    def _as_grid(self, role: Role, name: str) -> TablePlan | None:
        if not self.must_turn:
            return as_grid(self.region, ALL_COLUMNS, role, name)
        return as_grid(self.turned, self.turned_span, role, name) if self.turned else None


def _as_foreign_list(region: Region) -> TablePlan | None:
    """With no known heading and no arithmetic, a list's shape is enough for a question."""
    table = draft_of(region)
    check_against_cells(table)
    figures = [
        c for c in table.having(Role.UNKNOWN, Role.DEMAND) if c.is_numeric and not c.is_serial
    ]
    if len(figures) != 2 or table.having(Role.VENDOR):
        return None
    quantity, price = sorted(figures, key=lambda column: len(column.distinct) / len(column.cells))
    quantity.assign(Role.DEMAND, Because.BEST_GUESS)
    price.assign(Role.PRICE, Because.BEST_GUESS)
    choose_vendor(table)
    if (vendor := table.vendor_column) is None:
        return None
    choose_items(table)
    tell_items_apart(table)
    table.doubts = [
        f"Is “{vendor.label}” the vendor, “{quantity.label}” the quantity "
        f"and “{price.label}” the price?"
    ]
    return plan_of(table, "bids")


def as_guessed_form(region: Region, has_prices: bool) -> TablePlan | None:
    """Under a letterhead, items with one or two columns of figures are likely a quote.

    Beside other prices, it takes a currency to suggest that these are prices too.
    """
    table = draft_of(region)
    check_against_cells(table)
    unknown = table.having(Role.UNKNOWN, Role.AMOUNT, Role.TAX)
    figures = [column for column in unknown if column.is_numeric and not column.is_serial]
    if not region.titles or table.having(Role.VENDOR, Role.BASELINE, Role.WEIGHT, Role.CRITERION):
        return None
    if len(figures) not in (1, 2):
        return None
    *others, price = sorted(figures, key=lambda c: (c.is_money, c.has_fractions, c.index))
    quantities = [] if table.having(Role.DEMAND) else others
    if not (price.is_money or (price.has_fractions and not has_prices)):
        return None
    price.assign(Role.PRICE, Because.BEST_GUESS)
    for column in quantities:
        column.assign(Role.DEMAND, Because.BEST_GUESS)
    find_packs(table)
    choose_items(table)
    if not any(c.is_text and c.companies < 0.3 for c in table.having(Role.ITEM)):
        return None
    counted = "".join(f", and “{column.label}” the quantity" for column in quantities)
    table.doubts.append(f"Is “{price.label}” the unit price{counted}?")
    return plan_of(table, "bids")


def as_lump_sums(region: Region) -> TablePlan | None:
    """A row for each bidder, with one amount for the whole work, or one for each of its parts."""
    table = draft_of(region)
    vendor = next((column for column in table.having(Role.VENDOR) if column.is_text), None)
    if not vendor or table.having(Role.DEMAND, Role.ITEM, Role.CODE):
        return None
    if len(vendor.distinct) < len(vendor.cells) or Role.DEMAND in map(role_of, vendor.distinct):
        return None
    figures = [column for column in table.columns if column.numbers and column.role != Role.DERIVED]
    sums = [column for column in figures if column.said.ideas & _OF_LUMP_SUMS]
    has_twins = len({column.label for column in sums}) < len(sums)
    if not sums or has_twins or any(column.said.ideas & _NOT_OF_LUMP_SUMS for column in sums):
        return None
    parts = [column for column in sums if _is_part_of_the_work(column)]
    if len(parts) > 1 and (turned := turned_region(region, table.columns)):
        plan = as_grid(turned, (names_row(region), region.last), Role.EXTENSION)
        plan.left_out = [c.index for c in table.columns if c not in sums and c is not vendor]
        return plan
    amount = (parts or sums)[0]
    measures = [column for column in table.having(Role.MEASURE) if column.is_measured]
    leave_out((c for c in table.columns if c not in (vendor, amount, *measures)), Because.SECOND)
    amount.assign(Role.EXTENSION, Because.HEADING)
    table.assumptions.append("each amount is read as one lump sum")
    return plan_of(table, "bids")


def _is_part_of_the_work(column: ColumnProfile) -> bool:
    """ "Base bid total" and "Total alternate 1" are parts, unlike a bare "Total"."""
    ideas = column.said.ideas
    return "total" not in ideas or "section" in ideas or "base" in column.label.casefold()


def as_list_without_price(region: Region) -> TablePlan | None:
    """Kept as a list, so that the fault can say which heading is missing."""
    table = draft_of(region)
    if not (table.having(Role.VENDOR) and table.having(Role.ITEM, Role.DEMAND)):
        return None
    choose_items(table)
    return plan_of(table, "bids")
