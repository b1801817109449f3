"""Evaluators' marks go into the tender, with the scoring that their sheets announce."""

import re
from dataclasses import dataclass
from math import fsum, isclose

from solver.files.tables import VALUE, Row
from solver.reading.lines.marks import GivenMark, MarkSheet
from solver.reading.matching.same_vendors import known_name
from solver.reading.notebook import Origin, place_of
from solver.reading.questions import LEAVE_OUT, Choice
from solver.reading.tender.conditions import add_most_lots
from solver.reading.tender.traced import Reading
from solver.reading.wording import marking, terms
from solver.reading.wording.marking import says, says_only
from solver.reading.wording.roles import Role
from solver.reading.wording.sentences import read_sentence
from solver.text.names import folded
from solver.text.numbers import figure
from solver.text.words import listed

_WHOLE = 100
_USUAL_SCALES = (5, 10, 20, 100)
_MARKS_ONLY = Choice("marks", "Keep the marks; I will set the points myself")


def add_marks(sheets: list[MarkSheet], reading: Reading) -> None:
    marks = [mark for sheet in sheets for mark in sheet.marks]
    # Points for price are worked out from the bids, not taken from an evaluator.
    priced = [mark for mark in marks if says_only(marking.PRICE, mark.criterion)]
    for mark in priced:
        reading.note_line(*mark.origin[:2], "left out, as the price is scored from the bids")
    marks = [mark for mark in marks if mark not in priced]
    own = [mark for mark in marks if not says_only(marking.WORKED_OUT, mark.evaluator)] or marks
    for name in sorted({mark.evaluator for mark in marks} - {mark.evaluator for mark in own}):
        reading.notes.append(f"“{name}” only sums up the evaluators' marks, and was left out.")
    marks = _of_bidders(own, reading)
    if not marks:
        return
    spelling: dict[str, str] = {}
    for mark in marks:
        mark.criterion = spelling.setdefault(folded(mark.criterion), mark.criterion)
    _record(marks, reading)
    _note_gaps(marks, reading)
    sentences = [sentence for sheet in sheets for sentence in sheet.sentences()]
    _Scheme(sheets, marks, sentences, reading).propose()
    _propose_lot_limit(sentences, reading)


def _of_bidders(marks: list[GivenMark], reading: Reading) -> list[GivenMark]:
    """With the vendors and items named as the tender names them."""
    bidders = [str(row.get("name")) for row in reading.tables.rows["vendors"]]
    kept = []
    for mark in marks:
        name = known_name(mark.vendor, bidders, mark.origin, reading)
        if reading.knows("vendors", name):
            mark.vendor, mark.item = reading.name_of("vendors", name), _subject(mark.item, reading)
            kept.append(mark)
        elif bidders:
            question = f"“{name}” has marks but no bid."
            reading.ask(f"marks of:{folded(name)}", mark.origin, question, LEAVE_OUT)
    return kept


def _subject(name: str, reading: Reading) -> str:
    """ "1" and "Lot 1" mean the only item or lot that is called "Lot 1 …"."""
    if not name or reading.knows("items", name):
        return reading.name_of("items", name)
    known = {str(row.get("lot") or row.get("name")) for row in reading.tables.rows["items"]}
    start = re.compile(rf"(\w+ )?{re.escape(folded(name))}(?!\w)")
    found = [other for other in known if start.match(folded(other))]
    return found[0] if len(found) == 1 else name


def _record(marks: list[GivenMark], reading: Reading) -> None:
    """An evaluator's marks replace those that an earlier upload had from them."""
    rows = reading.tables.rows.setdefault("marks", [])
    again = {(mark.evaluator, mark.vendor, mark.criterion) for mark in marks}
    rows[:] = [
        r for r in rows if (r.get("evaluator"), r.get("vendor"), r.get("criterion")) not in again
    ]
    for mark in marks:
        if says(marking.AGREED, mark.evaluator):
            _record_agreed(mark, reading)
            continue
        row: Row = {"evaluator": mark.evaluator, "vendor": mark.vendor, "criterion": mark.criterion}
        row |= {"mark": mark.mark, "item": mark.item, "reason": mark.reason}
        reading.origins["marks", len(rows), None] = mark.origin
        reading.origins["marks", len(rows), "mark"] = mark.origin
        rows.append({key: value for key, value in row.items() if value != ""})


def _record_agreed(mark: GivenMark, reading: Reading) -> None:
    tables = reading.tables
    table = "bids" if mark.item else "vendors"
    if mark.criterion not in tables.measures[table]:
        tables.measures[table].append(mark.criterion)
    items = {
        row.get("name")
        for row in tables.rows["items"]
        if mark.item in (row.get("name"), row.get("lot"))
    }
    for index, row in enumerate(tables.rows[table]):
        is_meant = (
            (row.get("vendor") == mark.vendor and row.get("item") in items)
            if mark.item
            else row.get("name") == mark.vendor
        )
        if is_meant:
            reading.set(table, index, VALUE + mark.criterion, mark.mark, mark.origin)
    reading.note_once("agreed", f"The marks of “{mark.evaluator}” stand in place of the mean.")


def _note_gaps(marks: list[GivenMark], reading: Reading) -> None:
    given = {
        (m.evaluator, m.criterion, m.vendor) for m in marks if not says(marking.AGREED, m.evaluator)
    }
    vendors = dict.fromkeys(mark.vendor for mark in marks)
    for evaluator, criterion in sorted({key[:2] for key in given}):
        if lacking := [f"“{v}”" for v in vendors if (evaluator, criterion, v) not in given]:
            reading.note_once(
                f"gap:{evaluator}:{criterion}",
                f"“{evaluator}” gave {listed(lacking)} no mark for “{criterion}”, "
                "so the mean is of the others.",
            )


@dataclass
class _Scheme:
    sheets: list[MarkSheet]
    marks: list[GivenMark]
    sentences: list[tuple[str, Origin]]
    reading: Reading

    def __post_init__(self) -> None:
        self.criteria = list(dict.fromkeys(mark.criterion for mark in self.marks))
        self.origin = self.marks[0].origin

    def propose(self) -> None:
        tops = self._top_marks()
        price, weights = self._points(tops)
        shares = [f"{name} {figure(round(weight, 2))}" for name, weight in weights.items()]
        text = f"these are evaluators' marks. The points would be: {listed(shares)}"
        if price:
            text += f"; and for price {figure(price)} × the lowest cost / this cost"
        scales = listed(map(figure, sorted(set(tops.values()))))
        split = f"Price {figure(price)}, quality" if price else "Quality"
        use = Choice(
            "points", f"{split} {figure(fsum(weights.values()))} points, from marks out of {scales}"
        )
        if self.reading.ask("points", self.origin, f"{text}.", use, _MARKS_ONLY) == use:
            self._add_objective(price, weights, tops)

    def _stated(self, role: Role) -> dict[str, float]:
        """By folded criterion. Sheets that state a figure twice must agree."""
        found: dict[str, tuple[float, Origin]] = {}
        for one in (one for sheet in self.sheets for one in sheet.figures if one.role is role):
            value, origin = found.setdefault(folded(one.criterion), (one.value, one.origin))
            if not isclose(value, one.value):
                earlier = f"{figure(value)} in {place_of(origin)}"
                cause = f"“{one.criterion}” has {figure(one.value)} here, but {earlier}"
                self.reading.fault(one.origin, cause)
        return {name: value for name, (value, _) in found.items()}

    def _top_marks(self) -> dict[str, float]:
        stated = self._stated(Role.TOP_MARK)
        said = (marking.top_mark_in(text) for text, _ in self.sentences)
        general = next(filter(None, said), None)
        if general is None and any(folded(name) not in stated for name in self.criteria):
            general = self._ask_scale()
        return {name: stated.get(folded(name)) or general or 0 for name in self.criteria}

    def _ask_scale(self) -> float:
        highest = max(mark.mark for mark in self.marks)
        likely = next((top for top in _USUAL_SCALES if highest <= top), highest)
        question = f"nothing says what the marks are out of. The highest is {figure(highest)}."
        proposal = Choice("likely", f"Out of {figure(likely)}")
        answer = self.reading.ask(
            "top mark", self.origin, question, proposal, figure="The top mark"
        )
        return answer if isinstance(answer, float) else float(likely)

    def _points(self, tops: dict[str, float]) -> tuple[float | None, dict[str, float]]:
        """For price, and for each criterion. Without weights, the points are the mean mark."""
        stated = self._stated(Role.WEIGHT)
        if stated and max(stated.values()) <= 1 and fsum(stated.values()) <= 1 + 1e-9:
            stated = {name: weight * _WHOLE for name, weight in stated.items()}
        splits = [marking.split_in(text) for text, _ in self.sentences]
        in_table = [weight for name, weight in stated.items() if says_only(marking.PRICE, name)]
        price = next(filter(None, [*(split.price for split in splits), *in_table]), None)
        quality = next(filter(None, (split.quality for split in splits)), None)
        weights = self._weights(stated, tops)
        total = fsum(weights.values())
        if price and not quality and not in_table:
            quality = _WHOLE - price
        if quality and not price:
            price = _WHOLE - quality
        factor = quality / total if quality and total else 1
        return price, {name: float(f"{w * factor:.12g}") for name, w in weights.items()}

    def _weights(self, stated: dict[str, float], tops: dict[str, float]) -> dict[str, float]:
        lacking = [name for name in self.criteria if folded(name) not in stated]
        if len(lacking) == len(self.criteria):
            shared_by = len(tops) if len(set(tops.values())) == 1 else 1
            return {name: top / shared_by for name, top in tops.items()}
        for name in lacking:
            origin = next(mark.origin for mark in self.marks if mark.criterion == name)
            self.reading.fault(origin, f"“{name}” has marks but no weight")
        return {name: stated.get(folded(name), 0) for name in self.criteria}

    def _add_objective(
        self, price: float | None, weights: dict[str, float], tops: dict[str, float]
    ) -> None:
        """It replaces the points that an earlier upload of these marks proposed."""
        rows, name = self.reading.tables.rows, "score" if price else "quality"
        rows["objectives"][:] = [row for row in rows["objectives"] if row.get("name") != name]
        rows["criteria"][:] = [row for row in rows["criteria"] if row.get("objective") != name]
        priced = {"price": price, "formula": "lowest"} if price else {}
        rows["objectives"].append({"name": name, "kind": "points"} | priced)
        passes = self._stated(Role.PASS_MARK)
        for criterion, weight in weights.items():
            row: Row = {"objective": name, "level": 1, "name": criterion, "weight": weight}
            row["out_of"] = tops[criterion]
            if folded(criterion) in passes:
                row["at_least"] = passes[folded(criterion)]
            rows["criteria"].append(row)


def _propose_lot_limit(sentences: list[tuple[str, Origin]], reading: Reading) -> None:
    for text, origin in sentences:
        for sentence in re.split(r"(?<=[.;]) ", text):
            for term in read_sentence(sentence).terms:
                if isinstance(term, terms.MostLots):
                    limit = Choice("limit", f"At most {term.count} lots for each vendor")
                    question = f"it says “{sentence}”"
                    if (
                        reading.ask(f"lots:{term.count}", origin, question, limit, LEAVE_OUT)
                        == limit
                    ):
                        add_most_lots(reading.tables, "", term.count)
