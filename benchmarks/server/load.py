"""A class on one server: `python -m benchmarks.server.load`.

Starts `rmtcov serve` on loopback with an empty cache and waits for /healthz. Each client then makes
a change every 2 to 5 seconds. On "presets" a change opens a random preset. On "own values" it drags
a slider from a random preset to a value that nobody else has: three drafts, then the picture. A
third of the clients keep Monte Carlo running, each with its own seed, so no batch is ever cached.
The lone user, who is the baseline, runs no Monte Carlo and pauses less.

Then come the parts of load_beside.py: one user beside costly links, and beside a large upload.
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
from pathlib import Path

import numpy as np
import psutil

from layouts.links import to_values
from layouts.state import preset_state
from rmtcov.machine import cores
from rmtcov.presets import presets
from tests.service.processes import Web, until

from . import load_beside
from .load_page import Page, Record

Change = Callable[[Page, dict[str, str], random.Random], None]

_CLASS_PAUSE, _LONE_PAUSE = (2.0, 5.0), (0.1, 0.3)
_MEMORY_SECONDS = 2
_DRAFTS, _DRAFT_SECONDS = 3, 0.15
_MOST_MEGABYTES = 600


def open_preset(page: Page, values: dict[str, str], rng: random.Random) -> None:
    page.show(values)


def drag_slider(page: Page, values: dict[str, str], rng: random.Random) -> None:
    has_one_tau = values.get("assets.tau", "0") != "0" and "," not in values["assets.tau"]
    key = rng.choice(["r", "assets.tau"]) if has_one_tau else "r"
    start, share = float(values[key]), rng.uniform(0.7, 1)
    for step in np.linspace(1, share, _DRAFTS + 1)[1:]:
        values = values | {key: f"{start * step:.6g}", "preset": ""}
        next_move = time.monotonic() + _DRAFT_SECONDS
        page.show(values, draft=True)
        time.sleep(max(0, next_move - time.monotonic()))
    page.show(values)


@dataclass
class Phase:
    """`memory` has a row for each look: the largest worker alone, and with its runners, in MB."""

    record: Record
    seconds: float
    memory: np.ndarray
    cpu_seconds: float  # of the web workers, without their runners


def run_phase(web: Web, change: Change, clients: int, seconds: float) -> Phase:
    record, deadline = Record(), time.monotonic() + seconds
    states = [to_values(preset_state(name)) for name in presets()]
    pause = _CLASS_PAUSE if clients > 1 else _LONE_PAUSE

    def client(number: int) -> None:
        rng = random.Random(f"{change.__name__} {clients} {number}")
        page = Page(web.port, record, sampling=number % 3 == 2)
        time.sleep(rng.uniform(0, pause[1]))
        try:
            while time.monotonic() < deadline:
                change(page, rng.choice(states) | {"seed": str(rng.randrange(2**32))}, rng)
                time.sleep(rng.uniform(*pause))
        finally:
            page.close()

    memory, cpu_before = [], _cpu_seconds(web)
    with ThreadPoolExecutor(clients) as pool:
        running = [pool.submit(client, number) for number in range(clients)]
        while wait(running, timeout=_MEMORY_SECONDS).not_done:
            memory.append(np.max([_megabytes(worker) for worker in web.workers()], axis=0))
        for each in running:
            each.result()
    return Phase(record, seconds, np.array(memory), _cpu_seconds(web) - cpu_before)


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


def _memory(megabytes: np.ndarray) -> str:
    """The peaks of the second and the last fifth of the run, which are alike if memory is level."""
    fifths = np.array_split(megabytes, 5)
    return f"{fifths[1].max():.0f} → {fifths[4].max():.0f}"


_ROWS: dict[str, Callable[[Phase], str]] = {
    "Pictures": lambda phase: str(len(phase.record.pictures)),
    "Errors": lambda phase: str(len(phase.record.errors)),
    "Picture, median / 95th percentile, ms": lambda phase: _latency(phase.record.pictures),
    "Step of a drag, ms": lambda phase: _latency(phase.record.drafts),
    "Monte Carlo batch with its wait, ms": lambda phase: _latency(phase.record.batches),
    "Batches a second": lambda phase: f"{len(phase.record.batches) / phase.seconds:.1f}",
    "Web workers' CPU for each change, ms": lambda phase: (
        f"{1000 * phase.cpu_seconds / len(phase.record.pictures):.0f}"
    ),
    "Largest worker, early → late, MB": lambda phase: _memory(phase.memory[:, 0]),
    "The same with its child processes": lambda phase: _memory(phase.memory[:, 1]),
}


def report(phases: dict[str, Phase]) -> bool:
    """Print a table, and say whether the class was served well."""
    print("| | " + " | ".join(phases) + " |\n" + "|---" * (len(phases) + 1) + "|")
    for name, cell in _ROWS.items():
        print(f"| {name} | " + " | ".join(map(cell, phases.values())) + " |")
    slowest = [np.percentile(phase.record.pictures, 95) for phase in phases.values()]
    on_presets, on_own_values = slowest[1] / slowest[0], slowest[3] / slowest[2]
    peak = max(phase.memory[:, 0].max() for phase in phases.values())
    errors = [error for phase in phases.values() for error in phase.record.errors]
    print(f"\n95th percentile of a picture over a lone user's: {on_presets:.1f} on presets", end="")
    print(f", {on_own_values:.1f} on own values. Peak memory of a worker: {peak:.0f} MB\n")
    print(*errors[:20], sep="\n")
    return on_presets <= load_beside.MOST_RATIO and peak < _MOST_MEGABYTES and not errors


def whole_class(web: Web, seconds: float, clients: int) -> bool:
    phases = {}
    for name, change in (("presets", open_preset), ("own values", drag_slider)):
        phases[f"One user, {name}"] = run_phase(web, change, 1, max(seconds / 5, 12))
        phases[f"{clients} users, {name}"] = run_phase(web, change, clients, max(seconds, 12))
    return report(phases)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=30)
    parser.add_argument("--seconds", type=float, default=300, help="of each of the class's runs")
    parser.add_argument(
        "--short", dest="seconds", action="store_const", const=30, help="five minutes in all"
    )
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--only", nargs="+", choices=("class", "links", "uploads"))
    parser.add_argument("--repeats", type=int, default=1, help="of the class, to get a range")
    options = parser.parse_args()
    parts = {
        "class": lambda web: whole_class(web, options.seconds, options.clients),
        "links": lambda web: load_beside.costly_links(web, max(options.seconds / 5, 20)),
        "uploads": lambda web: load_beside.large_upload(web, max(options.seconds / 5, 15)),
    }
    chosen, passed = options.only or list(parts), []
    print(f"{options.workers} workers on {cores()} cores\n", flush=True)
    for name in chosen + ["class"] * (options.repeats - 1):
        with tempfile.TemporaryDirectory() as folder:
            web = Web(Path(folder), warm=1, workers=options.workers, slow_seconds=600)
            web.patience = 1800
            with web:
                until(lambda web=web: web.log.count("warmed up") == options.workers, 1800)
                passed.append(parts[name](web))
            print(web.log[-3000:], file=sys.stderr)
    sys.exit(not all(passed))


if __name__ == "__main__":
    main()
