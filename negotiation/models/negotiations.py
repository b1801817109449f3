from copy import copy
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.db import models
from django.urls import reverse
from django.utils import timezone

from negotiation.caching import kept
from negotiation.models.accounts import Account
from negotiation.objectives.measures import Measure, measures_by_name
from negotiation.objectives.outline import Outline
from negotiation.objectives.restating import Basis, restated
from solver import parse_problem
from solver.method.payoff import Payoff, Span, as_span
from solver.method.step import STEP_SECONDS
from solver.problem import Problem

if TYPE_CHECKING:
    from negotiation.models.history import Declaration, ProxyNotice
    from negotiation.models.steps import Step

LONGEST_SOLVE = 3600
PARSED_PROBLEMS = 8


class Phase(models.TextChoices):
    PREPARING = "preparing", "Preparing"
    LEVELS = "levels", "Naming levels"
    APPROVAL = "approval", "Approving changes"
    SOLVING = "solving", "Solving"
    VOTING = "voting", "Voting"
    AGREED = "agreed", "Agreed"
    CLOSED = "closed", "Closed without agreement"
    FORMING = "forming", "Forming the panel"
    MARKING = "marking", "Marking"
    MODERATING = "moderating", "Moderating"
    SIGNING = "signing", "Signing off"


PANEL_PHASES = (Phase.FORMING, Phase.MARKING, Phase.MODERATING)
"""In these the panel is at work, and evaluators can be added to it."""


class NegotiationQuerySet(models.QuerySet["Negotiation"]):
    def of(self, account: Account) -> "NegotiationQuerySet":
        seated = Seat.objects.filter(player=account, retired=False).values("negotiation")
        watched = Negotiation.observers.through.objects.filter(account=account).values(
            "negotiation"
        )
        mine = models.Q(facilitator=account) | models.Q(pk__in=seated) | models.Q(pk__in=watched)
        marked = Negotiation.objects.filter(evaluators__account=account).values("pk")
        return self.filter(mine | models.Q(pk__in=marked))

    def in_brief(self) -> "NegotiationQuerySet":
        """With the current step and version, less their large columns."""
        related = self.select_related("step", "version")
        return related.defer(
            "version__problem",
            "version__preparation",
            "step__result",
            "step__invoices",
            "step__savings",
        )


class Negotiation(models.Model):
    class Approvers(models.TextChoices):
        RAISED = "raised", "The others, if one is raised"
        PLAYERS = "players", "The other players, always"
        FACILITATOR = "facilitator", "The facilitator, as regulator"
        NOBODY = "nobody", "Nobody"

    class Shortfall(models.TextChoices):
        RANGE = "range", "On each player's range"
        RATIO = "ratio", "As a share of each level"

    name = models.CharField(max_length=300)
    facilitator = models.ForeignKey(Account, models.PROTECT, related_name="facilitated")
    observers = models.ManyToManyField(Account, related_name="observed", blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    phase = models.CharField(max_length=10, choices=Phase, default=Phase.PREPARING)
    version = models.ForeignKey("Version", models.PROTECT, null=True, related_name="+")
    step = models.ForeignKey("Step", models.PROTECT, null=True, related_name="+")
    revision = models.PositiveBigIntegerField(default=0, help_text="Open pages poll this.")
    scene = models.PositiveBigIntegerField(
        default=0, help_text="The last revision that changed more than whose turn it is."
    )
    shortfall = models.CharField(max_length=5, choices=Shortfall, default=Shortfall.RATIO)
    needs_declarations = models.BooleanField(
        default=False, help_text="Players declare conflicts of interest before they see a bid."
    )
    needs_rulings = models.BooleanField(
        default=False, help_text="A declared interest needs a ruling. Not so in earlier releases."
    )
    by_points = models.BooleanField(
        default=False, help_text="The announced points decide, and the panel signs off."
    )
    hides_prices = models.BooleanField(default=False, help_text="From evaluators, as they mark.")
    approvers = models.CharField(max_length=12, choices=Approvers, default=Approvers.PLAYERS)
    time_limit = models.PositiveIntegerField(default=STEP_SECONDS)
    levels_minutes = models.PositiveIntegerField(null=True, blank=True)
    approval_minutes = models.PositiveIntegerField(null=True, blank=True)
    voting_minutes = models.PositiveIntegerField(null=True, blank=True)
    deadline = models.DateTimeField(null=True, db_index=True)
    remind_at = models.DateTimeField(null=True, db_index=True)
    paused_at = models.DateTimeField(null=True)
    archived = models.BooleanField(default=False)
    closing_reason = models.TextField(blank=True)

    objects = NegotiationQuerySet.as_manager()

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("room", args=[self.pk])

    @staticmethod
    def brief(pk: int) -> "Negotiation":
        return Negotiation.objects.in_brief().get(pk=pk)

    @staticmethod
    def shared(pk: int) -> "Negotiation":
        """In brief, with the step, version and seats that the process has read for this scene.

        Other requests have the same objects, so alter none and load no large column through them.
        """
        row = Negotiation.objects.values_list("revision", "created_at", "scene", "deadline")
        revision, created_at, scene, deadline = row.get(pk=pk)
        negotiation = copy(_in_scene(pk, created_at, scene, deadline))
        negotiation.revision = max(revision, negotiation.revision)
        return negotiation

    def active_seats(self) -> list["Seat"]:
        """With their players, read once. Change a seat through these, or call `forget_seats`."""
        return list(self._active_seats)

    @cached_property
    def _active_seats(self) -> list["Seat"]:
        return list(self.seats.filter(retired=False).select_related("player"))

    def forget_seats(self) -> None:
        vars(self).pop("_active_seats", None)

    def refresh_from_db(self, *arguments: Any, **options: Any) -> None:
        self.forget_seats()
        super().refresh_from_db(*arguments, **options)

    def seats_of(self, account: Account) -> list["Seat"]:
        return [seat for seat in self._active_seats if seat.player_id == account.pk]

    def admits(self, account: Account) -> bool:
        """Whether `of(account)` holds this negotiation, at a fraction of that query's cost."""
        return (
            self.facilitator_id == account.pk
            or bool(self.seats_of(account))
            or self.observers.filter(pk=account.pk).exists()
            or self.has_evaluator(account)
        )

    def has_evaluator(self, account: Account) -> bool:
        return self.evaluators.filter(account=account).exists()

    def panel_members(self) -> list[Account]:
        places = self.evaluators.select_related("account")
        return [place.account for place in places if place.account]

    def keeps_prices_from(self, account: Account) -> bool:
        """Until the marking begins it is not settled whether they may see them."""
        is_hidden = self.phase == Phase.FORMING or (
            self.phase == Phase.MARKING and self.hides_prices
        )
        return is_hidden and self.facilitator_id != account.pk and self.has_evaluator(account)

    @property
    def is_with_the_panel(self) -> bool:
        """Whether the page of points takes the place of the room."""
        return self.by_points or self.phase in PANEL_PHASES

    def unruled_interests(self) -> "models.QuerySet[Declaration]":
        declared = self.declarations.exclude(text="").filter(ruling=None)
        return declared if self.needs_rulings and not self.ended else declared.none()

    def bar_on(self, account: Account) -> str:
        """Why they may not mark, vote or sign, in words for them; blank if they may."""
        if not self.declarations.filter(account=account).exists():
            return ""
        if self.unruled_interests().filter(account=account).exists():
            return "You have declared an interest. The facilitator must rule on it first."
        if self.rulings.filter(declaration__account=account, may_take_part=False).exists():
            return "The facilitator has ruled that you stand aside."
        return ""

    def awaits_declaration(self, account: Account) -> bool:
        return (
            self.needs_declarations
            and not self.ended
            and not self.declarations.filter(account=account).exists()
            and (bool(self.seats_of(account)) or self.has_evaluator(account))
        )

    @property
    def has_begun(self) -> bool:
        """Whether any levels or any award have been shown."""
        return self.steps.filter(models.Q(levels_revealed=True) | models.Q(awarded=True)).exists()

    @property
    def is_being_revised(self) -> bool:
        return not self.ended and self.drafts.exists()

    @property
    def unread_notices(self) -> list["ProxyNotice"]:
        """Everyone's. Each is for one player's eyes."""
        return list(self.proxy_notices.all())

    @property
    def is_newly_revised(self) -> bool:
        """From a revision until the first award on it."""
        version = self.current_version
        return version.number > 1 and not self.steps.filter(version=version, awarded=True).exists()

    @property
    def on_range(self) -> bool:
        return self.shortfall == self.Shortfall.RANGE

    @property
    def ranges(self) -> list[Span]:
        """What the next step measures shortfall on; empty for the paper's ratio."""
        return self.current_version.spans if self.on_range else []

    @property
    def ended(self) -> bool:
        return self.phase in (Phase.AGREED, Phase.CLOSED)

    @property
    def is_due(self) -> bool:
        return bool(self.deadline and not self.paused_at and self.deadline <= timezone.now())

    @property
    def current_version(self) -> "Version":
        assert self.version, "a negotiation is created with its first version"
        return self.version

    @property
    def current_step(self) -> "Step":
        assert self.step, "every phase after the first preparation has a step"
        return self.step


@kept(128)
def _in_scene(pk: int, created_at: datetime, scene: int, deadline: datetime | None) -> Negotiation:
    """The arguments after `pk` are only the key: they say when to read it again."""
    negotiation = Negotiation.brief(pk)
    negotiation.active_seats()
    return negotiation


class Version(models.Model):
    """The problem as it stood for some steps. It never changes once prepared."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    note = models.TextField(blank=True)
    differences = models.JSONField(default=list, help_text="From the version before, in sentences.")
    created_at = models.DateTimeField(default=timezone.now)
    problem = models.JSONField()
    digest = models.CharField(max_length=64)
    outline = models.JSONField(help_text="What every page needs of the problem.")
    preparation = models.JSONField(null=True)
    findings = models.JSONField(null=True, help_text="The preparation without its awards.")

    class Meta:
        constraints = [models.UniqueConstraint("negotiation", "number", name="one_version_number")]

    def __str__(self) -> str:
        return f"Version {self.number}"

    @cached_property
    def payoff(self) -> Payoff:
        return Payoff.model_validate((self.findings or {}).get("payoff", {"status": "timeout"}))

    @property
    def has_points(self) -> bool:
        return any(
            aim.get("kind") == "points" for aim in self.outline.get("objectives", {}).values()
        )

    @property
    def spans(self) -> list[Span]:
        """Every step of this version that is measured on the range uses these."""
        return [as_span(span) for span in self.payoff.objectives]

    @cached_property
    def measures(self) -> dict[str, Measure]:
        """By objective; none until the version is prepared."""
        return measures_by_name(self.outline, self.payoff)

    def restated(self, value: float, objective: str, named_on: int) -> float:
        """A level or bound that was named on the version with that id, as it is on this one."""
        if named_on == self.pk:
            return value
        return restated(value, objective, _basis(named_on), _basis(self.pk))

    @property
    def parsed(self) -> Problem:
        return _parsed(self)


def _basis(version_id: int) -> Basis:
    versions = Version.objects.only("outline", "findings")
    version = versions.annotate(rates=models.F("problem__rates")).get(pk=version_id)
    outline = Outline.model_validate(version.outline, strict=False)
    return Basis(outline, version.rates or {}, version.payoff.ranges)


@kept(PARSED_PROBLEMS, key=lambda version: version.digest)
def _parsed(version: Version) -> Problem:
    """Parsing a large tender takes a while, and it never changes."""
    return parse_problem(version.problem)


class Seat(models.Model):
    """One objective and its player."""

    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="seats")
    objective = models.CharField(max_length=300)
    position = models.PositiveSmallIntegerField()
    player = models.ForeignKey(Account, models.PROTECT, null=True, related_name="seats")
    lowest = models.FloatField(null=True, help_text="The regulator's bounds on the level.")
    highest = models.FloatField(null=True)
    retired = models.BooleanField(default=False, help_text="A revision dropped the objective.")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint("negotiation", "objective", name="one_seat_each")]

    def __str__(self) -> str:
        return self.objective

    def allows(self, level: float) -> bool:
        above = self.lowest is None or level >= self.lowest
        return above and (self.highest is None or level <= self.highest)


class Presence(models.Model):
    negotiation = models.ForeignKey(Negotiation, models.CASCADE, related_name="presences")
    account = models.ForeignKey(Account, models.CASCADE, related_name="+")
    seen_at = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint("negotiation", "account", name="one_presence")]

    def __str__(self) -> str:
        return f"Seen {self.seen_at}"


class Draft(models.Model):
    """A tender in the editor, valid or not."""

    owner = models.ForeignKey(Account, models.CASCADE, related_name="drafts")
    name = models.CharField(max_length=300)
    tables = models.JSONField()
    revises = models.ForeignKey(Negotiation, models.CASCADE, null=True, related_name="drafts")
    changed_at = models.DateTimeField(auto_now=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("editor", args=[self.pk, "items"])

    @property
    def has_quoted_lines(self) -> bool:
        return Draft.objects.filter(pk=self.pk, quotes__kept__lines__0__isnull=False).exists()
