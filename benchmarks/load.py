"""Many negotiations at once on PostgreSQL, Redis, two web processes and two workers.

python -m benchmarks.load [--negotiations 100] [--seconds 300] [--think 30] [--heavy]
"""

import html
import random
import re
import tempfile
import threading
import time
from collections import Counter, defaultdict
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import median, quantiles

import click
import psutil

from benchmarks.bots import Bot, Reply, Table, seat_tables, step_in
from benchmarks.processes import ROOT, Postgres, Redis, Site

LEVELS = ((1030, 1120), (1000, 1045), (1100, 1300))
LARGE_LEVELS = (5040000, 15460000, 157000)


class Run:
    def __init__(self, think: float) -> None:
        self.think, self.over, self.began = think, threading.Event(), 0.0
        self.times: dict[str, list[float]] = defaultdict(list)
        self.errors: Counter[str] = Counter()
        self.moved: dict[tuple[str, int], float] = {}
        self.shown: dict[tuple[str, int], list[float]] = defaultdict(list)

    def timed(self, kind: str, send: partial[Reply], fine: tuple[int, ...] = (200, 204)) -> str:
        started = time.monotonic()
        try:
            reply = send()
        except OSError as error:
            self.errors[repr(error)] += 1
            return ""
        self.times["poll with news" if (kind, reply.status) == ("poll", 200) else kind].append(
            time.monotonic() - started
        )
        if reply.status not in fine:
            self.errors[f"{kind} {reply.status}"] += 1
        return reply.text

    def play(self, bot: Bot, levels: tuple[float, float], last: bool, start: float) -> None:
        """An open room: it polls as the page does, and acts after a pause for thought."""
        rng, link = random.Random(bot.seat), bot.connect()
        self.over.wait(rng.uniform(0, 10))
        page = fresh = self.timed("open", partial(bot.send, "", None, link))
        due, seen, poll, pace = None, set(), "", 1.0
        while not self.over.is_set():
            if found := re.search(r'id="pulse".*?hx-get="(.*?)" hx-trigger="every (\d+)ms', fresh):
                poll, pace = html.unescape(found[1]), int(found[2]) / 1000
            page = fresh if 'id="task"' in fresh else page
            task = re.search(r"Your turn: (name|approve|do you accept)", page)
            if task and task[1] == "do you accept" and (step := step_in(page)) not in seen:
                seen.add(step)
                self.shown[bot.room, step].append(time.monotonic())
            due = task and (
                due
                or max(time.monotonic(), self.began + start) + rng.uniform(0.25, 1.75) * self.think
            )
            if task and due and time.monotonic() >= due:
                step, due = step_in(page), None
                if task[1] == "name":
                    send = partial(bot.name_level, step, round(rng.uniform(*levels)))
                else:
                    vote = task[1] != "approve"
                    send = partial(
                        bot.answer, step, "vote" if vote else "approve", not (vote and last)
                    )
                if task[1] != "do you accept":
                    self.moved[bot.room, step] = time.monotonic()
                self.timed("action", send)
                poll += "&now=1"
            else:
                self.over.wait(pace)
            fresh = self.timed("poll", partial(bot.send, poll, None, link))
            poll = poll.removesuffix("&now=1")

    def flood(self, table: Table, centre: tuple[float, ...]) -> None:
        rng = random.Random(table.id)
        while not self.over.wait(0.2):
            data: dict[str, object] = {f"kind-{p.seat}": "aspire" for p in table.players}
            data |= {
                f"level-{p.seat}": round(z * rng.uniform(0.95, 1.05))
                for p, z in zip(table.players, centre, strict=True)
            }
            self.timed(
                "what-if", partial(rng.choice(table.players).send, "what-if/", data), (200, 429)
            )

    def report(self) -> None:
        waits = [max(at) - self.moved[key] for key, at in self.shown.items() if len(at) == 3]
        print("| what | count | median | p95 |\n|---|---:|---:|---:|")
        for kind, times in [*sorted(self.times.items()), ("last move to every screen", waits)]:
            if len(times) > 1:
                p95 = quantiles(times, n=20)[-1]
                figures = f"{1000 * median(times):,.0f} ms | {1000 * p95:,.0f} ms"
                print(f"| {kind} | {len(times):,} | {figures} |")
        print(f"\nErrors: {dict(self.errors) or 'none'}")


@click.command(help=__doc__)
@click.option("--negotiations", default=100)
@click.option("--seconds", default=300)
@click.option("--think", default=30.0, help="The mean seconds that a player takes to act.")
@click.option("--heavy", is_flag=True, help="Add a large solve and a flood of what-ifs throughout.")
def main(negotiations: int, seconds: int, think: float, heavy: bool) -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        stack.callback((postgres := Postgres()).remove)
        stack.callback((redis := Redis(folder)).stop)
        site = stack.enter_context(
            Site(folder, DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url)
        )
        web, run = site.serve("--processes", 2), Run(think)
        tables = seat_tables(site, negotiations)
        # Meetings do not begin in step: their starts are spread over the length of one step.
        work = [
            partial(run.play, bot, LEVELS[n], n == 2, 4 * think * number / negotiations)
            for number, table in enumerate(tables)
            for n, bot in enumerate(table.players)
        ]
        if heavy:
            [large] = seat_tables(site, 1, seconds, str(ROOT / "tests/cases/tender-large.json"))
            work += [
                partial(run.flood, large, LARGE_LEVELS),
                partial(run.flood, seat_tables(site)[0], (1100, 1040, 1200)),
            ]
        workers = [site.spawn("worker"), site.spawn("worker")]
        site.wait_for("worker")
        time.sleep(3)
        for bot, level in zip(large.players if heavy else [], LARGE_LEVELS, strict=False):
            bot.name_level(step_in(bot.send().text), level)
        threads = [threading.Thread(target=each, daemon=True) for each in work]
        run.began = time.monotonic()
        psutil.cpu_percent()
        for thread in threads:
            thread.start()
        peak = 0
        while time.monotonic() < run.began + seconds:
            time.sleep(2)
            peak = max(peak, *(worker.memory() for worker in workers))
        run.over.set()
        busy = psutil.cpu_percent()
        for thread in threads:
            thread.join(10)
        run.report()
        served = [round(sum(child.cpu_times()[:2])) for child in web.children()]
        print(f"Processor: {busy:.0f}% busy, this generator included")
        print(f"Most memory of a worker with its solver processes: {peak >> 20} MB")
        print(f"CPU seconds of each web process: {[s for s in served if s]}")
        print(f"Steps solved by each worker: {[w.output().count('kind=step') for w in workers]}")


if __name__ == "__main__":
    main()
