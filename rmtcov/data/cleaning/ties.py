"""Tight links between a few series, which no rule for the eigenvalues can keep.

Two share classes of one firm make a single small eigenvalue. Among hundreds of series it looks like
noise, and shrinkage would turn their correlation of 0.99 into 0.5.
"""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...arrays import Array, Floats
from ..numerics.components import FLOOR, as_correlation

_TIGHT = 0.6  # the least correlation of a tie
_LOST = 0.1  # the least loss of correlation that is worth mending
_FOLDS = 10  # in which a tie must show again and again
_SURE = 8  # a t statistic over the folds; one pair in 100,000 exceeds it by chance
_STEPS_A_SERIES = 20  # a group needs this many for each member, or its sample is too noisy
_NEARLY_ONE = 0.999  # beyond it Fisher's transform would magnify differences that do not matter


def with_ties(matrix: Floats, sample: Floats, standard: Floats) -> Floats:
    """The matrix, with the `sample` correlations inside each small group of tied series.

    Only the group's covariance given the other series changes, R = (C⁻¹)_GG⁻¹. Keeping that
    positive definite keeps the whole so.
    """
    groups = _tied_groups(as_correlation(matrix), sample, standard)
    if not groups:
        return matrix
    matrix, precision = matrix.copy(), np.linalg.inv(matrix)
    for group in groups:
        block, scales = np.ix_(group, group), np.sqrt(matrix.diagonal()[group])
        target = sample[block] * np.outer(scales, scales)
        residual = np.linalg.inv(precision[block])
        variances, directions = np.linalg.eigh(residual + target - matrix[block])
        variances = variances.clip(max(FLOOR, np.linalg.eigvalsh(target)[0] / 2))
        change = (directions * variances) @ directions.T - residual
        matrix[block] += change
        middle = np.linalg.solve(np.eye(len(group)) + change @ precision[block], change)
        precision -= precision[:, group] @ middle @ precision[group]  # Woodbury's identity
    return (matrix + matrix.T) / 2


def _tied_groups(cleaned: Floats, sample: Floats, standard: Floats) -> list[Array]:
    """Series joined by pairs whose correlation is stronger than `cleaned` in fold after fold."""
    (steps, n), signs = standard.shape, np.sign(sample)
    i, j = np.nonzero(np.triu((abs(sample) > _TIGHT) & (signs * (sample - cleaned) > _LOST), 1))
    if not len(i) or steps < 2 * _STEPS_A_SERIES:
        return []
    involved, places = np.unique([i, j], return_inverse=True)
    first, second = places.reshape(2, -1)
    shown = []
    for fold in np.array_split(standard[:, involved], _FOLDS):
        lengths = np.linalg.norm(fold, axis=0) + 1e-30
        shown.append((fold.T @ fold)[first, second] / (lengths[first] * lengths[second]))
    excess = signs[i, j] * (_fisher(np.array(shown)) - _fisher(cleaned[i, j]))
    sure = excess.mean(axis=0) > _SURE * excess.std(axis=0, ddof=1) / np.sqrt(_FOLDS)
    _, labels = connected_components(coo_array((np.ones(sure.sum()), (i[sure], j[sure])), (n, n)))
    sizes = np.bincount(labels)
    small = np.flatnonzero((sizes > 1) & (sizes * _STEPS_A_SERIES <= steps))
    return [np.flatnonzero(labels == label) for label in small]


def _fisher(correlations: Floats) -> Floats:
    return np.arctanh(correlations.clip(-_NEARLY_ONE, _NEARLY_ONE))
