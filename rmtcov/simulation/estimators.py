"""Eigenvalues of an estimator, from a T × N array of returns."""

import math

import numpy as np

from ..arrays import Array, Floats
from ..errors import ScenarioError
from ..scenario import EqualTime, Lagged, Shifted, Symmetrised

Estimator = EqualTime | Lagged | Symmetrised

_EPSILON = float(np.finfo(float).eps)
_RANGE = (
    "gives eigenvalues beyond the range or the 16 digits of double precision; "
    "use lighter tails or milder scales"
)


def ewma_weights(ewma: float, steps: int) -> Floats:
    """w_a, with w_a² proportional to exp(ϑ a/T) and of mean 1."""
    squares = np.exp(ewma * np.arange(steps) / steps)
    return np.sqrt(squares / squares.mean())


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

    NumPy releases the interpreter only for more than 500 eigenvalues a call. Zero matrices make up
    that number at almost no cost.
    """
    size = len(matrix)
    if not 64 <= size <= 500:
        return np.linalg.eigvals(matrix)
    stack = np.zeros((500 // size + 1, size, size), matrix.dtype)
    stack[0] = matrix
    return np.linalg.eigvals(stack)[0]


def _pairs(series: Array, estimator: Shifted) -> tuple[Array, Array]:
    """The rows a, and the conjugates of the rows a + t, over which the estimator sums."""
    lag = estimator.lag
    if not estimator.wrap:
        return series[:-lag], series[lag:].conj()
    later = np.empty_like(series)
    np.conjugate(series[lag:], out=later[:-lag])
    np.conjugate(series[:lag], out=later[-lag:])
    return series, later


def _solve(series: Array, estimator: Estimator) -> Array:
    """The eigenvalues of R E R†, from the smaller of the N × N and T × T problems."""
    if isinstance(estimator, Symmetrised):
        if series.shape[1] > len(series):  # R = Q U, and Q changes no eigenvalue
            series = np.linalg.qr(series.T, mode="r").T
        now, later = _pairs(series, estimator)
        product = now.T @ later
        return np.linalg.eigvalsh(product + product.conj().T) / 2
    lagged = isinstance(estimator, Lagged)
    now, later = (
        _pairs(series, estimator) if isinstance(estimator, Lagged) else (series, series.conj())
    )
    product = now.T @ later if now.shape[1] <= len(now) else later @ now.T
    return eigvals(product) if lagged else np.linalg.eigvalsh(product)


def _solve_graded(series: Array, estimator: Estimator) -> Array:
    """The same with twice the range, for returns whose largest entries drown the rest.

    In the basis of R's singular vectors the estimator is graded, largest first, and LAPACK then
    finds its small eigenvalues too.
    """
    basis, singular, _ = np.linalg.svd(series, full_matrices=False)
    if _EPSILON * singular[0] > 0.1 * np.median(singular):
        raise ScenarioError({"scenario": _RANGE})
    return singular**2 if isinstance(estimator, EqualTime) else _solve(basis * singular, estimator)


def with_zero_modes(values: Array, rank: int, n: int, lagged: bool) -> Array:
    """The `rank` largest values and exact zeros, n in all, by size (by modulus when lagged)."""
    kept = min(rank, len(values))
    result = np.zeros(n, complex if lagged else float)
    result[n - kept :] = values[np.argsort(np.abs(values), kind="stable")[len(values) - kept :]]
    return result if lagged else np.sort(result)


def spectrum(series: Array, estimator: Estimator) -> Array:
    """All N eigenvalues of the estimator. `series` is weighted in place."""
    steps, n = series.shape
    if estimator.ewma:
        parts = series.view(float)
        parts *= ewma_weights(estimator.ewma, steps)[:, None]
    energy = np.vdot(series, series).real
    if not 1e-290 < energy < 1e290:
        raise ScenarioError({"scenario": _RANGE})
    rank = generic_rank(estimator, steps)
    values = _solve(series, estimator)
    nonzero = np.sort(np.abs(values))[-rank:]
    typical = values[0] if isinstance(estimator, EqualTime) else nonzero[len(nonzero) // 4]
    if typical < 1e3 * _EPSILON * energy:
        values = _solve_graded(series, estimator)
    terms = steps if isinstance(estimator, EqualTime) or estimator.wrap else steps - estimator.lag
    return with_zero_modes(values / terms, rank, n, isinstance(estimator, Lagged))
