from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.utils import timezone

from negotiation import demo
from negotiation.models import Account, Link
from negotiation.services.people import accounts
from tests.negotiation.table import Browser, Table, link_in, words

NEWCOMER = {"name": "Newcomer", "email": "New@Example.org", "password": "flour and water"}


def log_in(email="new@example.org", password=NEWCOMER["password"], **extra):
    return Client().post("/login/", {"username": email, "password": password}, **extra).status_code


@pytest.mark.slow
def test_the_first_link_makes_an_administrator_once_and_hands_over_the_example(client):
    example = demo.play_example()
    path = accounts.first_account_link()
    client.post(path, NEWCOMER)
    assert Account.objects.get(email="new@example.org").is_superuser
    assert client.get(example.get_absolute_url()).status_code == 200
    assert (accounts.first_account_link(), Client().get(path).status_code) == (None, 410)


def test_an_invitation_is_hashed_survives_opening_and_works_once(table):
    path = link_in(table.steer("invite"))
    assert path.split("/")[2] not in str(list(Link.objects.values()))
    assert [Client().get(path).status_code for _ in range(2)] == [200, 200]
    assert Client().post(path, NEWCOMER).status_code == 302
    assert Client().post(path, NEWCOMER | {"email": "b@example.org"}).status_code == 410
    assert not Account.objects.get(email="new@example.org").is_facilitator


def test_an_invitation_expires(table):
    path = link_in(table.steer("invite"))
    Link.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    assert Client().get(path).status_code == 410


def test_a_refused_registration_keeps_the_link_and_what_was_typed(table):
    path = link_in(table.steer("invite"))
    response = Client().post(path, NEWCOMER | {"email": table.host.account.email})
    assert "already an account" in response.text and 'value="Newcomer"' in response.text
    assert "too short" in Client().post(path, NEWCOMER | {"password": "ab"}).text
    assert Client().post(path, NEWCOMER).status_code == 302


def test_guessing_links_and_issuing_many_are_throttled(table):
    assert [Client().get(f"/join/guess{n}/").status_code for n in range(21)] == [410] * 20 + [429]
    assert [table.post(table.host, "invite").status_code for _ in range(58)][-2:] == [200, 429]


def test_logins_are_throttled_whatever_the_case_or_the_forwarded_address():
    Account.objects.create_user("new@example.org", NEWCOMER["password"], name="New")
    assert log_in("NEW@example.org") == 302
    for n in range(8):
        log_in(
            "New@example.org" if n % 2 else "new@example.org",
            "wrong",
            HTTP_X_FORWARDED_FOR=f"127.0.1.{n}",
        )
    assert log_in() == 429


def test_trying_during_a_lockout_does_not_prolong_it():
    def wait(minutes):
        AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))

    Account.objects.create_user("new@example.org", NEWCOMER["password"], name="New")
    for _ in range(8):
        log_in(password="wrong")
    wait(9)
    assert log_in() == 429
    wait(2)
    assert log_in() == 302


def test_a_player_is_told_of_a_facilitators_link_whoever_uses_it(
    table, mail, django_capture_on_commit_callbacks
):
    player, user_of_the_link, later = table.players[0], Client(), Client()
    with django_capture_on_commit_callbacks(execute=True):
        path = link_in(table.steer("password-link", account_id=player.account.pk))
    assert "Host made a link" in mail[-1].body and mail[-1].to == [player.account.email]
    assert "Host made a password link for your account" in table.read(player)
    user_of_the_link.post(path, {"password": "a new password"})
    user_of_the_link.post("/password/notices/read/")
    assert "made a password link" not in words(user_of_the_link.get("/"))
    later.post("/login/", {"username": player.account.email, "password": "a new password"})
    assert "It was used" in words(later.get("/"))
    assert "link that Host made for Purchasing was used" in table.read(table.host, "log")


def test_an_administrators_link_or_password_is_noted_too(table, administrator):
    first, second, third = (player.account for player in table.players)
    chosen = {"action": "make_password_links", "_selected_action": first.pk}
    administrator.post("/admin/negotiation/account/", chosen)
    typed = dict.fromkeys(["password1", "password2"], NEWCOMER["password"])
    administrator.post(f"/admin/negotiation/account/{second.pk}/password/", typed)
    accounts.mail_password_link(third.email, "127.0.0.1")
    noted = [(n.player, n.made_by, bool(n.used_at)) for n in table.now.password_notices.all()]
    assert noted == [("Purchasing", "Administrator", False), ("Laboratory", "Administrator", True)]


def test_a_password_is_reset_by_a_copied_link(table):
    player = table.players[0].account
    path = link_in(table.steer("password-link", account_id=player.pk))
    Client().post(path, {"password": "a new password"})
    assert log_in(player.email, "a new password") == 302
    assert table.players[0].get(table.url("room")).status_code == 401
    assert "new password" in table.read(table.host, "log")


def test_a_facilitator_cannot_reset_an_account_that_reaches_further(table):
    player, other = table.players[0], Table()
    early = link_in(table.steer("password-link", account_id=player.account.pk))
    player.post(link_in(other.steer("invite")))
    assert Client().get(early).status_code == 410
    assert table.post(table.host, "password-link", account_id=player.account.pk).status_code == 422
    assert (
        table.post(table.host, "password-link", account_id=other.host.account.pk).status_code == 403
    )


def test_a_password_is_reset_by_mail_without_telling_who_has_an_account(table, mail):
    emails = (table.players[0].account.email, "nobody@example.org")
    known, unknown = (
        words(Client().post("/password/forgotten/", {"email": email})) for email in emails
    )
    assert (known, len(mail)) == (unknown, 1)
    assert Client().get(link_in(mail[0].body)).status_code == 200


def test_a_post_without_a_csrf_token_is_refused(table):
    strict = Client(enforce_csrf_checks=True)
    strict.cookies = table.host.cookies
    assert strict.post(table.url("pause"), {"paused": "true"}).status_code == 403


@pytest.fixture
def administrator():
    return Browser("Administrator", is_staff=True, is_superuser=True)


def test_the_admin_manages_accounts(administrator):
    fields = {
        "name": "New",
        "email": "new@example.org",
        "is_facilitator": "on",
        "usable_password": "false",
    }
    assert administrator.post("/admin/negotiation/account/add/", fields).status_code == 302
    account = Account.objects.get(email="new@example.org", is_facilitator=True)
    assert administrator.get(f"/admin/negotiation/account/{account.pk}/change/").status_code == 200
    chosen = {"action": "make_password_links", "_selected_action": account.pk}
    path = link_in(administrator.post("/admin/negotiation/account/", chosen, follow=True))
    Client().post(path, {"password": NEWCOMER["password"]})
    assert log_in() == 302


def test_the_admin_only_reads_history_but_can_replace_a_facilitator(table, administrator):
    for model, pk in (
        ("event", table.now.events.first().pk),
        ("step", table.now.step_id),
        ("negotiation", table.pk),
    ):
        assert administrator.get(f"/admin/negotiation/{model}/{pk}/change/").status_code == 200
        for change in ("change", "delete"):
            assert (
                administrator.post(f"/admin/negotiation/{model}/{pk}/{change}/").status_code == 403
            )
    assert administrator.get(table.url("room")).status_code == 404
    administrator.post(
        "/admin/negotiation/negotiation/", {"action": "take_over", "_selected_action": table.pk}
    )
    assert "Made Administrator the facilitator." in table.read(administrator, "log")
