"""Bids that have lapsed, or soon will. That never changes an award, but people should know."""

from collections import Counter
from collections.abc import Collection
from datetime import date, timedelta

from solver.problem.tender import BidKey, Tender
from solver.text.numbers import counted

NOTICE = timedelta(days=14)


def expiring(tender: Tender, today: date, among: Collection[BidKey] | None = None) -> list[str]:
    """A sentence for each vendor and date, the earliest first. `among` can name the winners."""
    dates = Counter(
        (bid.valid_until, bid.vendor)
        for bid in tender.net.bids
        if bid.valid_until and bid.valid_until <= today + NOTICE
        if among is None or bid.key in among
    )
    sentences = []
    for (day, vendor), count in sorted(dates.items()):
        runs, question = ("ran", "still holds") if day < today else ("runs", "can be extended")
        when = f"{day.day} {day:%B %Y} ({counted(count, 'bid')})"
        sentences.append(
            f"The quote of “{vendor}” {runs} out on {when}. Ask whether it {question}."
        )
    return sentences
