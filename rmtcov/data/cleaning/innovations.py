"""Shrinkage after filtering out each series' AR(1), and after weighting wild steps down.

It is the best of the methods where all modes share their memory and their tails. Where they do
not (a season, a rare shared event) it removes true correlation, so it is never trusted untried.
"""

import numpy as np

from ...arrays import Floats
from ..numerics.autoregression import one_step
from ..numerics.components import Components, as_correlation, principal_components
from ..numerics.shrinkage import nonlinear
from ..standardised import root_mean_square

_MOST_PULL = 3  # errors, so that a series that really differs keeps its own estimate
_LONGEST_MEMORY = 50  # T over this is the most that counts: near a walk the model is the less sure
# Modes within about this much in log variance share a gain, which stays within this factor of 1.
_LIKE_SIZE, _MOST_GAIN = 0.25, 10


def _pooled(estimates: Floats, error: float) -> Floats:
    """James and Stein's pull towards the mean, by at most `_MOST_PULL` errors."""
    offsets = estimates - estimates.mean()
    pull = error**2 / max(error**2, np.sum(offsets**2) / (len(offsets) - 1), 1e-30)
    return estimates - np.clip(pull * offsets, -_MOST_PULL * error, _MOST_PULL * error)


def pooled_memory(standard: Floats) -> Floats:
    """Each series' φ. The error of arcsin φ is 1/√T, whatever φ is."""
    return np.sin(_pooled(np.arcsin(one_step(standard)), len(standard) ** -0.5))


def from_innovations(standard: Floats, phi: Floats, weigh: bool) -> Floats:
    """The covariance, through e_a = x_a − φ x_(a−1) and C_ij = E_ij/(1 − φ_i φ_j).

    The innovations are independent, so shrinkage has T steps to work with and not T/τ. Where that
    model is wrong (a market with more memory than the rest, say) it misstates the variance of
    modes and of series, so both are held to the sample's wherever they differ beyond noise.
    """
    steps, n = standard.shape
    fresh = 1 - phi**2
    overlap = np.sqrt(np.outer(fresh, fresh)) / (1 - np.outer(phi, phi))
    innovations = standard.copy()
    innovations[0] *= np.sqrt(fresh)
    innovations[1:] -= phi * standard[:-1]
    weights = _step_weights(innovations) if weigh else np.ones(steps)
    innovations -= weights @ innovations / weights.sum()
    innovations *= np.sqrt(weights)[:, None]
    scales = root_mean_square(innovations)
    modes = principal_components(innovations / scales)

    # A sample variance is noisier than the model's by this relative error (Hausman's difference).
    memory = min(np.mean((1 + phi**2) / fresh), 1 + steps / _LONGEST_MEMORY)
    inflation = memory * np.mean(weights**-2.0)
    error = np.sqrt(2 * max(0, inflation - 1) / steps)
    sample = standard.T @ standard / steps / overlap
    shown = modes.variances_in(sample)
    eigenvalues = nonlinear(modes) * _gains(modes, shown, error)
    excess = fresh / scales**2
    scales = np.sqrt(np.exp(_pooled(np.log(excess), error)) / excess)
    return as_correlation(modes.rebuilt(eigenvalues)) * overlap * np.outer(scales, scales)


def _step_weights(innovations: Floats) -> Floats:
    """1/w_a, with w_a of mean 1 and in proportion to step a's squared Mahalanobis length.

    The lengths are measured twice, first with no correlation. Adding two typical series to the N
    keeps a step that is short by chance from getting a huge weight.
    """
    n = innovations.shape[1]

    def steadied(lengths: Floats) -> Floats:
        return lengths + 2 / n * lengths.mean()

    lengths = steadied(np.sum(innovations**2, axis=1))
    even = innovations / np.sqrt(lengths)[:, None]
    modes = principal_components(even / root_mean_square(even))
    cleaned = nonlinear(modes)[: len(modes.variances)]
    lengths = steadied(lengths * (modes.scores**2 @ (1 / cleaned)))
    return lengths.mean() / lengths


def _gains(modes: Components, shown: Floats, error: float) -> Floats:
    """For all N modes, the variance that the sample shows over the variance in the model.

    The ratio is averaged over modes of like size, and counts as far as it exceeds its `error`.
    """
    logs = np.log(modes.variances)
    kernel = np.exp(-0.5 * ((logs[:, None] - logs) / _LIKE_SIZE) ** 2)
    kernel /= kernel.sum(axis=1, keepdims=True)
    gains = np.log(np.clip(kernel @ (shown / modes.variances), 1 / _MOST_GAIN, _MOST_GAIN))
    noise = error**2 * np.sum(kernel**2, axis=1)
    gains *= np.clip(1 - 2 * noise / (gains**2 + 1e-30), 0, 1)
    return np.pad(np.exp(gains), (0, len(modes.directions) - len(gains)), mode="edge")
