"""These tests drive Chromium against the real `daynight serve`, in a process of its own."""

import os
import shutil
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.planner import Planner
from tests.serving import serving

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
QUIET += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
# With RenderDocument and a GPU made of software, a page takes half as long again to open. This switch replaces
# Playwright's own, so it also names those of its features that bear on opening a page.
FEATURES = (
    "RenderDocument,PaintHolding,HttpsUpgrades,AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose"
)
LIGHT = ["--disable-gpu", f"--disable-features={FEATURES}"]


@pytest.fixture(scope="session")
def browser_type_launch_args(browser_type_launch_args, playwright):
    names = [os.environ.get("CHROMIUM", ""), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"]
    if not browser_type_launch_args.get("headless", True):
        names.remove("chromium-headless-shell")
    path = next(filter(None, map(shutil.which, names)), playwright.chromium.executable_path)
    if not Path(path).exists():
        pytest.skip("no Chromium was found: install it, or set CHROMIUM to its path")
    return browser_type_launch_args | {"executable_path": path, "args": QUIET + LIGHT}


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("data")) as running:
        yield running


@pytest.fixture(scope="session")
def signed_in(server, browser):
    """The cookies of the first account, made through the link that the server printed."""
    context = browser.new_context()
    page = context.new_page()
    page.goto(server.link)
    Planner(page).create_account("Example Planner", "planner")
    expect(page.get_by_role("link", name="Example project")).to_be_visible()
    state = context.storage_state()
    context.close()
    return state


@pytest.fixture
def visit(new_context, server, signed_in):
    """Opens a browser, and afterwards checks for script errors, breaches of the policy and calls to other hosts."""
    faults = []

    def open_browser(anonymous=False, keyboard=False, **options):
        context = new_context(base_url=server.url, storage_state=None if anonymous else signed_in, **options)
        context.set_default_timeout(10_000)
        context.on("weberror", lambda error: faults.append(error.error))
        context.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        context.on("request", lambda request: request.url.startswith(server.url) or faults.append(request.url))
        context.on("response", lambda response: response.status < 500 or faults.append(response))
        return Planner(context.new_page(), keyboard)

    yield open_browser
    assert faults == []


@pytest.fixture
def planner(visit):
    return visit()
