"""Work done in a Python process of its own, which takes its memory with it when it ends."""

import logging
import subprocess
import sys

from negotiation.config.data_dir import PACKAGE

logger = logging.getLogger(__name__)
LONGEST_SECONDS = 600


class Unavailable(Exception):
    """There is no such document, for the reason given in the user's words."""

    status = 409


class Unwritten(Unavailable):
    status = 503


def output_of(arguments: list[str], given: bytes) -> bytes:
    try:
        return subprocess.run(
            [sys.executable, *arguments],
            input=given,
            capture_output=True,
            check=True,
            timeout=LONGEST_SECONDS,
            cwd=PACKAGE.parent,
        ).stdout
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as error:
        logger.error("%s %s", error, (error.stderr or b"").decode(errors="replace"))
        raise Unwritten(
            "The report could not be made; the server may be short of memory or time. Try again, "
            "or download the JSON record or a CSV, which need less."
        ) from None
