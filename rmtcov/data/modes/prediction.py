"""How much of the next step the past foretells, on held-out steps."""

from typing import Any

import numpy as np

from ...arrays import Floats
from ..numerics.autoregression import STEPS_A_COEFFICIENT
from .folds import FOLDS, Fold

MOST_PREDICTED = 500  # series. Of more, so many stand for all, spread evenly over their memories.

_ORDERS = (1, 4)  # of each series' own autoregression; the longer has room for a cycle
_PENALTIES = np.r_[np.inf, np.geomspace(1e3, 1e-5, 17)]  # of the ridge, in a series' variance


def predictability(
    standard: Floats, scores: Floats, folds: list[Fold], periods: list[float]
) -> dict[str, float]:
    """The held-out R² of the next step, as a mean over the standardised series.

    "own" is from each series' autoregression, which may also reach back by the longest of these
    `periods` that fits into a fold. "all" adds a ridge regression of what that leaves on the last
    step of all series. The order and the penalty are those that do best.
    """
    if standard.shape[1] > MOST_PREDICTED:
        by_memory = np.argsort(np.einsum("ai,ai->i", standard[1:], standard[:-1]))
        places = (np.arange(MOST_PREDICTED) + 0.5) / MOST_PREDICTED * len(by_memory)
        standard = standard[:, by_memory[places.astype(int)]]
    steps = len(standard)
    orders = [order for order in _ORDERS if order <= max(1, steps // STEPS_A_COEFFICIENT)]
    lags = list(range(orders[-1] + 1))
    season = max((round(each) for each in periods if round(each) * FOLDS <= steps), default=0)
    if season > lags[-1]:
        lags += [season, season + 1]
        orders.append(len(lags) - 1)
    parts = [slice(*np.maximum([fold.rows.start, fold.rows.stop], lags[-1])) for fold in folds]
    pasts = [[standard[rows.start - lag : rows.stop - lag] for lag in lags] for rows in parts]
    lasts = [scores[rows.start - 1 : rows.stop - 1] for rows in parts]
    # For each fold: own[i, k, l] = Σ_a x_i(a − lags[k]) x_i(a − lags[l]).
    own = np.array([[[np.einsum("ai,ai->i", x, y) for x in past] for y in past] for past in pasts])
    own = own.transpose(0, 3, 1, 2)
    errors = np.zeros((len(orders), len(_PENALTIES)))
    for held, fold in enumerate(folds):
        others = own.sum(axis=0) - own[held]
        for row, order in zip(errors, orders, strict=True):
            filters = _filters(others[:, : order + 1, : order + 1])
            left: list[Any] = [
                sum(x * f for x, f in zip(past, filters.T, strict=False)) for past in pasts
            ]
            row += _ridge_errors(lasts, left, held, fold)
    explained = 1 - errors / own[:, :, 0, 0].sum()
    return {"own": float(explained[:, 0].max()), "all": float(explained.max())}


def _filters(products: Floats) -> Floats:
    """A row (1, −a_1, …, −a_p) for each series, by least squares."""
    past = products[:, 1:, 1:] + 1e-9 * products[:, 0, 0].mean() * np.eye(products.shape[1] - 1)
    coefficients = np.linalg.solve(past + 1e-100 * np.eye(past.shape[1]), products[:, 1:, :1])
    return np.c_[np.ones(len(products)), -coefficients[:, :, 0]]


def _ridge_errors(inputs: list[Floats], targets: list[Floats], held: int, fold: Fold) -> Floats:
    """The squared error on the held-out part for each penalty, all from one eigenproblem."""
    others = [k for k in range(len(inputs)) if k != held]
    count = sum(len(inputs[k]) for k in others)
    slopes = fold.directions.T @ sum(inputs[k].T @ targets[k] for k in others) / count
    x, y = inputs[held] @ fold.directions, targets[held]
    shrunk = 1 / (fold.variances + _PENALTIES[:, None])
    gained = shrunk @ np.einsum("ki,ki->k", x.T @ y, slopes)
    spent = np.sum(shrunk @ (x.T @ x * (slopes @ slopes.T)) * shrunk, axis=1)
    return np.einsum("ai,ai->", y, y) - 2 * gained + spent
