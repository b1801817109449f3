"""The key with which this installation signs its records."""

from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from django.db import connection

from negotiation.models.signing import SigningKey
from negotiation.record.signature import fingerprint_of_key


def signing_key() -> Ed25519PrivateKey:
    """Processes that start together all ask for row 1, and so end up with the same key."""
    fresh = Ed25519PrivateKey.generate().private_bytes_raw().hex()
    stored, _ = SigningKey.objects.get_or_create(pk=1, defaults={"secret": fresh})
    return Ed25519PrivateKey.from_private_bytes(bytes.fromhex(stored.secret))


def make_key(**_signal: object) -> None:
    """After each migration, not at the first export, so that no backup is without it."""
    # Restoring an older backup first migrates to a schema that has no such table.
    if SigningKey._meta.db_table in connection.introspection.table_names():
        signing_key()


def key_fingerprint() -> str:
    return fingerprint_of_key(signing_key().public_key().public_bytes_raw())
