"""The points, and the panel that gives them."""

from functools import wraps
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from negotiation.forms import marking as forms
from negotiation.forms.fields import valid
from negotiation.models import Negotiation, Phase
from negotiation.pages.marking.own_marks import OwnMarks
from negotiation.pages.marking.points import PointsPage
from negotiation.services.people import evaluators, rulings
from negotiation.services.protocol.marking import marks, moderation, signatures
from negotiation.views.base import (
    Request,
    View,
    action,
    changed,
    for_declared,
    for_facilitator,
    full_address,
    go,
)
from negotiation.views.live import live_page


def _with_points(view: View) -> View:
    """These views keep the prices from evaluators by themselves."""

    @for_declared
    @wraps(view)
    def checked(request: Request, negotiation: Negotiation, **path: Any) -> HttpResponse:
        if not negotiation.current_version.has_points:
            raise Http404
        return view(request, negotiation, **path)

    return checked


points, live = live_page("marking/points.html", PointsPage, _with_points)
choose_way = action(moderation.choose_way, forms.WayForm, for_facilitator)
add_evaluator = action(evaluators.add, forms.NewEvaluatorForm, for_facilitator)
take_place = action(evaluators.take, forms.EvaluatorForm, for_facilitator)
remove_evaluator = action(evaluators.remove, forms.EvaluatorForm, for_facilitator)
begin = action(marks.begin, forms.BeginForm, for_facilitator)
close = action(marks.close, who=for_facilitator)
moderate = action(moderation.reopen, who=for_facilitator)
agree = action(moderation.agree, forms.AgreedMarkForm, _with_points)
finish = action(moderation.finish, who=for_facilitator)
sign = action(signatures.sign, forms.SignatureForm, _with_points)
rule = action(rulings.rule, forms.RulingForm, for_facilitator)


@require_POST
@for_facilitator
def invite(request: Request, negotiation: Negotiation) -> HttpResponse:
    given = valid(forms.InviteForm(request.POST))
    invitation = evaluators.invite(request.user, negotiation.pk, **given)
    context = {"invitation": invitation, "address": full_address(request, invitation.path)}
    return changed(render(request, "facilitate/link.html", context))


@require_safe
@_with_points
def own_marks(request: Request, negotiation: Negotiation) -> HttpResponse:
    evaluator = negotiation.evaluators.filter(account=request.user).first()
    if evaluator is None or negotiation.phase != Phase.MARKING or negotiation.bar_on(request.user):
        return go(request, "points", negotiation.pk)
    page = OwnMarks(negotiation, evaluator, request.user)
    return render(request, "marking/own_marks.html", {"negotiation": negotiation, "page": page})


@require_POST
@_with_points
def save_mark(request: Request, negotiation: Negotiation) -> HttpResponse:
    given = valid(forms.OwnMarkForm(request.POST))
    marks.save(request.user, negotiation.pk, **given)
    return render(request, "marking/own_marks.html#saved", {"box": given})


@require_POST
@_with_points
def hand_in(request: Request, negotiation: Negotiation) -> HttpResponse:
    marks.hand_in(request.user, negotiation.pk, **valid(forms.EvaluatorForm(request.POST)))
    return go(request, "points", negotiation.pk)
