"""Against a real provider. tests/browser/test_sign_on.py goes the same way in a browser."""

import pytest
import requests
from authlib.integrations.django_client import DjangoOAuth2App
from django.test import Client

from negotiation.doctor import examine
from negotiation.models import Account
from negotiation.services.people import accounts
from tests.negotiation.table import link_in, words
from tests.negotiation.test_accounts import NEWCOMER, log_in

SITE = "http://localhost"


class Visitor(Client):
    def __init__(self, provider):
        super().__init__(SERVER_NAME="localhost")
        self.provider = provider

    def leave(self, answer, **fields):
        """Goes to the provider, and returns the address to which it sends the browser back."""
        address = self.post("/sign-on/", fields)["Refresh"].removeprefix("0; url=")
        assert "code_challenge=" in address
        return requests.post(address, answer, allow_redirects=False).headers["Location"]

    def sign_on(self, subject="u1", link="", form=(), **claims):
        self.provider.employ(subject, **{"name": "Ann Lee", "email": "new@example.org"} | claims)
        token = link.split("/")[2] if link else ""
        return self.get(self.leave({"sub": subject}, token=token, **dict(form)))

    @property
    def account(self):
        return Account.objects.filter(pk=self.session.get("_auth_user_id")).first()


@pytest.fixture(autouse=True)
def visitor(provider, settings):
    given = provider.register(SITE).values()
    settings.SIGN_ON_ISSUER, settings.SIGN_ON_CLIENT_ID, settings.SIGN_ON_SECRET = given
    return lambda: Visitor(provider)


@pytest.fixture
def old_account():
    return Account.objects.create_user("new@example.org", NEWCOMER["password"], name="Old")


def test_an_invitation_makes_an_account_that_is_known_by_its_subject(table, visitor):
    link, ann, later = link_in(table.steer("invite")), visitor(), visitor()
    assert ann.sign_on(link=link).url == table.url("room")
    assert (ann.account.name, ann.account.is_facilitator) == ("Ann Lee", False)
    assert Client().get(link).status_code == 410
    later.sign_on(email="married@example.org")
    assert later.account == ann.account


def test_a_successor_at_the_same_address_does_not_get_the_account(table, visitor):
    visitor().sign_on(link=link_in(table.steer("invite")), email_verified=True)
    successor = visitor()
    assert successor.sign_on("u2", email_verified=True).status_code == 403
    assert successor.account is None


def test_without_an_invitation_nobody_gets_an_account(visitor):
    assert "no account in Parley yet" in words(visitor().sign_on(email_verified=True))
    assert not Account.objects.exists()


def test_an_invitation_withdrawn_meanwhile_admits_nobody(table, visitor):
    ann, link = visitor(), link_in(table.steer("invite", seat_id=table.seats[0].pk))
    back = ann.leave({"sub": "late@example.org"}, token=link.split("/")[2])
    table.steer("invite", seat_id=table.seats[0].pk)
    assert (ann.get(back).status_code, ann.account) == (410, None)


def test_an_employee_without_an_address_takes_the_invitations(table, visitor):
    ann = visitor()
    assert "no e-mail" in words(ann.sign_on(link=link_in(table.steer("invite")), email=""))
    ann.sign_on(link=link_in(table.steer("invite", email="ann@example.org")), email="")
    assert ann.account.email == "ann@example.org"


def test_a_verified_address_connects_an_account_and_ends_its_password(visitor, old_account):
    ann, before = visitor(), Client()
    before.force_login(old_account, "django.contrib.auth.backends.ModelBackend")
    ann.sign_on(email="New@Example.org", email_verified=True)
    assert ann.account == old_account
    assert (log_in(), before.get("/").status_code) == (200, 302)


@pytest.mark.parametrize(
    ("is_google", "claims", "connects"),
    [
        (True, {"email": "kim@example.org", "email_verified": True}, False),
        (True, {"email": "kim@example.org", "email_verified": True, "hd": "example.org"}, True),
        (True, {"email": "kim@example.org", "email_verified": False, "hd": "example.org"}, False),
        (True, {"email": "kim@gmail.com", "email_verified": True}, True),
        (True, {"email": "kim@notgmail.com", "email_verified": True}, False),
        (False, {"email": "kim@example.org", "xms_edov": "1"}, True),
        (False, {"email": "kim@example.org", "xms_edov": True}, True),
        (False, {"email": "kim@example.org", "xms_edov": "0"}, False),
        (False, {"email": "\N{KELVIN SIGN}im@example.org", "email_verified": True}, False),
    ],
)
def test_what_proves_an_address(visitor, provider, monkeypatch, is_google, claims, connects):
    if is_google:
        monkeypatch.setattr("negotiation.provider.GOOGLE", provider.issuer)
    account, kim = Account.objects.create_user(claims["email"].lower(), name="Kim"), visitor()
    kim.sign_on(**claims)
    assert kim.account == (account if connects else None)


def test_a_client_that_was_registered_to_post_its_secret(visitor, provider, settings, old_account):
    given = provider.register(SITE, client_auth="post").values()
    settings.SIGN_ON_ISSUER, settings.SIGN_ON_CLIENT_ID, settings.SIGN_ON_SECRET = given
    assert "only with PARLEY_OIDC_CLIENT_AUTH=post" in dict(examine())["sign-on"].seen
    settings.SIGN_ON_CLIENT_AUTH = "client_secret_post"
    assert visitor().sign_on(email_verified=True).url == "/"


def test_a_provider_that_offers_both_methods_is_sent_basic(visitor, old_account, monkeypatch):
    load = DjangoOAuth2App.load_server_metadata
    both = {"token_endpoint_auth_methods_supported": ["client_secret_post", "client_secret_basic"]}
    monkeypatch.setattr(DjangoOAuth2App, "load_server_metadata", lambda app: load(app) | both)
    assert visitor().sign_on(email_verified=True).url == "/"


def test_an_unverified_address_connects_only_after_the_password(visitor, old_account):
    ann = visitor()
    assert "Log in with its password once" in words(ann.sign_on())
    ann.post("/login/", {"username": old_account.email, "password": NEWCOMER["password"]})
    ann.sign_on(form={"connect": ""})
    assert "no password for you" in words(ann.get("/password/"))
    assert visitor().sign_on().url == "/"


def test_an_administrators_link_connects_an_account(visitor, old_account, settings):
    settings.PASSWORDS_ON = False
    ann = visitor()
    assert "Ask an administrator" in words(ann.sign_on())
    ann.sign_on(link=accounts.password_link(old_account, "Administrator"))
    assert ann.account == old_account


def test_one_company_account_opens_one_account(table, visitor, old_account):
    visitor().sign_on(email_verified=True)
    link = accounts.password_link(table.host.account)
    assert "already connected to new@example.org" in words(visitor().sign_on(link=link))
    assert Client().get(link).status_code == 200


def test_a_deactivated_account_stays_out(table, visitor, old_account):
    Account.objects.filter(pk=old_account.pk).update(is_active=False)
    refusal = visitor().sign_on(link=link_in(table.steer("invite")), email_verified=True)
    assert "deactivated" in words(refusal) and not table.now.observers.exists()


def test_no_password_link_reaches_an_account_with_sign_on(table, visitor, mail):
    player = table.players[0].account
    early = link_in(table.steer("password-link", account_id=player.pk))
    visitor().sign_on(email=player.email, email_verified=True)
    assert Client().get(early).status_code == 410
    assert table.post(table.host, "password-link", account_id=player.pk).status_code == 422
    Client().post("/password/forgotten/", {"email": player.email})
    assert not any("/join/" in message.body for message in mail)


def test_with_passwords_off_no_form_takes_one(table, old_account, settings):
    link, reset = link_in(table.steer("invite")), accounts.password_link(old_account)
    settings.PASSWORDS_ON = False
    right = {"username": old_account.email, "password": NEWCOMER["password"]}
    for address in ("/login/", "/admin/login/", link, reset):
        response = Client().post(address, NEWCOMER | right | {"email": "b@example.org"})
        assert response.status_code == 200 and 'type="password"' not in response.text
    player = table.players[0].account
    assert table.post(table.host, "password-link", account_id=player.pk).status_code == 422


@pytest.mark.parametrize(("wanted", "reached"), [("/password/", "/password/"), ("//x.test/", "/")])
def test_it_returns_only_to_a_page_of_this_site(visitor, old_account, wanted, reached):
    assert visitor().sign_on(form={"next": wanted}, email_verified=True).url == reached


def test_an_answer_counts_once_and_only_in_the_browser_that_asked(visitor, old_account):
    ann, other = visitor(), visitor()
    ann.sign_on(email_verified=True)
    back = ann.leave({"sub": "u1"})
    other.leave({"sub": "u1"})
    assert (other.get(back).status_code, other.account) == (502, None)
    assert [ann.get(back).status_code for _ in range(2)] == [302, 400]


def test_a_refusal_or_a_fault_of_the_provider_is_explained(visitor, settings):
    ann = visitor()
    assert "cancelled" in words(ann.get(ann.leave({"action": "deny"})))
    settings.SIGN_ON_SECRET = "expired"
    assert "invalid_client" in words(ann.sign_on())
    settings.SIGN_ON_ISSUER += "/wrong-realm"
    assert ann.post("/sign-on/").status_code == 502
