from functools import cached_property
from typing import Any

from django.db import models
from django.utils import timezone

from negotiation.models.accounts import Account
from negotiation.models.negotiations import Negotiation, Version
from negotiation.models.work import Job
from solver.advice.pins import Pinned
from solver.advice.pins.limits import Pin


class Sketch(models.Model):
    """An award that one person is changing. Nobody else sees it, and it is in no record."""

    class Rest(models.TextChoices):
        """How what is not pinned is solved."""

        PLAYERS = "players", "for all the players"
        SPEND = "spend", "for the least spend"
        STILL = "still", "moving no other item"

    version = models.ForeignKey(Version, models.CASCADE, related_name="sketches")
    owner = models.ForeignKey(Account, models.CASCADE, related_name="+")
    base = models.CharField(max_length=40, help_text="The key of the award that it started from.")
    award = models.JSONField()
    pins = models.JSONField(default=list)
    rest = models.CharField(max_length=10, choices=Rest, default=Rest.PLAYERS)
    job = models.ForeignKey(
        Job, models.SET_NULL, null=True, related_name="+", help_text="Its award replaces this one."
    )
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint("version", "owner", name="one_sketch")]

    def __str__(self) -> str:
        return "Your draft"

    @property
    def pinned(self) -> list[Pin]:
        return [Pin.model_validate(pin) for pin in self.pins]

    @property
    def solving(self) -> bool:
        return bool(self.job and self.job.pending)

    @cached_property
    def answer(self) -> Pinned | None:
        """What the solver made of the pins, until the next change."""
        return Pinned.model_validate(self.job.result) if self.job and self.job.result else None

    @property
    def lines(self) -> list[dict[str, Any]]:
        point = self.job and self.job.result and self.job.result["point"]
        return point["award"] if point else self.award


class Proposal(models.Model):
    """A lawful award that someone asks the team to consider."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="proposals")
    version = models.ForeignKey(Version, models.PROTECT, related_name="proposals")
    number = models.PositiveIntegerField()
    step_number = models.PositiveIntegerField()
    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    author = models.CharField(max_length=100, help_text="Their name at the time.")
    at = models.DateTimeField(default=timezone.now)
    reason = models.TextField()
    base = models.CharField(max_length=40, help_text="The key of the award that it changes.")
    pins = models.JSONField(default=list, help_text="Those that it keeps, as sentences.")
    award = models.JSONField()
    values = models.JSONField()
    withdrawn = models.BooleanField(default=False)

    class Meta:
        ordering = ["number"]
        constraints = [models.UniqueConstraint("negotiation", "number", name="one_proposal_number")]

    def __str__(self) -> str:
        return f"Proposal {self.number} by {self.author}"

    @property
    def key(self) -> str:
        return f"proposal-{self.number}"
