"""The editor shows one section of a draft at a time, and one item's bids."""

from dataclasses import replace
from datetime import datetime
from functools import cached_property

from django.http import QueryDict
from django.urls import reverse

from negotiation.caching import kept
from negotiation.display.differences import differences
from negotiation.display.table import Table
from negotiation.models import Draft
from negotiation.pages.editor.bids import ItemChoice, bid_grid, comparison, rate_boxes
from negotiation.pages.editor.boxes import ROWS_A_PAGE, Box, line_of, measures_in
from negotiation.pages.editor.grid import Grid, grid_of
from negotiation.pages.editor.objectives import ObjectiveCard, objective_cards
from negotiation.pages.editor.offers import Offers
from negotiation.pages.editor.proposals import Proposal, proposals, seat_of
from negotiation.pages.editor.review import Review, review_of
from negotiation.pages.editor.rules import Rules, splitting_box
from negotiation.pages.editor.sentences import PICK, Picker, picker_for
from solver.files.assembly import Assembly, assemble
from solver.files.editing import RATING
from solver.files.tables import COLUMNS, Tables
from solver.problem import UNIT_COST

SECTIONS = ("items", "vendors", "bids", "offers", "marks", "rules", "objectives")
# The most bids whose review a page waits for: a fiftieth of a second's worth while the buyer is
# at work, and a fifth of a second's when the editor is opened.
_AWAITED_AT_WORK, _AWAITED_ON_OPENING = 300, 3_000


@kept(2)
def _tables_of(draft: Draft, changed_at: datetime) -> Tables:
    """Read once for each change, and shared between requests: pages must not alter them."""
    return Tables.stored(draft.tables)


@kept(64, key=lambda editor: (editor.draft.pk, editor.draft.changed_at))
def _review(editor: "Editor") -> Review:
    review, tender = review_of(editor.tables, editor.assembly), editor.assembly.tender
    if not (tender and editor.draft.revises):
        return review
    before = editor.draft.revises.current_version.parsed
    return replace(review, changes=[] if tender == before else differences(before, tender))


class Editor:
    """The review of a large tender comes in a later request, and is kept until the next change."""

    def __init__(
        self,
        draft: Draft,
        section: str,
        query: QueryDict,
        at_work: bool = False,
        posted: QueryDict | None = None,
    ) -> None:
        self.draft, self.section, self.query, self.posted = (
            draft,
            section,
            query,
            posted or QueryDict(),
        )
        self.tables = _tables_of(draft, draft.changed_at)
        self.rows, self.search = self.tables.rows, query.get("q", "")
        awaited = _AWAITED_AT_WORK if at_work else _AWAITED_ON_OPENING
        self._hurried = len(self.rows["bids"]) > awaited and "review" not in query

    @cached_property
    def assembly(self) -> Assembly:
        return assemble(self.tables, thorough=True)

    @cached_property
    def review(self) -> Review | None:
        return _review.if_known(self) if self._hurried else _review(self)

    @property
    def sections(self) -> list[str]:
        return [section for section in SECTIONS if section != "marks" or self.rows["marks"]]

    @property
    def incomplete(self) -> bool:
        """Whether the browser should ask for the review, and the scores that come with it."""
        has_scores = self.section == "objectives" and bool(self.rows["criteria"])
        return self.review is None or (self._hurried and has_scores)

    @property
    def address(self) -> str:
        """Where this page's forms post to."""
        query = self.query.copy()
        query.pop("review", None)
        return f"{reverse('editor', args=[self.draft.pk, self.section])}?{query.urlencode()}"

    @property
    def top(self) -> list[Box]:
        return line_of(self.tables, "tender", self.rows["tender"][0], COLUMNS["tender"][:2]).boxes

    @property
    def timing(self) -> list[Box]:
        """The box for the periods and, once there are any, that for the storage."""
        columns = [c for c in self.tables.columns("tender") if c.key in ("periods", "storage")]
        return line_of(self.tables, "tender", self.rows["tender"][0], columns).boxes

    @cached_property
    def item(self) -> ItemChoice | None:
        items = self.rows["items"]
        return ItemChoice(items, self.query.get("item"), self.search) if items else None

    @cached_property
    def grid(self) -> Grid | None:
        page = self.query.get("page")
        if self.section != "bids":
            return grid_of(self.tables, self.section, self.search, page)
        return bid_grid(self.tables, self.item.row, page) if self.item else None

    @property
    def searchable(self) -> bool:
        return len(self.rows[self.section]) > ROWS_A_PAGE

    @property
    def comparison(self) -> Table | None:
        return comparison(self.tables, self.item.number) if self.item else None

    @property
    def rates(self) -> list[tuple[str, Box]]:
        return rate_boxes(self.tables)

    @cached_property
    def rules(self) -> Rules:
        return Rules(self.tables, self.query.get("page"))

    @property
    def offers(self) -> Offers:
        return Offers(self.tables, self.query.get("page"))

    @property
    def splitting(self) -> Box:
        return splitting_box(self.tables)

    @property
    def picker(self) -> Picker | None:
        asked = self.posted.get("text") == PICK
        return picker_for(self.tables, self.posted.get("cell", "")) if asked else None

    @property
    def objectives(self) -> list[ObjectiveCard]:
        scored = (self.rows["criteria"] or self.has_points) and not self._hurried
        tender = self.assembly.tender if scored else None
        return list(objective_cards(self.tables, tender, self.item.number if self.item else 0))

    @property
    def proposals(self) -> list[Proposal]:
        return proposals(self.tables)

    @cached_property
    def has_points(self) -> bool:
        """They may decide, and then there are no seats."""
        return bool(seat_of(self.tables, "kind", "points"))

    @property
    def fewer_vendors_seat(self) -> int | None:
        return seat_of(self.tables, "kind", "vendors")

    @property
    def rating_seat(self) -> int | None:
        return seat_of(self.tables, "of", RATING)

    @property
    def criterion_names(self) -> list[str]:
        return [*measures_in(self.tables), UNIT_COST]
