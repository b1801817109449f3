"""What each release stored still opens. A release's files end in its number, and are found by it.

`record-N` is that of negotiation 1 in `database-N` and `backup-N`, and `workbook-N` is `problem-N`.
The `running-` files hold a sealed level, a sealed vote, a queued solve and drafts. Those named
`midstep` hold approvals that are partly in, a paused vote, a dead worker's solve, a tender that is
not yet prepared and a remembered reading. `reading-N` is saved for `quotes-N*.csv`,
and gave `read-N`. From release 3 there are also tenders with `periods` and with `points`.
"""

import gzip
import json

import pytest

from solver import read_problem
from solver.reading.loading import load_files
from solver.reading.plan import Plan
from tests.support import ROOT
from tests.system.test_operation import record_of

RELEASED = ROOT / "tests" / "released"


def each(*patterns):
    paths = sorted(path for pattern in patterns for path in RELEASED.glob(pattern))
    assert paths, patterns
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.name)


def sibling(path, kind, ending):
    variant_and_number = path.name.partition(".")[0].partition("-")[2]
    return RELEASED / f"{kind}-{variant_and_number}{ending}"


def open_in(site, path):
    if "database" in path.name:
        (site.folder / "data").mkdir()
        (site.folder / "data" / "parley.sqlite3").write_bytes(gzip.decompress(path.read_bytes()))
    done = site.run("migrate") if "database" in path.name else site.run("restore", path)
    assert done.returncode == 0, done.stderr
    return site


def as_far_as(now, then):
    """`now` without the keys that were added since `then`."""
    if isinstance(now, dict) and isinstance(then, dict):
        return {key: as_far_as(now[key], then[key]) for key in then if key in now}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return list(map(as_far_as, now, then))
    return now


@each("database-*", "backup-*")
def test_an_agreement_gives_the_record_that_it_gave(new_site, path):
    then = json.loads(sibling(path, "record", ".json").read_text())
    now = record_of(open_in(new_site(), path))
    for part in ("steps", "log", "versions", "comments", "seats"):
        assert as_far_as(now[part], then[part]) == then[part]
    assert as_far_as(now.get("panel"), then.get("panel")) == then.get("panel")
    if "signature" in then:
        assert now["signature"]["public_key"] == then["signature"]["public_key"]


@each("running-database-*", "running-backup-*")
def test_running_negotiations_sealed_answers_and_drafts_play_on(new_site, path):
    site = open_in(new_site(), path)
    done = site.run("manage", "shell", "-c", "from tests.system.play_on import *; play_on()")
    assert done.returncode == 0, done.stderr


@each("running-backup-*")
def test_a_backup_is_restored_whole_into_a_database_that_is_already_migrated(
    new_site, on_postgres, path
):
    site = on_postgres.migrate(new_site())
    open_in(site, path).run("backup", site.folder / "again.gz")
    then, now = (
        json.loads(gzip.decompress(file.read_bytes()))["tables"]
        for file in (path, site.folder / "again.gz")
    )
    assert as_far_as(now, then) == then
    assert len(now["signingkey"]) == 1


@each("record-*")
def test_a_record_still_holds(new_site, path):
    done = new_site().run("verify", path)
    assert done.returncode == 0, done.stdout


@each("workbook-*")
def test_a_workbook_gives_the_tender_that_it_was_written_from(path):
    assert read_problem(path) == read_problem(sibling(path, "problem", ".json"))


@each("reading-*")
def test_a_saved_reading_gives_the_tender_that_it_gave(path):
    quotes = sorted(RELEASED.glob(sibling(path, "quotes", "*.csv").name))
    saved = Plan.model_validate_json(path.read_bytes())
    loaded = load_files([(file.read_bytes(), file.name) for file in quotes], saved)
    assert loaded.problem == read_problem(sibling(path, "read", ".json"))
