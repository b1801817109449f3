"""The pages that only read: the tender, the steps, the log and the downloads."""

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from negotiation.display import tender_tables
from negotiation.display.differences import differences
from negotiation.middleware import refusal
from negotiation.models import Negotiation, Step, Version
from negotiation.objectives.measures import measures_of
from negotiation.pages.awards.summary import AwardSummary
from negotiation.pages.history import TenderPage
from negotiation.pages.play.steps import shown_steps
from negotiation.reports.catalogue import documents, missing_fonts
from negotiation.reports.formats import FORMATS, XLSX
from negotiation.reports.render import rendered
from negotiation.reports.writers.process import Unavailable
from negotiation.services.records.paperwork import stationery_of
from negotiation.services.records.signing import key_fingerprint
from negotiation.services.records.snapshot import record_of
from negotiation.views.base import Request, for_members
from solver.files.lp import write_lp
from solver.files.tables import flatten
from solver.files.workbook import write_workbook
from solver.problem import Tender


def download(content: bytes, name: str, ending: str, media_type: str) -> HttpResponse:
    filename = (slugify(name, allow_unicode=True)[:80] or "parley") + ending
    disposition = content_disposition_header(True, filename) or ""
    return HttpResponse(content, media_type, headers={"Content-Disposition": disposition})


def _version(request: Request, negotiation: Negotiation) -> Version:
    versions = Paginator(negotiation.versions.order_by("number").defer("preparation", "problem"), 1)
    return versions.get_page(request.GET.get("version", negotiation.current_version.number))[0]


def _differences(version: Version) -> list[str]:
    """Worked out for a revision from before they were stored."""
    if version.differences or version.number == 1:
        return list(version.differences)
    before = version.negotiation.versions.defer("problem", "preparation")
    return differences(before.get(number=version.number - 1).parsed, version.parsed)


@require_safe
@for_members
def tender(request: Request, negotiation: Negotiation) -> HttpResponse:
    version = _version(request, negotiation)
    problem, measures = version.parsed, measures_of(version.outline, version.payoff)
    page = TenderPage(problem, request.GET.dict()) if isinstance(problem, Tender) else None
    tables = page.terms if page else tender_tables.terms_tables(problem)
    if measures and not negotiation.by_points:
        tables.append(tender_tables.payoff_rows(measures, version.payoff))
    context = {
        "negotiation": negotiation,
        "version": version,
        "versions": negotiation.versions.order_by("number").values("number", "note"),
        "differences": _differences(version),
        "summary": tender_tables.summary(problem),
        "aims": tender_tables.objectives_table(measures),
        "page": page,
        "tables": tables,
    }
    return render(request, "history/tender.html", context)


@require_safe
@for_members
def workbook(request: Request, negotiation: Negotiation) -> HttpResponse:
    problem = _version(request, negotiation).parsed
    if not isinstance(problem, Tender):
        raise Http404
    return download(write_workbook(flatten(problem)), problem.name, "-tender.xlsx", XLSX)


def _steps(negotiation: Negotiation) -> QuerySet[Step]:
    """A step may have opened before the points were left to decide. Nothing came of it."""
    steps = negotiation.steps.all()
    return steps.filter(awarded=True) if negotiation.by_points else steps


@require_safe
@for_members
def history(request: Request, negotiation: Negotiation) -> HttpResponse:
    newest_first = _steps(negotiation).order_by("-pk").values_list("pk", flat=True)
    page = Paginator(newest_first, 25).get_page(request.GET.get("page"))
    steps = shown_steps(negotiation.steps.filter(pk__in=list(page)))[::-1]
    context = {
        "negotiation": negotiation,
        "steps": steps,
        "pages": page,
        "documents": documents(negotiation),
        "missing_fonts": missing_fonts(negotiation),
        "key": key_fingerprint(),
    }
    return render(request, "history/history.html", context)


@require_safe
@for_members
def step(request: Request, negotiation: Negotiation, number: int) -> HttpResponse:
    if not (attempts := _steps(negotiation).filter(number=number)):
        raise Http404
    summaries = {attempt.pk: AwardSummary(attempt) for attempt in attempts if attempt.awarded}
    context = {
        "negotiation": negotiation,
        "number": number,
        "attempts": [(shown, summaries.get(shown.pk)) for shown in shown_steps(attempts)[::-1]],
        "comments": negotiation.comments.filter(step_number=number),
        "missing_fonts": missing_fonts(negotiation),
    }
    return render(request, "history/step.html", context)


@require_safe
@for_members
def log(request: Request, negotiation: Negotiation) -> HttpResponse:
    page = Paginator(negotiation.events.order_by("-pk"), 200).get_page(request.GET.get("page"))
    return render(request, "history/log.html", {"negotiation": negotiation, "pages": page})


@require_safe
@for_members
def export(
    request: Request, negotiation: Negotiation, kind: str, number: int | None = None
) -> HttpResponse:
    if kind not in FORMATS or (
        number is not None and not negotiation.steps.filter(number=number).exists()
    ):
        raise Http404
    try:
        content = rendered(record_of(negotiation.pk, number), kind, stationery_of(negotiation.pk))
    except Unavailable as error:
        return refusal(request, str(error), error.status)
    ending = (f"-step-{number}" if number else "") + FORMATS[kind].ending
    return download(content, negotiation.name, ending, FORMATS[kind].media_type)


@require_safe
@for_members
def model(request: Request, negotiation: Negotiation, step_id: int) -> HttpResponse:
    found = get_object_or_404(negotiation.steps, pk=step_id, levels_revealed=True)
    ranges = found.version.payoff.objectives if negotiation.on_range else ()
    content = write_lp(found.version.parsed, found.levels(), ranges)
    return download(content, negotiation.name, f"-step-{found.number}.lp", "text/plain")
