"""What stands between a draft and a negotiation, each thing with the way to mend it."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils import timezone

from negotiation.pages.editor.boxes import ROWS_A_PAGE
from negotiation.pages.editor.objectives import wrong_ways
from negotiation.pages.editor.offers import OFFERS_A_PAGE
from negotiation.pages.editor.rules import RULES_A_PAGE
from solver.advice.obstacles import Obstacle, obstacles
from solver.advice.remarks import remarks
from solver.files.assembly import Assembly, CellFault
from solver.files.editing import bid_address
from solver.files.entries import number_or_none, text_of
from solver.files.tables import VALUE, Row, Tables, column_of
from solver.files.usual_rules import usual_rule
from solver.problem.causes import Cause
from solver.problem.validity import expiring
from solver.reading.tender.building import NEW_TENDER
from solver.text.numbers import editable, figure

MOST_LISTED = 20
_MOST_MARKED = 500
_LETTERS_IN_THE_BAR = 70
_UNNAMED = f"The report and the letters will call it “{NEW_TENDER}”. Give it a name at the top."
_OFFER_TABLES = ("rebates", "packages")
_OFFER_GAPS = {
    "items": "choose its items",
    "label": "give it a name",
    "vendor": "choose its vendor",
}
_SECTION_OF = {
    "tender": "rules",
    "shares": "rules",
    "limits": "rules",
    "criteria": "objectives",
    "rates": "bids",
    "rebates": "offers",
    "packages": "offers",
    "sources": "items",
}


class Fix(NamedTuple):
    """A button that writes one cell."""

    label: str
    address: str
    text: str


class ToDo(NamedTuple):
    text: str
    section: str
    query: str = ""
    address: str = ""
    fixes: tuple[Fix, ...] = ()
    action: str = "Go there"


@dataclass(frozen=True)
class Review:
    to_dos: list[ToDo]
    """The first few of `open`."""
    open: int
    marked: list[str]
    """The boxes that hold a fault."""
    remarks: list[str]
    left_out: list[ToDo]
    more_left_out: int
    changes: list[str] | None = None
    """What applying the draft would change; None unless it is a valid revision."""

    @property
    def fits_the_bar(self) -> bool:
        """Whether the bar at the foot of a wide page says all that there is to do."""
        if self.open != 1:
            return False
        return not self.to_dos[0].fixes and len(self.to_dos[0].text) <= _LETTERS_IN_THE_BAR


def review_of(tables: Tables, assembly: Assembly) -> Review:
    places, tender = _Places(tables), assembly.tender
    to_dos = [places.to_mend(fault) for fault in assembly.faults[:_MOST_MARKED]]
    if tender:
        to_dos = [places.to_remove(obstacle) for obstacle in obstacles(tender)]
    kinds = [
        text_of(row.get("kind"), column_of("objectives", "kind"))
        for row in tables.rows["objectives"]
    ]
    if len(kinds) < 2 and kinds != ["points"]:
        text = "Add an objective for each decision maker; it takes two to negotiate."
        to_dos.append(ToDo(text, "objectives", action="Choose objectives"))
    excluded = [
        (table, index)
        for table in ("items", "bids")
        for index, row in enumerate(tables.rows[table])
        if row.get("excluded")
    ]
    doubts = (doubt for row in tables.rows["objectives"] for doubt in wrong_ways(tables, row))
    return Review(
        to_dos=to_dos[:MOST_LISTED],
        open=len(to_dos) + len(assembly.faults[_MOST_MARKED:]),
        marked=[to_do.address for to_do in to_dos if to_do.address],
        remarks=[
            *([_UNNAMED] if tender and tender.name == NEW_TENDER else []),
            *doubts,
            *([*remarks(tender), *expiring(tender, timezone.localdate())] if tender else []),
        ],
        left_out=[places.left_out(*place) for place in excluded[:MOST_LISTED]],
        more_left_out=len(excluded[MOST_LISTED:]),
    )


class _Places:
    """Finds the page and the box of a row's cell."""

    def __init__(self, tables: Tables) -> None:
        self.tables, self.rows = tables, tables.rows
        self.numbers = {
            table: {row.get("name"): number for number, row in enumerate(self.rows[table])}
            for table in ("items", "vendors")
        }

    def _id(self, table: str, name: str | None) -> str:
        number = self.numbers[table].get(name)
        return "" if number is None else self.rows[table][number]["id"]

    def _at(self, text: str, table: str, index: int | None, key: str | None) -> ToDo:
        row: Row = {} if index is None else self.rows[table][index]
        position, row_id, item, a_page = index or 0, row.get("id"), "", ROWS_A_PAGE
        if table == "bids":
            position = self.numbers["vendors"].get(row.get("vendor"), 0)
            item = self._id("items", row.get("item"))
            row_id = bid_address(self._id("vendors", row.get("vendor")), item, row)
        elif table in ("shares", "limits"):
            position, a_page = (
                position + len(self.rows["shares"]) * (table == "limits"),
                RULES_A_PAGE,
            )
        elif table in _OFFER_TABLES and index is not None:
            position, a_page = self._offer_number(table, index) - 1, OFFERS_A_PAGE
            key = "items_chosen" if key in ("items", "item_group") else key
        section = "rules" if key == "rule" else _SECTION_OF.get(table, table)
        if table == "tender" and key in ("periods", "storage"):
            section = "items"
        query = f"item={item}&page={position // a_page + 1}"
        return ToDo(text, section, query, f"{table}.{row_id}.{key}" if key else "")

    def _offer_number(self, table: str, index: int) -> int:
        """The packages are listed after the rebates."""
        return index + 1 + (len(self.rows["rebates"]) if table == "packages" else 0)

    def to_mend(self, found: CellFault) -> ToDo:
        table, index, key, fault = found
        row, text = {} if index is None else self.rows[table][index], str(fault)
        match table, key, fault.code:
            case "items", "demand", Cause.MISSING:
                text = f"How much “{row.get('name')}” do you need? Enter its demand."
            case "rates", "rate", Cause.MISSING:
                text = f"What is one {row.get('currency')} worth? Enter its rate."
            case "items" | "vendors" | "bids", None, Cause.NO_ROWS:
                first = {"items": "an item", "vendors": "a vendor", "bids": "a price"}[table]
                return ToDo(f"There are no {table} yet.", table, action=f"Add {first}")
            case "vendors", str(key), Cause.LACKS_VALUE:
                text = f"Give “{row.get('name')}” its “{key.removeprefix(VALUE)}”."
            case "objectives", None, Cause.NOBODY_HAS_VALUE:
                if (measure := row.get("of")) in self.tables.measures["vendors"]:
                    first_mark = f"vendors.{self.rows['vendors'][0]['id']}.{VALUE}{measure}"
                    return ToDo(f"Give each vendor its “{measure}”.", table, "", first_mark)
            case "rebates" | "packages", _, code if index is not None:
                cause = fault.cause
                if code is Cause.MISSING:
                    cause = _OFFER_GAPS.get(key or "", "fill in its figure")
                text = f"Offer {self._offer_number(table, index)}: {cause}."
            case "shares" | "limits", _, code if index is not None:
                number = index + 1 + len(self.rows["shares"]) * (table == "limits")
                cause = fault.cause
                if code in (Cause.LIMIT_UNBOUNDED, Cause.SHARE_UNBOUNDED):
                    cause, key = "fill in its figure", _open_bound(row)
                text = f"Rule {number}: {cause}."
        return self._at(text[0].upper() + text[1:], table, index, key)

    def to_remove(self, obstacle: Obstacle) -> ToDo:
        if obstacle.item not in self.numbers["items"]:
            return ToDo(obstacle.text, "rules", action="See the rules")
        number = self.numbers["items"][obstacle.item]
        item = self.rows["items"][number]
        cell, fixes = f"items.{item['id']}", []
        if supply := obstacle.supply:
            label = f"Lower the demand to {figure(supply)} {item.get('unit') or ''}".rstrip()
            fixes.append(Fix(label, f"{cell}.demand", editable(supply)))
        if sum(not row.get("excluded") for row in self.rows["items"]) > 1:
            reason = "The bids do not cover the demand" if supply else "No bid can supply it"
            fixes.append(Fix("Exclude the item", f"{cell}.excluded", reason))
        return ToDo(obstacle.text, "bids", f"item={item['id']}", "", tuple(fixes), "See its bids")

    def left_out(self, table: str, index: int) -> ToDo:
        row = self.rows[table][index]
        what = f"“{row.get('name')}”"
        if table == "bids":
            what = f"The bid of “{row.get('vendor')}” for “{row.get('item')}”"
        place = self._at(f"{what}: {row['excluded']}", table, index, "excluded")
        is_free = number_or_none(row.get("price")) == 0
        label = "It is free: include it" if is_free else "Include it"
        return place._replace(fixes=(Fix(label, place.address, ""),))


def _open_bound(limit: Row) -> str:
    return "at_most" if "{at_most}" in usual_rule(limit).sentence else "at_least"
