"""The one test of whether a series wanders like a random walk."""

import numpy as np

from ...arrays import Array, Floats

# A walk's T(1 − ρ) and, however short, its 1 − ρ stay below these: see `wandering`.
_WALK_DECAY_STEPS, _WALK_DECAY = 20, 0.7
SHORT_SAMPLE = 100  # steps; in fewer, series with a little memory pass for walks
_MEDIAN_DECAY_STEPS = 10  # twice a walk's: the median over series that are not walks is above it


def wandering(values: Floats) -> Array:
    """Which columns look like random walks.

    Half the von Neumann ratio, mean(Δx²) / (2 var x), estimates 1 − ρ for the lag-1
    autocorrelation ρ. T(1 − ρ) is about 5 for a random walk of any length (and under 20 in 97%
    of them), but grows with T for a stationary series, however long its memory.
    """
    decay, steps = decay_rate(values), len(values)
    walks = decay < min(_WALK_DECAY, _WALK_DECAY_STEPS / steps)
    # In a short sample, series with a few steps of memory pass too. Their median gives them away.
    is_doubtful = values.ndim == 2 and steps < SHORT_SAMPLE and walks.any()
    if is_doubtful and np.nanmedian(decay) * steps > _MEDIAN_DECAY_STEPS:
        return np.zeros_like(walks)
    return walks


def wanders(values: Floats) -> bool:
    """Whether one series looks like a random walk."""
    return len(values) >= 3 and bool(wandering(values))


def decay_rate(values: Floats) -> Floats:
    """1 − ρ of each column, or NaN if it is constant."""
    with np.errstate(invalid="ignore", divide="ignore"):
        values = values / np.abs(values).max(0)
        return np.mean(np.diff(values, axis=0) ** 2, axis=0) / (2 * values.var(0))
