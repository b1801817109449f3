"""Which account a company's employee opens. Only an invitation or an administrator makes one."""

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction

from negotiation.models import Account, Link
from negotiation.models.accounts import Identity
from negotiation.provider import Employee
from negotiation.services.base import Forbidden, Refused
from negotiation.services.people import accounts, links, seating


@transaction.atomic
def admit(employee: Employee, link: Link | None = None) -> Account:
    """Also does what the link is for, if the employee came by one."""
    if link and link.account:
        account = connect(accounts.set_password(link, None), employee)
    elif known := _holder(employee) or _by_address(employee):
        account = known
        if link and link.negotiation_id:
            seating.accept(account, link)
        elif link:
            accounts.make_first_administrator(account, link)
    elif link:
        email = _address(employee, link)
        account = accounts.register(link, (employee.name or email)[:100], email, None)
        connect(account, employee)
    else:
        raise Forbidden(
            f"{employee.email or 'Your company account'} has no account in Parley yet. "
            "Open the invitation link from your facilitator, or ask an administrator."
        )
    if not account.is_active:
        raise Forbidden("Your account in Parley has been deactivated. Ask an administrator.")
    return account


@transaction.atomic
def connect(account: Account, employee: Employee) -> Account:
    """From now on only the company account opens this one: no password, link or older session."""
    if (holder := _holder(employee)) and holder != account:
        raise Refused(f"That company account is already connected to {holder.email} in Parley.")
    account.identities.all().delete()
    account.identities.create(issuer=settings.SIGN_ON_ISSUER, subject=employee.subject)
    account.set_unusable_password()
    account.save()
    links.revoke(account=account)
    return account


def _holder(employee: Employee) -> Account | None:
    found = Identity.objects.filter(issuer=settings.SIGN_ON_ISSUER, subject=employee.subject)
    return Account.objects.filter(identities__in=found).first()


def _by_address(employee: Employee) -> Account | None:
    """An address proves who one is only if the provider has verified it, and only once."""
    account = Account.objects.filter(email=employee.email).first()
    if account is None:
        return None
    if employee.email_verified and not account.uses_sign_on:
        return connect(account, employee)
    advice = "Ask an administrator for a link that connects them."
    if settings.PASSWORDS_ON and account.has_usable_password():
        advice = "Log in with its password once, and connect them under “Your login”."
    raise Forbidden(
        f"Parley has an account for {account.email} that is not connected to this company "
        f"account. {advice}"
    )


def _address(employee: Employee, link: Link) -> str:
    for email in (employee.email, link.email):
        try:
            validate_email(email)
        except ValidationError:
            continue
        return email
    raise Refused(
        "Your company account has no e-mail address. Ask for an invitation that names yours."
    )
