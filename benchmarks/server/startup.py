"""From `rmtcov serve` to the first picture in a browser: `python -m benchmarks.server.startup`.

Chromium is already running, with an empty cache of its own, and opens the page as soon as the port
does. The first start has nothing compiled or cached; the second has what the first left behind.
"""

import shutil
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import requests
from playwright.sync_api import Browser

from rmtcov.jit import COMPILING
from tests.browser.harness import chromium
from tests.service.processes import ROOT, Web, until

COLUMNS = ("Page", "First picture", "With its samples", "`/healthz` OK")
_PATIENCE_SECONDS = 1800
_STAGES = (
    "document.querySelector('#explorer')",
    "performance.getEntriesByName('rmtcov:picture').length",
    "document.querySelector('#explorer[data-theory=done][data-run=done]')",
)
_WATCH = (
    f"setInterval(() => window.said ||= document.body?.textContent.includes({COMPILING!r}), 250)"
)


@dataclass
class Start:
    seconds: list[float]  # until each of the columns
    said_compiling: bool  # the page did


@contextmanager
def watch_start(browser: Browser, web: Web) -> Iterator[Start]:
    """Start the server, which runs until the block ends."""

    def answers() -> bool:
        with suppress(requests.ConnectionError):  # a container's port opens before its server
            return web.is_listening() and bool(web.get("healthz").text)
        return False

    web.is_up = answers
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(_PATIENCE_SECONDS * 1000)
    page.add_init_script(_WATCH)
    began, seconds = time.perf_counter(), []
    with web:
        page.goto(web.url, wait_until="commit")
        for stage in _STAGES:
            page.wait_for_function(stage, polling=50)
            seconds.append(time.perf_counter() - began)
        said = page.evaluate("Boolean(window.said)")
        page.close()
        until(web.is_healthy, _PATIENCE_SECONDS)
        yield Start([*seconds, time.perf_counter() - began], said)


def print_row(name: str, cells: Iterable[float | str]) -> None:
    """A row of a Markdown table; one of texts is its head."""
    texts = [cell if isinstance(cell, str) else f"{cell:.1f}" for cell in cells]
    print(f"| {name} | {' | '.join(texts)} |", flush=True)
    if texts == list(cells):
        print("|---" * (len(texts) + 1) + "|")


def main() -> None:
    print_row("Seconds until", COLUMNS)
    with chromium() as browser, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A copy, since the checkout may have the compiled solver beside its source.
        uncompiled = shutil.ignore_patterns("*.nb[ic]")
        for part in ("rmtcov", "layouts", "callbacks", "assets"):
            shutil.copytree(ROOT / part, folder / part, ignore=uncompiled)
        shutil.copy(ROOT / "app.py", folder)
        for row in ("First start ever", "Later starts"):
            web = Web(folder, warm=1)
            web.env |= {"PYTHONPATH": name, "NUMBA_CACHE_DIR": str(folder / "numba")}
            with watch_start(browser, web) as start:
                print_row(row, start.seconds)


if __name__ == "__main__":
    main()
