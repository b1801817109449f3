"""The Tender page: some of the items at a time, so that a large tender stays quick."""

from collections.abc import Mapping
from functools import cached_property
from urllib.parse import urlencode

from django.core.paginator import Page, Paginator

from negotiation.display import bid_tables, tender_tables
from negotiation.display.table import Table
from solver.problem import Item, Tender

MOST_ITEMS = 50
MOST_CELLS = 1_500
"""Of the grid, which with many vendors makes a page shorter."""
SCORED_UNASKED = 5_000
"""With more bids than this, scores are worked out only once an item is chosen."""


class TenderPage:
    def __init__(self, tender: Tender, query: Mapping[str, str]) -> None:
        self.tender, self.query = tender, query
        self.search, self.group = query.get("find", "").strip(), query.get("group", "")
        self.groups = sorted({group for item in tender.items for group in item.groups})
        self.per_page = min(max(MOST_CELLS // len(tender.vendors), 5), MOST_ITEMS)
        self.searchable = len(tender.items) > self.per_page or bool(self.groups)
        self._numbers = {item.name: number for number, item in enumerate(tender.items, 1)}

    @cached_property
    def pages(self) -> Page[Item]:
        words = self.search.casefold().split()
        found = [
            item
            for item in self.tender.items
            if not self.group or self.group in item.groups
            if all(word in f"{item.name} {item.description}".casefold() for word in words)
        ]
        return Paginator(found, self.per_page).get_page(self.query.get("page"))

    @property
    def filters(self) -> str:
        """The query that keeps the version and the search, to which a link adds its own part."""
        kept = {key: self.query.get(key) for key in ("version", "find", "group")}
        return "".join(f"{urlencode({key: value})}&" for key, value in kept.items() if value)

    @property
    def items(self) -> Table:
        return tender_tables.items_table(self.tender, list(self.pages))

    @property
    def grid(self) -> Table | None:
        if len(self.tender.items) == 1:
            return None
        return bid_tables.price_grid(self.tender, list(self.pages))

    @property
    def choices(self) -> list[tuple[int, str, bool]]:
        """Each item that can be chosen: its number, its words and whether it is."""
        offered = [*self.pages, *filter(None, [self.chosen])]
        words = {self._numbers[item.name]: bid_tables.item_words(item, 60) for item in offered}
        chosen = self._numbers[self.chosen.name] if self.chosen else None
        return [(number, text, number == chosen) for number, text in words.items()]

    @cached_property
    def chosen(self) -> Item | None:
        if number := self.query.get("item"):
            return Paginator(self.tender.items, 1).get_page(number)[0]
        return next(iter(self.pages), None) if len(self.tender.bids) <= SCORED_UNASKED else None

    @property
    def of_item(self) -> list[Table]:
        tender, item = self.tender, self.chosen
        if item is None:
            return []
        scored = [o for o in tender.objectives if (o.criteria or o.price) and not item.excluded]
        scores = [tender_tables.contributions_table(tender, o, item) for o in scored]
        return [table for table in [bid_tables.bids_table(tender, item), *scores] if table.rows]

    @property
    def terms(self) -> list[Table]:
        tender = self.tender
        tables = [bid_tables.ruled_out_table(tender), *tender_tables.vendors_tables(tender)]
        return [table for table in tables if table.rows]

    @cached_property
    def rules(self) -> list[str]:
        return [rule for [rule] in tender_tables.rules_table(self.tender).rows]
