"""The mean and covariance of log determinants of a real Gaussian sample matrix at finite size.

A fit needs more than the limiting law: the measures fluctuate by as little as the law's error at
finite N. Let c = Σ_j e_j y_j y_jᵀ/T, where y_j has independent entries of variance
S_kj = Σ_m a_mk b_mj, with m = 0, 1. On the negative real axis the one equation is

    x_m = Σ_j ω_j b_mj h_j      h_j = e_j/(1 + γ_j)      γ_j = e_j Σ_m b_mj y_m
    y_m = Σ_k r_k a_mk g_k      g_k = 1/(s + Σ_k)        Σ_k = Σ_m a_mk x_m

with ω_j and r_k the numbers of times and of series over T. For two probes (s, e) and (s′, e′) put
A = (Σ_j ω_j b_j b_jᵀ h_j h′_j)(Σ_k r_k a_k a_kᵀ g_k g′_k). Then D = log det(1 + c/s) has

    E D = T [Σ_k r_k log(1 + Σ_k/s) + Σ_j ω_j (log(1 + γ_j) − γ_j/(1 + γ_j))] + ½ log det(1 − A)
    Cov(D, D′) = −2 log det(1 − A)
"""

from dataclasses import dataclass

import numpy as np

from ....arrays import Floats
from ....errors import NotConverged
from ....jit import compiled

_MOST_STEPS = 200  # of Newton's method; far above the root, some are only plain iterations
_SETTLED = 1e-8  # a relative step; the error after it is about its square


@dataclass(frozen=True)
class Population:
    """The series or the times: how many there are of each sort, over T, and a or b (2 rows)."""

    amounts: Floats
    profile: Floats


@compiled
def _sums(amounts: Floats, profile: Floats, offsets: Floats, u: float, v: float) -> tuple:
    """With f = 1/(offset + profile · (u, v)): Σ amount profile f, and minus its derivatives."""
    first = second = uu = uv = vv = 0.0
    for k in range(len(amounts)):
        inverse = 1 / (offsets[k] + profile[0, k] * u + profile[1, k] * v)
        p, q = profile[0, k] * inverse, profile[1, k] * inverse
        first += amounts[k] * p
        second += amounts[k] * q
        uu += amounts[k] * p * p
        uv += amounts[k] * p * q
        vv += amounts[k] * q * q
    return first, second, uu, uv, vv


@compiled
def _solve(r: Floats, a: Floats, omega: Floats, b: Floats, shifts: Floats, e: Floats) -> Floats:
    """A row (x_0, x_1, y_0, y_1) for each probe, or NaN.

    The map from x to x is increasing and concave, so Newton's method descends from its upper bound.
    """
    roots = np.full((len(shifts), 4), np.nan)
    for probe in range(len(shifts)):
        s, inverse_e = np.full(len(r), shifts[probe]), 1 / e[probe]
        u, v = _sums(omega, b, inverse_e, 0.0, 0.0)[:2]
        settled = False
        for _ in range(_MOST_STEPS):
            y0, y1, p00, p01, p11 = _sums(r, a, s, u, v)
            if settled:
                roots[probe] = u, v, y0, y1
                break
            x0, x1, q00, q01, q11 = _sums(omega, b, inverse_e, y0, y1)
            j00, j01 = 1 - q00 * p00 - q01 * p01, -q00 * p01 - q01 * p11
            j10, j11 = -q01 * p00 - q11 * p01, 1 - q01 * p01 - q11 * p11
            det = j00 * j11 - j01 * j10
            du = (j11 * (x0 - u) - j01 * (x1 - v)) / max(det, 1e-30)
            dv = (j00 * (x1 - v) - j10 * (x0 - u)) / max(det, 1e-30)
            if det <= 0 or u + du <= 0 or v + dv < 0:  # by rounding, far above the root
                du, dv = x0 - u, x1 - v
            u, v = u + du, v + dv
            settled = abs(du) <= _SETTLED * u and abs(dv) <= _SETTLED * v
    return roots


class Determinants:
    """log det(1 + c/s) for probes with the given `shifts` s and rows of `filters` e.

    `by_series` and `by_time` say what one more series or time step of each sort adds to each.
    """

    def __init__(
        self, series: Population, times: Population, shifts: Floats, filters: Floats
    ) -> None:
        roots = _solve(
            series.amounts, series.profile, times.amounts, times.profile, shifts, filters
        )
        if np.isnan(roots).any():
            raise NotConverged("the expected spectrum of a model did not converge")
        sigma = roots[:, :2] @ series.profile
        self._gamma = filters * (roots[:, 2:] @ times.profile)
        self._sides = (series, 1 / (shifts[:, None] + sigma)), (times, filters / (1 + self._gamma))
        self.by_series = np.log1p(sigma / shifts[:, None])
        self.by_time = np.log1p(self._gamma)

    def mean(self, steps: int) -> Floats:
        (series, _), (times, _) = self._sides
        timed = self.by_time - self._gamma / (1 + self._gamma)
        limit = self.by_series @ series.amounts + timed @ times.amounts
        return steps * limit + _log_det(*(f**2 @ _products(side) for side, f in self._sides)) / 2

    def covariance(self) -> Floats:
        return -2 * _log_det(*((f[:, None] * f) @ _products(side) for side, f in self._sides))


def _products(side: Population) -> Floats:
    first, second = side.profile
    return (side.amounts * np.array([first**2, first * second, second**2])).T


def _log_det(p: Floats, q: Floats) -> Floats:
    """log det(1 − PQ) for symmetric 2 × 2 matrices stored as (00, 01, 11) on the last axis."""
    (p00, p01, p11), (q00, q01, q11) = p.T, q.T
    trace = p00 * q00 + 2 * p01 * q01 + p11 * q11
    return np.log1p(np.maximum((p00 * p11 - p01**2) * (q00 * q11 - q01**2) - trace, 1e-15 - 1))
