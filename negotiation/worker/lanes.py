"""Each lane has its own solver processes, so no kind of work can hold up another."""

import logging
import time
from functools import partial
from queue import Empty, LifoQueue
from typing import Any

from django.db import DatabaseError, InterfaceError, connection

from negotiation.models import Job
from negotiation.services.protocol import jobs
from negotiation.worker.solver_process import Crashed, Failed, SolverProcess

logger = logging.getLogger(__name__)
IDLE_SECONDS = 60
PATIENCE_SECONDS = 0.5
"""How long a job waits for a warm lane's busy process. Starting another takes longer than this."""


class Lane:
    def __init__(self, name: str, processes: int, niceness: int, warm: bool = False) -> None:
        self.name, self.processes, self.warm = name, processes, warm
        self.idle: LifoQueue[SolverProcess] = LifoQueue()
        for _ in range(processes):
            self.idle.put(SolverProcess(niceness))

    def drain(self, woken_by: str) -> None:
        if self._is_warm_process_busy():
            time.sleep(PATIENCE_SECONDS)
        # Looking again after freeing the process catches a job that arrived while it was held.
        while job := jobs.next_in_line(self.name):
            try:
                process = self.idle.get_nowait()
            except Empty:
                return
            try:
                if jobs.take(job):
                    _run(job, process, woken_by)
            finally:
                self.idle.put(process)

    def _is_warm_process_busy(self) -> bool:
        """Whether the only free processes have yet to be started."""
        with self.idle.mutex:
            free = self.idle.queue
            return self.warm and 0 < len(free) < self.processes and not free[-1].is_started

    def tend(self) -> None:
        """Keep a warm lane's first process started, and give the others' memory back."""
        with self.idle.mutex:
            for place, process in enumerate(reversed(self.idle.queue)):
                if self.warm and place == 0:
                    if len(self.idle.queue) == self.processes:  # Otherwise the first is at work.
                        process.start()
                elif time.monotonic() > process.used_at + IDLE_SECONDS:
                    process.stop()


LANES = {
    lane.name: lane
    for lane in (
        Lane("steps", processes=2, niceness=0, warm=True),
        Lane("large", processes=2, niceness=5),
        Lane("long", processes=1, niceness=10),
        Lane("advice", processes=1, niceness=10, warm=True),
        Lane("background", processes=1, niceness=19),
    )
}


def run_lane_of(job_id: int) -> None:
    """A message that arrives twice, or late, finds nothing queued and does nothing."""
    if lane := jobs.queued(pk=job_id).values_list("lane", flat=True).first():
        LANES[lane].drain("broker")


def _run(job: Job, process: SolverProcess, woken_by: str) -> None:
    started = time.monotonic()
    logger.info(
        "job=%s kind=%s negotiation=%s started via=%s",
        job.pk,
        job.kind,
        job.negotiation_id,
        woken_by,
    )
    try:
        result = process.compute(dict(jobs.brief(job)), partial(_still_wanted, job))
    except (Crashed, Failed) as error:
        jobs.fail(job, str(error), try_again=isinstance(error, Crashed))
        return
    if result is not None:
        jobs.finish(job, result)
        logger.info("job=%s done in %.2f s", job.pk, time.monotonic() - started)


def _still_wanted(job: Job, progress: Any) -> bool:
    try:
        return jobs.heartbeat(job, progress)
    except (DatabaseError, InterfaceError):
        connection.close()
        return True  # The database may be back before the solve ends.
