"""How far a simulation is from a limiting law, and how far it may be expected to be."""

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Floats
from .scenario import Lagged, Market, Scenario, Student, StudentCommon

_FEWEST_FOR_SPREAD = 20


@dataclass(frozen=True)
class Distance:
    """The largest gap between two distribution functions, and the gap that a right law leaves."""

    gap: float
    expected: float

    @property
    def agrees(self) -> bool:
        """Whether finite size and chance explain the gap."""
        return self.gap <= 2 * self.expected


def _bias(scenario: Scenario, count: float) -> float:
    """What no number of samples removes, with `count` eigenvalues that are not zero.

    About √count of them leak over a complex spectrum's edge, and about one over a real one's.
    The market's outlier is one more that the law does not count.
    """
    leaked = 0.35 * math.sqrt(count) if isinstance(scenario.estimator, Lagged) else 0.7
    return (leaked + isinstance(scenario.assets, Market)) / scenario.n


def _noise(scenario: Scenario, rows: Floats, count: float) -> float:
    """The gap that chance gives one sample.

    Eigenvalues repel, so their number below a point hardly varies. A random volatility moves them
    all together; how much is read off the samples if there are enough, and else bounded.
    """
    rigid = (0.8 * count**0.25 if isinstance(scenario.estimator, Lagged) else 1.4) / scenario.n
    if not isinstance(scenario.distribution, Student):
        return rigid
    if len(rows) >= _FEWEST_FOR_SPREAD:
        points = np.quantile(rows[rows != 0], np.linspace(0.05, 0.95, 10))
        return rigid + 1.5 * max(float((rows <= x).mean(axis=1).std()) for x in points)
    draws = 1 if isinstance(scenario.distribution, StudentCommon) else scenario.steps / 2
    return rigid + 0.8 * count / scenario.n / math.sqrt(draws)


def distance(x: Floats, cdf: Floats, eigenvalues: Array, scenario: Scenario) -> Distance:
    """Compare whole samples of eigenvalues (by modulus when lagged) with the law's `cdf` at `x`.

    The constants in `expected` are measured, by `benchmarks/agreement.py`.
    """
    values = np.asarray(eigenvalues)
    if not values.size or values.size % scenario.n:
        raise ValueError(f"eigenvalues must be whole samples of {scenario.n}, not {values.size}")
    rows = (np.abs(values) if isinstance(scenario.estimator, Lagged) else values).reshape(
        -1, scenario.n
    )
    seen = np.searchsorted(np.sort(rows, axis=None), x, side="right") / rows.size
    gap = np.abs(seen - cdf)[np.asarray(x) != 0].max()  # at 0 the zero modes make a jump
    count = np.count_nonzero(rows) / len(rows)
    noise = _noise(scenario, rows, count) / math.sqrt(len(rows))
    return Distance(float(gap), _bias(scenario, count) + noise)
