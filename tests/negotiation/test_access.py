"""Every route as every role. A route that is not listed here fails the test."""

import copy
import io
import zipfile
from itertools import product

import pypdf
import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse

from negotiation.models import Event, Job, Mail
from negotiation.services.outbox import send_due
from negotiation.services.tenders import drafts
from negotiation.views.advice import TOPICS
from solver import parse_problem
from tests.negotiation.table import STEP_1, Browser, Table, link_in
from tests.negotiation.test_advice import ask
from tests.negotiation.test_deletion import propose_a_change
from tests.support import bakery_data

HOST = {"facilitator"}
PLAYING = HOST | {"player"}
MEMBERS = PLAYING | {"observer"}
FACILITATORS = HOST | {"other facilitator"}
ACCOUNTS = MEMBERS | FACILITATORS | {"outsider"}
EVERYONE = ACCOUNTS | {"anonymous"}
NO_POINTS = set()
"""For nobody, in a tender without points. test_marking.py tries these in one that has them."""


def routes(*rights):
    return {name: who for who, names in rights for name in names.split()}


READ = routes(
    (EVERYONE, "login forgotten join health sign-on-callback"),
    (ACCOUNTS, "home password blank-workbook"),
    (FACILITATORS, "upload upload-progress"),
    (MEMBERS, "room room-live map screen screen-live explore"),
    (MEMBERS, "tender tender-workbook history step log export export-step model"),
    (MEMBERS, "latest-award award award-item compare side-by-side award-news"),
    (MEMBERS, "paperwork paperwork-vendor vendor-file logo"),
    (PLAYING, "declare"),
    (NO_POINTS, "points points-live marks"),
    ({"player"}, "answer"),
    (HOST, "panel panel-live editor draft-upload draft-workbook delete delete-archive"),
    (HOST, "draft-matches draft-forms draft-form-files"),
)
WRITE = routes(
    (EVERYONE, "login forgotten join sign-on"),
    (ACCOUNTS, "logout password notices-read"),
    (FACILITATORS, "start upload"),
    (MEMBERS, "hint discard-change dismiss"),
    (PLAYING, "levels approve vote comment suggest what-if why-not declare"),
    (PLAYING, "start-change pin unpin solve-rest edit-quantities make-proposal"),
    (MEMBERS, "edit-variables"),  # Refused to all alike, since a tender has none.
    ({"player"}, "withdraw-proposal"),
    (HOST, "invite revoke take-seats vacate remove-observer password-link configure bound"),
    (HOST, "pause remind cancel-solve retry-solve solve-longer propose revise copy"),
    (HOST, "shortfall require-declarations level-for approve-for vote-for"),
    (HOST, "paperwork-details vendor-details"),
    (HOST, "close reopen archive delete editor draft-upload draft-start draft-discard"),
    (HOST, "choose-way add-evaluator invite-evaluator take-place remove-evaluator"),
    (HOST, "begin-marking close-marking moderate finish-moderation rule-on-interest"),
    (NO_POINTS, "save-mark hand-in agree-mark sign-off"),
    (HOST, "draft-matches draft-forms"),
)
RIGHTS = {"get": READ, "post": WRITE}
BY_ITEM = ("award-item", "edit-quantities")


def all_routes(patterns, keys=()):
    for pattern in patterns:
        own = (*keys, *pattern.pattern.converters)
        if not isinstance(pattern, URLResolver):
            yield pattern.name, own
        elif pattern.app_name != "admin":
            yield from all_routes(pattern.url_patterns, own)


def test_every_route_as_every_role(table, provider, settings):
    given = provider.register("http://localhost").values()
    settings.SIGN_ON_ISSUER, settings.SIGN_ON_CLIENT_ID, settings.SIGN_ON_SECRET = given
    settings.PUBLIC_URL = "http://localhost"
    step = table.play(STEP_1).step
    ask(table, table.players[0], STEP_1)
    propose_a_change(table, table.players[0])
    roles = {
        "anonymous": Client(headers={"HX-Request": "true"}),
        "outsider": Browser("Outsider"),
        "observer": table.join("Auditor"),
        "player": table.players[0],
        "other facilitator": Table(names=()).host,
        "facilitator": table.host,
    }
    arguments = {
        "pk": table.pk,
        "number": 1,
        "step_id": step.pk,
        "key": "step-1-1",
        "kind": "csv",
        "section": "items",
        "topic": "figures",
        "source": "blank",
        "job_id": Job.objects.get(kind="what_if").pk,
        "draft_id": drafts.from_negotiation(table.host.account, table.now, revise=True).pk,
        "token": link_in(table.steer("invite")).split("/")[2],
    }
    seat = table.seats[0].pk
    form = {
        "step_id": step.pk,
        "seat_id": seat,
        "yes": "yes",
        "text": "x",
        "appeal": 0,
        "option": 0,
        "vendor": "Vendor 5",
        "base": "step-1-1",
        "kind": "none",
        "words": "x",
        "rest": "players",
        "reason": "x",
        "edition": "x",
        "number": 1,
    }
    form |= {f"kind-{seat}": "aspire", f"level-{seat}": 1000}
    found = dict(all_routes(get_resolver().url_patterns))
    assert found.keys() == READ.keys() | WRITE.keys()
    surprises = []
    for (name, keys), (role, client), method in product(found.items(), roles.items(), RIGHTS):
        given = {key: arguments[key] for key in keys}
        address = reverse(name, kwargs=given | ({"number": 0} if name in BY_ITEM else {}))
        cookies = copy.deepcopy(client.cookies)
        with transaction.atomic():
            status = getattr(client, method)(address, form if method == "post" else {}).status_code
            transaction.set_rollback(True)
        client.cookies = cookies
        allowed = role in RIGHTS[method].get(name, ())
        if (status in (401, 403, 404, 405)) == allowed or (status >= 500 and name != "health"):
            surprises.append((name, method, role, status))
    assert surprises == []
    assert {client.get("/admin/").status_code for client in roles.values()} <= {302, 401}


def everything_readable(table, who):
    plain = [name for name, keys in all_routes(get_resolver().url_patterns) if keys == ("pk",)]
    replies = [who.get(table.url(name)) for name in plain if name in READ]
    pages = [reply.content.decode(errors="replace") for reply in replies]
    pages += [who.get(table.url("explore", topic)).text for topic in TOPICS]
    pages += [who.get(table.url("step", n)).text for n in (1, 2)] + [who.get("/").text]
    pages += [table.export(kind, who).decode() for kind in ("json", "csv", "steps-csv")]
    pages += [
        page.extract_text() for page in pypdf.PdfReader(io.BytesIO(table.export("pdf", who))).pages
    ]
    book = zipfile.ZipFile(io.BytesIO(table.export("xlsx", who)))
    pages += [book.read(name).decode() for name in book.namelist()]
    pages.append(who.get(table.url("model", table.now.step_id)).text)
    return "\n".join(pages) + str([*Event.objects.values(), *Mail.objects.values()])


@pytest.mark.parametrize("abandoned", [False, True])
@pytest.mark.slow
def test_sealed_levels_and_votes_leak_nowhere(table, mail, abandoned):
    others = [table.host, table.players[1], table.join("Auditor")]
    table.play(STEP_1)
    table.answer("vote", 0, False, reason="a secret reason")
    assert "a secret reason" in everything_readable(table, table.players[0])
    for who in others:
        text = everything_readable(table, who)
        assert "a secret reason" not in text and "rejects" not in text
    table.vote(False, True, True)
    table.level(0, "1077.654321")
    assert "077.654321" in everything_readable(table, table.players[0])
    if abandoned:
        table.steer("close", reason="Enough")
    for who in others:
        assert "077.654321" not in everything_readable(table, who)


@pytest.mark.slow
def test_markup_in_names_stays_text(mail):
    trap = "<img src=x onerror=alert(1)>\"'\n{{ 7 }} #panic() $x$"
    data = bakery_data() | {"name": trap, "currency": trap}
    data["vendors"][0]["name"] = data["bids"][0]["vendor"] = data["objectives"][0]["name"] = trap
    data["items"][0]["unit"] = data["objectives"][1]["criteria"][0]["name"] = trap
    table = Table(parse_problem(data), names=[trap] * 3)
    table.play(STEP_1)
    table.post(table.players[0], "comment", text=trap)
    draft = drafts.from_negotiation(table.host.account, table.now, revise=True)
    addresses = [
        "/",
        table.url("step", 1),
        *map(table.url, ("room", "panel", "tender", "history", "log", "map")),
        *map(table.url, ("latest-award", "compare", "screen")),
    ]
    addresses += [
        reverse("editor", args=[draft.pk, part])
        for part in ("items", "vendors", "bids", "rules", "objectives")
    ]
    for address in addresses:
        response = table.host.get(address)
        assert "&lt;img src=x" in response.text and "<img src=x" not in response.text, address
        assert "unsafe" not in response["Content-Security-Policy"]
    report = table.host.get(table.url("export", "pdf"))
    assert (
        report["Content-Disposition"]
        == 'attachment; filename="img-srcx-onerroralert1-7-panic-x.pdf"'
    )
    assert "#panic() $x$" in pypdf.PdfReader(io.BytesIO(report.content)).pages[0].extract_text()
    send_due()
    assert mail and all(
        "\n" not in message.subject and "<img" in message.subject for message in mail
    )


@pytest.mark.slow
def test_a_successor_cannot_guess_a_vote_that_stayed_sealed(table):
    old = table.play(STEP_1).step_id
    table.answer("vote", 0, False)
    table.steer("propose", source="nash")
    successor = table.join("Deputy", table.seats[0].pk)
    guesses = [table.answer("vote", 0, yes, successor, step_id=old) for yes in (True, False)]
    assert [guess.status_code for guess in guesses] == [409, 409]
