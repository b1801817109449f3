import pytest

from tests.negotiation.table import Table


@pytest.fixture(autouse=True)
def small_map(db, monkeypatch):
    monkeypatch.setattr("negotiation.worker.computations.MAP_POINTS", 6)


@pytest.fixture
def table():
    return Table()


@pytest.fixture
def mail(settings, mailoutbox):
    settings.MAIL_CONFIGURED = True
    return mailoutbox
