"""What a Monte Carlo sample costs beyond its arithmetic, and how a run scales.

python -m benchmarks.theory.simulation [--cores]
"""

import argparse
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from rmtcov import EqualTime, Lagged, Market, Scenario, Sectors, StudentPerStep, Symmetrised
from rmtcov.simulation import batch_size, simulate
from rmtcov.simulation.threads import one_blas_thread

MEMORY = Sectors(variances=(1, 5), tau=(0.5, 2.5))
CASES = {
    "lagged, white, N = 100, r = 0.5": Scenario(r=0.5, estimator=Lagged(lag=1)),
    "lagged, sectors with memory, N = 200, r = 0.1": Scenario(
        r=0.1, n=200, assets=MEMORY, estimator=Lagged(lag=1)
    ),
    "lagged, market, N = 400, r = 2": Scenario(
        r=2, n=400, assets=Market(alpha=0.9, beta=0.1, gamma=0.5), estimator=Lagged(lag=1)
    ),
    "equal-time, sectors with memory, N = 100, r = 0.1": Scenario(r=0.1, assets=MEMORY),
    "equal-time, EWMA, Student, N = 200, r = 0.5": Scenario(
        r=0.5, n=200, distribution=StudentPerStep(mu=5), estimator=EqualTime(ewma=4)
    ),
    "symmetrised, white, N = 200, r = 0.5": Scenario(r=0.5, n=200, estimator=Symmetrised(lag=1)),
}


def arithmetic(scenario: Scenario, samples: int) -> None:
    """Only the random numbers, the smaller matrix product and the eigenvalue call."""
    rng = np.random.default_rng(0)
    short, long = sorted((scenario.n, scenario.steps))
    for _ in range(samples):
        returns = rng.standard_normal((short, 2 * long)).view(complex)
        if isinstance(scenario.estimator, Lagged):
            np.linalg.eigvals(returns[:, :-1] @ returns[:, 1:].conj().T)
        else:
            np.linalg.eigvalsh(returns @ returns.conj().T)


def ratio(first: Callable, second: Callable, clock: Callable[[], float], rounds: int) -> float:
    """The median ratio of two times, taken in turns."""
    ratios = []
    for _ in range(rounds):
        start = clock()
        first()
        middle = clock()
        second()
        ratios.append((middle - start) / (clock() - middle))
    return float(np.median(ratios))


def overhead(scenario: Scenario) -> float:
    """A sample's processor time over that of its arithmetic alone."""
    count = batch_size(scenario)
    with one_blas_thread():
        return ratio(
            partial(simulate, scenario, count),
            partial(arithmetic, scenario, count),
            time.process_time,
            9,
        )


def speed_up(scenario: Scenario, samples: int = 200) -> float:
    """How much sooner a run ends on two processes, once they have started."""
    run = partial(simulate, scenario, samples)
    with ProcessPoolExecutor(2) as pool:
        return ratio(run, partial(run, executor=pool), time.perf_counter, 5)


def machine_speed_up(scenario: Scenario, samples: int = 200) -> float:
    """The same for the bare arithmetic in two equal halves: the most that this machine gives."""
    half = partial(_arithmetic_alone, scenario)
    with ProcessPoolExecutor(2) as pool:
        sizes = [samples // 2] * 2
        return ratio(
            partial(half, samples), lambda: list(pool.map(half, sizes)), time.perf_counter, 5
        )


def _arithmetic_alone(scenario: Scenario, samples: int) -> None:
    with one_blas_thread():
        arithmetic(scenario, samples)


def extra_memory(scenario: Scenario, samples: int) -> int:
    """Peak bytes beyond the eigenvalues that are returned."""
    tracemalloc.start()
    returned = simulate(scenario, samples).eigenvalues.nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak - returned


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cores", action="store_true", help="also time a run on two processes")
    cores = parser.parse_args().cores
    for name, scenario in CASES.items():
        print(f"{name:52}{overhead(scenario):6.2f} × its arithmetic")
    small = Scenario(r=0.5, n=40)
    longer = ratio(
        partial(simulate, small, 3000), partial(simulate, small, 300), time.process_time, 3
    )
    more = extra_memory(small, 3000) / extra_memory(small, 300)
    print(f"{'ten times the samples':52}{longer:6.2f} × the time, {more:.2f} × the working memory")
    if cores:
        print(f"{'two processes':52}{speed_up(next(iter(CASES.values()))):6.2f} × as fast")


if __name__ == "__main__":
    main()
