"""What each row of a table is: an entry, a section's title, a total, or a vendor's terms."""

from bisect import bisect_left
from collections import Counter, defaultdict
from enum import StrEnum
from functools import cached_property
from itertools import accumulate

from solver.reading.cells.sheet import Broken, Sheet, as_text
from solver.reading.columns.arithmetic import near
from solver.reading.plan import TablePlan
from solver.reading.tables.regions import is_words
from solver.reading.wording.figures import decimal_mark, is_blank, is_percent, rough
from solver.reading.wording.headings import is_minimum_order, is_total, meaning, role_of
from solver.reading.wording.measures import without_unit
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import read_sentence
from solver.reading.wording.terms import Delivery, Sum
from solver.text.names import vendor_key


class RowKind(StrEnum):
    ENTRY = "entry"
    SECTION = "section"
    TOTAL = "total"
    TERMS = "terms"
    OTHER = "other"
    """A repeated heading or a remark."""
    BROKEN = "broken"
    """Its item is an error such as #REF!."""
    UNEXPLAINED = "unexplained"
    """It has money, but is no item and no sum."""


# Below the lines, smaller figures are ranks, percentages and counts of addenda.
_SMALL = 20
_TERMS = (
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.MIN_VALUE,
    Role.DISCOUNT,
    Role.CURRENCY,
    Role.TRANSPORT,
    Role.MEASURE,
    Role.TAX,
)


def label_of(view: Sheet, row: int) -> str:
    return next((" ".join(str(cell).split()) for cell in view.rows[row] if is_words(cell)), "")


def is_free_from(label: str) -> bool:
    """Whether the figure after these words is the value from which delivery is free."""
    terms = read_sentence(f"{label} 1000").terms if len(label) < 60 else ()
    return any(isinstance(t, Delivery) and t.free_from == Sum(1000) for t in terms)


def classify(view: Sheet, table: TablePlan) -> dict[int, RowKind]:
    return _Rows(view, table).classified()


class _Rows:
    def __init__(self, view: Sheet, table: TablePlan) -> None:
        self.view, self.table = view, table
        self.names = table.having(Role.ITEM, Role.CODE) or table.having(Role.VENDOR, Role.LINE)
        self.vendors, self.demands = table.having(Role.VENDOR), table.having(Role.DEMAND)
        self.prices = table.having(Role.PRICE, Role.BASELINE, Role.BREAK)
        self.extensions = table.having(Role.EXTENSION)
        self.marks = table.having(Role.UNIT, Role.LINE, Role.CODE)
        if not self.prices and not self.extensions:
            self.prices = table.having(
                Role.MEASURE, Role.TRANSPORT, Role.MAX_QUANTITY, Role.MIN_QUANTITY
            )
        if not (self.prices or self.demands):
            self.prices = table.having(Role.STOCK)
        self.headings = view.rows[max(table.top, table.heading - 12) : table.first]
        self.owners = {vendor_key(column.vendor) for column in table.columns.values()} - {""}
        self.mark = decimal_mark(cell for cells in view.rows[table.first :][:200] for cell in cells)

    def classified(self) -> dict[int, RowKind]:
        table, left_out = self.table, {*self.table.left_out, self.table.heading}
        left, right = min(table.columns, default=0), max(table.columns, default=0) + 1
        kinds = {
            row: self._kind(row)
            for row in range(table.first, min(table.last + 1, len(self.view.rows)))
            if row not in left_out and any(c is not None for c in self.view.rows[row][left:right])
        }
        entries = [row for row, kind in kinds.items() if kind == RowKind.ENTRY]
        doubtful = [row for row, kind in kinds.items() if kind == RowKind.UNEXPLAINED]
        candidates = entries[-1:] if self.vendors else entries
        suspects = [row for row in candidates if self._may_be_sum(row, entries)]
        if doubtful or suspects:
            sums = _Sums({row: self._amounts(row) for row in entries})
            for row in suspects:
                if sums.above(row, self._amounts(row), fewest=2):
                    kinds[row] = RowKind.TOTAL
            sums = _Sums(
                {row: self._amounts(row) for row in entries if kinds[row] == RowKind.ENTRY}
            )
            last = max((row for row in entries if kinds[row] == RowKind.ENTRY), default=None)
            above = dict(zip(list(kinds)[1:], kinds, strict=False))
            for row in doubtful:
                before = kinds.get(above.get(row, -1), "")
                entry = (
                    entries[bisect_left(entries, row) - 1]
                    if before == RowKind.ENTRY and entries
                    else None
                )
                if entry is not None and self._is_further_offer(row, entry):
                    kinds[row] = RowKind.ENTRY
                else:
                    kinds[row] = self._explained(row, sums, last, before)
        return kinds

    def _is_further_offer(self, row: int, entry: int) -> bool:
        """A row without an item: a tier, or one whose total is for the entry's quantity."""
        if self.vendors or self._text(row, self.names + self.marks):
            return False
        if self._has_figure(row, self.prices) and self._text(
            row, self.table.having(Role.MIN_QUANTITY)
        ):
            return True
        quantity = next(filter(None, (self._number(entry, c) for c in self.demands)), 1)
        prices = filter(None, (self._number(row, column) for column in self.prices))
        totals = [self._number(row, column) for column in self.extensions]
        return quantity != 1 and any(near(total, quantity * p) for p in prices for total in totals)

    @cached_property
    def _bidders(self) -> set[str]:
        """A firm called Total Energies has unit prices again and again, unlike a total."""
        rows = range(self.table.first, min(self.table.last + 1, len(self.view.rows)))[:500]
        named = Counter(
            self._text(r, self.vendors) for r in rows if self._has_figure(r, self.prices)
        )
        return {name for name, count in named.items() if count > 1 and meaning(name).unknown}

    def _number(self, row: int, column: int) -> float:
        cell = self.view.cell(row, column)
        return rough(cell, self.mark) or rough(without_unit(cell)[0], self.mark) or 0

    def _has_figure(self, row: int, columns: list[int]) -> bool:
        for column in columns:
            if self._number(row, column) or isinstance(self.view.cell(row, column), Broken):
                return True
        return False

    def _text(self, row: int, columns: list[int]) -> str:
        for column in columns:
            if (text := as_text(self.view.cell(row, column))) not in ("", "0"):
                return text
        return ""

    def _kind(self, row: int) -> RowKind:
        view, name, vendor = self.view, self._text(row, self.names), self._text(row, self.vendors)
        counted, priced = self._has_figure(row, self.demands), self._has_figure(row, self.prices)
        if name and vendor and self.names != self.vendors and (priced or counted):
            both = is_total(name, loosely=True) and is_total(vendor, loosely=True)
            return (
                RowKind.TOTAL
                if both or (is_total(name) and not (priced and counted))
                else RowKind.ENTRY
            )
        if priced and vendor in self._bidders:
            return RowKind.ENTRY
        money = priced or self._has_figure(row, self.extensions)
        if not name and any(isinstance(view.cell(row, c), Broken) for c in self.names):
            return (RowKind.ENTRY if vendor else RowKind.BROKEN) if money else RowKind.OTHER
        label = name or label_of(view, row)
        plain = bool(name and counted and not (self.vendors and not vendor))
        words = [str(cell) for cell in view.rows[row][:8] if is_words(cell)]
        if is_total(label) or (not plain and any(is_total(w, loosely=True) for w in words)):
            worded = counted and priced and name and not is_total(label)
            if not worded or (self.vendors and not self._text(row, self.marks)):
                return RowKind.TOTAL
        if name.endswith(":") and counted and not money and meaning(name).is_exact:
            return RowKind.OTHER  # The answer to a label like "Lead time:" is no quantity.
        if counted and (name or ((vendor or self._text(row, self.marks)) and money)):
            return RowKind.ENTRY
        if not money:
            return self._unpriced(row, name, vendor)
        if vendor:
            return RowKind.OTHER if role_of(vendor) == Role.REMARK else RowKind.ENTRY
        return self._uncounted(row, label, counted)

    def _unpriced(self, row: int, name: str, vendor: str) -> RowKind:
        cells = [cell for cell in self.view.rows[row] if cell is not None and rough(cell) != 0]
        said = [self.view.cell(row, column) for column in (*self.prices, *self.extensions)]
        if self.view.rows[row] in self.headings or role_of(label_of(self.view, row)) == Role.REMARK:
            return RowKind.OTHER
        if (
            not self.vendors
            and any(map(is_words, said))
            and self._is_terms(label_of(self.view, row))
        ):
            return RowKind.TERMS
        if name and (
            (vendor and self.names != self.vendors) or any(map(is_blank, filter(None, said)))
        ):
            return RowKind.ENTRY
        if name.endswith(":") and len(cells) > 1 and not any(said):
            return RowKind.OTHER  # A label and its answer, like "Discount offered:" and "4%".
        if name and not self.demands and self.table.kind == "bids" and not self.vendors:
            return RowKind.ENTRY if len(cells) > 1 else RowKind.SECTION
        if any(map(is_words, said)) and not any(map(is_words, self.view.rows[row][:2])):
            return RowKind.OTHER
        return (
            RowKind.SECTION if any(map(is_words, cells)) and len(set(cells)) <= 3 else RowKind.OTHER
        )

    def _is_terms(self, label: str) -> bool:
        said = meaning(label)
        if is_minimum_order(label) or is_free_from(label):
            return True
        # A measure or a tax may have a word of its own, as in "Sales tax".
        allowed_unknown = 1 if said.role in (Role.MEASURE, Role.TAX) else 0
        return said.role in _TERMS and len(said.unknown) <= allowed_unknown

    def _uncounted(self, row: int, label: str, counted: bool) -> RowKind:
        """A row with money, but without a name or without a quantity."""
        said = meaning(label)
        if said.is_exact and said.role in (
            Role.DERIVED,
            Role.REMARK,
            Role.LINE,
            Role.DATE,
            Role.BASELINE,
            Role.UNIT,
        ):
            return RowKind.OTHER
        mark = self._text(row, self.marks).strip("%")
        if said.is_exact and mark == label and sum(map(is_words, self.view.rows[row])) == 1:
            mark = ""  # The label stands in the column of codes.
        if not self.vendors and self._is_terms(label) and not mark:
            return RowKind.TERMS
        return (
            RowKind.ENTRY
            if self._text(row, self.names) and not self.demands
            else RowKind.UNEXPLAINED
        )

    def _may_be_sum(self, row: int, entries: list[int]) -> bool:
        """In an unknown language, the last row may be one if it adds up the quantities too."""
        name = self._text(row, self.names)
        if not self.vendors and is_total(name, loosely=True):
            return True
        if row != entries[-1] or len(entries) < 4:
            return False
        figures = sum(bool(figure) for figure, _ in self._amounts(row).values())
        return figures > 1 and all(
            near(self._number(row, column), sum(self._number(r, column) for r in entries[:-1]))
            for column in self.demands[:1]
        )

    def _amounts(self, row: int) -> dict[int, tuple[float, float]]:
        """For each column of money, its figure, and that times the quantity."""
        quantity = next(filter(None, (self._number(row, c) for c in self.demands)), 0)
        figures = {c: self._number(row, c) for c in (*self.prices, *self.extensions)}
        amounts = {c: (figures[c], figures[c] * quantity) for c in self.prices}
        return amounts | {c: (figures[c], figures[c]) for c in self.extensions}

    def _is_nameless_line(self, row: int, last_entry: int) -> bool:
        """Below the lines, a row without words is no total if it is less than the last of them."""
        own, last = self._amounts(row), self._amounts(last_entry)
        filled = [column for column, (figure, _) in own.items() if figure]
        is_counted = self._has_figure(row, self.demands) and self._has_figure(row, self.prices)
        is_less = all(_SMALL <= own[c][0] < last[c][1] for c in filled)
        return not self.vendors and row == last_entry + 1 and (is_counted or is_less)

    def _explained(self, row: int, sums: "_Sums", last_entry: int | None, before: str) -> RowKind:
        """Amounts without a quantity are a sum of their neighbours, or else a lump sum.

        `before` is what the row above is.
        """
        amounts, name = self._amounts(row), self._text(row, self.names)
        numbered = bool(name) and self._text(row, self.marks) not in ("", name)
        if sums.below(row, amounts, fewest=1 + numbered):
            return RowKind.SECTION
        if sums.above(row, amounts, fewest=1 + numbered):
            return RowKind.TOTAL
        if last_entry is None:
            return RowKind.ENTRY if name else RowKind.OTHER
        if not label_of(self.view, row):
            if row > last_entry and not self._is_nameless_line(row, last_entry):
                return RowKind.TOTAL
            return RowKind.ENTRY if self.vendors and row < last_entry else RowKind.UNEXPLAINED
        if vendor_key(name) in self.owners:
            return RowKind.OTHER
        among = before in (RowKind.ENTRY, RowKind.SECTION, "") and (
            row < last_entry or not self.extensions
        )
        in_percent = "%" in name or any(is_percent(self.view.cell(row, c)) for c in amounts)
        if name and (numbered or (among and not in_percent)):
            return RowKind.ENTRY
        is_small = all(abs(figure) < _SMALL for figure, _ in amounts.values())
        return RowKind.OTHER if is_small and row > last_entry else RowKind.UNEXPLAINED


class _Sums:
    """Whether a row's figures are the sums of the entries right above or right below it."""

    def __init__(self, amounts: dict[int, dict[int, tuple[float, float]]]) -> None:
        self.rows = list(amounts)
        series: dict[tuple[int, int], list[float]] = defaultdict(list)
        for of_row in amounts.values():
            for column, pair in of_row.items():
                for way, amount in enumerate(pair):
                    series[column, way].append(amount)
        self.running = {key: [0.0, *accumulate(values)] for key, values in series.items()}
        self.ordered = {
            key: sorted(zip(v, range(len(v)), strict=True)) for key, v in self.running.items()
        }

    def above(self, row: int, amounts: dict[int, tuple[float, float]], fewest: int) -> bool:
        return self._matches(row, amounts, -1, fewest)

    def below(self, row: int, amounts: dict[int, tuple[float, float]], fewest: int) -> bool:
        return self._matches(row, amounts, 1, fewest)

    def _matches(
        self, row: int, amounts: dict[int, tuple[float, float]], direction: int, fewest: int
    ) -> bool:
        """Most of the columns must agree on one run of rows, as a vendor may have added wrongly."""
        here = bisect_left(self.rows, row)
        stated = {column: pair[0] for column, pair in amounts.items() if pair[0]}
        votes: dict[int, set[int]] = defaultdict(set)
        for column, figure in stated.items():
            # A total merged over a vendor's price and extension stands in the price's column.
            for key in ((column, 0), (column, 1), (column + 1, 0)):
                for end in self._ends(key, here, direction * figure):
                    if (end - here) * direction >= fewest:
                        votes[end].add(column)
        return any(2 * len(columns) > len(stated) for columns in votes.values())

    def _ends(self, key: tuple[int, int], here: int, change: float) -> list[int]:
        if key not in self.running:
            return []
        target, ordered = self.running[key][here] + change, self.ordered[key]
        slack = min(0.05, abs(change) * 1e-4)
        start = bisect_left(ordered, (target - slack, 0))
        return [end for value, end in ordered[start : start + 50] if value <= target + slack]
