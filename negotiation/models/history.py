from typing import Any, NoReturn

from django.db import models
from django.utils import timezone

from negotiation.models.accounts import Account
from negotiation.models.negotiations import Negotiation


def _refuse(*args: Any, **kwargs: Any) -> NoReturn:
    raise TypeError("History is only ever added to.")


class AppendOnly(models.QuerySet):
    update = delete = _refuse


class Entry(models.Model):
    at = models.DateTimeField(default=timezone.now)
    who = models.CharField(max_length=100)
    step_number = models.PositiveIntegerField(null=True)
    text = models.TextField()

    objects = AppendOnly.as_manager()
    delete = _refuse

    class Meta:
        abstract = True
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.who}: {self.text}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse()
        super().save(*args, **kwargs)


class Event(Entry):
    """A line of the log: one of `negotiation.events`, with the words that it was written in."""

    negotiation = models.ForeignKey(Negotiation, models.PROTECT, related_name="events")
    email = models.EmailField(blank=True, help_text="Tells apart two people of one name.")
    code = models.CharField(max_length=40, blank=True, help_text="Earlier releases stored none.")
    values = models.JSONField(default=dict)


class Comment(Entry):
    negotiation = models.ForeignKey(Negotiation, models.PROTECT, related_name="comments")


class Declaration(Entry):
    """A player's conflicts of interest: `text` is blank for none. A later one adds to the first."""

    negotiation = models.ForeignKey(Negotiation, models.PROTECT, related_name="declarations")
    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    email = models.EmailField()

    @property
    def words(self) -> str:
        return self.text or "No conflict of interest"


class ProxyNotice(models.Model):
    """Tells a player what the facilitator did in their place, until they have read it."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="proxy_notices")
    account = models.ForeignKey(Account, models.CASCADE, related_name="+")
    text = models.TextField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"Notice {self.pk}"


class Ruling(Entry):
    """The facilitator's decision on a declared interest, with `text` as its reason."""

    negotiation = models.ForeignKey(Negotiation, models.PROTECT, related_name="rulings")
    declaration = models.OneToOneField(Declaration, models.PROTECT, related_name="ruling")
    may_take_part = models.BooleanField()
