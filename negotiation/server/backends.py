from typing import Any

from django.conf import settings
from django.contrib.auth.backends import BaseBackend
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from negotiation.models import Account


class PasswordGate(BaseBackend):
    """Stops a password before it is checked, if passwords are off or the account uses sign-on."""

    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        account = Account.objects.filter(email=(credentials.get("username") or "").lower()).first()
        if not settings.PASSWORDS_ON or (account and account.uses_sign_on):
            raise PermissionDenied
