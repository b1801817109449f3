from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods

from negotiation.forms.fields import valid
from negotiation.forms.upload.deciding import Match
from negotiation.pages.upload.comparison import LikeWithLike
from negotiation.services.tenders import quotes
from negotiation.views.base import Request
from solver.files.tables import Tables


@require_http_methods(["GET", "POST"])
def matches(request: Request, draft_id: int) -> HttpResponse:
    """Compare like with like, for a draft whose files are long gone."""
    draft = get_object_or_404(request.user.drafts, pk=draft_id)
    if request.POST.get("do"):
        given = valid(Match(request.POST))
        draft = quotes.rematch(request.user, draft, given["line"], given["to"], given["units"])
    tables = Tables.stored(draft.tables)
    currency = str(tables.rows["tender"][0].get("currency") or "")
    comparison = quotes.kept_with(draft).comparison(tables)
    swapping = request.method == "POST"
    context = {
        "draft": draft,
        "like": LikeWithLike(comparison, currency, request.POST.get("part", "")),
        "swapping": swapping,
    }
    return render(request, "upload/rematched.html" if swapping else "upload/matches.html", context)
