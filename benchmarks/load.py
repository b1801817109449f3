"""Many negotiations at once on PostgreSQL, Redis, two web processes and two workers.

python -m benchmarks.load [--negotiations 100] [--seconds 300] [--think 30] [--heavy]

The same meetings are played on an earlier commit and on this checkout, one after the other.
"""

import random
import resource
import signal
import tempfile
import threading
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import quantiles

import click
import psutil

from benchmarks.bots import Table, seat_tables, step_in
from benchmarks.meetings import Meetings, Player
from benchmarks.processes import ROOT, Postgres, Redis, Site
from benchmarks.releases import checkout

RELEASED = "c574d49"
LARGE_LEVELS = (5040000, 15460000, 157000)
QUICK_THINK = 0.4
"""Seconds to act in the meetings that run alone, so that a short run has enough steps."""
QUIET = "quiet: last move to every screen, p95 ms"
LOADED = "loaded: last move to every screen, p95 ms"
TARGETS = {QUIET: 1 / 3, LOADED: 1 / 4}
"""The most that each figure may be, as a share of the released commit's."""
Figures = dict[str, float]


def _p95_ms(times: list[float]) -> float:
    return 1000 * quantiles(times, n=20, method="inclusive")[-1] if len(times) > 1 else float("nan")


class Installation:
    """One commit's site, and the scenes that are measured on it."""

    def __init__(self, site: Site, negotiations: int, think: float) -> None:
        self.site, self.think = site, think
        self.pushed = (site.directory / "static/live.js").exists()
        site.serve("--processes", 2)
        self.solo, self.quiet_table, *self.tables = seat_tables(site, negotiations + 2)
        self.workers = [site.spawn("worker"), site.spawn("worker")]
        site.wait_for("worker")
        self.errors: list[str] = []

    def _web_seconds(self) -> float:
        return float(sum(sum(child.cpu_times()[:2]) for child in self.site.web.children()))

    def _run(self, meetings: Meetings, players: list[Player], seconds: float) -> float:
        """The web processes' milliseconds of processor time per step, after a third of the run."""
        threads = [threading.Thread(target=player, daemon=True) for player in players]
        for thread in threads:
            thread.start()
        time.sleep(seconds / 3)
        used, steps = self._web_seconds(), meetings.steps
        psutil.cpu_percent()
        time.sleep(2 * seconds / 3)
        used, steps = self._web_seconds() - used, meetings.steps - steps
        self.busy = psutil.cpu_percent()
        meetings.over.set()
        end = time.monotonic() + 15
        for thread in threads:
            thread.join(max(end - time.monotonic(), 0))
        self.errors += [f"{count} × {error}" for error, count in meetings.errors.items()]
        return 1000 * used / steps if steps else float("nan")

    def alone(self, seconds: float) -> Figures:
        host, meetings = self.solo.host, Meetings(self.pushed, QUICK_THINK)
        for player in self.solo.players:
            host.send("panel/vacate/", {"seat_id": player.seat})
        host.send("panel/take-seats/", {})
        seats = {place: player.seat for place, player in enumerate(self.solo.players)}
        per_step = self._run(meetings, [meetings.page(host, 0, 0, seats)], seconds)
        return {"alone: web processor time per step, ms": per_step}

    def quiet(self, seconds: float) -> Figures:
        meetings = Meetings(self.pushed, QUICK_THINK)
        self._run(meetings, meetings.at_tables([self.quiet_table], 0), seconds)
        return {QUIET: _p95_ms(meetings.waits)}

    def loaded(self, seconds: int, heavy: bool) -> Figures:
        meetings = Meetings(self.pushed, self.think)
        players = meetings.at_tables(self.tables, min(10, seconds / 6))
        if heavy:
            players += [partial(meetings.flood, *each) for each in self._heavy_work(seconds)]
        return {
            "loaded: web processor time per step, ms": self._run(meetings, players, seconds),
            LOADED: _p95_ms(meetings.waits),
            "loaded: an action, p95 ms": _p95_ms(meetings.times["action"]),
            "loaded: steps played": meetings.steps,
            "loaded: processors busy, this generator included, %": self.busy,
            "loaded: a worker with its solvers, MB": max(w.memory() for w in self.workers) >> 20,
            "loaded: errors": meetings.errors.total(),
        }

    def _heavy_work(self, seconds: int) -> list[tuple[Table, tuple[float, ...]]]:
        [large] = seat_tables(self.site, 1, seconds, str(ROOT / "tests/cases/tender-large.json"))
        [small] = seat_tables(self.site)
        for bot, level in zip(large.players, LARGE_LEVELS, strict=True):
            bot.name_level(step_in(bot.send().text), level)
        return [(large, LARGE_LEVELS), (small, (1100, 1040, 1200))]

    def crowded(self, pages: int, seconds: float) -> Figures:
        """The loaded meetings go on, with more tabs open on them."""
        meetings, rng = Meetings(self.pushed, self.think), random.Random(1)
        players = meetings.at_tables(self.tables, seconds / 2)
        people = [bot for table in self.tables for bot in table.players]
        for n in range(pages - len(players)):
            players.append(
                meetings.page(people[n % len(people)], rng.uniform(0, seconds / 2), 0, {})
            )
        self._run(meetings, players, seconds)
        scene = f"{len(players):,} open pages"
        return {
            f"{scene}: an action, p95 ms": _p95_ms(meetings.times["action"]),
            f"{scene}: errors": meetings.errors.total(),
        }


def _verdict(ratio: float, target: float) -> str:
    """A scene without enough steps has no ratio, and misses too."""
    return f"{target:.2f}" + ("" if ratio <= target else " **missed**")


def _report(found: dict[str, Figures]) -> None:
    first, *_ = columns = list(found.values())
    print(f"| what | {' | '.join(found)} | ratio | target |\n|---|{'---:|' * (len(found) + 2)}")
    for name in first:
        figures = [column[name] for column in columns]
        cells, ratio, target = [f"{figure:,.0f}" for figure in figures], "", ""
        if len(figures) > 1 and figures[0] and name.endswith("ms"):
            share = figures[-1] / figures[0]
            ratio = f"{share:.2f}"
            if name in TARGETS and RELEASED in found:
                target = _verdict(share, TARGETS[name])
        print(f"| {' | '.join([name, *cells, ratio, target])} |")


@click.command(help=__doc__)
@click.option("--negotiations", default=100)
@click.option("--seconds", default=300, help="Under load. The other scenes take less.")
@click.option("--think", default=30.0, help="The mean seconds that a player takes to act.")
@click.option("--heavy", is_flag=True, help="Add a large solve and a flood of what-ifs throughout.")
@click.option("--pages", default=1000, help="How many are open in the last scene; 0 skips it.")
@click.option("--against", default=RELEASED, help="The commit to compare with, or '' for none.")
def main(
    negotiations: int, seconds: int, think: float, heavy: bool, pages: int, against: str
) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the services are stopped.
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most_files % 2**63, 10_000), most_files))
    found: dict[str, Figures] = {}
    for commit in [against, ""] if against else [""]:
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            stack.callback((postgres := Postgres()).remove)
            stack.callback((redis := Redis(folder)).stop)
            site = Site(folder, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url)
            site.directory = checkout(commit, folder / "source") if commit else ROOT
            here = Installation(stack.enter_context(site), negotiations, think)
            scenes = [partial(here.alone, min(seconds, 20)), partial(here.quiet, min(seconds, 60))]
            scenes += [partial(here.loaded, seconds, heavy)]
            scenes += [partial(here.crowded, pages, min(seconds, 45))] if pages else []
            figures = found[name := commit or "this checkout"] = {}
            for scene in scenes:
                figures |= (measured := scene())
                for what, figure in measured.items():
                    click.echo(f"{name}, {what}: {figure:,.0f}", err=True)
            print(f"Errors of {name}: {', '.join(here.errors) or 'none'}", flush=True)
    _report(found)


if __name__ == "__main__":
    main()
