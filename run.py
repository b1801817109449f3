"""What ./run and run.cmd do: install the tested versions into .venv, then start Parley there."""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
VENV = HERE / ".venv"
WINDOWS = sys.platform == "win32"
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
TEST_COMMANDS = {
    "test": [],
    "quick": ["-q", "-m", "not slow", "--numprocesses", "auto", "--dist", "worksteal"],
}


def install(requirements: str) -> None:
    """Does nothing if neither the list nor the pinned versions have changed since last time."""
    wanted = (HERE / requirements).read_bytes() + (HERE / "constraints.txt").read_bytes()
    installed = VENV / requirements
    if installed.exists() and installed.read_bytes() == wanted:
        return
    print(f"Installing {requirements} into .venv; this takes a minute.", file=sys.stderr)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    lists = ["--requirement", requirements, "--constraint", "constraints.txt"]
    if subprocess.call(pip + lists, cwd=HERE, stdout=sys.stderr):
        sys.exit("The installation failed, as pip says above. Run this again to retry.")
    installed.write_bytes(wanted)


def become_python(*arguments: str) -> None:
    command = [str(PYTHON), *arguments]
    if not WINDOWS:
        os.execv(PYTHON, command)
    try:
        sys.exit(subprocess.call(command))  # On Windows, exec returns to the prompt at once.
    except KeyboardInterrupt:
        sys.exit(130)


def main(arguments: list[str]) -> None:
    if not any(PYTHON.parent.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=not WINDOWS)
    install("requirements.txt")
    if arguments and arguments[0] in TEST_COMMANDS:
        install("requirements-dev.txt")
        os.chdir(HERE)
        become_python("-m", "pytest", *TEST_COMMANDS[arguments[0]], *arguments[1:])
    else:
        folders = [str(HERE), os.environ.get("PYTHONPATH")]
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, folders))
        become_python("-P", "-m", "negotiation.cli", *(arguments or ["serve"]))


if __name__ == "__main__":
    main(sys.argv[1:])
