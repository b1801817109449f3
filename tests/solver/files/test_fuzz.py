"""Any input gives a problem or a clear error."""

import io
import json
import os
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from solver import InputError, parse_problem
from solver.examples import example
from solver.files.tables import flatten
from solver.files.workbook import write_workbook
from solver.reading.loading import load_problem
from tests.solver.files.saving import as_csv, as_ods, as_xls, as_xlsx, bid_rows, untidy_rows
from tests.solver.reading.test_cells import PACKED, PAGE, XML
from tests.support import CASES

fuzz = settings(
    max_examples=int(os.environ.get("PARLEY_FUZZ_EXAMPLES", 150)),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
SAMPLES = {
    "a.csv": as_csv(untidy_rows()),
    "a.mop": (CASES / "plant.mop").read_bytes(),
    "a.json": json.dumps(example("packaging").to_json()).encode(),
    "a.xls": as_xls(bid_rows()),
    "a.ods": as_ods(bid_rows()),
    "a.xlsx": as_xlsx(untidy_rows()),
    "page.xls": PAGE.encode(),
    "packed.xls": PACKED.encode(),
    "xml.xls": XML.encode("cp1252"),
    "own.xlsx": write_workbook(flatten(example("packaging"))),
}
WORDS = [
    "Vendor",
    "Item",
    "Price",
    "Demand",
    "Weight",
    "Unit",
    "Criteria",
    "Sense",
    "Total",
    "A",
    "B",
]
WORDS += [
    "1,234",
    "0",
    "-1",
    "5%",
    "1e400",
    "€",
    "#N/A",
    "max<1 (0.3)",
    "min",
    '"',
    "\n",
    "",
    "²",
    "٣",
]
splices = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.integers(0, 12),
        st.binary(max_size=4) | st.sampled_from(WORDS).map(str.encode),
    ),
    min_size=1,
    max_size=4,
)
anything = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=5)
    | st.sampled_from(WORDS),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["name", "weight", "x"]), inner)
    ),
    max_leaves=5,
)


def spliced(content, edits):
    for where, length, new in edits:
        at = int(where * len(content))
        content = content[:at] + new + content[at + length :]
    return content


def holds_up(read):
    try:
        problem = read()
    except InputError as error:
        assert error.faults and all(fault.cause for fault in error.faults)
        assert str(error).encode()
    else:
        assert parse_problem(json.loads(json.dumps(problem.to_json()))) == problem


@fuzz
@given(st.sampled_from(list(SAMPLES)), splices)
@pytest.mark.slow
def test_damaged_files(name, edits):
    holds_up(lambda: load_problem(spliced(SAMPLES[name], edits), name).problem)


@fuzz
@given(st.sampled_from(["a.ods", "a.xlsx", "own.xlsx"]), st.integers(0, 20), splices)
@pytest.mark.slow
def test_damaged_parts_of_a_workbook(name, pick, edits):
    source = zipfile.ZipFile(io.BytesIO(SAMPLES[name]))
    parts = [
        n for n in source.namelist() if "content.xml" in n or "sheets/s" in n or "Strings" in n
    ]
    with zipfile.ZipFile(out := io.BytesIO(), "w") as target:
        for part in source.namelist():
            target.writestr(
                part, spliced(source.read(part), edits if part == parts[pick % len(parts)] else [])
            )
    holds_up(lambda: load_problem(out.getvalue(), name).problem)


@fuzz
@given(st.lists(st.lists(st.sampled_from(WORDS) | st.floats(0, 9), max_size=5), max_size=5))
@pytest.mark.slow
def test_any_table(rows):
    holds_up(lambda: load_problem(as_csv(rows), "a.csv").problem)


@fuzz
@given(st.lists(st.integers(0, 50), min_size=1, max_size=7), anything)
@pytest.mark.slow
def test_any_value_anywhere_in_a_problem_file(path, value):
    data = node = example("packaging").to_json()
    for pick in path:
        if not (isinstance(node, dict | list) and node):
            break
        parent, key = (
            node,
            list(node)[pick % len(node)] if isinstance(node, dict) else pick % len(node),
        )
        node = parent[key]
    parent[key] = value
    holds_up(lambda: parse_problem(data))
