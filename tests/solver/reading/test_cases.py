"""Files with the layouts and accidents of real ones, against their known answers."""

from contextlib import suppress

import pytest
from pytest import approx

from solver import InputError
from solver.reading.cells import read_sheets
from solver.reading.cells.sheet import as_text
from solver.reading.loading import Doubt, load_files
from solver.reading.wording.figures import rough
from tests.solver.files.saving import as_csv, as_xlsx
from tests.solver.reading import layouts
from tests.solver.reading.answers import EXPECTED, assert_answer, files_of, load, totals
from tests.solver.reading.random_tenders import RandomTender

TEXT_CASES = [case for case in EXPECTED if EXPECTED[case]["files"][0].endswith(".csv")]
RESAVED = {
    "semicolons in UTF-16": lambda rows: as_csv(rows, ";", "utf-16"),
    "tabs in a code page": lambda rows: as_csv(rows, "\t", "cp1252"),
    "capitals": lambda rows: as_csv([[cell.upper() for cell in row] for row in rows]),
    "small letters": lambda rows: as_csv([[cell.lower() for cell in row] for row in rows], "|"),
}


@pytest.mark.parametrize("case", EXPECTED)
def test_a_case_gives_its_answer(case):
    assert_answer(load(case).problem, case)


@pytest.mark.parametrize("way", RESAVED)
@pytest.mark.parametrize("case", TEXT_CASES)
def test_a_case_saved_another_way_gives_its_answer(case, way):
    files = []
    for content, name in files_of(case):
        [sheet], _ = read_sheets(content, name)
        files.append((RESAVED[way]([list(map(as_text, row)) for row in sheet.rows]), name))
    assert_answer(load(case, files).problem, case)


@pytest.mark.parametrize("case", [case for case in EXPECTED if "flags" in EXPECTED[case]])
def test_other_currencies_lead_to_one_question(case):
    with pytest.raises(Doubt) as caught:
        load_files(files_of(case))
    wanted = {flag[:3] for flag in EXPECTED[case]["flags"][1::2]}
    assert {
        code.replace("¥", "JPY") for code in caught.value.question.currencies
    } == wanted and len(caught.value.faults) == 1


def as_typed(rows):
    return as_xlsx(
        [
            [
                cell or None if rough(cell) is None or cell.strip()[0] == "0" else rough(cell)
                for cell in row
            ]
            for row in rows
        ]
    )


@pytest.mark.parametrize("save", [as_csv, as_typed])
@pytest.mark.parametrize("name", [name for name in layouts.LAYOUTS if not name.endswith("!")])
@pytest.mark.slow
def test_a_layout_gives_the_tender_or_where_allowed_a_question(name, save):
    try:
        tender = load_files(layouts.files_of(name, save), yes=name.endswith("+")).problem
    except InputError:
        assert name.endswith("?")
        return
    assert len(tender.items) == len(layouts.ITEMS)
    assert sorted(totals(tender).values()) == approx(sorted(layouts.TOTALS.values()))
    names = {vendor.name for vendor in tender.vendors}
    assert "words" in name or names <= {*layouts.COMPANIES.values(), *layouts.BARE.values()}


@pytest.mark.parametrize("name", [name for name in layouts.LAYOUTS if name.endswith("!")])
def test_what_is_no_tender_is_not_made_one(name):
    with pytest.raises(InputError) as caught:
        load_files(layouts.files_of(name))
    assert len(caught.value.lines()) <= 5


@pytest.mark.parametrize(
    "vendor",
    ["Delta", "Best Buy", "Quality Foods", "Total Energies", "Price Brothers", "First Line"],
)
@pytest.mark.slow
def test_a_vendor_named_with_the_word_of_a_heading_is_never_lost_in_silence(vendor, monkeypatch):
    monkeypatch.setitem(layouts.COMPANIES, "C", vendor)
    monkeypatch.setitem(layouts.BARE, "C", vendor)
    names, read = [name for name in layouts.LAYOUTS if name[-1] not in "?!+"], 0
    for name in names:
        with suppress(InputError):
            found = totals(load_files(layouts.files_of(name)).problem)
            assert sorted(found.values()) == approx(sorted(layouts.TOTALS.values())), name
            read += 1
    assert read > 0.8 * len(names)


@pytest.mark.slow
def test_a_random_tender_is_read_back_or_asked_about_and_never_wrong():
    read = 0
    for seed in range(150):
        known = RandomTender(seed)
        try:
            tender = load_files(known.files).problem
        except InputError:
            continue
        assert totals(tender) == approx(known.totals, abs=0.2), seed
        assert len(tender.items) == len(known.lines), seed
        read += 1
    assert read >= 135
