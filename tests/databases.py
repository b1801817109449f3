"""Databases that are made once and copied for each test, since making one takes seconds."""

import fcntl
import json
import shutil
from functools import cached_property

from benchmarks.bots import seed_tables, tables_at
from benchmarks.processes import Site

SECRET_KEY = "known to every copy, so that the stored logins hold"
TIME_LIMIT = 60


def _migrate(site):
    done = site.run("migrate")
    assert done.returncode == 0, done.stderr


def _seat_a_table(site):
    site.environment["PARLEY_SECRET_KEY"] = SECRET_KEY
    return seed_tables(site, time_limit=TIME_LIMIT)


def _table_in(site, seeded):
    site.environment["PARLEY_SECRET_KEY"] = SECRET_KEY
    [table] = tables_at(site, seeded)
    return table


class SqliteTemplates:
    """All the processes of a test run share one folder, and the first in need makes a template."""

    def __init__(self, folder):
        self.folder = folder

    def migrate(self, site):
        """Gives the site a database with every table and no account."""
        self._copy("migrated", _migrate, site)
        return site

    def seat_table(self, site):
        """Gives the site an open bakery negotiation, and returns its people, logged in."""
        seeded = self._copy("seated", lambda maker: _seat_a_table(self.migrate(maker)), site)
        return _table_in(site, seeded)

    def _copy(self, name, fill, site):
        template = self.folder / name
        template.mkdir(parents=True, exist_ok=True)
        outcome = template / "outcome.json"
        with (template / "lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not outcome.exists():
                outcome.write_text(json.dumps(fill(Site(template))))
        shutil.copytree(template / "data", site.folder / "data", dirs_exist_ok=True)
        return json.loads(outcome.read_text())


class PostgresTemplates:
    """The same two templates in one PostgreSQL server."""

    def __init__(self, postgres, folder):
        self.postgres, self.folder = postgres, folder

    def migrate(self, site):
        site.environment["DATABASE_URL"] = self.postgres.new_database(like=self._migrated)
        return site

    def seat_table(self, site):
        url, seeded = self._seated
        site.environment["DATABASE_URL"] = self.postgres.new_database(like=url)
        return _table_in(site, seeded)

    @cached_property
    def _migrated(self):
        url = self.postgres.new_database()
        _migrate(Site(self.folder, DATABASE_URL=url))
        return url

    @cached_property
    def _seated(self):
        maker = self.migrate(Site(self.folder))
        return maker.environment["DATABASE_URL"], _seat_a_table(maker)
