"""Groups of series that move together, which no rule for the eigenvalues can keep.

A tight pair makes one small eigenvalue. Among hundreds of series that looks like noise, and
shrinkage would turn a correlation of 0.99 into 0.5.
"""

from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import cophenet, linkage
from scipy.linalg import eigh
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import squareform

from ...arrays import Array, Floats
from ..numerics.components import FLOOR, as_correlation

_RESAMPLES, _BLOCK = 20, 5  # steps share a weight in blocks, which allows for some memory
_STRETCHES = 10  # of time, in which a tight link must show again and again
_SURE = 8  # a t statistic over those stretches; one pair in 100,000 exceeds it by chance
_STEPS_A_SERIES = 20  # a tight group needs this many for each member, or its sample is too noisy


class Links(NamedTuple):
    """The maximum spanning tree of |ρ|: each series' parent, and its correlation with that one.

    `signs` turn the series so that every link is positive. The root is its own parent.
    """

    parents: Array
    correlations: Floats
    signs: Floats


def strongest_links(standard: Floats) -> Links:
    """By Prim's algorithm, in single precision to halve the memory."""
    steps, n = standard.shape
    single = standard.astype(np.float32)
    products = single.T @ single
    parents, signs, strengths = np.zeros(n, int), np.zeros(n), np.full(n, -1, np.float32)
    k = 0
    for _ in range(n):
        signs[k] = np.copysign(1, signs[parents[k]] * products[k, parents[k]])
        strengths[k] = -np.inf
        closer = (signs == 0) & (abs(products[k]) > strengths)
        parents[closer], strengths[closer] = k, abs(products[k, closer])
        k = int(strengths.argmax())
    return Links(parents, np.einsum("ai,ai->i", standard, standard[:, parents]) / steps, signs)


def mean_tree(standard: Floats, signs: Floats, seed: int) -> Floats:
    """The correlation at which each pair joins under average linkage, averaged over resamples.

    After Bongiorno and Challet's bootstrapped clustering. Rare events keep their due, since a
    resample only weights the steps (Rubin's bootstrap), and the trees are averaged as covariances.
    Joins below 0 count as 0, which makes each tree's matrix positive semidefinite.
    """
    steps, n = standard.shape
    draws = np.random.default_rng(seed).standard_exponential((_RESAMPLES, steps // _BLOCK + 1))
    total = np.zeros((n, n))
    for weights in draws / draws.mean(axis=0):  # over all resamples, every step counts the same
        resample = standard * np.sqrt(weights.repeat(_BLOCK)[:steps, None])
        products = resample.T @ resample
        lengths = signs * np.sqrt(products.diagonal())
        scales = np.outer(lengths, lengths)
        apart = squareform(1 - products / scales, checks=False).clip(0)
        total += scales * (1 - squareform(cophenet(linkage(apart, "average")).clip(max=1)))
    return as_correlation(total) + FLOOR * np.eye(n)


def restore_tight_groups(matrix: Floats, standard: Floats, links: Links) -> None:
    """Give each small, tight group its sample correlations back, in place.

    Where a combination of the group loses variance, its covariances with the other series shrink
    with it. That keeps the matrix positive definite.
    """
    for group in _tight_groups(matrix, standard, links):
        block, scales = np.ix_(group, group), np.sqrt(matrix.diagonal()[group])
        sample = np.corrcoef(standard[:, group].T) + FLOOR * np.eye(len(group))
        target = sample * np.outer(scales, scales)
        ratios, directions = eigh(target, matrix[block])
        shrink = matrix[block] @ (directions * np.sqrt(ratios.clip(0, 1))) @ directions.T
        matrix[group] = shrink @ matrix[group]
        matrix[:, group] = matrix[group].T
        matrix[block] = target


def _tight_groups(matrix: Floats, standard: Floats, links: Links) -> list[Array]:
    """Series joined by links whose 1 − |ρ| the matrix doubles, and which hold through time."""
    (steps, n), scales = standard.shape, np.sqrt(matrix.diagonal())
    signs = np.sign(links.correlations)
    kept = signs * matrix[np.arange(n), links.parents] / (scales * scales[links.parents])
    i = np.flatnonzero(1 - kept.clip(0) > 2 * (1 - abs(links.correlations)) + FLOOR)
    if not len(i) or steps < 2 * _STEPS_A_SERIES:
        return []
    j, shown = links.parents[i], []
    for stretch in np.array_split(standard, _STRETCHES):
        lengths = np.linalg.norm(stretch, axis=0) + 1e-30
        shown.append(np.sum(stretch[:, i] * stretch[:, j], axis=0) / (lengths[i] * lengths[j]))
    excess = _fisher(signs[i] * np.array(shown)) - _fisher(kept[i])
    sure = excess.mean(axis=0) > _SURE * excess.std(axis=0, ddof=1) / np.sqrt(_STRETCHES)
    _, labels = connected_components(coo_array((np.ones(sure.sum()), (i[sure], j[sure])), (n, n)))
    sizes = np.bincount(labels)
    small = np.flatnonzero((sizes > 1) & (sizes * _STEPS_A_SERIES <= steps))
    return [np.flatnonzero(labels == label) for label in small]


def _fisher(correlations: Floats) -> Floats:
    """Capped, since near 1 the transform would magnify differences that do not matter."""
    return np.arctanh(correlations.clip(-0.999, 0.999))
