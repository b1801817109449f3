import pytest

from solver import InputError, Optimiser, parse_problem, payoff_table, read_problem
from solver.files import load_problem
from tests.support import BAKERY, CASES

PLANT = (CASES / "plant.mop").read_text()


def test_every_n_row_is_an_objective():
    program = read_problem(CASES / "plant.mop")
    assert [(c.at_least, c.at_most) for c in program.constraints] == [(None, 12), (1, 5), (0, 0)]
    assert [(v.lower, v.upper, v.integer) for v in program.variables] == [
        (0, 10, True),
        (0, None, True),
        (None, None, False),
    ]
    rows = payoff_table(Optimiser(program)).rows
    assert [row.values for row in rows] == [{"profit": 35, "jobs": 5}, {"profit": 24, "jobs": 13}]
    assert parse_problem(program.to_json()) == program


def test_fixed_format_names_may_have_spaces():
    program = load_problem(PLANT.replace("chairs", "ch air").encode(), "a.mps").problem
    assert program.objectives[0].terms == {"ch air": 5, "tables": 3}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ENDATA", "", "cut short"),
        ("jobs                 4", "job 4", "line 15: there is no row “job”"),
        ("12", "1,2", "“1,2” is not a number"),
        ("RANGES", "QUADOBJ", "“QUADOBJ” is not a section"),
    ],
)
def test_a_wrong_mps_file_names_the_line(old, new, message):
    with pytest.raises(InputError, match=message):
        load_problem(PLANT.replace(old, new).encode(), "a.mop")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
def test_json_in_any_unicode_encoding(encoding):
    assert load_problem(BAKERY.read_text().encode(encoding), "a.json").problem == read_problem(
        BAKERY
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1,\n}', "remove the comma"),
        ('{"name": "a", "name": "b"}', "given twice"),
        ("[" * 100_000, "nested too deeply"),
        ('{"a":' * 200 + "1" + "}" * 200, "nested too deeply"),
        ("[]", "one JSON object"),
        ("1" * 5000, "too many digits"),
    ],
    ids=range(6),
)
def test_wrong_json_names_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        load_problem(text.encode(), "a.json")
