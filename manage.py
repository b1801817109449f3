#!/usr/bin/env python
import os
import sys
from importlib.util import find_spec
from pathlib import Path


def main() -> None:
    python = Path(__file__).resolve().parent / ".venv" / "bin" / "python"
    if not find_spec("django_htmx") and Path(sys.prefix) != python.parent.parent:
        if not python.exists():
            sys.exit("Run ./run once, or install requirements.txt, to get the dependencies.")
        os.execv(python, [str(python), *sys.argv])
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "negotiation.config.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line(sys.argv)


if __name__ == "__main__":
    main()
