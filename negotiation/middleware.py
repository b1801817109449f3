import ipaddress
from typing import Any

from django.conf import settings
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from negotiation.caching import kept
from negotiation.reports.writers.process import Unavailable
from negotiation.services.base import Refused, logger
from solver.reading.loading import LARGEST_FILE

LARGEST_REQUEST = LARGEST_FILE + 2**20
"""The files, and the form around them."""
UNKNOWN_ADDRESS = "0.0.0.0"


def is_htmx(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def refusal(request: HttpRequest, message: str, status: int) -> HttpResponse:
    """For htmx, plain text that the page shows beside the untouched form."""
    if is_htmx(request):
        return HttpResponse(message, "text/plain; charset=utf-8", status)
    return HttpResponse(render_to_string("refused.html", {"message": message}), status=status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, "This page is out of date. Reload it and try again.", 403)


def _unavailable(request: HttpRequest, error: Exception) -> HttpResponse:
    logger.error("the database is unavailable: %s", error)
    return refusal(request, "The database is not answering. Try again in a moment.", 503)


class ValidAddress(MiddlewareMixin):
    """A proxy may forward “unknown” as the visitor's address, which PostgreSQL cannot store."""

    def process_request(self, request: HttpRequest) -> None:
        without_zone = request.META.get("REMOTE_ADDR", "").partition("%")[0]
        try:
            request.META["REMOTE_ADDR"] = str(ipaddress.ip_address(without_zone))
        except ValueError:
            request.META["REMOTE_ADDR"] = UNKNOWN_ADDRESS


class ExplainUntrustedProxy(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> None:
        forwarded_securely = request.headers.get("X-Forwarded-Proto") == "https"
        if settings.SECURE_SSL_REDIRECT and forwarded_securely and not request.is_secure():
            _report_proxy(request.META["REMOTE_ADDR"])


@kept(100)  # Once for each address.
def _report_proxy(address: str) -> None:
    logger.error(
        "%s forwards HTTPS requests but is not trusted, so they are redirected for ever. "
        "If it is your proxy, add it to PARLEY_TRUSTED_PROXIES.",
        address,
    )


class LoginRequired(LoginRequiredMiddleware):
    def process_view(self, request: HttpRequest, view_func: Any, *arguments: Any) -> Any:
        try:
            return super().process_view(request, view_func, *arguments)
        except (OperationalError, InterfaceError) as error:
            return _unavailable(request, error)

    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if is_htmx(request):  # A redirect would put the login page inside a fragment.
            return refusal(request, "You are logged out, so nothing was sent.", 401)
        return super().handle_no_permission(request, view_func)


class PlainRefusals(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        """Django would write an upload of any size to disk before a view could refuse it."""
        size = request.headers.get("Content-Length", "")
        if size.isdecimal() and int(size) > LARGEST_REQUEST:
            return refusal(
                request, f"That is larger than the limit of {LARGEST_FILE >> 20} MB.", 413
            )
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused | Unavailable):
            return refusal(request, str(error), error.status)
        if isinstance(error, OperationalError | InterfaceError):
            return _unavailable(request, error)
        return None
