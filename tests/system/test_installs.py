"""Each way to install Parley, with real downloads."""

import os
import subprocess
import sys

import pytest

from tests.support import ROOT
from tests.system.test_operation import practise_alone

INSTALLS = os.environ.get("PARLEY_TEST_INSTALLS", "")
pytestmark = pytest.mark.skipif(
    not INSTALLS, reason="downloads packages; set PARLEY_TEST_INSTALLS=git:python3.13"
)


def built_wheel(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    [wheel] = folder.glob("*.whl")
    return wheel


def install_and_practise(new_site, venv, requirement):
    pip = [venv / "bin/pip", "install", "--quiet", "--no-compile"]
    subprocess.run([*pip, "--constraint", ROOT / "constraints.txt", requirement], check=True)
    site = new_site(program=[str(venv / "bin/parley")], PYTHONDONTWRITEBYTECODE="")
    site.serve()
    practise_alone(site)


def test_run_installs_the_pinned_versions_in_a_crlf_checkout_and_the_wheel_works_on_them(
    new_site, tmp_path
):
    clone = tmp_path / "a clone"
    subprocess.run(["git", "clone", "-qc", "core.autocrlf=true", ROOT, clone], check=True)
    assert b"\r\n" in (clone / "run.cmd").read_bytes()
    site = new_site(program=[str(clone / "run")], PIP_COMPILE="0", PYTHONDONTWRITEBYTECODE="")
    assert site.run("migrate").returncode == 0
    frozen = subprocess.check_output([clone / ".venv/bin/pip", "freeze"], text=True)
    pins = (ROOT / "constraints.txt").read_text().split()
    assert set(frozen.lower().replace("_", "-").split()) <= set(pins)
    assert site.run("doctor").stderr == ""

    # That the package names all its dependencies is for the next test to show.
    install_and_practise(new_site, clone / ".venv", built_wheel(tmp_path))


@pytest.mark.parametrize("install", INSTALLS.split(","))
def test_installed_elsewhere(new_site, tmp_path, install):
    source, python = install.split(":")
    requirement = built_wheel(tmp_path) if source == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run([python, "-m", "venv", tmp_path / "venv"], check=True)
    install_and_practise(new_site, tmp_path / "venv", requirement)
