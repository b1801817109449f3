import json
import os
from pathlib import Path

import pytest

from solver import Level, Optimiser, read_problem

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"
CATERING = ROOT / "solver" / "examples" / "catering"
OFFICE_QUOTES = sorted((CASES / "journeys" / "office").glob("*.csv"))
BAKERY = ROOT / "solver" / "examples" / "bakery.json"


def aspire(value):
    return Level(kind="aspire", value=value)


def guarantee(value):
    return Level(kind="guarantee", value=value)


PAPER_STEPS = [
    {"cost": aspire(1100), "quality": aspire(1040), "reliability": aspire(1200)},
    {"cost": aspire(1050), "quality": aspire(1020), "reliability": aspire(1100)},
    {"cost": aspire(1050), "quality": aspire(1010), "reliability": guarantee(1100)},
]


def bakery_data():
    return json.loads(BAKERY.read_text())


def optimiser_for(path):
    return Optimiser(read_problem(path))


def by_vendor(award):
    return {order.vendor: order.quantity for order in award}


def public_case(name):
    """Others' benchmark files are not ours to ship; docs/architecture.md says where they go."""
    path = Path(os.environ.get("PARLEY_PUBLIC_CASES", CASES / "public")) / name
    if not path.exists():
        pytest.skip(f"the public case {name} is not at hand")
    return path


def missing(what):
    """Skip for want of a tool or a service, except where the whole suite must run."""
    if os.environ.get("PARLEY_NO_SKIPS"):
        pytest.fail(f"{what} is needed here")
    pytest.skip(f"{what} is not available")
