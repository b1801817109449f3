"""For the report's first page: what each vendor won, and why."""

from collections import Counter, defaultdict
from collections.abc import Sequence

from negotiation.display.table import Column, Table
from negotiation.reports.vendors.league import league_of
from negotiation.reports.vendors.purchase import OrderLine, Purchase
from negotiation.reports.vendors.reasons import Reason, reasons_of
from solver.problem.tender import BidKey
from solver.text.numbers import counted
from solver.text.words import listed

MOST_NAMED = 4
_GROUNDS = {
    "rule": "a rule of the tender",
    "cost": "the lower cost in all",
    "price": "the lower price",
    "terms": "a higher-ranked bid's limits",
    "lot": "a bid for the whole lot",
    "vendors": "fewer vendors",
}
_BALANCE = "the balance of the whole"


def winners_table(purchase: Purchase) -> Table:
    best_loser = _best_losers(purchase)
    bills = sorted(purchase.bill_of.values(), key=lambda bill: -bill.value)
    rows = [
        [bill.vendor.name, _what(bill.lines), _why(purchase, bill.lines, best_loser)]
        for bill in bills
    ]
    return Table(
        "Who won what, and why", [*map(Column, ("Vendor", "What", "Why"))], rows, compact=True
    )


def _what(lines: Sequence[OrderLine]) -> str:
    """The largest first. A lot is named as one."""
    values: dict[str, float] = defaultdict(float)
    for line in lines:
        values[line.item.lot or line.item.name] += line.value
    names = sorted(values, key=lambda name: -values[name])
    if len(names) > MOST_NAMED + 1:
        return f"{'; '.join(names[:MOST_NAMED])}; and {len(names) - MOST_NAMED:,} more"
    return "; ".join(names)


def _best_losers(purchase: Purchase) -> dict[str, BidKey]:
    """By item."""
    ranked = league_of(purchase.tender).ranks
    lost = (key for key in ranked if key not in purchase.won)
    return {key[1]: key for key in sorted(lost, key=lambda key: -ranked[key].place)}


def _why(purchase: Purchase, lines: Sequence[OrderLine], losers: dict[str, BidKey]) -> str:
    """A bid that was not ranked first won for the reason that the best of the others lost."""
    if any(line.bid.period for line in lines):
        return "Its place in the plan over all periods"
    league, reasons = league_of(purchase.tender), reasons_of(purchase)
    ranked, top = league.ranks, "the most points" if league.by_points else "the lowest price"
    grounds: Counter[str] = Counter()
    for line in lines:
        rank, loser = ranked.get(line.bid.key), losers.get(line.item.name)
        if rank is None:
            grounds["its package price"] += 1
        elif rank.place == 1:
            grounds["the only bid" if rank.among == 1 else top] += 1
        elif loser and ranked[loser].place < rank.place:
            grounds[_ground(reasons[loser])] += 1
        else:
            grounds["a share beside a higher-ranked bid"] += 1
    if len(grounds) == 1:
        words = listed(grounds)
    else:
        words = "; ".join(f"{why} ({counted(n, 'item')})" for why, n in grounds.most_common())
    return words[0].upper() + words[1:]


def _ground(reason: Reason) -> str:
    return (
        f"better on {reason.measures}" if reason.measures else _GROUNDS.get(reason.kind, _BALANCE)
    )
