"""Reads and checks environment variables. A message never repeats a value that may be secret."""

import ipaddress
import os
import re
import zoneinfo
from collections.abc import Collection
from email.utils import parseaddr
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

from django.core.exceptions import ImproperlyConfigured
from environ import Env

LOOPBACK = ("127.0.0.1", "localhost", "::1")
_YES, _NO = ("1", "true", "yes", "y", "on", "ok"), ("0", "false", "no", "n", "off")
_LOG_LEVELS = ("DEBUG", "INFO", "WARNING", "ERROR", "CRITICAL")
_STARTTLS_PORTS = (25, 587)
_MAIL_PORTS = {"none": 25, "tls": 587, "ssl": 465}
_UNREADABLE = (
    "cannot be read as an address. Check its port, and in a user name or password write "
    "/ as %2F, # as %23, ? as %3F, @ as %40, [ as %5B and ] as %5D."
)


class BadSetting(ImproperlyConfigured):
    def __init__(self, name: str, cause: str) -> None:
        super().__init__(f"{name}: {cause}")
        self.name, self.cause = name, cause


def text(name: str, default: str = "") -> str:
    """Taken literally, even with a leading $. Empty means unset, as Compose passes it."""
    return os.environ.get(name, "").strip() or default


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def switch(name: str, default: bool) -> bool:
    value = text(name).lower()
    if value and value not in _YES + _NO:
        raise BadSetting(name, f"must be on or off, not “{value}”.")
    return value in _YES if value else default


def _url(name: str, schemes: Collection[str], example: str) -> SplitResult:
    scheme, separator, _ = text(name).partition("://")
    if not separator or scheme.lower() not in schemes:
        raise BadSetting(name, f"must be an address like {example}")
    try:
        url = urlsplit(text(name))
        _ = url.port
    except ValueError:  # Its message would quote the start of the password.
        raise BadSetting(name, _UNREADABLE) from None
    # A / ? or # in a password ends the host early, and leaves the @ in what follows.
    overflow = url.path + url.query.partition("=")[0] + url.fragment
    if url.netloc and "@" in overflow:
        raise BadSetting(name, _UNREADABLE)
    return url


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def public_url() -> str:
    """As a browser writes the origin, to which forms are compared."""
    if not text("PARLEY_URL"):
        return ""
    url = _url("PARLEY_URL", ("http", "https"), "https://parley.example.org")
    if not url.hostname or not re.fullmatch(r"[A-Za-z0-9.:\[\]-]+", url.netloc):
        raise BadSetting("PARLEY_URL", "needs a plain host name, like https://parley.example.org")
    origin = f"{url.scheme}://{url.netloc.lower()}"
    if url.path.strip("/") or url.query or url.fragment:
        raise BadSetting(
            "PARLEY_URL", f"cannot have a path. Give Parley a host name of its own, like {origin}"
        )
    return origin.removesuffix(":443" if url.scheme == "https" else ":80")


def allowed_hosts() -> list[str]:
    hosts = words("PARLEY_ALLOWED_HOSTS")
    for host in hosts:
        if re.search(r"/|:\d+$", host):
            raise BadSetting("PARLEY_ALLOWED_HOSTS", f"give “{host}” with no scheme, port or path.")
    return hosts


def trusted_proxies() -> list[str]:
    proxies = words("PARLEY_TRUSTED_PROXIES")
    if "*" in proxies:
        return ["*"]
    for proxy in proxies:
        try:
            ipaddress.ip_network(proxy)
        except ValueError:
            cause = f"“{proxy}” is not an IP address, or a network like 10.0.0.0/24."
            raise BadSetting("PARLEY_TRUSTED_PROXIES", cause) from None
    return proxies


def database(folder: Path) -> dict[str, Any]:
    given: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "parley.sqlite3",
    }
    if text("DATABASE_URL"):
        schemes = ("postgres", "postgresql", "psql", "pgsql", "sqlite")
        _url("DATABASE_URL", schemes, "postgres://user:password@host/name")
        given = Env.db_url_config(text("DATABASE_URL"))
        if not given["NAME"]:
            raise BadSetting("DATABASE_URL", "needs the database's name after the host: /name")
    options: dict[str, Any]
    if "postgres" in str(given["ENGINE"]):
        given["ENGINE"] = "negotiation.config.postgres"
        options = {"connect_timeout": 5}
    else:
        options = {
            # Otherwise two transactions that read and then write fail instead of queueing.
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA secure_delete=ON",
        }
    options |= given.get("OPTIONS", {})
    return given | {"OPTIONS": options, "CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


def redis_url() -> str:
    """With TLS, the certificate and its host name are checked unless the address says otherwise."""
    if not text("REDIS_URL"):
        return ""
    if text("REDIS_URL").lower().startswith("sentinel:"):
        cause = "cannot name a Sentinel. Give an address that always leads to the primary."
        raise BadSetting("REDIS_URL", cause)
    schemes = ("redis", "rediss", "redis+socket")
    url = _url("REDIS_URL", schemes, "redis://:password@host:6379/0")
    if url.netloc and not re.fullmatch(r"/?\d*", url.path):
        raise BadSetting("REDIS_URL", "must end in a database's number, like /0")
    if url.scheme == "redis" and re.search(r"(^|&)(ssl|tls)", url.query, re.IGNORECASE):
        raise BadSetting("REDIS_URL", "has an option for TLS, so it must begin with rediss://")
    if url.scheme != "rediss":
        return text("REDIS_URL")
    options = {"ssl_cert_reqs": "required"} | dict(parse_qsl(url.query))
    # kombu takes any word that it does not know for "none".
    check = options["ssl_cert_reqs"] = options["ssl_cert_reqs"].lower().removeprefix("cert_")
    if check not in ("required", "optional", "none"):
        raise BadSetting("REDIS_URL", "ssl_cert_reqs must be required or none.")
    options.setdefault("ssl_check_hostname", "false" if check == "none" else "true")
    return url._replace(query=urlencode(options)).geturl()


def mail() -> dict[str, Any]:
    """Django's EMAIL_ settings."""
    if not text("EMAIL_URL"):
        return {}
    url = _url("EMAIL_URL", Env.EMAIL_SCHEMES, "smtp+tls://user:password@host:587")
    found = Env.email_url_config(f"{url.scheme}:{text('EMAIL_URL').partition(':')[2]}")
    if not url.scheme.startswith("smtp"):
        return found
    if not url.hostname:
        raise BadSetting("EMAIL_URL", "needs a host, like smtp+tls://user:password@host:587")
    security = _mail_security(url)
    if url.port == _MAIL_PORTS["ssl"] and security != "ssl":
        raise BadSetting("EMAIL_URL", "port 465 expects TLS from the start, so use smtps://")
    return found | {
        "EMAIL_BACKEND": "negotiation.config.smtp.EmailBackend",
        "EMAIL_PORT": url.port or _MAIL_PORTS[security],
        "EMAIL_USE_TLS": security == "tls",
        "EMAIL_USE_SSL": security == "ssl",
    }


def _mail_security(url: SplitResult) -> str:
    """In Django's words: "tls" is STARTTLS, and "ssl" is TLS from the start. Otherwise "none"."""
    options = _mail_options(url)
    asked = [name for name, is_on in options.items() if is_on]
    if len(asked) > 1:
        raise BadSetting("EMAIL_URL", "asks for both tls and ssl. Use tls on 587, or ssl on 465.")
    if asked:
        return asked[0]
    by_scheme = {"smtp": "none", "smtp+tls": "tls", "smtp+ssl": "ssl"}
    by_port = "tls" if url.port in _STARTTLS_PORTS else "ssl"
    security = by_scheme.get(url.scheme, by_port)
    if security in options:
        raise BadSetting("EMAIL_URL", f"begins with {url.scheme}:// but turns {security} off.")
    return security


def _mail_options(url: SplitResult) -> dict[str, bool]:
    if "@" in url.query:  # It is the end of a password, which a message must not repeat.
        raise BadSetting("EMAIL_URL", _UNREADABLE)
    options = {}
    for given, value in parse_qsl(url.query, keep_blank_values=True):
        name = given.lower().removeprefix("email_").removeprefix("use_")
        if name not in ("tls", "ssl"):
            raise BadSetting("EMAIL_URL", f"has the unknown option “{given}”. Known: tls, ssl.")
        if value.lower() not in _YES + _NO:
            raise BadSetting("EMAIL_URL", f"its option “{given}” must be true or false.")
        options[name] = value.lower() in _YES
    return options


def sender(default: str) -> str:
    given = text("PARLEY_FROM_EMAIL")
    if given and not re.fullmatch(r"[^@\s]+@[^@\s]+", parseaddr(given)[1]):
        raise BadSetting("PARLEY_FROM_EMAIL", f"“{given}” is not an e-mail address.")
    return given or default


def time_zone() -> str:
    zone = text("PARLEY_TIME_ZONE", "UTC")
    try:
        zoneinfo.ZoneInfo(zone)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise BadSetting("PARLEY_TIME_ZONE", f"“{zone}” is not a zone like Europe/Paris.") from None
    return zone


def log_level() -> str:
    level = text("PARLEY_LOG_LEVEL", "INFO").upper()
    if level not in _LOG_LEVELS:
        raise BadSetting("PARLEY_LOG_LEVEL", f"must be one of {', '.join(_LOG_LEVELS)}.")
    return level


def sign_on() -> tuple[str, str, str]:
    """The issuer, the client's id and its secret; or three blanks."""
    names = ("PARLEY_OIDC_ISSUER", "PARLEY_OIDC_CLIENT_ID", "PARLEY_OIDC_CLIENT_SECRET")
    issuer, client, secret = map(text, names)
    if not (issuer or client or secret):
        return "", "", ""
    for name in names:
        if not text(name):
            raise BadSetting(name, f"is not set. Sign-on needs all of {', '.join(names)}.")
    url = _url(names[0], ("http", "https"), "https://accounts.google.com")
    if not url.hostname or (url.scheme == "http" and url.hostname not in LOOPBACK):
        raise BadSetting(names[0], "must be an https:// address, unless it is on this machine.")
    return issuer.removesuffix("/.well-known/openid-configuration").rstrip("/"), client, secret


def sign_on_client_auth() -> str:
    """The name of the method in OpenID Connect, or nothing if it is not set."""
    method = text("PARLEY_OIDC_CLIENT_AUTH").lower().removeprefix("client_secret_")
    if method not in ("", "basic", "post"):
        raise BadSetting("PARLEY_OIDC_CLIENT_AUTH", "must be basic or post.")
    return f"client_secret_{method}" if method else ""


def passwords_on(sign_on_issuer: str) -> bool:
    wanted = switch("PARLEY_PASSWORDS", True)
    if not (wanted or sign_on_issuer):
        cause = "is off and PARLEY_OIDC_ISSUER is not set, so nobody could log in."
        raise BadSetting("PARLEY_PASSWORDS", cause)
    return wanted
