from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from negotiation.forms.fields import valid
from negotiation.forms.room import ApprovalForm, CommentForm, StepForm, VoteForm, read_levels
from negotiation.models import Negotiation
from negotiation.pages.play.common import common_of
from negotiation.pages.play.levels import Hint, level_hint
from negotiation.pages.play.room import Room, Screen
from negotiation.services.base import Refused
from negotiation.services.protocol import play
from negotiation.views.base import Request, action, changed, for_members, for_the_room, frequent
from negotiation.views.live import live_page

room, live = live_page("room/room.html", Room, for_the_room)
screen, screen_live = live_page("room/screen.html", Screen, for_the_room)
approve = action(play.approve, ApprovalForm)
vote = action(play.vote, VoteForm)
comment = action(play.comment, CommentForm)


@require_POST
@for_members
@frequent
def levels(request: Request, negotiation: Negotiation) -> HttpResponse:
    step_id = valid(StepForm(request.POST))["step_id"]
    named = {seat.pk: level for seat, level in read_levels(negotiation, request.POST).items()}
    play.name_levels(request.user, negotiation.pk, step_id, named)
    return changed()


@require_POST
@for_members
@frequent
def hint(request: Request, negotiation: Negotiation) -> HttpResponse:
    """How a level is being read, while it is typed. A POST keeps it out of access logs."""
    common = common_of(negotiation)
    try:
        seat, level = read_levels(negotiation, request.POST, ask_about_slips=False).popitem()
    except Refused as error:
        return render(request, "room/parts.html#hint", {"hint": Hint(warning=str(error))})
    measure = common.stakes.measures.get(seat.objective)
    found = level_hint(measure, level, common.prices, negotiation.on_range) if measure else Hint()
    return render(request, "room/parts.html#hint", {"hint": found, "seat": seat})
