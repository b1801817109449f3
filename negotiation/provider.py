"""The company's OpenID Connect provider. Authlib checks state, nonce, PKCE and the ID token."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import OAuth
from django.conf import settings
from django.http import HttpRequest
from joserfc.errors import JoseError

WAIT_SECONDS = 10
GOOGLE = "https://accounts.google.com"
_BASIC, _POST = "client_secret_basic", "client_secret_post"


class ProviderError(Exception):
    """The provider could not be reached, refused, or answered with something that is not valid."""


class Employee(NamedTuple):
    """Whom the provider vouches for."""

    subject: str
    name: str
    email: str
    email_verified: bool


def login_address(request: HttpRequest, callback: str) -> str:
    with _client() as client:
        return str(client.authorize_redirect(request, callback).url)


def employee(request: HttpRequest) -> Employee:
    """From the request with which the provider sent the browser back."""
    with _client() as client:
        token = client.authorize_access_token(request)
        if "id_token" not in token:
            raise ProviderError("it sent no ID token; allow the scope openid")
        claims = token["userinfo"]
        if "email" not in claims and "userinfo_endpoint" in client.server_metadata:
            profile = client.userinfo(token=token)
            claims = profile | claims if profile.get("sub") == claims["sub"] else claims
    email = str(claims.get("email") or claims.get("preferred_username") or "").lower()
    name = " ".join(str(claims.get("name") or email.partition("@")[0]).split())
    return Employee(str(claims["sub"]), name, email, _proves_address(claims))


def _proves_address(claims: dict[str, Any]) -> bool:
    """Whether the provider vouches that the address is this person's today."""
    address = str(claims.get("email") or "")
    # Entra has no email_verified; xms_edov is its optional claim to the same effect.
    verified = claims.get("email_verified", claims.get("xms_edov"))
    if not address or str(verified).lower() not in ("true", "1"):
        return False
    if address.lower().isascii() and not address.isascii():
        return False  # In lower case, the Kelvin sign is the k of somebody else's address.
    if settings.SIGN_ON_ISSUER == GOOGLE:
        # Anyone can keep a Google account under an address that they once had. Google answers
        # only for its own addresses, and for a company's (hd, the hosted domain).
        return bool(claims.get("hd")) or address.lower().endswith("@gmail.com")
    return True


def check(callback: str) -> None:
    with _client() as client:
        client.fetch_jwk_set()
        if _is_accepted(client, callback):
            return
        other = _POST if client.client_kwargs["token_endpoint_auth_method"] == _BASIC else _BASIC
        client.client_kwargs["token_endpoint_auth_method"] = other
        if _is_accepted(client, callback):
            setting = f"PARLEY_OIDC_CLIENT_AUTH={other.removeprefix('client_secret_')}"
            raise ProviderError(f"it accepts the client only with {setting}")
        raise ProviderError("it does not accept the client's id and secret")


def _is_accepted(client: Any, callback: str) -> bool:
    """Offers a made-up code, to which a provider objects only once it has accepted the client."""
    try:
        client.fetch_access_token(callback, code="parley-doctor")
    except AuthlibBaseError as error:
        return error.error not in ("invalid_client", "unauthorized_client")
    return True


def _client_auth(metadata: dict[str, Any]) -> str:
    """A provider lists the methods that it has, and not the one registered for this client."""
    offered = metadata.get("token_endpoint_auth_methods_supported", [_BASIC])
    usual = _POST if _POST in offered and _BASIC not in offered else _BASIC
    return settings.SIGN_ON_CLIENT_AUTH or usual


@contextmanager
def _client() -> Iterator[Any]:
    client = OAuth().register(
        "company",
        client_id=settings.SIGN_ON_CLIENT_ID,
        client_secret=settings.SIGN_ON_SECRET,
        server_metadata_url=f"{settings.SIGN_ON_ISSUER}/.well-known/openid-configuration",
        client_kwargs={
            "scope": "openid email profile",
            "code_challenge_method": "S256",
            "default_timeout": WAIT_SECONDS,
        },
    )
    try:
        metadata = client.load_server_metadata()
        if (issuer := str(metadata.get("issuer"))).rstrip("/") != settings.SIGN_ON_ISSUER:
            raise ProviderError(f"it calls itself {issuer}, which is not PARLEY_OIDC_ISSUER")
        client.client_kwargs["token_endpoint_auth_method"] = _client_auth(metadata)
        yield client
    except (requests.ConnectionError, requests.Timeout) as error:
        untrusted = isinstance(error, requests.exceptions.SSLError)
        cause = "its certificate is not trusted" if untrusted else "it does not answer"
        raise ProviderError(cause) from None
    except requests.JSONDecodeError:
        raise ProviderError("its answer is not that of an OpenID Connect provider") from None
    except (requests.RequestException, AuthlibBaseError, JoseError) as error:
        raise ProviderError(str(error).rstrip(": .")) from None
