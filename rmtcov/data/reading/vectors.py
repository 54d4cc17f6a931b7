"""What a vector of numbers or of time stamps looks like: whole, in order, counting, repeating."""

import numpy as np
import pandas as pd

from ...arrays import Array, Floats

DISTINCT_SHARE = 0.9  # of labels that each stand for one row; the rest may be repeated by mistake
_SELDOM_REPEATED = 0.8  # Long form with two series has half as many times as rows, or little more.
# Thirds written as 0.33, 0.67 and 1.00 step unevenly. Only a long column proves the rounding.
_ROUNDING_SLACK, _ROUNDED_FROM_STEPS = 0.2, 30


def without_nan(values: Array) -> Array:
    return values[~np.isnan(values)]


def turns(steps: Array) -> list[int]:
    """How many steps go the rarer way, and how many the commoner."""
    return sorted([int((steps > 0).sum()), int((steps < 0).sum())])


def is_whole(values: Floats) -> bool:
    return not np.nansum(values != np.round(values), where=~np.isnan(values))


def is_sorted(values: Array) -> bool:
    """Whether every step rises, or every step falls."""
    return bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())


def is_counter(values: Floats) -> bool:
    """Whether the numbers rise by one fixed step, up to the rounding of the last digit written."""
    steps = np.diff(without_nan(values))
    if len(steps) < 2 or steps.min() <= 0:
        return False
    slack = _ROUNDING_SLACK if len(steps) >= _ROUNDED_FROM_STEPS else 1e-6
    return bool(np.ptp(steps) <= slack * steps.max() and len(np.unique(steps.round(9))) <= 3)


def seldom_repeat(times: Array) -> bool:
    """Whether most rows have a time of their own."""
    return len(pd.unique(times)) > _SELDOM_REPEATED * len(times)
