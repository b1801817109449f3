"""The figures on each line of a table: a vendor's price, its extension and its terms."""

import re
from collections import Counter
from typing import NamedTuple

from solver.reading.cells.sheet import Cell, as_text
from solver.reading.columns.arithmetic import near
from solver.reading.lines.bid_columns import (
    WORDED_ROLES,
    add_discount,
    read_rest_of_price,
    read_worded,
    settle_charges,
    split_price,
    tax_in_heading,
)
from solver.reading.lines.margins import currency_above, currency_over
from solver.reading.lines.quoted import Block, Line, QuotedPrice, QuotedTable, Standing
from solver.reading.lines.term_columns import read_term
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import Choice
from solver.reading.tables.regions import is_words
from solver.reading.wording.figures import currency_in, is_ambiguous, is_blank, is_number, rough
from solver.reading.wording.headings import meaning, tier_start
from solver.reading.wording.measures import without_unit
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.statuses import Status, status_of
from solver.reading.wording.terms import Tax
from solver.reading.wording.tiers import read_priced_tiers
from solver.reading.wording.units import is_unit
from solver.text.names import folded

_FIGURES = (
    Role.PRICE,
    Role.BASELINE,
    Role.BREAK,
    Role.BREAK_FROM,
    Role.EXTENSION,
    Role.DEMAND,
    Role.PER,
)
_TERMS = (
    Role.TRANSPORT,
    Role.MIN_QUANTITY,
    Role.MAX_QUANTITY,
    Role.PACK,
    Role.DISCOUNT,
    Role.MEASURE,
    Role.CAPACITY,
    Role.FIXED_COST,
    Role.MIN_VALUE,
    Role.FREE_FROM,
    Role.OFFERED,
    Role.DISCOUNT_AMOUNT,
    Role.SURCHARGE,
    Role.ONE_TIME,
    Role.TAX_RATE,
)
_OF_OFFER = {*_TERMS, Role.CURRENCY, Role.PER, Role.BREAK, *WORDED_ROLES}
_NO_BID = Choice("no_bid", "It is no bid")
_PER_MANY = re.compile(r"(?:per|/|je|pro|por) ?(1[ .,]?000|100|10)\b ?([^\W\d]*)\.?\)?$")
_PER_UNIT = re.compile(r"(?:\bper |/ ?|\bje |\bpro |\bpor )([^\W\d]+\d?)\.?\)?$")
# These are often a sum for the whole order, or for a pack.
_DOUBTFUL = re.compile(r"(?:per |/ ?)\d|^(?:shipping|freight|delivery|carriage)(?!.*(?:per|/))")


def _per_many(heading: str) -> int:
    """100 for "Price per 100"."""
    many = _PER_MANY.search(folded(heading))
    return int(re.sub(r"\D", "", many[1])) if many else 1


class _Columns(NamedTuple):
    """Those that one vendor's price is read from."""

    prices: list[int]
    totals: list[int]
    terms: list[tuple[Role, int]]


class RowPrices:
    def __init__(self, facts: QuotedTable, notebook: Notebook) -> None:
        self.facts, self.notebook, self.view, self.table = facts, notebook, facts.view, facts.plan
        self.entries, self.shared, self.blocks = facts.entries, facts.shared, facts.blocks
        self.numbers: dict[int, dict[int, float]] = {}
        self.basis: dict[int, tuple[float, str]] = {}
        self.currencies: dict[int, str] = {}
        self.keys: dict[int, str] = {}
        self.taxes: dict[int, Tax] = {}
        self.standings: dict[tuple[int, int], Standing] = {}
        """By row and column, the prices that are words such as "Included"."""
        self._rests: dict[tuple[int, int], str] = {}
        self._tiers: dict[tuple[int, int], list[tuple[float, float]]] = {}
        self.words: Counter[str] = Counter()
        """What stands in the place of prices."""
        self._least = {
            column: min(
                (rough(self.view.cell(row, column)) or 0 for row in self.entries), default=0
            )
            for column in self.table.having(Role.ALTERNATIVE)
        }
        self._blocks = {name: self._block(block) for name, block in self.blocks.items()}
        self._settle_mark()
        self._read_numbers()
        if self.words:
            words = "”, “".join(word for word, _ in self.words.most_common(4))
            self.note(f"“{words}” is not a number, so it is no price.")

    def note(self, text: str) -> None:
        self.notebook.notes.append(f"{self.view.name}: {text}")

    def _block(self, block: Block) -> _Columns:
        terms = [
            (Role(role), column)
            for role, columns in (self.shared | block).items()
            for column in columns
            if role in _OF_OFFER
        ]
        prices = sorted(
            block.get(Role.PRICE, []), key=lambda c: self.table.columns[c].because is Because.SECOND
        )
        return _Columns(prices, block.get(Role.EXTENSION, []), terms)

    def _settle_mark(self) -> None:
        """1,240 × 6.5 = 8060 shows which mark is the decimal one."""
        fits: Counter[str] = Counter()
        for block in list(self.blocks.values())[:5]:
            roles = self.shared | block
            columns = [
                roles[role][0]
                for role in (Role.DEMAND, Role.PRICE, Role.EXTENSION)
                if role in roles
            ]
            for row in self.entries[:100] if len(columns) == 3 else ():
                cells = [without_unit(self.view.cell(row, column))[0] for column in columns]
                for mark in ".," if any(map(is_ambiguous, cells)) else "":
                    quantity, price, amount = (rough(cell, mark) or 0 for cell in cells)
                    per = _per_many(self.table.columns[columns[1]].name)
                    fits[mark] += near(amount, quantity * price / per)
        if fits["."] != fits[","]:
            self.notebook.take_mark(self.view, max(fits, key=lambda mark: fits[mark]))

    def _read_numbers(self) -> None:
        table, view, currency = self.table, self.view, currency_above(self.facts)
        for column in table.having(*_FIGURES):
            plan = table.columns[column]
            cells = view.column(column, self.entries)
            others = {r: without_unit(c)[0] for r, c in cells.items() if not is_number(c)}
            if plan.role == Role.PRICE:
                others |= self._without_marks(column, others)
            cells |= others
            worded = {r for r, c in others.items() if is_words(c) and not re.search(r"\d", str(c))}
            if (
                plan.role == Role.PRICE
                and len(worded) == len(cells)
                and Role.EXTENSION not in self.facts.columns
            ):
                worded = worded if plan.vendor else set()
            if plan.role == Role.PER:
                worded = {row for row, cell in cells.items() if is_words(cell)}
            optional = (
                plan.role in (Role.EXTENSION, Role.BASELINE) and Role.PRICE in self.facts.columns
            )
            rows = [r for r in cells if r not in worded and (not optional or is_number(cells[r]))]
            self.numbers[column] = self.notebook.numbers(view, column, rows, plan.name, cells)
            for row in sorted(worded) if plan.role == Role.PRICE else ():
                self._read_words(row, column, " ".join(str(cells[row]).split()))
            self.basis[column] = self._basis(plan.name, plan.role)
            self.taxes[column] = tax_in_heading(plan.name)
            self.currencies[column] = currency_over(self.facts, column) or currency
        for column in table.having(*_TERMS):
            plan = table.columns[column]
            strict = plan.role != Role.MEASURE or not (table.having(Role.EXTENSION) or plan.vendor)
            self.keys[column], self.numbers[column] = read_term(
                view, column, self._answered(plan.vendor), plan, self.notebook, strict
            )
            if plan.role == Role.TRANSPORT:
                self.basis[column] = self._basis(plan.name, plan.role)

    def _without_marks(self, column: int, cells: dict[int, Cell]) -> dict[int, Cell]:
        """The figures of cells like "50 (withdrawn)". The rest goes with their prices."""
        bare: dict[int, Cell] = {}
        for row, cell in cells.items():
            if not is_words(cell):
                continue
            if found := split_price(str(cell)):
                bare[row], self._rests[row, column] = found
            elif tiers := self._tiers_in(str(cell)):
                bare[row], self._tiers[row, column] = tiers[0][1], tiers
        return bare

    def _tiers_in(self, text: str) -> list[tuple[float, float]]:
        mark = self.notebook.mark or self.notebook.sheet_mark(self.view)
        return read_priced_tiers(text, mark) if len(text) > 8 else []

    def _read_words(self, row: int, column: int, words: str) -> None:
        """Words in a price's place decline to bid, make it free, or are put to the buyer."""
        origin, status = (self.view, row, column), status_of(words)
        block = self.blocks.get(self.table.columns[column].vendor, {})
        totals = [self.view.cell(row, c) for c in block.get(Role.EXTENSION, [])]
        is_unwanted = any(self.view.cell(row, c) == 0 for c in self.table.having(Role.DEMAND))
        if any(map(rough, totals)) or is_unwanted:
            self.words[words[:40]] += 1
            return  # The line's total gives the price, or none is needed.
        if status in (Status.INCLUDED, Status.FREE):
            self.numbers[column][row] = 0.0
            self.standings[row, column] = Standing(status, origin)
            return
        if status in (None, Status.ALTERNATIVE, Status.VALID):
            question = f"“{words[:80]}” stands in the place of a price. What does it mean?"
            key = f"price:{folded(words)[:80]}"
            answer = self.notebook.ask(key, origin, question, _NO_BID, figure="The price")
            if isinstance(answer, float):
                self.numbers[column][row] = answer
                return
        self.words[words[:40]] += 1

    def _answered(self, vendor: str) -> list[int]:
        """The terms beside a missing price are not read."""
        block = self.blocks.get(vendor, {})
        money = [*block.get(Role.PRICE, []), *block.get(Role.EXTENSION, [])]
        money += block.get(Role.BREAK, [])
        priced = {row for column in money for row in self.numbers[column]}
        return [row for row in self.entries if row in priced or not money]

    def _basis(self, heading: str, role: str) -> tuple[float, str]:
        """For how many of which unit the amounts under a heading are."""
        text = folded(heading)
        if role not in (Role.PRICE, Role.BREAK, Role.TRANSPORT, Role.BASELINE):
            return 1, ""
        if many := _PER_MANY.search(text):
            count = _per_many(heading)
            self.note(f"“{heading}” is divided by {count:,}, to give the amount per unit.")
            return count, many[2] if is_unit(many[2]) else ""
        if _DOUBTFUL.search(text):
            self.note(f"“{heading}” is read as an amount for each unit of demand.")
        unit = _PER_UNIT.search(text)
        return 1, unit[1] if unit and is_unit(unit[1]) else ""

    def first(self, columns: list[int], row: int) -> tuple[float, int] | None:
        for column in columns:
            if row in self.numbers[column]:
                return self.numbers[column][row], column
        return None

    def priced(self, vendor: str, row: int, price: float, column: int) -> QuotedPrice:
        cell = self.view.cell(row, column)
        per, unit = self.basis[column]
        if isinstance(cell, str) and not cell[-1].isdigit():
            unit = without_unit(cell)[1] or unit
        currency = currency_in(cell) or self.currencies[column]
        offer = QuotedPrice(vendor, (self.view, row, column), price, per, unit, currency)
        offer.tax_included, offer.tax_rate = self.taxes[column].included, self.taxes[column].percent
        offer.standing = self.standings.get((row, column))
        if rest := self._rests.get((row, column)):
            read_rest_of_price(offer, rest)
        elif tiers := self._tiers.get((row, column)):
            (least, _), *offer.breaks = tiers
            offer.terms |= {Role.MIN_QUANTITY: (least, offer.origin)} if least > 1 else {}
        return offer

    def offer(self, line: Line, vendor: str, block: str) -> QuotedPrice | None:
        """`block` names the columns to read, where vendors stand side by side."""
        row, columns, least = line.row, self._blocks[block], 0.0
        price, total = self.first(columns.prices, row), self.first(columns.totals, row)
        if total and total[0] and line.demand and not (price and price[0]):
            offer = self.priced(vendor, row, float(f"{total[0] / line.demand:.12g}"), total[1])
            self.notebook.note_line(self.view, row, "a unit price is amount ÷ quantity")
        elif price:
            offer = self.priced(vendor, row, *price)
        elif total and total[0] and not columns.prices and line.demand is None:
            offer = self.priced(vendor, row, *total)
        elif tier := self._only_tier(row, columns):
            offer = self.priced(vendor, row, *tier)
            least = self._start(row, tier[1]) or 0
        elif columns.prices or columns.totals or self.table.kind == "needs":
            return None
        else:
            offer = QuotedPrice(vendor, line.at())
        if total and price and price[0] and total[0]:
            offer.extension = total[0], (self.view, row, total[1])
        elif price and not total and columns.totals:
            totals = (self.view.cell(row, column) for column in columns.totals)
            offer.is_rate_only = bool(price[0]) and any(map(is_words, totals))
        self._add_terms(offer, row, columns.terms)
        if least and least > offer.terms.get(Role.MIN_QUANTITY, (0,))[0]:
            offer.terms[Role.MIN_QUANTITY] = least, offer.origin
        settle_charges(line, offer, self.notebook)
        return offer if offer.price is not None or offer.terms else None

    def _only_tier(self, row: int, columns: _Columns) -> tuple[float, int] | None:
        """The first price of a vendor that quotes only for larger quantities, and its column."""
        if not all(is_blank(self.view.cell(row, column)) for column in columns.prices):
            return None
        tiers = [c for role, c in columns.terms if role == Role.BREAK and self.numbers[c].get(row)]
        return self.first(sorted(tiers, key=lambda column: self._start(row, column) or 0), row)

    def _start(self, row: int, column: int) -> float | None:
        """The quantity from which the price in a column of breaks applies."""
        if column - 1 in self.facts.columns.get(Role.BREAK_FROM, []):
            return self.numbers[column - 1].get(row)
        return tier_start(self.table.columns[column].name)

    def _add_terms(self, offer: QuotedPrice, row: int, columns: list[tuple[Role, int]]) -> None:
        for role, column in columns:
            origin = (self.view, row, column)
            if column not in self.keys:
                self._read_beside(offer, role, origin)
            elif (amount := self.numbers[column].get(row)) is None:
                continue
            elif role in offer.terms and role == Role.DISCOUNT:
                add_discount(offer, amount, origin)
            else:
                per = self.basis[column][0] if column in self.basis else 1
                offer.terms[self.keys[column]] = amount / per, origin
        if offer.breaks:
            tiers = sorted(offer.breaks)
            prices = [offer.price, *(price for _, price in tiers)]
            offer.breaks = [t for t, before in zip(tiers, prices, strict=False) if t[1] != before]
        if "pack" in offer.terms:
            name = self.table.columns[offer.origin[2]].name
            if "pack" in meaning(name).ideas or re.search(r"(per|/) ?(case|box)", name, re.I):
                offer.per, offer.unit = offer.terms["pack"][0] or 1, ""

    def _read_beside(self, offer: QuotedPrice, role: Role, origin: Origin) -> None:
        """A cell that says what the price is in or for, or gives a lower one."""
        _, row, column = origin
        number, cell = self.numbers.get(column, {}).get(row), self.view.cell(row, column)
        if role == Role.CURRENCY and not is_blank(cell):
            offer.currency = currency_in(as_text(cell).upper()) or as_text(cell).upper()
        elif role in WORDED_ROLES:
            read_worded(offer, role, origin, self._least.get(column, 0), self.notebook)
        elif role == Role.PER:
            offer.per = number or offer.per
            unit = as_text(cell) if number is None else without_unit(cell)[1]
            if number is None and unit and not is_unit(unit):
                offer.sold_as = unit
            offer.unit = unit if is_unit(unit) else offer.unit
        elif role == Role.BREAK and number is not None:
            if (start := self._start(row, column)) is not None:
                offer.breaks.append((start, number))
            elif number:
                self.notebook.fault(origin, "needs the quantity from which it applies")
