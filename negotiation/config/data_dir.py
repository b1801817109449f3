"""Where Parley keeps its state."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
IN_CHECKOUT = not (PACKAGE / "templates").is_dir()


def data_dir() -> Path:
    usual = PACKAGE.parent / "data" if IN_CHECKOUT else Path.home() / ".parley"
    path = Path(os.environ.get("PARLEY_DATA_DIR") or usual).expanduser().resolve()
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def stored_secret(directory: Path) -> str:
    path = directory / "secret-key"
    if not path.exists():
        # Linking is atomic, so processes that start together end up with the same key.
        with tempfile.NamedTemporaryFile("w", dir=directory) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            with suppress(FileExistsError):
                os.link(draft.name, path)
    return path.read_text().strip()
