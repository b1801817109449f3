"""Accounts are managed here; history can only be read, and nothing sealed is shown."""

from typing import Any

from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse

from negotiation.models import Account, Event, Negotiation, Step
from negotiation.models.accounts import Deletion
from negotiation.services.people import accounts, password_notices
from negotiation.services.protocol import steering
from negotiation.views.accounts import login
from negotiation.views.base import full_address

admin.site.site_header = admin.site.site_title = "Parley administration"
admin.site.unregister(Group)
admin.site.login = login  # type: ignore[method-assign,assignment]


@admin.register(Account)
class AccountAdmin(UserAdmin):
    ordering = ["name"]
    search_fields = ["name", "email"]
    list_display = ["name", "email", "is_active", "is_facilitator", "is_superuser"]
    list_filter = ["is_active", "is_facilitator"]
    fieldsets = [
        (None, {"fields": ["name", "email", "password", "company_account"]}),
        ("Rights", {"fields": ["is_active", "is_facilitator", "is_staff", "is_superuser"]}),
    ]
    add_fieldsets = (
        (
            None,
            {
                "fields": [
                    "name",
                    "email",
                    "is_facilitator",
                    "usable_password",
                    "password1",
                    "password2",
                ]
            },
        ),
    )
    readonly_fields = ["company_account"]
    actions = ["make_password_links"]

    def company_account(self, account: Account) -> str:
        return ", ".join(map(str, account.identities.all())) or "None is connected."

    @admin.action(
        description="Make a link to choose a new password or connect sign-on",
        permissions=["change"],
    )
    def make_password_links(self, request: HttpRequest, chosen: QuerySet[Account]) -> None:
        for account in chosen:
            maker = "" if account == request.user else str(request.user)
            self.message_user(
                request,
                f"{account.email}: {full_address(request, accounts.password_link(account, maker))}",
            )

    def user_change_password(self, request: Any, id: str, form_url: str = "") -> HttpResponse:
        response = super().user_change_password(request, id, form_url)
        was_set = response.status_code == 302 and request.POST.get("usable_password") != "false"
        if was_set and (account := Account.objects.get(pk=id)) != request.user:
            password_notices.password_set(account, str(request.user))
        return response

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


class ReadOnly(admin.ModelAdmin):
    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_delete_permission = has_change_permission


@admin.register(Negotiation)
class NegotiationAdmin(ReadOnly):
    fields = list_display = ("name", "facilitator", "phase", "created_at", "archived")
    actions = ["take_over"]

    def has_take_over_permission(self, request: HttpRequest) -> bool:
        return request.user.is_superuser

    @admin.action(description="Take over as the facilitator", permissions=["take_over"])
    def take_over(self, request: Any, chosen: QuerySet[Negotiation]) -> None:
        for negotiation in chosen:
            steering.change_facilitator(request.user, negotiation.pk, request.user)


@admin.register(Deletion)
class DeletionAdmin(ReadOnly):
    list_display = ("name", "number", "outcome", "who", "email", "at")
    fields = (*list_display, "fingerprint")
    search_fields = ["name", "who", "email"]


@admin.register(Step)
class StepAdmin(ReadOnly):
    fields = list_display = ("negotiation", "number", "attempt", "outcome", "cause", "opened_at")
    list_filter = ["negotiation"]


@admin.register(Event)
class EventAdmin(ReadOnly):
    fields = list_display = ("negotiation", "at", "step_number", "who", "email", "text")
    list_filter = ["negotiation"]
