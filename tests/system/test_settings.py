"""A wrong setting stops the start with its name and cause; `doctor` tries the right ones."""

import os
import re
import resource
import ssl
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from runpy import run_module

import psycopg
import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.handlers import Sink
from aiosmtpd.smtp import AuthResult

from benchmarks.bots import Bot
from benchmarks.processes import Redis, free_port
from negotiation.cli import serving
from negotiation.config.data_dir import stored_secret
from negotiation.config.environment import BadSetting
from negotiation.doctor import examine
from tests.support import ROOT, missing

SIGN_ON = {"PARLEY_OIDC_CLIENT_ID": "parley", "PARLEY_OIDC_CLIENT_SECRET": "hunter2"}
pytestmark = pytest.mark.filterwarnings("ignore:.*found in sys.modules")


@pytest.fixture
def settings_with(monkeypatch):
    def load(**variables):
        monkeypatch.setattr(os, "environ", dict(os.environ) | variables)
        return run_module("negotiation.config.settings")

    return load


@pytest.mark.parametrize(
    ("name", "value", "cause"),
    [
        ("PARLEY_URL", "parley.example.org", "like https://"),
        ("PARLEY_URL", "localhost:8000", "like https://"),
        ("PARLEY_URL", "https://example.org/parley", "cannot have a path"),
        ("PARLEY_URL", "https://", "host name"),
        ("PARLEY_URL", "https://my_host", "host name"),
        ("PARLEY_ALLOWED_HOSTS", "a.example.org, https://b.example.org", "no scheme"),
        ("PARLEY_TRUSTED_PROXIES", "127.0.0.1,nginx", "“nginx” is not an IP address"),
        ("PARLEY_TIME_ZONE", "Paris", "Europe/Paris"),
        ("PARLEY_LOG_LEVEL", "loud", "WARNING"),
        ("PARLEY_DEBUG", "maybe", "on or off"),
        ("PARLEY_FROM_EMAIL", "Parley", "not an e-mail address"),
        ("PARLEY_PASSWORDS", "off", "nobody could log in"),
        ("PARLEY_DATA_DIR", str(ROOT / "README.md" / "data"), "cannot be made"),
        ("DATABASE_URL", "mysql://localhost/parley", "like postgres://"),
        ("DATABASE_URL", "postgres://localhost", "database's name"),
        ("REDIS_URL", "localhost:6379", "like redis://"),
        ("REDIS_URL", "redis://localhost/parley", "number"),
        ("REDIS_URL", "rediss://localhost/0?ssl_cert_reqs=yes", "required or none"),
        ("EMAIL_URL", "smtp+tls://localhost:465", "use smtps://"),
        ("EMAIL_URL", "smtp://", "needs a host"),
        ("EMAIL_URL", "smtp://localhost?starttls=1", "unknown option “starttls”"),
        ("EMAIL_URL", "smtp://localhost?tls=perhaps", "true or false"),
        ("EMAIL_URL", "smtp://localhost?tls=1&ssl=1", "both"),
        ("EMAIL_URL", "smtp://localhost:465?tls=1", "use smtps://"),
        ("EMAIL_URL", "smtp+tls://localhost?tls=off", "turns tls off"),
        ("EMAIL_URL", "smtp://parley:12?hunter=2@localhost", "cannot be read"),
        ("REDIS_URL", "redis://localhost/0?ssl=true", "rediss://"),
        ("REDIS_URL", "sentinel://localhost:26379/0", "Sentinel"),
        ("PARLEY_OIDC_CLIENT_AUTH", "jwt", "basic or post"),
    ],
)
def test_a_wrong_setting_is_named(settings_with, name, value, cause):
    with pytest.raises(BadSetting, match=f"^{name}: .*{cause}"):
        settings_with(**{name: value})


def test_sign_on_needs_three_settings_and_https(settings_with):
    with pytest.raises(BadSetting, match="PARLEY_OIDC_ISSUER: is not set"):
        settings_with(**SIGN_ON)
    with pytest.raises(BadSetting, match="https://"):
        settings_with(PARLEY_OIDC_ISSUER="http://login.example.org")


@pytest.mark.parametrize("password", ["hunter/2", "hunter#2", "hunter?2", "12/hunter", "[hunter]"])
@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("DATABASE_URL", "postgres://parley:{}@localhost/parley"),
        ("REDIS_URL", "redis://:{}@localhost/0"),
        ("EMAIL_URL", "smtp+tls://parley:{}@localhost:587"),
    ],
)
def test_a_password_that_breaks_its_address_is_not_printed(settings_with, name, address, password):
    with pytest.raises(BadSetting, match=f"^{name}: .*%2F") as refusal:
        settings_with(**{name: address.format(password)})
    assert "hunter" not in str(refusal.value) and not refusal.value.__cause__


def test_each_way_to_start_says_so_in_one_line(new_site):
    site = new_site(DATABASE_URL="postgres://parley:hunter/2@localhost/parley")
    manage = [sys.executable, "manage.py", "check"]
    ends = [site.run("serve", "--port", site.port), site.run("doctor")]
    ends += [subprocess.run(manage, env=site.environment, cwd=ROOT, capture_output=True, text=True)]
    for end in ends:
        assert end.returncode and re.fullmatch("DATABASE_URL: cannot be read.*\n", end.stderr)


def test_values_mean_what_they_say(settings_with):
    found = settings_with(
        PARLEY_SECRET_KEY="$HOME",
        PARLEY_URL="HTTPS://Parley.Example.org:443/",
        PARLEY_LOG_LEVEL="",
        DATABASE_URL="postgres://parley:a%2Fb%23c+d@localhost/parley",
        EMAIL_URL="smtps://a%40example.org:007@localhost:587",
    )
    assert found["SECRET_KEY"] == "$HOME"
    assert found["CSRF_TRUSTED_ORIGINS"] == ["https://parley.example.org"]
    assert found["DATABASES"]["default"]["PASSWORD"] == "a/b#c+d"
    mail = [found[f"EMAIL_{key}"] for key in ("HOST_USER", "HOST_PASSWORD", "USE_TLS")]
    assert mail == ["a@example.org", "007", True]


@pytest.mark.parametrize(
    ("address", "port", "starttls", "tls_at_once"),
    [
        ("smtp://localhost", 25, False, False),
        ("smtp://localhost:587/?tls=True", 587, True, False),
        ("smtp://localhost?ssl=True", 465, False, True),
        ("smtp://localhost?EMAIL_USE_TLS=1&EMAIL_USE_SSL=False", 587, True, False),
        ("smtps://localhost:2525?EMAIL_USE_TLS=1&EMAIL_USE_SSL=0", 2525, True, False),
        ("smtps://localhost", 465, False, True),
    ],
)
def test_how_mail_is_encrypted(settings_with, address, port, starttls, tls_at_once):
    found = settings_with(EMAIL_URL=address)
    given = [found[f"EMAIL_{key}"] for key in ("PORT", "USE_TLS", "USE_SSL")]
    assert given == [port, starttls, tls_at_once]


@pytest.mark.parametrize(("host", "state"), [("elsewhere.invalid", "FAULT"), ("127.0.0.1", "ok")])
def test_the_doctor_fails_a_password_in_clear(db, settings, monkeypatch, host, state):
    """Nothing is contacted: mail stays in memory, as in all tests, and so does the broker."""
    monkeypatch.setattr("negotiation.doctor.missing_scripts", list)
    settings.PUBLIC_URL, settings.REDIS_URL = f"http://{host}", f"redis://:hunter2@{host}/0"
    settings.MAIL_CONFIGURED, settings.EMAIL_HOST = True, host
    settings.EMAIL_HOST_PASSWORD = "hunter2"
    found = dict(examine())
    assert [found[part].state for part in ("address", "broker", "mail")] == [state] * 3
    settings.EMAIL_USE_TLS = True
    assert dict(examine())["mail"].state == "ok"


def test_where_unlimited_files_are_refused_many_are_asked_for(monkeypatch):
    granted = []

    def as_on_macos(kind, limits):
        if limits[0] == resource.RLIM_INFINITY:
            raise ValueError("current limit exceeds maximum limit")
        granted.append(limits[0])

    monkeypatch.setattr(resource, "getrlimit", lambda kind: (256, resource.RLIM_INFINITY))
    monkeypatch.setattr(resource, "setrlimit", as_on_macos)
    serving._allow_many_connections()
    assert granted == [10_240]


@pytest.mark.parametrize(("asked", "ending"), [("", "includeSubDomains"), ("on", "preload")])
def test_hsts_preload_is_sent_only_when_asked_for(new_site, on_sqlite, asked, ending):
    site = new_site(
        PARLEY_URL="https://localhost",
        PARLEY_TRUSTED_PROXIES="127.0.0.1",
        PARLEY_HSTS_PRELOAD=asked,
    )
    on_sqlite.migrate(site).serve()
    reply = Bot(site).send("/login/", **{"X-Forwarded-Proto": "https"})
    assert reply.headers["Strict-Transport-Security"].endswith(ending)


def test_those_who_start_together_share_a_key_without_hard_links(tmp_path, monkeypatch):
    monkeypatch.delattr(os, "link")
    with ThreadPoolExecutor(8) as pool:
        [key] = set(pool.map(stored_secret, [tmp_path] * 8))
    assert len(key) > 50 and (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def doctor(site, *options, **variables):
    """Each part's lines, and the exit status."""
    site.environment |= variables
    done = site.run("doctor", *options)
    assert "Traceback" not in done.stderr
    return dict(re.findall(r"^(\S+) +(.*(?:\n .*)?)", done.stdout, re.M)), done.returncode


def test_the_doctor_leads_from_nothing_to_a_working_site(new_site, postgres, redis, provider):
    site = new_site(DATABASE_URL=postgres.url("misspelt"), REDIS_URL=redis.url)
    registered = provider.register(site.url)
    found, status = doctor(site, **registered | {"PARLEY_OIDC_CLIENT_SECRET": "expired"})
    assert (status, "Check DATABASE_URL" in found["database"]) == (1, True)
    assert "does not accept the client's id and secret" in found["sign-on"]
    with psycopg.connect(postgres.url("postgres"), autocommit=True) as server:
        server.execute("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0")
    assert "LATIN1, not UTF-8" in doctor(site, DATABASE_URL=postgres.url("latin"))[0]["database"]
    found, _ = doctor(site, **registered, DATABASE_URL=postgres.new_database())
    assert "parley migrate" in found["database"]
    site.serve()
    assert "parley worker" in doctor(site)[0]["worker"]
    site.spawn("worker")
    site.wait_for("worker")
    found, status = doctor(site)
    assert status == 0 and "fonts" in found
    assert {found[part][:2] for part in ("database", "broker", "worker", "sign-on")} == {"ok"}


def test_rediss_checks_the_certificate_and_its_name(new_site, tmp_path, certificate):
    if not Redis.available():
        missing("Redis")
    port, site = free_port(), new_site()
    files = ["--tls-cert-file", certificate.server, "--tls-key-file", certificate.server]
    site.processes.append(Redis(tmp_path, "--tls-port", port, "--tls-auth-clients", "no", *files))
    trusting = f"?ssl_ca_certs={certificate.authority}"
    for host, query, outcome in (
        ("localhost", "", "FAULT.*certificate verify failed"),
        ("127.0.0.1", trusting, "FAULT.*mismatch"),
        ("localhost", trusting, "ok"),
    ):
        found, _ = doctor(site, REDIS_URL=f"rediss://{host}:{port}/0{query}")
        assert re.match(outcome, found["broker"])


class Postbox(Sink):
    def __init__(self):
        self.recipients = []

    async def handle_DATA(self, server, session, envelope):
        self.recipients += envelope.rcpt_tos
        return "250 OK"


@pytest.mark.filterwarnings("ignore:Session.login_data")
def test_smtps_is_tls_from_the_start(new_site, certificate):
    context, postbox, port = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), Postbox(), free_port()
    context.load_cert_chain(certificate.server)

    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == b"a/b#c", handled=False)

    options = {"ssl_context": context, "authenticator": check, "auth_require_tls": False}
    server = Controller(postbox, "127.0.0.1", port, **options)
    server.start()
    try:
        site = new_site(SSL_CERT_FILE=str(certificate.authority))
        for password, outcome in (("wrong", "user name and password"), ("a%2Fb%23c", "went to")):
            address = f"smtps://parley:{password}@localhost:{port}"
            found, _ = doctor(site, "--mail-to", "it@example.org", EMAIL_URL=address)
            assert outcome in found["mail"]
    finally:
        server.stop()
    assert postbox.recipients == ["it@example.org"]
