import gzip
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
import yaml

from benchmarks.bots import Bot, seat_tables, step_in
from benchmarks.processes import PARLEY, Process, eventually
from tests.support import ROOT

RELEASED = ROOT / "tests" / "released"


def record_of(site, number=1):
    path = site.folder / "record.json"
    done = site.run("export", number, "--format", "json", "--output", path)
    assert done.returncode == 0, done.stderr
    return json.loads(path.read_text())


def test_demo_export_and_verify(new_site):
    site = new_site()
    assert json.loads(site.run("demo", "--json").stdout) == {"id": 1}
    record, path = record_of(site), site.folder / "record.json"
    assert [round(line["quantity"]) for line in record["steps"][-1]["result"]["award"]] == [
        2149,
        3851,
    ]
    assert site.run("export", 7, "--format", "pdf", "--output", path).returncode == 2
    shutil.rmtree(site.folder / "data")
    assert site.run("verify", path).returncode == 0
    record["steps"][0]["votes"][0]["yes"] = True
    path.write_text(json.dumps(record))
    assert site.run("verify", path).returncode == 1
    assert site.run("verify", ROOT / "README.md").returncode == 2
    assert not (site.folder / "data").exists()


def test_backups_move_everything_from_sqlite_to_postgresql_and_back(new_site, postgres):
    first = new_site()
    first.run("demo")
    [table] = seat_tables(first)
    first.serve()
    step = step_in(table.players[0].send().text)
    table.players[0].name_level(step, 1077)
    sites = [first, *(new_site(DATABASE_URL=postgres.new_database()) for _ in range(2)), new_site()]
    backups = []
    for site in sites:
        assert not backups or site.run("restore", backups[-1]).returncode == 0
        backups.append(site.folder / "backup.json.gz")
        assert site.run("backup", backups[-1]).returncode == 0
    contents = [json.loads(gzip.decompress(path.read_bytes())) for path in backups]
    assert all(content == contents[0] for content in contents)
    assert 1077 in [move["value"] for move in contents[0]["tables"]["move"]]
    assert record_of(sites[1]) == record_of(first)
    assert json.loads(sites[1].run("demo", "--json").stdout) == {"id": 3}
    refused = sites[1].run("restore", backups[0])
    assert (refused.returncode, "already has accounts" in refused.stderr) == (2, True)


@pytest.mark.parametrize("stored", ["database-1.sqlite3.gz", "backup-1.json.gz"])
def test_what_a_release_stored_still_opens(new_site, stored):
    site = new_site()
    if stored.startswith("database"):
        (site.folder / "data").mkdir()
        (site.folder / "data" / "parley.sqlite3").write_bytes(
            gzip.decompress((RELEASED / stored).read_bytes())
        )
    else:
        assert site.run("restore", RELEASED / stored).returncode == 0
    then, now = json.loads((RELEASED / "record-1.json").read_text()), record_of(site)
    assert (now["steps"], now["log"], now["versions"]) == (
        then["steps"],
        then["log"],
        then["versions"],
    )
    assert site.run("verify", RELEASED / "record-1.json").returncode == 0


def test_the_models_have_their_migrations_and_https_passes_the_deployment_check(new_site):
    site = new_site(PARLEY_URL="https://parley.example.org")
    for command in (
        ["makemigrations", "--check"],
        ["check", "--deploy", "--fail-level", "WARNING"],
    ):
        done = subprocess.run(
            [sys.executable, "manage.py", *command],
            env=site.environment,
            cwd=ROOT,
            capture_output=True,
        )
        assert done.returncode == 0, done


@pytest.mark.parametrize(("proxies", "status"), [("", 301), ("127.0.0.1", 200)])
def test_proxy_headers_are_trusted_only_when_configured(new_site, proxies, status):
    site = new_site(PARLEY_URL="https://parley.example.org", PARLEY_TRUSTED_PROXIES=proxies)
    site.serve()
    assert Bot(site).send("/login/", **{"X-Forwarded-Proto": "https"}).status == status


def practise_alone(site):
    """From the printed link to a PDF, by the same requests that the pages send."""
    bot, account = (
        Bot(site),
        {"name": "Host", "email": "host@example.org", "password": "flour and water"},
    )
    assert bot.send("/join/not-a-real-token/").status == 410
    assert bot.send(site.first_link(), account).status == 302
    bot.room = bot.send("/new/bakery/", {}).headers["HX-Redirect"].removesuffix("panel/")
    bot.send("panel/take-seats/", {})
    page = bot.wait_for("name your levels")
    step, seats = step_in(page), re.findall(r'id="own-level-\d+-(\d+)"', page)
    for bot.seat, level in zip(seats, (1100, 1040, 1200), strict=True):
        bot.name_level(step, level)
    bot.wait_for("λ = 0.9345")
    for bot.seat in seats:
        bot.answer(step, "vote", True)
    assets = re.findall(r'"(/static/[^"]+)"', bot.wait_for("The agreed award"))
    assert len(assets) > 3 and {bot.send(asset).status for asset in assets} == {200}
    assert bot.send("export/pdf/").content.startswith(b"%PDF")
    assert "not-a-real-token" not in site.web.output()


def test_the_compose_files_commands_as_plain_processes(new_site, postgres, redis):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    site = new_site(DATABASE_URL=postgres.new_database(), REDIS_URL=redis.url)
    defaults = {
        key: re.sub(r"\$\{\w+:[-?](.*)\}", r"\1", value)
        for key, value in services["web"]["environment"].items()
    }
    site.environment = defaults | site.environment | {"PARLEY_PORT": str(site.port)}

    def local(command):
        return [*{"parley": PARLEY, "python": [sys.executable]}[command[0]], *command[1:]]

    def passes(command):
        return (
            subprocess.run(
                local(command), env=site.environment, cwd=ROOT, capture_output=True
            ).returncode
            == 0
        )

    assert passes(services["migrate"]["command"])
    for name in ("worker", "web"):
        assert not passes(services[name]["healthcheck"]["test"][1:])
        site.web = Process(
            local(services[name]["command"]),
            site.folder / f"{name}.log",
            env=site.environment,
            cwd=ROOT,
        )
        site.processes.append(site.web)
        eventually(lambda name=name: passes(services[name]["healthcheck"]["test"][1:]))
    practise_alone(site)


@pytest.mark.parametrize("install", os.environ.get("PARLEY_TEST_INSTALLS", "").split(","))
def test_installed_elsewhere(new_site, tmp_path, install):
    if not install:
        pytest.skip("downloads packages; set PARLEY_TEST_INSTALLS=wheel:python3,git:python3.13")
    source, python = install.split(":")
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run([sys.executable, "-m", "build", "--outdir", tmp_path, ROOT], check=True)
        [requirement] = tmp_path.glob("*.whl")
    subprocess.run([python, "-m", "venv", tmp_path / "venv"], check=True)
    subprocess.run(
        [tmp_path / "venv/bin/pip", "install", "--quiet", "--no-compile", requirement], check=True
    )
    site = new_site(program=[str(tmp_path / "venv/bin/parley")], PYTHONDONTWRITEBYTECODE="")
    site.serve()
    practise_alone(site)
