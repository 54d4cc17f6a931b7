"""What a hand on a slider sees, in headless Chromium: python -m benchmarks.motion, or make bench.

On the first screen, with a fresh server, so that no picture is cached. A picture counts when the
page marks it as painted. Times are on the wall clock, and Y is one numpy.linalg.eigvals of a
complex 500 × 500 matrix on one thread.
"""

import tempfile
import time
import timeit
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from rmtcov.simulation.threads import one_blas_thread
from tests.browser.explorer import Explorer
from tests.browser.harness import Tab, chromium, dashboard

_SCREEN_RATE = 60
_MARKS = "() => performance.getEntriesByName('rmtcov:picture').map((mark) => mark.startTime)"
# The time from one input to the end of the frame that holds its picture.
_ONE_STEP = """(value) => new Promise((resolve) => {
    const began = performance.now();
    new PerformanceObserver((_, observer) => {
        observer.disconnect();
        setTimeout(() => resolve(performance.now() - began));
    }).observe({ type: "mark" });
    const slider = document.getElementById("tau-slider");
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
})"""


@contextmanager
def first_screen(**options: object) -> Iterator[Explorer]:
    """The explorer at rest, on a server of its own."""
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        dashboard(Path(folder)) as server,
        Tab(browser, server.url, **options) as tab,
    ):
        yield Explorer(tab, "")


def _dragged(explorer: Explorer, control: str, end: float) -> None:
    for _ in explorer.drag(control, end, steps=2 * _SCREEN_RATE):
        time.sleep(0.5 / _SCREEN_RATE)


def _played(explorer: Explorer, name: str) -> None:
    button = explorer.page.get_by_role("button", name=f"Play {name}", exact=True)
    button.click()
    explorer.page.wait_for_selector(".play[aria-pressed=true]", state="detached")


def _between_pictures(page: Page) -> float:
    """The mean gap, without the sharp picture that follows the gesture."""
    return float(np.mean(np.diff(page.evaluate(_MARKS)[:-1]))) / 1000


def main() -> None:
    matrix = np.random.default_rng(0).standard_normal((500, 1000)).view(complex)
    gestures = {
        "Drag τ from 5 to 20": lambda it: _dragged(it, "tau", 1),
        "Drag r from 0.5 to 0.02": lambda it: _dragged(it, "r", 0),
        "Play r from 0.5 to 10": lambda it: _played(it, "Ratio r"),
    }
    with first_screen() as explorer, one_blas_thread():
        y = min(timeit.repeat(lambda: np.linalg.eigvals(matrix), number=1, repeat=3))
        page = explorer.page
        steps = [page.evaluate(_ONE_STEP, tenths / 10) for tenths in range(49, 9, -1)]
        rows = {"One step of τ, from input to paint": float(np.median(steps)) / 1000}
        for name, gesture in gestures.items():
            explorer = Explorer(explorer.tab, "")
            page.evaluate("performance.clearMarks()")
            gesture(explorer)
            rows[f"{name}, per picture"] = _between_pictures(page)
    print("| On the first screen | Time | Pictures a second |\n|---|---|---|")
    for name, seconds in rows.items():
        print(f"| {name} | {1000 * seconds:.0f} ms, {seconds / y:.3f} Y | {1 / seconds:.0f} |")
    print(f"\nY = {y:.3f} s")


if __name__ == "__main__":
    main()
