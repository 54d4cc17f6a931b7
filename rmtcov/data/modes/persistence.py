"""The slowest mode: the combination of the series that best keeps its value from step to step."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .folds import Fold, component_count, held_out, transitions

_SURE = 4  # standard errors of white noise. The folds learn from each other, so about 3 true ones.


@dataclass(frozen=True)
class Persistence:
    """The one-step `autocorrelation` on held-out steps, and the combination's `course` there."""

    autocorrelation: float
    beyond_chance: bool
    course: Floats


def slowest_mode(scores: Floats, folds: list[Fold]) -> Persistence:
    """The top eigenvector of the symmetrised transition matrix, as in TICA, tried on each fold."""
    size = component_count(len(scores))
    weights = np.zeros((len(folds), scores.shape[1]))
    for row, fold, matrix in zip(weights, folds, transitions(scores, folds, 1, size), strict=True):
        if len(matrix):
            row[:] = fold.whitener(size) @ np.linalg.eigh(matrix + matrix.T)[1][:, -1]
    course = held_out(scores, folds, list(weights))
    parts = [course[fold.rows] for fold in folds]
    products = np.concatenate([part[1:] * part[:-1] for part in parts])
    squares = sum(part[1:] @ part[1:] + part[:-1] @ part[:-1] for part in parts) / 2
    sure = products.sum() > _SURE * np.linalg.norm(products)
    return Persistence(float(products.sum() / (squares + 1e-300)), bool(sure), course)
