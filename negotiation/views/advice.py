from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from negotiation.forms.fields import valid
from negotiation.forms.room import SuggestionForm, WhyNotForm, read_levels
from negotiation.models import Job, Negotiation
from negotiation.pages.answers import answer_to, trade_off_map
from negotiation.pages.state import State
from negotiation.services import advice
from negotiation.views.base import Request, action, for_members

suggest = action(advice.suggest, SuggestionForm)


def _answer(request: Request, negotiation: Negotiation, job: Job) -> HttpResponse:
    return render(request, "advice/answer.html", {"negotiation": negotiation} | answer_to(job))


@require_POST
@for_members
def what_if(request: Request, negotiation: Negotiation) -> HttpResponse:
    levels = {
        seat.objective: level for seat, level in read_levels(negotiation, request.POST).items()
    }
    return _answer(request, negotiation, advice.what_if(request.user, negotiation, levels))


@require_POST
@for_members
def why_not(request: Request, negotiation: Negotiation) -> HttpResponse:
    job = advice.why_not(request.user, negotiation, **valid(WhyNotForm(request.POST)))
    return _answer(request, negotiation, job)


@require_safe
@for_members
def answer(request: Request, negotiation: Negotiation, job_id: int) -> HttpResponse:
    """A what-if is its asker's alone; a why-not rests on revealed levels."""
    visible = negotiation.jobs.filter(owner=request.user) | negotiation.jobs.filter(
        kind=Job.Kind.WHY_NOT
    )
    return _answer(request, negotiation, get_object_or_404(visible, pk=job_id))


@require_safe
@for_members
def trade_offs(request: Request, negotiation: Negotiation) -> HttpResponse:
    found = trade_off_map(State(negotiation, request.user), request.GET.get("focus", ""))
    return render(request, "advice/map.html", {"negotiation": negotiation} | found)
