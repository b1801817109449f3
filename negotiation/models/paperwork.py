from django.db import models

from negotiation.models.negotiations import Negotiation


class Organisation(models.Model):
    """The installation's one row: the letterhead of every letter and order."""

    name = models.CharField(max_length=200, blank=True)
    address = models.TextField(blank=True)
    contact = models.TextField(blank=True)
    logo = models.TextField(blank=True, help_text="In base 64, so that every backup has it.")

    def __str__(self) -> str:
        return self.name


class Paperwork(models.Model):
    """The parts of `Stationery` that belong to one negotiation."""

    negotiation = models.OneToOneField(Negotiation, models.CASCADE, related_name="+")
    contract = models.JSONField(default=dict)
    wording = models.JSONField(default=dict, help_text="Only the paragraphs that were changed.")
    vendors = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Paperwork of negotiation {self.negotiation_id}"
