"""Principal components of a T × N array, and the spectrum of its lagged matrix."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Complexes, Floats
from ...simulation.estimators import eigvals, with_zero_modes

_ZERO = 1e-13  # eigenvalues below this share of the largest are rounding error
# A test that draws noise looks at no more of a recording than takes seconds, but never at fewer
# steps than show a correlation of 0.03.
_MOST_CELLS, _AMPLE_STEPS = 4_000_000, 20_000
PLAINLY_BEYOND = 1.3  # times the edge of white noise; such correlations are plain to the eye
MIXED_UNITS = 20  # series whose deviations differ by more are taken to be in different units
FLOOR = 1e-6  # of the mean eigenvalue: what a rebuilt matrix keeps where the data have no variance


def white_edge(r: float) -> float:
    """The Marchenko–Pastur edge (1 + √r)², the largest eigenvalue of unit white noise."""
    return (1 + np.sqrt(r)) ** 2


@dataclass(frozen=True)
class Components:
    """The eigenvalues of XᵀX/T that are not zero, largest first, with X = scores · directionsᵀ."""

    variances: Floats
    directions: Floats
    scores: Floats

    @property
    def eigenvalues(self) -> Floats:
        """All N of them, zeros included."""
        return np.pad(self.variances, (0, len(self.directions) - len(self.variances)))

    @property
    def white_edge(self) -> float:
        """The upper edge of white noise with the same mean variance."""
        steps, n = len(self.scores), len(self.directions)
        return float(self.variances.sum() / n * white_edge(n / steps))

    def lagged_eigenvalues(self, lag: int) -> Complexes:
        """All N eigenvalues of c(t) = Σ_a x_a x_(a+t)ᵀ / (T − t), by modulus."""
        now, later = self.scores[:-lag], self.scores[lag:]
        values = eigvals(now.T @ later / len(now))
        return with_zero_modes(values, len(now), len(self.directions), lagged=True)


def standard_scores(values: Floats) -> Floats:
    """Each column with mean 0 and mean square 1. A gap or a constant column becomes 0."""
    gaps = np.isnan(values)
    scores = values - (np.nanmean(values, axis=0) if gaps.any() else values.mean(axis=0))
    scores[gaps] = 0
    scores /= np.maximum(scores.max(axis=0), -scores.min(axis=0)) + np.finfo(scores.dtype).tiny
    scores /= root_mean_square(scores) + np.finfo(scores.dtype).tiny
    return scores


def first_steps(standard: Floats, fewest: int = 0) -> Floats:
    """All of an ordinary panel, or the start of a long recording, standardised again."""
    steps = max(_MOST_CELLS // standard.shape[1], _AMPLE_STEPS, fewest)
    return standard if steps >= len(standard) else standard_scores(standard[:steps])


def root_mean_square(values: Floats) -> Floats:
    """Of each column."""
    return np.sqrt(np.einsum("ai,ai->i", values, values) / len(values))


def leading_scores(values: Floats) -> Floats:
    """The course in time of the largest component, roughly, by a few power iterations."""
    directions = np.random.default_rng(0).normal(size=(values.shape[1], min(4, *values.shape)))
    for _ in range(4):
        directions = np.linalg.qr(((values @ directions).T @ values).T)[0]
    scores = values @ directions
    return scores @ np.linalg.eigh(scores.T @ scores)[1][:, -1]


def as_correlation(covariance: Floats) -> Floats:
    """The matrix scaled to a unit diagonal."""
    scales = np.sqrt(covariance.diagonal())
    return covariance / np.outer(scales, scales)


def gram(values: Floats) -> Floats:
    """The smaller of XᵀX/T and XXᵀ/T, which share their eigenvalues apart from zeros."""
    steps, n = values.shape
    return (values.T @ values if n <= steps else values @ values.T) / steps


def principal_components(values: Floats) -> Components:
    """Costs one symmetric eigenproblem of size min(N, T)."""
    steps, n = values.shape
    variances, vectors = np.linalg.eigh(gram(values))
    kept = np.flatnonzero(variances > _ZERO * variances[-1])[::-1]
    variances, vectors = variances[kept], vectors[:, kept]
    if n <= steps:
        return Components(variances, vectors, values @ vectors)
    lengths = np.sqrt(steps * variances)
    return Components(variances, values.T @ vectors / lengths, vectors * lengths)
