"""A solve cannot be interrupted from Python, so it runs in a process that can be killed."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

from negotiation.config.data_dir import PACKAGE

GRACE_SECONDS = 10
BEAT_SECONDS = 1


class Crashed(Exception):
    """The process died, which another try may survive."""


class Failed(Exception):
    """The computation raised an error or hung."""


def _windows_priority(niceness: int) -> int:
    if sys.platform == "win32" and niceness:
        lowest = niceness > 10
        return subprocess.IDLE_PRIORITY_CLASS if lowest else subprocess.BELOW_NORMAL_PRIORITY_CLASS
    return 0


def _lower_priority(pid: int, niceness: int) -> None:
    """From outside, since the child's imports alone take longer than a small step."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError):
            os.setpriority(os.PRIO_PROCESS, pid, os.getpriority(os.PRIO_PROCESS, 0) + niceness)


class SolverProcess:
    def __init__(self, niceness: int) -> None:
        self.niceness = niceness
        self.used_at = 0.0
        self._process: subprocess.Popen[str] | None = None

    @property
    def is_started(self) -> bool:
        return self._process is not None and self._process.poll() is None

    def start(self) -> None:
        if self.is_started:
            return
        path = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(PACKAGE.parent)]))
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "negotiation.worker.child"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
            creationflags=_windows_priority(self.niceness),
        )
        _lower_priority(self._process.pid, self.niceness)
        self._briefs: SimpleQueue[str] = SimpleQueue()
        self._replies: SimpleQueue[dict[str, Any]] = SimpleQueue()
        talk = (self._process, self._briefs, self._replies)
        threading.Thread(target=_converse, args=talk, daemon=True).start()

    def stop(self) -> None:
        if self._process:
            self._process.kill()
            self._process.wait()
            self._briefs.put("")
            self._process = None

    def compute(
        self, brief: dict[str, Any], wanted: Callable[[Any], bool]
    ) -> dict[str, Any] | None:
        """`wanted` is told the progress every second; if it says no, the solve is dropped."""
        self.start()
        self._briefs.put(json.dumps(brief))
        started = beat = time.monotonic()
        progress, reply = None, dict[str, Any]()
        try:
            while "result" not in reply:
                with suppress(Empty):
                    reply = self._replies.get(timeout=BEAT_SECONDS / 4)
                progress, now = reply.get("progress", progress), time.monotonic()
                if "exit" in reply:
                    raise Crashed(f"The solver's process died (exit status {reply['exit']}).")
                if "error" in reply:
                    raise Failed(f"The solver reported {reply['error']}.")
                if now > started + 1.1 * brief["seconds"] + GRACE_SECONDS:
                    raise Failed("The solver ran far past its time limit and was stopped.")
                if now > beat + BEAT_SECONDS:
                    beat = now
                    if not wanted(progress):
                        return None
            return dict(reply["result"])
        finally:
            self.used_at = time.monotonic()
            if "result" not in reply:
                self.stop()


def _converse(
    process: subprocess.Popen[str], briefs: SimpleQueue[str], replies: SimpleQueue[dict[str, Any]]
) -> None:
    """Pipes block when the child is frozen, so they have a thread to themselves."""
    assert process.stdin and process.stdout
    with suppress(OSError, ValueError), process:
        while brief := briefs.get():
            print(brief, file=process.stdin, flush=True)
            while "progress" in (reply := json.loads(process.stdout.readline())):
                replies.put(reply)
            replies.put(reply)
    replies.put({"exit": process.wait()})
