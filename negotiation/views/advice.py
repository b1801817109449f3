from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST, require_safe

from negotiation.forms.fields import valid
from negotiation.forms.room import SuggestionForm, WhyNotForm, read_levels
from negotiation.models import Job, Negotiation, Worker
from negotiation.pages.play.answers import TOPICS, Exploring, reply_to
from negotiation.services.protocol import advice, jobs
from negotiation.views.base import Request, action, for_members

suggest = action(advice.suggest, SuggestionForm)


def _answer(request: Request, negotiation: Negotiation, job: Job) -> HttpResponse:
    worker_missing = job.pending and not Worker.any_alive()
    shown = {"job": job, "reply": reply_to(job), "worker_missing": worker_missing}
    return render(request, "advice/answer.html", shown | {"negotiation": negotiation})


@require_POST
@for_members
def what_if(request: Request, negotiation: Negotiation) -> HttpResponse:
    sent = read_levels(negotiation, request.POST)
    levels = {seat.objective: level for seat, level in sent.items()}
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
    visible = negotiation.jobs.filter(
        owner=request.user, kind=Job.Kind.WHAT_IF
    ) | negotiation.jobs.filter(kind=Job.Kind.WHY_NOT)
    return _answer(request, negotiation, get_object_or_404(visible, pk=job_id))


@require_safe
@for_members
def trade_offs(request: Request, negotiation: Negotiation) -> HttpResponse:
    page = Exploring(negotiation, request.user)
    if job := page.map_job:
        jobs.note_opened(job)
    found = page.trade_offs(job, request.GET.get("focus", "")) if job and job.result else None
    shown = {"negotiation": negotiation, "page": page, "job": job, "map": found}
    return render(request, "advice/map.html", shown)


@require_safe
@for_members
def explore(request: Request, negotiation: Negotiation, topic: str) -> HttpResponse:
    if topic not in TOPICS:
        raise Http404
    shown = {"negotiation": negotiation, "page": Exploring(negotiation, request.user)}
    return render(request, f"advice/explore.html#{topic}", shown)
