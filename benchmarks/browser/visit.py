"""A first visit and a second to a distant server: `python -m benchmarks.browser.visit`.

The server is warm, and behind a relay on loopback with a round trip of 150 ms and 10 Mbit/s.
"""

import argparse

import numpy as np

from tests.browser.explorer import Explorer
from tests.browser.harness import Tab

from .motion import first_screen

# Files include the page itself, and those that the server is only asked about.
_VISIT = """() => {
    const files = performance.getEntries()
        .filter(({ name, transferSize }) => transferSize && !name.includes("/_api/"));
    const bytes = files.reduce((sum, file) => sum + file.transferSize, 0);
    return [files.length, bytes, performance.getEntriesByName("rmtcov:picture")[0].startTime];
}"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    runs, seen = parser.parse_args().runs, []
    with first_screen(round_trip=150) as warm:
        print("| Visit | Files fetched | MB | Seconds to the first picture |\n|---|---|---|---|")
        for _ in range(runs):
            with Tab(warm.tab.context.browser, warm.tab.url) as tab:
                for _ in range(2):
                    seen.append(Explorer(tab, "?preset=welcome&samples=1").page.evaluate(_VISIT))
                    tab.page.goto("about:blank")
    for name, visits in (("First", seen[::2]), ("Second", seen[1::2])):
        files, size, ms = np.median(visits, axis=0)
        print(f"| {name} | {files:.0f} | {size / 1e6:.2f} | {ms / 1000:.1f} |")


if __name__ == "__main__":
    main()
