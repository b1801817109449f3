"""The file's own extensions and totals, against ours."""

from collections import Counter, defaultdict
from collections.abc import Callable

from solver.reading.account.sums import (
    amount_of,
    before_extras,
    further_offers,
    goods_by_vendor,
    is_far,
    leaves_lines_out,
    nearest,
    running_sums,
)
from solver.reading.columns.arithmetic import near
from solver.reading.lines.quoted import Line, QuotedPrice, QuotedTable, Stated
from solver.reading.lines.row_kinds import RowKind
from solver.reading.notebook import Origin, place_of
from solver.reading.outcome import Check, Spot, Verdict
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.reading.wording.vendor_names import named
from solver.text.names import vendor_key
from solver.text.numbers import counted, figure
from solver.text.words import quoted

_SHOWN = 5
_LEAST_TAX = 0.02


class Proof:
    def __init__(self, spot: Callable[[Origin], Spot], names: dict[str, str]) -> None:
        self.spot, self.names = spot, names
        self.checks: list[Check] = []
        self.doubts: dict[int, str] = {}
        """By table: so much of its arithmetic fails that the reading is more likely wrong."""
        self.lapses: list[tuple[QuotedTable, Stated, float]] = []
        """Quotes whose sums hold until the last, with that total and its gap to the one before."""
        self._totals_check: Check | None = None
        self._tables: list[QuotedTable] = []
        self._vendors: dict[str, None] = {}
        self._proved: set[str] = set()
        self._matched: set[str] = set()
        self._wrong: set[str] = set()
        self._counted: dict[tuple[int, int, int], int] = {}

    def has_matched(self, vendor: str) -> bool:
        """Whether the files state totals for a vendor, and all of them are ours."""
        return self._key(vendor) in self._matched - self._wrong

    def counts(self, extra: Stated) -> int:
        """1 if a stated total holds only with this amount added, -1 if taken off, and else 0."""
        return self._counted.get(_cell_of(extra), 0)

    def is_one_share(self, label: str) -> bool:
        """Whether the rows with this label are one share of every vendor's lines, as tax is."""
        shares: dict[str, float] = {}
        for facts in self._tables:
            extras = [extra for extra in facts.extras if extra.label == label]
            goods = goods_by_vendor(facts) if extras else {}
            shares |= {x.vendor: x.amount / goods[x.vendor] for x in extras if goods.get(x.vendor)}
        if len(shares) < max(2, len(self._vendors)):
            return False
        least, most = min(shares.values()), max(shares.values())
        return least > _LEAST_TAX and most - least < 0.002 * least

    def miss(self, vendor: str, what: str, origin: Origin) -> None:
        """A total that matched no longer proves anything once a line that it counts is left out."""
        if self.has_matched(vendor):
            self._wrong.add(self._key(vendor))
            self.checks = [check for check in self.checks if check is not self._totals_check]
            self._fail(
                [(origin, f"the total of {vendor} counts “{what}”, which is left out.")], "line"
            )

    def verdict(self, has_questions: bool) -> Verdict:
        vendors = list(self._vendors)
        proved = [v for v in vendors if self._key(v) in self._proved]
        if not all(check.holds for check in self.checks):
            return Verdict("contradicted", "Some of the files' own totals differ from Parley's.")
        if not proved:
            text = (
                "The files have no totals that could prove this reading, so look over the prices."
            )
            return Verdict("unproved", text)
        if len(proved) < len(vendors):
            names = quoted(vendor for vendor in vendors if vendor not in proved)
            return Verdict("partly", f"No total in the files proves the prices of {names}.")
        if has_questions:
            text = "The files' own totals match the lines, but cannot settle what is asked here."
            return Verdict("partly", text)
        return Verdict("proved", "The files' own totals prove the prices and quantities as read.")

    def _key(self, vendor: str) -> str:
        return vendor_key(named(vendor, self.names))

    def _fail(self, failures: list[tuple[Origin, str]], noun: str) -> None:
        for origin, text in failures[:_SHOWN]:
            place = place_of(origin)
            self.checks.append(Check(False, f"{place}: {text}", self.spot(origin)))
        if len(failures) > _SHOWN:
            self.checks.append(Check(False, f"…and {counted(len(failures) - _SHOWN, noun)} more."))

    def extensions(self, tables: list[QuotedTable]) -> None:
        failures, count, self._tables = [], 0, tables
        for facts in tables:
            stated = [(x, o) for x in facts.lines for o in x.offers if o.extension and x.demand]
            wrong = [
                (x, o, o.extension) for x, o in stated if o.extension and not amount_of(x, o)[1]
            ]
            for line, offer, (amount, origin) in wrong:
                product = f"{figure(line.demand or 0)} × {figure((offer.price or 0) / offer.per)}"
                ours = figure(amount_of(line, offer)[0], 2)
                text = f"{offer.vendor} has {figure(amount, 2)}, but {product} is {ours}."
                failures.append((origin, text))
            count += len(stated)
            self._vendors |= dict.fromkeys(facts.vendors)
            self._proved |= set(map(self._key, {offer.vendor for _, offer in stated}))
            if len(wrong) > 1 and (doubt := _is_widespread(stated, [o for _, o, _ in wrong])):
                origin, text = next(f for f in failures[-len(wrong) :] if f[1].startswith(doubt))
                self.doubts[facts.index] = (
                    f"{place_of(origin)}: {text} "
                    "Most of its lines differ like this. Are these its quantities and unit prices?"
                )
        if count and not failures:
            self.checks.append(
                Check(
                    True,
                    f"All {count:,} line totals match the sheet."
                    if count > 1
                    else "The line total matches the sheet.",
                )
            )
        elif count > len(failures):
            text = f"{count - len(failures):,} of {count:,} line totals match the sheet."
            self.checks.append(Check(True, text))
        self._fail([(at, f"{text} The unit price is used.") for at, text in failures], "line total")

    def totals(self, tables: list[QuotedTable], summaries: list[Stated]) -> None:
        accounts = running_sums(tables, self._key)
        runs = {key: account.runs() for key, account in accounts.items() if len(account.bounds) > 1}
        extended = {key: accounts[key].runs(of_prices_too=False) for key in runs}
        extras: dict[str, list[Stated]] = defaultdict(list)
        for extra in (extra for facts in tables for extra in facts.extras):
            extras[self._key(extra.vendor)].append(extra)
        for total in (total for facts in tables for total in facts.totals):
            if meaning(total.label).ideas == {"total", "tax"}:  # "Total VAT" is the tax itself.
                extras[self._key(total.vendor)].append(total)
        for vendor, extra in further_offers(tables):
            extras[self._key(vendor)].append(extra)
        stated = [(facts, total) for facts in tables for total in facts.totals]
        failures, matched, wrong = [], self._matched, self._wrong
        holding: dict[QuotedTable, list[bool]] = defaultdict(list)
        for facts, total in [*stated, *((None, total) for total in summaries)]:
            if (key := self._key(total.vendor)) not in runs:
                continue
            is_list = bool(facts and Role.VENDOR in facts.columns)
            candidates = runs[key] if not is_list else sorted(runs[key] + runs.get("", []))
            slack = accounts[key].slack + 0.5 * (not total.amount % 1)
            ours = nearest(candidates if is_list else extended[key], total.amount)
            ways = before_extras(total, extras[key])
            fitting = (x for x in ways if abs(nearest(candidates, x) - x) <= slack)
            holds = (amount := next(fitting, None)) is not None
            if amount is not None:
                if abs(nearest(extended[key], amount) - amount) <= slack:
                    self._proved.add(key)
                self._counted |= {_cell_of(extra): sign for extra, sign in ways[amount]}
            holds = holds or (
                facts is not None and leaves_lines_out(facts, total, accounts[key].amount)
            )
            if not holds and (
                "tax" in meaning(total.label).ideas and "without" not in meaning(total.label).ideas
            ):
                continue
            (matched if holds else wrong).add(key)
            if facts and not is_list:
                holding[facts].append(holds)
            if not holds:
                text = f"the total of {total.vendor} is {figure(total.amount, 2)}"
                failures.append((total.origin, f"{text}, but its lines come to {figure(ours, 2)}."))
                if facts and is_far(total, accounts[key].amount, facts):
                    said = f"{place_of(total.origin)}: {failures[-1][1]}"
                    self.doubts.setdefault(facts.index, f"{said} Are the right rows read as items?")
        self._doubt_amounts(tables)
        self.lapses = [
            (facts, facts.totals[-1], facts.totals[-1].amount - facts.totals[-2].amount)
            for facts, results in holding.items()
            if facts.vendor and len(results) == len(facts.totals) > 1
            if all(results[:-1]) and not results[-1] and facts.index not in self.doubts
        ]
        self._sum_up(len(matched - wrong), len(matched | wrong))
        self._fail(failures, "total")
        for facts, results in holding.items():
            if not any(results) and len({total.vendor for total in facts.totals}) > 1:
                origin, text = next(f for f in failures if f[0][0] is facts.view)
                self.doubts.setdefault(
                    facts.index,
                    f"{place_of(origin)}: {text} No vendor's total matches. "
                    "Are the right rows read as items?",
                )

    def _doubt_amounts(self, tables: list[QuotedTable]) -> None:
        """Figures that add up to the total, and divide by the quantities, are no unit prices."""
        for facts in (f for f in tables if f.totals and Role.EXTENSION not in f.columns):
            offers = [(line.demand or 1, offer) for line in facts.lines for offer in line.offers]
            vendor, stated, origin, _ = facts.totals[-1]
            added = sum(offer.price or 0 for _, offer in offers if offer.vendor == vendor)
            cents = [100 * (o.price or 0) / demand for demand, o in offers if 100 % demand]
            whole = sum(abs(amount - round(amount)) < 1e-6 for amount in cents)
            if near(stated, added) and len(cents) > 2 and whole > 0.9 * len(cents):
                self.doubts[facts.index] = (
                    f"{place_of(origin)}: this total adds the figures above it without "
                    "their quantities. Are they unit prices, and not amounts for whole lines?"
                )

    def _sum_up(self, matching: int, checked: int) -> None:
        if not matching:
            return
        if checked == 1:
            text = "The one vendor's total that is stated matches."
        elif matching == checked:
            text = f"All {checked:,} vendors' totals match the sheet."
        else:
            text = f"{matching:,} of {checked:,} vendors' totals match the sheet."
        self._totals_check = Check(True, text)
        self.checks.append(self._totals_check)

    def rows(self, tables: list[QuotedTable]) -> None:
        """Rows with money that are in no item and in no sum."""
        causes = {
            RowKind.BROKEN: "the item is an error such as #REF!, so the row's prices are left out.",
            RowKind.UNEXPLAINED: "has amounts but no quantity, and is no sum of the lines. "
            "It is left out.",
        }
        for kind, cause in causes.items():
            found = [(f, row) for f in tables for row, its in f.rows.items() if its == kind]
            self._fail(
                [
                    ((f.view, row, min(f.plan.having(Role.ITEM, Role.CODE), default=0)), cause)
                    for f, row in found
                ],
                "row",
            )


def _is_widespread(stated: list[tuple[Line, QuotedPrice]], wrong: list[QuotedPrice]) -> str:
    """The vendor most of whose extensions fail, if there is one."""
    lines = Counter(offer.vendor for line, offer in stated if line.demand != 1)
    failing = Counter(offer.vendor for offer in wrong)
    everyone = 2 * len(wrong) > lines.total()
    return next((v for v, n in failing.items() if 2 * n > lines[v] and (n > 2 or everyone)), "")


def _cell_of(stated: Stated) -> tuple[int, int, int]:
    view, row, column = stated.origin
    return id(view), row, column
