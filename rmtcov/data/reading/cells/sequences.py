"""What a sequence of numbers or of time stamps looks like: whole, in order, even, repeating."""

import numpy as np
import pandas as pd

from ....arrays import Array, Floats

FEW = 10  # More values than this do not fall into order, or step evenly, by chance.
JITTER = 0.3  # of a step: 256 Hz written in whole milliseconds steps by 3 or 4
EVEN_SHARE = 0.6  # of a clock's steps are the usual one; of those of sorted data, a fifth
_SELDOM_REPEATED = 0.8  # Long form with two series has half as many times as rows, or little more.


def without_nan(values: Array) -> Array:
    return values[~np.isnan(values)]


def turns(steps: Array) -> list[int]:
    """How many steps go the rarer way, and how many the commoner."""
    return sorted([int((steps > 0).sum()), int((steps < 0).sum())])


def is_whole(values: Floats) -> bool:
    return not (values % 1 > 0).any()


def is_sorted(values: Array) -> bool:
    """Whether every step rises, or every step falls."""
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())


def is_counter(values: Floats) -> bool:
    """Whether the numbers rise by one fixed step, up to the rounding of the last digit written."""
    steps = np.diff(without_nan(values))
    if len(steps) < 2 or steps.min() <= 0:
        return False
    slack = JITTER if len(steps) > 3 * FEW else 1e-6  # Only a long column proves the rounding.
    return bool(np.ptp(steps) <= slack * steps.max() and len(np.unique(steps.round(9))) <= 3)


def usual_steps(steps: Array, jitter: float = JITTER) -> Array:
    """Which steps lie near their median."""
    return np.abs(steps - np.median(steps)) <= jitter * np.median(steps)


def is_even(values: Array, jitter: float = JITTER) -> bool:
    """Whether the distinct values, in whatever order they come, are spaced as a clock's are."""
    steps = np.diff(np.unique(without_nan(values))).astype(float)
    return len(steps) >= FEW and bool(usual_steps(steps, jitter).mean() > EVEN_SHARE)


def runs_one_way(values: Array) -> bool:
    """Whether the values keep their direction, apart from fresh starts as in long form."""
    known = without_nan(values)
    steps = np.diff(known).astype(float)
    against, along = turns(steps)
    from_the_start = (known[1:][steps < 0] == known[:1]).all() and not seldom_repeat(known)
    return along >= max(2, (2 if from_the_start else FEW) * against)


def seldom_repeat(times: Array) -> bool:
    """Whether most rows have a time of their own."""
    return len(pd.unique(times)) > _SELDOM_REPEATED * len(times)


def combined(keys: list[Array]) -> Array:
    """One number, counted from 0, for each combination of several such numbers."""
    series = keys[0]
    for key in keys[1:]:
        series = pd.factorize(series * (key.max() + 1) + key)[0]
    return series
