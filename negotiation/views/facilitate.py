from collections.abc import Callable

from django import forms as django_forms
from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from negotiation.forms import facilitate as forms
from negotiation.forms.fields import TypedNumber, valid
from negotiation.forms.room import StepForm
from negotiation.models import Negotiation, Seat
from negotiation.objectives.measures import Measure
from negotiation.pages.facilitate import Facilitation
from negotiation.services.base import Refused
from negotiation.services.people import accounts, interests, seating
from negotiation.services.protocol import play, steering
from negotiation.services.protocol.guards import seat_of
from negotiation.services.tenders import drafts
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
from solver.method.step import Level


def _action(
    service: Callable[..., object], form: type[django_forms.Form] = django_forms.Form
) -> View:
    return action(service, form, for_facilitator)


facilitate, live = live_page("facilitate/facilitate.html", Facilitation, for_facilitator)
configure = _action(steering.configure, forms.SettingsForm)
choose_shortfall = _action(steering.choose_shortfall, forms.ShortfallForm)
require_declarations = _action(interests.require_declarations, forms.DeclarationsForm)
approve_for = _action(play.approve, forms.ProxyAnswerForm)
vote_for = _action(play.vote, forms.ProxyAnswerForm)
pause = _action(steering.pause, forms.PauseForm)
remind = _action(steering.remind)
cancel_solve = _action(steering.cancel_solve, StepForm)
retry_solve = _action(steering.retry_solve)
solve_longer = _action(steering.solve_longer, forms.LongerForm)
propose = _action(steering.propose, forms.ProposalForm)
close = _action(steering.close, forms.CloseForm)
reopen = _action(steering.reopen, forms.ReopenForm)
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
    return changed(render(request, "facilitate/link.html", context))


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
    return changed(
        render(request, "facilitate/link.html", {"address": full_address(request, path)})
    )


def _seat_named(request: Request, negotiation: Negotiation) -> tuple[Seat, Measure]:
    seat = seat_of(negotiation, valid(forms.SeatForm(request.POST))["seat_id"])
    if measure := negotiation.current_version.measures.get(seat.objective):
        return seat, measure
    raise Refused("The tender is not ready yet.")


@require_POST
@for_facilitator
def bound(request: Request, negotiation: Negotiation) -> HttpResponse:
    """`own_lowest` and `own_highest` are in the player's unit, the others the solver's figures."""
    seat, measure = _seat_named(request, negotiation)
    form, ends = django_forms.Form(request.POST), [measure.span.worst, measure.span.best]
    for key in ("lowest", "highest"):
        label = f"{key.title()} level"
        if f"own_{key}" in request.POST:
            form.fields[f"own_{key}"] = forms.OwnFigure(measure, label=label, required=False)
        else:
            form.fields[key] = TypedNumber(ends, label=label, required=False)
    steering.bound(request.user, negotiation.pk, seat.pk, *valid(form).values())
    return changed()


@require_POST
@for_facilitator
def level_for(request: Request, negotiation: Negotiation) -> HttpResponse:
    seat, measure = _seat_named(request, negotiation)
    form = forms.ProxyLevelForm(request.POST)
    form.fields["level"] = forms.OwnFigure(measure, label=measure.title)
    given = valid(form)
    if measure.is_slip(given["level"]) and not given["sure"]:
        raise Refused(
            f"{measure.level_text(given['level'])} is far outside the range, {measure.worst} to "
            f"{measure.best}. Correct it, or tick the box if it is meant."
        )
    levels = {seat.pk: Level(kind=given["kind"], value=given["level"])}
    play.name_levels(request.user, negotiation.pk, given["step_id"], levels, given["proxy_reason"])
    return changed()


@require_POST
@for_facilitator
def edit_tender(request: Request, negotiation: Negotiation, revise: bool) -> HttpResponse:
    return go(request, drafts.from_negotiation(request.user, negotiation, revise))
