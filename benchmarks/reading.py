"""How long 50,000 bids take to read, and `solver` to import, against an earlier commit.

python -m benchmarks.reading
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.limits import FILES
from benchmarks.processes import ROOT
from benchmarks.releases import checkout

_TARGETS = {"50,000 bids, XLSX": 0.5, "50,000 bids, CSV": 1.0}
_TIMED = """
import time
{before}
started = time.process_time()
{work}
print(time.process_time() - started)
"""


def _seconds(tree: Path, before: str, work: str) -> float:
    code = _TIMED.format(before=before, work=work)
    return float(subprocess.check_output([sys.executable, "-c", code], cwd=tree))


def _compare(title: str, earlier: Path, rounds: int, target: float, *code: str) -> None:
    """The two take turns, and the best time of each counts, as a machine's speed drifts."""
    times = [(_seconds(earlier, *code), _seconds(ROOT, *code)) for _ in range(rounds)]
    then, now = map(min, zip(*times, strict=True))
    ratio = f"{now / then:.2f}" if now <= target * then else f"**{now / then:.2f}** (missed)"
    print(f"| {title} | {then:.2f} s | {now:.2f} s | {ratio} | {target:g} |", flush=True)


def _saved_by_libreoffice(path: Path) -> Path:
    """With shared texts, as spreadsheets save them and openpyxl does not."""
    profile = f"-env:UserInstallation={(path.parent / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved"]
    subprocess.run([*command, path.name], cwd=path.parent, check=True, capture_output=True)
    return path.parent / "saved" / path.name


@click.command(help=__doc__)
@click.option("--against", default="0070eda", help="The commit to compare with.")
@click.option("--rounds", default=3)
def main(against: str, rounds: int) -> None:
    print(f"| processor time | `{against}` | now | ratio | target |\n|---|---:|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        earlier = checkout(against, Path(folder))
        # That release imports chardet, which is no longer installed, but has no use for it here.
        (earlier / "chardet.py").touch()
        for title, target in _TARGETS.items():
            filename, make = FILES[title]
            (path := earlier / filename).write_bytes(make())
            copies = {title: path}
            if path.suffix == ".xlsx" and shutil.which("soffice"):
                copies[f"{title} saved by LibreOffice"] = _saved_by_libreoffice(path)
            for name, copy in copies.items():
                reading = "from solver import read_problem", f"read_problem({str(copy)!r})"
                _compare(name, earlier, rounds, target, *reading)
        _compare("`import solver`", earlier, rounds, 1.0, "", "import solver")


if __name__ == "__main__":
    main()
