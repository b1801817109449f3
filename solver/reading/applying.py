"""Reading sheets by a plan, stage by stage: lines, proof, matching, the tender and the account."""

from dataclasses import replace

from solver.errors import Fault, InputError
from solver.files.tables import Tables
from solver.problem.caching import collector_paused
from solver.reading.account import asking
from solver.reading.account.brevity import few_faults, few_notes
from solver.reading.account.documents import (
    ask_about_letter,
    ask_about_printed,
    ask_about_unread,
    unread_faults,
)
from solver.reading.account.flags import flagged, vendor_totals
from solver.reading.account.line_totals import settle_line_totals
from solver.reading.account.proof import Proof
from solver.reading.account.suspects import (
    doubts_about,
    drop_false_vendors,
    drop_far_baselines,
    drop_repeated_items,
)
from solver.reading.account.unread_columns import settle_columns
from solver.reading.account.unread_limits import ask_about_flaws, ask_about_stock, ask_if_firm
from solver.reading.account.unread_remarks import account_for_remarks, ask_about_low_prices
from solver.reading.account.unread_rows import account_for_rows
from solver.reading.account.unread_sentences import account_for_sentences
from solver.reading.account.unread_tables import account_for_tables, unknown_prices
from solver.reading.cells.sheet import Sheet
from solver.reading.lines.letterhead import letterhead_of
from solver.reading.lines.marks import MarkSheet, is_whole
from solver.reading.lines.period_series import Folded, fold_periods
from solver.reading.lines.price_tables import read_table
from solver.reading.lines.quoted import QuotedTable
from solver.reading.lines.row_kinds import RowKind
from solver.reading.lines.scorecards import Scorecard
from solver.reading.matching.placing import Placement, place
from solver.reading.matching.same_vendors import settle_vendors, without_replaced
from solver.reading.notebook import Origin
from solver.reading.outcome import Outcome, Question, Spot
from solver.reading.own_workbook import is_workbook, read_workbook
from solver.reading.plan import ROLES, Plan, TablePlan
from solver.reading.struck_out import is_struck_off, without_struck
from solver.reading.tables.letterheads import is_form, vendor_of
from solver.reading.tender.building import TenderBuilder, bring_to_one_footing, vendor_codes
from solver.reading.tender.charge_lines import take_charge_lines
from solver.reading.tender.comparing import compare, source_of
from solver.reading.tender.earlier_bids import remove_outdated_bids
from solver.reading.tender.marks import add_marks
from solver.reading.tender.over_time import record_stock, repeat_in_each_period
from solver.reading.tender.periods import Unfolder
from solver.reading.tender.recording import Recorder
from solver.reading.tender.standing import mark_unobtainable
from solver.reading.tender.stated_terms import StatedTerms
from solver.reading.tender.tax import read_tax_in_totals
from solver.reading.tender.traced import Reading
from solver.reading.typed import with_typed
from solver.reading.wording.roles import Role
from solver.text.names import folded

NO_TENDER = (
    "No bids were found, so this is no tender. Prices must stand under their vendors' names, "
    "or in a list with headings such as Vendor, Item and Price."
)
_STRUCK_OFF = "the vendor's name is struck out, so its quote is left out"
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
    reading = Reading(base, plan.decimal_mark, answers=plan.answers)
    sheets, typed = with_typed(sheets, plan)
    reading.notes += typed
    sheets = without_struck(sheets, plan, reading)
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
    outcome.proposed = None if faults else assembly.tender
    outcome.tender = None if outcome.questions else outcome.proposed
    return outcome


class Application:
    def __init__(self, sheets: list[Sheet], plan: Plan, reading: Reading) -> None:
        self.sheets, self.plan, self.reading = sheets, plan, reading
        self.outcome = Outcome(reading.tables, rows=[{} for _ in plan.tables])
        self.tables: list[QuotedTable] = []
        self.cards: list[Scorecard] = []
        self.mark_sheets: list[MarkSheet] = []
        self.folded: list[Folded] = []
        self._questions: list[Question] = []
        """About whole tables and rates. They come first, as their answers may settle others."""
        self._proof: Proof | None = None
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
        outcome = self.outcome
        about_lines = asking.about_matches(outcome.comparison)
        about_cells = asking.about_cells(self.reading, self.spot)
        asking.put_questions(outcome, [*self._questions, *about_cells, *about_lines])
        if self._proof:
            outcome.proof, outcome.verdict = (
                self._proof.checks,
                self._proof.verdict(bool(outcome.questions)),
            )
        return outcome

    def _read_tables(self) -> None:
        read = {table.sheet for table in self.plan.tables if table.kind != "skip"}
        struck_off = []
        for index, table in enumerate(self.plan.tables):
            view = self.view(table)
            if table.doubt:
                text = f"{view.name}, {view.line(table.heading)}: {table.doubt}"
                self._questions.append(asking.about_table(self.plan, index, text, propose=True))
            if view.unread:
                ask_about_unread(view, self.reading)
            elif table.kind == "skip":
                if table.sheet not in read and (view.sender or view.paper):
                    ask_about_letter(view, self.reading)
                part = f", from {view.line(table.heading)}," if table.sheet in read else ""
                why = table.reason or "was marked"
                self.reading.notes.append(f"{view.name}{part} {why} and was left out.")
            elif is_struck_off(table, view):
                struck_off.append(view.name)
                self.reading.notes.append(f"{view.name}: {_STRUCK_OFF}.")
            elif folded_table := fold_periods(table, view, self.reading):
                self._read_folded(index, folded_table)
            elif self._is_complete(table, view):
                self._read_table(index, settle_columns(table, view, self.reading), view)
        if not any(facts.is_priced for facts in self.tables):
            cause = f"{_STRUCK_OFF}, and no other bid is left. Let it count, or add other quotes"
            self.reading.faults += [Fault(name, cause) for name in struck_off[:1]]
            for origin, cause in unknown_prices(self.plan, self.view):
                self.reading.fault(origin, cause)
        if not (self.reading.faults or self.tables or self.cards or self.mark_sheets):
            self.reading.asked.clear()
            self.reading.faults += unread_faults(self.sheets) or [Fault("", NO_TENDER)]

    def _read_folded(self, index: int, by_period: Folded) -> None:
        table, view = by_period.plan, by_period.view
        self.folded.append(by_period)
        self._places[id(view)] = table.sheet
        if self._is_complete(table, view):
            self._read_table(index, settle_columns(table, view, self.reading), view)
            shown = self.outcome.rows[index]
            shown |= {row: shown.get(first, "other") for row, first in by_period.joined.items()}

    def _read_table(self, index: int, table: TablePlan, view: Sheet) -> None:
        title = self.sheets[table.sheet].name
        if table.kind == "scorecard":
            self.cards.append(Scorecard(table, view, title))
            rows = self.cards[-1].rows
        elif table.kind == "marks":
            self.mark_sheets.append(MarkSheet(table, view, title, self.reading))
            rows = self.mark_sheets[-1].rows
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
            "whose marks these are": table.kind == "marks" and not is_whole(table),
            "Item": table.kind == "needs" and not roles & {Role.ITEM, Role.CODE},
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
            if column.role == Role.BREAK and not table.has_start(index):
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
        account_for_tables(self.plan, self.view, self.tables, reading)
        proof = self._proof = self._prove()
        unfolder = Unfolder(self.folded, reading)

        earlier = [str(row.get("name")) for row in reading.tables.rows["vendors"]]
        drop_false_vendors(self.tables, reading)
        settle_vendors(self.tables, earlier, reading)
        self.tables = without_replaced(self.tables, reading)
        priced = [facts for facts in self.tables if facts.is_priced]

        stated = StatedTerms(reading, priced, self.plan)
        for facts in priced:
            read_tax_in_totals(facts)
            mark_unobtainable(facts)
            stated.before_matching(facts)
            ask_about_flaws(facts, reading)
        account_for_sentences(stated.unread, reading)
        ask_if_firm(stated.unread, reading)

        needs = [line for f in self.tables if f.plan.kind == "needs" for line in f.lines]
        take_charge_lines(priced, needs, reading)
        lines = [line for facts in priced for line in facts.lines]
        placement = place(lines, needs, reading.tables, self.plan.matches)
        reading.notes += [f"“{old}” is read as “{new}”." for old, new in placement.respelt.items()]
        drop_repeated_items(placement.items, reading)
        account_for_remarks(priced, placement.items, reading)
        suspects = {} if placement.placed else doubts_about(placement.items)
        remove_outdated_bids(priced, placement, reading)
        bring_to_one_footing(placement, reading)
        drop_far_baselines(placement.items, reading)
        ask_about_low_prices(placement.items, stated.unread, reading)
        ask_about_stock(priced, placement.items, needs, reading)

        builder = TenderBuilder(self.tables, self.cards, self.plan, reading)
        builder.build(placement, stated)
        for line in builder.left_out:
            for offer in line.offers:
                proof.miss(offer.vendor, line.name, offer.origin)
        add_marks(self.mark_sheets, reading)
        self._object(suspects | proof.doubts)
        self._show(builder.recorder, placement)
        unfolder.unfold(builder.recorder, needs)
        record_stock(self.tables, builder.recorder)
        if reading.tables.periods:
            repeat_in_each_period(self.tables, self.cards, reading)
        self.outcome.vendors = vendor_totals(builder.recorder)

    def _prove(self) -> Proof:
        """Check the lines as they were quoted, and account for the rows that are none."""
        priced = [facts for facts in self.tables if facts.is_priced]
        for facts in priced:
            settle_line_totals(facts, self.reading)
        codes = vendor_codes(self.tables, self.cards)
        proof = Proof(self.spot, {code.lstrip("0"): name for name, code in codes.items()})
        proof.extensions(priced)
        summaries = [total for card in self.cards for total in card.totals(self.reading.mark)]
        if summaries or any(facts.totals for facts in priced):
            proof.totals(priced, summaries)
        for facts in priced:
            account_for_rows(facts, proof, self.reading)
        proof.rows(priced)
        ask_about_printed(priced, proof, self.reading)
        return proof

    def _object(self, objections: dict[int, str]) -> None:
        """Where the result speaks against a table's reading, Parley does not propose that one."""
        for index, text in objections.items():
            if not self.plan.tables[index].corrected:
                self._questions.append(asking.about_table(self.plan, index, text, propose=False))

    def _show(self, recorder: Recorder, placement: Placement) -> None:
        outcome = self.outcome
        outcome.comparison = compare(placement, recorder, self.spot)
        outcome.letterheads = {f.vendor: letterhead_of(f) for f in self.tables[::-1] if f.vendor}
        outcome.sources = {row: source_of(bid[2].origin) for row, bid in recorder.bids.items()}
        if rates := recorder.purse.question():
            self._questions.append(rates)
        else:
            outcome.flags = flagged(recorder, self.spot)
        for one in placement.placed:
            if one.item is None:
                self.reading.note_line(one.line.facts.view, one.line.row, "left out, as not needed")
        self.reading.finish_notes()
