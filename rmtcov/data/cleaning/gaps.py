"""Filling gaps with draws from the model, so that series with gaps can be kept."""

import reprlib
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy.linalg import cho_solve, cholesky, solve_triangular

from ...arrays import Array, Floats
from ...text import listed
from ..panel import Panel
from ..screening.outcome import FEWEST_STEPS
from ..standardised import DataError, Standardised, as_frame, standardise
from .estimates import Blend, Candidate, Estimates

FIRST_BLEND: Blend = {Candidate("nonlinear", groups=True): 1.0}  # until a trial has chosen one
_LEAST_START = 0.05  # the smallest eigenvalue of the first guess, whose pairs need not agree
_PRIOR_SERIES = 8  # a step's volatility is pulled to the mean as by this many ordinary values
_MOST_MEMORY = 0.98  # in φ, so that the noise in a long gap does not become a walk


def checked(data: Any, fewest_steps: int) -> tuple[Standardised, pd.DataFrame | None]:
    """`standardise` with NaN left in the gaps, and which values are missing, if any are."""
    frame = as_frame(data, with_gaps=True)
    missing = frame.isna()
    gaps = missing.to_numpy()
    if not gaps.any():
        return standardise(data, fewest_steps), None
    if (few := (~gaps).sum(axis=0) < fewest_steps).any():
        raise DataError(
            f"each series must have at least {fewest_steps} known values, but there are fewer in "
            f"series {listed([reprlib.repr(name) for name in frame.columns[few]], 5)}"
        )
    series = standardise(frame.ffill().bfill(), fewest_steps, warn=False)  # for its checks
    if isinstance(data, Panel):
        series = replace(series, screening=data.screening, step=data.step)
    standard = np.where(gaps, np.nan, series.standard)
    standard -= np.nanmean(standard, axis=0)
    scales = np.nanstd(standard, axis=0)
    return replace(
        series, standard=standard / scales, deviations=series.deviations * scales
    ), missing


def first_guess(standard: Floats) -> Floats:
    """The cleaned covariance of the complete steps, if those are most of what gapped series have.

    Otherwise it is each pair's correlation over the steps that both have, made positive definite.
    The guess matters: the rounds forget it only as fast as a series' values are known.
    """
    known = ~np.isnan(standard)
    complete, counts = standard[known.all(axis=1)], known.sum(axis=0)
    usual = np.median(counts[counts < len(standard)])
    if len(complete) >= max(FEWEST_STEPS, usual / 2) and np.ptp(complete, axis=0).all():
        return Estimates(complete).covariance(FIRST_BLEND)
    values, present = np.where(known, standard, 0), known.astype(float)
    squares = (values**2).T @ present
    correlation = values.T @ values / (np.sqrt(squares * squares.T) + 1e-30)
    eigenvalues, directions = np.linalg.eigh(correlation)
    # Negative eigenvalues show how far the pairs disagree, and so how little a small one means.
    return (directions * np.maximum(eigenvalues, max(_LEAST_START, -eigenvalues[0]))) @ directions.T


def filled(standard: Floats, mean: Floats, covariance: Floats, rng: np.random.Generator) -> Floats:
    """The panel with each step's missing values m drawn from their law given the known ones k.

    With the precision P = C⁻¹, x_m ~ N(−P_mm⁻¹ P_mk x_k, P_mm⁻¹). The random part also gets the
    step's volatility and the series' memory, both as the known values show them.
    """
    missing = np.isnan(standard)
    precision = np.linalg.inv(covariance)
    values = np.where(missing, 0, standard - mean)
    pulls = values @ precision
    for cells, root in patterns(missing, precision):
        values[cells] = -cho_solve((root, True), pulls[cells].T).T
    surprises = values @ precision  # zero in the gaps
    noise = _noise(surprises, missing, rng) * _volatility(values * surprises, missing)[:, None]
    for cells, root in patterns(missing, precision):
        values[cells] += solve_triangular(root.T, noise[cells].T).T
    return values + mean


def patterns(marked: Array, matrix: Floats) -> Iterator[tuple[tuple[Array, ...], Floats]]:
    """For each set of series that are marked together: its cells, and its block's Cholesky root."""
    steps_of: dict[bytes, list[int]] = {}
    for step in np.flatnonzero(marked.any(axis=1)).tolist():
        steps_of.setdefault(marked[step].tobytes(), []).append(step)
    for steps in steps_of.values():
        series = np.flatnonzero(marked[steps[0]])
        yield np.ix_(np.array(steps), series), cholesky(matrix[np.ix_(series, series)], lower=True)


def _volatility(terms: Floats, missing: Array) -> Floats:
    """Each step's Mahalanobis length for one known value, against that of all steps."""
    lengths, known = terms.sum(axis=1), (~missing).sum(axis=1)
    usual = lengths.sum() / known.sum()
    return np.sqrt((lengths / usual + _PRIOR_SERIES) / (known + _PRIOR_SERIES))


def _noise(surprises: Floats, missing: Array, rng: np.random.Generator) -> Floats:
    """Unit AR(1) noise, with the autocorrelation of what the other series leave of each series."""
    both = ~(missing[1:] | missing[:-1])
    energy = np.sum((surprises[1:] ** 2 + surprises[:-1] ** 2) * both, axis=0)
    phi = 2 * np.sum(surprises[1:] * surprises[:-1] * both, axis=0) / (energy + 1e-30)
    phi = np.clip(phi, -_MOST_MEMORY, _MOST_MEMORY)
    noise = rng.standard_normal(missing.shape)
    noise[1:] *= np.sqrt(1 - phi**2)
    for step in range(1, len(noise)):
        noise[step] += phi * noise[step - 1]
    return noise
