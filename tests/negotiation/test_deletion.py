import io
import json
import zipfile

import pytest
from django.apps import apps

from negotiation.candidates import Candidates
from negotiation.models import Negotiation
from negotiation.record.verify import verify
from negotiation.services.tenders import drafts
from negotiation.worker.inline import settle
from tests.negotiation.table import STEP_1, Browser, Table, words
from tests.negotiation.test_advice import ask

OUTLIVE_A_NEGOTIATION = {
    *("account", "account_groups", "account_user_permissions", "identity", "rememberedreading"),
    *("deletion", "organisation", "signingkey", "strike", "worker"),
}
OF_A_PANEL = {"ruling", "evaluator", "sealedmark", "agreedmark"}
"""This negotiation has no panel. test_marking.py deletes one that has."""


def rows():
    models = apps.get_app_config("negotiation").get_models(include_auto_created=True)
    return {
        model._meta.model_name: list(model._base_manager.order_by("pk").values())
        for model in models
        if model._meta.model_name not in OUTLIVE_A_NEGOTIATION
    }


def propose_a_change(table, who):
    table.post(who, "pin", base="step-1-1", kind="none", vendor="Vendor 2")
    edition = Candidates(settle(table.pk), who.account).get("draft").edition
    assert (
        table.post(who, "make-proposal", reason="Late last year", edition=edition).status_code
        == 200
    )


def agreed():
    table = Table()
    table.join("Auditor")
    table.play(STEP_1)
    table.read(table.players[0])
    ask(table, table.players[0], STEP_1)
    settle(table.pk)
    table.post(table.players[0], "comment", text="Fine by me")
    propose_a_change(table, table.players[0])
    table.post(table.players[1], "pin", base="step-1-1", kind="none", vendor="Vendor 2")
    table.steer("password-link", account_id=table.players[2].account.pk)
    author = table.players[0].account
    table.now.declarations.create(account=author, who=author.name)
    table.now.step.suggestions.create(author=author, text="Meet halfway", levels={}, award=[])
    drafts.from_negotiation(table.host.account, table.now, revise=True)
    table.vote(True, True)
    table.steer("vote-for", seat_id=table.seats[2].pk, yes="yes", proxy_reason="By telephone")
    apps.get_model("negotiation.KeptQuotes").objects.create(negotiation=table.now, kept={})
    table.steer("paperwork-details", reference="T-1")
    return table


def download(table):
    return zipfile.ZipFile(io.BytesIO(table.host.get(table.url("delete-archive")).content))


@pytest.mark.slow
def test_all_of_a_negotiation_goes_and_nothing_of_another(mail):
    agreed()
    before = rows()
    table = agreed()
    assert {name for name, found in rows().items() if found == before[name]} == OF_A_PANEL
    archive = download(table)
    assert table.steer("delete", sure="on")["HX-Redirect"] == "/"
    table.players[2].account.links.all().delete()  # A password link is the account's.
    assert rows() == before
    assert table.players[0].get(table.url("room")).status_code == 404
    assert archive.namelist() == ["record.json", "report.pdf", "workbook.xlsx"]
    record = json.loads(archive.read("record.json"))
    assert verify(record, 10).failures == []
    administrator = Browser("Administrator", is_staff=True, is_superuser=True)
    listed = words(administrator.get("/admin/negotiation/deletion/"))
    assert f"Flour for a bakery {table.pk} Agreed Host {table.host.account.email}" in listed
    entry = f"/admin/negotiation/deletion/{apps.get_model('negotiation.Deletion').objects.get().pk}"
    assert record["fingerprint"] in administrator.get(f"{entry}/change/").text
    assert administrator.post(f"{entry}/delete/").status_code == 403


@pytest.mark.parametrize(
    ("done", "cause"),
    [
        ("", "has ended"),
        ("close", "Download the archive first"),
        ("close download", "Tick the box"),
        ("close download tick join", "Download the archive again"),
    ],
)
def test_it_must_have_ended_and_been_exported_whole(table, done, cause):
    if "close" in done:
        table.steer("close", reason="Enough")
    if "download" in done:
        download(table)
    if "join" in done:
        table.join("Auditor")
    refusal = table.post(table.host, "delete", **({"sure": "on"} if "tick" in done else {}))
    assert cause in refusal.text and Negotiation.objects.exists()
