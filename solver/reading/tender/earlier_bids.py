"""What becomes of a vendor's bids in the tender when its quote is read again."""

from solver.files.tables import Row
from solver.reading.lines.quoted import QuotedTable
from solver.reading.matching.placing import Placement, line_key
from solver.reading.matching.same_vendors import is_revision
from solver.reading.questions import Choice
from solver.reading.tender.traced import Reading
from solver.text.names import folded, vendor_key
from solver.text.words import quoted

_WITHDRAWN = Choice("remove", "Those bids are withdrawn")
_STAND = Choice("keep", "Those bids still stand")


def remove_outdated_bids(tables: list[QuotedTable], placement: Placement, reading: Reading) -> None:
    """Call before anything is recorded, as this changes the places of the rows."""
    bids = reading.tables.rows["bids"]
    if not bids:
        return
    homes = {(one.whose, one.key): one.item.name if one.item else "" for one in placement.placed}
    bids[:] = [bid for bid in bids if homes.get(_line_of(bid), bid.get("item")) == bid.get("item")]
    priced = {
        (vendor_key(offer.vendor), folded(name))
        for item in placement.items
        for line in item.lines
        for offer in line.offers
        for name in (item.name, item.description)
    }
    for facts in (facts for facts in tables if facts.vendor and is_revision(facts)):
        vendor = vendor_key(facts.vendor)
        own = [bid for bid in bids if _line_of(bid)[0] == vendor]
        if gone := [bid for bid in own if (vendor, folded(str(bid.get("item")))) not in priced]:
            names = quoted(str(bid.get("item")) for bid in gone)
            question = f"the revised quote of “{facts.vendor}” no longer has {names}."
            origin = (facts.view, facts.plan.heading, 0)
            if reading.ask(f"gone:{vendor}", origin, question, _WITHDRAWN, _STAND) == _WITHDRAWN:
                bids[:] = [bid for bid in bids if not any(bid is other for other in gone)]


def _line_of(bid: Row) -> tuple[str, str]:
    """Whose quote a bid came from, and the key of its line there."""
    words = str(bid.get("description") or bid.get("item"))
    return vendor_key(str(bid.get("vendor"))), line_key(str(bid.get("code") or ""), words)
