from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_POST

from negotiation import provider
from negotiation.models import Account, Link
from negotiation.services.base import Refused, logger
from negotiation.services.people import links, sign_on
from negotiation.views.accounts import log_in
from negotiation.views.base import full_address

_ERRAND = "sign-on errand"
"""The session's note of why the browser went to the provider: a link, a page, or to connect."""


@login_not_required
@require_POST
def start(request: HttpRequest) -> HttpResponse:
    if not settings.SIGN_ON_ISSUER:
        raise Http404
    token = request.POST.get("token")
    errand = {
        "link": links.find(token, request.META["REMOTE_ADDR"]).pk if token else None,
        "next": request.POST.get("next", ""),
        "connect": request.user.pk if "connect" in request.POST else None,
    }
    try:
        callback_address = full_address(request, reverse("sign-on-callback"))
        address = provider.login_address(request, callback_address)
    except provider.ProviderError as error:
        return _provider_failed(request, error)
    request.session[_ERRAND] = errand
    # Our content security policy lets a form lead only to this site, even by a redirect.
    response = render(request, "accounts/leaving.html", {"address": address})
    response["Refresh"] = f"0; url={address}"
    return response


@login_not_required
@never_cache
@require_GET
def callback(request: HttpRequest) -> HttpResponse:
    if not settings.SIGN_ON_ISSUER:
        raise Http404
    if (errand := request.session.pop(_ERRAND, None)) is None:
        return _failed(request, "This login was not started in this browser, or is over.", 400)
    try:
        employee = provider.employee(request)
        link = _link(errand["link"])
        if isinstance(request.user, Account) and errand["connect"] == request.user.pk:
            account = sign_on.connect(request.user, employee)
        else:
            account = sign_on.admit(employee, link)
    except provider.ProviderError as error:
        return _provider_failed(request, error)
    except Refused as error:
        return _failed(request, str(error), error.status)
    log_in(request, account)
    if link and link.negotiation:
        return redirect(link.negotiation)
    wanted = errand["next"]
    is_ours = wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None)
    return redirect(wanted if is_ours else "home")


def _link(link_id: int | None) -> Link | None:
    link = Link.objects.live().filter(pk=link_id or 0).first()
    if link_id and not link:
        raise links.Spent
    return link


def _provider_failed(request: HttpRequest, error: Exception) -> HttpResponse:
    if request.GET.get("error") == "access_denied":
        return _failed(request, "The login was cancelled, or your company did not allow it.", 403)
    logger.warning("sign-on failed: %r", str(error))
    return _failed(request, f"Your company's login service reported a fault: {error}.", 502)


def _failed(request: HttpRequest, message: str, status: int) -> HttpResponse:
    return render(request, "accounts/not_signed_on.html", {"message": message}, status=status)
