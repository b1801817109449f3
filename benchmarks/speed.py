"""A step in Parley against the textbook model, on fresh tenders of every shape.

Name the sections to run, or none for all: race, proofs, sizes, largest, single-source, periods.
"""

import gc
import json
import math
import resource
import secrets
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

import click

from benchmarks import shapes
from benchmarks.generator import generate, levels_for, spans_for
from benchmarks.plain import Run, plain_run
from benchmarks.plans import shapes as plan_shapes
from benchmarks.processes import ROOT
from benchmarks.sections import Options, marked, print_table
from benchmarks.single_source import single_source
from solver import Level, Optimiser, parse_problem, read_problem, solve_step
from solver.method.payoff import Span, own_goal
from solver.method.step import STEP_SECONDS, Levels, StepResult
from solver.problem import Tender
from solver.problem.splitting import with_splitting
from solver.problem.tender import Splitting
from solver.reading.loading import load_problem

TOLERANCE = 0.0005
MANY_BIDS = 10_000
AT_ONCE = 2
"""Seconds."""
LARGE_GAPS: dict[Splitting, float] = {"free": 0.00275, "tidy": math.inf}
"""How far tender-large may end below its bound. In round quantities it must only get an award."""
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
    "whole": (10, 40),
    "offers": (6, 30),
    "points": (9, 36),
    "range": (12, 10),
}
"""Vendors and items at which the textbook model is proven within seconds, or nearly."""


Maker = Callable[[int, int, int], Tender]
LARGE: list[tuple[Maker, int, int]] = [
    (generate, 100, 420),
    (shapes.lanes, 60, 3750),
    (shapes.assignment, 30, 1000),
    (shapes.depots, 75, 400),
    (shapes.catalogue, 7, 5000),
    (shapes.shares, 45, 1000),
    (shapes.machines, 45, 1000),
    (shapes.packaging, 32, 1000),
    (shapes.whole_items, 45, 1000),
    (shapes.conditional_offers, 45, 850),
    (shapes.points, 45, 999),
]
"""About 30,000 bids each."""
LARGEST: list[tuple[Maker, int, int]] = [
    (generate, 140, 1000),
    (shapes.depots, 100, 1000),
    (shapes.catalogue, 11, 10_000),
    (shapes.packaging, 42, 2500),
]
"""About 100,000 bids each."""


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
    return marked(f"{round(lead, 5) + 0.0:+.5f}", lead >= -tolerance)


def race(options: Options) -> None:
    """Parley in a thirtieth of the time, or with many bids a tenth; and both in that short time."""
    seeds, seconds = options.seeds, options.seconds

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
    print_table(f"tender | bids | {times} | Parley's time | its lead | at equal time", rows())


def periods(options: Options) -> None:
    """A year's plan in a tenth of the time that HiGHS gets; and one item's plan over 52 weeks."""
    seconds = options.seconds

    def years(seed: int) -> Iterator[list[str]]:
        tenders = (plan_shapes.generate(shape, 10, 50, 12, seed) for shape in plan_shapes.SHAPES)
        cases = [_fresh(tender, seed) for tender in tenders]
        with ProcessPoolExecutor(2, get_context("spawn")) as pool:
            plain = list(pool.map(partial(_plain, seconds=seconds, backend="HiGHS"), cases))
        for case, run in zip(cases, plain, strict=True):
            result, took = _parley(case, seconds / 10)
            reached = "none" if run.reached is None else f"{run.reached:.5f}"
            own = (f"{z:.5f}" if z else "none" for z in (result.lambda_, result.bound))
            yield [case.name, reached, f"{took:.1f} s", *own, _lead(result, [run], TOLERANCE)]

    def weeks(seed: int) -> Iterator[list[str]]:
        for vendors, has_breaks in ((1, False), (3, False), (1, True), (3, True)):
            data = plan_shapes.generate("orders and breaks", vendors, 1, 52, seed).to_json()
            for bid in data["bids"] if not has_breaks else ():
                del bid["breaks"]
            started, optimiser = time.monotonic(), Optimiser(parse_problem(data))
            found = optimiser.maximise(own_goal(optimiser, "spend"), STEP_SECONDS)
            took = time.monotonic() - started
            is_proven = found.status == "optimal"
            proven = marked(f"{took:.2f} s" if is_proven else "no", is_proven and took < AT_ONCE)
            yield [f"{vendors} × 1 × 52", "yes" if has_breaks else "no", proven]

    headings = f"tender | HiGHS, {seconds:g} s | Parley's time | its λ | its bound | its lead"
    print_table(headings, (row for seed in options.seeds for row in years(seed)))
    headings = "tender | price breaks | the least spend is proven in"
    print_table(headings, (row for seed in options.seeds for row in weeks(seed)))


def proofs(options: Options) -> None:
    """What the textbook model proves in a step's default time, Parley must prove too."""

    def rows() -> Iterator[list[str]]:
        cases = list(map(_shipped, list(SHIPPED)[:2]))
        for seed in options.seeds:
            cases += [
                _fresh(shapes.SHAPES[k][0](*size, seed), seed) for k, size in PROVABLE.items()
            ]
        _parley(cases[0], 1), _plain(cases[0], 1, "HiGHS")  # The first run loads libraries.
        for case in cases:
            plain, (result, took) = _plain(case, STEP_SECONDS, "HiGHS"), _parley(case, STEP_SECONDS)
            proven = result.status == "optimal"
            own = marked(f"{took:.2f} s" if proven else "no", proven or not plain.proven)
            theirs = f"{plain.seconds:.2f} s" if plain.proven else "no"
            yield [case.name, theirs, own, _lead(result, [plain], 2e-6)]

    print_table("tender | HiGHS proves it in | Parley, both stages | its lead", rows())
    print_table("tender-large, splitting | λ | below its bound", _tender_large())


def _tender_large() -> Iterator[list[str]]:
    case = _shipped("tests/cases/tender-large")
    for splitting in LARGE_GAPS:
        result, _ = _parley(
            case._replace(tender=with_splitting(case.tender, splitting)), STEP_SECONDS
        )
        if result.lambda_ is None or result.bound is None:
            yield [splitting, "**none**", ""]
        else:
            gap = 1 - result.lambda_ / result.bound
            yield [
                splitting,
                f"{result.lambda_:.5f}",
                marked(f"{gap:.2%}", gap <= LARGE_GAPS[splitting]),
            ]


def _read_and_solve(content: bytes, levels: Levels, seconds: float) -> list[str]:
    started, first = time.monotonic(), list[float]()

    def watch(best: float | None, bound: float | None) -> None:
        first.extend([] if best is None else [time.monotonic() - started])

    optimiser = Optimiser(load_problem(content, "tender.json").problem)
    result = solve_step(optimiser, levels, seconds - (time.monotonic() - started), watch)
    gap = f"{result.bound - result.lambda_:.4f}" if result.bound and result.lambda_ else "**none**"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return [f"{first[0]:.1f} s" if result.awarded else "**none**", gap, f"{peak:,.0f} MB"]


def _each_in_a_process(makers: list[tuple[Maker, int, int]], seed: int, limit: float) -> None:
    def rows() -> Iterator[list[str]]:
        for make, vendors, items in makers:
            case = _fresh(make(vendors, items, seed), seed)
            content = json.dumps(case.tender.to_json()).encode()
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                figures = pool.submit(_read_and_solve, content, case.levels, limit).result()
            yield [case.name, f"{len(case.tender.bids):,}", f"{limit:g} s", *figures]

    print_table("tender | bids | limit | first award | λ below its bound | peak memory", rows())


def sizes(options: Options) -> None:
    """A lawful award and a bound in the default time, reading and building included."""
    _each_in_a_process(LARGE, options.seeds[0], STEP_SECONDS)


def largest(options: Options) -> None:
    _each_in_a_process(LARGEST, options.seeds[0], 60)


SECTIONS = {
    "race": race,
    "proofs": proofs,
    "sizes": sizes,
    "largest": largest,
    "single-source": single_source,
    "periods": periods,
}


@click.command(help=__doc__)
@click.argument("sections", nargs=-1, type=click.Choice(list(SECTIONS)))
@click.option("--seed", type=int, help="The first seed; by default a random one.")
@click.option("--fresh", default=1, help="How many generated tenders of each shape.")
@click.option("--seconds", default=50.0, help="The textbook model's time limit.")
@click.option(
    "--public",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder of published single-source instances as problem files. Its "
    "single-source-optima.json gives each file's name and least spend.",
)
def main(
    sections: tuple[str, ...], seed: int | None, fresh: int, seconds: float, public: Path | None
) -> None:
    seed = secrets.randbelow(100_000) if seed is None else seed
    print(f"From seed {seed}. A missed target is bold.")
    for name in sections or SECTIONS:
        SECTIONS[name](Options(range(seed, seed + fresh), seconds, public))


if __name__ == "__main__":
    main()
