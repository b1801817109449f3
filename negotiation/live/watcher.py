"""One thread and one database connection watch for all the open pages of a web process.

The database is the only go-between, so this is the same on SQLite and PostgreSQL, whichever
process made a change, and with the broker down.
"""

import logging
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace

from django.db import Error, connection
from django.utils import timezone

from negotiation.live.stamp import RECHECK_SECONDS, Stamp
from negotiation.models import Phase, Worker
from negotiation.services.people import presence

logger = logging.getLogger(__name__)
WATCH_SECONDS = 0.05
QUICK_SOLVE_SECONDS = 0.3
"""A solve is no news for this long. Most end sooner, and pages go straight to the award."""
EAGER_SECONDS = 0.01
"""How often to look meanwhile."""
SURVEY_SECONDS = 2
"""How often to look for what no revision announces: a passed deadline, or a missing worker."""
_ALL_REVISIONS = "SELECT SUM(revision) FROM negotiation_negotiation"


@dataclass(frozen=True)
class Sighting:
    """The watched negotiations at one moment."""

    revisions: dict[int, int | None] = field(default_factory=dict)
    """None for one that has been deleted or whose deadline has passed."""
    worker_alive: bool = True
    surveyed_at: float = 0.0

    @property
    def is_recent(self) -> bool:
        return time.monotonic() < self.surveyed_at + 2 * SURVEY_SECONDS


class Watcher:
    def __init__(self) -> None:
        self.sighting = Sighting()
        self.on_change: Callable[[], object] = lambda: None
        """Called in the watcher's thread."""
        self.open_pages: Callable[[], Collection[Stamp]] = tuple
        self._wanted_at: dict[int, float] = {}
        self._wants_more = False
        self._solving_since: dict[int, float] = {}
        self._expects_award = False
        self._total: object = None
        self._noted_at = time.monotonic()
        threading.Thread(target=self._watch, daemon=True).start()

    def want(self, negotiation_id: int) -> None:
        self._wanted_at[negotiation_id] = time.monotonic()
        if negotiation_id not in self.sighting.revisions:
            self._wants_more = True

    def _watch(self) -> None:
        while True:
            time.sleep(EAGER_SECONDS if self._expects_award else WATCH_SECONDS)
            try:
                if self._wanted_at:
                    self._look()
            except Error as error:
                logger.debug("open pages cannot be watched: %s", error)
                self._expects_award = False
                with suppress(Error):
                    connection.close()

    def _look(self) -> None:
        """Revisions only grow, so one cheap sum tells whether any needs to be read."""
        with connection.cursor() as cursor:
            total = cursor.execute(_ALL_REVISIONS).fetchone()[0]
        seen = self.sighting
        if time.monotonic() > seen.surveyed_at + SURVEY_SECONDS:
            self.sighting = self._survey()
        elif total != self._total or self._wants_more or self._expects_award:
            self.sighting = replace(seen, revisions=self._revisions())
        self._total = total
        if self.sighting.revisions != seen.revisions:
            self.on_change()

    def _revisions(self) -> dict[int, int | None]:
        self._wants_more = False
        wanted, now = list(self._wanted_at), time.monotonic()
        rows = self._rows(wanted)
        solving = (pk for pk, _, phase in rows if phase == Phase.SOLVING)
        self._solving_since = {pk: self._solving_since.get(pk, now) for pk in solving}
        held_back = {
            pk: self.sighting.revisions.get(pk) or 0
            for pk, since in self._solving_since.items()
            if now < since + QUICK_SOLVE_SECONDS
        }
        self._expects_award = bool(held_back)
        return dict.fromkeys(wanted) | {pk: revision for pk, revision, _ in rows} | held_back

    def _rows(self, wanted: list[int]) -> list[tuple[int, int, str]]:
        """The id, revision and phase of each, unless its deadline has passed."""
        query = (
            "SELECT id, revision, phase FROM negotiation_negotiation "
            "WHERE id IN ({}) AND (deadline IS NULL OR deadline > %s OR paused_at IS NOT NULL)"
        ).format(",".join(map(str, [0, *wanted])))
        # Written out, because the ORM takes ten times as long over hundreds of ids.
        with connection.cursor() as cursor:
            cursor.execute(query, [connection.ops.adapt_datetimefield_value(timezone.now())])
            return list(cursor.fetchall())

    def _survey(self) -> Sighting:
        now, pages = time.monotonic(), self.open_pages()
        self._wanted_at.update((page.negotiation, now) for page in pages)
        for negotiation_id, at in self._wanted_at.copy().items():
            if at < now - RECHECK_SECONDS:
                del self._wanted_at[negotiation_id]
        revisions = self._revisions()
        if now > self._noted_at + RECHECK_SECONDS:
            self._noted_at = now
            standing = [page for page in pages if revisions[page.negotiation] is not None]
            presence.mark_all_seen({(page.negotiation, page.viewer) for page in standing})
        return Sighting(revisions, Worker.any_alive(), now)
