"""Reading sheets by a plan: facts, then the tender's tables, then the proof."""

from dataclasses import replace

from solver.errors import Fault, InputError
from solver.files.tables import Tables
from solver.problem.caching import collector_paused
from solver.reading.account.brevity import few_faults, few_notes
from solver.reading.account.flags import flagged, vendor_totals
from solver.reading.account.proof import Proof
from solver.reading.account.suspects import doubts_about
from solver.reading.cells.sheet import Sheet, as_text
from solver.reading.lines.price_tables import read_table
from solver.reading.lines.quoted import QuotedPrice, QuotedTable
from solver.reading.lines.row_kinds import RowKind
from solver.reading.lines.scorecards import Scorecard
from solver.reading.matching.same_items import gather
from solver.reading.notebook import Origin
from solver.reading.outcome import Outcome, Question, Spot
from solver.reading.own_workbook import is_workbook, read_workbook
from solver.reading.plan import ROLES, Plan, TablePlan
from solver.reading.tables.letterheads import is_form, vendor_of
from solver.reading.tender.currencies import Purse
from solver.reading.tender.recording import Recorder
from solver.reading.tender.traced import Reading
from solver.reading.tender.weights import read_weights
from solver.reading.wording.headings import tier_start
from solver.reading.wording.roles import Role
from solver.text.names import folded, vendor_key

NO_TENDER = (
    "No bids were found, so this is no tender. Prices must stand under their vendors' names, "
    "or in a list with headings such as Vendor, Item and Price."
)
_SHOWN_AS = {RowKind.ENTRY: "entry", RowKind.SECTION: "section", RowKind.TOTAL: "total"}
_ONCE = (
    Role.PRICE,
    Role.DEMAND,
    Role.VENDOR,
    Role.TRANSPORT,
    Role.MIN_QUANTITY,
    Role.MAX_QUANTITY,
    Role.DISCOUNT,
)


def apply(sheets: list[Sheet], plan: Plan, base: Tables) -> Outcome:
    """Add what the sheets hold to `base`. Parley's own workbook replaces it instead."""
    reading = Reading(base, plan.decimal_mark)
    with collector_paused():
        application = Application(sheets, plan, reading)
        outcome = application.run()
        assembly, faults = reading.assembled()
    outcome.tables, outcome.notes = reading.tables, few_notes(reading.notes)
    outcome.faults = few_faults(reading.faults)
    outcome.to_mend = few_faults(faults[len(reading.faults) :])
    if plan.tables and not reading.tables.rows["bids"]:
        outcome.to_mend = [] if reading.faults else [Fault("", NO_TENDER)]
    outcome.spots = {place: application.spot(origin) for place, origin in reading.places.items()}
    if not (faults or outcome.question):
        outcome.tender = assembly.tender
    return outcome


class Application:
    def __init__(self, sheets: list[Sheet], plan: Plan, reading: Reading) -> None:
        self.sheets, self.plan, self.reading = sheets, plan, reading
        self.outcome = Outcome(reading.tables, rows=[{} for _ in plan.tables])
        self.tables: list[QuotedTable] = []
        self.cards: list[Scorecard] = []
        self.doubts: dict[int, str] = {}
        self._views: dict[tuple[int, bool], Sheet] = {}
        self._places = {id(sheet): index for index, sheet in enumerate(sheets)}
        self._several_files = len({sheet.file for sheet in sheets}) > 1

    def spot(self, origin: Origin) -> Spot:
        view, row, column = origin
        return self._places[id(view)], *((column, row) if view.transposed else (row, column))

    def view(self, table: TablePlan) -> Sheet:
        """Among several files, a sheet's name says which it is in."""
        if (key := (table.sheet, table.turned)) not in self._views:
            view = table.view(self.sheets[table.sheet])
            if self._several_files and view.name != view.file:
                view = replace(view, name=f"{view.file}, {view.name}")
            self._views[key], self._places[id(view)] = view, table.sheet
        return self._views[key]

    def run(self) -> Outcome:
        try:
            if not self.plan.tables and is_workbook(self.sheets):
                read_workbook(self.sheets, self.reading)
            else:
                self._read_tables()
                self._record()
        except InputError as error:
            self.reading.faults = error.faults
        if not self.outcome.question and self.reading.ambiguous:
            text = f"{self.reading.ambiguous}. Which is the decimal mark?"
            self.outcome.question = Question("decimal_mark", text)
        return self.outcome

    def _read_tables(self) -> None:
        read = {table.sheet for table in self.plan.tables if table.kind != "skip"}
        for index, table in enumerate(self.plan.tables):
            view = self.view(table)
            if table.kind == "skip":
                part = f", from {view.line(table.heading)}," if table.sheet in read else ""
                why = table.reason or "was marked"
                self.reading.notes.append(f"{view.name}{part} {why} and was left out.")
                continue
            if table.doubt:
                self.doubts[index] = f"{view.name}, {view.line(table.heading)}: {table.doubt}"
            if self._is_complete(table, view):
                self._read_table(index, table, view)
        if not (self.reading.faults or self.tables or self.cards):
            self.reading.faults.append(Fault("", NO_TENDER))

    def _read_table(self, index: int, table: TablePlan, view: Sheet) -> None:
        title = self.sheets[table.sheet].name
        if table.kind == "scorecard":
            self.cards.append(Scorecard(table, view, title))
            rows = self.cards[-1].rows
        else:
            vendor = vendor_of(self.sheets, self.plan.tables, table, view)
            self.tables.append(read_table(index, table, view, title, vendor, self.reading))
            rows = self.tables[-1].rows
            self.outcome.form_vendors |= {index: vendor} if vendor else {}
        self.outcome.rows[index] = {row: _SHOWN_AS.get(kind, "other") for row, kind in rows.items()}
        self._remark(table, view, rows)

    def _is_complete(self, table: TablePlan, view: Sheet) -> bool:
        reading, before = self.reading, len(self.reading.faults)
        roles = {column.role for column in table.columns.values()}
        of_vendors = any(column.vendor for column in table.columns.values())
        missing = {
            "Vendor": table.kind != "needs"
            and Role.VENDOR not in roles
            and (table.kind == "scorecard" or (is_form(table) and not table.vendor_from)),
            "Price": table.kind == "bids"
            and not (of_vendors or roles & {Role.PRICE, Role.EXTENSION}),
            "Item": table.kind == "needs" and not roles & {"item", "code"},
        }
        place = f"{view.name}, {view.line(table.heading)}"
        reading.faults += [Fault(place, f"no heading says {w}") for w in missing if missing[w]]
        seen = set()
        for index, column in sorted(table.columns.items()):
            origin = (view, table.heading, index)
            label = (
                column.name
                if column.role == Role.MEASURE
                else ROLES[table.kind].get(column.role, "")
            )
            if column.role == Role.BREAK and tier_start(column.name) is None:
                reading.fault(
                    origin, "must say from which quantity it applies, like “Price from 500”"
                )
            elif column.role == Role.MEASURE and not label:
                reading.fault(origin, "is blank")
            elif column.role in (*_ONCE, Role.MEASURE) and (column.vendor, folded(label)) in seen:
                reading.fault(origin, f"more than one heading means “{label}”; keep one")
            seen.add((column.vendor, folded(label)))
        return len(reading.faults) == before

    def _remark(self, table: TablePlan, view: Sheet, rows: dict[int, RowKind]) -> None:
        def note(text: str, role: str) -> None:
            names = dict.fromkeys(table.columns[column].name for column in table.having(role))
            if shown := [name for name in names if name][:12]:
                self.reading.notes.append(f"{view.name}: {text} “{'”, “'.join(shown)}”.")

        note("left out", Role.IGNORE)
        note("the price to compare with is", Role.BASELINE)
        if table.kind == "bids":
            note("read as measures, which do not change spend:", Role.MEASURE)
        if table.reason:
            self.reading.notes.append(f"{view.name}: {table.reason}.")
        skipped = [row for row, kind in rows.items() if kind in (RowKind.TOTAL, RowKind.OTHER)]
        self.reading.note_lines(view, skipped, "skipped as totals, headings or remarks")
        hidden = [row for row in view.hidden_rows if rows.get(row) == RowKind.ENTRY]
        self.reading.note_lines(view, hidden, "read although hidden")

    def _record(self) -> None:
        reading = self.reading
        codes = self._vendor_codes()
        names = {code.lstrip("0"): name for name, code in codes.items()}
        priced = [
            f
            for f in self.tables
            if f.plan.having(Role.PRICE, Role.EXTENSION) and f.plan.kind == "bids"
        ]
        terms = [offer for card in self.cards for offer in card.terms(reading)]
        for card in self.cards:
            read_weights(card.view, card.headings, card.measured, card.special, reading, card.title)
        purse = self._purse(terms)
        items = gather([line for facts in priced for line in facts.lines])
        needs = [line for f in self.tables if f.plan.kind == "needs" for line in f.lines]
        recorder = Recorder(reading, purse, names)
        recorder.record(items, needs, self.tables)
        self._add_scores(recorder, terms, codes)
        recorder.finish(set(self.plan.free))
        purse.store(reading.tables)
        reading.finish_notes()
        proof = Proof(self.spot, names)
        proof.extensions(priced)
        summaries = [total for card in self.cards for total in card.totals(reading.mark)]
        if summaries or any(facts.totals for facts in priced):
            proof.totals(priced, summaries)
        proof.rows(priced)
        self.outcome.proof, self.outcome.vendors = proof.checks, vendor_totals(recorder)
        self.outcome.question = self._doubt(doubts_about(items) | proof.doubts) or purse.question()
        if not purse.question():
            self.outcome.flags = flagged(recorder, self.spot)

    def _vendor_codes(self) -> dict[str, str]:
        codes = {name: code for card in self.cards for name, code in card.codes().items()}
        for facts in self.tables:
            for column in facts.columns.get(Role.VENDOR_CODE, [])[:1]:
                for line in (line for line in facts.lines if line.offers):
                    if code := as_text(facts.view.cell(line.row, column)):
                        codes[line.offers[0].vendor] = code
        return codes

    def _purse(self, terms: list[QuotedPrice]) -> Purse:
        lines = [line for facts in self.tables for line in facts.lines]
        offers = [offer for line in lines for offer in line.offers]
        listed = {vendor_key(n): c for card in self.cards for n, c in card.currencies().items()}
        for offer in offers if listed else ():
            offer.currency = offer.currency or listed.get(vendor_key(offer.vendor), "")
        others = [line.baseline for line in lines if line.baseline]
        others += [offer for facts in self.tables for offer in facts.vendor_terms]
        purse = Purse([*offers, *others, *terms], self.plan, self.reading.tables)
        bare = {offer.vendor for offer in offers} - {o.vendor for o in offers if o.currency}
        if bare and any(offer.currency for offer in offers):
            self.reading.notes.append(
                f"The prices of “{'”, “'.join(sorted(bare)[:5])}” name no currency, "
                f"and are taken to be in {purse.currency}."
            )
        return purse

    def _add_scores(
        self, recorder: Recorder, terms: list[QuotedPrice], codes: dict[str, str]
    ) -> None:
        reading = self.reading
        for offer in terms:
            if not reading.knows("vendors", offer.vendor):
                if reading.tables.rows["bids"]:
                    reading.notes.append(
                        f"{offer.origin[0].name}: “{offer.vendor}” has scores but no bid."
                    )
                recorder.vendor(offer.vendor, offer.origin)
            recorder.add_vendor_terms(offer)
        by_key = {vendor_key(name): code for name, code in codes.items()}
        for vendor in reading.tables.rows["vendors"] if by_key else ():
            if code := by_key.get(vendor_key(str(vendor.get("name")))):
                vendor["code"] = code

    def _doubt(self, found: dict[int, str]) -> Question | None:
        """What detection doubted comes first. A table that the buyer has seen to is trusted."""
        open_ = {i: text for i, text in found.items() if not self.plan.tables[i].corrected}
        index, text = next(iter((self.doubts or open_).items()), (None, ""))
        return Question("table", text, index) if text else None
