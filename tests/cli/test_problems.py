import json

import pytest
from pytest import approx

from negotiation.cli import main
from solver import parse_problem, read_problem
from tests.support import BAKERY, CASES, bakery_data

STEP = ["--aspire", "cost=1050", "--aspire", "quality=1 010", "--guarantee", "reliability=1100"]


@pytest.fixture
def parley(capsys):
    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main(list(map(str, arguments)))
        return ended.value.code, *capsys.readouterr()

    return run


def test_check_prints_the_problem_and_warns_apart(parley):
    code, out, err = parley("check", BAKERY, "--json")
    assert (code, parse_problem(json.loads(out))) == (0, read_problem(BAKERY))
    assert "can never bind" in err


def test_check_says_how_many_units_a_price_is_for(parley):
    _, out, _ = parley("check", CASES / "catering-as-quoted.json")
    assert "Semi-skimmed milk 6.72 8 " in " ".join(out.split())
    assert " Per " not in parley("check", BAKERY)[1]


def test_a_question_exits_2_with_its_proposal_and_yes_takes_it(parley):
    file = CASES / "quotes" / "status-disqualified.csv"
    code, out, err = parley("check", file, "--json")
    assert (code, out) == (2, "")
    assert "cell E2" in err and "Proposal: Keep it out of the award" in err and "--yes" in err
    code, out, err = parley("check", file, "--json", "--yes")
    assert code == 0 and "Assumed: status-disqualified.csv, cell E2" in err
    assert [bid["vendor"] for bid in json.loads(out)["bids"] if "excluded" in bid] == [
        "Norvik Supply"
    ] * 2


def test_yes_does_not_make_up_a_rate(parley):
    code, _, err = parley("check", CASES / "sheets" / "two-currencies.csv", "--yes")
    assert code == 2 and "--rate" in err


def test_payoff(parley):
    table = json.loads(parley("payoff", CASES / "bakery-printed.json", "--json")[1])
    assert table["objectives"][0] == {
        "name": "cost",
        "sense": "max",
        "best": approx(1159.58),
        "worst": approx(922.934),
        "proven": True,
    }
    assert table["rows"][0]["award"][0] == {
        "vendor": "Vendor 2",
        "item": "Flour Type 550",
        "quantity": 2000,
    }


def test_solve(parley):
    result = json.loads(parley("solve", BAKERY, *STEP, "--json")[1])
    assert {"status", "lambda", "bound", "values", "indicators", "award"} <= result.keys()
    assert result["lambda"] == approx(0.977206, abs=1e-6)
    assert "1,482,979.97 EUR" in parley("solve", BAKERY, *STEP)[1]


def test_suggest_and_frontier_of_a_general_program(parley):
    plant = CASES / "plant.mop"
    assert json.loads(parley("suggest", plant, "--json")[1])["nash"]["values"] == {
        "profit": 31,
        "jobs": 11,
    }
    found = json.loads(parley("frontier", plant, "--json")[1])
    assert found["complete"]
    assert [tuple(p["values"].values()) for p in found["points"]] == [
        (24, 13),
        (31, 11),
        (33, 8),
        (35, 5),
    ]
    assert {"variable": "chairs", "value": 5} in found["points"][-1]["award"]


@pytest.mark.parametrize("command", ["check", "payoff", "suggest", "frontier"])
def test_readable_output(parley, command):
    code, out, _ = parley(command, CASES / "bids.csv")
    assert code == 0 and "spend" in out


def test_no_award_exits_1(parley, tmp_path):
    code, out, _ = parley("solve", BAKERY, *STEP[:4], "--guarantee", "reliability=9000", "--json")
    assert (code, json.loads(out)["status"]) == (1, "infeasible")
    (path := tmp_path / "a.json").write_text(
        json.dumps(bakery_data() | {"rules": {"max_vendors": 1}})
    )
    code, _, err = parley("payoff", path)
    assert code == 1 and "At most 1 vendor can supply 4,000 t of the 6,000 t needed." in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "nowhere.json"], "cannot be read"),
        (["solve", BAKERY, *STEP[:4]], "reliability: needs an aspiration"),
        (["solve", BAKERY, *STEP, "--aspire", "cost=1"], "more than one level"),
        (["solve", BAKERY, "--aspire", "cost=1,100"], "could mean 1100 or 1.1"),
        (["solve", BAKERY, "--aspire", "cost=nan"], "not a number"),
        (["solve", BAKERY, *STEP, "--time-limit", "nan"], "above 0"),
    ],
)
def test_bad_input_exits_2(parley, arguments, message):
    code, out, err = parley(*arguments)
    assert (code, out) == (2, "")
    assert message in err


@pytest.mark.slow
def test_savings_and_ranges_are_given_only_where_they_apply(parley, tmp_path):
    assert (
        json.loads(parley("solve", BAKERY, *STEP, "--json")[1])
        .keys()
        .isdisjoint({"savings", "ranges"})
    )
    data = bakery_data()
    data["items"][0]["baseline"] = 250
    data["objectives"][0] = {"name": "cost", "kind": "spend"}
    (path := tmp_path / "flour.json").write_text(json.dumps(data))
    table = json.loads(parley("payoff", path, "--json")[1])
    asked = [f"--aspire={span['name']}={span['best']}" for span in table["objectives"]]
    result = json.loads(parley("solve", path, *asked, "--shortfall", "range", "--json")[1])
    for each in (result, *table["rows"]):
        assert each["savings"] == approx(250 * 6000 - each["values"]["cost"])
    assert result["ranges"] == [
        {key: span[key] for key in ("name", "best", "worst")} for span in table["objectives"]
    ]


def test_rank_lists_each_lots_bids_by_points(parley):
    status, out, _ = parley("rank", CASES / "published" / "low-bid-formula.json", "--json")
    [ranking] = json.loads(out)["rankings"]
    bids = [(b["vendor"], b["points"], b["price_points"], b["rank"]) for b in ranking["bids"]]
    assert (status, ranking["name"]) == (0, "Contract")
    assert bids == [("A", 146, 56, 1), ("B", 144, 70, 2)]
    status, _, err = parley("rank", CASES / "published" / "eight-tasks.json")
    assert status == 2 and "no objective of the kind “points”" in err


def test_splitting_can_be_asked_for_on_the_command_line(parley):
    _, out, _ = parley(
        "check", CASES / "published" / "eight-tasks.json", "--splitting", "none", "--json"
    )
    assert json.loads(out)["rules"] == {"splitting": "none"}


def test_a_tie_and_a_deciding_bid_are_told(parley, monkeypatch):
    monkeypatch.setattr("solver.advice.reversals.REVERSAL_SECONDS", 60)
    tie, scored = (CASES / "awards" / name for name in ("tie-swapped.csv", "reversal-with.json"))
    assert "“Alpha” and “Beta” tie for the lowest price" in parley("payoff", tie)[2]
    _, out, err = parley("solve", tie, "--aspire", "spend=550", "--json")
    assert json.loads(out)["ties"][0]["losers"] == ["Beta"] and "in a tie with “Beta”" in err
    levels = ["--aspire", "sp=1305", "--aspire", "o=24.727", "--time-limit", 60]
    assert "Without those of “Z”" in parley("solve", scored, *levels)[2]


def test_near_takes_an_earlier_answer_and_gives_up_no_proven_optimum(parley, tmp_path):
    earlier, levels = tmp_path / "earlier.json", ["--aspire", "cost=1100", *STEP[2:]]
    earlier.write_text(parley("solve", BAKERY, *levels, "--json")[1])
    alone = parley("solve", BAKERY, *STEP, "--json")[1]
    assert parley("solve", BAKERY, *STEP, "--json", "--near", earlier)[1] == alone
    code, _, err = parley("solve", BAKERY, *STEP, "--near", tmp_path / "none.json")
    assert code == 2 and "none.json" in err
