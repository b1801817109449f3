"""A panel marks in private, moderates in the open, and signs off the award with the most points."""

import gzip
import io
import json
import re
import zipfile
from itertools import product

import openpyxl
import pypdf
import pytest
from django.urls import get_resolver
from pytest import approx

from negotiation.display.evaluation import ranking_tables
from negotiation.models import Event, Mail, SealedMark
from negotiation.objectives.scoring import scoring_of
from negotiation.pages.paperwork import PaperworkPage
from negotiation.services.base import Refused
from negotiation.services.protocol import setup
from negotiation.services.records import backups, deletion
from negotiation.views.advice import TOPICS
from solver import parse_problem
from tests.negotiation.panel import TITLES, Panel, unmarked
from tests.negotiation.table import STEP_1, Browser, words
from tests.negotiation.test_access import READ, all_routes
from tests.negotiation.test_deletion import rows
from tests.negotiation.test_verify import failures, resealed
from tests.solver.test_points import cleaning

AGREED = {"vendor": "Clearview", "criterion": "Service", "mark": "2", "reason": "No cover plan"}


@pytest.fixture
def panel():
    return Panel()


@pytest.fixture
def marked(panel):
    return panel.mark_all()


@pytest.fixture
def signed(marked):
    marked.steer("agree-mark", **AGREED)
    marked.finish()
    return marked.sign_all()


def record_of(panel):
    return json.loads(panel.export("json"))


def winners(negotiation):
    return [line.vendor for line in sorted(negotiation.step.solved.award, key=lambda o: o.item)]


def text_of(response):
    content = response.content
    if content.startswith(b"%PDF"):
        return " ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    if content.startswith(b"PK"):
        book = zipfile.ZipFile(io.BytesIO(content))
        return " ".join(book.read(name).decode(errors="replace") for name in book.namelist())
    return content.decode(errors="replace")


def everything(panel, who, exports=("json", "csv", "steps-csv", "pdf", "xlsx", "vendor-files")):
    routes = all_routes(get_resolver().url_patterns)
    addresses = [panel.url(name) for name, keys in routes if keys == ("pk",) and name in READ]
    addresses += [panel.url("export", kind) for kind in exports]
    addresses += [panel.url("explore", topic) for topic in TOPICS]
    addresses += [panel.url("award", key) for key in ("lowest", "points", "step-1-1")]
    addresses += ["/", panel.url("step", 1), panel.url("paperwork-vendor", 1)]
    replies = {address: who.get(address) for address in addresses}
    assert [address for address, reply in replies.items() if reply.status_code >= 500] == []
    return "\n".join(map(text_of, replies.values()))


@pytest.mark.slow
def test_from_sealed_marks_to_an_award_that_verify_accepts(signed):
    assert signed.now.phase == "agreed"
    assert winners(signed.now) == ["BrightWorks", "Dunmore", "BrightWorks"]
    record = record_of(signed)
    points = {p["vendor"]: p["points"] for p in record["panel"]["points"] if p["lot"] == "Lot 1"}
    assert points["Apex"] == approx(35 * 3 / 5 + 25 * 4 / 5 + 40 * 527020 / 562544)
    assert points["Clearview"] == approx(35 * 2 / 5 + 25 * (8 / 3) / 5 + 40)
    originals = record["versions"][-1]["problem"]["marks"]
    own = [
        m["mark"] for m in originals if (m["vendor"], m["criterion"]) == ("Clearview", "Service")
    ]
    assert own == [1, 4, 3]
    assert failures(record) == ""
    assert failures(signed.host.get(signed.url("export-step", 1, "json")).json()) == ""

    def forged(change):
        copy = json.loads(json.dumps(record))
        change(copy)
        return failures(resealed(copy))

    def drop_signer(copy):
        del copy["steps"][0]["holders"][copy["steps"][0]["votes"].pop()["objective"]]

    def raise_a_mark(copy):
        copy["versions"][-1]["problem"]["marks"][0]["mark"] += 1

    def swap_winner(copy):
        copy["steps"][0]["result"]["award"][0]["vendor"] = "Apex"

    assert "points are not those" in forged(raise_a_mark)
    assert "signatures do not support" in forged(drop_signer)
    assert "not the one with the most points" in forged(swap_winner)
    assert "differ on the marks" in forged(lambda copy: copy["panel"].pop("agreed_marks"))


@pytest.mark.slow
@pytest.mark.parametrize("abandoned", [False, True])
def test_sealed_marks_and_hidden_prices_leak_nowhere(panel, mail, caplog, abandoned):
    caplog.set_level("INFO")
    author, colleague, _ = panel.evaluators
    auditor = panel.join("Auditor")
    panel.steer("begin-marking", hide_prices="on")
    panel.mark(0)
    secret = {"mark": "3.14159", "reason": "a secret reason"}
    panel.act(author, "save-mark", vendor="Apex", criterion="Staff", **secret)
    assert all(text in everything(panel, author, ()) for text in secret.values())
    if abandoned:
        panel.steer("close", reason="Enough")
    for who in (panel.host, colleague, auditor, Browser("Outsider")):
        text = everything(panel, who) + str([*Event.objects.values(), *Mail.objects.values()])
        assert not any(part in text + caplog.text for part in [*secret.values(), "View 0"])
        shows_prices = "562544" in text.replace(",", "")
        assert shows_prices == (who in (panel.host, auditor) or (who is colleague and abandoned))


@pytest.mark.slow
def test_every_page_opens_in_every_later_phase(marked):
    for move_on in (lambda: None, marked.finish, marked.sign_all):
        move_on()
        for who in (marked.host, marked.evaluators[0]):
            assert "562,544" in everything(marked, who, ("xlsx",))


@pytest.mark.slow
def test_only_the_holder_of_a_place_marks_and_signs(panel):
    first, second, _ = panel.evaluators
    others = {403: [panel.host, second, panel.join("Auditor")], 404: [Browser("Outsider")]}
    form = {"evaluator_id": first.place, "yes": "yes"} | AGREED
    for route, status in product(("save-mark", "hand-in", "sign-off"), others):
        assert {panel.post(who, route, **form).status_code for who in others[status]} == {status}
    panel.mark_all()
    assert panel.post(others[403][-1], "agree-mark", **AGREED).status_code == 403
    assert panel.post(second, "agree-mark", **AGREED).status_code == 204


def test_an_evaluator_marks_only_what_is_given_on_the_scale_and_with_reasons():
    panel = Panel(titles=())
    lawyer = panel.enlist("Legal", criteria=["Staff"])
    assert "Nobody is to mark “Service”" in panel.post(panel.host, "begin-marking").text
    panel.enlist("Facilities")
    panel.steer("begin-marking")
    assert "Service" not in panel.read(lawyer, "marks") and panel.read(lawyer, "tender")

    def save(criterion, mark):
        return panel.act(lawyer, "save-mark", vendor="Apex", criterion=criterion, mark=mark)

    assert save("Service", 3).status_code == 409
    assert save("Staff", 6).text == "A mark is from 0 to 5."
    assert "still needs a reason" in save("Staff", "2,5").text
    assert "missing in 4 places" in panel.act(lawyer, "hand-in").text
    assert "Nobody has marked Apex on “Service”" in panel.post(panel.host, "close-marking").text


def test_the_facilitator_closes_the_marking_and_the_widest_disagreement_comes_first(panel):
    panel.steer("begin-marking")
    panel.mark(0)
    panel.mark(1, hand_in=False)
    panel.steer("close-marking")
    assert not SealedMark.objects.exists()
    assert "its mark. Clearview Service 1 Facilities 4 Safety 2.50 Mean" in panel.read(
        panel.host, "points"
    )
    late = panel.act(panel.evaluators[2], "save-mark", vendor="Apex", criterion="Staff", mark=1)
    assert late.status_code == 409
    assert panel.post(panel.host, "agree-mark", **AGREED | {"reason": ""}).status_code == 422


@pytest.mark.slow
def test_nothing_replaces_the_award_with_the_most_points(marked):
    marked.finish()
    assert "its points" in marked.post(marked.host, "propose", source="cheapest").text
    assert "its points" in marked.post(marked.host, "make-proposal", reason="x", edition="x").text
    assert marked.post(marked.host, "choose-way", by_points="no").status_code == 409
    assert not marked.now.active_seats()
    first, second, _ = marked.evaluators
    marked.act(first, "sign-off", yes="yes")
    assert marked.act(second, "sign-off", yes="no").status_code == 422
    marked.act(second, "sign-off", yes="no", reason="The mark of Apex is too low")
    assert marked.now.phase == "moderating"
    marked.steer("agree-mark", **AGREED | {"vendor": "Apex", "mark": 5})
    assert "Apex" in winners(marked.finish())
    marked.sign_all().steer("reopen", reason="A slip")
    marked.finish()
    assert failures(record_of(marked.sign_all())) == ""


@pytest.mark.slow
def test_the_scoring_locks_when_the_marking_begins(panel):
    def revise(weight, note=""):
        data = unmarked()
        data["objectives"][0]["price"]["weight"] = weight
        setup.revise(panel.host.account, panel.pk, parse_problem(data), note)

    revise(45)
    panel.steer("begin-marking")
    panel.mark(0)
    with pytest.raises(Refused, match="give your reason"):
        revise(40)
    revise(40, "The notice says 40")
    panel.mark(1)
    panel.mark(2)
    panel.finish()
    report = pypdf.PdfReader(io.BytesIO(panel.sign_all().export("pdf")))
    first_page = " ".join(report.pages[0].extract_text().split())
    assert "after marking began: The notice says 40" in first_page
    assert "Lot 2 Dunmore 287,678.00 85.36 2" in first_page


@pytest.mark.slow
def test_uploaded_marks_can_serve_the_players_or_decide():
    data = cleaning()
    data["objectives"].append({"name": "spend", "kind": "spend"})
    panel = Panel(data, titles=())
    assert panel.now.phase == "levels" and "79.47" in panel.read(panel.host, "points")
    assert "let the points decide" in panel.read(panel.host, "panel")
    choosing = panel.read(panel.host, "points")
    assert choosing.count("How the award is decided") == 1 and "in the room" not in choosing
    panel.steer("choose-way", by_points="yes")
    assert panel.read(panel.host, "points").count("How the award is decided") == 1
    assert "First fill" in panel.read(panel.host, "points")
    assert "Nobody has joined as “X”" in panel.post(panel.host, "finish-moderation").text
    panel.evaluators = [panel.enlist(title) for title in "XYZ"]
    assert "First fill" not in panel.read(panel.host, "points")
    assert panel.finish().step.spend == approx(1303372.4)
    assert failures(record_of(panel.sign_all())) == ""
    report = text_of(panel.host.get(panel.url("export", "pdf")))
    assert "The marks side by side" in report and "mean of its marks" not in report
    assert "Host was the facilitator." in report and "Held by" not in report
    assert "Vendor Items Goods" in report


@pytest.mark.slow
def test_where_the_points_decide_nothing_speaks_of_steps_or_seats():
    data = cleaning()
    data["objectives"].append({"name": "spend", "kind": "spend"})
    panel = Panel(data, titles=())
    panel.steer("choose-way", by_points="yes")
    panel.evaluators = [panel.enlist(title) for title in "XYZ"]
    panel.finish()
    panel.sign_all().steer("reopen", reason="A slip")
    panel.finish()

    pages = ("points", "latest-award", "compare", "tender", "history", "log", "panel", "declare")
    texts = [panel.read(panel.host, page) for page in pages]
    texts += [panel.read(panel.host, "step", number) for number in (1, 2)]
    texts += [words(panel.host.get("/")), text_of(panel.host.get(panel.url("export", "pdf")))]
    book = openpyxl.load_workbook(io.BytesIO(panel.export("xlsx")))
    texts += [f"{sheet.title} {list(sheet.values)}" for sheet in book]
    # That line of the log is from before the choice.
    text = " ".join(texts).replace("Step 1 opened.", "")
    assert re.findall(r"(?i).{20}\b(?:step|attempt|seat|player|level|vote)s?\b", text) == []
    assert "Sign-off 1: agreed, then reopened" in text and "Since sign-off 1" in text


def test_a_ranking_begins_with_its_result_and_the_formula_is_given_once():
    data = cleaning()
    data["objectives"][0]["criteria"][0]["weight"] = 100 / 3
    first, *others = ranking_tables(scoring_of(parse_problem(data)))
    assert [column.title for column in first.columns[:3]] == ["Vendor", "Rank", "Points"]
    assert first.rows[0][1] == 1 and first.note.startswith("The marks earn 33.33 × ")
    assert ["earn" in table.note for table in others] == [False, False]


@pytest.mark.slow
def test_a_panels_marks_can_be_one_players_objective():
    panel = Panel(unmarked(with_spend=True)).mark_all()
    assert panel.finish().phase == "levels"
    assert "Waiting for Score and Spend" in panel.read(panel.evaluators[0])
    assert failures(record_of(panel)) == ""


def letter(panel, number):
    page = panel.read(panel.host, "paperwork-vendor", number)
    return page[page.index("Dear Sir") : page.index("Yours faithfully")]


@pytest.mark.slow
def test_a_letter_gives_marks_reasons_points_rank_and_the_effect_of_the_limit(signed):
    last, first = letter(signed, 3), letter(signed, 2)
    assert "Lot 1 527,020.00 40.00 27.33 67.33 4 of 4 Not won" in last
    assert "Service 35 2 of 5 14.00" in last and "Service. No cover plan." in last
    assert "View 1 of Clearview Staff." in last and "View 1 of Clearview Service" not in last
    assert not any(name in last for name in ("Apex", "BrightWorks", "Dunmore", *TITLES))
    assert "You scored highest on Lot 2." in first and "at most 2" in first


@pytest.mark.slow
def test_public_letters_name_the_winners_and_can_be_redacted(signed):
    signed.steer("paperwork-details", letters="public", standstill="2027-03-09")
    said = letter(signed, 3)
    assert "Lot 2 Dunmore" in said and "View 0 of Dunmore Staff" in said and "Apex" not in said
    assert "before the end of 9 March 2027" in said
    assert "promises neither" in letter(signed, 4) and "intend to order" not in letter(signed, 4)
    key = PaperworkPage(signed.now).vendor(4).to.explanations[-1].key
    address = signed.url("vendor-details", 4)
    signed.host.post(address, {"step_id": signed.now.step_id, f"reason-{key}": "Withheld."})
    signed.host.post(address, {"step_id": signed.now.step_id, "address": "1 High Street"})
    assert "Staff. Withheld." in letter(signed, 3) and "of Dunmore Staff" not in letter(signed, 3)
    assert "View 0 of Dunmore Staff" in letter(signed, 4)


@pytest.mark.slow
def test_a_bid_below_the_pass_mark_is_told_its_marks(marked):
    marked.steer("agree-mark", **AGREED | {"mark": 1})
    marked.finish()
    said = letter(marked.sign_all(), 3)
    assert "did not meet a requirement: Service is 1" in said and "Service 35 1 of 5" in said


def declare(table, who):
    table.post(who, "declare", conflict="yes", text="My brother works at Apex")
    return table.now.declarations.last().pk


@pytest.mark.slow
def test_an_evaluators_interest_needs_a_ruling_and_standing_aside_drops_their_marks(panel):
    panel.steer("begin-marking")
    first, second, _ = panel.evaluators
    panel.mark(0)
    cleared, barred = declare(panel, second), declare(panel, first)
    assert "must rule on it first" in panel.act(second, "save-mark", **AGREED).text
    panel.steer("rule-on-interest", declaration_id=cleared, yes="yes", reason="He left in 2019")
    panel.mark(1)
    panel.mark(2)
    assert "First rule on" in panel.post(panel.host, "close-marking").text
    panel.steer("rule-on-interest", declaration_id=barred, yes="no", reason="Too close")
    panel.steer("close-marking")
    assert {mark.evaluator for mark in panel.now.version.parsed.marks} == {"Safety", "Finance"}
    rulings = [made["ruling"]["may_take_part"] for made in record_of(panel)["declarations"]]
    assert rulings == [True, False]


@pytest.mark.slow
def test_an_interest_declared_after_signing_holds_up_the_agreement(marked):
    marked.finish()
    first, second, _ = marked.evaluators
    marked.act(first, "sign-off", yes="yes")
    declaration = declare(marked, first)
    assert "must first rule" in marked.act(second, "sign-off", yes="yes").text
    marked.steer("rule-on-interest", declaration_id=declaration, yes="no", reason="Too close")
    del marked.evaluators[0]
    marked.finish()
    assert marked.sign_all().now.phase == "agreed" and failures(record_of(marked)) == ""


@pytest.mark.parametrize("begun_earlier", [False, True])
def test_a_players_interest_needs_a_ruling_in_new_negotiations(table, begun_earlier):
    type(table.now).objects.update(needs_rulings=not begun_earlier)
    table.play(STEP_1)
    declaration = declare(table, table.players[0])
    assert table.answer("vote", 0, True).status_code == (204 if begun_earlier else 422)
    assert ("May take part" in table.read(table.host, "panel")) != begun_earlier
    table.post(table.host, "rule-on-interest", declaration_id=declaration, yes="yes", reason="Far")
    assert table.answer("vote", 0, True).status_code == 204


def test_a_tender_without_marks_shows_none_of_this(table):
    assert "panel" not in json.loads(table.export("json"))
    for route in ("room", "panel", "paperwork"):
        said = table.read(table.host, route).lower()
        assert not any(word in said for word in ("evaluator", "standstill", "the points"))


def test_backups_hold_the_panel_and_deletion_leaves_nothing_of_it(panel):
    panel.steer("begin-marking")
    panel.mark(0)
    saved = json.loads(gzip.decompress(backups.dump()))["tables"]
    assert (len(saved["evaluator"]), len(saved["sealedmark"])) == (3, 8)
    ruling = {"declaration_id": declare(panel, panel.evaluators[1]), "yes": "yes", "reason": "Far"}
    panel.steer("rule-on-interest", **ruling)
    panel.steer("close-marking")
    panel.steer("agree-mark", **AGREED)
    panel.steer("close", reason="Enough")
    deletion.delete(panel.host.account, panel.pk, Event.objects.last().pk, "")
    assert not any(rows().values())
