"""Case 3: any stationary process."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array, Floats
from ...errors import ScenarioError
from .base import Estimator, GeneralModel, checked_steps
from .matrices import (
    ROUNDING,
    adjoint,
    checked_array,
    checked_matrix,
    covariance_eigenvalues,
    exactly_one,
    require_square,
)

# Frequencies at which a spectrum is tried out. They avoid 0 and ½, where it may well vanish.
_PROBES = (np.arange(32) + 0.5) / 32


def companion(var: Array) -> Array:
    """The VAR(1) matrix of the stacked state (x_a, …, x_(a−k+1)) of a VAR(k)."""
    order, n, _ = var.shape
    return np.vstack([np.hstack(list(var)), np.eye((order - 1) * n, order * n)])


def _checked_var(var: ArrayLike, noise: ArrayLike | None) -> tuple[Array, Array]:
    matrices = checked_array("var", var, (2, 3), "an N × N matrix or a list of them")
    require_square("var", matrices)
    n = matrices.shape[-1]
    matrices = matrices.reshape(-1, n, n)
    radius = np.abs(np.linalg.eigvals(companion(matrices))).max()
    if radius > 1 - ROUNDING:
        allowed = f"must be stable, with a spectral radius below 1, not {radius:g}"
        raise ScenarioError({"var": allowed})
    covariance = np.eye(n) if noise is None else checked_matrix("noise", noise, n)
    covariance_eigenvalues("noise", covariance, definite=True)
    return matrices, covariance


def _evaluated(spectrum: Callable[[float], ArrayLike] | Array, frequencies: Floats) -> Array:
    if not callable(spectrum):
        below, share = np.divmod(frequencies[:, None, None] * len(spectrum), 1)
        index = below.ravel().astype(int)
        before, after = spectrum[index % len(spectrum)], spectrum[(index + 1) % len(spectrum)]
        return (1 - share) * before + share * after
    values = [spectrum(float(p)) for p in frequencies]
    matrices = checked_array("spectrum", values, (3,), "an N × N matrix at every frequency")
    covariance_eigenvalues("spectrum", matrices)
    return matrices


class Stationary(GeneralModel):
    """Any stationary Gaussian process, given either as a vector autoregression or by its spectrum.

    Parameters
    ----------
    steps : int
        T, the number of steps observed.
    var : array_like, optional
        The matrices B_1, …, B_k (or one matrix) of x_a = Σ_j B_j x_(a−j) + e_a.
    noise : array_like, optional
        The covariance of e, with `var`. It is the identity by default.
    spectrum : callable or array_like, optional
        S(p) = Σ_k E[x_(a+k) x_a†] exp(−2πikp), as a function of p in [0, 1), or as an array of P
        matrices at p = j/P, which are joined by straight lines.
    estimator : EqualTime, Lagged or Symmetrised, default EqualTime()
        The matrix whose eigenvalues are wanted.

    Examples
    --------
    >>> import rmtcov
    >>> rmtcov.Stationary(steps=100, var=[[0, 0.5], [0.5, 0]], estimator=rmtcov.Lagged(lag=1))
    <Stationary model: N = 2, T = 100, Lagged(lag=1)>
    """

    var: Array | None
    noise: Array
    _spectrum: Callable[[float], ArrayLike] | Array

    def __init__(
        self,
        *,
        steps: int,
        var: ArrayLike | None = None,
        noise: ArrayLike | None = None,
        spectrum: Callable[[float], ArrayLike] | ArrayLike | None = None,
        estimator: Estimator | None = None,
    ) -> None:
        exactly_one(var=var, spectrum=spectrum)
        steps = checked_steps(steps)
        if var is not None:
            var, noise = _checked_var(var, noise)
            real = np.isrealobj(var) and np.isrealobj(noise)
            super().__init__(len(noise), steps, estimator, var=var, noise=noise, is_real=real)
            return
        if noise is not None:
            raise ScenarioError({"noise": "belongs to var; a spectrum already includes it"})
        if not callable(spectrum):
            spectrum = checked_array("spectrum", spectrum, (3,), "a function or a P × N × N array")
            covariance_eigenvalues("spectrum", spectrum)
        tried = _evaluated(spectrum, _PROBES)
        covariance_eigenvalues("spectrum", tried, definite=True)
        real = bool(np.abs(tried - tried[::-1].conj()).max() <= ROUNDING * np.abs(tried).max())
        super().__init__(
            len(tried[0]), steps, estimator, var=None, _spectrum=spectrum, is_real=real
        )

    def spectral_matrices(self, frequencies: Floats) -> Array:
        """S(p) for each p. A VAR has S = H Σ H†, with H = (1 − Σ_j B_j exp(−2πijp))⁻¹."""
        if self.var is None:
            return _evaluated(self._spectrum, frequencies)
        phases = np.exp(-2j * np.pi * np.outer(frequencies, np.arange(1, len(self.var) + 1)))
        transfer = np.linalg.inv(np.eye(self.n) - np.tensordot(phases, self.var, 1))
        return transfer @ self.noise @ adjoint(transfer)
