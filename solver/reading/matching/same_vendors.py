"""Which names are one vendor's, and which of a vendor's quotes is its latest."""

import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from solver.reading.lines.quoted import QuotedTable, Standing
from solver.reading.lines.remarks import remarks_of
from solver.reading.matching.vendors import same_vendor
from solver.reading.notebook import Notebook, Origin
from solver.reading.questions import Choice
from solver.reading.wording.sentences import Sentence, read_sentence
from solver.reading.wording.statuses import Status, status_beside
from solver.reading.wording.terms import Dated, Revision, Tax
from solver.text.names import folded, vendor_key

_SAME = Choice("same", "They are one vendor")
_TWO = Choice("two", "They are two vendors")
_EITHER = Choice("either", "Either offer can be bought")
_REPLACES = Choice("replace", "The later one replaces the earlier")
_SECOND_BLOCK = re.compile(r"(.+) \(\d\)")
_ASIDE = re.compile(r"(.+?)(?: ?\(| [-–] )([^()]+)\)?")
_MOST_LINES = 0.6
_MOST_COMPARED = 300


def known_name(name: str, known: Iterable[str], origin: Origin, notebook: Notebook) -> str:
    """The known vendor that a name from another file means, or else the name itself."""
    names = list(known)
    if len(names) > _MOST_COMPARED or vendor_key(name) in map(vendor_key, names):
        return name
    found = same_vendor(name, names)
    if found is None:
        return name
    if found.doubt:
        question = f"is “{name}” the same vendor as “{found.name}”? Here {found.doubt}."
        if notebook.ask(f"vendor:{vendor_key(name)}", origin, question, _SAME, _TWO) == _TWO:
            return name
    notebook.note_once(name, f"“{name}” is read as “{found.name}”.")
    return found.name


def settle_vendors(tables: list[QuotedTable], earlier: list[str], notebook: Notebook) -> None:
    """Give each vendor one name in all the tables. `earlier` are the tender's vendors so far."""
    in_files: dict[str, set[str]] = defaultdict(set)
    for facts in tables:
        in_files[facts.view.file] |= {offer.vendor for offer in facts.prices}
    known = dict.fromkeys(earlier)
    for file, names in in_files.items():
        of_file = [facts for facts in tables if facts.view.file == file]
        origins = {offer.vendor: offer.origin for facts in of_file for offer in facts.prices[::-1]}
        others = [name for name in known if name not in names]
        settled = []
        for name in sorted(names):
            bare, status = status_beside(name)
            if (aside := _ASIDE.fullmatch(bare)) and _take_tax(of_file, name, aside[2]):
                bare = aside[1]
            if (block := _SECOND_BLOCK.fullmatch(bare)) and block[1] in names:
                bare = block[1]
            elif (first := _revised_vendor(bare)) in names:
                _supersede(of_file, first, name, origins[name])
                bare = first
            elif name not in known and (earlier or len(names) == 1):
                bare = _among_quotes(bare, others, earlier, origins[name], notebook)
            standing = Standing(status, origins[name]) if status else None
            if bare != name:
                _rename(of_file, name, bare, standing)
            settled.append(bare)
        known |= dict.fromkeys(settled)


def _take_tax(tables: list[QuotedTable], vendor: str, aside: str) -> bool:
    """Whether the words after a name only say that its prices include tax, or that they do not."""
    match read_sentence(aside):
        case Sentence((Tax(included, percent),), ()):
            for offer in (o for facts in tables for o in facts.prices if o.vendor == vendor):
                offer.tax_included, offer.tax_rate = included, percent or offer.tax_rate
            return True
    return False


def _revised_vendor(name: str) -> str:
    """The Acme of "Acme (revised)"; nothing for any other name."""
    found = _ASIDE.fullmatch(name)
    terms = read_sentence(found[2]).terms if found else ()
    return found[1] if found and any(isinstance(term, Revision) for term in terms) else ""


def _supersede(tables: list[QuotedTable], first: str, revised: str, origin: Origin) -> None:
    for line in (line for facts in tables for line in facts.lines):
        offers = {offer.vendor: offer for offer in line.offers}
        if first in offers and revised in offers:
            offers[first].standing = Standing(Status.SUPERSEDED, origin)


def _among_quotes(
    name: str, others: list[str], earlier: list[str], origin: Origin, notebook: Notebook
) -> str:
    """Two quotes that arrive together are more likely rivals', however alike their names."""
    if (known := known_name(name, [n for n in others if n in earlier], origin, notebook)) != name:
        return known
    rivals = [other for other in others[:_MOST_COMPARED] if other not in earlier]
    found = same_vendor(name, rivals)
    if found is None or found.doubt or vendor_key(found.name) == vendor_key(name):
        return name
    question = f"is “{name}” the same vendor as “{found.name}”?"
    answer = notebook.ask(f"vendor:{vendor_key(name)}", origin, question, _SAME, _TWO)
    return found.name if answer == _SAME else name


def _rename(tables: list[QuotedTable], old: str, new: str, standing: Standing | None) -> None:
    for facts in tables:
        facts.vendor = new if facts.vendor == old else facts.vendor
        facts.renamed[old] = new
        for offer in (*facts.prices, *facts.vendor_terms):
            if offer.vendor == old:
                offer.vendor, offer.standing = new, standing or offer.standing


def is_revision(facts: QuotedTable) -> bool:
    """Whether a quote, or the name of its file, says that it replaces another."""
    texts = [facts.view.file, *(remark.text for remark in remarks_of(facts))]
    return any(isinstance(t, Revision) for text in texts for t in read_sentence(text).terms)


def quoted_on(facts: QuotedTable) -> date | None:
    terms = (term for remark in remarks_of(facts) for term in read_sentence(remark.text).terms)
    return next((term.day for term in terms if isinstance(term, Dated)), None)


def without_replaced(tables: list[QuotedTable], notebook: Notebook) -> list[QuotedTable]:
    """Of one vendor's quotes for the same items, in different files, only the latest counts."""
    quotes: dict[str, list[QuotedTable]] = defaultdict(list)
    for facts in tables:
        if facts.vendor and facts.is_priced:
            quotes[vendor_key(facts.vendor)].append(facts)
    replaced = set()
    for own in (own for own in quotes.values() if len({f.view.file for f in own}) > 1):
        *older, latest = sorted(own, key=lambda f: (is_revision(f), quoted_on(f) or date.min))
        for facts in older:
            if facts.view.file == latest.view.file or not _share_most_lines(facts, latest):
                continue
            question = (
                f"“{latest.vendor}” has also quoted for these items in {facts.view.file}. "
                "Does this quote replace that one?"
            )
            other_way = Choice("earlier", "That one replaces this one")
            origin = (latest.view, latest.plan.heading, 0)
            key = f"quotes:{vendor_key(latest.vendor)}"
            answer = notebook.ask(key, origin, question, _REPLACES, other_way, _EITHER)
            if answer == _EITHER:
                for line in facts.lines:
                    line.asked = ()
            else:
                replaced.add(facts if answer == _REPLACES else latest)
    notebook.notes += [
        f"{f.view.name} was replaced by another quote." for f in tables if f in replaced
    ]
    return [facts for facts in tables if facts not in replaced]


def _share_most_lines(one: QuotedTable, other: QuotedTable) -> bool:
    ours, theirs = ({folded(x.name or x.code) for x in facts.lines} for facts in (one, other))
    return len(ours & theirs) >= _MOST_LINES * min(len(ours), len(theirs))
