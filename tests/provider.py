"""An OpenID Connect provider in a process of its own, on loopback."""

import sys

import requests

from benchmarks.processes import Process, eventually, free_port, listening


class Provider(Process):
    def __init__(self, folder):
        port = free_port()
        self.issuer = f"http://localhost:{port}"
        strict = ["--require-registration", "true", "--require-nonce", "true"]
        command = [sys.executable, "-m", "oidc_provider_mock", "--port", port, *strict]
        super().__init__(command, folder / "provider.log")
        eventually(lambda: listening(port))

    def register(self, site_url, client_auth="basic"):
        """The environment variables of a site that is registered here."""
        request = {"redirect_uris": [f"{site_url}/sign-on/callback/"]}
        request["token_endpoint_auth_method"] = f"client_secret_{client_auth}"
        client = requests.post(f"{self.issuer}/oauth2/clients", json=request).json()
        return {
            "PARLEY_OIDC_ISSUER": self.issuer,
            "PARLEY_OIDC_CLIENT_ID": client["client_id"],
            "PARLEY_OIDC_CLIENT_SECRET": client["client_secret"],
        }

    def employ(self, subject, **claims):
        requests.put(f"{self.issuer}/users/{subject}", json=claims).raise_for_status()
