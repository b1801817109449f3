"""A record's checksum and its Ed25519 signature."""

import hashlib
import json
import re
from typing import Any, Literal, Self

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from pydantic import Field

from solver.problem.fields import Data

Json = dict[str, Any]


def fingerprint(data: Json) -> str:
    """SHA-256 of the content, the same however the JSON is spaced, ordered or writes 2.0."""
    content = {key: value for key, value in data.items() if key != "fingerprint"}

    def number(text: str) -> float:
        return float(text) + 0.0

    alike = json.loads(json.dumps(content), parse_int=number, parse_float=number)
    return hashlib.sha256(json.dumps(alike, sort_keys=True).encode()).hexdigest()


def fingerprint_of_key(public_key: bytes) -> str:
    return hashlib.sha256(public_key).hexdigest()


def _message(data: Json) -> bytes:
    unsigned = {key: value for key, value in data.items() if key != "signature"}
    return f"Parley record {fingerprint(unsigned)}".encode()


class Signature(Data):
    algorithm: Literal["Ed25519"]
    public_key: str = Field(pattern="^[0-9a-f]{64}$")
    value: str = Field(pattern="^[0-9a-f]{128}$")

    @classmethod
    def of(cls, data: Json, key: Ed25519PrivateKey) -> Self:
        public = key.public_key().public_bytes_raw()
        return cls(
            algorithm="Ed25519", public_key=public.hex(), value=key.sign(_message(data)).hex()
        )

    @property
    def key_fingerprint(self) -> str:
        return fingerprint_of_key(bytes.fromhex(self.public_key))

    def is_by(self, key_fingerprint: str) -> bool:
        """However it was copied: in capitals, or with spaces or colons."""
        return re.sub(r"[\s:]", "", key_fingerprint).lower() == self.key_fingerprint

    def covers(self, data: Json) -> bool:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(self.public_key))
        try:
            key.verify(bytes.fromhex(self.value), _message(data))
        except InvalidSignature:
            return False
        return True
