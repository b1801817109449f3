"""What is no table: letterheads, addresses and terms. Each phrase gets a row, beside its label."""

import re

from solver.reading.documents.pdf.lines import Line, Phrase
from solver.reading.documents.pdf.printed import Printed, Row
from solver.reading.wording.figures import is_number
from solver.reading.wording.headings import is_company, is_total, meaning
from solver.reading.wording.roles import Role

_NAME = re.compile(r"name|nom|nombre|nome|nazwa|naziv|naam", re.IGNORECASE)
_LINES_OF_A_PARTY = 4
_PARTIES = (Role.BUYER, Role.VENDOR, Role.PARTY)
_ADDRESSED = re.compile(r"(quot\w+ |prepared |invoice |deliver )?(to|for)|an|para|à", re.IGNORECASE)


def prose_rows(lines: list[Line]) -> list[Row]:
    rows: list[Row] = []
    taken: set[Phrase] = set()
    for line, below in zip(lines, [*lines[1:], None], strict=False):
        phrases = [phrase for phrase in line.phrases if phrase not in taken]
        if any(phrase.is_money for phrase in phrases[1:]) and ":" not in line.text:
            rows.append({0: Printed.of(*phrases)})  # An amount stays with the words it is for.
        elif len(phrases) == 1 and rows and _ends_sentence(rows[-1], phrases[0], line):
            rows[-1][0].add(phrases[0].text, phrases[0].box)
        else:
            rows += [{0: cell} for cell in _labelled(phrases, line, below, taken)]
    _say_whose_names(rows)
    return rows


def _say_whose_names(rows: list[Row]) -> None:
    """Under the title "Seller", "Name: Acme" becomes "Seller: Acme"."""
    party, reach = "", 0
    for cell in (row[0] for row in rows):
        label, _, value = cell.text.partition(":")
        if not value and _names_a_party(label.partition("/")[0]):
            party, reach = label.partition("/")[0], _LINES_OF_A_PARTY
        elif value and (reach := reach - 1) >= 0 and _NAME.fullmatch(label.strip()):
            cell.text, reach = f"{party}:{value}", 0


def vendor_line(rows: list[Row]) -> Row | None:
    """The first row like "Supplier: Acme"."""
    pairs = ((row, *row[0].text.partition(":")) for row in rows if 0 in row)
    labelled = ((row, meaning(label)) for row, label, _, value in pairs if value.strip())
    return next((row for row, said in labelled if said.role == Role.VENDOR and said.is_exact), None)


def own_name(phrase: Phrase) -> Phrase:
    """The company of "Acme Ltd · Mill Road · Leeds". Any other phrase stays whole."""
    end = next((n for n, word in enumerate(phrase.words) if word.text in "·•-–" and n), 0)
    name = Phrase(phrase.words[:end], phrase.page) if end else phrase
    return name if is_company(name.text) else phrase


def _ends_sentence(row: Row, phrase: Phrase, line: Line) -> bool:
    cell = row[0]
    if len(row) > 1 or not cell.box or cell.box.page != phrase.page:
        return False
    is_open = len(cell.lines[-1]) > 60 and not cell.text.endswith((".", "!", "?", ":"))
    is_close = line.top - cell.box.bottom < 0.75 * line.height
    return is_open and is_close and not phrase.text[0].isupper() and phrase.text[0] not in "-•*"


def _names_a_party(text: str) -> bool:
    said = meaning(text)
    return (said.role in _PARTIES and said.is_exact) or bool(_ADDRESSED.fullmatch(text.rstrip(":")))


def _labelled(
    phrases: list[Phrase], line: Line, below: Line | None, taken: set[Phrase]
) -> list[Printed]:
    """A label is joined to its value, which stands beside it or, for an address, under it."""
    cells = []
    waiting = list(phrases)
    while waiting:
        label = waiting.pop(0)
        is_party = _names_a_party(label.text) and ":" not in label.text[:-1]
        if not (is_party or label.text.endswith(":")):
            name = own_name(label)
            rest = label.words[len(name.words) + 1 :]
            cells += [Printed.of(name), *([Printed.of(Phrase(rest, label.page))] if rest else [])]
            continue
        is_near = below is not None and below.page is line.page and line.gap_to(below) < 1.5
        under = (
            [p for p in below.phrases if abs(p.left - label.left) < 6] if below and is_near else []
        )
        under = [p for p in under if is_party and ":" not in p.text]
        beside = waiting[0] if waiting else None
        if beside and (beside.text.endswith(":") or _names_a_party(beside.text)):
            beside = None
        if beside and not (under and beside.left - label.right > 8 * line.height):
            value: Phrase | None = waiting.pop(0)
        else:
            value = under[0] if under else None
            taken.update(under[:1])
        cell = Printed.of(label, value) if value else Printed.of(label)
        if value:
            words = label.text.rstrip(":")
            cell.text = f"{'Customer' if _ADDRESSED.fullmatch(words) else words}: {value.text}"
        cells.append(cell)
    return cells


def stated_total(row: Row, column: int) -> Row:
    """ "Total: 844,20" becomes a label and an amount in `column`, which can prove the lines."""
    cell = row[0]
    found = re.fullmatch(r"(.{3,60}?):? +((?:\S{1,3} ?)?\d[\d.,' ]*\S{0,3})", cell.text)
    if len(row) > 1 or not column or not found:
        return row
    if not (is_number(found[2]) and is_total(found[1])):
        return row
    return {0: Printed(found[1], cell.box), column: Printed(found[2], cell.box)}
