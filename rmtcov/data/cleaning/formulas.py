"""Shrinkage by formula, also after filtering out memory and after weighting wild steps down.

That is the best of the methods where all components share their memory and their tails. Where they
do not (a season, a rare shared event) it removes true correlation, so it is never trusted untried.
"""

from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from ..numerics.autoregression import one_step
from ..numerics.components import Components, principal_components, root_mean_square
from ..numerics.shrinkage import nonlinear, rebuilt, scale

_MOST_PULL = 3  # errors, so that a series that really differs keeps its own estimate
_LONGEST_MEMORY = 50  # T over this is the most that counts: near a walk the model is the less sure
# Components this close in log variance share a gain, which stays within this factor of 1.
_LIKE_SIZE, _MOST_GAIN = 0.25, 10


@dataclass(frozen=True)
class Formula:
    """C_ij = s_i s_j R_ij / (1 − φ_i φ_j), kept in factors until `matrix` is called.

    R is the correlation matrix of the `components` with these `eigenvalues`.
    """

    components: Components
    eigenvalues: Floats
    scales: Floats | float = 1.0
    phi: Floats | None = None

    def matrix(self) -> Floats:
        """Made in place, since at 10,000 series each copy takes 800 MB."""
        matrix = rebuilt(self.components, self.eigenvalues)
        scale(matrix, self.scales / np.sqrt(matrix.diagonal()))
        if self.phi is not None:
            for row, phi in zip(matrix, self.phi, strict=True):
                row /= 1 - phi * self.phi
        return matrix


def _pooled(estimates: Floats, error: float) -> Floats:
    """James and Stein's pull towards the mean, by at most `_MOST_PULL` errors."""
    offsets = estimates - estimates.mean()
    pull = error**2 / max(error**2, np.sum(offsets**2) / (len(offsets) - 1), 1e-30)
    return estimates - np.clip(pull * offsets, -_MOST_PULL * error, _MOST_PULL * error)


def pooled_memory(standard: Floats) -> Floats:
    """Each series' φ. The error of arcsin φ is 1/√T, whatever φ is."""
    return np.sin(_pooled(np.arcsin(one_step(standard)), len(standard) ** -0.5))


def from_innovations(standard: Floats, phi: Floats, weigh: bool) -> Formula:
    """The covariance, through e_a = x_a − φ x_(a−1) and C_ij = E_ij/(1 − φ_i φ_j).

    The innovations are independent, so shrinkage has T steps to work with and not T/τ. Where that
    model is wrong (a market with more memory than the rest, say) it misstates the variance of
    components and of series, so both are held to the sample's wherever they differ beyond noise.
    """
    steps, fresh = len(standard), 1 - phi**2
    innovations = standard.copy()
    innovations[0] *= np.sqrt(fresh)
    innovations[1:] -= phi * standard[:-1]
    weights = _step_weights(innovations) if weigh else np.ones(steps)
    innovations -= weights @ innovations / weights.sum()
    innovations *= np.sqrt(weights)[:, None]
    scales = root_mean_square(innovations)
    innovations /= scales
    components = principal_components(innovations)
    del innovations

    # A sample variance is noisier than the model's by this relative error (Hausman's difference).
    memory = min(float(np.mean((1 + phi**2) / fresh)), 1 + steps / _LONGEST_MEMORY)
    error = np.sqrt(2 * max(0, memory * np.mean(weights**-2.0) - 1) / steps)
    # The sample's own E_ij = C_ij (1 − φ_i φ_j), along each component.
    along = components.directions / np.sqrt(fresh)[:, None]
    now, before = (root_mean_square(standard @ each) for each in (along, phi[:, None] * along))
    eigenvalues = nonlinear(components) * _gains(components, now**2 - before**2, error)
    held = np.exp(_pooled(np.log(fresh / scales**2), error))
    return Formula(components, eigenvalues, scales * np.sqrt(held), phi)


def _step_weights(innovations: Floats) -> Floats:
    """1/w_a, with w_a of mean 1 and in proportion to step a's squared Mahalanobis length.

    The lengths are measured twice, first with no correlation. Adding two typical series to the N
    keeps a step that is short by chance from getting a huge weight.
    """
    prior = 2 / innovations.shape[1]
    lengths = np.einsum("ai,ai->a", innovations, innovations)
    lengths += prior * lengths.mean()
    even = innovations / np.sqrt(lengths)[:, None]
    even /= root_mean_square(even)
    components = principal_components(even)
    cleaned = nonlinear(components)[: len(components.variances)]
    lengths *= np.einsum("ak,ak,k->a", components.scores, components.scores, 1 / cleaned)
    lengths += prior * lengths.mean()
    return lengths.mean() / lengths


def _gains(components: Components, shown: Floats, error: float) -> Floats:
    """For all N components, the variance that the sample shows over the variance in the model.

    The ratio is averaged over components of like size, and counts as far as it exceeds its `error`.
    """
    logs = np.log(components.variances)
    kernel = np.exp(-0.5 * ((logs[:, None] - logs) / _LIKE_SIZE) ** 2)
    kernel /= kernel.sum(axis=1, keepdims=True)
    gains = np.log(np.clip(kernel @ (shown / components.variances), 1 / _MOST_GAIN, _MOST_GAIN))
    noise = error**2 * np.sum(kernel**2, axis=1)
    gains *= np.clip(1 - 2 * noise / (gains**2 + 1e-30), 0, 1)
    return np.pad(np.exp(gains), (0, len(components.directions) - len(gains)), mode="edge")
