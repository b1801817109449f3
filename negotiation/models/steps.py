from functools import cached_property

from django.db import models
from django.utils import timezone

from negotiation.models.accounts import Account
from negotiation.models.negotiations import Negotiation, Seat, Version
from solver.method.step import Level, StepResult


class Outcome(models.TextChoices):
    OPEN = "open", "Open"
    VETOED = "vetoed", "Vetoed"
    NO_AWARD = "no_award", "No award"
    REJECTED = "rejected", "Not accepted"
    AGREED = "agreed", "Agreed"
    REOPENED = "reopened", "Agreed, then reopened"
    SET_ASIDE = "set_aside", "Set aside"


class Step(models.Model):
    """One attempt at a step. Reopened levels start a new attempt, so history only grows."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="steps")
    version = models.ForeignKey(Version, models.PROTECT, related_name="+")
    number = models.PositiveIntegerField()
    attempt = models.PositiveIntegerField(default=1)
    opened_at = models.DateTimeField(default=timezone.now)
    proposal = models.CharField(
        max_length=200, blank=True, help_text="Whence an award without levels came."
    )
    source = models.CharField(max_length=40, blank=True, help_text="That award's key.")
    approval = models.CharField(
        max_length=12, blank=True, help_text="The setting in force when the levels passed."
    )
    holders = models.JSONField(default=dict, help_text="Each seat's e-mail address at that time.")
    approvers = models.JSONField(
        default=list, help_text="Who had to approve; blank is the regulator."
    )
    levels_revealed = models.BooleanField(default=False)
    votes_revealed = models.BooleanField(default=False)
    overdue = models.BooleanField(default=False)
    outcome = models.CharField(max_length=10, choices=Outcome, default=Outcome.OPEN)
    cause = models.TextField(blank=True)
    result = models.JSONField(null=True)
    invoices = models.JSONField(default=list)
    savings = models.JSONField(null=True)
    awarded = models.BooleanField(default=False)

    class Meta:
        ordering = ["number", "attempt"]
        constraints = [
            models.UniqueConstraint("negotiation", "number", "attempt", name="one_attempt_number")
        ]

    def __str__(self) -> str:
        return f"Step {self.number}" + (f", attempt {self.attempt}" if self.attempt > 1 else "")

    @cached_property
    def solved(self) -> StepResult:
        return StepResult.model_validate(self.result)

    @property
    def is_improvable(self) -> bool:
        """Whether a longer search might find a better award for the same levels."""
        return not self.proposal and not (self.solved.status == "optimal" and self.solved.efficient)

    @property
    def spend(self) -> float | None:
        return sum(invoice["total"] for invoice in self.invoices) if self.invoices else None

    def revealed_moves(self) -> list["Move"]:
        """The only way that pages and exports reach other players' levels."""
        moves = self.moves.all() if self.levels_revealed else []
        return sorted(moves, key=lambda move: move.position)

    def revealed_answers(self) -> list["Answer"]:
        """The only way that pages and exports reach other players' votes."""
        return [
            a for a in self.answers.all() if self.votes_revealed or a.topic != Answer.Topic.VOTE
        ]

    def levels(self) -> dict[str, Level]:
        return {move.objective: move.level for move in self.revealed_moves()}


class Act(models.Model):
    """Names are copied, so that history still says who acted after a seat changes hands."""

    objective = models.CharField(max_length=300, blank=True)
    player = models.CharField(max_length=100, blank=True)
    proxy = models.CharField(max_length=100, blank=True, help_text="Who entered it for them.")
    proxy_reason = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


class Move(Act):
    class Origin(models.TextChoices):
        NAMED = "named"
        CARRIED = "carried"
        DEADLINE = "deadline"

    step = models.ForeignKey(Step, models.CASCADE, related_name="moves")
    seat = models.ForeignKey(Seat, models.PROTECT, related_name="moves")
    position = models.PositiveSmallIntegerField()
    kind = models.CharField(max_length=10)
    value = models.FloatField()
    origin = models.CharField(max_length=10, choices=Origin, default=Origin.NAMED)
    changed_from = models.JSONField(null=True, help_text="The last step's level, if it differs.")

    class Meta:
        constraints = [models.UniqueConstraint("step", "seat", name="one_move")]

    def __str__(self) -> str:
        return f"Move of {self.objective}"

    @property
    def level(self) -> Level:
        return Level.model_validate({"kind": self.kind, "value": self.value})


class Answer(Act):
    """An approval or veto of changed levels, or a vote. The regulator's has no seat."""

    class Topic(models.TextChoices):
        APPROVAL = "approval"
        VOTE = "vote"

    step = models.ForeignKey(Step, models.CASCADE, related_name="answers")
    seat = models.ForeignKey(Seat, models.PROTECT, null=True, related_name="+")
    topic = models.CharField(max_length=10, choices=Topic)
    yes = models.BooleanField()
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("step", "seat", "topic", name="one_answer")]

    def __str__(self) -> str:
        return f"{self.topic} of {self.objective}"


class Suggestion(models.Model):
    """Levels that a player proposes to everyone, with the award that shows they can be met."""

    step = models.ForeignKey(Step, models.CASCADE, related_name="suggestions")
    author = models.ForeignKey(Account, models.PROTECT, related_name="+")
    text = models.TextField()
    levels = models.JSONField()
    award = models.JSONField()

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint("step", "author", name="one_suggestion")]

    def __str__(self) -> str:
        return self.text
