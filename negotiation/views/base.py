"""Who may see a negotiation, and how actions answer."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from negotiation.forms.fields import valid
from negotiation.middleware import is_htmx
from negotiation.models import Account, Negotiation
from negotiation.services.base import Forbidden
from negotiation.services.protocol import deadlines

View = Callable[..., HttpResponse]


class Request(HttpRequest):
    user: Account


def frequent(view: View) -> View:
    """For a view that every step calls many times. It is given `Negotiation.shared`."""
    vars(view)["is_frequent"] = True
    return view


def for_anyone_admitted(view: View) -> View:
    """To an outsider, a negotiation does not exist. Only for views that show no bid or award."""
    read = Negotiation.shared if hasattr(view, "is_frequent") else Negotiation.brief

    @wraps(view)
    def checked(request: Request, pk: int, **path: Any) -> HttpResponse:
        try:
            negotiation = read(pk)
        except (Negotiation.DoesNotExist, OverflowError):
            raise Http404 from None
        if not negotiation.admits(request.user):
            raise Http404
        if negotiation.is_due:
            deadlines.enforce(pk)
            negotiation = read(pk)
        response = view(request, negotiation, **path)
        response["Cache-Control"] = "no-store"
        return response

    return checked


def for_declared(view: View) -> View:
    """Someone who has yet to declare their interests is sent to do that first."""

    @for_anyone_admitted
    @wraps(view)
    def checked(request: Request, negotiation: Negotiation, **path: Any) -> HttpResponse:
        if not negotiation.awaits_declaration(request.user):
            return view(request, negotiation, **path)
        if request.method == "POST":
            raise Forbidden("Declare your conflicts of interest first. Reload the page to do so.")
        return go(request, "declare", negotiation.pk)

    return checked


def for_members(view: View) -> View:
    """For every view that may show a price, which is kept from evaluators while they mark."""

    @for_declared
    @wraps(view)
    def checked(request: Request, negotiation: Negotiation, **path: Any) -> HttpResponse:
        if not negotiation.keeps_prices_from(request.user):
            return view(request, negotiation, **path)
        if request.method == "POST":
            raise Forbidden("Evaluators see the prices only once the marks are in.")
        return go(request, "points", negotiation.pk)

    return checked


def for_the_room(view: View) -> View:
    """While the panel is at work, or if the points decide, its page takes the room's place."""

    @for_members
    @wraps(view)
    def checked(request: Request, negotiation: Negotiation, **path: Any) -> HttpResponse:
        if negotiation.is_with_the_panel:
            return go(request, "points", negotiation.pk)
        return view(request, negotiation, **path)

    return checked


def for_facilitator(view: View) -> View:
    @for_anyone_admitted
    @wraps(view)
    def checked(request: Request, negotiation: Negotiation, **path: Any) -> HttpResponse:
        if negotiation.facilitator_id != request.user.pk:
            raise Forbidden("Only the facilitator can do that.")
        return view(request, negotiation, **path)

    return checked


def changed(response: HttpResponse | None = None) -> HttpResponse:
    """Makes the page poll at once."""
    response = response or HttpResponse(status=204)
    response["HX-Trigger"] = "changed"
    return response


def go(request: HttpRequest, to: Any, *arguments: Any) -> HttpResponse:
    response = redirect(to, *arguments)
    return HttpResponseClientRedirect(response.url) if is_htmx(request) else response


def action(
    service: Callable[..., object],
    form: type[forms.Form] = forms.Form,
    who: Callable[[View], View] = for_members,
) -> View:
    """A view that passes a form's fields, by name, to one service."""

    @require_POST
    @who
    @frequent
    def view(request: Request, negotiation: Negotiation) -> HttpResponse:
        service(request.user, negotiation.pk, **valid(form(request.POST)))
        return changed()

    return view


def full_address(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)
