"""Stretches of time that are held out in turn, each with what the other steps know."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...arrays import Floats

FOLDS = 5
STEPS_A_COMPONENT = 8  # with fewer, the transition matrix of the components is mostly noise
_MOST_COMPONENTS = 200  # each eigenproblem costs the cube of this
_ROUNDING = 1e-11  # of the largest variance; whitening would blow up anything smaller
_WILD = 3  # times the median size of a step. Less would clip a plain sine, and give it harmonics.


@dataclass(frozen=True)
class Fold:
    """The held-out `rows`, and the principal components of all other rows, largest first.

    Components of the whole sample would not do: where the series are many and smooth, those are
    sines and cosines of time, which look like waves in every fold.
    """

    rows: slice
    variances: Floats
    directions: Floats

    def whitener(self, size: int) -> Floats:
        """The weights that give the leading components, each with variance 1 in the other rows."""
        return self.directions[:, :size] / np.sqrt(self.variances[:size])


def component_count(steps: int) -> int:
    """How many leading components so many steps can bear."""
    return int(np.clip(steps // STEPS_A_COMPONENT, 2, _MOST_COMPONENTS))


def stretches(steps: int, count: int) -> list[slice]:
    """Contiguous and nearly equal. An odd number of them are the same from either end."""
    edges = np.rint(np.linspace(0, steps, count + 1)).astype(int).tolist()
    return [slice(start, stop) for start, stop in pairwise(edges)]


def split(values: Floats, parts: list[slice]) -> list[Fold]:
    """A fold for each part, learnt from the other parts."""
    products = [values[rows].T @ values[rows] for rows in parts]
    total, steps = sum(products), sum(rows.stop - rows.start for rows in parts)
    folds = []
    for rows, product in zip(parts, products, strict=True):
        variances, directions = np.linalg.eigh((total - product) / (steps - rows.stop + rows.start))
        kept = np.flatnonzero(variances > _ROUNDING * np.trace(total) / steps)[::-1]
        folds.append(Fold(rows, variances[kept], directions[:, kept]))
    return folds


def transitions(values: Floats, folds: list[Fold], lag: int, size: int) -> list[Floats]:
    """For each fold c(t) = ⟨z_(a+t) z_aᵀ⟩ of the other folds, z being its whitened components."""
    parts = [values[fold.rows] for fold in folds]
    products = [part[lag:].T @ part[:-lag] for part in parts]
    total = sum(products)
    return [
        fold.whitener(size).T @ (total - product) @ fold.whitener(size) / (len(values) - len(part))
        for fold, part, product in zip(folds, parts, products, strict=True)
    ]


def tamed(scores: Floats) -> Floats:
    """Principal components with their wild steps scaled down, so that a few cannot decide."""
    leading = scores[:, : component_count(len(scores))]
    precisions = 1 / np.einsum("ak,ak->k", leading, leading)
    sizes = np.sqrt(np.einsum("ak,ak,k->a", leading, leading, precisions))
    limit = _WILD * np.median(sizes[sizes > 0])
    values = scores * (limit / np.maximum(sizes, limit))[:, None]
    values -= values.mean(axis=0)
    return values


def held_out(values: Floats, folds: list[Fold], weights: list[Floats]) -> Floats:
    """Each fold's steps under the real weights that were learnt without them, in one sign."""
    stacked = np.array(weights)
    overlaps = stacked * np.einsum("ak,ak->k", values, values) @ stacked.T
    signs = np.where(np.linalg.eigh(overlaps)[1][:, -1] < 0, -1, 1)
    parts = zip(folds, signs, weights, strict=True)
    return np.concatenate([values[fold.rows] @ (sign * each) for fold, sign, each in parts])
