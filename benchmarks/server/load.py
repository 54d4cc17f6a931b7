"""A class on one server: `python -m benchmarks.server.load`.

Starts `rmtcov serve` on loopback with an empty cache. Each client drags r or τ of the first screen
for two seconds, asking as the page does, and then rests for 5 to 10 seconds while its Monte Carlo
runs. Each drag has a variance of its own, so nothing is ever cached; with `--shared` all have the
same. The lone user, who is the baseline, rests less.

Then come the parts of load_beside.py: one user beside costly links, and beside a large upload.
A run of a minute: `--only class --seconds 40`.
"""

import argparse
import random
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path

import numpy as np
import psutil

from layouts.links import to_values
from layouts.state import preset_state
from rmtcov.machine import cores
from rmtcov.presets import FIRST_SCREEN
from tests.service.processes import Web

from . import load_beside
from .load_page import Connection, Page, Record

_CLASS_REST, _LONE_REST = (5.0, 10.0), (0.4, 0.6)
_DRAG_SECONDS = 2
_MEMORY_SECONDS = 5
_FIRST_DOTS_SECONDS, _FIRST_DOTS_SHARE = 2, 0.9
_MOST_MEGABYTES = 600
# The sliders' own positions: τ from 0 to 20, and r from 0.02 to 2.
_POSITIONS = {
    "assets.tau": [f"{step / 10:g}" for step in range(201)],
    "r": [f"{0.02 * 10 ** (step / 100):.3g}" for step in range(201)],
}


def _way(rng: random.Random, key: str, shared: bool) -> list[dict[str, str]]:
    """Between a half and the whole of a slider's positions, in either direction."""
    values = to_values(preset_state(FIRST_SCREEN)) | {"preset": ""}
    if not shared:
        values["assets.variances"] = f"{rng.uniform(1, 1.1):.9f}"
    positions = _POSITIONS[key][:: rng.choice([1, -1])]
    count = rng.randint(len(positions) // 2, len(positions))
    start = rng.randint(0, len(positions) - count)
    return [values | {key: text} for text in positions[start : start + count]]


@dataclass
class Phase:
    """`memory` has a row for each look: the largest worker alone, and with its runners, in MB."""

    record: Record
    memory: np.ndarray
    cpu_seconds: float  # of the web workers, without their runners


def run_phase(web: Web, clients: int, seconds: float, shared: bool) -> Phase:
    record, deadline = Record(), time.monotonic() + seconds
    rest = _CLASS_REST if clients > 1 else _LONE_REST

    def client(number: int) -> None:
        rng, page = random.Random(f"{clients} {number}"), Page(web.port, record)
        keys = cycle(rng.sample(list(_POSITIONS), len(_POSITIONS)))
        time.sleep(rng.uniform(0, _DRAG_SECONDS + np.mean(rest)))
        try:
            while time.monotonic() + _DRAG_SECONDS + rest[0] < deadline:
                page.drag(_way(rng, next(keys), shared), _DRAG_SECONDS)
                time.sleep(min(rng.uniform(*rest), max(rest[0], deadline - time.monotonic())))
        finally:
            page.close()

    memory, cpu_before = [], _cpu_seconds(web)
    with ThreadPoolExecutor(clients) as pool:
        running = [pool.submit(client, number) for number in range(clients)]
        while wait(running, timeout=_MEMORY_SECONDS).not_done:
            memory.append(np.max([_megabytes(worker) for worker in web.workers()], axis=0))
        for each in running:
            each.result()
    return Phase(record, np.array(memory), _cpu_seconds(web) - cpu_before)


def _cpu_seconds(web: Web) -> float:
    return sum(sum(worker.cpu_times()[:2]) for worker in web.workers())


def _megabytes(worker: psutil.Process) -> tuple[float, float]:
    """Its resident size; and that plus its children's, with shared pages divided among them."""
    own = worker.memory_info().rss
    children = 0
    for child in worker.children(recursive=True):
        with suppress(psutil.Error):  # runners come and go
            size = child.memory_full_info()
            children += getattr(size, "pss", size.uss)
    return own / 2**20, (own + children) / 2**20


def _latency(seconds: list[float]) -> str:
    return "{:.0f} / {:.0f}".format(*np.percentile(seconds, [50, 95]) * 1000) if seconds else "–"


def _share(record: list[bool]) -> str:
    return f"{sum(record)} of {len(record)}"


def _prompt(record: Record) -> list[bool]:
    return [seconds <= _FIRST_DOTS_SECONDS for seconds in record.first_dots]


_ROWS: dict[str, Callable[[Phase], str]] = {
    "Errors": lambda phase: str(len(phase.record.errors)),
    "Drafts": lambda phase: str(len(phase.record.drafts)),
    "Draft, median / 95th percentile, ms": lambda phase: _latency(phase.record.drafts),
    "Sharp picture, ms": lambda phase: _latency(phase.record.pictures),
    "Pictures a second in a drag, median": lambda phase: f"{np.median(phase.record.painted):.1f}",
    "First dots within 2 s of the drag's end": lambda phase: _share(_prompt(phase.record)),
    "Runs that end before the next drag": lambda phase: _share(phase.record.finished),
    "Web workers' CPU for each draft, ms": lambda phase: (
        f"{1000 * phase.cpu_seconds / len(phase.record.drafts):.0f}"
    ),
    "Largest worker / with its children, MB": lambda phase: "{:.0f} / {:.0f}".format(
        *phase.memory.max(axis=0)
    ),
}


def whole_class(web: Web, seconds: float, sizes: list[int], shared: bool) -> bool:
    """Print a table, and say whether the first size of class was served well."""
    phases = {1: run_phase(web, 1, max(seconds / 3, 12), shared=False)}
    phases |= {size: run_phase(web, size, max(seconds, 20), shared) for size in sizes}
    print("| Users | " + " | ".join(map(str, phases)) + " |\n" + "|---" * (len(phases) + 1) + "|")
    for name, cell in _ROWS.items():
        print(f"| {name} | " + " | ".join(map(cell, phases.values())) + " |")
    slowest = np.array([np.percentile(phase.record.drafts, 95) for phase in phases.values()])
    ratios = " | ".join(f"{ratio:.1f}" for ratio in slowest / slowest[0])
    print(f"| A draft's 95th percentile over a lone user's | {ratios} |\n")
    errors = [error for phase in phases.values() for error in phase.record.errors]
    print(*errors[:20], sep="\n")
    first = phases[sizes[0]]
    return bool(
        slowest[1] <= load_beside.MOST_RATIO * slowest[0]
        and np.mean(_prompt(first.record)) >= _FIRST_DOTS_SHARE
        and first.memory[:, 0].max() < _MOST_MEGABYTES
        and not errors
    )


def _warm_up(web: Web, workers: int) -> None:
    """Until every worker has a runner. The server's own warm-up would solve every preset too."""

    def visit(_: int) -> None:
        link = f"r={random.uniform(0.4, 0.6)}&n=20&assets.tau=21&estimator=lagged&estimator.lag=1"
        Connection(web.port, Record()).ask("theory", {"link": link})

    with ThreadPoolExecutor(2 * workers) as pool:
        while len({runner.ppid() for runner in web.runners()}) < workers:
            list(pool.map(visit, range(2 * workers)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, nargs="+", default=[30, 100])
    parser.add_argument("--seconds", type=float, default=120, help="for each size of class")
    parser.add_argument("--shared", action="store_true", help="all drag the same scenario")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--only", nargs="+", choices=("class", "links", "uploads"))
    options = parser.parse_args()
    parts = {
        "class": lambda web: whole_class(web, options.seconds, options.clients, options.shared),
        "links": lambda web: load_beside.costly_links(web, max(options.seconds / 5, 10)),
        "uploads": lambda web: load_beside.large_upload(web, max(options.seconds / 5, 10)),
    }
    with tempfile.TemporaryDirectory() as folder:
        with Web(Path(folder), workers=options.workers, slow_seconds=600) as web:
            _warm_up(web, options.workers)
            print(f"{options.workers} workers on {cores()} cores\n", flush=True)
            passed = [parts[name](web) for name in options.only or parts]
        print(web.log[-3000:], file=sys.stderr)
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
