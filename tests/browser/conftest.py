"""A real server and a real browser. Every test also fails on a console error or outside request."""

import os
import shutil
from contextlib import ExitStack

import pytest

from tests.browser.harness import Tab, dashboard

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--enable-unsafe-swiftshader",
]


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        reason = "NO BROWSER TESTS WERE RUN: install Chromium and put it on PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=Tab.PATIENCE_MS)
    with sync_playwright() as playwright:
        instance = playwright.chromium.launch(executable_path=path, args=FLAGS)
        yield instance
        instance.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with dashboard(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def new_tab(browser, server):
    """Opens tabs that share nothing; keyword arguments go to Playwright's `new_context`."""
    with ExitStack() as stack:
        yield lambda url=server.url, **options: stack.enter_context(Tab(browser, url, **options))


@pytest.fixture
def tab(new_tab):
    return new_tab()
