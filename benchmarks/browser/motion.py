"""What a hand on a slider sees, in headless Chromium: python -m benchmarks.browser.motion.

On the first screen, where no picture is cached. A picture counts when the
page marks it as painted. Times are on the wall clock, and Y is one numpy.linalg.eigvals of a
complex 500 × 500 matrix on one thread. `--round-trip 150` puts the server behind a relay on
loopback with that delay and 10 Mbit/s.
"""

import argparse
import tempfile
import timeit
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np

from layouts.links import to_query
from layouts.state import preset_state
from rmtcov.presets import FIRST_SCREEN
from rmtcov.simulation.threads import one_blas_thread
from tests.browser.explorer import Explorer
from tests.browser.harness import Tab, chromium, dashboard
from tests.service.slow_link import slow_link

_MEGABITS = 10
_MARKS = """() => performance.getEntriesByName("rmtcov:picture")
    .filter((mark) => mark.detail.drafted).map((mark) => mark.startTime)"""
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
# A hand gives one input in every frame. Playwright's mouse waits for each, and gives half as many.
# A slider with few steps is crossed sooner, or the wait for its next step would count as a cost.
_DRAG = """async (slider, end) => {
    const [from, to] = [slider.valueAsNumber, Number(end ? slider.max : slider.min)];
    const ms = Math.min(2000, (Math.abs(to - from) / slider.step) * (1000 / 60));
    const began = performance.now();
    for (let share = 0; share < 1; ) {
        await new Promise(requestAnimationFrame);
        share = Math.min(1, (performance.now() - began) / ms);
        slider.value = from + share * (to - from);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
    slider.dispatchEvent(new Event("change", { bubbles: true }));
}"""
# Waiting with a selector would search the page in every frame, and so slow what is measured.
_PLAY = """(button) => new Promise((resolve) => {
    button.click();
    new MutationObserver(() => resolve()).observe(button, { attributeFilter: ["aria-pressed"] });
})"""


@contextmanager
def first_screen(round_trip: float = 0, **options: object) -> Iterator[Explorer]:
    """The explorer at rest, on a server of its own that is so many ms away."""
    with (
        tempfile.TemporaryDirectory() as folder,
        chromium() as browser,
        dashboard(Path(folder)) as server,
        _reached(server.port, round_trip) as port,
        Tab(browser, f"http://127.0.0.1:{port}/", **options) as tab,
    ):
        tab.stop_checking_origins()  # or this process would take a tenth of a core to hear them
        yield Explorer(tab, "")


def _reached(port: int, round_trip: float) -> AbstractContextManager[int]:
    return slow_link(port, round_trip / 1000, _MEGABITS) if round_trip else nullcontext(port)


def _dragged(explorer: Explorer, control: str, end: float) -> float:
    explorer.page.locator(f"#{control}-slider").evaluate(_DRAG, end)
    return _between_pictures(explorer)


def _played(explorer: Explorer, control: str) -> float:
    explorer.page.locator(f".number[data-name={control}] .play").evaluate(_PLAY)
    return _between_pictures(explorer)


def _between_pictures(explorer: Explorer) -> float:
    """The mean gap, without the sharp picture that follows the gesture."""
    return float(np.mean(np.diff(explorer.page.evaluate(_MARKS)))) / 1000


def _y() -> float:
    matrix = np.random.default_rng(0).standard_normal((500, 1000)).view(complex)
    with one_blas_thread():
        return float(np.mean(timeit.repeat(lambda: np.linalg.eigvals(matrix), number=1, repeat=1)))


def _steps(explorer: Explorer) -> float:
    steps = [explorer.page.evaluate(_ONE_STEP, tenths / 10) for tenths in range(49, 9, -1)]
    return float(np.median(steps)) / 1000


def _timed(tab: Tab, gesture: Callable[[Explorer], float], run: int) -> tuple[float, float]:
    """Y and then the gesture's seconds, since a shared machine's speed drifts."""
    first = preset_state(FIRST_SCREEN)
    # Each run has a variance of its own, so that none finds another's pictures in the cache.
    assets = first.scenario.assets.model_copy(update={"variances": (1 + 1e-6 * run,)})
    state = replace(first, scenario=first.scenario.model_copy(update={"assets": assets}))
    explorer = Explorer(tab, f"?{to_query(replace(state, samples=1))}")
    return _y(), gesture(explorer)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", default=[""], help="rows whose name holds such a text")
    parser.add_argument("--round-trip", type=float, default=0, metavar="MS")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()
    gestures = {
        "Drag τ from 5 to 20": lambda it: _dragged(it, "tau", 1),
        "Drag r from 0.5 to 0.02": lambda it: _dragged(it, "r", 0),
        "Drag r from 0.5 to 10": lambda it: _dragged(it, "r", 1),
        "Drag t from 10 to 30": lambda it: _dragged(it, "lag", 1),
        "Drag σ² from 1 to 10": lambda it: _dragged(it, "sectors-variances", 1),
        "Play τ from 5 to 20": lambda it: _played(it, "tau"),
        "Play r from 0.5 to 10": lambda it: _played(it, "r"),
        "One step of τ alone, from input to paint": _steps,
    }
    numbers = count(1)
    print("| On the first screen | Per picture | Pictures a second | Y |\n|---|---|---|---|")
    with first_screen(options.round_trip) as explorer:
        for name, gesture in gestures.items():
            if not any(text in name for text in options.only):
                continue
            runs = [_timed(explorer.tab, gesture, next(numbers)) for _ in range(options.runs)]
            y, seconds = np.transpose(runs)
            low, middle, high = np.percentile(seconds / y, [0, 50, 100])
            ratio = f"{middle:.3f} Y ({low:.3f} to {high:.3f})"
            print(f"| {name} | {ratio} | {1 / np.median(seconds):.0f} | {np.median(y):.2f} s |")


if __name__ == "__main__":
    main()
