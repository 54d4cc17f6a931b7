"""How often the reader finds a fault planted in prices, and how often it warns about clean ones.

    python -m benchmarks.data.price_faults [RETURNS.npz ...]

Each npz file holds log returns as `X`, with a row for each step. Simulated panels are always run.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from rmtcov.arrays import Floats
from rmtcov.data.numerics.components import standard_scores
from rmtcov.data.screening.freezes import freezes
from rmtcov.data.screening.outcome import Provenance
from rmtcov.data.screening.price_jumps import jumps

TRIALS = 40
# The factor, and for how many steps it holds. No factor freezes the price.
FAULTS = {
    "3:2": (1 / 1.5, 10**6),
    "2:1": (1 / 2, 10**6),
    "3:1": (1 / 3, 10**6),
    "one ×10": (10, 1),
    "3 days ÷100": (0.01, 3),
    "frozen 20": (None, 21),
    "frozen to end": (None, 10**6),
}


def panels() -> Iterator[tuple[str, Floats]]:
    rng = np.random.default_rng(0)
    for tail, sigma, n, steps in ((5, 0.015, 5, 500), (4, 0.02, 200, 2500), (3, 0.02, 200, 2500)):
        noise = rng.standard_t(tail, (steps, n + 1)) * np.sqrt(1 - 2 / tail)
        yield f"Student {tail}, σ = {sigma}", sigma * (0.6 * noise[:, :1] + 0.8 * noise[:, 1:])
    for path in map(Path, sys.argv[1:]):
        yield path.stem, np.load(path)["X"].astype(float)


def named(prices: Floats) -> set[str]:
    frame = pd.DataFrame(np.diff(np.log(prices), axis=0)).add_prefix("S")
    source = Provenance("prices", log_returns=frozenset(frame.columns))
    faults = [*jumps(frame, source), *freezes(frame, standard_scores(frame.to_numpy()), source)]
    return {str(name) for fault in faults for name in fault.series}


def found(prices: Floats, factor: float | None, steps: int, rng: np.random.Generator) -> bool:
    """Plants the fault among at most 30 of the series."""
    prices = prices[:, rng.permutation(prices.shape[1])[:30]]
    start = rng.integers(30, len(prices) - 30)
    stretch = prices[start : start + steps, 0]
    stretch[:] = stretch[0] if factor is None else stretch * factor
    return "S0" in named(prices)


def main() -> None:
    print("| Returns | N × T | Clean series warned about |", " | ".join(FAULTS), "|")
    for name, returns in panels():
        prices, rng = 100 * np.exp(returns.cumsum(0)), np.random.default_rng(1)
        rates = [
            f"{np.mean([found(prices, *fault, rng) for _ in range(TRIALS)]):.0%}"
            for fault in FAULTS.values()
        ]
        steps, n = prices.shape
        print(f"| {name} | {n} × {steps:,} | {len(named(prices))} |", " | ".join(rates), "|")


if __name__ == "__main__":
    main()
