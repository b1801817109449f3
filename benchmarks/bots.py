"""People played over HTTP, sending what the pages send."""

import http.client
import json
import re
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import urlencode

from benchmarks.processes import Site, eventually

_CSRF = "x" * 32


class Reply(NamedTuple):
    status: int
    content: bytes
    headers: http.client.HTTPMessage

    @property
    def text(self) -> str:
        return self.content.decode()


class Bot:
    def __init__(self, site: Site, negotiation: int = 0, session: str = "", seat: int = 0) -> None:
        self.port, self.session, self.seat = site.port, session, seat
        self.room = f"/negotiations/{negotiation}/"

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)

    def send(
        self,
        path: str = "",
        data: dict[str, object] | None = None,
        connection: http.client.HTTPConnection | None = None,
        whole_page: bool = False,
        **headers: str,
    ) -> Reply:
        """A GET, or with data a POST. A path is within the room unless it starts with a slash."""
        link = connection or self.connect()
        headers = {
            "Cookie": f"sessionid={self.session}; csrftoken={_CSRF}",
            "X-CSRFToken": _CSRF,
            "HX-Request": "true",
            "Content-Type": "application/x-www-form-urlencoded",
        } | headers
        if whole_page:
            del headers["HX-Request"]
        try:
            method, body = ("GET", None) if data is None else ("POST", urlencode(data))
            link.request(method, path if path.startswith("/") else self.room + path, body, headers)
            response = link.getresponse()
            reply = Reply(response.status, response.read(), response.headers)
        finally:
            if connection is None:
                link.close()
        if session := re.search(r"sessionid=(\w+)", str(reply.headers)):
            self.session = session[1]
        return reply

    def wait_for(self, words: str, seconds: float = 60) -> str:
        def page() -> str:
            try:
                text = self.send().text
            except OSError:
                return ""
            return text if words in text else ""

        return eventually(page, seconds)

    def name_level(self, step: int, level: float) -> Reply:
        return self.send(
            "levels/", {"step_id": step, f"kind-{self.seat}": "aspire", f"level-{self.seat}": level}
        )

    def answer(self, step: int, what: str, yes: bool) -> Reply:
        return self.send(
            f"{what}/", {"step_id": step, "seat_id": self.seat, "yes": "yes" if yes else "no"}
        )


def step_in(page: str) -> int:
    return int(re.findall(r'name="step_id" value="(\d+)"', page)[0])


@dataclass
class Table:
    id: int
    host: Bot
    players: list[Bot]


def seat_tables(site: Site, count: int = 1, time_limit: int = 10, path: str = "") -> list[Table]:
    return tables_at(site, seed_tables(site, count, time_limit, path))


def seed_tables(site: Site, count: int = 1, time_limit: int = 10, path: str = "") -> str:
    """Stores open negotiations, and returns their ids and their people's logins as JSON."""
    script = f"from benchmarks.seed import seed; seed({count}, {time_limit}, {path!r})"
    done = site.run("manage", "shell", "--verbosity", 0, "--command", script)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout


def tables_at(site: Site, seeded: str) -> list[Table]:
    return [
        Table(
            t["id"], Bot(site, t["id"], t["host"]), [Bot(site, t["id"], **p) for p in t["players"]]
        )
        for t in json.loads(seeded)
    ]
