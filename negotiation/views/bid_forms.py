from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_http_methods, require_safe

from negotiation.forms.fields import Words, valid
from negotiation.pages.upload.answers import answers_to
from negotiation.reports.formats import XLSX
from negotiation.services.base import Refused
from negotiation.services.tenders.bid_forms import invite
from negotiation.views.base import Request, go
from negotiation.views.history import download
from solver.errors import InputError
from solver.files.tables import Tables
from solver.reading.bid_forms.writing import invitation_to, write_form, write_forms, zipped


class _Invited(forms.Form):
    vendor = Words()


class _Wanted(forms.Form):
    vendor = forms.CharField(required=False, strip=False)
    closes = forms.DateField(required=False)


@require_http_methods(["GET", "POST"])
def bid_forms(request: Request, draft_id: int) -> HttpResponse:
    draft = get_object_or_404(request.user.drafts, pk=draft_id)
    if request.method == "POST":
        invite(request.user, draft, [valid(_Invited(request.POST))["vendor"]])
        return go(request, "draft-forms", draft.pk)
    tables, lacking = Tables.stored(draft.tables), ""
    try:
        items = len(invitation_to(tables, None).needs)
    except InputError as error:
        items, lacking = 0, str(error)
    answers = answers_to(tables)
    context = {
        "draft": draft,
        "answers": answers,
        "answered": sum(bool(answer.items) for answer in answers),
        "item_count": items,
        "lacking": lacking,
    }
    return render(request, "upload/bid_forms.html", context)


@require_safe
def form_files(request: Request, draft_id: int) -> HttpResponse:
    """One vendor's form, or everyone's in an archive."""
    draft = get_object_or_404(request.user.drafts, pk=draft_id)
    tables, wanted = Tables.stored(draft.tables), valid(_Wanted(request.GET))
    vendors = [answer.vendor for answer in answers_to(tables)]
    try:
        invitation = invitation_to(tables, wanted["closes"])
    except InputError as error:
        raise Refused(str(error)) from None
    if not (vendor := wanted["vendor"]):
        archive = zipped(write_forms(invitation, vendors))
        return download(archive, draft.name, "-bid-forms.zip", "application/zip")
    if vendor not in vendors:
        raise Http404
    return download(write_form(invitation, vendor), f"{draft.name} {vendor}", ".xlsx", XLSX)
