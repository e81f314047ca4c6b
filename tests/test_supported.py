"""Where Daynight installs. The right answers are from the names of the wheels of the versions in constraints.txt."""

import os
import shutil
import subprocess
import sys

import pytest

from deploy.supported import Host, obstacle, this_host
from tests.documents import ROOT

DEBIAN = Host("3.11.2", "CPython", "Linux", "x86_64", "2.36")
MAC = Host("3.13.1", "CPython", "Darwin", "arm64", "15.0")


@pytest.mark.parametrize(
    "host",
    [
        DEBIAN,
        DEBIAN._replace(python="3.14.0rc1", machine="aarch64", release="2.28"),
        MAC,
        MAC._replace(release="26.1"),
        MAC._replace(release="10.16"),
        Host("3.12.0", "CPython", "Windows", "AMD64", ""),
        this_host(),
    ],
)
def test_it_installs(host):
    assert obstacle(host) == ""


@pytest.mark.parametrize(
    ("host", "words"),
    [
        (DEBIAN._replace(python="3.15.0"), "Python 3.15.0"),
        (MAC._replace(python="3.9.6"), "PYTHON=python3.13"),
        (DEBIAN._replace(python="3.14.0", build="free-threaded Python"), "free-threaded"),
        (DEBIAN._replace(release="2.9"), "glibc 2.9"),
        (DEBIAN._replace(release=""), "Alpine"),
        (DEBIAN._replace(machine="armv7l"), "Linux on armv7l"),
        (MAC._replace(machine="x86_64", python="3.9.6"), "Intel Macs"),
        (MAC._replace(release="14.7.1"), "macOS 14.7.1"),
        (Host("3.13.0", "CPython", "Windows", "ARM64", ""), "Windows on ARM64"),
    ],
)
def test_it_says_why_not(host, words):
    assert words in obstacle(host)


@pytest.fixture
def make(tmp_path):
    """Runs `make` in a copy of what it needs, with a Python that claims to be 3.15."""
    for name in "Makefile", "pyproject.toml", "constraints.txt", "deploy/supported.py":
        (tmp_path / name).parent.mkdir(exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    (tmp_path / "sitecustomize.py").write_text("import platform; platform.python_version = lambda: '3.15.0'")
    environment = {"PATH": os.environ["PATH"], "PYTHONPATH": str(tmp_path)}
    command = ["make", f"PYTHON={sys.executable}"]
    return lambda *more: subprocess.run(
        [*command, *more], cwd=tmp_path, env=environment, capture_output=True, text=True
    )


@pytest.mark.parametrize("has_environment", [False, True])
@pytest.mark.parametrize("target", ["run", "test"])
def test_make_stops_before_it_installs_anything(make, tmp_path, target, has_environment):
    if has_environment:  # as an earlier try left it
        (tmp_path / ".venv/bin").mkdir(parents=True)
        (tmp_path / ".venv/bin/python").symlink_to(sys.executable)
    done = make(target)
    assert (done.returncode, done.stdout, (tmp_path / ".venv").exists()) == (2, "", has_environment)
    assert "for Python 3.15.0" in done.stderr
    assert "Python 3.11 to 3.14" in done.stderr


def test_pip_is_never_allowed_a_compiler(make):
    lines = (make("--dry-run", "run", "test", "lock").stdout + (ROOT / "Dockerfile").read_text()).splitlines()
    assert ["--only-binary :all:" in line for line in lines if "pip install" in line] == [True] * 4
