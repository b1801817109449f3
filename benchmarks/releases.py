"""An earlier commit, for a benchmark to compare with."""

import io
import subprocess
import tarfile
from pathlib import Path

import click

from benchmarks.processes import ROOT


def checkout(commit: str, folder: Path) -> Path:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        raise click.UsageError(f"git has no commit {commit} here. Give another with --against.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder
