"""Vendors' names as sheets give them."""

import re
from itertools import pairwise

from solver.reading.wording.figures import currency_in, is_blank, is_number
from solver.reading.wording.headings import (
    ends_a_name,
    is_company,
    is_derived,
    is_estimate,
    meaning,
)

ADDRESS = re.compile(
    r"^\d+\w? \w.* \w|\b[A-Z]{2},? +\d{5}|\bp\.? ?o\.? box|@|www\.|\d{3}\W{1,2}\d{3}\W\d{4}"
    r"|^\d{1,4}[-/.]\d\d?[-/.]\d{2,4}|^(?:tel|phone|fax|mob)?[\W\d]*\d{3}[ -]\d{4}$",
    re.IGNORECASE,
)


def bare_name(text: str) -> str:
    """Without a label before it, as in "Bidder 2: Acme", or an address after it."""
    lines = [line.strip() for line in text.strip().splitlines() if line.strip()]
    if len(lines) > 1 and is_placeholder(lines[0].rstrip(":")):
        del lines[0]
    end = next((n for n, line in enumerate(lines) if n and ADDRESS.search(line)), len(lines))
    name = " ".join(" ".join(lines if end == len(lines) else _name_lines(lines[:end])).split())
    first, *rest = re.split(r" [·•|] ", name)
    name = first if rest and is_company(first) else name
    label, *rest = re.split(r"[:：]| [-–] ", name, maxsplit=1)
    if rest and rest[0].strip() and is_placeholder(label):
        name = rest[0].strip()
    return re.sub(r"^(#\d\d?|\(?\d\d?[.)]) +(?=\w)", "", name).rstrip("*^† ") or name


def _name_lines(lines: list[str]) -> list[str]:
    """Above an address, a line after the first is a contact, unless the firm's name runs on."""
    runs_on = [
        number
        for number, (before, line) in enumerate(pairwise(lines), 1)
        if before.endswith(("&", ",", " and")) or is_company(line) or ends_a_name(line)
    ]
    return lines[: max(runs_on, default=0) + 1]


def without_price_unit(heading: str) -> str:
    """ "Acme" of the heading "Acme (€/kg)"."""
    found = re.fullmatch(r"(.+?) ?[(\[]([^()/]+)/[^()]+[)\]]", heading)
    return found[1] if found and currency_in(f"1 {found[2]}") else heading


def without_block_number(name: str) -> str:
    """A firm's second block of prices goes by "Acme (2)"."""
    return re.sub(r" \(\d\d?\)$", "", name)


def is_placeholder(name: str) -> bool:
    """Like "Bidder 4" or "Low bidder": it says that a vendor is meant, but not which."""
    said = meaning(name)
    short = all(len(word) <= 2 or word in ("second", "third", "apparent") for word in said.unknown)
    return bool(said.ideas & {"vendor", "offer"}) and short and not is_estimate(name)


def is_runner_up(name: str) -> bool:
    return bool(re.match(r"2nd|second", name, re.IGNORECASE))


def named(vendor: str, names: dict[str, str]) -> str:
    """The name for "0042" or "Bidder 2", where `names` has the vendors' names by their numbers."""
    number = re.sub(r"^.*\W", "", vendor) if names and is_placeholder(vendor) else vendor
    return names.get(number.lstrip("0"), vendor)


def is_name(text: str) -> bool:
    """Whether words could be a vendor's name, or say whose figures stand in a vendor's place."""
    said = meaning(text)
    if is_blank(text) or is_number(text) or text.endswith((":", "：")) or currency_in(text) == text:
        return False
    if is_estimate(text) or is_derived(text) or (len(text) == 1 and text.isalpha()):
        return True
    return bool(said.unknown) or (is_placeholder(text) and bool(re.search(r"\d| \w$", text)))
