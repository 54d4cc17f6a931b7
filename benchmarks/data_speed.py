"""CPU time of each analysis, up to the reader's limits: python -m benchmarks.data_speed

The unit is Y, the time of `numpy.linalg.eigvals` on a complex 500 × 500 matrix, on one thread.
"""

import time
from collections.abc import Callable

import numpy as np

import rmtcov
from benchmarks.data_tables import heading, row
from rmtcov.arrays import Array
from rmtcov.data.lags import lag_scan
from rmtcov.simulation.threads import one_blas_thread
from tests.data import panels as make

SIZES = ((100, 1000), (500, 250), (10, 1_000_000), (2000, 5000))
ANALYSES = (rmtcov.lag_test, lag_scan, rmtcov.signals, rmtcov.fit, rmtcov.clean)


def seconds(function: Callable, argument: Array) -> float:
    start = time.process_time()
    function(argument)
    return time.process_time() - start


def main() -> None:
    rng = np.random.default_rng(0)
    rmtcov.fit(make.gaussian(rng, 30, 100, tau=1))  # compiles
    matrix = rng.standard_normal((500, 1000)).view(complex)
    unit = min(seconds(np.linalg.eigvals, matrix) for _ in range(3))
    print(f"Y = {unit:.2f} s. Each panel has three factors and τ = 2.")
    heading("N × T", *(f"`{analysis.__name__}`" for analysis in ANALYSES))
    for n, steps in SIZES:
        panel = make.planted(rng, n, steps, (0.3 * n, 0.1 * n, 0.05 * n), tau=2)
        row([f"{n:,} × {steps:,}", *(f"{seconds(each, panel) / unit:.2f}" for each in ANALYSES)])


if __name__ == "__main__":
    with one_blas_thread():
        main()
