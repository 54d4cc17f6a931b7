"""Samples of the general models."""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import solve_discrete_lyapunov

from ..arrays import Array
from ..errors import ScenarioError
from ..scenario import whitens
from ..scenario.general import Factorised, GeneralModel, Stationary, Tensor
from ..scenario.general.matrices import rank, root
from ..scenario.general.stationary import companion
from ..scenario.general.tensor import as_matrix
from .estimators import eigvals, estimate, generic_rank, spectrum, with_zero_modes
from .noise import gaussian

Draw = Callable[[np.random.Generator], Array]
# A spectrum is sampled at no fewer frequencies than the first number, so that a short T does not
# wrap its memory around. Their matrices are made so many at a time, which bounds the memory.
_SHORTEST_PERIOD, _CHUNK = 256, 32


def _from_frequencies(amplitudes: Array, real: bool) -> Array:
    """For an even spectrum the real part is a real process with half the covariance."""
    series = np.fft.ifft(amplitudes, axis=0, norm="ortho")
    return math.sqrt(2) * series.real if real else series


def _factorised(model: Factorised, real: bool) -> tuple[Draw, Array | None]:
    """The draw without C's null directions, and A^½ where it can lower the estimator's rank."""
    deviations = np.sqrt(model.variances[model.variances > 0])
    shape = model.steps, len(deviations)
    if model.power is None:
        half = root(np.asarray(model.a)).T
        span = half if rank(half) < model.steps else None
        return lambda rng: half @ gaussian(rng, *shape, real) * deviations, span
    gains = np.sqrt(model.power)[:, None]
    if np.ptp(gains) == 0:
        return lambda rng: gaussian(rng, *shape, real) * (gains[0] * deviations), None
    span = None if gains.all() else _from_frequencies(np.diag(gains[:, 0]), False)

    def draw(rng: np.random.Generator) -> Array:
        return _from_frequencies(gains * gaussian(rng, *shape, False), real) * deviations

    return draw, span


def _autoregression(model: Stationary, var: Array, real: bool) -> Draw:
    """The recursion itself, started from the stationary covariance of its state."""
    order, n, steps = len(var), model.n, model.steps
    step = companion(var)
    forcing = np.pad(model.noise, (0, (order - 1) * n))
    kind = np.result_type(step, forcing)
    start = root(solve_discrete_lyapunov(step.astype(kind), forcing.astype(kind)))
    kick = root(model.noise).T

    def draw(rng: np.random.Generator) -> Array:
        state = start @ gaussian(rng, 1, order * n, real)[0]
        series = gaussian(rng, steps, n, real) @ kick
        for row in series:
            row += step[:n] @ state
            state = np.concatenate([row, state[:-n]])
        return series

    return draw


def _spectral(model: Stationary, real: bool) -> Draw:
    """The first T steps of a process whose period is at least 2 T."""
    period = max(2 * model.steps, _SHORTEST_PERIOD)
    roots = np.empty((period, model.n, model.n), complex)
    for chunk in np.array_split(np.arange(period), period // _CHUNK):
        roots[chunk] = root(model.spectral_matrices(chunk / period))

    def draw(rng: np.random.Generator) -> Array:
        amplitudes = roots @ gaussian(rng, period, model.n, False)[..., None]
        return _from_frequencies(amplitudes[..., 0], real)[: model.steps]

    return draw


def _tensor(model: Tensor, real: bool) -> Draw:
    half = np.linalg.cholesky(as_matrix(model.covariance))
    return lambda rng: (half @ gaussian(rng, 1, len(half), real)[0]).reshape(model.n, -1).T.copy()


def returns_of(model: GeneralModel, real: bool) -> tuple[Draw, Array | None]:
    """A function that draws the T × N array Rᵀ; and, if its columns span less than all T
    dimensions, a matrix whose columns span the same."""
    if isinstance(model, Factorised):
        return _factorised(model, real)
    if isinstance(model, Stationary):
        if model.var is None:
            return _spectral(model, real), None
        return _autoregression(model, model.var, real), None
    assert isinstance(model, Tensor)
    return _tensor(model, real), None


def general_sampler(model: GeneralModel, real: bool) -> Draw:
    """A function that draws the N eigenvalues of R E R† F / T."""
    draw, span = returns_of(model, real)

    def product(series: Array) -> Array:
        if model.e is None:
            return estimate(series, model.estimator)
        return series.T @ model.e @ series.conj() / model.steps

    if span is not None and whitens(model.estimator):
        raise ScenarioError({"estimator.whiten": "must be false unless A has full rank"})
    if span is not None:
        kept = rank(product(span))
    else:
        kept = generic_rank(model.estimator, model.steps) if model.e is None else rank(model.e)
    if model.e is None and model.f is None and span is None:
        return lambda rng: with_zero_modes(
            spectrum(draw(rng), model.estimator), kept, model.n, model.lagged
        )
    if model.f is not None:
        kept = min(kept, rank(model.f))
        left, right = (np.eye(model.n), model.f) if model.lagged else (root(model.f),) * 2

    def sample(rng: np.random.Generator) -> Array:
        matrix = product(draw(rng))
        if model.f is not None:
            matrix = left @ matrix @ right
        values = eigvals(matrix) if model.lagged else np.linalg.eigvalsh(matrix)
        return with_zero_modes(values, kept, model.n, model.lagged)

    return sample
