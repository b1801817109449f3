import json

import pytest

from negotiation.worker.computations import Computer
from tests.negotiation.ready_tables import made_once
from tests.negotiation.table import Table

_advice = {}


@pytest.fixture(autouse=True)
def small_map(db, monkeypatch):
    monkeypatch.setattr("negotiation.worker.computations.MAP_POINTS", 6)


@pytest.fixture(autouse=True)
def advice_once(monkeypatch):
    """Hundreds of tests start the same tender, so what opens it is computed only once."""
    compute = Computer.compute

    def remembering(self, brief, progress=None):
        if brief["kind"] in ("prices", "compare", "rule_prices"):
            key = (brief["digest"], brief["kind"])
        elif brief["kind"] in ("prepare", "fair"):
            key = json.dumps(brief)
        else:
            return compute(self, brief, progress)
        if key not in _advice:
            _advice[key] = compute(self, brief, progress)
        return _advice[key]

    monkeypatch.setattr(Computer, "compute", remembering)


@pytest.fixture
@made_once
def table():
    return Table()


@pytest.fixture
def mail(settings, mailoutbox):
    settings.MAIL_CONFIGURED = True
    return mailoutbox
