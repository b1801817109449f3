"""Who may see a negotiation, and how its pages follow along."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe
from django_htmx.http import HttpResponseClientRedirect

from negotiation.forms.fields import valid
from negotiation.middleware import is_htmx, refusal
from negotiation.models import Account, Negotiation, Phase, Worker
from negotiation.pages.state import State
from negotiation.services import deadlines, seating
from negotiation.services.base import Forbidden

View = Callable[..., HttpResponse]
STAMP_SECONDS = 10
_signer = signing.TimestampSigner(salt="live page")


class Request(HttpRequest):
    user: Account


def for_members(view: View) -> View:
    """To an outsider, a negotiation does not exist."""

    @wraps(view)
    def checked(request: Request, pk: int, **path: Any) -> HttpResponse:
        visible = Negotiation.objects.of(request.user).in_brief()
        negotiation = get_object_or_404(visible, pk=pk)
        if negotiation.is_due:
            deadlines.enforce(pk)
            negotiation = visible.get(pk=pk)
        response = view(request, negotiation, **path)
        response["Cache-Control"] = "no-store"
        return response

    return checked


def for_facilitator(view: View) -> View:
    @for_members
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
    def view(request: Request, negotiation: Negotiation) -> HttpResponse:
        service(request.user, negotiation.pk, **valid(form(request.POST)))
        return changed()

    return view


def full_address(request: HttpRequest, path: str) -> str:
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def live_page(
    template: str, page: type[State], who: Callable[[View], View], refresh: bool = False
) -> tuple[View, View]:
    """A page, and the view that it polls.

    The page holds a signed stamp of the revision that it shows. While the stamp is fresh and the
    revision unchanged, a poll costs one query and tells nothing. Otherwise it is checked like
    any request. With `refresh`, the page is then redrawn even if nothing has changed.
    """

    def context(
        request: Request, negotiation: Negotiation, seen: list[Any] | None = None
    ) -> dict[str, Any]:
        seating.mark_seen(request.user, negotiation)
        stamp = [negotiation.pk, negotiation.revision, Worker.any_alive()]
        if seen and seen[:3] == stamp and not refresh:
            return {"negotiation": negotiation, "stamp": _signer.sign_object(seen), "pace": seen[3]}
        shown = page(negotiation, request.user)
        # Nothing moves on until the viewer acts, so their own turn can be polled at leisure.
        pace = 5000 if negotiation.ended else 1500 if shown.my_turn else 700
        pace = 400 if negotiation.phase == Phase.SOLVING else pace
        return {
            "negotiation": negotiation,
            "page": shown,
            "stamp": _signer.sign_object([*stamp, pace]),
            "pace": pace,
        }

    @require_safe
    @who
    def whole(request: Request, negotiation: Negotiation) -> HttpResponse:
        return render(
            request, template, context(request, negotiation) | {"poll": f"{request.path}live/"}
        )

    @who
    def update(request: Request, negotiation: Negotiation) -> HttpResponse:
        values = context(request, negotiation, _read_stamp(request)) | {
            "poll": request.path,
            "swapping": True,
        }
        return render(
            request, f"{template}#live" if "page" in values else "negotiation.html#pulse", values
        )

    @login_not_required
    @require_safe
    def poll(request: Request, pk: int) -> HttpResponse:
        seen = _read_stamp(request, STAMP_SECONDS)
        if seen and seen[0] == pk:
            same = Negotiation.objects.filter(pk=pk, revision=seen[1])
            if any(
                not due or due > timezone.now() for due in same.values_list("deadline", flat=True)
            ):
                return HttpResponse(status=204)
        if not request.user.is_authenticated:
            return refusal(request, "You are logged out.", 401)
        return update(request, pk)

    return whole, poll


def _read_stamp(request: HttpRequest, max_age: int | None = None) -> list[Any] | None:
    try:
        return list(_signer.unsign_object(request.GET.get("stamp", ""), max_age=max_age))
    except signing.BadSignature:
        return None
