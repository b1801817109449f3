from django.conf import settings
from django.contrib import auth
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRefresh

from negotiation.forms.accounts import EmailForm, LoginForm, PasswordForm, RegisterForm
from negotiation.middleware import is_htmx
from negotiation.models import Account, Link
from negotiation.pages.accounts import mark_notices_read
from negotiation.services.base import Refused
from negotiation.services.people import accounts, links, seating
from negotiation.views.base import Request

login = auth_views.LoginView.as_view(template_name="accounts/login.html", form_class=LoginForm)
logout = auth_views.LogoutView.as_view()
_change_password = auth_views.PasswordChangeView.as_view(
    template_name="accounts/password.html", success_url="/"
)


def log_in(request: HttpRequest, account: Account) -> None:
    auth.login(request, account, "django.contrib.auth.backends.ModelBackend")


def change_password(request: Request) -> HttpResponseBase:
    if settings.PASSWORDS_ON and not request.user.uses_sign_on:
        return _change_password(request)
    return render(request, "accounts/password.html")


@require_POST
def notices_read(request: Request) -> HttpResponse:
    mark_notices_read(request)
    return HttpResponseClientRefresh() if is_htmx(request) else redirect("home")


@login_not_required
@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def join(request: HttpRequest, token: str) -> HttpResponse:
    link = links.find(token, request.META["REMOTE_ADDR"])
    posted, destination = (
        request.POST if request.method == "POST" else None,
        link.negotiation or "home",
    )
    if link.negotiation and isinstance(request.user, Account):
        if posted is None:
            return render(request, "accounts/join.html", {"link": link})
        seating.accept(request.user, link)
        return redirect(destination)
    if not settings.PASSWORDS_ON:
        return render(request, "accounts/join.html", {"link": link, "token": token})
    resetting = link.purpose == Link.Purpose.PASSWORD
    form = (
        PasswordForm(posted) if resetting else RegisterForm(posted, initial={"email": link.email})
    )
    if form.is_valid():
        try:
            account = (accounts.set_password if resetting else accounts.register)(
                link, **form.cleaned_data
            )
        except Refused as error:
            form.add_error(None, str(error))
        else:
            log_in(request, account)
            return redirect(destination)
    return render(request, "accounts/join.html", {"link": link, "token": token, "form": form})


@login_not_required
@require_http_methods(["GET", "POST"])
def forgotten(request: HttpRequest) -> HttpResponse:
    form = EmailForm(request.POST or None)
    by_mail = settings.MAIL_CONFIGURED and settings.PASSWORDS_ON
    sent = by_mail and form.is_valid()
    if sent:
        accounts.mail_password_link(form.cleaned_data["email"], request.META["REMOTE_ADDR"])
    context = {"form": form if by_mail else None, "sent": sent}
    return render(request, "accounts/forgotten.html", context)
