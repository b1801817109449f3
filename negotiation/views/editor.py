from functools import partial

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from negotiation.forms.fields import Words
from negotiation.pages.editor import SECTIONS, Editor
from negotiation.reports.formats import XLSX
from negotiation.services import drafts
from negotiation.services.base import Refused
from negotiation.views.base import Request, go
from negotiation.views.history import download
from solver.files import editing
from solver.files.tables import Tables
from solver.files.workbook import write_workbook


def _word(request: Request, key: str) -> str:
    return Words().to_python(request.POST.get(key, "")[:2000])


def _apply(request: Request, tables: Tables) -> None:
    table, row, name = (_word(request, key) for key in ("table", "row", "name"))
    match _word(request, "do"):
        case "add":
            editing.add_row(tables, table)
        case "total":
            cells = {"name": name, "kind": "total", "of": name, "sense": _word(request, "sense")}
            editing.add_row(tables, "objectives", **cells)
        case "criterion":
            editing.add_criterion(tables, row, name)
        case "delete":
            editing.delete_row(tables, table, row)
        case "measure":
            editing.add_measure(tables, table, name)
        case "unmeasure":
            editing.delete_measure(tables, table, name)
        case "" if (address := _word(request, "cell")).count(".") >= 2:
            table, row, key = address.split(".", 2)
            editing.set_cell(tables, table, row, key, _word(request, "text"))
        case _:
            raise Refused("That is not something the editor can do.")


@require_http_methods(["GET", "POST"])
def editor(request: Request, draft_id: int, section: str) -> HttpResponse:
    """A saved cell answers with the regions that it changes; anything else, with the page."""
    draft = get_object_or_404(request.user.drafts, pk=draft_id)
    if section not in SECTIONS:
        raise Http404
    if request.method == "POST":
        draft = drafts.change(request.user, draft_id, partial(_apply, request))
    swapping = "cell" in request.POST and "redraw" not in request.POST
    return render(
        request,
        "editor/editor.html",
        {"page": Editor(draft, section, request.GET), "swapping": swapping},
    )


@require_POST
def start(request: Request, draft_id: int) -> HttpResponse:
    get_object_or_404(request.user.drafts.only("owner"), pk=draft_id)
    return go(request, "panel", drafts.start(request.user, draft_id, _word(request, "note")).pk)


@require_POST
def discard(request: Request, draft_id: int) -> HttpResponse:
    get_object_or_404(request.user.drafts.only("owner"), pk=draft_id)
    drafts.discard(request.user, draft_id)
    return go(request, "home")


@require_safe
def workbook(request: Request, draft_id: int) -> HttpResponse:
    draft = get_object_or_404(request.user.drafts, pk=draft_id)
    return download(
        write_workbook(Tables.model_validate(draft.tables)), draft.name, "-tender.xlsx", XLSX
    )
