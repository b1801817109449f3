from django.conf import settings
from django.db import IntegrityError, transaction
from django.db.models import Q

from negotiation import events
from negotiation.models import Account, Link, Negotiation
from negotiation.services import outbox, throttle
from negotiation.services.base import Forbidden, Refused, log_event
from negotiation.services.people import links, password_notices, seating
from negotiation.services.protocol import steering
from negotiation.services.protocol.guards import facilitating

EXAMPLE_DOMAIN = "example.invalid"


def first_account_link() -> str | None:
    """A new link each time, for as long as there is no administrator."""
    if Account.objects.filter(is_superuser=True, is_active=True).exists():
        return None
    links.revoke(purpose=Link.Purpose.FIRST_ACCOUNT)
    return links.issue(Link.Purpose.FIRST_ACCOUNT)


@transaction.atomic
def register(link: Link, name: str, email: str, password: str | None) -> Account:
    try:
        account = Account.objects.create_user(email, password, name=name)
    except IntegrityError:
        raise Refused("There is already an account with that address. Log in instead.") from None
    if link.purpose == Link.Purpose.FIRST_ACCOUNT:
        make_first_administrator(account, link)
    else:
        seating.accept(account, link)
    return account


def make_first_administrator(account: Account, link: Link) -> None:
    links.spend(link)
    account.is_facilitator = account.is_staff = account.is_superuser = True
    account.save()
    for example in Negotiation.objects.filter(facilitator__email__endswith=f"@{EXAMPLE_DOMAIN}"):
        steering.change_facilitator(account, example.pk, account)


@transaction.atomic
def password_link(account: Account, made_by: str = "") -> str:
    """`made_by` names whoever gets the link, if that is not the account's holder."""
    links.revoke(account=account)
    path = links.issue(Link.Purpose.PASSWORD, account=account)
    if made_by:
        password_notices.link_made(account.links.live().get(), made_by)
    return path


def mail_password_link(email: str, address: str) -> None:
    throttle.spend(f"reset {address}", most=5, minutes=10)
    account = Account.objects.filter(email=email.lower(), is_active=True).first()
    if account and not account.uses_sign_on:
        path = password_link(account)
        link = account.links.filter(purpose=Link.Purpose.PASSWORD).latest("pk")
        body = f"Open this link within a day to choose a new password:\n\n{outbox.LINK_PLACE}\n"
        outbox.send_or_keep(account.email, "A new password for Parley", body, link, path)


def password_link_for_member(actor: Account, negotiation_id: int, account_id: int) -> str:
    """The link opens the whole account, so it must have nothing beyond this facilitator's reach."""
    with facilitating(actor, negotiation_id, ended_too=True) as negotiation:
        members = Q(seats__negotiation=negotiation) | Q(observed=negotiation)
        account = Account.objects.filter(members, pk=account_id).first()
        if account is None:
            raise Forbidden("That person is not part of this negotiation.")
        if account.uses_sign_on or not settings.PASSWORDS_ON:
            raise Refused(
                f"{account.name} logs in with a company account, so has no password here."
            )
        elsewhere = Negotiation.objects.of(account).exclude(facilitator=actor).exists()
        if elsewhere or account.is_facilitator or account.is_staff or account.is_superuser:
            raise Refused(
                f"{account.name} has other roles here, so ask an administrator for the link."
            )
        log_event(negotiation, actor, events.password_link_made(account.name))
        return password_link(account, made_by=actor.name)


@transaction.atomic
def set_password(link: Link, password: str | None) -> Account:
    """With no password, the account can be opened only by sign-on."""
    links.spend(link)
    assert link.account, "a password link has an account"
    password_notices.link_used(link)
    link.account.identities.all().delete()
    link.account.set_password(password)
    link.account.save()
    return link.account
