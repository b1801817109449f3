"""Single-source facility location as tenders, in the manner of two published families.

Every item goes whole to one vendor, and every vendor has a capacity and a fixed cost. The ranges
of the figures follow a few instances of each family; these are not the published instances.
"""

import math
import random
from collections.abc import Sequence

from solver import parse_problem
from solver.problem import Tender


def scattered(vendors: int, items: int, ratio: float, seed: int) -> Tender:
    """After Díaz and Fernández (2002): costs at random, and fixed costs that outweigh them.

    A vendor holds only a few items, so the cheapest vendors must be filled to the brim. `ratio` is
    all the capacity over all the demand.
    """
    name = f"scattered, {vendors} × {items}, capacity {ratio:g}, seed {seed}"
    rng = random.Random(name)
    smallest, largest = rng.choice([(10, 30), (10, 30), (2, 38)])
    demands = [rng.randint(smallest, largest) for _ in range(items)]
    capacities = _capacities([rng.uniform(20, 110) for _ in range(vendors)], ratio * sum(demands))
    rent = math.exp(rng.uniform(math.log(5), math.log(80)))
    grows_with_capacity = rng.random() < 0.7
    sizes = capacities if grows_with_capacity else [sum(capacities) // vendors] * vendors
    fixed_costs = [round(rent * size * rng.uniform(0.6, 1.4)) for size in sizes]
    costs = [[rng.randint(0, 99) for _ in demands] for _ in capacities]
    return _tender(name, demands, capacities, fixed_costs, costs)


def on_a_map(vendors: int, items: int, ratio: float, seed: int) -> Tender:
    """After Yang, Chu and Chen (2012): costs grow with distance, and large vendors are cheaper."""
    name = f"on a map, {vendors} × {items}, capacity {ratio:g}, seed {seed}"
    rng = random.Random(name)
    demands = [rng.randint(5, 35) for _ in range(items)]
    capacities = _capacities([rng.uniform(10, 160) for _ in range(vendors)], ratio * sum(demands))
    fixed_costs = [
        round(rng.uniform(0, 90) + rng.uniform(100, 110) * math.sqrt(size)) for size in capacities
    ]
    places = [(rng.random(), rng.random()) for _ in demands]
    costs = [
        [round(10 * math.dist(site, to) * size) for to, size in zip(places, demands, strict=True)]
        for site in [(rng.random(), rng.random()) for _ in capacities]
    ]
    return _tender(name, demands, capacities, fixed_costs, costs)


def _capacities(sizes: Sequence[float], total: float) -> list[int]:
    return [math.ceil(size * total / sum(sizes)) for size in sizes]


def _tender(
    name: str,
    demands: Sequence[int],
    capacities: Sequence[int],
    fixed_costs: Sequence[int],
    costs: Sequence[Sequence[int]],
) -> Tender:
    """`costs` are by vendor and item, for the whole demand."""
    items = [{"name": f"I{i}", "demand": d, "max_vendors": 1} for i, d in enumerate(demands)]
    vendors = [
        {"name": f"V{v}", "capacity": capacity, "fixed_cost": fixed_costs[v]}
        for v, capacity in enumerate(capacities)
    ]
    bids = [
        {"vendor": f"V{v}", "item": f"I{i}", "price": cost / demands[i]}
        for v, own in enumerate(costs)
        for i, cost in enumerate(own)
    ]
    top = {"format": 1, "name": name, "objectives": [{"name": "spend", "kind": "spend"}]}
    tender = parse_problem(top | {"items": items, "vendors": vendors, "bids": bids})
    assert isinstance(tender, Tender)
    return tender
