"""Eigenvalues that flow with a slider, and are enough for a histogram."""

import numpy as np

from ..arrays import Array
from ..scenario import Scenario
from ..simulation import live_sample

_SAMPLES = 8  # some 560 eigenvalues: a shape can be told, and forty such pictures stay small


def pooled_live(scenario: Scenario, seed: int, real: bool, independent_entries: bool) -> Array:
    """A row for each of a few small samples, whose random numbers depend on the seed alone."""
    seeds = (seed + np.arange(_SAMPLES)) % 2**32
    samples = (live_sample(scenario, int(each), real, independent_entries) for each in seeds)
    return np.array([sample.eigenvalues for sample in samples])
