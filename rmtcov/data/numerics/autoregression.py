"""Each series' own memory, as an autoregression."""

import math

import numpy as np

from ...arrays import Floats
from .components import root_mean_square
from .random_walks import wandering

STEPS_A_COEFFICIENT = 20  # an autoregression with fewer would be mostly noise

_LONGEST_ORDER = 24  # a day of hours, or two years of months
_MOST_STEPS = 50_000  # pin every coefficient to 0.005, so later steps would only cost time
_LEAST_MEMORY = 0.005  # in the mean φ²; it costs 1% of the independent steps


def memory_time(phi: float) -> float:
    """τ, from the one-step autocorrelation exp(−1/τ); 0 where that is not positive."""
    return -1 / math.log(phi) if phi > 0 else 0.0


def _reflection(ahead: Floats, behind: Floats) -> Floats:
    """Burg's partial autocorrelation, 2 Σ f b / Σ (f² + b²), which always gives a stable filter."""
    energy = np.einsum("ai,ai->i", ahead, ahead) + np.einsum("ai,ai->i", behind, behind)
    return 2 * np.einsum("ai,ai->i", ahead, behind) / (energy + np.finfo(float).tiny)


def one_step(values: Floats) -> Floats:
    """Each centred column's autocorrelation φ at lag 1, without its bias of −(1 + 3φ)/T."""
    steps = len(values)
    phi = _reflection(values[1:], values[:-1])
    return np.clip(phi + (1 + 3 * phi) / steps, 1 / steps - 1, 1 - 1 / steps)


def has_memory(standard: Floats) -> bool:
    """Whether the mean φ² is large enough to matter, and three times what chance gives."""
    chance = np.mean((standard[1:] * standard[:-1]) ** 2) / len(standard)
    return bool(np.mean(one_step(standard) ** 2) > max(_LEAST_MEMORY, 3 * chance))


def whitening_filters(values: Floats) -> Floats:
    """A row (1, −a_1, …, −a_p) for each centred column, such that x_a − Σ_k a_k x_(a−k) is white.

    Burg's recursion. The order p is shared, and minimises Akaike's criterion over all the columns.
    """
    values = values[:_MOST_STEPS]
    steps, n = values.shape
    best = filters = np.ones((n, 1))
    first = one_step(values)
    if not has_memory(values / (root_mean_square(values) + 1e-30)):
        first[:] = first.mean()  # a φ that is only chance would smear a wild step over the next
    first[wandering(values)] = 1
    gain = best_gain = 0.0
    ahead, behind = values[1:], values[:-1]
    for order in range(1, min(_LONGEST_ORDER, max(1, steps // STEPS_A_COEFFICIENT)) + 1):
        fitted = np.clip(_reflection(ahead, behind), 1e-9 - 1, 1 - 1e-9)
        partial = first if order == 1 else fitted
        filters = np.pad(filters, ((0, 0), (0, 1)))
        filters = filters - partial[:, None] * filters[:, ::-1]
        gain -= steps * np.log1p(-(fitted**2)).mean() + 2
        if order == 1 or gain > best_gain:
            best, best_gain = filters, gain
        ahead, behind = (ahead - fitted * behind)[1:], (behind - fitted * ahead)[:-1]
    return best
