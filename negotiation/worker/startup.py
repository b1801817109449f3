"""A worker's background threads, and the worker embedded in the web server."""

import logging
import os
import socket
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from functools import cache, partial

from django.db import OperationalError, connection
from django.utils import timezone

from negotiation.config.celery import app
from negotiation.services import outbox
from negotiation.services.protocol import deadlines, jobs
from negotiation.services.records.deletion import WalScrubber
from negotiation.worker.lanes import LANES, Lane

logger = logging.getLogger(__name__)
SWEEP_SECONDS = 2


@cache
def start_sweeps() -> None:
    """Whatever a lost message or a dead worker leaves undone, these pick up."""
    name = f"{socket.gethostname()}:{os.getpid()}"
    rescues = [partial(_rescue, lane) for lane in LANES.values()]
    chores = [partial(jobs.sweep, name), deadlines.sweep, outbox.send_due, *rescues]
    if connection.vendor == "sqlite":
        chores.append(WalScrubber().sweep)
    for chore in chores:
        threading.Thread(target=_repeat, args=[chore], daemon=True).start()


def _rescue(lane: Lane) -> None:
    lane.tend()
    if jobs.queued(lane=lane.name, beat_at__lt=timezone.now() - timedelta(seconds=0.5)).exists():
        lane.drain("sweep")


def _repeat(chore: Callable[[], None]) -> None:
    while True:
        try:
            chore()
        except Exception as error:
            outage = isinstance(error, OperationalError)
            logger.error("a sweep failed and will be repeated: %s", error, exc_info=not outage)
            with suppress(Exception):
                connection.close()
        time.sleep(SWEEP_SECONDS)


@cache
def start_embedded() -> None:
    quiet = {"without_heartbeat": True, "without_mingle": True, "without_gossip": True}
    threading.Thread(target=app.WorkController(**quiet).start, daemon=True).start()
    start_sweeps()
