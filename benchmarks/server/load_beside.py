"""Whether one user waits for another's costly work. These are parts of `benchmarks.server.load`.

Each measures something ordinary that is in no cache, first alone and then beside the costly work,
and compares the 95th percentiles.
"""

import io
import random
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from tests.service.processes import Web, until

from .load_page import Connection, Record

MOST_RATIO = 3
_COSTLY_TABS = 10
_COSTLY = "assets.tau=2&estimator=lagged&estimator.lag=100&estimator.ewma=100"
_ORDINARY = {
    "Picture solved in the web worker": "assets.tau=2&estimator=lagged&estimator.lag=1",
    "Picture solved in a runner": "assets.tau=21&estimator=lagged&estimator.lag=10",
}
_LEAVING_SECONDS = 10  # how often an abandoned link is followed by a new one
_FIRST_FILES = 8
_SMALL_FILE, _LARGE_FILE = (250, 20), (10_000, 700)  # dates and series: 40 kB and 50 MB

Task = Callable[[Connection], object]


def _link(rest: str) -> dict[str, str]:
    return {"link": f"r={random.uniform(0.7, 0.8)}&{rest}"}


def _timed(web: Web, record: Record, tasks: dict[str, Task], seconds: float) -> dict[str, list]:
    connection, deadline = Connection(web.port, record), time.monotonic() + seconds
    times: dict[str, list] = {name: [] for name in tasks}
    while time.monotonic() < deadline:
        for name, task in tasks.items():
            began = time.perf_counter()
            task(connection)
            times[name].append(time.perf_counter() - began)
            time.sleep(0.1)
    return times


@contextmanager
def _meanwhile(work: Callable[[threading.Event], object], count: int) -> Iterator[None]:
    """So many others do `work` again and again, until the event that it is given is set."""
    stop = threading.Event()

    def repeat() -> None:
        while not stop.is_set():
            work(stop)

    with ThreadPoolExecutor(count) as pool:
        others = [pool.submit(repeat) for _ in range(count)]
        try:
            yield
        finally:
            stop.set()
        for other in others:
            other.result()


def _report(columns: dict[str, dict[str, list]], record: Record) -> bool:
    print("| Median / 95th percentile, ms (ratio to alone) | " + " | ".join(columns) + " |")
    print("|---" * (len(columns) + 1) + "|")
    ratios = []
    for name, alone in columns["Alone"].items():
        cells = []
        for times in columns.values():
            median, high = 1000 * np.percentile(times[name], [50, 95])
            ratios.append(high / (1000 * np.percentile(alone, 95)))
            cells.append(f"{median:.0f} / {high:.0f}" + f" ({ratios[-1]:.1f})" * bool(cells))
        print(f"| {name} | " + " | ".join(cells) + " |")
    print(*record.errors[:20], sep="\n")
    return max(ratios) <= MOST_RATIO and not record.errors


def costly_links(web: Web, seconds: float) -> bool:
    """The measuring starts as the ten tabs open their links, which is the worst moment."""

    def wait_for_it(stop: threading.Event) -> None:
        Connection(web.port, Record()).ask("theory", _link(_COSTLY), lambda: not stop.is_set())

    def leave_it(stop: threading.Event) -> None:
        Connection(web.port, Record()).ask("theory", _link(_COSTLY), lambda: False)
        stop.wait(_LEAVING_SECONDS)

    record = Record()
    tasks: dict[str, Task] = {
        name: lambda connection, rest=rest: connection.ask("theory", _link(rest))
        for name, rest in _ORDINARY.items()
    }
    columns = {"Alone": _timed(web, record, tasks, seconds)}
    for name, work in (("awaited", wait_for_it), ("abandoned", leave_it)):
        with _meanwhile(work, _COSTLY_TABS):
            columns[f"Beside ten costly links, {name}"] = _timed(web, record, tasks, seconds)
        left = time.monotonic()
        until(lambda: all(runner.status() != "running" for runner in web.runners()))
        print(f"The {name} solves had stopped {time.monotonic() - left:.1f} s after the last tab")
    return _report(columns, record)


def _csv(dates: int, series: int) -> bytes:
    file = io.BytesIO()
    np.savetxt(file, np.random.default_rng(0).normal(0, 0.01, (dates, series)), "%.4f", ",")
    return file.getvalue()


def _analyse(connection: Connection, file: bytes, wanted: Callable[[], bool]) -> None:
    """Every upload has a token of its own, so nothing about it is cached."""
    token = (connection.post("_data/upload", file, "octet-stream") or b"").decode()
    for job in ("read", "signals"):
        if wanted():
            connection.ask("data", {"token": token, "job": job}, wanted)


def large_upload(web: Web, seconds: float) -> bool:
    record, small, large = Record(), _csv(*_SMALL_FILE), _csv(*_LARGE_FILE)
    tasks: dict[str, Task] = {
        "Small file sent, read and tested": lambda tab: _analyse(tab, small, lambda: True),
        "Picture": lambda tab: tab.ask("theory", _link(next(iter(_ORDINARY.values())))),
    }

    def send_large(stop: threading.Event) -> None:
        _analyse(Connection(web.port, record), large, lambda: not stop.is_set())

    with ThreadPoolExecutor(_FIRST_FILES) as pool:  # so that every worker has loaded the analyses
        tabs = [Connection(web.port, record) for _ in range(_FIRST_FILES)]
        list(pool.map(lambda tab: _analyse(tab, small, lambda: True), tabs))
    columns = {"Alone": _timed(web, record, tasks, seconds)}
    with _meanwhile(send_large, 1):
        name = f"Beside an upload of {len(large) / 2**20:.0f} MB"
        columns[name] = _timed(web, record, tasks, seconds)
    return _report(columns, record)
