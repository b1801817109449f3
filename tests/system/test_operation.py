import gzip
import json
import os
import re
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.version import Version

from benchmarks.bots import Bot, seat_tables, step_in
from benchmarks.processes import PARLEY, Process, eventually
from tests.support import ROOT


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


def test_a_backup_holds_every_table_and_the_signing_key(new_site):
    site = new_site()
    site.run("backup", site.folder / "backup.json.gz")
    tables = json.loads(gzip.decompress((site.folder / "backup.json.gz").read_bytes()))["tables"]
    with closing(sqlite3.connect(site.folder / "data" / "parley.sqlite3")) as database:
        names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
    stored = {name.removeprefix("negotiation_") for [name] in names if "negotiation_" in name}
    fleeting = {"worker", "strike", "account_groups", "account_user_permissions"}
    assert stored - tables.keys() == fleeting
    assert len(tables["signingkey"]) == 1


def test_a_damaged_backup_is_refused_and_a_whole_one_may_follow_on_standard_input(new_site):
    site, whole = new_site(), (ROOT / "tests/released/backup-1.json.gz").read_bytes()
    damaged = json.loads(gzip.decompress(whole))
    damaged["tables"]["seat"].pop()
    for content, status in ((gzip.compress(json.dumps(damaged).encode()), 2), (whole, 0)):
        command = [*PARLEY, "restore", "-"]
        done = subprocess.run(command, input=content, env=site.environment, cwd=ROOT)
        assert done.returncode == status
    assert record_of(site)["outcome"] == "agreed"


def test_a_backup_and_an_export_do_without_sqlites_write_lock(new_site, on_sqlite):
    site = on_sqlite.migrate(new_site())
    site.run("demo")
    with closing(sqlite3.connect(site.folder / "data" / "parley.sqlite3")) as writer:
        writer.execute("BEGIN IMMEDIATE")
        assert site.run("backup", site.folder / "backup.json.gz").returncode == 0
        assert record_of(site)["outcome"] == "agreed"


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
def test_proxy_headers_are_trusted_only_when_configured(new_site, on_sqlite, proxies, status):
    site = new_site(PARLEY_URL="https://parley.example.org", PARLEY_TRUSTED_PROXIES=proxies)
    on_sqlite.migrate(site).serve()
    assert Bot(site).send("/login/", **{"X-Forwarded-Proto": "https"}).status == status
    assert ("127.0.0.1 forwards HTTPS requests but is not trusted" in site.web.output()) == (
        status == 301
    )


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


def test_compose_passes_on_every_documented_setting_and_trusts_its_gateway():
    compose = yaml.safe_load((ROOT / "docker-compose.yml").read_text())
    passed, image = compose["services"]["web"]["environment"], (ROOT / "Dockerfile").read_text()
    documented = re.findall(r"PARLEY_[A-Z_]+|[A-Z]+_URL", (ROOT / "docs/operation.md").read_text())
    assert set(documented) == {*passed, *re.findall(r"(PARLEY_\w+)=", image)} - {"PGPASSWORD"}
    [network] = compose["networks"]["default"]["ipam"]["config"]
    assert passed["PARLEY_TRUSTED_PROXIES"].startswith(network["gateway"] + ",")


def test_the_image_has_the_old_names_of_time_zones():
    """Debian keeps US/Eastern and its like in a package that the base image lacks."""
    [packages] = re.findall(r"apt-get install([^&]*)", (ROOT / "Dockerfile").read_text())
    assert "tzdata-legacy" in packages.split()


def test_compose_itself_passes_on_certificates_and_proxies_only_if_they_are_set(tmp_path):
    compose = os.environ.get("PARLEY_TEST_COMPOSE")
    if not compose:
        pytest.skip("needs Compose 2.24 or later; set PARLEY_TEST_COMPOSE")
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)
    given = {"SSL_CERT_FILE": "/data/ca.pem", "HTTPS_PROXY": "http://127.0.0.1:3128"}
    lines = given | {"POSTGRES_PASSWORD": "secret", "PARLEY_PORT": "9000"}
    (tmp_path / ".env").write_text("".join(f"{name}={value}\n" for name, value in lines.items()))
    resolved = subprocess.check_output([compose, "config"], cwd=tmp_path, env={})
    for service in ("migrate", "web", "worker"):
        passed = yaml.safe_load(resolved)["services"][service]["environment"]
        assert given.items() <= passed.items() and "REQUESTS_CA_BUNDLE" not in passed
        assert passed["PARLEY_PORT"] == "8000"


@pytest.mark.parametrize(
    ("system", "machine", "has_new_wheels"),
    [("darwin", "x86_64", False), ("darwin", "arm64", True), ("linux", "x86_64", True)],
)
def test_each_platform_is_pinned_to_a_cryptography_with_a_wheel(system, machine, has_new_wheels):
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    pins = [Requirement(line) for line in lines if line.startswith("cryptography")]
    platform = {"sys_platform": system, "platform_machine": machine}
    [[pin]] = [each.specifier for each in pins if not each.marker or each.marker.evaluate(platform)]
    assert (Version(pin.version) >= Version("49")) == has_new_wheels
