"""Which of a draft's vendors have answered."""

from typing import NamedTuple

from solver.files.tables import Tables, is_blank


class Answer(NamedTuple):
    vendor: str
    items: int
    """How many it has priced."""


def answers_to(tables: Tables) -> list[Answer]:
    names = (str(row["name"]) for row in tables.rows["vendors"] if row.get("name"))
    priced: dict[str, set[str]] = {name: set() for name in names}
    for bid in tables.rows["bids"]:
        if not is_blank(bid.get("price")):
            priced.get(str(bid.get("vendor")), set()).add(str(bid.get("item")))
    return [Answer(vendor, len(items)) for vendor, items in priced.items()]
