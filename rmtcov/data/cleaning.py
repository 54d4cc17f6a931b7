"""A covariance matrix with less noise than the sample's.

All the work is done on standardised series, so a series' units scale its row and column and
change nothing else.
"""

import reprlib
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..arrays import Floats
from .autoregression import has_memory, memory_time, one_step, wandering
from .modes import Modes, gram, principal_modes
from .series import FEWEST_STEPS, DataError, as_series, root_mean_square
from .shrinkage import clipped, nonlinear
from .tails import volatility_spread

METHODS = {
    "auto": "Choose from the data",
    "clip": "Eigenvalue clipping",
    "nonlinear": "Nonlinear shrinkage",
    "memory": "Shrinkage that allows for memory",
}

_FLOOR = 1e-6  # of the mean eigenvalue, for series that are exact combinations of others


@dataclass(frozen=True)
class Cleaned:
    """`covariance` is in the data's units, and `method` is the one that was used.

    The eigenvalues are those of the correlation matrix before and after, largest first.
    """

    covariance: pd.DataFrame
    method: str
    sample_eigenvalues: Floats
    eigenvalues: Floats
    summary: str


def clean(data: Any, method: str = "auto") -> Cleaned:
    """Estimate the covariance of a panel, a DataFrame or a T × N array; it is positive definite.

    `method` is "clip", "nonlinear" or "memory". The default takes "memory" if the series are
    autocorrelated and "nonlinear" if not, and gives wild steps less weight if tails are fat.
    """
    if not isinstance(method, str) or method not in METHODS:
        raise DataError(f"method must be one of {', '.join(METHODS)}, not {reprlib.repr(method)}")
    series = as_series(data, fewest_steps=4)
    standard, reason, weigh = series.standard, "", False
    if method == "auto":
        method, weigh, reason = _choose(standard)
    if method == "memory" or weigh:
        keep = _pooled_memory(standard) if method == "memory" else np.zeros(series.n)
        correlation, variances = _from_innovations(standard, keep, weigh)
    else:
        modes = principal_modes(standard)
        rule = clipped if method == "clip" else nonlinear
        correlation = _rebuild(modes, rule(modes))
        variances = np.ones(series.n)
    scales = series.deviations * np.sqrt(variances * series.steps / (series.steps - 1))
    covariance = pd.DataFrame(correlation * np.outer(scales, scales), series.names, series.names)
    before = np.zeros(series.n)
    before[: min(standard.shape)] = np.linalg.eigvalsh(gram(standard))[::-1].clip(0)
    after = np.linalg.eigvalsh(correlation)[::-1]
    summary = (
        f"{METHODS[method]} was used{reason}. The correlation matrix's eigenvalues ran from "
        f"{round(before[-1], 12):.3g} to {before[0]:.3g}, and now run from {after[-1]:.3g} to "
        f"{after[0]:.3g}."
    )
    if wandering(one_step(standard), series.steps).mean() > 0.5:
        summary += (
            " The series remember for much of the sample's length, as random walks and trends do,"
            " so no estimate of their covariance is reliable: analyse their changes instead."
        )
    return Cleaned(covariance, method, before, after, summary)


def _choose(standard: Floats) -> tuple[str, bool, str]:
    """The method, whether to weigh the steps, and why."""
    if len(standard) < FEWEST_STEPS:
        return "nonlinear", False, ", because the series are too short to show memory"
    method, reason = "nonlinear", ", because the series show little or no memory"
    if has_memory(standard):
        middle = float(np.median(one_step(standard)))
        time = f", τ = {memory_time(middle):.3g}" if middle > 0.1 else ""
        method = "memory"
        reason = f", because the series have memory (median autocorrelation {middle:.2f}{time})"
    weigh = volatility_spread(standard).fat
    return method, weigh, reason + ("; tails are fat, so wild steps count for less" * weigh)


def _rebuild(modes: Modes, eigenvalues: Floats) -> Floats:
    """The matrix with these eigenvalues and the modes' directions, scaled to a unit diagonal."""
    rank = len(modes.variances)
    eigenvalues = np.maximum(eigenvalues, _FLOOR * eigenvalues.mean())
    zero_modes = eigenvalues[rank] if rank < len(eigenvalues) else 0
    matrix = (modes.directions * (eigenvalues[:rank] - zero_modes)) @ modes.directions.T
    matrix[np.diag_indices_from(matrix)] += zero_modes
    scales = np.sqrt(matrix.diagonal())
    return (matrix + matrix.T) / (2 * np.outer(scales, scales))


def _pooled(estimates: Floats, error: float) -> Floats:
    """James and Stein's pull towards the mean; an estimate moves by at most three errors."""
    offsets = estimates - estimates.mean()
    pull = error**2 / max(error**2, np.sum(offsets**2) / (len(offsets) - 1), 1e-30)
    return estimates - np.clip(pull * offsets, -3 * error, 3 * error)


def _pooled_memory(standard: Floats) -> Floats:
    """Each series' φ. The error of arcsin φ is 1/√T, whatever φ is."""
    return np.sin(_pooled(np.arcsin(one_step(standard)), len(standard) ** -0.5))


def _from_innovations(standard: Floats, keep: Floats, weigh: bool) -> tuple[Floats, Floats]:
    """The correlations and variances, through e_a = x_a − φ x_(a−1) and C_ij = E_ij/(1 − φ_i φ_j).

    The innovations are independent, so shrinkage has T steps to work with and not T/τ. Where that
    model is wrong (a market with more memory than the rest, say) it misstates the variance of
    modes and of series, so both are held to the sample's wherever they differ beyond noise.
    """
    steps, n = standard.shape
    fresh = 1 - keep**2
    overlap = np.sqrt(np.outer(fresh, fresh)) / (1 - np.outer(keep, keep))
    innovations = standard.copy()
    innovations[0] *= np.sqrt(fresh)
    innovations[1:] -= keep * standard[:-1]
    weights = _step_weights(innovations) if weigh else np.ones(steps)
    innovations -= weights @ innovations / weights.sum()
    innovations *= np.sqrt(weights)[:, None]
    scales = root_mean_square(innovations)
    modes = principal_modes(innovations / scales)

    # A sample variance is noisier than the model's by this relative error (Hausman's difference).
    # Memory counts only up to T/50 steps: near a random walk the model is the less sure of the two.
    inflation = min(np.mean((1 + keep**2) / fresh), 1 + steps / 50) * np.mean(weights**-2.0)
    error = np.sqrt(2 * max(0, inflation - 1) / steps)
    sample = standard.T @ standard / steps / overlap
    shown = np.einsum("ik,ik->k", modes.directions, sample @ modes.directions)
    eigenvalues = nonlinear(modes) * _gains(modes, shown, error)
    excess = fresh / scales**2
    return _rebuild(modes, eigenvalues) * overlap, np.exp(_pooled(np.log(excess), error)) / excess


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
    modes = principal_modes(even / root_mean_square(even))
    cleaned = nonlinear(modes)[: len(modes.variances)]
    lengths = steadied(lengths * (modes.scores**2 @ (1 / cleaned)))
    return lengths.mean() / lengths


def _gains(modes: Modes, shown: Floats, error: float) -> Floats:
    """For all N modes, the variance that the sample shows over the variance in the model.

    The ratio is averaged over modes of like size, and counts as far as it exceeds its `error`.
    """
    logs = np.log(modes.variances)
    kernel = np.exp(-0.5 * ((logs[:, None] - logs) / 0.25) ** 2)
    kernel /= kernel.sum(axis=1, keepdims=True)
    gains = np.log(np.clip(kernel @ (shown / modes.variances), 0.1, 10))
    noise = error**2 * np.sum(kernel**2, axis=1)
    gains *= np.clip(1 - 2 * noise / (gains**2 + 1e-30), 0, 1)
    return np.pad(np.exp(gains), (0, len(modes.directions) - len(gains)), mode="edge")
