"""The choice of tests, tried on a made-up suite whose tests say in their names what they are."""

import os
import subprocess
import sys

import pytest

from tests.documents import ROOT

SUITE = """
import pytest
from tests.serving import environment_for

def test_plain(): pass
def test_with_a_fixture(db): pass
@pytest.mark.slow
def test_slow(): pass
def test_skipped(): pytest.skip("on purpose")
def test_with_hidden_data(): environment_for(["--data" + "-dir", "folder"])
"""


@pytest.fixture
def outcomes(tmp_path):
    (tmp_path / "test_made_up.py").write_text(SUITE)
    (tmp_path / "test_command.py").write_text('def test_with_a_command(): "--data-dir"')

    def run(*options, **environment):
        command = sys.executable, "-m", "pytest", "-p", "tests.conftest", "-p", "no:playwright", "-rA", *options
        environment = os.environ | {"PYTHONPATH": str(ROOT), "DJANGO_SETTINGS_MODULE": "tests.settings"} | environment
        lines = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        ).stdout.splitlines()
        return [line for line in lines if "::test_" in line]

    return run


@pytest.mark.slow
def test_a_quick_run_in_ci_fails_a_skip_and_a_database_that_was_overlooked(outcomes):
    lines = outcomes("--quick", "-n", "1", "-k", "not fixture", CI="true")
    assert {line.split()[1].partition("::")[2]: line.split()[0] for line in lines} == {
        "test_plain": "PASSED",
        "test_with_a_command": "PASSED",
        "test_skipped": "FAILED",
        "test_with_hidden_data": "FAILED",
    }


@pytest.mark.slow
def test_only_what_reaches_a_database_is_run_again(outcomes):
    lines = outcomes("--database-only", "--collect-only", "-q")
    assert {line.partition("::")[2] for line in lines} == {"test_with_a_fixture", "test_with_a_command"}
