"""Export, then delete. The session remembers which archive this facilitator has downloaded."""

import io
import zipfile

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_http_methods, require_safe

from negotiation.models import Negotiation
from negotiation.reports.formats import FORMATS
from negotiation.reports.render import rendered
from negotiation.services.base import Refused
from negotiation.services.records import deletion
from negotiation.services.records.paperwork import stationery_of
from negotiation.services.records.snapshot import record_of
from negotiation.views.base import Request, for_facilitator, go
from negotiation.views.history import download

_ARCHIVED = {"json": "record", "pdf": "report", "xlsx": "workbook"}


def _session_key(negotiation: Negotiation) -> str:
    return f"archive of {negotiation.pk}"


@require_safe
@for_facilitator
def archive(request: Request, negotiation: Negotiation) -> HttpResponse:
    deletion.require_ended(negotiation)
    last_event = negotiation.events.latest("pk").pk
    record, content = record_of(negotiation.pk), io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as files:
        for kind, name in _ARCHIVED.items():
            files.writestr(
                name + FORMATS[kind].ending, rendered(record, kind, stationery_of(negotiation.pk))
            )
    request.session[_session_key(negotiation)] = [last_event, record.sealed()["fingerprint"]]
    return download(content.getvalue(), negotiation.name, "-archive.zip", "application/zip")


@require_http_methods(["GET", "HEAD", "POST"])
@for_facilitator
def delete(request: Request, negotiation: Negotiation) -> HttpResponse:
    deletion.require_ended(negotiation)
    if request.method != "POST":
        return render(request, "deletion/delete.html", {"negotiation": negotiation})
    if not (exported := request.session.get(_session_key(negotiation))):
        raise Refused("Download the archive first. Nothing was deleted.")
    if "sure" not in request.POST:
        raise Refused("Tick the box to confirm. Nothing was deleted.")
    deletion.delete(request.user, negotiation.pk, *exported)
    return go(request, "home")
