from functools import partial

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from negotiation.forms.editor import apply_edit, word
from negotiation.pages.editor import SECTIONS, Editor
from negotiation.reports.formats import XLSX
from negotiation.services.tenders import drafts
from negotiation.views.base import Request, go
from negotiation.views.history import download
from solver.files.tables import Tables
from solver.files.workbook import write_workbook


@require_http_methods(["GET", "POST"])
def editor(request: Request, draft_id: int, section: str) -> HttpResponse:
    """A saved cell and a review answer with the regions that they change; the rest, the page."""
    draft = get_object_or_404(request.user.drafts.defer("tables"), pk=draft_id)
    if section not in SECTIONS:
        raise Http404
    post = request.POST
    if request.method == "POST":
        draft = drafts.change(request.user, draft_id, partial(apply_edit, post))
    at_work = request.method == "POST" or request.headers.get("HX-Target") == "editor"
    page = Editor(draft, section, request.GET, at_work, posted=post)
    swapping = ("cell" in post and "redraw" not in post) or "review" in request.GET
    return render(request, "editor/editor.html", {"page": page, "swapping": swapping})


@require_POST
def start(request: Request, draft_id: int) -> HttpResponse:
    get_object_or_404(request.user.drafts.only("owner"), pk=draft_id)
    return go(request, "panel", drafts.start(request.user, draft_id, word(request.POST, "note")).pk)


@require_POST
def discard(request: Request, draft_id: int) -> HttpResponse:
    get_object_or_404(request.user.drafts.only("owner"), pk=draft_id)
    drafts.discard(request.user, draft_id)
    return go(request, "home")


@require_safe
def workbook(request: Request, draft_id: int) -> HttpResponse:
    draft = get_object_or_404(request.user.drafts, pk=draft_id)
    return download(write_workbook(Tables.stored(draft.tables)), draft.name, "-tender.xlsx", XLSX)
