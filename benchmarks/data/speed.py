"""CPU time of each analysis: python -m benchmarks.data.speed [--large]

For scale it prints Y: `numpy.linalg.eigvals` of a complex 500 × 500 matrix, on one thread.
"""

import sys
import time
from collections.abc import Callable

import numpy as np

import rmtcov
from benchmarks.data.tables import heading, row
from rmtcov.arrays import Array
from rmtcov.simulation.threads import one_blas_thread
from tests.data import panels as make

SIZES = ((100, 1000), (500, 250), (500, 1000), (10, 1_000_000), (2000, 5000))
ANALYSES = (rmtcov.lag_test, rmtcov.lag_scan, rmtcov.signals, rmtcov.leads, rmtcov.clean)


def seconds(function: Callable, argument: Array) -> float:
    start = time.process_time()
    function(argument)
    return time.process_time() - start


def main() -> None:
    rng = np.random.default_rng(0)
    matrix = rng.standard_normal((500, 1000)).view(complex)
    unit = min(seconds(np.linalg.eigvals, matrix) for _ in range(3))
    print(f"CPU seconds; Y = {unit:.2f} s. Each panel has three factors and τ = 2.")
    heading("N × T", *(f"`{analysis.__name__}`" for analysis in ANALYSES))
    for n, steps in SIZES[: None if "--large" in sys.argv else -2]:
        panel = make.planted(rng, n, steps, (0.3 * n, 0.1 * n, 0.05 * n), tau=2)
        row([f"{n:,} × {steps:,}", *(f"{seconds(each, panel):.2f}" for each in ANALYSES)])


if __name__ == "__main__":
    with one_blas_thread():
        main()
