"""Tries each thing that an installation depends on, and says what to do about it."""

import smtplib
import ssl
from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import get_connection, send_mail
from django.db import Error, connection
from django.db.migrations.executor import MigrationExecutor
from django.urls import reverse

from negotiation import health, provider
from negotiation.config.environment import is_loopback
from negotiation.models import Worker
from negotiation.reports.writers.fonts import missing_scripts
from negotiation.services import outbox
from negotiation.services.records.signing import key_fingerprint


class State(StrEnum):
    OK = "ok"
    NOTE = "note"
    FAULT = "FAULT"


class Finding(NamedTuple):
    state: State
    seen: str
    advice: str = ""


def examine(mail_to: str | None = None) -> Iterator[tuple[str, Finding]]:
    checks: dict[str, Callable[[], Finding]] = {
        "address": _address,
        "database": _database,
        "broker": _broker,
        "worker": _worker,
        "mail": lambda: _mail(mail_to),
        "sign-on": _sign_on,
        "fonts": _fonts,
    }
    return ((part, check()) for part, check in checks.items())


def _fault(error: Exception, advice: str) -> Finding:
    return Finding(State.FAULT, str(error).partition("\n")[0] or type(error).__name__, advice)


def _in_clear(host: str | None, advice: str) -> Finding:
    return Finding(State.FAULT, f"A password would cross the network to {host} in clear.", advice)


def _address() -> Finding:
    if not settings.PUBLIC_URL:
        return Finding(State.NOTE, "None is set.", "For links in mail to work, set PARLEY_URL.")
    url = urlsplit(settings.PUBLIC_URL)
    if url.scheme == "http" and settings.PASSWORDS_ON and not is_loopback(url.hostname or ""):
        return _in_clear(url.hostname, "Put an HTTPS proxy in front, and https:// in PARLEY_URL.")
    if settings.SECURE_SSL_REDIRECT and not settings.TRUSTED_PROXIES:
        seen = "It is HTTPS but no proxy is trusted, so pages will redirect for ever."
        return Finding(State.FAULT, seen, "Put the proxy's address in PARLEY_TRUSTED_PROXIES.")
    return Finding(State.OK, settings.PUBLIC_URL)


def _database() -> Finding:
    try:
        if (encoding := _encoding()) != "UTF8":
            advice = "Make a backup, and restore it into a database created with ENCODING 'UTF8'."
            return Finding(State.FAULT, f"Its encoding is {encoding}, not UTF-8.", advice)
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            return Finding(State.FAULT, "It is new or out of date.", "Run: parley migrate")
        seen = f"{connection.display_name}; records are signed with the key {key_fingerprint()}"
    except Error as error:
        if connection.vendor == "sqlite":
            return _fault(error, "Check that this user may write to PARLEY_DATA_DIR.")
        return _fault(error, "Check DATABASE_URL, and that PostgreSQL runs and has that database.")
    return Finding(State.OK, seen)


def _encoding() -> str:
    if connection.vendor == "sqlite":
        return "UTF8"
    with connection.cursor() as cursor:
        cursor.execute("SHOW server_encoding")
        return str(cursor.fetchone()[0])


def _broker() -> Finding:
    if not settings.REDIS_URL:
        return Finding(State.OK, "None is needed: the worker is embedded.")
    url = urlsplit(settings.REDIS_URL)
    if url.scheme == "redis" and url.password and not is_loopback(url.hostname or "localhost"):
        return _in_clear(url.hostname, "Turn on TLS in Redis, and use rediss:// in REDIS_URL.")
    try:
        health.reach_broker()
    except Exception as error:  # kombu passes on those of Redis, sockets and TLS.
        if "certificate" in str(error).lower():
            advice = "Use the certificate's host name; for a private CA, add ?ssl_ca_certs=FILE."
            return _fault(error, advice)
        return _fault(error, "Check REDIS_URL's host, port and password, and that Redis runs.")
    return Finding(State.OK, "Redis answers.")


def _worker() -> Finding:
    try:
        alive = Worker.any_alive()
    except Error:
        return Finding(State.NOTE, "Unknown, since workers report to the database.")
    if alive:
        return Finding(State.OK, "One is running.")
    if settings.REDIS_URL:
        return Finding(State.FAULT, "None is running.", "Run, with these settings: parley worker")
    return Finding(State.NOTE, "None is running.", "One starts with: parley serve")


def _mail(to: str | None) -> Finding:
    if not settings.MAIL_CONFIGURED:
        state = State.FAULT if to else State.NOTE
        return Finding(state, "Off, so links are copied by hand.", "To send mail, set EMAIL_URL.")
    is_plain = not (settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL)
    if settings.EMAIL_HOST_PASSWORD and is_plain and not is_loopback(settings.EMAIL_HOST):
        return _in_clear(settings.EMAIL_HOST, "Use smtp+tls:// or smtps:// in EMAIL_URL.")
    try:
        with get_connection() as server:
            if to:
                send_mail("Parley can send mail", "This is a trial.", None, [to], connection=server)
    except (OSError, ValueError) as error:
        return Finding(State.FAULT, outbox.failure_of(error).cause, _mail_advice(error))
    if to:
        return Finding(State.OK, f"A message from {settings.DEFAULT_FROM_EMAIL} went to {to}.")
    return Finding(State.OK, "The server answers.", "To try a message, add --mail-to EMAIL.")


def _mail_advice(error: Exception) -> str:
    match error:
        case smtplib.SMTPAuthenticationError():
            return "Check the user name and password in EMAIL_URL."
        case smtplib.SMTPSenderRefused() | smtplib.SMTPRecipientsRefused():
            return "Check that this server takes mail from PARLEY_FROM_EMAIL to that address."
        case ssl.SSLCertVerificationError():
            return "Use the certificate's host name; for a private CA, set SSL_CERT_FILE."
    return "Check EMAIL_URL's host and port: smtps:// goes with 465, and smtp+tls:// with 587."


def _sign_on() -> Finding:
    if not settings.SIGN_ON_ISSUER:
        advice = "For company accounts, set PARLEY_OIDC_ISSUER, _CLIENT_ID and _CLIENT_SECRET."
        return Finding(State.NOTE, "Off, so people use passwords.", advice)
    callback = settings.SITE_URL + reverse("sign-on-callback")
    try:
        provider.check(callback)
    except provider.ProviderError as error:
        advice = "Check the PARLEY_OIDC_ settings; for a private CA, set REQUESTS_CA_BUNDLE."
        return Finding(State.FAULT, f"{settings.SIGN_ON_ISSUER}: {error}.", advice)
    advice = f"It must allow the redirect address {callback}"
    return Finding(State.OK, f"{settings.SIGN_ON_ISSUER} answers.", advice)


def _fonts() -> Finding:
    if missing := missing_scripts():
        return Finding(State.NOTE, "Reports cannot show every script.", " ".join(missing))
    return Finding(State.OK, "Reports can show every script that was tried.")
