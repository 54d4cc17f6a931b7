"""P-values from several statistics at once, and from several tests."""

import numpy as np

from ...arrays import Floats

LEVEL = 0.05


def combined(statistics: Floats) -> Floats:
    """The first row's p-value in each column, allowing for a search of all the columns.

    Every row is scored by its best rank in any column, and ties go to the one that lies more
    standard deviations out. All rows are treated alike, so the smallest p-value has its level.
    """
    ranks = np.column_stack([np.searchsorted(np.sort(each), each) for each in statistics.T])
    excess = (statistics - statistics.mean(axis=0)) / (statistics.std(axis=0) + 1e-30)
    scores = ranks + np.arctan(excess) / np.pi
    return np.mean(scores.max(axis=1)[:, None] >= scores[0], axis=0)


def holm(p_values: Floats) -> Floats:
    """The k-th smallest of m p-values times m − k + 1, kept in order and at most 1."""
    order = np.argsort(p_values)
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)
