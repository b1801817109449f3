import pulp
import pytest

from solver import InputError, Optimiser, parse_problem, payoff_table, read_problem
from solver.reading.loading import load_problem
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


@pytest.mark.parametrize("with_objsense", [False, True])
@pytest.mark.parametrize(("sense", "best"), [(pulp.LpMaximize, 33), (pulp.LpMinimize, -6)])
def test_a_file_that_pulp_wrote_keeps_its_direction(tmp_path, sense, best, with_objsense):
    model = pulp.LpProblem("workshop", sense)
    chairs = model.add_variable("chairs_of_oak", 0, None, pulp.LpInteger)
    lent = model.add_variable("lent", -2, 1)
    model += 5 * chairs + 3 * lent
    model += 2 * chairs <= 13
    model.writeMPS(tmp_path / "a.mps", with_objsense=with_objsense)
    program = read_problem(tmp_path / "a.mps")
    [row] = payoff_table(Optimiser(program)).rows
    assert (program.name, row.values) == ("workshop", {"OBJ": pytest.approx(best)})


@pytest.mark.parametrize("heading", ["OBJSENSE\n    MAX", "OBJSEN\n MAX\nOBJNAME\n jobs"])
@pytest.mark.parametrize("name", ["jobs", "j bs"])
@pytest.mark.parametrize(("weight", "sense"), [("0.5", "max"), ("-1e0", "min")])
def test_cplex_ranks_objectives_and_reverses_one_by_its_weight(heading, name, weight, sense):
    text = PLANT.replace("N  profit", "N  profit 2 1 0 0").replace("OBJSENSE\n    MAX", heading)
    text = text.replace("N  jobs", f"N  jobs  1 {weight} 0 1e-06").replace("jobs", name)
    loaded = load_problem(text.encode(), "a.mps")
    assert loaded.problem.senses == {"profit": "max", name: sense}
    assert loaded.problem.objectives[1].terms == {"chairs": 1, "tables": 4}
    assert "priorities" in loaded.notes[0]


def test_lazy_constraints_are_constraints():
    lazy = load_problem(PLANT.replace(" G  order", "LAZYCONS\n G  order").encode(), "a.mps")
    assert lazy.problem == read_problem(CASES / "plant.mop")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("ENDATA", "", "cut short"),
        ("jobs                 4", "job 4", "line 15: there is no row “job”"),
        ("12", "1,2", "“1,2” is not a number"),
        ("N  jobs", "N  jobs 2 1", "line 7: a row needs a kind"),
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
