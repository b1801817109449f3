"""Against a real mail server that is slow, busy or unwilling."""

import asyncio
from email import message_from_bytes, policy

import pytest
from aiosmtpd.controller import Controller
from django.test import Client
from django.utils import timezone

from benchmarks.processes import free_port
from negotiation.models import Account, Mail
from negotiation.services import mail, outbox
from negotiation.services.people import accounts
from tests.negotiation.table import link_in, words


class PostOffice:
    def __init__(self):
        self.refusal, self.delay, self.asked, self.delivered = "", 0, [], []

    async def handle_RCPT(self, server, session, envelope, address, options):
        self.asked.append(address)
        envelope.rcpt_tos.append(address)
        return self.refusal or "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.delivered.append(message_from_bytes(envelope.content, policy=policy.default))
        await asyncio.sleep(self.delay)
        return "250 OK"


@pytest.fixture
def office(settings):
    office = PostOffice()
    server = Controller(office, "127.0.0.1", free_port(), ready_timeout=60)
    settings.MAIL_CONFIGURED = True
    settings.EMAIL_BACKEND = "negotiation.config.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = server.hostname, server.port
    server.start()
    yield office
    server.stop()


def let_the_worker_try(times=3):
    for _ in range(times):
        Mail.objects.update(due_at=timezone.now())
        outbox.send_due()


def forget_password():
    account, _ = Account.objects.get_or_create(email="ann@example.org", name="Ann")
    Client().post("/password/forgotten/", {"email": account.email})
    return account


@pytest.mark.slow
def test_a_server_that_is_slow_to_confirm_gets_one_copy(table, office, settings):
    settings.EMAIL_TIMEOUT, office.delay = 2, 2.5
    mail.tell(table.now, [table.host.account], "Notice", "Waited for")
    forget_password()
    let_the_worker_try()
    assert [message["Subject"][:6] for message in office.delivered] == ["A new ", "Notice"]
    assert not Mail.objects.exists()


def test_a_final_refusal_is_shown_in_words_and_not_tried_again(table, office):
    office.refusal = "550 5.1.1 No such user"
    mail.tell(table.now, [table.host.account], "Notice", "Unwanted")
    let_the_worker_try()
    assert len(office.asked) == 1
    said = "the mail server answered “550 5.1.1 No such user”"
    assert said in table.read(table.host, "panel")
    assert said in words(table.steer("invite", email="nobody@example.org"))


def test_a_password_link_is_sent_again_after_a_passing_refusal_and_never_stored(office):
    office.refusal = "451 Try later"
    forget_password()
    forget_password()  # This withdraws the first link, whose mail is then dropped.
    assert "/join/" not in str(list(Mail.objects.values()))
    office.refusal = ""
    let_the_worker_try()
    [message] = office.delivered
    assert Client().get(link_in(message.get_content())).status_code == 200


def test_the_warning_of_a_password_link_is_sent_again(office, django_capture_on_commit_callbacks):
    office.refusal = "451 Try later"
    with django_capture_on_commit_callbacks(execute=True):
        accounts.password_link(Account.objects.create(email="ann@example.org"), "The operator")
    office.refusal = ""
    let_the_worker_try()
    assert [message["Subject"] for message in office.delivered] == ["Your Parley password"]


def test_a_domain_with_a_sharp_s_is_not_taken_for_another(office, settings):
    settings.DEFAULT_FROM_EMAIL = "Parley <parley@faß.example>"
    assert outbox.send_now("ann@straße.example", "Hello", "Hello") == ""
    assert office.asked == ["ann@xn--strae-oqa.example"]
    assert office.delivered[0]["From"] == "Parley <parley@xn--fa-hia.example>"
