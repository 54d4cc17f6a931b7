"""A = c(t) − c(t)ᵀ, the part of a lagged matrix that knows which way time runs, and its noise.

If nobody leads, each block of time is as likely to give −A as A, whatever the skew and the
volatility. So random signs on the blocks give the noise.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..numerics.p_values import combined
from ..standardised import root_mean_square
from .sign_flips import block_spans, random_signs

_WILDEST = 5  # deviations; a single value beyond this is cut back to it
_SURE = 4  # a pair's link counts half in the scores when it is this many standard errors
_FLIPS, _FEWER_FLIPS, _MANY_SERIES = 999, 199, 500  # the cost of a flip grows as N²
# The correction for the filters' errors is of first order only. Without this margin on the p-value,
# series with unequal memories and common shocks gave up to 7% of false alarms at the 5% level.
_MARGIN = 1.25
_CHUNK_PAIRS = 4000  # are flipped at a time, to bound the memory


@dataclass(frozen=True)
class Asymmetry:
    """`p_value` is for A = 0, and `pair_p_values` for each entry, allowing for all the pairs.

    `block_scores` has a row for each block of time, and its sum is each series' score.
    """

    p_value: float
    pair_p_values: Floats
    block_scores: Floats


def innovations(standard: Floats, filters: Floats) -> Floats:
    """Each series through its row of `filters`, standardised."""
    order = filters.shape[1] - 1
    rows = np.zeros_like(standard[order:])
    for k, taps in enumerate(filters.T):
        rows += taps * standard[order - k : len(standard) - k]
    return _standardised(rows)


def steadied(rows: Floats) -> Floats:
    """Standardised rows with the wild steps weighted down, standardised again."""
    rows = _standardised(rows / np.sqrt(1 + np.mean(rows**2, axis=1, keepdims=True)))
    return _standardised(rows.clip(-_WILDEST, _WILDEST))


def _standardised(rows: Floats) -> Floats:
    rows = rows - rows.mean(axis=0)
    return rows / (root_mean_square(rows) + 1e-30)


def asymmetry(fresh: Floats, lag: int, rng: np.random.Generator, own_memory: bool) -> Asymmetry:
    """Tests the norm of A, its largest t statistic and the scores, for the innovations `fresh`.

    Series i's score is the mean over j of A_ij s_ij. The soft sign s_ij of the pair's link makes
    "i leads j" positive whether they move together or against each other.

    With `own_memory`, c_ij becomes c_ij − κ_ij c_jj. An error in j's filter leaves some of j's last
    innovation in its next, and would pass for a lead of everything that is correlated with j.
    κ_ij is i's covariance with that innovation over j's own: ρ_ij, but for the weights.
    """
    rows = steadied(fresh)
    now, later = rows[:-lag].astype(np.float32), rows[lag:].astype(np.float32)
    terms, n = now.shape
    spans = block_spans(terms)
    rho, lagged = now.T @ now / terms, now.T @ later / terms
    link = (rho + lagged + lagged.T) * np.float32(np.sqrt(terms / 3) / _SURE)  # in _SURE errors
    soft_signs = link * abs(link) / (1 + link**2)
    kappa = rows.T @ fresh
    kappa = (kappa / (kappa.diagonal() + 1e-30)).astype(np.float32)
    own = np.array([np.einsum("ai,ai->i", now[span], later[span]) for span in spans]) * own_memory
    signs = random_signs(rng, 1 + (_FLIPS if n <= _MANY_SERIES else _FEWER_FLIPS), len(spans))
    signs[0] = 1
    overlaps, largest = np.zeros((len(spans), len(spans))), np.zeros(len(signs))
    t_values, scores = np.zeros((n, n)), np.zeros((len(spans), n))
    height = max(1, _CHUNK_PAIRS // n)
    for first in range(0, n - 1, height):
        i, j = slice(first, first + height), slice(first, n)
        blocks = np.array([now[a, i].T @ later[a, j] - later[a, i].T @ now[a, j] for a in spans])
        blocks -= kappa[i, j] * own[:, None, j] - kappa.T[i, j] * own[:, i, None]
        blocks = np.triu(blocks, 1) / terms
        scores[:, i] += np.einsum("bij,ij->bi", blocks, soft_signs[i, j])
        scores[:, j] -= np.einsum("bij,ij->bj", blocks, soft_signs[i, j])
        flat = blocks.reshape(len(spans), -1)
        overlaps += flat @ flat.T
        flipped = np.abs(signs @ (flat / (np.linalg.norm(flat, axis=0) + np.float32(1e-20))))
        t_values[i, j] = flipped[0].reshape(blocks.shape[1:])
        largest = np.maximum(largest, flipped.max(axis=1))
    norms = np.sqrt(np.einsum("fb,fb->f", signs @ overlaps, signs).clip(0))
    statistics = np.column_stack([norms, largest, np.linalg.norm(signs @ scores, axis=1)])
    pairs = 1 - np.searchsorted(np.sort(largest), t_values + t_values.T) / len(largest)
    p_value = float(combined(statistics).min())
    if own_memory and p_value > 1 / len(signs):
        p_value = min(1, _MARGIN * p_value)
    return Asymmetry(p_value, pairs, scores / (n - 1))
