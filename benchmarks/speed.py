"""A step in Parley against the textbook model, on fresh tenders of every shape.

python -m benchmarks.speed [--seed N] [--fresh 1] [--seconds 50] [race] [proofs] [sizes] [depots]
"""

import gc
import json
import resource
import secrets
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import fmean
from typing import NamedTuple

import click

from benchmarks import shapes
from benchmarks.generator import generate, levels_for, spans_for
from benchmarks.plain import Run, plain_run
from benchmarks.processes import ROOT
from solver import Level, Optimiser, read_problem, solve_step
from solver.method.payoff import Span, own_goal
from solver.method.step import STEP_SECONDS, Levels, StepResult
from solver.problem import Tender
from solver.reading.loading import load_problem

TOLERANCE = 0.0005
MANY_BIDS = 10_000
SHIPPED = {
    "solver/examples/bakery": (1100, 1040, 1200),
    "tests/cases/tender-small": (550000, 1340000, 14350),
    "tests/cases/tender-large": (5040000, 15460000, 157000),
}
PROVABLE = {
    "panel": (12, 10),
    "lanes": (16, 60),
    "assignment": (6, 50),
    "depots": (12, 40),
    "catalogue": (5, 60),
    "shares": (9, 25),
    "machines": (12, 25),
    "packaging": (6, 12),
    "range": (12, 10),
}
"""Vendors and items at which the textbook model is proven within seconds, or nearly."""


class Case(NamedTuple):
    name: str
    tender: Tender
    levels: Levels
    ranges: list[Span]


def _shipped(path: str) -> Case:
    tender = read_problem(ROOT / f"{path}.json")
    assert isinstance(tender, Tender)
    asked = zip(tender.senses, SHIPPED[path], strict=True)
    levels = {name: Level(kind="aspire", value=value) for name, value in asked}
    return Case(path.rpartition("/")[2], tender, levels, [])


def _fresh(tender: Tender, seed: int) -> Case:
    ranges = spans_for(tender) if tender.shortfall == "range" else []
    return Case(tender.name.partition(", seed")[0], tender, levels_for(tender, seed), ranges)


def _plain(case: Case, seconds: float, backend: str) -> Run:
    warnings.simplefilter("ignore", DeprecationWarning)
    return plain_run(case.tender, case.levels, backend, seconds, case.ranges)


def _both_plain(case: Case, seconds: float) -> list[Run]:
    """Each solver uses one core, so they run side by side."""
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        return list(pool.map(_plain, [case] * 2, [seconds] * 2, ["CBC", "HiGHS"]))


def _parley(case: Case, seconds: float) -> tuple[StepResult, float]:
    gc.collect()  # Of the earlier cases.
    started, unbuilt = time.monotonic(), case.tender.model_copy()
    result = solve_step(Optimiser(unbuilt), case.levels, seconds, ranges=case.ranges)
    return result, time.monotonic() - started


def _lead(result: StepResult, runs: list[Run], tolerance: float) -> str:
    found = [run.reached for run in runs if run.reached is not None]
    if result.lambda_ is None or not found:
        return "ahead" if result.awarded else "**none**"
    lead = result.lambda_ - max(found)
    return _marked(f"{round(lead, 5) + 0.0:+.5f}", lead >= -tolerance)


def _marked(text: str, met: bool) -> str:
    return text if met else f"**{text}**"


def _table(headings: str, rows: Iterator[list[str]]) -> None:
    print(f"\n| {headings} |\n|---{'|---:' * headings.count('|')}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def race(seeds: range, seconds: float) -> None:
    """Parley in a thirtieth of the time, or with many bids a tenth; and both in that short time."""

    def rows() -> Iterator[list[str]]:
        makers = shapes.SHAPES.values()
        for case in (_fresh(make(v, i, seed), seed) for seed in seeds for make, v, i in makers):
            bids = len(case.tender.bids)
            short = seconds / (10 if bids >= MANY_BIDS else 30)
            result, took = _parley(case, short)
            long, brief = _both_plain(case, seconds), _both_plain(case, short)
            plain = ["none" if run.reached is None else f"{run.reached:.5f}" for run in long]
            leads = [_lead(result, long, TOLERANCE), _lead(result, brief, 1e-6)]
            yield [case.name, f"{bids:,}", *plain, f"{took:.1f} s", *leads]

    times = f"CBC, {seconds:g} s | HiGHS, {seconds:g} s"
    _table(f"tender | bids | {times} | Parley's time | its lead | at equal time", rows())


def proofs(seeds: range, seconds: float) -> None:
    """What the textbook model proves in a step's default time, Parley must prove too."""

    def rows() -> Iterator[list[str]]:
        cases = list(map(_shipped, list(SHIPPED)[:2]))
        for seed in seeds:
            cases += [
                _fresh(shapes.SHAPES[k][0](*size, seed), seed) for k, size in PROVABLE.items()
            ]
        _parley(cases[0], 1), _plain(cases[0], 1, "HiGHS")  # The first run loads libraries.
        for case in cases:
            plain, (result, took) = _plain(case, STEP_SECONDS, "HiGHS"), _parley(case, STEP_SECONDS)
            proven = result.status == "optimal"
            own = _marked(f"{took:.2f} s" if proven else "no", proven or not plain.proven)
            theirs = f"{plain.seconds:.2f} s" if plain.proven else "no"
            yield [case.name, theirs, own, _lead(result, [plain], 2e-6)]

    _table("tender | HiGHS proves it in | Parley, both stages | its lead", rows())
    large, _ = _parley(_shipped("tests/cases/tender-large"), STEP_SECONDS)
    assert large.lambda_ and large.bound
    gap = 1 - large.lambda_ / large.bound
    print(
        f"\ntender-large: λ = {large.lambda_:.5f}, {gap:.2%} below its bound of {large.bound:.5f}."
    )


def _read_and_solve(content: bytes, levels: Levels, seconds: float) -> list[str]:
    started, first = time.monotonic(), list[float]()

    def watch(best: float | None, bound: float | None) -> None:
        first.extend([] if best is None else [time.monotonic() - started])

    optimiser = Optimiser(load_problem(content, "tender.json").problem)
    result = solve_step(optimiser, levels, seconds - (time.monotonic() - started), watch)
    gap = f"{result.bound - result.lambda_:.4f}" if result.bound and result.lambda_ else "none"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [f"{first[0]:.1f} s" if result.awarded else "**none**", gap, f"{peak:,.0f} MB"]


def sizes(seeds: range, seconds: float) -> None:
    """A lawful award, reading and building included, in a process of its own."""
    large: list[tuple[Callable[[int, int, int], Tender], int, int, int]] = [
        (generate, 100, 420, 10),
        (shapes.lanes, 60, 3750, 10),
        (shapes.assignment, 30, 1000, 10),
        (shapes.depots, 75, 400, 10),
        (shapes.catalogue, 7, 5000, 10),
        (shapes.shares, 45, 1000, 10),
        (shapes.machines, 45, 1000, 10),
        (shapes.packaging, 32, 1000, 10),
        (generate, 140, 1000, 60),
        (shapes.depots, 100, 1000, 60),
        (shapes.catalogue, 11, 10_000, 60),
        (shapes.packaging, 42, 2500, 60),
    ]

    def rows() -> Iterator[list[str]]:
        for make, vendors, items, limit in large:
            case = _fresh(make(vendors, items, seeds[0]), seeds[0])
            content = json.dumps(case.tender.to_json()).encode()
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                figures = pool.submit(_read_and_solve, content, case.levels, limit).result()
            yield [case.name, f"{len(case.tender.bids):,}", f"{limit} s", *figures]

    _table("tender | bids | limit | first award | λ below its bound | peak memory", rows())


def depots(seeds: range, seconds: float) -> None:
    """The least spend in the default time, against a run ten times as long and its bound."""
    gaps: list[tuple[float, float]] = []

    def rows() -> Iterator[list[str]]:
        for seed in seeds:
            for size in ((20, 100), (30, 200), (60, 300), (80, 400)):
                case, started = _fresh(shapes.depots(*size, seed), seed), time.monotonic()
                optimiser = Optimiser(case.tender)
                goal = own_goal(optimiser, "spend")
                found = optimiser.maximise(goal, STEP_SECONDS - (time.monotonic() - started))
                longer = optimiser.maximise(goal, 10 * STEP_SECONDS)
                assert found.worth and longer.worth and longer.bound
                gaps.append((found.worth / longer.worth - 1, found.worth / longer.bound - 1))
                yield [case.name, *(f"{gap:.2%}" for gap in gaps[-1])]
        means = map(fmean, zip(*gaps, strict=True))
        yield ["mean", *(_marked(f"{mean:.2%}", mean <= 0.005) for mean in means)]

    _table("tender | spend above the best known | above the bound", rows())


PARTS = {part.__name__: part for part in (race, proofs, sizes, depots)}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--seed", type=int, help="The first seed; by default a random one.")
@click.option("--fresh", default=1, help="How many generated tenders of each shape.")
@click.option("--seconds", default=50.0, help="The textbook model's time limit.")
def main(parts: tuple[str, ...], seed: int | None, fresh: int, seconds: float) -> None:
    seed = secrets.randbelow(100_000) if seed is None else seed
    print(f"From seed {seed}. A missed target is bold.")
    for name in parts or PARTS:
        PARTS[name](range(seed, seed + fresh), seconds)


if __name__ == "__main__":
    main()
