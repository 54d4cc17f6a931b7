"""From a general model to its equation.

Every covariance is a sum E[R_ia conj(R_jb)] = Σ_m (B_m)_ij (A_m)_ba of Hermitian products. The
series side holds the B_m and F; the time side holds the A_m and E†. Each side's y is the other's x.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import schur

from ...arrays import Array, Floats
from ...errors import NotConverged, NoTheory
from ...lazy import lazy
from ...scenario import EqualTime, Estimator, Lagged, Shifted, Symmetrised
from ...scenario.general import Factorised, GeneralModel, Stationary, Tensor, not_a_model
from ...scenario.general.matrices import ROUNDING, adjoint, rank, root, significant
from . import tuning
from .equation import Dense, Diagonal, MatrixSide

_TRUNCATION = 1e-8  # a direction this small beside the largest changes no digit that is promised
_MOST_FREQUENCIES = 2**15  # enough for τ of a few hundred; each holds a matrix
# The first rule has 256 frequencies for every 8 lags, which is at least 32 to a turn of the phase.
_FIRST_FREQUENCIES, _LAGS = 256, 8


@dataclass(frozen=True)
class Equation:
    """Both sides, for the estimator divided by `scale`.

    `rough` is the time side on every second frequency, where it is a quadrature.
    """

    series: MatrixSide
    time: MatrixSide
    scale: float
    zero_mass: float
    rough: MatrixSide | None

    @lazy
    def r(self) -> float:
        """N/T."""
        return float(self.series.weight.sum())

    @lazy
    def mean(self) -> Floats:
        """The coefficients of the B_m in the covariance between series, averaged over time."""
        return self.time.traces()

    @lazy
    def resolution(self) -> float:
        """The least |x| at which a real spectrum is resolved.

        From r = 1 on, a symmetrised spectrum near 0 needs ever more frequencies.
        """
        signed = np.isrealobj(self.time.factor) and self.time.factor.min() < 0
        if self.rough and signed and self.r > tuning.NEARLY_SQUARE:
            return float(np.clip(tuning.OF_GAP * (self.r - 1), *tuning.COARSE_RESOLUTION))
        return tuning.RESOLUTION

    @lazy
    def bound(self) -> float:
        """No eigenvalue is larger than ‖E‖ ‖F‖ (√‖E R R†/T‖ + √‖E R† R/T‖)²."""
        sides = self.series, self.time
        norms = [np.linalg.norm(it.factor, 2 if it.factor.ndim == 2 else np.inf) for it in sides]
        means = [one.eigenvalues(other.traces()).max() for one, other in (sides, sides[::-1])]
        return float(np.prod(norms) * np.sqrt(means).sum() ** 2)

    def place(self, z: complex) -> str:
        """A point for a message, in the user's units."""
        return f"z = {z * self.scale:g}"


def _side(basis: Array, factor: Array, weight: Floats | float) -> MatrixSide:
    weights = np.broadcast_to(weight, basis.shape[1]).copy()
    if basis.ndim == 2:
        return Diagonal(np.ascontiguousarray(basis), factor, weights)
    return Dense(np.ascontiguousarray(basis, complex), factor, weights)


def _compressed(chunks: Iterable[Array]) -> tuple[Array, Floats]:
    """Orthonormal Hermitian matrices that span the given ones, and the coefficients of those."""
    basis, found, largest = None, [], 0.0
    for chunk in chunks:
        rows = np.ascontiguousarray(chunk, complex).reshape(len(chunk), -1).view(float)
        basis = rows[:0] if basis is None else basis
        largest = max(largest, np.linalg.norm(rows, axis=1).max())
        rest = rows - rows @ basis.T @ basis
        if np.linalg.norm(rest, axis=1).max() > _TRUNCATION * largest:
            _, sizes, new = np.linalg.svd(rest - rest @ basis.T @ basis, full_matrices=False)
            basis = np.vstack([basis, new[sizes > _TRUNCATION * largest]])
        found.append(rows @ basis.T)
    assert basis is not None
    padded = [np.pad(part, ((0, 0), (0, len(basis) - part.shape[1]))) for part in found]
    matrices = basis.view(complex).reshape(-1, *chunk.shape[1:])
    return (matrices + adjoint(matrices)) / 2, np.vstack(padded)


def _symbol(estimator: Estimator, frequencies: Floats) -> Array:
    """What the flat, wrapped estimator multiplies the frequency p by."""
    phases = np.exp(-2j * np.pi * frequencies * getattr(estimator, "lag", 0))
    return phases if isinstance(estimator, Lagged) else phases.real


def _estimator_matrix(model: GeneralModel) -> Array:
    """E = W D W, with the weights W and the shift D_ab = δ_(a+t),b, or its Hermitian part."""
    if model.e is not None:
        return model.e
    estimator, steps = model.estimator, model.steps
    shift = np.eye(steps)
    if isinstance(estimator, Shifted):
        open_ended = np.eye(steps, k=estimator.lag) * steps / (steps - estimator.lag)
        shift = np.roll(shift, estimator.lag, axis=1) if estimator.wrap else open_ended
    if isinstance(estimator, Symmetrised):
        shift = (shift + shift.T) / 2
    weights = np.exp(estimator.ewma * np.arange(steps) / (2 * steps))
    return weights[:, None] * shift * weights / np.mean(weights**2)


def _whitened_estimator(model: Factorised) -> Array:
    """A^½ E A^½, as its eigenvalues if it is normal."""
    estimator, steps, power = model.estimator, model.steps, model.power
    if power is not None and model.e is None:
        if not estimator.ewma and getattr(estimator, "wrap", True):
            symbol = _symbol(estimator, np.arange(steps) / steps)
            return power * np.where(np.abs(symbol) > ROUNDING, symbol, 0)
        if isinstance(estimator, EqualTime) and np.ptp(power) == 0:
            weights = np.exp(estimator.ewma * np.arange(steps) / steps)
            return power * weights / weights.mean()
    if power is None:
        half = root(np.asarray(model.a))
    else:
        half = np.fft.fft(np.sqrt(power)[:, None] * np.fft.ifft(np.eye(steps), axis=0), axis=0)
    matrix = half @ _estimator_matrix(model) @ half
    if not model.lagged:
        values = np.linalg.eigvalsh(matrix)
    else:
        triangle = schur(matrix, output="complex")[0]
        if np.abs(np.triu(triangle, 1)).max() > ROUNDING * np.abs(triangle).max():
            return matrix
        values = triangle.diagonal()
    return np.where(significant(values), values, 0)


def _factorised(model: Factorised) -> tuple[MatrixSide, MatrixSide, int]:
    variances, counts = np.unique(model.variances, return_counts=True)
    series = _side(variances[None], np.ones(len(variances)), counts / model.steps)
    whitened = _whitened_estimator(model)
    if whitened.ndim == 2:
        basis, kept = np.eye(model.steps)[None], rank(whitened)
    else:
        whitened = whitened[whitened != 0]
        basis, kept = np.ones((1, len(whitened))), len(whitened)
    if not kept:
        raise NoTheory("The estimator is zero for these returns, and so is every eigenvalue.")
    time = _side(basis, whitened.conj().T, 1 / model.steps)
    return series, time, min(kept, int(np.count_nonzero(model.variances)))


def _stationary(model: Stationary, level: int) -> tuple[MatrixSide, MatrixSide, int]:
    """Time is infinite, and its nodes are frequencies."""
    estimator = model.estimator
    if estimator.ewma or (isinstance(estimator, Shifted) and estimator.finite_lag):
        raise NoTheory(
            "EWMA weights, or a lag comparable to T, break the translation symmetry that the law "
            "of a stationary process needs. A Factorised model or a Tensor can have them."
        )
    count = _FIRST_FREQUENCIES * 2**level * -(-getattr(estimator, "lag", 1) // _LAGS)
    if level and count > _MOST_FREQUENCIES:
        raise NotConverged(f"{count // 2} frequencies do not resolve this process")
    frequencies = np.arange(count) / count
    chunks = np.arange(count).reshape(32, -1).T  # each covers the whole circle
    basis, powers = _compressed(model.spectral_matrices(frequencies[chunk]) for chunk in chunks)
    symbol = _symbol(estimator, frequencies).conj()
    time = _side(powers[np.argsort(chunks.ravel())].T, symbol, 1 / count)
    return _side(basis, np.ones(model.n), 1 / model.steps), time, min(model.n, model.steps)


def _tensor(model: Tensor) -> tuple[MatrixSide, MatrixSide, int]:
    blocks = model.covariance.transpose(2, 3, 0, 1)
    basis, _ = _compressed((0.5 + 0.5j) * blocks + (0.5 - 0.5j) * adjoint(blocks))
    times = np.tensordot(basis.conj(), model.covariance, 2).swapaxes(1, 2)
    e, f = _estimator_matrix(model), np.eye(model.n) if model.f is None else model.f
    kept = min(rank(e), rank(f))
    if not model.lagged:  # both factors become diagonal, with no zero
        values, vectors = np.linalg.eigh(e)
        e, vectors = values[significant(values)], vectors[:, significant(values)]
        half, f = root(f), np.ones(model.n)
        basis, times = half @ basis @ half, adjoint(vectors) @ times @ vectors
    return _side(basis, f, 1 / model.steps), _side(times, e.conj().T, 1 / model.steps), kept


def _unit_factor(side: MatrixSide) -> tuple[MatrixSide, float]:
    size = np.sqrt(np.mean(np.abs(side.factor) ** 2) * side.factor.size / len(side.weight))
    return replace(side, factor=side.factor / size), float(size)


def equation_of(model: GeneralModel, level: int) -> Equation:
    """The model's equation; each level doubles the frequencies of a stationary process."""
    match model:
        case Factorised():
            series, time, kept = _factorised(model)
        case Stationary():
            series, time, kept = _stationary(model, level)
        case Tensor():
            series, time, kept = _tensor(model)
        case _:
            raise not_a_model(model)
    (series, f), (time, e) = _unit_factor(series), _unit_factor(time)
    largest = np.abs(time.traces()).max()
    variance = float(series.traces() @ time.traces() / model.r)
    series = replace(series, basis=series.basis * (largest / variance))
    time = replace(time, basis=time.basis / largest)
    rough = None
    if isinstance(model, Stationary):
        rough = replace(time, weight=time.weight * np.resize([2, 0], len(time.weight)))
    return Equation(series, time, variance * e * f, 1 - kept / model.n, rough)
