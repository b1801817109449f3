"""The list of negotiations, and the ways to start one."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from negotiation import demo
from negotiation.pages.facilitate import overview
from negotiation.reports.formats import XLSX
from negotiation.services.protocol import setup
from negotiation.services.tenders import drafts
from negotiation.views.base import Request, go
from negotiation.views.history import download
from solver.examples import example
from solver.files.tables import blank_tables, new_tables
from solver.files.workbook import write_workbook
from solver.reading.tender.building import NEW_TENDER


@require_safe
def home(request: Request) -> HttpResponse:
    rows = overview(request.user)
    context = {
        "current": [row for row in rows if not row[0].archived],
        "archived": [row for row in rows if row[0].archived],
        "drafts": request.user.drafts.defer("tables").order_by("-changed_at"),
    }
    return render(request, "home/home.html", context)


@require_POST
def start(request: Request, source: str) -> HttpResponse:
    if source == "finished":
        return go(request, demo.play_example(request.user))
    if source == "blank":
        return go(request, drafts.create(request.user, new_tables(NEW_TENDER)))
    if source not in ("bakery", "bakery-monthly", "packaging", "workwear"):
        raise Http404
    return go(request, "panel", setup.create(request.user, example(source)).pk)


@require_safe
def blank_workbook(request: Request) -> HttpResponse:
    return download(write_workbook(blank_tables(NEW_TENDER)), "tender", ".xlsx", XLSX)
