"""The vendors' conditional offers, as sentences that are completed in place."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.core.paginator import Paginator

from negotiation.pages.editor.boxes import Box, box_of
from negotiation.pages.editor.sentences import Choices, Sentence, including
from solver.files.tables import Row, Tables, column_of
from solver.files.usual_offers import USUAL_OFFERS, UsualOffer, stated_offers
from solver.files.usual_rules import GAP, GROUP

OFFERS_A_PAGE = 15


@dataclass(frozen=True)
class OfferSentence(Sentence):
    condition: str
    """For an offer in its vendor's own row, the column that goes when it is deleted."""


class Offers:
    def __init__(self, tables: Tables, page_number: str | None) -> None:
        self.tables, self.choices = tables, Choices(tables)
        self.vendors = {vendor.get("name"): vendor for vendor in tables.rows["vendors"]}
        self.page = Paginator(stated_offers(tables), OFFERS_A_PAGE).get_page(page_number)

    @property
    def menu(self) -> list[tuple[str, UsualOffer]]:
        has_packages = bool(self.tables.rows["packages"])
        hidden = {"most": not has_packages, "package": bool(self.tables.periods)}
        return [(key, offer) for key, offer in USUAL_OFFERS.items() if not hidden.get(key)]

    @property
    def plain_rebates(self) -> list[str]:
        """The vendors whose own column holds rebates on all their goods."""
        return [str(name) for name, vendor in self.vendors.items() if vendor.get("rebates")]

    @property
    def sentences(self) -> Iterator[OfferSentence]:
        for number, (offer, row) in enumerate(self.page, self.page.start_index()):
            name = f"offer {number}"
            parts = [
                self._gap(offer, row, piece, name) if is_gap % 2 else piece.strip()
                for is_gap, piece in enumerate(GAP.split(self._sentence(offer, row)))
            ]
            condition = next(iter(offer.cells)) if offer.table == "vendors" else ""
            yield OfferSentence(offer.table, row["id"], name, list(filter(None, parts)), condition)

    def _sentence(self, offer: UsualOffer, row: Row) -> str:
        is_timed = row.get("each_period") or (
            self.tables.periods and offer is USUAL_OFFERS["value"]
        )
        return offer.sentence + (" {each_period}" if is_timed else "")

    def _gap(self, offer: UsualOffer, row: Row, gap: str, name: str) -> Box | str:
        if gap == "name":
            return str(row.get("name"))
        box = box_of(self.tables, offer.table, row, column_of(offer.table, gap), name)
        if gap == "vendor":
            options = [(str(vendor), str(vendor)) for vendor in self.vendors]
            return replace(box, options=including(box.text, options), css="", redraws=True)
        if gap == "items":
            return self._items(box, offer, row)
        if gap == "each_period":
            return replace(box, options=[("", "over all periods"), ("yes", "in a period")], css="")
        if gap == "percent":
            return replace(box, text=box.text.rstrip("% "), css="fraction", unit="%")
        if gap == "max_packages" or (gap == "from" and offer.cells["of"] == "items"):
            return replace(box, css="fraction")
        return box if gap == "label" else replace(box, unit=self._currency(offer, row))

    def _items(self, box: Box, offer: UsualOffer, row: Row) -> Box:
        text, options = self.choices.scope(row, "items")
        if offer.table == "packages":  # It names its items one by one.
            options = [
                (value, words) for value, words in options if value and not value.startswith(GROUP)
            ]
            options = options if text else [("", "which items?"), *options]
        address = f"{box.address}_chosen"
        return replace(box, address=address, text=text, options=options, css="", redraws=True)

    def _currency(self, offer: UsualOffer, row: Row) -> str:
        vendor = row if offer.table == "vendors" else self.vendors.get(row.get("vendor"), {})
        return str(vendor.get("currency") or self.tables.rows["tender"][0].get("currency") or "")
