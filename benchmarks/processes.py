"""Real services on loopback, for the tests and the load benchmark. Each stops what it started."""

import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

import psutil
import psycopg

ROOT = Path(__file__).resolve().parent.parent
PARLEY = (sys.executable, "-m", "negotiation.cli")
START_SECONDS = 180
"""A start takes a few seconds, and many times as long on a crowded machine."""
T = TypeVar("T")
_reserved_ports: list[socket.socket] = []


def free_port() -> int:
    """Seconds may pass before a server binds the port, and the system could give it to another.

    So it stays bound, without listening. Only Linux lets a server bind it beside that socket.
    """
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    port = int(holder.getsockname()[1])
    if sys.platform == "linux":
        _reserved_ports.append(holder)
    else:
        holder.close()
    return port


def eventually(check: Callable[[], T], seconds: float = 60) -> T:
    end = time.monotonic() + seconds
    while not (result := check()):
        if time.monotonic() > end:
            raise TimeoutError(f"still not so after {seconds} s: {check}")
        time.sleep(0.1)
    return result


def listening(port: int) -> bool:
    with suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
        return True
    return False


class Process:
    def __init__(self, command: Sequence[Any], log: Path, **options: Any) -> None:
        self.command, self.log, self.options = list(map(str, command)), log, options
        self.start()

    def start(self) -> None:
        with self.log.open("a") as out:
            self.popen = subprocess.Popen(
                self.command, stdout=out, stderr=out, process_group=0, **self.options
            )

    def send(self, number: int) -> None:
        self.popen.send_signal(number)

    def children(self) -> list[Any]:
        return list(psutil.Process(self.popen.pid).children(recursive=True))

    def memory(self) -> int:
        """Bytes, with its children, and with shared pages divided among those who share them."""
        total = 0
        for process in (psutil.Process(self.popen.pid), *self.children()):
            with suppress(psutil.Error):
                total += process.memory_full_info().pss
        return total

    def stop(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()

    def output(self) -> str:
        return self.log.read_text()


class Redis(Process):
    def __init__(self, folder: Path, *options: object) -> None:
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        super().__init__(
            ["redis-server", "--bind", "127.0.0.1", "--port", self.port, "--save", "", *options],
            folder / "redis.log",
            cwd=folder,
        )

    @staticmethod
    def available() -> bool:
        return bool(shutil.which("redis-server"))

    def start(self) -> None:
        super().start()
        eventually(lambda: listening(self.port))


class Postgres(Process):
    def __init__(self) -> None:
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="parley-postgres-")), free_port()
        # PostgreSQL refuses to run as root.
        options: dict[str, Any] = {"cwd": self.folder} | (
            {"user": "nobody"} if os.geteuid() == 0 else {}
        )
        if "user" in options:
            shutil.chown(self.folder, "nobody")
        data, programs = self.folder / "data", self.programs()
        setup = [
            f"{programs}/initdb",
            "-D",
            str(data),
            "-U",
            "parley",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
            "-N",
        ]
        subprocess.run(setup, check=True, capture_output=True, **options)
        command = [
            f"{programs}/postgres",
            "-D",
            data,
            "-p",
            self.port,
            "-h",
            "127.0.0.1",
            "-k",
            self.folder,
        ]
        super().__init__(command, self.folder / "log", **options)

    @staticmethod
    def programs() -> Path | None:
        found = shutil.which("initdb") or max(
            Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
        )
        return Path(found).resolve().parent if found else None

    def url(self, database: str) -> str:
        return f"postgres://parley@127.0.0.1:{self.port}/{database}"

    def start(self) -> None:
        super().start()
        eventually(self._answers)

    def _answers(self) -> bool:
        with suppress(psycopg.OperationalError), psycopg.connect(self.url("postgres")):
            return True
        return False

    def new_database(self, like: str = "template1") -> str:
        """Its address. `like` is the name or address of a database to copy."""
        name, template = f"parley_{time.monotonic_ns()}", like.rpartition("/")[2]
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
            # A copied sequence hands out numbers without logging them until the next checkpoint,
            # and would hand them out again after a crash.
            connection.execute("CHECKPOINT")
        return self.url(name)

    def stop(self) -> None:
        """An immediate shutdown, from which it recovers as from a crash."""
        self.send(signal.SIGQUIT)
        self.popen.wait()

    def remove(self) -> None:
        self.stop()
        shutil.rmtree(self.folder)


class Site:
    """One installation: its data folder, its environment and its processes."""

    def __init__(self, folder: Path, program: Sequence[str] = PARLEY, **environment: str) -> None:
        self.folder, self.program, self.port = folder, program, free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        inherited = {
            k: v
            for k, v in os.environ.items()
            if not re.match("PARLEY_|DJANGO_|PYTHONPATH|(DATABASE|REDIS|EMAIL)_URL", k)
        }
        self.environment = inherited | {"PARLEY_DATA_DIR": str(folder / "data")} | environment
        self.directory = ROOT if program is PARLEY else folder
        self.processes: list[Process] = []

    def __enter__(self) -> "Site":
        return self

    def __exit__(self, *error: object) -> None:
        for process in self.processes:
            process.stop()

    def run(self, *arguments: object) -> subprocess.CompletedProcess[str]:
        command = [*self.program, *map(str, arguments)]
        return subprocess.run(
            command, env=self.environment, cwd=self.directory, capture_output=True, text=True
        )

    def spawn(self, *arguments: object) -> Process:
        log = self.folder / f"{len(self.processes)}-{arguments[0]}.log"
        self.processes.append(
            Process([*self.program, *arguments], log, env=self.environment, cwd=self.directory)
        )
        return self.processes[-1]

    def serve(self, *arguments: object) -> Process:
        self.web = self.spawn("serve", "--port", self.port, *arguments)
        self.wait_for("database")
        return self.web

    def health(self) -> dict[str, bool]:
        try:
            with urllib.request.urlopen(f"{self.url}/health/", timeout=10) as reply:
                return dict(json.load(reply))
        except urllib.error.HTTPError as error:
            return dict(json.load(error))
        except OSError:
            return {}

    def wait_for(self, part: str) -> None:
        eventually(lambda: self.health().get(part), START_SECONDS)

    def first_link(self) -> str:
        return str(re.findall(r"/join/[\w-]+/", self.web.output())[-1])
