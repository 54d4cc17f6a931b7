"""The one test of whether series wander like random walks."""

import numpy as np

from ...arrays import Array, Floats

# T(1 − ρ) is about 5 for a random walk of any length, and below this in 96% of them. The median of
# many independent walks stays below half of it.
_MOST_DECAYS = 20
_FASTEST_DECAY = 0.7  # of 1 − ρ; in a short sample even white noise has a small T(1 − ρ)
_FEWEST_STRIDES = 8  # of the longest lag in the sample; with fewer its variogram is mostly chance
_MOST_COMPARED = 50  # series, which is enough to tell a few independent ones from many


def decay_rate(values: Floats) -> Floats:
    """How fast each column forgets: 1 − ρ for an AR(1) series, and NaN for a constant.

    It is the largest of mean((x_(a+h) − x_a)²) / (2 h var x) over the lags h = 1, 2, 4, … A walk
    gives the same value at every lag. A smooth or seasonal series looks like a walk only at short
    ones, and shows at a longer one that it comes back.
    """
    with np.errstate(invalid="ignore", divide="ignore"):
        values = values / np.abs(values).max(0)
        rates = []
        for power in range(max(1, (len(values) // _FEWEST_STRIDES).bit_length())):
            lag, stride = 2**power, 2 ** max(0, power - 2)
            changes = values[lag::stride] - values[:-lag:stride]
            rates.append(np.einsum("a...,a...->...", changes, changes) / (len(changes) * lag))
        return np.max(rates, axis=0) / (2 * values.var(0))


def wandering(values: Floats) -> Array:
    """Which columns of a T × N array trend, or wander like random walks.

    One series with a long memory cannot be told from a walk, but many can. So those that pass alone
    must also pass as a group, and the more independent ones there are, the stricter that test is.
    """
    decays = len(values) * decay_rate(values)
    ceiling = min(_MOST_DECAYS, _FASTEST_DECAY * len(values))
    walks = decays < ceiling
    if not walks.any():
        return walks
    if walks.mean() > 0.5:  # so they are not just the chance tail of a short, stationary panel
        ceiling = _MOST_DECAYS
    independent = _independent_series(values[:, np.flatnonzero(walks)[:_MOST_COMPARED]])
    limit = ceiling * (1 + walks.mean() / independent**1.5) / 2
    return walks & (np.median(decays[walks]) < limit)


def wanders(values: Floats) -> bool:
    """Whether one series looks like a random walk."""
    return len(values) >= 3 and bool(wandering(values[:, None])[0])


def _independent_series(values: Floats) -> float:
    """N² / Σ ρ_ij² of the changes: N if they are unrelated, and 1 if they all move as one."""
    changes = np.diff(values / np.abs(values).max(0), axis=0)
    changes /= np.linalg.norm(changes, axis=0)
    return float(changes.shape[1] ** 2 / np.sum((changes.T @ changes) ** 2))
