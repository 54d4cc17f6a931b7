"""The nodes of the equation, laid out as the `System` that the solver reads.

Space is the `variances`. Time is three independent things: `memory` gives the power at a frequency,
`weights` the law of W, and `phase` what the estimator multiplies a frequency by. `chains` stands in
for all three where the weights change within one lag.
"""

import math

import numpy as np

from ...scenario import Assets
from ..solver.system import System
from .memory import grouped, power_range, stacked
from .phase import atoms
from .variances import least_that_counts, mean_variance, variances_of
from .weights import ewma_weights


def base_system(r: float, assets: Assets, ewma: float = 0.0, scale: float = 1.0) -> System:
    """The assets' variances times `scale`, with one node of time that `phase` then replaces."""
    memories, group = grouped(assets.memories)
    variances, weights = variances_of(assets, group), ewma_weights(ewma)
    least, most = np.array([power_range(each) for each in memories])[np.sort(group)].T
    low = least_that_counts(r, variances, least) * weights.oldest
    high = float((variances.values * most).max()) * weights.newest
    unit, top = scale * mean_variance(assets), 2 * (1 + math.sqrt(r)) ** 2 * high
    parts = variances, stacked(memories), weights, atoms(np.ones(1), np.ones(1), len(memories))
    return System(float(r), unit, low, top, len(memories), *parts)
