import gc
from collections import defaultdict
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import trustme

from benchmarks.processes import Postgres, Redis, Site
from tests.databases import PostgresTemplates, SqliteTemplates
from tests.provider import Provider
from tests.support import missing

SERVER_FIXTURES = {"new_site", "postgres", "redis", "provider", "chromium"}
QUICK_SEEDS = 3


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Slow without saying so: a test that needs a server, and all but the first seeds of a test."""
    seeds_of = defaultdict(list)
    for item in items:
        if SERVER_FIXTURES & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
        elif hasattr(item, "callspec") and "seed" in item.callspec.params:
            seed, first_seeds = item.callspec.params["seed"], seeds_of[item.function]
            if seed not in first_seeds and len(first_seeds) < QUICK_SEEDS:
                first_seeds.append(seed)
            if seed not in first_seeds:
                item.add_marker(pytest.mark.slow)


def pytest_collection_finish():
    gc.freeze()  # Otherwise every full collection walks all the modules and all the tests.


@pytest.fixture(scope="session")
def postgres():
    if not Postgres.programs():
        missing("PostgreSQL")
    server = Postgres()
    yield server
    server.remove()


@pytest.fixture
def redis(tmp_path):
    if not Redis.available():
        missing("Redis")
    server = Redis(tmp_path)
    yield server
    server.stop()


@pytest.fixture(scope="session")
def provider(tmp_path_factory):
    server = Provider(tmp_path_factory.mktemp("provider"))
    yield server
    server.stop()


@pytest.fixture(scope="session")
def certificate(tmp_path_factory):
    """Files for a server named localhost, from an authority that nothing trusts unless told to."""
    folder, authority = tmp_path_factory.mktemp("certificate"), trustme.CA()
    files = SimpleNamespace(authority=folder / "authority.pem", server=folder / "server.pem")
    authority.cert_pem.write_to_path(files.authority)
    authority.issue_cert("localhost").private_key_and_cert_chain_pem.write_to_path(files.server)
    return files


@pytest.fixture
def new_site(tmp_path_factory):
    """Makes installations that are not yet running, and prints their logs if the test fails."""
    sites = []
    with ExitStack() as stack:

        def make(**options):
            sites.append(stack.enter_context(Site(tmp_path_factory.mktemp("site"), **options)))
            return sites[-1]

        yield make
    for process in (process for site in sites for process in site.processes):
        print(process.log.name, process.output()[-6000:], sep="\n")


@pytest.fixture(scope="session")
def on_sqlite(tmp_path_factory, worker_id):
    own = tmp_path_factory.getbasetemp()
    whole_run = own if worker_id == "master" else own.parent
    return SqliteTemplates(whole_run / "templates")


@pytest.fixture(scope="session")
def on_postgres(postgres, tmp_path_factory):
    return PostgresTemplates(postgres, tmp_path_factory.mktemp("templates"))


@pytest.fixture
def embedded(new_site, on_sqlite):
    site = on_sqlite.migrate(new_site())
    site.serve()
    return site


@pytest.fixture
def hosted(new_site, on_postgres, redis):
    site = on_postgres.migrate(new_site(REDIS_URL=redis.url))
    site.worker = site.spawn("worker")
    site.serve()
    site.wait_for("worker")
    return site
