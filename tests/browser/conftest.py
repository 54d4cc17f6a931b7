"""A real server and a real browser. Every test also fails on a console error or outside request."""

import os
from contextlib import ExitStack

import pytest

from tests.browser.harness import BROWSER, Tab, chromium, dashboard


@pytest.fixture(scope="session")
def browser():
    if BROWSER is None:
        reason = "NO BROWSER TESTS WERE RUN: install Chromium and put it on PATH"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with chromium() as instance:
        yield instance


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
