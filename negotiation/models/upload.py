from django.db import models

from negotiation.models.accounts import Account
from negotiation.models.negotiations import Draft, Negotiation


class RememberedReading(models.Model):
    """A buyer's corrections to how tables are read, for the next files with the same headings."""

    owner = models.OneToOneField(Account, models.CASCADE, related_name="+")
    plan = models.JSONField()

    def __str__(self) -> str:
        return f"Corrections by {self.owner}"


class KeptQuotes(models.Model):
    """A tender's quoted lines. They go from a draft to its negotiation, and on to a revision."""

    draft = models.OneToOneField(Draft, models.CASCADE, null=True, related_name="quotes")
    negotiation = models.OneToOneField(Negotiation, models.CASCADE, null=True, related_name="+")
    kept = models.JSONField()
    """The fields of `KeptLines`."""

    def __str__(self) -> str:
        return f"Quoted lines of {self.draft or self.negotiation}"
