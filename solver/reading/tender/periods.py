"""Gives the tender its periods, and unfolds the figures that `lines/period_series.py` folded."""

from math import fsum, isclose

from solver.files.entries import read_cell
from solver.files.tables import NO_ENTRY, Row, column_of, is_blank, join_labels
from solver.reading.lines.period_series import Folded, Series
from solver.reading.lines.quoted import Line
from solver.reading.notebook import Origin, place_of
from solver.reading.questions import Choice
from solver.reading.tender.recording import Recorder, exact
from solver.reading.tender.traced import Reading
from solver.reading.wording.figures import rough
from solver.reading.wording.periods import Period, period_of
from solver.reading.wording.roles import Role
from solver.text.numbers import figure, plain

_SPREAD = Choice("spread", "It is for all periods together; spread it evenly")
_EACH = Choice("each", "It is needed in each period")
_BY_CALENDAR = Choice("calendar", "Q1 is January to March")
_FIGURES = {"bids": ("price", "max_quantity"), "vendors": ("capacity",)}
Figures = list[float | None]


class Unfolder:
    """Make it before the sheets are recorded, so that it knows what the tender had."""

    def __init__(self, folded: list[Folded], reading: Reading) -> None:
        self.folded, self.reading, self.rows = folded, reading, reading.tables.rows
        self._series = {
            (id(table.view), *cell): series
            for table in folded
            for cell, series in table.series.items()
        }
        self._had_periods = bool(reading.tables.periods)
        self._earlier_demands = [row.get("demand") for row in self.rows["items"]]
        self.names = reading.tables.periods
        self._periods = [period_of(name) for name in self.names]

    def unfold(self, recorder: Recorder, needs: list[Line]) -> None:
        if not (self.folded or self.names) or not (self.names or self._name_periods()):
            return
        lines = {index: list(item.lines) for item, index in recorder.items.items()}
        for line in needs:
            for index in recorder.items_of(line):
                lines.setdefault(index, []).append(line)
        for index in range(len(self.rows["items"])):
            self._unfold_demand(index, lines.get(index, []), recorder)
        for (table, index, key), origin in self.reading.origins.items():
            if key and key in _FIGURES.get(table, ()) and (series := self._series_at(origin)):
                self._unfold_figure(self.rows[table][index], key, series, origin)
        self._note_gaps(recorder)

    def _note_gaps(self, recorder: Recorder) -> None:
        """A vendor that skips a period looks cheaper in total than it is."""
        count = len(self.names)
        for index, (_, item, _) in recorder.bids.items():
            bid = self.rows["bids"][index]
            demands = _figures_in(self.rows["items"][item], "items", "demand", count)
            prices = _figures_in(bid, "bids", "price", count)
            for name, demand, price in zip(self.names, demands, prices, strict=False):
                if demand and price is None:
                    gap = f"“{bid['vendor']}” has no price for “{bid['item']}” in {name}"
                    note = f"{gap}. Its total covers only the periods that it priced."
                    self.reading.note_once(f"gap:{bid['vendor']}", note)

    def _series_at(self, origin: Origin) -> Series | None:
        return self._series.get((id(origin[0]), *origin[1:]))

    def _name_periods(self) -> bool:
        """The periods are those that have a demand, in the calendar's order."""
        first = self.folded[0]
        origin = (first.view, first.plan.heading, min((c for _, c in first.series), default=0))
        lists = [listed for table in self.folded for listed in table.demand_periods]
        periods = list(dict.fromkeys(p for own in sorted(lists, key=len)[::-1] for p in own))
        dated = [period for period in periods if period.year]
        periods = [p for p in periods if p.year or not any(map(p.may_be, dated))]
        if len(periods) < 2:
            self.reading.fault(origin, "has figures by period, but no table gives demand by period")
            return False
        if len({(period.kind, bool(period.year)) for period in periods}) > 1:
            listed = ", ".join(period.name for period in periods[:14])
            self.reading.fault(origin, f"the periods must be of one kind, but are {listed}")
            return False
        if dated or all(listed == sorted(listed) for listed in lists):
            periods.sort()
        else:
            periods = self._ask_for_order(periods, origin)
        self._periods, self.names = list(periods), [period.name for period in periods]
        self.rows["tender"][0]["periods"] = join_labels(self.names)
        span = f"{len(periods)} periods, {self.names[0]} to {self.names[-1]}"
        note = f"The tender is read as {span}."
        if not any(table.plan.having(Role.STOCK) for table in self.folded):
            note += " An item can be bought ahead of need only if it has a stock."
        self.reading.notes.insert(0, note)
        return True

    def _ask_for_order(self, listed: list[Period], origin: Origin) -> list[Period]:
        """Without years, October to March may run over the new year, or be out of order."""
        calendar = sorted(listed)
        start = calendar.index(listed[0])
        over_new_year = calendar[start:] + calendar[:start]
        orders = [over_new_year, calendar] if listed == over_new_year else [calendar, over_new_year]
        choices = {Choice(own[0].name, f"{own[0].name} to {own[-1].name}"): own for own in orders}
        if len(choices) == 1:
            return calendar
        text = "the periods name no year. In which order do they come?"
        answer = self.reading.ask("order of periods", origin, text, *choices)
        return next(order for choice, order in choices.items() if choice == answer)

    def _in_order(self, series: Series, scale: float, origin: Origin) -> Figures:
        """A figure for each of the tender's periods."""
        figures: Figures = [None] * len(self.names)
        for period, value in series.items():
            places = [n for n, own in enumerate(self._periods) if own and own.may_be(period)]
            if len(places) == 1 and figures[places[0]] is None:
                figures[places[0]] = float(f"{value * scale:.12g}")
            elif places:
                self.reading.fault(origin, f"“{period.name}” needs a year, in every file")
            else:
                span = f"{self.names[0]} to {self.names[-1]}"
                text = f"“{period.name}” is not among the periods, {span}."
                leave_out = Choice("leave_out", "Leave out such figures")
                self.reading.ask("other periods", origin, text, leave_out)
        return figures

    def _unfold_figure(self, row: Row, key: str, series: Series, origin: Origin) -> None:
        """Whatever converted the folded figure, such as another unit, converts each period's."""
        folded = rough(origin[0].cell(*origin[1:]))
        if key == "price":
            series = self._by_month(series, origin)
        if isinstance(row.get(key), float):
            row[key] = _as_text(self._in_order(series, row[key] / folded if folded else 1, origin))

    def _by_month(self, prices: Series, origin: Origin) -> Series:
        """A quarter's price holds in each of its months. A financial year may start in any."""
        months = {
            own: price
            for period, price in prices.items()
            for own in self._periods
            if own and own.is_in(period)
        }
        if months:
            text = "the demand is by month, and these prices are by quarter."
            self.reading.ask("quarters", origin, text, _BY_CALENDAR)
        return months or prices

    def _unfold_demand(self, index: int, lines: list[Line], recorder: Recorder) -> None:
        item = self.rows["items"][index]
        total = item.get("demand")
        origin = self.reading.origins.get(("items", index, "demand"))
        if not isinstance(total, int | float) or (origin is None and self._had_periods):
            return
        stated: list[tuple[Figures, Origin]] = []
        for line in lines:
            if series := self._series_at(cell := line.at(Role.DEMAND)):
                scale = recorder.scale(index, line.unit)
                if isclose(fsum(series.values()) * scale, total):
                    stated.append(([x or 0 for x in self._in_order(series, scale, cell)], cell))
        if not stated:
            self._spread(index, total, origin)
            return
        figures, first = stated[0]
        item["demand"] = _as_text(figures)
        if any((demand or 0) % 1 for demand in figures):
            item.pop("whole_units", None)
        for other, cell in stated[1:]:
            if other != figures:
                cause = f"the demand of “{item['name']}” by period differs from {place_of(first)}"
                self.reading.fault(cell, cause)

    def _spread(self, index: int, total: float, origin: Origin | None) -> None:
        """An item with one quantity, in a tender with periods."""
        item = self.rows["items"][index]
        if self._had_periods and index < len(self._earlier_demands):
            earlier = {"demand": self._earlier_demands[index]}
            if isclose(
                fsum(x or 0 for x in _figures_in(earlier, "items", "demand", len(self.names))),
                total,
            ):
                item |= earlier
                return
        origin = origin or (self.folded[0].view, self.folded[0].plan.heading, 0)
        text = f"“{item['name']}” has one quantity, {figure(total)}, but there are periods."
        if self.reading.ask("one quantity", origin, text, _SPREAD, _EACH) == _SPREAD:
            count = len(self.names)
            if item.get("whole_units"):
                each, more = divmod(total, count)
                item["demand"] = _as_text([each + 1 if n < more else each for n in range(count)])
            else:
                item["demand"] = exact(total / count)


def _as_text(figures: Figures) -> str:
    return "; ".join(NO_ENTRY if value is None else plain(value) for value in figures)


def cost_of_demand(bid: Row, item: Row, periods: int) -> float:
    """Demand × quoted price, added up over the periods if there are any."""
    if not periods:
        return float(bid["price"] * item["demand"]) if isinstance(item.get("demand"), float) else 0
    demands = _figures_in(item, "items", "demand", periods)
    prices = _figures_in(bid, "bids", "price", periods)
    return fsum((d or 0) * (p or 0) for d, p in zip(demands, prices, strict=False))


def _figures_in(row: Row, table: str, key: str, periods: int) -> Figures:
    """A single figure holds for each period. A cell that cannot be read is reported later."""
    try:
        figures = None if is_blank(row.get(key)) else read_cell(row[key], column_of(table, key))
    except ValueError:
        return []
    return figures if isinstance(figures, list) else [figures] * periods
