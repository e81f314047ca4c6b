import os

import pytest
from hypothesis import settings

from tests.documents import ROOT

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

SLOW = "tests/stack", "tests/test_package.py", "tests/noiseapp/test_limits.py", "tests/noiseapp/api/test_contract.py"
GROUPS = *SLOW, "tests/browser"  # each shares costly fixtures, so one process runs it


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests, unless files or folders are named")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(config, items):
    for item in items:
        name = item.nodeid.partition("::")[0]
        if name.startswith(SLOW):
            item.add_marker("slow")
        if group := next((it for it in GROUPS if name.startswith(it)), None):
            item.add_marker(pytest.mark.xdist_group(group))
    yield
    if config.option.quick and not config.option.file_or_dir:
        config.hook.pytest_deselected(items=[it for it in items if it.get_closest_marker("slow")])
        items[:] = [it for it in items if not it.get_closest_marker("slow")]


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI has everything that the tests need, so a skip there is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome, report.longrepr = "failed", f"Skipped in CI: {report.longrepr[-1]}"
    return report


@pytest.fixture
def shared():
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("the acceptance cases and real data in ../shared are absent")
    return folder
