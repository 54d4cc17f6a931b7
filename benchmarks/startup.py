"""From `rmtcov serve` to the first picture in a browser: `python -m benchmarks.startup`.

Chromium is already running, with an empty cache of its own, and opens the page as soon as the port
does. The first start has nothing compiled or cached; the second has what the first left behind.
"""

import tempfile
import time
from pathlib import Path

from playwright.sync_api import Browser, sync_playwright

from tests.browser.conftest import FLAGS
from tests.service.processes import Web, program, until

_PATIENCE_SECONDS = 1800
_PICTURE = '#explorer[data-theory="done"] .js-plotly-plot .main-svg'


def start_once(browser: Browser, folder: Path) -> list[float]:
    """Seconds until the page, its theory, its Monte Carlo points, and /healthz saying OK."""
    web = Web(folder, warm=1)
    web.env["NUMBA_CACHE_DIR"] = str(folder / "numba")
    web.is_up = web.is_listening
    page = browser.new_page(viewport={"width": 1280, "height": 720})
    page.set_default_timeout(_PATIENCE_SECONDS * 1000)
    times = [time.perf_counter()]
    with web:
        page.goto(web.url, wait_until="commit")
        for selector in ("#explorer", _PICTURE, '#explorer[data-run="done"]'):
            page.wait_for_selector(selector, state="attached")
            times.append(time.perf_counter())
        page.close()
        until(web.is_healthy, _PATIENCE_SECONDS)
        times.append(time.perf_counter())
    return [moment - times[0] for moment in times[1:]]


def main() -> None:
    print("| Seconds until | Page | First picture | With its samples | `/healthz` OK |")
    print("|---" * 5 + "|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser = playwright.chromium.launch(executable_path=program("chromium"), args=FLAGS)
        for name in ("First start ever", "Later starts"):
            seconds = start_once(browser, Path(folder))
            print(f"| {name} | " + " | ".join(f"{each:.1f}" for each in seconds) + " |", flush=True)


if __name__ == "__main__":
    main()
