"""Letters and orders: their details, a look at each, and each as a file."""

import base64

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST, require_safe

from negotiation.forms.fields import valid
from negotiation.forms.paperwork import DetailsForm, VendorForm
from negotiation.models import Negotiation
from negotiation.pages.paperwork import PaperworkPage, VendorPage, VendorRow
from negotiation.reports.catalogue import missing_fonts
from negotiation.reports.writers.vendor_files import VENDOR_FILES
from negotiation.services.base import Stale
from negotiation.services.records import paperwork
from negotiation.views.base import Request, for_facilitator, for_members, go
from negotiation.views.history import download


def _page(negotiation: Negotiation) -> PaperworkPage:
    if not negotiation.current_version.outline["vendors"]:
        raise Http404  # A general program has nobody to write to.
    return PaperworkPage(negotiation)


def _vendor(page: PaperworkPage, number: int) -> VendorRow:
    if not page.agreed:
        raise Stale("Orders and letters are made from the agreed award, and there is none.")
    if row := page.vendor(number):
        return row
    raise Http404


@require_safe
@for_members
def overview(request: Request, negotiation: Negotiation) -> HttpResponse:
    page = _page(negotiation)
    context = {
        "negotiation": negotiation,
        "page": page,
        "form": DetailsForm(page.stationery, scored=page.is_scored),
        "missing_fonts": missing_fonts(negotiation),
    }
    return render(request, "paperwork/overview.html", context)


@require_POST
@for_facilitator
def save_details(request: Request, negotiation: Negotiation) -> HttpResponse:
    valid(form := DetailsForm(_page(negotiation).stationery, request.POST, request.FILES))
    paperwork.save_details(request.user, negotiation.pk, *form.parts())
    return go(request, "paperwork", negotiation.pk)


@require_safe
@for_members
def logo(request: Request, negotiation: Negotiation) -> HttpResponse:
    if not (content := base64.b64decode(paperwork.letterhead().logo)):
        return HttpResponse(status=204)
    return HttpResponse(content, "image/png" if content.startswith(b"\x89PNG") else "image/jpeg")


@require_safe
@for_members
def vendor(request: Request, negotiation: Negotiation, number: int) -> HttpResponse:
    everyone = _page(negotiation)
    page = VendorPage(everyone, _vendor(everyone, number))
    context = {"negotiation": negotiation, "page": page, "form": VendorForm(page.details)}
    return render(request, "paperwork/vendor.html", context)


@require_POST
@for_facilitator
def save_vendor(request: Request, negotiation: Negotiation, number: int) -> HttpResponse:
    page = _page(negotiation)
    row = _vendor(page, number)
    if request.POST.get("step_id") != str(negotiation.step_id):
        raise Stale("That was about an earlier agreement, so nothing was changed.")
    now = page.stationery.details_of(row.to.vendor)
    valid(form := VendorForm(now, request.POST, reasons=row.to.explanations))
    paperwork.save_vendor(request.user, negotiation.pk, row.to.vendor.name, form.details())
    shown = page.after(row) if "go_on" in request.POST else row
    if shown is None:
        return go(request, "paperwork", negotiation.pk)
    return go(request, "paperwork-vendor", negotiation.pk, shown.to.number)


@require_safe
@for_members
def vendor_file(request: Request, negotiation: Negotiation, number: int, kind: str) -> HttpResponse:
    page = _page(negotiation)
    to, file = _vendor(page, number).to, VENDOR_FILES.get(kind)
    if file is None or not file.is_for(to):
        raise Http404
    [content] = file.write([file.document(to, page.dispatch)])
    return download(content, to.vendor.name, f"-{file.name}", file.media_type)
