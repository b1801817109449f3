from collections.abc import Callable

from django import forms as django_forms
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from negotiation.forms import panel as forms
from negotiation.forms.fields import TypedNumber, valid
from negotiation.forms.room import StepForm, near
from negotiation.models import Negotiation
from negotiation.pages.panel import Panel
from negotiation.services import accounts, drafts, seating, steering
from negotiation.services.guards import seat_of
from negotiation.views.base import (
    Request,
    View,
    action,
    changed,
    for_facilitator,
    full_address,
    go,
)
from negotiation.views.live import live_page


def _action(
    service: Callable[..., object], form: type[django_forms.Form] = django_forms.Form
) -> View:
    return action(service, form, for_facilitator)


panel, live = live_page("panel/panel.html", Panel, for_facilitator)
configure = _action(steering.configure, forms.SettingsForm)
pause = _action(steering.pause, forms.PauseForm)
remind = _action(steering.remind)
cancel_solve = _action(steering.cancel_solve, StepForm)
retry_solve = _action(steering.retry_solve)
solve_longer = _action(steering.solve_longer, forms.LongerForm)
propose = _action(steering.propose, forms.ProposalForm)
close = _action(steering.close, forms.CloseForm)
archive = _action(steering.archive, forms.ArchiveForm)
vacate = _action(seating.vacate, forms.SeatForm)
remove_observer = _action(seating.remove_observer, forms.PersonForm)


@require_POST
@for_facilitator
def take_seats(request: Request, negotiation: Negotiation) -> HttpResponse:
    seat_id = valid(forms.AnySeatForm(request.POST))["seat_id"]
    seating.take_seats(request.user, negotiation.pk, seat_id)
    return changed() if seat_id else go(request, negotiation)


@require_POST
@for_facilitator
def invite(request: Request, negotiation: Negotiation) -> HttpResponse:
    invitation = seating.invite(
        request.user, negotiation.pk, **valid(forms.InviteForm(request.POST))
    )
    context = {"invitation": invitation, "address": full_address(request, invitation.path)}
    return changed(render(request, "panel/link.html", context))


@require_POST
@for_facilitator
def revoke(request: Request, negotiation: Negotiation) -> HttpResponse:
    seating.revoke(request.user, negotiation.pk, **valid(forms.LinkForm(request.POST)))
    return changed(HttpResponse())


@require_POST
@for_facilitator
def password_link(request: Request, negotiation: Negotiation) -> HttpResponse:
    person = valid(forms.PersonForm(request.POST))
    path = accounts.password_link_for_member(request.user, negotiation.pk, **person)
    return changed(render(request, "panel/link.html", {"address": full_address(request, path)}))


@require_POST
@for_facilitator
def bound(request: Request, negotiation: Negotiation) -> HttpResponse:
    seat = seat_of(negotiation, valid(forms.SeatForm(request.POST))["seat_id"])
    form = forms.SeatForm(request.POST)
    form.fields |= {
        key: TypedNumber(near(negotiation, seat), required=False) for key in ("lowest", "highest")
    }
    steering.bound(request.user, negotiation.pk, **valid(form))
    return changed()


@require_POST
@for_facilitator
def edit_tender(request: Request, negotiation: Negotiation, revise: bool) -> HttpResponse:
    return go(request, drafts.from_negotiation(request.user, negotiation, revise))
