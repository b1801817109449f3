"""An upload and the buyer's corrections to how it is read. Nothing of it is stored.

The files stay in the browser and come again with every correction, together with the plan as it
stood. The plan's seal ties it to these very files.
"""

import hashlib
import re
from dataclasses import dataclass, field, replace
from itertools import takewhile
from pathlib import PurePath

from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.crypto import constant_time_compare, salted_hmac

from negotiation.caching import kept
from negotiation.forms.upload.deciding import DECISIONS, decide
from negotiation.forms.upload.files import (
    SECONDS_KEPT,
    File,
    Opened,
    fingerprint,
    open_files,
    received,
    saved_reading,
)
from negotiation.forms.upload.pointing import correct
from negotiation.legacy.upload_layouts import has_layouts, read_by_layouts
from solver.errors import InputError
from solver.files.tables import Tables, flatten, new_tables
from solver.problem import Problem, Tender
from solver.problem.tender import MOST_SOURCES
from solver.reading.applying import apply
from solver.reading.cells.sheet import Sheet
from solver.reading.detection import corrections
from solver.reading.detection.proposal import detect
from solver.reading.documents.pdf.process import Progress
from solver.reading.loading import file_kind, load_problem
from solver.reading.outcome import Outcome
from solver.reading.own_workbook import is_workbook
from solver.reading.plan import Plan

__all__ = ["Upload", "read_upload"]

Matches = dict[str, dict[str, str]]


@dataclass
class Upload:
    files: list[str] = field(default_factory=list)
    opened: Opened = field(default_factory=Opened)
    plan: Plan = field(default_factory=Plan)
    seal: str = ""
    outcome: Outcome | None = None
    problem: Problem | None = None
    """Set for a problem file or workbook that is ready to be negotiated as it is."""
    faults: list[str] = field(default_factory=list)
    """What kept the files from being read at all."""
    digests: dict[str, str] = field(default_factory=dict)
    """The SHA-256 of each file that has sheets."""

    @property
    def tables(self) -> Tables | None:
        return self.outcome.tables if self.outcome else None

    @property
    def notes(self) -> list[str]:
        return self.opened.notes + (self.outcome.notes if self.outcome else [])

    @property
    def has_unread_quote(self) -> bool:
        return bool(self.opened.unreadable) or any(sheet.unread for sheet in self.opened.sheets)

    @property
    def is_ready(self) -> bool:
        stopped = self.outcome and (self.outcome.faults or self.outcome.question)
        return not (self.faults or stopped)

    def for_storing(self, outcome: Outcome) -> Outcome:
        """With tables of its own, which say where each bid came from and what letterheads give."""
        tables = outcome.tables.model_copy(deep=True)
        if not self.problem:
            for index, source in outcome.sources.items():
                tables.rows["bids"][index]["source"] = source
            for vendor in tables.rows["vendors"]:
                address, reference = outcome.letterheads.get(str(vendor.get("name")), ("", ""))
                vendor |= {"address": address} if address and not vendor.get("address") else {}
                vendor |= {"quote_reference": reference} if reference else {}
            known = {row.get("sha256") for row in tables.rows["sources"]}
            tables.rows["sources"] += [
                {"name": name, "sha256": digest}
                for name, digest in self.digests.items()
                if digest not in known
            ]
            del tables.rows["sources"][:-MOST_SOURCES]
        return replace(outcome, tables=tables)


def read_upload(
    files: list[UploadedFile],
    choices: QueryDict,
    base: Tables | None,
    remembered: Plan | None = None,
    progress: Progress | None = None,
) -> Upload:
    upload = Upload()
    try:
        chosen = received(files)
        upload.files = [file.name for file in chosen]
        if len(chosen) == 1 and file_kind(chosen[0].content, chosen[0].name) != "sheets":
            _read_problem(upload, chosen[0], choices)
        else:
            _read_sheets(upload, chosen, choices, base, remembered, progress)
    except InputError as error:
        upload.faults += error.lines()
    return upload


def _read_problem(upload: Upload, file: File, choices: QueryDict) -> None:
    if saved_reading(file):
        raise InputError.at(file.name, "is a saved reading; add the spreadsheets that it is for")
    loaded = load_problem(file.content, file.name, choices.get("encoding") or None)
    upload.problem, upload.opened.notes = loaded.problem, loaded.notes
    if isinstance(loaded.problem, Tender):
        upload.outcome = Outcome(flatten(loaded.problem))


def _read_sheets(
    upload: Upload,
    chosen: list[File],
    choices: QueryDict,
    base: Tables | None,
    remembered: Plan | None,
    progress: Progress | None,
) -> None:
    readings = {file: plan for file in chosen if (plan := saved_reading(file))}
    saved = next(iter(readings.values()), None)
    encoding = choices.get("encoding") or (saved.encoding if saved else None)
    chosen_sheets = [file for file in chosen if file not in readings]
    upload.opened = open_files(chosen_sheets, encoding, progress)
    upload.digests = {name: hashlib.sha256(content).hexdigest() for name, content in chosen_sheets}
    unreadable = upload.opened.unreadable.values()
    upload.faults = InputError(fault for faults in unreadable for fault in faults).lines()
    if not (sheets := upload.opened.sheets):
        return
    tables = base or _new_tender([sheet.file for sheet in sheets])
    if has_layouts(choices) and not is_workbook(sheets):
        upload.outcome = read_by_layouts(sheets, choices, tables)
        return
    files = fingerprint(chosen, encoding)
    plan, sealed = _posted_plan(choices, files)
    if not (plan and sealed):
        plan = detect(sheets, tables, saved or _with(plan, remembered))
    plan.encoding = encoding
    if is_workbook(sheets):
        upload.outcome = apply(sheets, plan, tables)
        upload.problem = upload.outcome.tender
    else:
        known = remembered.matches if remembered else {}
        if choices.get("do") in DECISIONS:
            decide(plan, _applied(files, sheets, _knowing(plan, known), tables), choices)
        else:
            correct(sheets, plan, choices)
        upload.outcome = _applied(files, sheets, _knowing(plan, known), tables)
        _adopt(plan, known, upload.outcome)
    upload.plan, upload.seal = plan, _seal(files, plan.model_dump_json())


def _reading_key(files: str, sheets: list[Sheet], plan: Plan, base: Tables) -> str:
    return _seal(files, plan.model_dump_json() + base.model_dump_json())


@kept(6, key=_reading_key, seconds=SECONDS_KEPT)
def _applied(files: str, sheets: list[Sheet], plan: Plan, base: Tables) -> Outcome:
    """The editor takes only the tables, so the tender is not kept."""
    return replace(apply(sheets, plan, base.model_copy(deep=True)), tender=None)


def _knowing(plan: Plan, known: Matches) -> Plan:
    """With the matches of earlier files, where the buyer has not chosen otherwise."""
    matches = {
        whose: known.get(whose, {}) | plan.matches.get(whose, {}) for whose in known | plan.matches
    }
    return plan.model_copy(update={"matches": matches})


def _adopt(plan: Plan, known: Matches, outcome: Outcome) -> None:
    """A saved reading has the earlier matches that it used, and none of other tenders."""
    for line in outcome.comparison.lines if outcome.comparison else ():
        if known.get(line.whose, {}).get(line.key) == line.item:
            plan.matches.setdefault(line.whose, {}).setdefault(line.key, line.item)


def _new_tender(files: list[str]) -> Tables:
    """Named after its files, fit for a letter: "Rye quote" for rye-quote-a and rye-quote-b."""
    stems = [re.split(r"([\W_]+)", PurePath(name).stem) for name in files]
    alike = takewhile(lambda parts: len(set(parts)) == 1, zip(*stems, strict=False))
    name = "".join(parts[0] for parts in alike).strip(" -_(") or "New tender"
    if " " not in name:
        name = re.sub(r"_+|(?<=[a-z])-(?=\w)", " ", name)
    return new_tables(name[0].upper() + name[1:])


def _posted_plan(choices: QueryDict, files: str) -> tuple[Plan | None, bool]:
    """The plan that the page showed, and whether it was made for these files."""
    text = str(choices.get("reading", ""))
    try:
        plan = Plan.model_validate_json(text)
    except ValueError:
        return None, False
    return plan, constant_time_compare(str(choices.get("seal", "")), _seal(files, text))


def _with(earlier: Plan | None, remembered: Plan | None) -> Plan | None:
    """Corrections and answers stay when a file is added or taken away."""
    if earlier is None:
        return remembered and remembered.model_copy(update={"matches": {}})
    return earlier.model_copy(update={"tables": corrections.remembered(earlier, remembered).tables})


def _seal(files: str, plan: str) -> str:
    return salted_hmac("upload", files + plan, algorithm="sha256").hexdigest()
