"""Columns that the plan leaves out or keeps as measures, and that may yet change a price.

A column needs no question if arithmetic shows that it only repeats others. One that looks like
money, by its heading, its format or the line totals, is put to the buyer.
"""

import re
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

from solver.files.directions import likely_sense
from solver.reading.cells.sheet import Cell, Sheet
from solver.reading.columns.arithmetic import near
from solver.reading.lines.bid_columns import changes_price
from solver.reading.lines.quoted import PUTS_OUT
from solver.reading.notebook import Notebook
from solver.reading.plan import TablePlan
from solver.reading.questions import Choice
from solver.reading.tables.letterheads import is_form
from solver.reading.tables.regions import is_words
from solver.reading.wording.charges import USUAL_PERCENT, is_charge, is_discount
from solver.reading.wording.conditions import is_code
from solver.reading.wording.figures import currency_in, decimal_mark, is_percent, rough
from solver.reading.wording.headings import meaning
from solver.reading.wording.measures import measure_in
from solver.reading.wording.pack_words import unit_named
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.spelling import any_of, unaccented
from solver.reading.wording.statuses import Status, asks_if_valid, status_of
from solver.text.names import folded
from solver.text.numbers import plain

Figures = dict[int, float]
"""A column's numbers by row."""
_LABELS = {
    Role.TRANSPORT: "A charge on each unit",
    Role.ONE_TIME: "A charge paid once for the item",
    Role.SURCHARGE: "A surcharge in per cent",
    Role.DISCOUNT: "A discount in per cent",
    Role.DISCOUNT_AMOUNT: "A discount in money",
    Role.FIXED_COST: "A charge paid once to the vendor",
    Role.MEASURE: "A measure, which changes no price",
    Role.IGNORE: "Leave it out",
}
_LINE_TOTALS: tuple[tuple[Role, Callable[[float, float, float], float]], ...] = (
    (Role.TRANSPORT, lambda quantity, price, x: quantity * (price + x)),
    (Role.ONE_TIME, lambda quantity, price, x: quantity * price + x),
    (Role.SURCHARGE, lambda quantity, price, x: quantity * price * (1 + x / 100)),
    (Role.DISCOUNT, lambda quantity, price, x: quantity * price * (1 - x / 100)),
    (Role.DISCOUNT_AMOUNT, lambda quantity, price, x: quantity * (price - x)),
    (Role.DISCOUNT_AMOUNT, lambda quantity, price, x: quantity * price - x),
)
"""The line total, if a column's figure x had that role."""
_MONEY_IDEAS = {"price", "amount", "total"}
_NO_CHARGES = {"derived", "estimate", "tax", "date", "code", "number", "line", "contract", "kind"}
_EXPLAINED = (Because.EMPTY, Because.WORKED_OUT, Because.ALREADY_IN_PRICE, Because.BUYERS_FIGURE)
_CENTS = re.compile(r"\d[.,]\d\d$")
_OF_WHICH = any_of("of which, thereof, dont, davon, di cui, w tym, waarvan, в т ч")
_FROM = any_of("from, effective, wef, w e f, after, as of, ab, à partir, a partir, desde, dal, od")
_UNDATED = Choice("ignore", "The prices as they are read")
_DATED = Choice("price", "The prices from that date")
_HALF_A_CENT = 0.005
_SAMPLE = 300
_MOST_TEXTS = 2_000


def settle_columns(table: TablePlan, view: Sheet, notebook: Notebook) -> TablePlan:
    """The table's plan, with the roles that the buyer's answers or Parley's proposals give."""
    if table.kind == "scorecard":
        return _with_charges(table, view, notebook)
    if table.kind != "bids" or not table.having(Role.PRICE, Role.EXTENSION):
        return table
    cells, columns = _Cells(table, view), dict(table.columns)
    for index in table.having(Role.IGNORE, Role.MEASURE):
        plan, column = table.columns[index], _Unread(cells, index)
        if table.is_settled(index) or plan.because in _EXPLAINED:
            continue
        if column.fills_gaps():
            role = Role.PRICE
        elif (price := column.undated_price()) is not None:
            role = Role.PRICE if column.replaces_price(notebook) else plan.role
            if role == Role.PRICE:
                columns[price] = columns[price].model_copy(update={"because": Because.SECOND})
                plan = plan.model_copy(update={"because": Because.BUYER})
        else:
            role = column.role_by_figures(notebook) if column.figures else column.role_by_words()
        if role != plan.role:
            vendor = column.vendor if role != Role.IGNORE else ""
            columns[index] = plan.model_copy(update={"role": role, "vendor": vendor})
    return table.model_copy(update={"columns": columns})


def _with_charges(table: TablePlan, view: Sheet, notebook: Notebook) -> TablePlan:
    """Among the facts about the vendors, a fee is no measure."""
    columns = dict(table.columns)
    for index in table.having(Role.MEASURE):
        plan = table.columns[index]
        cells = [view.cell(row, index) for row in range(table.first, table.last + 1)[:_SAMPLE]]
        is_money = currency_in(plan.name) or any(map(currency_in, cells))
        if is_money and is_charge(plan.name) and not table.is_settled(index):
            roles = (Role.FIXED_COST, Role.MEASURE, Role.IGNORE)
            choices = [Choice(role, _LABELS[role]) for role in roles]
            question = f"what is “{plan.name}”? Here it looks like money or a charge."
            origin = (view, table.heading, index)
            answer = notebook.ask(f"column:{folded(plan.name)}", origin, question, *choices)
            columns[index] = plan.model_copy(update={"role": _role_of(answer)})
    return table.model_copy(update={"columns": columns})


def _role_of(answer: Choice | float | None) -> Role:
    assert isinstance(answer, Choice), "the question has a proposal, and asks for no figure"
    return Role(answer.value)


class _Cells:
    """The first priced rows of a table."""

    def __init__(self, table: TablePlan, view: Sheet) -> None:
        self.table, self.view = table, view
        money = table.having(Role.PRICE) or table.having(Role.EXTENSION)
        named = table.having(Role.DEMAND) or table.having(Role.ITEM, Role.CODE, Role.VENDOR)
        rows = range(table.first, min(table.last + 1, len(view.rows)))
        self.all_rows = [row for row in rows if row not in table.left_out]
        self.rows = [
            row
            for row in self.all_rows[: 10 * _SAMPLE]
            if any(rough(view.cell(row, column)) for column in money)
            and any(view.cell(row, column) is not None for column in named)
        ][:_SAMPLE]
        self.priced = {row for row in self.all_rows if any(view.cell(row, c) for c in money)}
        self.mark = decimal_mark(cell for row in self.rows for cell in view.rows[row])
        self._figures: dict[int, Figures] = {}

    def figures(self, column: int) -> Figures:
        if column not in self._figures:
            found = ((row, rough(self.view.cell(row, column), self.mark)) for row in self.rows)
            self._figures[column] = {row: number for row, number in found if number}
        return self._figures[column]

    def first(self, role: Role, vendor: str) -> int | None:
        """The vendor's column of that role, or else the one that all vendors share."""
        found = self.table.having(role)
        owned = (
            c for owner in (vendor, "") for c in found if self.table.columns[c].vendor == owner
        )
        return next(owned, None)

    def of_role(self, role: Role, vendor: str) -> Figures:
        column = self.first(role, vendor)
        return {} if column is None else self.figures(column)


class _Unread:
    def __init__(self, cells: _Cells, index: int) -> None:
        self.cells, self.table, self.view, self.index = cells, cells.table, cells.view, index
        self.plan = self.table.columns[index]
        self.heading = self.plan.name
        self.said = meaning(self.heading)
        self.origin = (self.view, self.table.heading, index)

    @cached_property
    def vendor(self) -> str:
        """A column that was left out has lost its vendor: it is that of the block it stands in."""
        owners = {c: plan.vendor for c, plan in self.table.columns.items() if plan.vendor}
        before = [column for column in owners if column <= self.index]
        if not before:
            return ""
        namesakes = sum(plan.name == self.heading for plan in self.table.columns.values())
        is_in_block = self.plan.vendor or self.index < max(owners) or namesakes > 1
        return owners[max(before)] if is_in_block else ""

    @cached_property
    def filled(self) -> dict[int, Cell]:
        found = ((row, self.view.cell(row, self.index)) for row in self.cells.all_rows)
        return {row: cell for row, cell in found if cell is not None}

    @cached_property
    def figures(self) -> Figures:
        found = self.cells.figures(self.index)
        worded = sum(is_words(self.filled.get(row)) for row in self.cells.rows)
        if worded > len(found):
            return {}
        return {row: x * 100 if self._is_formatted_percent(row) else x for row, x in found.items()}

    def _is_formatted_percent(self, row: int) -> bool:
        return isinstance(self.filled[row], float) and is_percent(self.filled[row])

    @cached_property
    def prices(self) -> Figures:
        return self.cells.of_role(Role.PRICE, self.vendor)

    def fills_gaps(self) -> bool:
        """Whether it has the usual price of lines that have no special or revised one."""
        price = self.cells.first(Role.PRICE, self.vendor)
        if price is None or self.said.role != Role.PRICE or self.plan.because != Because.SECOND:
            return False
        is_later = "later" in meaning(self.table.columns[price].name).ideas
        gaps = (cell for row, cell in self.filled.items() if self.view.cell(row, price) is None)
        return is_later and "with" not in self.said.ideas and any(map(rough, gaps))

    def undated_price(self) -> int | None:
        """The column of prices, if this one has others like them from some date."""
        if not (self.said.ideas & {"price", "date"} and self.figures):
            return None
        has_day = "date" in self.said.ideas or re.search(r"20\d\d|\d[./]\d", self.heading)
        is_dated = has_day and _FROM.search(unaccented(self.heading))
        is_alike = all(x / 2 < self.prices.get(row, 0) < 2 * x for row, x in self.figures.items())
        differs = any(self.prices.get(row) != x for row, x in self.figures.items())
        return (
            self.cells.first(Role.PRICE, self.vendor) if is_dated and is_alike and differs else None
        )

    def replaces_price(self, notebook: Notebook) -> bool:
        question = f"“{self.heading}” has other prices from a date. Which will you pay?"
        key = f"dated:{folded(self.heading)}"
        return notebook.ask(key, self.origin, question, _UNDATED, _DATED) == _DATED

    def role_by_words(self) -> Role:
        """Words may put a bid out, or state a charge, under any heading."""
        priced = (self.filled[row] for row in self.filled if row in self.cells.priced)
        texts = list(dict.fromkeys(str(cell) for cell in priced if is_words(cell)))[:_MOST_TEXTS]
        texts = [text for text in texts if not is_code(text)]
        if asks_if_valid(self.heading) and {measure_in(text, "") for text in texts} >= {0, 1}:
            return Role.COMPLIES
        if self.plan.role == Role.MEASURE or (self.table_has_blocks and not self.vendor):
            return self.plan.role
        if any(status_of(text) in (*PUTS_OUT, Status.ALTERNATIVE) for text in texts):
            return Role.STATUS
        prices = {str(self.filled.get(row)): price for row, price in self.prices.items()}
        is_terms = any(changes_price(text, prices.get(text)) for text in texts)
        return Role.TERMS if is_terms else self.plan.role

    def role_by_figures(self, notebook: Notebook) -> Role:
        is_no_charge = self.said.ideas & _NO_CHARGES and not self._may_add_to_price()
        if is_no_charge or (self.table_has_blocks and not self.vendor):
            return self.plan.role
        proven = self._role_in_totals()
        if not proven and (self._repeats_others() or not self._looks_like_money()):
            return self.plan.role
        proposal = proven or self._likely_role()
        roles = [proposal, *(role for role in _LABELS if role != proposal)]
        choices = [
            Choice(role, _LABELS[role]) for role in roles if self.heading or role != Role.MEASURE
        ]
        question = self._question(is_in_totals=bool(proven))
        answer = notebook.ask(f"column:{folded(self.heading)}", self.origin, question, *choices)
        return _role_of(answer)

    def _question(self, is_in_totals: bool) -> str:
        what = f"what is “{self.heading}”?" if self.heading else "what is this column?"
        if is_in_totals:
            return f"{what} Here the line totals count it."
        if self.heading:
            return f"{what} Here it looks like money or a charge."
        row, number = next(iter(self.figures.items()))
        cell = self.view.address(row, self.index)
        return f"{what} It has no heading, but holds {plain(number)} in {cell}."

    @property
    def table_has_blocks(self) -> bool:
        return any(column.vendor for column in self.table.columns.values())

    def _role_in_totals(self) -> Role | None:
        """The role with which this column gives another one from the quantity and the price."""
        demands = self.cells.of_role(Role.DEMAND, self.vendor)
        rows = [row for row in self.figures if row in self.prices and row in demands][:30]
        for total in map(self.cells.figures, self._totals()):
            unchanged = [
                row for row in rows if near(total.get(row, 0), demands[row] * self.prices[row])
            ]
            for role, formula in _LINE_TOTALS if rows and not unchanged else ():
                ours = {r: formula(demands[r], self.prices[r], self.figures[r]) for r in rows}
                if all(
                    abs(total.get(r, 0) - ours[r]) <= 0.006 * (1 + demands[r] * (role in _PERCENT))
                    for r in rows
                ):
                    return (
                        None if self._is_same_for_all_vendors() and role == Role.SURCHARGE else role
                    )
        return None

    def _totals(self) -> list[int]:
        found = self.table.having(Role.EXTENSION, Role.IGNORE, Role.MEASURE)
        return [column for column in found if 0 < abs(column - self.index) <= 8]

    def _repeats_others(self) -> bool:
        """Whether it is a copy of others, is worked out from them, or is the same for all."""
        others = [
            self.cells.figures(c) for c in self.table.columns if 0 < abs(c - self.index) <= 12
        ]
        others = [other for other in others if other.keys() & self.figures.keys()]
        rows = list(self.figures)[:30]
        demands = self.cells.of_role(Role.DEMAND, self.vendor)
        if _OF_WHICH.match(unaccented(self.heading)):
            return True
        if self.figures in others or any(map(self._leads_to_price, others)):
            return True
        if self._has_charge_words():
            return False
        if self._is_same_for_all_vendors() or self._is_share_of_price(demands):
            return True
        # Taken for a percentage, the price or the quantity would explain a lone figure by chance.
        others = [other for other in others if other not in (self.prices, demands)]
        return any(self._is_worked_out(other, demands, rows) for other in others)

    def _leads_to_price(self, other: Figures) -> bool:
        """Whether the price is another column less this one, as after a rebate."""
        left = {row: other.get(row, 0) - number for row, number in self.figures.items()}
        return is_discount(self.heading) and all(
            abs(self.prices.get(row, 0) - rest) < _HALF_A_CENT for row, rest in left.items()
        )

    def _is_worked_out(self, other: Figures, demands: Figures, rows: list[int]) -> bool:
        """From the quantity, the price and another column, as a line's or a unit's total is."""
        for _, formula in _LINE_TOTALS:
            for quantities in (demands, dict.fromkeys(rows, 1.0)):
                ours = (
                    formula(quantities.get(r, 0), self.prices.get(r, 0), other.get(r, 0))
                    for r in rows
                )
                if all(map(near, (self.figures[row] for row in rows), ours)):
                    return True
        return False

    def _is_share_of_price(self, demands: Figures) -> bool:
        """One multiple of the price or of the line in every row, as tax or another currency is."""
        rows = [row for row in self.figures if row in self.prices]
        for quantities in ({}, demands):
            ratios = [self.figures[r] / (self.prices[r] * quantities.get(r, 1)) for r in rows]
            if len(rows) > 2 and max(ratios) - min(ratios) <= 0.01 * abs(max(ratios)):
                return len({self.prices[row] for row in rows}) > 1
        return False

    def _is_same_for_all_vendors(self) -> bool:
        """In a list, whether each item has one figure, whoever bids."""
        names = self.table.having(Role.ITEM, Role.CODE, Role.LINE)
        if not self.table.having(Role.VENDOR) or not names:
            return False
        items = {row: tuple(self.view.cell(row, c) for c in names) for row in self.cells.rows}
        pairs = {(item, self.figures.get(row)) for row, item in items.items()}
        return len(pairs) == len(set(items.values())) < len(items)

    def _has_charge_words(self) -> bool:
        return is_charge(self.heading) or is_discount(self.heading)

    @cached_property
    def _is_percent(self) -> bool:
        return "%" in self.heading or any(is_percent(self.filled[row]) for row in self.figures)

    def _looks_like_money(self) -> bool:
        if re.search(r"score|rating|points|rank|days|weeks", self.heading, re.IGNORECASE):
            return False
        if self.said.is_exact and "measure" in self.said.ideas:
            return False
        if not self.heading:
            return not self._counts_the_rows()
        if self._has_charge_words():
            return True
        if self.said.is_exact and self.plan.role == Role.IGNORE and self.said.ideas != {"kind"}:
            return False  # Its heading is known, and another column was preferred to it.
        cells = [self.filled[row] for row in self.figures]
        if currency_in(self.heading) or any(map(currency_in, cells)):
            return True
        if self.said.ideas & _MONEY_IDEAS:
            return bool(self.said.unknown)
        if self._may_add_to_price():
            return True
        if self.said.ideas or likely_sense(self.heading):
            return False
        if self._is_percent:
            return (
                not self._totals_hold_without()
                and max(map(abs, self.figures.values())) < USUAL_PERCENT
            )
        return all(isinstance(cell, str) and _CENTS.search(cell) for cell in cells)

    def _may_add_to_price(self) -> bool:
        """Lesser figures right after a price, which no unit, known word or total explains."""
        is_next = self.cells.first(Role.PRICE, self.vendor) == self.index - 1
        has_unit = re.search(r"[(\[%]", self.heading) or any(map(unit_named, self.said.unknown))
        is_unexplained = not (has_unit or self.said.ideas - {"kind"} or likely_sense(self.heading))
        is_own = is_form(self.table) or "kind" in self.said.ideas
        is_lesser = self._is_below_prices() and not self._totals_hold_without()
        return is_next and is_unexplained and is_own and is_lesser

    def _counts_the_rows(self) -> bool:
        numbers = list(self.figures.values())
        is_rising = all(a < b and a.is_integer() for a, b in pairwise(numbers))
        return is_rising and len(numbers) >= max(len(self.cells.rows) - 1, 2)

    def _totals_hold_without(self) -> bool:
        totals, demands = (
            self.cells.of_role(r, self.vendor) for r in (Role.EXTENSION, Role.DEMAND)
        )
        ours = {row: demands.get(row, 0) * self.prices.get(row, 0) for row in self.figures}
        return bool(totals) and all(near(totals.get(row, 0), x) for row, x in ours.items())

    def _likely_role(self) -> Role:
        """Without a word that says it is a charge, Parley proposes to change no price."""
        if not self._has_charge_words() and (self._is_percent or not self._is_like_a_charge()):
            return self.plan.role
        if self._is_percent:
            return Role.DISCOUNT if is_discount(self.heading) else Role.SURCHARGE
        if is_discount(self.heading):
            return Role.DISCOUNT_AMOUNT
        is_per_unit = self._is_below_prices() and "total" not in self.said.ideas
        return Role.TRANSPORT if is_per_unit else Role.ONE_TIME

    def _is_below_prices(self) -> bool:
        return all(x < self.prices.get(row, float("inf")) for row, x in self.figures.items())

    def _is_like_a_charge(self) -> bool:
        """Money that is far less than the price beside it."""
        is_money = currency_in(self.heading) or any(map(currency_in, self.filled.values()))
        small = all(2 * x < self.prices.get(row, 0) for row, x in self.figures.items())
        return small and bool(is_money or self.said.ideas & _MONEY_IDEAS)


_PERCENT = (Role.SURCHARGE, Role.DISCOUNT)
