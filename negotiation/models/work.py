from datetime import timedelta

from django.db import models
from django.utils import timezone

from negotiation.models.accounts import Account, Link
from negotiation.models.negotiations import Negotiation, Version
from negotiation.models.steps import Step

SILENCE = timedelta(seconds=10)
"""A worker that has not been heard from for this long is taken for dead."""


class Job(models.Model):
    """A computation. This row is the truth about it; the broker only wakes a worker."""

    class Kind(models.TextChoices):
        """The most urgent first."""

        PREPARE = "prepare"
        STEP = "step"
        DEADLOCK = "deadlock"
        CONCESSIONS = "concessions"
        WHAT_IF = "what_if"
        PINS = "pins"
        WHY_NOT = "why_not"
        PRICES = "prices"
        FAIR = "fair"
        COMPARE = "compare"
        RULE_PRICES = "rule_prices"
        FRONTIER = "frontier"

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="jobs")
    version = models.ForeignKey(Version, models.CASCADE, related_name="jobs")
    step = models.ForeignKey(Step, models.CASCADE, null=True, related_name="jobs")
    owner = models.ForeignKey(Account, models.CASCADE, null=True, related_name="+")
    kind = models.CharField(max_length=12, choices=Kind)
    lane = models.CharField(max_length=12)
    rank = models.PositiveSmallIntegerField(help_text="Within a lane, lower goes first.")
    question = models.JSONField(default=dict)
    seconds = models.FloatField()
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED)
    claims = models.PositiveIntegerField(default=0, help_text="Only the last claim may finish.")
    beat_at = models.DateTimeField(default=timezone.now)
    progress = models.JSONField(null=True)
    result = models.JSONField(null=True)
    error = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["state", "lane", "rank"])]

    def __str__(self) -> str:
        return f"{self.kind} job {self.pk}"

    @property
    def pending(self) -> bool:
        return self.state in PENDING


PENDING = (Job.State.QUEUED, Job.State.RUNNING)
DECISIVE = (Job.Kind.PREPARE, Job.Kind.STEP)
"""The kinds that a negotiation waits for."""


class Worker(models.Model):
    name = models.CharField(max_length=300, primary_key=True)
    beat_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name

    @classmethod
    def any_alive(cls) -> bool:
        return cls.objects.filter(beat_at__gt=timezone.now() - SILENCE).exists()


class Mail(models.Model):
    """A notice waiting to be sent. It never holds a link's secret: each try makes a new one."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, null=True, related_name="mails")
    link = models.ForeignKey(Link, models.CASCADE, null=True, related_name="mails")
    to = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    tries = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(default=timezone.now, db_index=True)
    error = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.subject
