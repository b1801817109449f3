import csv
import io
import json

import openpyxl
import pypdf
import pytest
from pytest import approx

from negotiation import demo
from negotiation.record.schema import fingerprint
from negotiation.record.verify import verify
from solver import parse_problem, read_problem
from solver.examples import example
from tests.negotiation.table import STEP_1, Browser, Table
from tests.support import CASES, bakery_data


def pages(content):
    return [page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages]


@pytest.fixture
def export():
    host = Browser("Host", is_facilitator=True)
    address = demo.play_example(host.account).get_absolute_url()
    return lambda kind, scope="": host.get(f"{address}{scope}export/{kind}/").content


@pytest.mark.slow
def test_the_decision_is_on_page_one_and_the_fingerprint_is_the_records(export):
    first, *rest = pages(export("pdf"))
    for fact in (
        "2,149",
        "3,851",
        "1,482,979.97 EUR",
        "162,979.97 EUR (12.3%) more",
        "21.2% better",
    ):
        assert fact in first
    assert json.loads(export("json"))["fingerprint"] in first
    for fact in ("Payoff table", "λ = 0.934452", "I need 1,100", "Distance from the fair points"):
        assert fact in "".join(rest)


@pytest.mark.slow
def test_one_step_alone(export):
    assert "The award of step 1, which is not agreed" in pages(export("pdf", "steps/1/"))[0]
    record = json.loads(export("json", "steps/2/"))
    assert ([step["number"] for step in record["steps"]], verify(record, 30).failures) == ([2], [])


@pytest.mark.slow
def test_the_workbook_has_real_numbers_with_formats(export):
    book = openpyxl.load_workbook(io.BytesIO(export("xlsx")))
    assert {"Summary", "Award", "Steps", "Bids", "Scores", "Payoff table", "Log"} <= set(
        book.sheetnames
    )
    goods = book["Award"]["E2"]
    assert (goods.value, goods.number_format) == (approx(2149 * 240, abs=1), "#,##0.00")


@pytest.mark.slow
def test_formulas_stay_text_and_accents_print():
    data = bakery_data() | {"name": "Čćđ λ"}
    data["vendors"][0]["name"] = data["bids"][0]["vendor"] = "=1+1"
    table = Table(parse_problem(data))
    table.play(STEP_1)
    cell = openpyxl.load_workbook(io.BytesIO(table.export("xlsx")))["Award"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")
    assert list(csv.reader(table.export("csv").decode().splitlines()))[1][0] == "'=1+1"
    assert "Čćđ λ" in pages(table.export("pdf"))[0]


@pytest.mark.parametrize(
    ("problem", "levels"),
    [
        (example("packaging"), (200000, 115000, 30000000)),
        (read_problem(CASES / "plant.mop"), (33, 12)),
    ],
    ids=["packaging", "program"],
)
@pytest.mark.slow
def test_every_format_at_every_stage(problem, levels):
    table = Table(problem)
    for stage in (
        lambda: None,
        lambda: table.play(levels),
        lambda: table.vote(*[True] * len(levels)),
    ):
        stage()
        assert all(table.export(kind) for kind in ("pdf", "xlsx", "csv", "steps-csv"))
        assert verify(json.loads(table.export("json")), 30).failures == []
    assert "Payoff table" in table.read(table.players[0], "tender")


@pytest.mark.slow
def test_holding_several_seats_is_said():
    table = Table(names=())
    table.steer("take-seats")
    table.players = [table.host] * 3
    table.play(STEP_1)
    assert "Host holds 3 seats" in pages(table.export("pdf"))[0]


def shift_tonnes(record):
    first, second = record["steps"][2]["result"]["award"]
    first["quantity"] += 100
    second["quantity"] -= 100


def claim_a_worse_award_is_best(record):
    """Step 3's award under step 1's levels, with every figure made to match."""
    first, last = record["steps"][0], record["steps"][2]
    shares = {
        move["objective"]: last["result"]["values"][move["objective"]] / move["level"]
        for move in first["moves"]
    }
    first["result"] = last["result"] | {"indicators": shares, "lambda": min(shares.values())}
    first["invoices"] = last["invoices"]


FORGERIES = [
    (
        lambda r: r["steps"][2]["result"]["award"][0].update(quantity=1500),
        "below the 2,000 required",
    ),
    (shift_tonnes, "Step 3: wrong values"),
    (lambda r: r["steps"][1]["moves"][1].update(level=1000), "Step 2: wrong indicators"),
    (lambda r: r["steps"][2]["moves"][2].update(level=1200), "misses an absolute level"),
    (lambda r: r["steps"][2]["votes"][0].update(yes=False), "Step 3: the votes do not support"),
    (lambda r: r["steps"][2]["votes"].pop(), "Step 3: the votes do not support"),
    (lambda r: r["steps"][1]["votes"][2].update(yes=True), "Step 2: the votes do not support"),
    (lambda r: r["steps"][2]["approvals"][0].update(yes=False), "the approvals do not support"),
    (lambda r: r["steps"][2]["invoices"][0].update(total=1), "wrong money"),
    (lambda r: r["versions"][0]["problem"]["bids"][0].update(price=200), "wrong values"),
    (
        lambda r: r["versions"][0]["preparation"]["payoff"]["objectives"][0].update(best=2000),
        "range of cost",
    ),
    (lambda r: r["steps"].pop(1), "A step is missing"),
    (lambda r: r["steps"].pop(), "which the steps do not support"),
    (lambda r: r["steps"][0].pop("moves"), "moves: is missing"),
    (lambda r: r["steps"][1]["approvals"].clear(), "Step 2: the approvals do not support"),
    (lambda r: r["steps"][0]["votes"].clear(), "Step 1: the votes do not support"),
    (lambda r: r["steps"][0]["moves"].insert(0, r["steps"][1]["moves"][0]), "more than one move"),
    (lambda r: r["steps"][0]["result"].update(bound=0.1), "the bound does not fit"),
    (lambda r: r["versions"][0].update(preparation=None), "payoff table is missing"),
    (claim_a_worse_award_is_best, "Step 1: the optimality of λ is refuted"),
]


@pytest.mark.slow
def test_a_forgery_is_named_even_with_a_fresh_fingerprint(export):
    original = export("json")
    honest = verify(json.loads(original), 30)
    assert (honest.failures, honest.unconfirmed) == ([], [])
    for forge, finding in FORGERIES:
        forge(record := json.loads(original))
        assert "fingerprint does not match" in verify(record, 30).failures[0]
        assert finding in "\n".join(
            verify(record | {"fingerprint": fingerprint(record)}, 30).failures
        )


@pytest.mark.slow
def test_a_record_may_be_reformatted(export):
    text = json.dumps(json.loads(export("json")), sort_keys=True).replace(".0,", ",")
    assert verify(json.loads(text), 30).failures == []
