"""Formulas that a program saved with 0 in place of their results.

Plain arithmetic, SUM and their like are worked out. Anything else stays a cell without a value,
which is reported where it is needed, and is never taken for 0.
"""

import ast
import math
import operator
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from openpyxl.utils import range_boundaries

from solver.reading.cells.formats import number_cell
from solver.reading.cells.sheet import MOST_CELLS, UNCACHED, Broken, Cell, Sheet

_LONGEST = 500
_MOST_FORMULAS = 150_000
_REFERENCE = re.compile(
    r"(?<![\w.])"  # The E3 of the number 1E3 is no cell.
    r"(?:('[^']+'|[^\W\d][\w.]*)!)?(\$?[A-Z]{1,3}\$?\d+(?::\$?[A-Z]{1,3}\$?\d+)?)"
)
_OPERATORS: dict[type[ast.AST], Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


@dataclass(frozen=True)
class Formula(Broken):
    """A cell that stays broken unless its formula can be worked out."""

    cause: str = UNCACHED
    text: str = ""
    number_format: str = ""


def work_out_formulas(sheets: list[Sheet]) -> None:
    calculator = _Calculator(sheets)
    for sheet in sheets:
        for r, row in enumerate(sheet.rows):
            for c, cell in enumerate(row):
                if isinstance(cell, Formula):
                    calculator.value(sheet, r, c)


class _Calculator:
    def __init__(self, sheets: list[Sheet]) -> None:
        self.sheets = {sheet.name: sheet for sheet in sheets}
        self.formulas_left, self.cells_left = _MOST_FORMULAS, MOST_CELLS

    def value(self, sheet: Sheet, row: int, column: int) -> Cell:
        cell = sheet.cell(row, column)
        if not isinstance(cell, Formula):
            return cell
        # Set first, so that a formula that refers to itself ends here.
        sheet.rows[row][column] = Broken(UNCACHED)
        self.formulas_left -= 1
        if self.formulas_left >= 0 and len(cell.text) <= _LONGEST:
            with suppress(ValueError, LookupError, SyntaxError, ArithmeticError, RecursionError):
                sheet.rows[row][column] = self._result(cell, sheet)
        return sheet.rows[row][column]

    def _result(self, formula: Formula, sheet: Sheet) -> Cell:
        """With a name for each reference, the formulas that we know are Python expressions."""
        areas: dict[str, list[Cell]] = {}

        def named(reference: re.Match[str]) -> str:
            source = self.sheets[reference[1].strip("'")] if reference[1] else sheet
            areas[name := f"_{len(areas)}"] = self._area(source, reference[2])
            return name

        expression = _REFERENCE.sub(named, formula.text.removeprefix("="))
        expression = re.sub(r"([\d.]+(?:[Ee][-+]?\d+)?)%", r"(\1/100)", expression)
        [result] = _evaluate(ast.parse(expression.strip(), mode="eval").body, areas)
        if isinstance(result, float):
            # A spreadsheet keeps 15 digits, so 12 × 1.17 is 14.04 and not 14.0399….
            return number_cell(float(f"{result:.15g}"), formula.number_format)
        return result

    def _area(self, sheet: Sheet, reference: str) -> list[Cell]:
        left, top, right, bottom = (n or 1 for n in range_boundaries(reference))
        rows, columns = range(top - 1, bottom), range(left - 1, right)
        self.cells_left -= len(rows) * len(columns)
        if self.cells_left < 0:
            raise ValueError(reference)
        return [self.value(sheet, r, c) for r in rows for c in columns]


def _evaluate(node: ast.expr, areas: dict[str, list[Cell]]) -> list[Cell]:
    def number(part: ast.expr) -> float:
        [cell] = _evaluate(part, areas)
        if not isinstance(cell, float | None):
            raise ValueError(cell)
        return cell or 0.0

    def numbers(parts: list[ast.expr]) -> list[float]:
        cells = [cell for part in parts for cell in _evaluate(part, areas)]
        if any(isinstance(cell, Broken) for cell in cells):
            raise ValueError(UNCACHED)
        return [cell for cell in cells if isinstance(cell, float)]

    match node:
        case ast.Name(name):
            return areas[name]
        case ast.Constant(int() | float() as value):
            return [float(value)]
        case ast.UnaryOp(ast.USub() | ast.UAdd() as sign, operand):
            return [-number(operand) if isinstance(sign, ast.USub) else number(operand)]
        case ast.BinOp(left, sign, right):
            return [_OPERATORS[type(sign)](number(left), number(right))]
        case ast.Call(ast.Name("SUM"), parts):
            return [math.fsum(numbers(parts))]
        case ast.Call(ast.Name("MIN" | "MAX" as which), parts):
            return [(min if which == "MIN" else max)(numbers(parts))]
        case ast.Call(ast.Name("ROUND"), [amount, digits]):
            step = Decimal(1).scaleb(-int(number(digits)))
            return [float(Decimal(f"{number(amount):.15g}").quantize(step, ROUND_HALF_UP))]
    raise ValueError(ast.dump(node))
