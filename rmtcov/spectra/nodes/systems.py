"""A `System` with its nodes of space, its memories and its weights, but as yet no phases."""

import math

import numpy as np

from ...scenario import Assets, Memory
from ..solver.system import System, Variances
from .memory import grouped, power_range, stacked
from .phase import atoms
from .variances import least_that_counts, mean_variance, unit_variances, variances_of
from .weights import ewma_weights


def _system(
    r: float, unit: float, variances: Variances, memories: list[Memory], ewma: float
) -> System:
    weights, sizes = ewma_weights(ewma), np.diff(variances.first)
    least, most = np.repeat([power_range(each) for each in memories], sizes, axis=0).T
    low = least_that_counts(r, variances, least) * weights.oldest
    high = float((variances.values * most).max()) * weights.newest
    parts = variances, stacked(memories), weights, atoms(np.ones(1), np.ones(1), len(memories))
    return System(float(r), unit, low, 2 * (1 + math.sqrt(r)) ** 2 * high, len(memories), *parts)


def base_system(r: float, assets: Assets, ewma: float = 0.0, scale: float = 1.0) -> System:
    """The assets' variances times `scale`, with one node of time that `phase` then replaces."""
    memories, group = grouped(assets.memories)
    return _system(r, scale * mean_variance(assets), variances_of(assets, group), memories, ewma)


def whitened_system(r: float, assets: Assets, ewma: float) -> System:
    """The same for c(t) c(0)⁻¹, which has one sector of unit variance for each memory."""
    memories, group = grouped(assets.memories)
    system = _system(r, 1.0, unit_variances(assets, group), memories, ewma)
    return system._replace(top=2 * system.top, whitened=True)  # |e − z| reaches 2
