"""Pages that follow along."""

import time
from collections.abc import Callable

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from negotiation.live.stamp import Stamp
from negotiation.models import Negotiation, Phase, Worker
from negotiation.pages.play.state import State
from negotiation.services.people import seating
from negotiation.views.base import Request, View, frequent


def _pace(page: State) -> int:
    if page.negotiation.ended:
        return 5000
    if page.negotiation.phase in (Phase.PREPARING, Phase.SOLVING):
        return 250
    # Nothing moves on until the viewer acts, so their own turn can be polled at leisure.
    return 1500 if page.my_turn else 600


def _checked(request: Request, negotiation: Negotiation, seen: Stamp | None) -> Stamp:
    if seen and seen.is_fresh:
        return seen
    if "pushed" not in request.GET:  # Otherwise the watcher notes it, for all pages at once.
        seating.mark_seen(request.user, negotiation)
    blank = Stamp(negotiation.pk, -1, "", 0, True, 0)
    return (seen or blank)._replace(worker_alive=Worker.any_alive(), checked_at=time.time())


def _outdated_part(page: State, seen: Stamp) -> str:
    if seen.revision < page.negotiation.scene:
        return "#live"
    return "#turn" if seen.own_acts == page.own_acts else "#own-act"


def live_page(template: str, kind: type[State], who: Callable[[View], View]) -> tuple[View, View]:
    """A page, and the view that it polls, which redraws as little as it can."""

    def draw(request: Request, page: State, stamp: Stamp, part: str) -> HttpResponse:
        negotiation = page.negotiation
        stamp = stamp._replace(
            revision=negotiation.revision,
            own_acts=page.own_acts,
            pace=_pace(page),
            viewer=request.user.pk,
            shows_presence=page.shows_presence,
        )
        page.worker_missing = not stamp.worker_alive
        poll = request.path if part else f"{request.path}live/"
        context = {"negotiation": negotiation, "page": page, "stamp": stamp, "poll": poll}
        return render(request, template + part, context | {"swapping": bool(part)})

    @require_safe
    @who
    def whole(request: Request, negotiation: Negotiation) -> HttpResponse:
        return draw(
            request, kind(negotiation, request.user), _checked(request, negotiation, None), ""
        )

    def poll(request: Request, negotiation: Negotiation) -> HttpResponse:
        seen = Stamp.read(request.GET.get("stamp", ""))
        seen = seen if seen and seen.negotiation == negotiation.pk else None
        stamp = _checked(request, negotiation, seen)
        if seen and seen.revision == negotiation.revision and stamp is seen:
            return HttpResponse(status=204)
        if not seen or seen.worker_alive != stamp.worker_alive or kind.shows_presence:
            return draw(request, kind(negotiation, request.user), stamp, "#live")
        if seen.revision == negotiation.revision:
            context = {"stamp": stamp, "poll": request.path, "swapping": True}
            return render(request, "negotiation.html#pulse", context)
        page = kind(negotiation, request.user)
        return draw(request, page, stamp, _outdated_part(page, seen))

    return whole, require_safe(who(frequent(poll) if kind.is_room else poll))
