"""The distribution function of a Hermitian law, read off its logarithmic potential."""

import cmath
import math

import numpy as np
from scipy.special import bernoulli, factorial

from ...arrays import Array
from .jit import inner
from .sides import sector_nodes
from .system import DH, DX, QX, WEIGHT, System, Work

_SERIES = (bernoulli(20) / factorial(np.arange(1, 22)))[:1:-2].copy()


@inner
def _im_dilogarithm(x: complex) -> float:
    """Im Li₂(x), by the Bernoulli series in −log(1 − x) after mapping x towards zero."""
    total, sign = 0j, 1.0
    if abs(x) > 1:
        total, sign, x = -0.5 * cmath.log(-x) ** 2, -1.0, 1 / x
    if x.real > 0.5:
        total, sign, x = total - sign * cmath.log(x) * cmath.log(1 - x), -sign, 1 - x
    u = -cmath.log(1 - x)
    series = 0j
    for coefficient in _SERIES:
        series = (series + coefficient) * u * u
    return (total + sign * u * (1 - 0.25 * u + series)).imag


@inner
def space_phase(system: System, work: Work, state: Array, z: complex, eps: float) -> float:
    """Im Σ_k p_k log(z − c_k Σ)."""
    total = 0.0
    for m in range(len(system.poles)):
        for k in range(sector_nodes(system, work, state, m, z, eps)):
            total += work.space[WEIGHT, k] * math.atan2(work.space[DH, k], work.space[DX, k])
    return total


@inner
def time_phase(system: System, work: Work) -> float:
    """Im Σ_j ω_j log(1 − e_j γ_j), on the nodes of the last call of the time side."""
    total = 0.0
    for j in range(work.counts[1]):
        e = 1 / work.time[QX, j]
        x, h = e * work.time[DX, j], e * work.time[DH, j]
        if system.ewma:
            ends = _im_dilogarithm(-system.oldest * complex(x, h))
            angle = (ends - _im_dilogarithm(-system.newest * complex(x, h))) / system.ewma
        else:
            angle = math.atan2(h, x)
        total += work.time[WEIGHT, j] * angle
    return total


@inner
def share_below(system: System, work: Work, state: Array, z: complex, eps: float) -> float:
    """F(x) = 1 − Im Φ(x + iε)/π, where Φ′ = G:

    Φ = Σ_k p_k log(z − c_k Σ) + (Σ_j ω_j log(1 − e_j γ_j) + Σ_m g_m Σ_m)/r.

    Φ is stationary in Σ and g, so the error of a Newton iterate enters only at second order.
    """
    coupling = 0.0
    for m in range(0, len(work.inner), 3):
        coupling -= work.inner[m] * state[m + 2] + work.inner[m + 2] * state[m]
    time = (time_phase(system, work) + coupling) / system.r
    return 1 - (space_phase(system, work, state, z, eps) + time) / math.pi
