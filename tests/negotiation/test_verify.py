"""Who had to act, how shortfall was measured, and who signed."""

import json
from copy import deepcopy

import pytest
from click.testing import CliRunner
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from negotiation.cli import parley
from negotiation.models import Step
from negotiation.record.signature import Signature, fingerprint
from negotiation.record.verify import verify
from negotiation.services.records.signing import key_fingerprint
from negotiation.worker.inline import settle
from solver import parse_problem
from tests.negotiation.table import STEP_1, STEP_2, Table, link_in
from tests.negotiation.test_reports import pages
from tests.support import ROOT, bakery_data

RELEASED = ROOT / "tests" / "released" / "record-1.json"
ONE_RAISED = (1050, 1040, 1250)


def resealed(record):
    """As a forger would leave it: signed with a key of their own, and with a fresh fingerprint."""
    record = {key: value for key, value in record.items() if key != "fingerprint"}
    if record["record_format"] > 1:
        record["signature"] = Signature.of(record, Ed25519PrivateKey.generate()).to_json()
    return record | {"fingerprint": fingerprint(record)}


def failures(record, key=None):
    return "\n".join(verify(record, 30, key).failures)


def two_steps(table, second):
    table.play(STEP_1)
    table.vote(False, True, True)
    table.name_levels(second)
    if table.now.approvers == "facilitator":
        table.steer("approve", yes="yes")
    table.play([])
    table.vote(True, True, True)
    return json.loads(table.export("json"))


def drop_approver(step, name):
    step["approvers"].remove(name)
    step["approvals"] = [answer for answer in step["approvals"] if answer["objective"] != name]


@pytest.mark.parametrize(
    ("setting", "second", "approvers"),
    [
        ("players", STEP_2, ["cost", "quality", "reliability"]),
        ("players", (1050, *STEP_1[1:]), ["quality", "reliability"]),
        ("raised", ONE_RAISED, ["cost", "quality"]),
        ("raised", STEP_2, []),
        ("facilitator", STEP_2, [""]),
        ("nobody", ONE_RAISED, []),
    ],
)
@pytest.mark.slow
def test_no_required_approver_can_be_dropped(table, setting, second, approvers):
    table.configure(approvers=setting)
    record = two_steps(table, second)
    assert (record["steps"][1]["approvers"], failures(record)) == (approvers, "")
    for name in approvers:
        drop_approver((forged := deepcopy(record))["steps"][1], name)
        assert f"approval of {name.title() or 'the regulator'}, which" in failures(resealed(forged))


@pytest.mark.parametrize(
    "excuse",
    [
        lambda step: step.update(approval="nobody"),
        lambda step: step.update(holders=dict.fromkeys(step["holders"], "one@example.org")),
        lambda step: (step.pop("approval"), step.pop("holders")),
    ],
    ids=["setting", "holders", "neither"],
)
@pytest.mark.slow
def test_nor_can_the_step_be_made_to_say_that_nobody_had_to_approve(table, excuse):
    table.configure(approvers="players")
    record = two_steps(table, STEP_2)
    record["steps"][1] |= {"approvers": [], "approvals": []}
    excuse(record["steps"][1])
    assert "Step 2: " in failures(resealed(record))


def drop_everywhere(record):
    record["seats"].pop()
    for step in record["steps"]:
        for acts in ("moves", "votes"):
            step[acts] = [act for act in step[acts] if act["objective"] != "reliability"]


@pytest.mark.parametrize(
    ("forge", "finding"),
    [
        (lambda r: r["seats"].pop(), "The seat of Reliability is missing"),
        (lambda r: r["seats"].clear(), "The seat of Cost, Quality and Reliability is missing"),
        (lambda r: r["seats"].append(r["seats"][0]), "more seats than objectives"),
        (lambda r: r["seats"][0].update(player=""), "whose seat is empty"),
        (drop_everywhere, "Step 3: the level of Reliability is missing"),
        (lambda r: drop_approver(r["steps"][1], "cost"), "Step 2: the changed levels needed"),
        (lambda r: r["steps"][2].update(approvers=[], approvals=[]), "Step 3: the changed levels"),
        (lambda r: r["steps"][1].update(proposal="x", approvers=[]), "nobody was asked for"),
        (lambda r: r.update(only_step=3), "of step 3 alone, but holds others"),
        (lambda r: r["steps"][1]["moves"][0].update(at="2026-01-01T00:00"), "timezone"),
        (lambda r: r["versions"].clear(), "nothing to check"),
    ],
)
def test_a_released_record_is_held_to_the_same(forge, finding):
    forge(record := json.loads(RELEASED.read_text()))
    assert finding in failures(resealed(record))


@pytest.mark.slow
def test_shortfall_is_checked_on_the_range_that_the_step_used():
    table = Table(parse_problem(bakery_data() | {"shortfall": "range"}))
    table.play(STEP_1)
    record = json.loads(table.export("json"))
    assert failures(record) == ""
    assert "range of 'cost'" in table.host.get(table.url("model", table.now.step_id)).text
    for forge in (
        lambda r: r["steps"][0]["result"]["ranges"][0].update(worst=0),
        lambda r: r["steps"][0]["result"].pop("ranges"),
        lambda r: r.update(shortfall="ratio"),
    ):
        forge(forged := deepcopy(record))
        assert "Step 1: wrong ranges" in failures(resealed(forged))


@pytest.mark.slow
def test_only_the_installations_own_signature_passes_its_key(table):
    table.play(STEP_1)
    record, key = json.loads(table.export("json")), key_fingerprint()
    assert key in table.read(table.players[0], "history") and key in pages(table.export("pdf"))[0]
    assert failures(record, key) == failures(record, " ".join(key.upper())) == ""
    assert "another key" in failures(record, key[:8]) and "another key" in failures(record, "")

    renamed = record | {"facilitator": "Somebody else"}
    assert "signature does not match" in failures(renamed | {"fingerprint": fingerprint(renamed)})
    assert "signed with another key" in failures(resealed(renamed), key)
    del renamed["signature"]
    assert "signature is missing" in failures(renamed | {"fingerprint": fingerprint(renamed)})
    assert "not signed" in failures(resealed(renamed | {"record_format": 1}), key)


def test_the_command_says_who_signed(table, tmp_path):
    (signed := tmp_path / "record.json").write_bytes(table.export("json"))
    key = key_fingerprint()
    for arguments, status, words in (
        ([signed, "--key", key], 0, f"Signed with the key {key}"),
        ([signed, "--key", "0" * 64], 1, "another key"),
        ([RELEASED], 0, "It is unsigned"),
        ([RELEASED, "--key", key], 1, "not signed"),
    ):
        done = CliRunner().invoke(parley, ["verify", *map(str, arguments)])
        assert (done.exit_code, words in done.output) == (status, True)


@pytest.mark.parametrize("as_released", [False, True])
@pytest.mark.slow
def test_seats_and_settings_may_change_while_approval_is_awaited(table, as_released):
    """Cost and quality come into one hand, so only reliability must approve cost's change."""
    table.play(STEP_1)
    table.vote(False, True, True)
    table.configure(approvers="facilitator")
    table.name_levels((1050, *STEP_1[1:]))
    table.players[0].post(link_in(table.steer("invite", seat_id=table.seats[1].pk)))
    table.configure(approvers="players")
    table.answer("approve", 2, True)
    settle(table.pk)
    table.configure(approvers="nobody")
    if as_released:
        Step.objects.update(approval="", holders={})
    record = json.loads(table.export("json"))
    assert (record["steps"][1]["approvers"], failures(record)) == (["reliability"], "")
    drop_approver(record["steps"][1], "reliability")
    assert "Step 2: the changed levels needed" in failures(resealed(record))


def test_text_is_verified_exactly_as_it_was_signed(table, tmp_path):
    decomposed, ohm, compatibility_ideograph = "Jose\u0301", "50 \u2126", "\uf9d0"
    said = f"{decomposed} wants {ohm} {compatibility_ideograph}"
    table.post(table.players[0], "comment", text=said)
    text = table.export("json").decode()
    assert said in text

    def verified(content):
        (file := tmp_path / "record.json").write_bytes(content)
        return CliRunner().invoke(parley, ["verify", str(file)]).exit_code == 0

    assert verified(text.encode()) and verified(text.encode("utf-8-sig"))
    assert verified(text.encode("utf-16"))  # As Windows PowerShell saves it.
    assert not verified(text.replace(ohm, "50 \u03a9").encode())
