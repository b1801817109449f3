"""The speed benchmark's section on the least spend, with one vendor an item."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from benchmarks.facilities import on_a_map, scattered
from benchmarks.sections import Options, marked, print_table
from solver import Optimiser, read_problem
from solver.budget import Budget
from solver.method.payoff import own_goal
from solver.method.step import STEP_SECONDS
from solver.problem import Tender

FACILITIES = [
    (scattered, 15, 30, 1.5),
    (scattered, 20, 50, 1.3),
    (scattered, 30, 60, 2.5),
    (scattered, 30, 90, 1.6),
    (on_a_map, 30, 200, 1.8),
    (on_a_map, 60, 200, 5),
    (on_a_map, 60, 300, 2.5),
    (on_a_map, 80, 400, 3.5),
]
"""With the vendors, the items, and all the capacity over all the demand."""
MEAN_EXCESS, WORST_EXCESS = 0.001, 0.005
"""The targets for spend above the optimum, with one vendor an item."""


def _least_spends(tender: Tender, limits: list[float]) -> Iterator[tuple[float, float]]:
    """The spend and its bound after each run. A run goes on from the award of the one before."""
    optimiser = Optimiser(tender)
    for seconds in limits:
        budget = Budget(seconds)
        goal = own_goal(optimiser, "spend")  # This builds the model.
        found = optimiser.bounded(goal, optimiser.maximise(goal, budget.left()))
        if found.point is None or found.worth is None or found.bound is None:
            yield math.inf, 0
        else:
            spend = found.point.values["spend"]
            yield spend, spend * found.bound / found.worth


def _with_summary(rows: Iterator[tuple[str, list[float]]]) -> Iterator[list[str]]:
    """The rows of excesses, then their mean and worst. The first column is held to the targets."""

    def cells(excesses: list[float], target: float) -> list[str]:
        first, *others = (f"{round(excess, 4) + 0.0:.2%}" for excess in excesses)
        return [marked(first, excesses[0] <= target), *others]

    seen = []
    for name, excesses in rows:
        seen.append(excesses)
        yield [name, *cells(excesses, WORST_EXCESS)]
    yield ["mean", *cells([fmean(column) for column in zip(*seen, strict=True)], MEAN_EXCESS)]
    yield ["worst", *cells([max(column) for column in zip(*seen, strict=True)], WORST_EXCESS)]


def single_source(options: Options) -> None:
    """The least spend in the default time, against published optima or a longer run."""

    def generated() -> Iterator[tuple[str, list[float]]]:
        for seed in options.seeds:
            for make, vendors, items, ratio in FACILITIES:
                tender = make(vendors, items, ratio, seed)
                first, longer = _least_spends(tender, [STEP_SECONDS, options.seconds / 2])
                known, bound = longer[0], max(first[1], longer[1])
                name = tender.name.partition(", seed")[0]
                yield name, [first[0] / known - 1, first[0] / bound - 1]

    def published(folder: Path) -> Iterator[tuple[str, list[float]]]:
        optima = json.loads((folder / "single-source-optima.json").read_text())
        for name, optimum in optima.items():
            tender = read_problem(folder / name)
            assert isinstance(tender, Tender)
            ((spend, _),) = _least_spends(tender, [STEP_SECONDS])
            yield f"{name}, {len(tender.vendors)} × {len(tender.items)}", [spend / optimum - 1]

    if options.public:
        print_table("instance | spend above the optimum", _with_summary(published(options.public)))
    print_table("tender | spend above the best known | above the bound", _with_summary(generated()))
