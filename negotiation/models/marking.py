"""A panel of evaluators, their marks while they are sealed, and the marks that they agree on."""

from django.db import models

from negotiation.models.accounts import Account
from negotiation.models.history import Entry
from negotiation.models.negotiations import Negotiation, Version


class Evaluator(models.Model):
    """A place on the panel."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="evaluators")
    title = models.CharField(max_length=300, help_text="The marks are kept under this name.")
    account = models.ForeignKey(Account, models.PROTECT, null=True, related_name="+")
    criteria = models.JSONField(default=list, help_text="Those to mark; none for all.")
    handed_in = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("negotiation", "title", name="one_evaluator_title")]

    def __str__(self) -> str:
        return self.title

    def is_given(self, criterion: str) -> bool:
        return not self.criteria or criterion in self.criteria


class SealedMark(models.Model):
    """Only its evaluator's own page reads it. When the marking closes, it moves into the tender."""

    evaluator = models.ForeignKey(Evaluator, models.CASCADE, related_name="sealed_marks")
    vendor = models.CharField(max_length=300)
    criterion = models.CharField(max_length=300)
    mark = models.FloatField(null=True)
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint("evaluator", "vendor", "criterion", name="one_sealed_mark")
        ]

    def __str__(self) -> str:
        return f"A sealed mark of evaluator {self.evaluator_id}"


class AgreedMark(Entry):
    """The panel's mark in place of the mean, with `text` as its reason. The latest stands."""

    negotiation = models.ForeignKey(Negotiation, models.PROTECT, related_name="agreed_marks")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    vendor = models.CharField(max_length=300)
    criterion = models.CharField(max_length=300)
    item = models.CharField(max_length=300, blank=True)
    mark = models.FloatField(null=True, help_text="None goes back to the mean.")
