"""Processor time of each analysis, in Y: python -m benchmarks.data.speed [--large] [--runs 5]

With --large it runs the whole of `rmtcov analyze` on large files, each in a process of its own.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import edfio
import numpy as np

import rmtcov
from benchmarks.data.tables import heading, row
from rmtcov.arrays import Array, Floats
from rmtcov.simulation.threads import one_blas_thread
from tests.data import panels as make

SIZES = (100, 1000), (500, 250), (500, 1000)
LARGE = (3000, 1260, "npy"), (10_000, 500, "npy"), (64, 500_000, "npy"), (64, 500_000, "edf")
ANALYSES = "lag_test", "lag_scan", "signals", "leads", "modes", "fit", "clean"


def seconds(function: Callable, argument: Array) -> float:
    start = time.process_time()
    function(argument)
    return time.process_time() - start


def unit() -> float:
    """Y: `numpy.linalg.eigvals` of a complex 500 × 500 matrix."""
    matrix = np.random.default_rng(0).standard_normal((500, 1000)).view(complex)
    return float(np.median([seconds(np.linalg.eigvals, matrix) for _ in range(3)]))


def panel(n: int, steps: int) -> Floats:
    """Three factors, and τ = 2."""
    return make.planted(np.random.default_rng(0), n, steps, (0.3 * n, 0.1 * n, 0.05 * n), tau=2)


def whole_command(path: Path) -> tuple[float, float]:
    """Its processor time in Y and its peak memory in GB, with any process that it starts."""
    command = [sys.executable, "-m", "rmtcov", "analyze", path, "--orientation", "time-in-rows"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0 and "No answer" not in printed, printed
    return (usage.ru_utime + usage.ru_stime) / unit(), usage.ru_maxrss / 1e6


def write(values: Floats, path: Path) -> None:
    if path.suffix == ".npy":
        np.save(path, values)
    else:
        channels = [edfio.EdfSignal(x, 250, label=f"E{k}") for k, x in enumerate(values.T)]
        edfio.Edf(channels).write(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--large", action="store_true")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    runs = range(arguments.runs)
    print(f"Y = {unit():.2f} s. Medians of {arguments.runs} runs.")
    if not arguments.large:
        heading("N × T", *(f"`{name}`" for name in ANALYSES))
        for n, steps in SIZES:
            values, y = panel(n, steps), unit()
            times = [[seconds(getattr(rmtcov, x), values) / y for x in ANALYSES] for _ in runs]
            row([f"{n:,} × {steps:,}", *(f"{x:.1f}" for x in np.median(times, axis=0))])
        return
    heading("N × T", "File", "Processor time", "Peak memory")
    with tempfile.TemporaryDirectory() as folder:
        for n, steps, kind in LARGE:
            write(panel(n, steps), path := Path(folder, f"panel.{kind}"))
            cost, memory = np.median([whole_command(path) for _ in runs], axis=0)
            row([f"{n:,} × {steps:,}", kind, f"{cost:.0f} Y", f"{memory:.2f} GB"])


if __name__ == "__main__":
    with one_blas_thread():
        main()
