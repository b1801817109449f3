import hashlib
import secrets
from typing import Any, ClassVar, NamedTuple

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.models import PermissionsMixin
from django.db import models
from django.urls import reverse
from django.utils import timezone


class AccountManager(BaseUserManager["Account"]):
    def get_by_natural_key(self, username: str | None) -> "Account":
        return self.get(email=(username or "").lower())

    def create_user(self, email: str, password: str | None = None, **fields: Any) -> "Account":
        account = self.model(email=email, **fields)
        account.set_password(password)
        account.save()
        return account

    def create_superuser(self, email: str, password: str | None = None, **fields: Any) -> "Account":
        powers = {"is_facilitator": True, "is_staff": True, "is_superuser": True}
        return self.create_user(email, password, **powers | fields)


class Account(AbstractBaseUser, PermissionsMixin):
    email = models.EmailField("e-mail", unique=True)
    name = models.CharField(max_length=100)
    is_active = models.BooleanField("may log in", default=True)
    is_facilitator = models.BooleanField("may start negotiations", default=False)
    is_staff = models.BooleanField("may use the administration", default=False)

    objects: ClassVar[AccountManager] = AccountManager()
    USERNAME_FIELD = EMAIL_FIELD = "email"
    REQUIRED_FIELDS = ["name"]

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.email = self.email.lower()
        super().save(*args, **kwargs)

    def clean(self) -> None:
        self.email = self.email.lower()

    @property
    def uses_sign_on(self) -> bool:
        return self.identities.filter(issuer=settings.SIGN_ON_ISSUER).exists()


class Identity(models.Model):
    """A company account. An address can change hands; the provider's subject never does."""

    account = models.ForeignKey(Account, models.CASCADE, related_name="identities")
    issuer = models.CharField(max_length=300)
    subject = models.CharField(max_length=255)

    class Meta:
        verbose_name, verbose_name_plural = "company account", "company accounts"
        constraints = [models.UniqueConstraint("issuer", "subject", name="one_identity")]

    def __str__(self) -> str:
        return f"{self.subject} at {self.issuer}"


class LinkSecret(NamedTuple):
    token: str

    @classmethod
    def new(cls) -> "LinkSecret":
        return cls(secrets.token_urlsafe(32))

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.token.encode()).hexdigest()

    @property
    def path(self) -> str:
        return reverse("join", args=[self.token])


class LinkQuerySet(models.QuerySet["Link"]):
    def live(self) -> "LinkQuerySet":
        return self.filter(ended_at=None, expires_at__gt=timezone.now())


class Link(models.Model):
    """A single-use address. Only its hash is stored."""

    class Purpose(models.TextChoices):
        FIRST_ACCOUNT = "first"
        SEAT = "seat"
        OBSERVER = "observer"
        EVALUATOR = "evaluator"
        PASSWORD = "password"

    digest = models.CharField(max_length=64, unique=True)
    purpose = models.CharField(max_length=10, choices=Purpose)
    negotiation = models.ForeignKey("Negotiation", models.CASCADE, null=True, related_name="links")
    seat = models.ForeignKey("Seat", models.CASCADE, null=True, related_name="links")
    evaluator = models.ForeignKey("Evaluator", models.CASCADE, null=True, related_name="links")
    account = models.ForeignKey(Account, models.CASCADE, null=True, related_name="links")
    email = models.EmailField(blank=True)
    expires_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True, help_text="When it was used or revoked.")

    objects = LinkQuerySet.as_manager()

    def __str__(self) -> str:
        return f"{self.purpose} link"


class PasswordNotice(models.Model):
    """Somebody else could open an account. Its holder is told, and the report says so.

    There is a row for each of their running negotiations, or else one without a negotiation.
    Names are copied, as elsewhere in history.
    """

    negotiation = models.ForeignKey(
        "Negotiation", models.CASCADE, null=True, related_name="password_notices"
    )
    account = models.ForeignKey(Account, models.CASCADE, related_name="password_notices")
    link = models.ForeignKey(Link, models.SET_NULL, null=True, related_name="notices")
    player = models.CharField(max_length=100)
    made_by = models.CharField(max_length=100)
    made_at = models.DateTimeField(default=timezone.now)
    used_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.made_by} made a password link for {self.player}"


class Deletion(models.Model):
    """All that remains of a deleted negotiation."""

    number = models.PositiveBigIntegerField("no.")
    name = models.CharField("negotiation", max_length=300)
    outcome = models.CharField(max_length=30)
    who = models.CharField("deleted by", max_length=100)
    email = models.EmailField("e-mail")
    at = models.DateTimeField(default=timezone.now)
    fingerprint = models.CharField("fingerprint of the exported record", max_length=64)

    class Meta:
        ordering = ["-pk"]
        verbose_name = "deleted negotiation"

    def __str__(self) -> str:
        return self.name


class Strike(models.Model):
    """One use of something that is throttled."""

    key = models.CharField(max_length=300, db_index=True)
    at = models.DateTimeField(default=timezone.now, db_index=True)

    def __str__(self) -> str:
        return self.key
