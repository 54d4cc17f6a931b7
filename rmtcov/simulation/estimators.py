"""Eigenvalues of an estimator, from a T × N array of returns."""

import math

import numpy as np

from ..arrays import Array
from ..errors import ScenarioError
from ..scenario import EqualTime, Estimator, Lagged, Scenario, Symmetrised, whitens
from .weights import ewma_weights

_EPSILON = float(np.finfo(float).eps)
# Eigenvalues within this many rounding errors of zero, set against the trace, are solved again.
_DROWNED = 1e3
# NumPy releases the interpreter only for more eigenvalues a call than the first number. A matrix
# smaller than the second is soon done anyway.
_RELEASED_ABOVE, _SLOW_FROM = 500, 150
_TRACES = 1e-290, 1e290  # beyond these a rounding error underflows, or a sum overflows
_RANGE = (
    "gives eigenvalues beyond the range or the 16 digits of double precision; "
    "use lighter tails or milder scales"
)


def estimator_of(scenario: Scenario) -> Estimator:
    """The scenario's estimator, with the `ewma` that gives its weights in the form exp(ϑa/T)."""
    return scenario.estimator.model_copy(update={"ewma": scenario.decay})


def generic_rank(estimator: Estimator, steps: int) -> int:
    """The rank of E in R E R†, which bounds the number of eigenvalues that are not zero."""
    if isinstance(estimator, EqualTime):
        return steps
    lag = estimator.lag
    if isinstance(estimator, Lagged):
        return steps if estimator.wrap else steps - lag
    if estimator.wrap:  # rings of T/gcd steps, each with two zeros of the cosine if 4 divides that
        rings = math.gcd(lag, steps)
        return steps - (2 * rings if steps // rings % 4 == 0 else 0)
    length, longer = divmod(steps, lag)  # open chains, each with one zero if its length is odd
    return steps - (lag - longer if length % 2 else longer)


def eigvals(matrix: Array) -> Array:
    """`numpy.linalg.eigvals`, letting other threads run meanwhile.

    Zero matrices make up the number of eigenvalues that this takes, at almost no cost.
    """
    size = len(matrix)
    if not _SLOW_FROM <= size <= _RELEASED_ABOVE:
        return np.linalg.eigvals(matrix)
    stack = np.zeros((_RELEASED_ABOVE // size + 1, size, size), matrix.dtype)
    stack[0] = matrix
    return np.linalg.eigvals(stack)[0]


def _pairs(series: Array, estimator: Estimator) -> tuple[Array, Array]:
    """The rows a, and the conjugates of the rows a + t, over which the estimator sums."""
    if isinstance(estimator, EqualTime):
        return series, series.conj()
    lag = estimator.lag
    if not estimator.wrap:
        return series[:-lag], series[lag:].conj()
    later = np.empty_like(series)
    np.conjugate(series[lag:], out=later[:-lag])
    np.conjugate(series[:lag], out=later[-lag:])
    return series, later


def _weighted(series: Array, estimator: Estimator) -> Array:
    return series * ewma_weights(estimator.ewma, len(series))[:, None] if estimator.ewma else series


def _average(now: Array, later: Array, estimator: Estimator) -> Array:
    matrix = now.T @ later
    if isinstance(estimator, Symmetrised):
        return (matrix + matrix.conj().T) * (0.5 / len(now))
    matrix *= 1 / len(now)
    return matrix


def estimate(series: Array, estimator: Estimator) -> Array:
    """The N × N estimator itself."""
    series = _weighted(series, estimator)
    matrix = _average(*_pairs(series, estimator), estimator)
    if not whitens(estimator):
        return matrix
    return np.linalg.solve(series.conj().T @ series / len(series), matrix.T).T


def _whitened(series: Array) -> Array:
    """Combinations of the series whose c(0) is 1, and whose c(t) is similar to c(t) c(0)⁻¹.

    Householder's QR does not square the condition number, and is most accurate with the heaviest
    rows, which are the newest, first.
    """
    basis, triangle = np.linalg.qr(series[::-1])
    if (np.abs(triangle.diagonal()) <= _DROWNED * _EPSILON * np.abs(triangle).max(axis=0)).any():
        raise ScenarioError({"scenario": _RANGE})
    return math.sqrt(len(series)) * basis[::-1]


def _gram(series: Array) -> Array:
    """R R†/T for complex returns as one real symmetric product: half the work, and no copy."""
    parts = series.view(float)
    sums = parts.T @ parts / len(series)
    return sums[::2, ::2] + sums[1::2, 1::2] + 1j * (sums[1::2, ::2] - sums[::2, 1::2])


def _solve(series: Array, estimator: Estimator) -> Array:
    """The eigenvalues for weighted returns, from the smaller of the N × N and T × T problems."""
    steps, n = series.shape
    if isinstance(estimator, EqualTime) and np.iscomplexobj(series) and steps >= n:
        return np.linalg.eigvalsh(_gram(np.ascontiguousarray(series)))
    symmetrised = isinstance(estimator, Symmetrised)
    if symmetrised and n > steps:  # R = Q U, and Q changes no eigenvalue
        series = np.asarray(np.linalg.qr(series.T, mode="r")).T
    now, later = _pairs(series, estimator)
    if symmetrised or now.shape[1] <= len(now):
        matrix = _average(now, later, estimator)
    else:
        matrix = later @ now.T * (1 / len(now))
    return eigvals(matrix) if isinstance(estimator, Lagged) else np.linalg.eigvalsh(matrix)


def _solve_graded(series: Array, estimator: Estimator) -> Array:
    """The same with twice the range, for returns whose largest entries drown the rest.

    In the basis of R's singular vectors the estimator is graded, largest first, and LAPACK then
    finds its small eigenvalues too.
    """
    basis, singular, _ = np.linalg.svd(series, full_matrices=False)
    if _EPSILON * singular[0] > 0.1 * np.median(singular):
        raise ScenarioError({"scenario": _RANGE})
    if isinstance(estimator, EqualTime):
        return singular**2 / len(series)
    return _solve(basis * singular, estimator)


def with_zero_modes(values: Array, rank: int, n: int, lagged: bool) -> Array:
    """The `rank` largest values and exact zeros, n in all, by size (by modulus when lagged)."""
    kept = min(rank, len(values))
    result = np.zeros(n, complex if lagged else float)
    result[n - kept :] = values[np.argsort(np.abs(values), kind="stable")[len(values) - kept :]]
    return result if lagged else np.sort(result)


def spectrum(series: Array, estimator: Estimator) -> Array:
    """All N eigenvalues of the estimator."""
    steps, n = series.shape
    series = _weighted(series, estimator)
    trace = np.vdot(series, series).real / steps
    if not _TRACES[0] < trace < _TRACES[1]:
        raise ScenarioError({"scenario": _RANGE})
    if whitens(estimator):
        series, trace = _whitened(series), n
    rank = generic_rank(estimator, steps)
    values = _solve(series, estimator)
    # An equal-time eigenvalue must not be rounded below zero, so there the smallest counts.
    quartile = -(3 * min(rank, n) // 4) - 1
    small = values[0] if isinstance(estimator, EqualTime) else np.sort(np.abs(values))[quartile]
    if small < _DROWNED * _EPSILON * trace:
        values = _solve_graded(series, estimator)
    return with_zero_modes(values, rank, n, isinstance(estimator, Lagged))
