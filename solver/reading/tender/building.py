"""The order in which quoted lines become a tender. Each step is a module of its own."""

from datetime import date
from pathlib import PurePath

from solver.problem.fields import LONGEST_NAME
from solver.reading.cells.sheet import as_text
from solver.reading.lines.quoted import Line, QuotedPrice, QuotedTable
from solver.reading.lines.scorecards import Scorecard
from solver.reading.matching.placing import Placement
from solver.reading.matching.same_items import Item
from solver.reading.matching.same_vendors import known_name
from solver.reading.plan import Plan
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender import conditions
from solver.reading.tender.currencies import Purse
from solver.reading.tender.far_prices import settle_far_vendors
from solver.reading.tender.packs import settle_demand, settle_units
from solver.reading.tender.recording import Recorder
from solver.reading.tender.standing import is_bought, obey_mark, settle_standing
from solver.reading.tender.stated_terms import StatedTerms, warn_of_expiry
from solver.reading.tender.tax import settle_tax, tax_alike
from solver.reading.tender.traced import Reading
from solver.reading.tender.weights import read_weights
from solver.reading.wording.headings import meaning
from solver.reading.wording.roles import Role
from solver.text.names import folded, vendor_key

NEW_TENDER = "New tender"
_NO_BIDS = Choice("keep", "It is a vendor that has not bid")


def vendor_codes(tables: list[QuotedTable], cards: list[Scorecard]) -> dict[str, str]:
    """The buyer's number for each vendor."""
    codes = {name: code for card in cards for name, code in card.codes().items()}
    for facts in tables:
        for column in facts.columns.get(Role.VENDOR_CODE, [])[:1]:
            for line in (line for line in facts.lines if line.offers):
                if code := as_text(facts.view.cell(line.row, column)):
                    codes[line.offers[0].vendor] = code
    return codes


def bring_to_one_footing(placement: Placement, reading: Reading) -> None:
    """Make each item's prices comparable: in one unit, for one demand, and without tax."""
    rows = reading.tables.rows
    needs = {folded(name): x for x in placement.needs for name in (x.name, x.code) if name}
    units = {folded(str(row.get("name"))): str(row.get("unit") or "") for row in rows["items"]}
    differing = sum(len({x.demand for x in item.lines} - {None}) > 2 for item in placement.items)
    is_usual = differing > max(2, len(placement.items) / 2) and not placement.placed
    for item in list(placement.items):
        names = [folded(name) for name in (item.name, item.first("name"), item.first("code"))]
        need: Line | None = item.need or next((needs[n] for n in names if n in needs), None)
        settle_units(item, units.get(names[0]) or (need.unit if need else ""), reading)
        settle_standing(item, reading)
        settle_demand(item, need, is_usual, reading)
        if not is_bought(item, reading):
            placement.items.remove(item)
    settle_far_vendors(placement.items, reading)
    offers = [offer for item in placement.items for line in item.lines for offer in line.offers]
    bidders = {vendor_key(name) for name in {offer.vendor for offer in offers}}
    earlier = {vendor_key(name) for name in {str(bid.get("vendor")) for bid in rows["bids"]}}
    taxed = {
        vendor_key(name) for name in {str(b.get("vendor")) for b in rows["bids"] if b.get("tax")}
    }
    settle_tax(offers, bool(earlier - bidders), bool(taxed), reading)
    left_out = [offer for one in placement.placed if not one.item for offer in one.line.offers]
    tax_alike(left_out, offers)
    warn_of_expiry(offers, reading, date.today())


class TenderBuilder:
    def __init__(
        self, tables: list[QuotedTable], cards: list[Scorecard], plan: Plan, reading: Reading
    ) -> None:
        self.tables, self.cards, self.plan, self.reading = tables, cards, plan, reading
        self.codes = vendor_codes(tables, cards)
        self.scores = [offer for card in cards for offer in card.terms(reading)]
        for card in cards:
            read_weights(card.view, card.headings, card.measured, card.special, reading, card.title)
        self.left_out: list[Line] = []
        """Lines with an amount that the tender does without."""
        self.purse = self._purse()
        names = {code.lstrip("0"): name for name, code in self.codes.items()}
        self.recorder = Recorder(reading, self.purse, names)

    def build(self, placement: Placement, stated: StatedTerms) -> None:
        reading, items = self.reading, placement.items
        self._name_tender()
        self._exclude_marked_vendors(items)
        self.left_out += conditions.take_credits(items, reading)
        self.left_out += [one.line for one in placement.placed if one.line.demand and not one.item]
        packages = conditions.take_packages(items, reading)
        included = conditions.take_included(items, reading)
        self.recorder.record(items, placement.needs, self.tables)
        stated.record()
        self._add_scores()
        self.recorder.finish(set(self.plan.free))
        self._add_packages(packages, included)
        self.purse.store(reading.tables)

    def _name_tender(self) -> None:
        """A tender's name is in every letter, so the list of needs gives it, and not a quote."""
        rows = self.reading.tables.rows
        quotes = {PurePath(facts.view.file).stem for facts in self.tables if facts.vendor}
        lists = [PurePath(f.view.file).stem for f in self.tables if f.plan.kind == "needs"]
        unnamed = (*quotes, NEW_TENDER) if lists else ()
        if rows["tender"][0].get("name") in unnamed and not rows["bids"]:
            rows["tender"][0]["name"] = next((n for n in lists if n not in quotes), NEW_TENDER)
        if rows["tender"][0].get("name") == NEW_TENDER and not rows["bids"]:
            rows["tender"][0]["name"] = self._shared_title() or NEW_TENDER

    def _shared_title(self) -> str:
        """The buyer's own words, if every returned form begins with them."""
        forms = [facts for facts in self.tables if facts.vendor]
        titles = {as_text(facts.view.cell(0, 0)) if facts.plan.heading else "" for facts in forms}
        title = titles.pop() if len(titles) == 1 < len({facts.vendor for facts in forms}) else ""
        return " ".join(title.split())[:LONGEST_NAME] if len(meaning(title).unknown) > 1 else ""

    def _exclude_marked_vendors(self, items: list[Item]) -> None:
        """A table of the vendors may say that one of them is out."""
        bidders = (
            list(dict.fromkeys(v for facts in self.tables for v in facts.vendors))
            if self.cards
            else []
        )
        for name, standing in (pair for card in self.cards for pair in card.standings()):
            key = vendor_key(known_name(name, bidders, standing.origin, self.reading))
            for offer in (o for item in items for line in item.lines for o in line.offers):
                if vendor_key(offer.vendor) == key:
                    offer.standing = standing
                    obey_mark(offer, self.reading)

    def _purse(self) -> Purse:
        lines = [line for facts in self.tables for line in facts.lines]
        offers = [offer for line in lines for offer in line.offers]
        listed = {vendor_key(n): c for card in self.cards for n, c in card.currencies().items()}
        for offer in offers if listed else ():
            offer.currency = offer.currency or listed.get(vendor_key(offer.vendor), "")
        others: list[QuotedPrice] = [line.baseline for line in lines if line.baseline]
        others += [offer for facts in self.tables for offer in facts.vendor_terms]
        purse = Purse([*offers, *others, *self.scores], self.plan, self.reading.tables)
        bare = {offer.vendor for offer in offers} - {o.vendor for o in offers if o.currency}
        if bare and any(offer.currency for offer in offers):
            self.reading.notes.append(
                f"The prices of “{'”, “'.join(sorted(bare)[:5])}” name no currency, "
                f"and are taken to be in {purse.currency}."
            )
        return purse

    def _add_scores(self) -> None:
        reading, rows = self.reading, self.reading.tables.rows
        bidders = [str(row.get("name")) for row in rows["vendors"]]
        scored = {vendor_key(offer.vendor) for offer in self.scores}
        unscored = [name for name in bidders if vendor_key(name) not in scored]
        for offer in self.scores:
            if not reading.knows("vendors", offer.vendor):
                offer.vendor = known_name(offer.vendor, unscored, offer.origin, reading)
            if not reading.knows("vendors", offer.vendor):
                if rows["bids"] and not self._is_kept(offer, bool(unscored)):
                    continue
                self.recorder.vendor(offer.vendor, offer.origin)
            self.recorder.add_vendor_terms(offer)
        by_key = {vendor_key(name): code for name, code in self.codes.items()}
        for vendor in rows["vendors"] if by_key else ():
            if code := by_key.get(vendor_key(str(vendor.get("name")))):
                vendor["code"] = code

    def _is_kept(self, score: QuotedPrice, others_lack_scores: bool) -> bool:
        """A vendor with scores but no bid may be a bidder under another name, or no vendor."""
        said = f"“{score.vendor}” has scores but no bid"
        if others_lack_scores:
            question = f"{said}, and another vendor has bids but no scores."
            key = f"no bids:{vendor_key(score.vendor)}"
            if self.reading.ask(key, score.origin, question, LEAVE_OUT, _NO_BIDS) == LEAVE_OUT:
                return False
        self.reading.notes.append(f"{score.origin[0].name}: {said}.")
        return True

    def _add_packages(
        self, packages: list[conditions.Package], included: dict[str, list[Item]]
    ) -> None:
        reading, tables = self.reading, self.reading.tables
        for vendor, items in included.items():
            goods = conditions.goods_of(tables, conditions.bids_of(tables, vendor))
            names = [*goods, *(item.name for item in items)]
            if goods:
                packages.append(
                    conditions.Package(vendor, "Whole offer", names, sum(goods.values()))
                )
        for package in packages:
            vendor = reading.name_of("vendors", package.vendor)
            if not reading.knows("vendors", vendor):
                tables.rows["vendors"].append({"name": vendor})
            names = [reading.name_of("items", name) for name in package.items]
            conditions.add_package(tables, package._replace(vendor=vendor, items=names))
