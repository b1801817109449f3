import re
from urllib.parse import urlencode

from django.http import HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, render
from django.templatetags.static import static
from django.views.decorators.http import require_http_methods, require_safe

from negotiation.forms.upload import Upload, read_upload
from negotiation.forms.upload.files import MOST_FILES
from negotiation.forms.upload.progress import progress_of, reporting
from negotiation.models import Draft
from negotiation.pages.upload.comparison import LikeWithLike
from negotiation.pages.upload.summary import Summary
from negotiation.pages.upload.viewer import Viewer
from negotiation.services.base import Refused
from negotiation.services.protocol import setup
from negotiation.services.tenders import quotes
from negotiation.services.tenders import upload as memory
from negotiation.views.base import Request, go
from solver.examples import catering_files
from solver.files.tables import Tables, counted_whole
from solver.files.text import CODE_PAGES
from solver.reading.loading import LARGEST_FILE
from solver.reading.outcome import Outcome, Spot
from solver.reading.plan import KINDS

_SUFFIXES = ".pdf,.docx,.eml,.msg,.zip,"
_SUFFIXES += ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.htm,.html,.mht,.mhtml,.xml,.json,.mop,.mps"


@require_http_methods(["GET", "POST"])
def upload(request: Request, draft_id: int | None = None) -> HttpResponse:
    draft = get_object_or_404(request.user.drafts, pk=draft_id) if draft_id else None
    if draft is None:
        setup.require_facilitator(request.user)
    if request.method == "GET":
        return _empty_page(request, draft)
    read = _read(request, draft, request.POST)
    if request.POST.get("forget"):
        memory.forget(request.user, read.plan)
        answers = read.plan.model_copy(update={"tables": []}).model_dump_json()
        kept = {"reading": answers, "encoding": read.plan.encoding or ""}
        read = _read(request, draft, QueryDict(urlencode(kept)))
    if request.POST.get("then") and read.is_ready:
        return _store(request, read, draft)
    outcome = read.outcome
    context = {
        "upload": read,
        "draft": draft,
        "summary": Summary(read, outcome) if outcome else None,
        "viewer": Viewer(read, outcome, _looking_at(request))
        if outcome and read.opened.sheets
        else None,
        "like": _like_with_like(request, outcome),
        "kinds": KINDS,
        "code_pages": CODE_PAGES,
        "encoding": request.POST.get("encoding") or read.plan.encoding,
        "swapping": True,
    }
    return render(request, "upload/preview.html", context)


@require_safe
def progress(request: Request) -> HttpResponse:
    setup.require_facilitator(request.user)
    return HttpResponse(progress_of(request.user.pk), content_type="text/plain; charset=utf-8")


def _empty_page(request: Request, draft: Draft | None) -> HttpResponse:
    context = {
        "draft": draft,
        "suffixes": _SUFFIXES,
        "most_files": MOST_FILES,
        "most_mb": LARGEST_FILE >> 20,
        "example": None if draft else _example_addresses(),
    }
    return render(request, "upload/upload.html", context)


def _example_addresses() -> dict[str, str]:
    return {file.name: static(f"catering/{file.name}") for file in catering_files()}


def _read(request: Request, draft: Draft | None, choices: QueryDict) -> Upload:
    base = Tables.model_validate(draft.tables) if draft else None
    known = quotes.known_to(request.user, draft)
    with reporting(request.user.pk) as report:
        return read_upload(request.FILES.getlist("files"), choices, base, known, report)


def _like_with_like(request: Request, outcome: Outcome | None) -> LikeWithLike | None:
    if not (outcome and outcome.comparison):
        return None
    currency = str(outcome.tables.rows["tender"][0].get("currency") or "")
    return LikeWithLike(outcome.comparison, currency, request.POST.get("part", ""))


def _looking_at(request: Request) -> Spot | None:
    found = re.fullmatch(r"([0-9]{1,6}),([0-9]{1,6}),([0-9]{1,6})", request.POST.get("at", ""))
    return (int(found[1]), int(found[2]), int(found[3])) if found else None


def _store(request: Request, read: Upload, draft: Draft | None) -> HttpResponse:
    if read.problem and request.POST["then"] == "negotiate" and not draft:
        return go(request, "panel", setup.create(request.user, read.problem).pk)
    if read.outcome is None:
        raise Refused("The editor is for tenders, and this is a general program.")
    outcome = read.for_storing(read.outcome)
    if not (draft or read.problem):
        outcome.tables = counted_whole(outcome.tables)
    return go(request, quotes.take_in(request.user, draft, read.plan, outcome))
