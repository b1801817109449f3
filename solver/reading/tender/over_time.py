"""Figures that mean more in a tender with periods: stock, and terms that may hold in each one."""

from solver.files.tables import Row
from solver.reading.lines.quoted import QuotedTable
from solver.reading.lines.scorecards import Scorecard
from solver.reading.notebook import Origin
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender.recording import Recorder, exact
from solver.reading.tender.traced import Reading
from solver.reading.wording.figures import is_number, is_percent
from solver.reading.wording.headings import meaning
from solver.reading.wording.periods import is_for_each_order, period_of, times_a_year
from solver.reading.wording.roles import Because, Role
from solver.reading.wording.stock import Stock, is_bare_stock, stock_in
from solver.text.names import folded
from solver.text.numbers import plain

_STOCK = {
    Stock.OPENING: Choice(Stock.OPENING, "The stock at the start"),
    Stock.CLOSING: Choice(Stock.CLOSING, "The stock that must remain at the end"),
    Stock.MOST: Choice(Stock.MOST, "The most that can be in stock"),
    Stock.HOLDING: Choice(Stock.HOLDING, "The cost of holding one unit for one period"),
}
_EACH = Choice("each", "It holds for each period")
_TOGETHER = Choice("together", "It holds for all periods together")
_EACH_ORDER = Choice("each", "It is paid in each period with an order")
_ONCE = Choice("once", "It is paid once")
_LIMITS = (("vendors", "capacity"), ("bids", "max_quantity"))


def record_stock(tables: list[QuotedTable], recorder: Recorder) -> None:
    reading = recorder.reading
    for facts in tables:
        for column in _stock_columns(facts):
            if not reading.tables.periods:
                origin = (facts.view, facts.plan.heading, column)
                reading.fault(origin, "is read as stock, but no table gives demand by period")
            elif kind := _kind_of_stock(facts, column, reading):
                _record(facts, column, kind, recorder)
    stocked = [row for row in recorder.rows["items"] if any(kind in row for kind in Stock)]
    if any(Stock.HOLDING not in row for row in stocked):
        reading.notes.append("Without a holding cost, it costs nothing to buy stock ahead of need.")


def _stock_columns(facts: QuotedTable) -> list[int]:
    """Beside the demand by period, figures under unknown words may be stock too."""
    columns = facts.plan.columns
    is_plan = facts.plan.kind == "needs" and any(
        column.because in (Because.BY_PERIOD, Because.BEST_GUESS) and period_of(column.name)
        for column in columns.values()
    )
    unknown = [
        column
        for column in (facts.plan.having(Role.IGNORE) if is_plan else ())
        if not meaning(columns[column].name).ideas
        and columns[column].because is not Because.WORKED_OUT
        and not facts.plan.is_settled(column)
        and any(is_number(facts.view.cell(row, column)) for row in facts.entries)
    ]
    return facts.plan.having(Role.STOCK) + unknown


def _kind_of_stock(facts: QuotedTable, column: int, reading: Reading) -> Stock | None:
    heading = facts.plan.columns[column].name
    in_percent = any(is_percent(facts.view.cell(row, column)) for row in facts.entries)
    if (kind := stock_in(heading)) and not in_percent:
        return kind
    choices = [LEAVE_OUT, *_STOCK.values()]
    if is_bare_stock(heading) and not in_percent:
        choices = [*_STOCK.values(), LEAVE_OUT]
    question = f"what is “{heading or 'this column'}”? It may bear on what must be bought."
    origin = (facts.view, facts.plan.heading, column)
    answer = reading.ask(f"stock:{folded(heading)}", origin, question, *choices)
    return next((kind for kind, choice in _STOCK.items() if choice == answer), None)


def _record(facts: QuotedTable, column: int, kind: Stock, recorder: Recorder) -> None:
    reading, view = recorder.reading, facts.view
    numbers = reading.numbers(view, column, facts.entries, facts.plan.columns[column].name)
    for line in (line for line in facts.lines if line.row in numbers):
        origin, items = (view, line.row, column), recorder.items_of(line)
        if len(items) != 1:
            question = f"“{line.name or line.code}” has a stock, but is not one item of the tender."
            reading.ask("stock of no item", origin, question, LEAVE_OUT)
            continue
        [item] = items
        scale = recorder.scale(item, line.unit)
        amount = numbers[line.row] / scale if kind is Stock.HOLDING else numbers[line.row] * scale
        reading.set("items", item, kind.value, exact(amount), origin)


def repeat_in_each_period(
    tables: list[QuotedTable], cards: list[Scorecard], reading: Reading
) -> None:
    """A single capacity, maximum or fixed cost may be meant for each period."""
    plans = [(facts.view, facts.plan) for facts in tables] + [(c.view, c.table) for c in cards]
    headings = {
        (id(view), index): column.name
        for view, plan in plans
        for index, column in plan.columns.items()
        if column.role in (Role.CAPACITY, Role.MAX_QUANTITY, Role.FIXED_COST)
    }
    for (table, index, key), origin in reading.origins.items():
        row, heading = reading.tables.rows[table][index], headings.get((id(origin[0]), origin[2]))
        if not (key and isinstance(row.get(key), float)):
            continue
        if (table, key) in _LIMITS and heading is not None:
            _repeat_limit(row, key, heading, origin, reading)
        elif (table, key) == ("vendors", "fixed_cost") and not row.get("free_from"):
            _repeat_charge(row, heading or "", origin, reading)


def _repeat_limit(row: Row, key: str, heading: str, origin: Origin, reading: Reading) -> None:
    """A monthly capacity is three times as much in a quarter."""
    periods = reading.tables.periods
    first = period_of(periods[0])
    stated, ours = times_a_year(heading), times_a_year(first.kind if first else "")
    times = exact(stated / ours) if stated and ours else 1
    if not stated or stated != ours:
        each = _EACH if times == 1 else Choice("each", f"Each period has {times:.3g} times as much")
        choices = (each, _TOGETHER) if stated and stated > 1 else (_TOGETHER, each)
        question = f"is “{heading}” for each period, or for all of them together?"
        if reading.ask(f"each period:{folded(heading)}", origin, question, *choices) == _TOGETHER:
            return
    row[key] = "; ".join([plain(exact(row[key] * times))] * len(periods))


def _repeat_charge(vendor: Row, heading: str, origin: Origin, reading: Reading) -> None:
    if not is_for_each_order(heading):
        question = f"“{vendor['name']}” has a fixed cost. How often is it paid?"
        is_set_up = "fixed" in meaning(heading).ideas
        choices = (_ONCE, _EACH_ORDER) if is_set_up else (_EACH_ORDER, _ONCE)
        if reading.ask(f"how often:{folded(heading)}", origin, question, *choices) == _ONCE:
            return
    vendor["order_cost"] = vendor.pop("fixed_cost")
