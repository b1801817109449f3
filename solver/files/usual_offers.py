"""The offers that vendors usually make, each a sentence with gaps over one row of the tables."""

from typing import NamedTuple

from solver.errors import InputError
from solver.files.entries import text_of
from solver.files.tables import Row, Tables, column_of


class UsualOffer(NamedTuple):
    title: str
    example: str
    sentence: str
    """Each {gap} is a column of the row."""
    table: str
    cells: Row
    """What a new offer starts with. In a vendor's row, the offer exists while this key does."""


USUAL_OFFERS = {
    "value": UsualOffer(
        "A rebate on value",
        "2% off the film, from 20,000 of it",
        "{vendor} takes {percent} off {items} when its goods there reach {from}",
        "rebates",
        {"of": "value"},
    ),
    "items": UsualOffer(
        "A rebate for winning several items",
        "3% off all dairy, if awarded all of it; 4% off for two lots",
        "{vendor} takes {percent} off {items} when it wins {from} of them whole",
        "rebates",
        {"of": "items"},
    ),
    "package": UsualOffer(
        "One price for several items",
        "Both lots for 180,000",
        "{vendor} offers {items} together for {price} as the package {label}",
        "packages",
        {},
    ),
    "waiver": UsualOffer(
        "A charge that is waived",
        "Free delivery over 15,000",
        "{name} charges {fixed_cost} once, unless its goods reach {free_from}",
        "vendors",
        {"free_from": ""},
    ),
    "most": UsualOffer(
        "Only some of its packages",
        "It can take on at most two of them",
        "{name} can win at most {max_packages} of its packages",
        "vendors",
        {"max_packages": ""},
    ),
}


def stated_offers(tables: Tables) -> list[tuple[UsualOffer, Row]]:
    """Each offer in the tables, with the row that holds it."""
    of, rows = column_of("rebates", "of"), tables.rows
    found = [(USUAL_OFFERS[text_of(r.get("of"), of) or "value"], r) for r in rows["rebates"]]
    found += [(USUAL_OFFERS["package"], row) for row in rows["packages"]]
    for offer in (offer for offer in USUAL_OFFERS.values() if offer.table == "vendors"):
        found += [(offer, row) for row in rows["vendors"] if offer.cells.keys() <= row.keys()]
    return found


def usual_offer(key: str) -> UsualOffer:
    if key not in USUAL_OFFERS:
        raise InputError.at("", "There is no such offer. Reload the page.")
    return USUAL_OFFERS[key]
