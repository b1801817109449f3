"""One server for all the browser tests of a process. Each finds it as if newly installed."""

import sqlite3
from contextlib import closing

from benchmarks.processes import Site

# A solver's process of low priority would get almost no time beside the other tests.
EQUAL_PRIORITY = "import os; os.setpriority = lambda *arguments: None"
# Ids go on counting, because the server caches by them.
KEPT_TABLES = ("sqlite_sequence", "negotiation_worker")


class SharedSite(Site):
    def __init__(self, folder):
        (folder / "sitecustomize.py").write_text(EQUAL_PRIORITY)
        super().__init__(folder, PYTHONPATH=str(folder))
        self._database = folder / "data" / "parley.sqlite3"
        self._as_installed = folder / "as-installed.sqlite3"

    def open(self):
        self.serve()
        self._first_link = super().first_link()
        with closing(sqlite3.connect(self._database, timeout=60)) as database:
            database.execute("VACUUM INTO ?", [str(self._as_installed)])

    def first_link(self):
        return self._first_link

    def reset(self):
        """Puts back every row as it was at the start. A job that is under way is dropped."""
        if self.web.popen.poll() is not None:
            self.web.start()
        self.wait_for("worker")
        with closing(sqlite3.connect(self._database, timeout=60)) as database, database:
            database.execute("ATTACH ? AS installed", [str(self._as_installed)])
            tables = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")
            for [table] in tables.fetchall():
                if table not in KEPT_TABLES:
                    database.execute(f"DELETE FROM main.{table}")
                    database.execute(f"INSERT INTO main.{table} SELECT * FROM installed.{table}")
        self.web.log.write_text("")
