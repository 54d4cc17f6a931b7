"""How far a simulation is from a limiting law, and how far it may be expected to be."""

import math
from dataclasses import dataclass

import numpy as np

from .arrays import Array, Floats
from .scenario import Lagged, Scenario, StudentCommon, StudentPerStep


@dataclass(frozen=True)
class Distance:
    """The largest gap between two distribution functions, and the gap that a right law leaves."""

    gap: float
    expected: float

    @property
    def agrees(self) -> bool:
        """Whether finite size and chance explain the gap."""
        return self.gap <= 2 * self.expected


def expected_gap(scenario: Scenario, samples: int) -> float:
    """The gap that finite N and a finite number of samples leave."""
    n, size = scenario.n, min(scenario.n, scenario.steps)
    lagged = isinstance(scenario.estimator, Lagged)
    bias = 0.3 * math.sqrt(size) / n if lagged else 1 / n
    noise = (size**0.25 if lagged else 1.5) / n
    if isinstance(scenario.distribution, StudentCommon):
        noise += 0.5 * size / n
    if isinstance(scenario.distribution, StudentPerStep):
        noise += 0.5 / math.sqrt(scenario.steps)
    return bias + noise / math.sqrt(samples)


def distance(x: Floats, cdf: Floats, eigenvalues: Array, scenario: Scenario) -> Distance:
    """Compare simulated eigenvalues (their moduli when lagged) with the law's `cdf` at `x`."""
    values = np.ravel(
        np.abs(eigenvalues) if isinstance(scenario.estimator, Lagged) else eigenvalues
    )
    seen = np.searchsorted(np.sort(values), x, side="right") / values.size
    gap = np.abs(seen - cdf)[np.asarray(x) != 0].max()
    return Distance(float(gap), expected_gap(scenario, max(1, values.size // scenario.n)))
