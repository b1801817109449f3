from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest

from negotiation.forms.fields import Words


def typed_email(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """For throttling, so that changing the case of an address buys no further tries."""
    given = credentials or request.POST
    return (
        str(given.get("username") or given.get("email") or "")
        .strip()
        .lower()
        .replace("\0", "")[:255]
    )


class LoginForm(AuthenticationForm):
    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": "That e-mail address and password do not match."
    }


class EmailForm(forms.Form):
    email = forms.EmailField(label="E-mail", max_length=254)


class PasswordForm(forms.Form):
    password = forms.CharField(
        help_text="At least 8 characters.",
        strip=False,
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}, render_value=True),
    )


class RegisterForm(EmailForm, PasswordForm):
    name = Words(100, label="Your name", widget=forms.TextInput({"autocomplete": "name"}))
    field_order = ["name", "email", "password"]
