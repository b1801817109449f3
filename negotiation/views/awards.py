"""Seeing, comparing and changing awards."""

from dataclasses import fields
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from negotiation.candidates import DRAFT, Candidate
from negotiation.forms import awards as forms
from negotiation.forms.fields import valid
from negotiation.models import Negotiation
from negotiation.pages.awards.award import AwardPage, Onlooker
from negotiation.pages.awards.comparison import Comparison, SideBySide
from negotiation.pages.awards.item import ItemBids
from negotiation.pages.awards.visible_grid import Filters
from negotiation.services.base import Refused, Stale
from negotiation.services.protocol import awards
from negotiation.views.base import Request, for_members, go
from solver.problem import Program


def _onlooker(request: Request, negotiation: Negotiation) -> Onlooker:
    onlooker = Onlooker(negotiation, request.user)
    if not onlooker.candidates.never_compared:
        return onlooker
    awards.start_comparison(negotiation.pk)
    return Onlooker(negotiation, request.user)


def _found(onlooker: Onlooker, key: str) -> Candidate:
    if candidate := onlooker.candidates.get(key):
        return candidate
    raise Http404


def _draw(request: Request, template: str, onlooker: Onlooker, **context: Any) -> HttpResponse:
    """The whole page, or only its regions when the page itself asks."""
    swapping = "HX-Current-URL" in request.headers
    context |= {"negotiation": onlooker.negotiation, "onlooker": onlooker, "swapping": swapping}
    return render(request, f"awards/{template}.html{'#live' * swapping}", context)


def _redraw(response: HttpResponse | None = None) -> HttpResponse:
    response = response or HttpResponse(status=204)
    response["HX-Trigger"] = "awards-changed"
    return response


@require_safe
@for_members
def award(request: Request, negotiation: Negotiation, key: str = "") -> HttpResponse:
    onlooker, query = _onlooker(request, negotiation), request.GET
    if key == DRAFT and not onlooker.candidates.sketch:  # Proposed, discarded or revised away.
        return go(request, "latest-award", negotiation.pk)
    candidate = _found(onlooker, key) if key else onlooker.candidates.latest
    if candidate is None:
        return _draw(request, "none", onlooker)
    filters = Filters(**{field.name: query.get(field.name, "")[:300] for field in fields(Filters)})
    page = AwardPage(onlooker, candidate, query.get("against", ""), filters)
    return _draw(request, "award", onlooker, page=page)


def _item(onlooker: Onlooker, key: str, number: int) -> dict[str, Any]:
    page = AwardPage(onlooker, _found(onlooker, key), "", Filters())
    grid = page.shown.grid
    if grid is None or number >= len(grid.rows):
        raise Http404
    bids = ItemBids(grid, grid.rows[number])
    return {"negotiation": onlooker.negotiation, "page": page, "item_bids": bids}


@require_safe
@for_members
def item(request: Request, negotiation: Negotiation, key: str, number: int) -> HttpResponse:
    context = _item(Onlooker(negotiation, request.user), key, number)
    return render(request, "awards/item.html", context)


@require_safe
@for_members
def compare(request: Request, negotiation: Negotiation) -> HttpResponse:
    onlooker = _onlooker(request, negotiation)
    if not onlooker.candidates.found:
        return _draw(request, "none", onlooker)
    return _draw(request, "compare", onlooker, table=Comparison(onlooker))


@require_safe
@for_members
def side_by_side(request: Request, negotiation: Negotiation) -> HttpResponse:
    onlooker, keys = Onlooker(negotiation, request.user), request.GET.getlist("award")
    if len(keys) != 2:
        raise Refused("Choose two awards to see side by side.")
    left, right = (_found(onlooker, key) for key in keys)
    if left.version.outline["currency"] != right.version.outline["currency"]:
        raise Refused("A revision changed the currency, so these two cannot be compared.")
    pair = SideBySide(left, right)
    return render(request, "awards/pair.html", {"negotiation": negotiation, "pair": pair})


@require_safe
@for_members
def news(request: Request, negotiation: Negotiation) -> HttpResponse:
    same = request.GET.get("seen") == Onlooker(negotiation, request.user).news
    return HttpResponse(status=204) if same else _redraw()


@require_POST
@for_members
def start_draft(request: Request, negotiation: Negotiation) -> HttpResponse:
    awards.start_draft(request.user, negotiation, **valid(forms.BaseForm(request.POST)))
    return go(request, "award", negotiation.pk, DRAFT)


@require_POST
@for_members
def discard_draft(request: Request, negotiation: Negotiation) -> HttpResponse:
    awards.discard_draft(request.user, negotiation)
    return go(request, "latest-award", negotiation.pk)


@require_POST
@for_members
def pin(request: Request, negotiation: Negotiation) -> HttpResponse:
    awards.add_pin(request.user, negotiation, *forms.read_pin(request.POST))
    return _redraw() if "stay" in request.POST else go(request, "award", negotiation.pk, DRAFT)


@require_POST
@for_members
def unpin(request: Request, negotiation: Negotiation) -> HttpResponse:
    awards.remove_pin(request.user, negotiation, **valid(forms.UnpinForm(request.POST)))
    return _redraw()


@require_POST
@for_members
def solve_rest(request: Request, negotiation: Negotiation) -> HttpResponse:
    awards.solve_rest(request.user, negotiation, **valid(forms.RestForm(request.POST)))
    return _redraw()


@require_POST
@for_members
def edit_item(request: Request, negotiation: Negotiation, number: int) -> HttpResponse:
    tender = negotiation.current_version.parsed
    if isinstance(tender, Program) or number >= len(tender.items):
        raise Stale("There is no such item in this tender.")
    quantities = forms.read_quantities(tender, tender.items[number], request.POST)
    awards.set_quantities(request.user, negotiation, tender.items[number].name, quantities)
    context = _item(Onlooker(negotiation, request.user), DRAFT, number) | {"swapping": True}
    return _redraw(render(request, "awards/item.html#verdict", context))


@require_POST
@for_members
def edit_variables(request: Request, negotiation: Negotiation) -> HttpResponse:
    program = negotiation.current_version.parsed
    if not isinstance(program, Program):
        raise Refused("A tender has items, not variables.")
    awards.set_variables(request.user, negotiation, forms.read_variables(program, request.POST))
    return _redraw()


@require_POST
@for_members
def propose(request: Request, negotiation: Negotiation) -> HttpResponse:
    given = valid(forms.ProposalForm(request.POST))
    proposal = awards.propose(request.user, negotiation.pk, **given)
    return go(request, "award", negotiation.pk, proposal.key)


@require_POST
@for_members
def withdraw(request: Request, negotiation: Negotiation) -> HttpResponse:
    awards.withdraw(request.user, negotiation.pk, **valid(forms.WithdrawalForm(request.POST)))
    return _redraw()
