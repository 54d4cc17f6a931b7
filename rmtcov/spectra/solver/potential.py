"""The distribution function of a Hermitian law, read off its logarithmic potential."""

import math

import numpy as np
from scipy.special import bernoulli, factorial

from ...arrays import Array
from .elementary import atan2, log
from .equation import sector_nodes
from .glue.decorators import in_loop, kernel
from .stable import POTENTIAL
from .system import DH, DX, QX, WEIGHT, System, Weights, Work
from .weights import is_averaged, student_rule

_SERIES = (bernoulli(16) / factorial(np.arange(1, 18)))[2::2].copy()


@in_loop
def _im_dilogarithm(x: float, y: float) -> float:
    """Im Li₂(ζ) at ζ = x + iy, by the Bernoulli series in u = −log(1 − ζ).

    It converges fast after ζ → 1/ζ if |ζ| > 1, and then ζ → 1 − ζ if Re ζ > ½.
    """
    norm = x * x + y * y
    size, angle = 0.5 * log(norm), atan2(y, x)
    inverted = norm > 1
    total = size * (math.copysign(math.pi, y) - angle) if inverted else 0.0
    sign, scale = (-1.0, 1 / norm) if inverted else (1.0, 1.0)
    x, y, own = scale * x, sign * scale * y, sign * complex(size, angle)
    other = complex(0.5 * log((1 - x) * (1 - x) + y * y), atan2(-y, 1 - x))
    u = -own if x > 0.5 else -other
    q, c = u * u, _SERIES
    tail = c[4] + q * (c[5] + q * (c[6] + q * c[7]))
    series = (
        u * (1 - 0.25 * u + q * (c[0] + q * (c[1] + q * (c[2] + q * (c[3] + q * tail)))))
    ).imag
    return total + sign * (-(own * other).imag - series if x > 0.5 else series)


@kernel
def space_phase(system: System, work: Work, state: Array, z: complex, eps: float) -> float:
    """Im Σ_k p_k log(z − c_k Σ)."""
    table, total = work.space, 0.0
    for m in range(system.groups):
        for k in range(sector_nodes(system, work, state, m, z, eps)):
            total += table[WEIGHT, k] * atan2(table[DH, k], table[DX, k])
    return total


@kernel
def _student_phase(weights: Weights, x: complex) -> float:
    """Im ⟨log(1 − Wx)⟩ in the upper half-plane."""
    nodes, total = weights.student[student_rule(weights, x)], 0.0
    for k in range(nodes.shape[1]):
        re, im = nodes[2, k], nodes[3, k]
        rest = complex(re - x.real, im - x.imag) * complex(re, -im)
        size = (rest.real**2 + rest.imag**2) / (re * re + im * im) ** 2
        total += nodes[0, k] * atan2(rest.imag, rest.real) + nodes[1, k] * 0.5 * log(size)
    return total


@kernel
def time_phase(system: System, work: Work) -> float:
    """Im Σ_j ω_j log(1 − e_j γ_j), on the nodes of the last call of the time side."""
    table, oldest, newest, total = work.time, system.weights.oldest, system.weights.newest, 0.0
    if system.weights.student_mu:
        for j in range(work.counts[1]):
            e = 1 / table[QX, j]
            x = complex(-e * table[DX, j], abs(e) * table[DH, j])
            total -= math.copysign(table[WEIGHT, j], e) * _student_phase(system.weights, x)
        return total
    if not system.weights.ewma:
        one = 1.0 * is_averaged(system)  # which then is not part of d
        for j in range(work.counts[1]):
            e = 1 / table[QX, j]
            total += table[WEIGHT, j] * atan2(e * table[DH, j], one + e * table[DX, j])
        return total
    for j in range(work.counts[1]):  # ∫ log(1 − Wζ) dW/W = −Li₂(Wζ)
        x, y = -table[DX, j] / table[QX, j], -table[DH, j] / table[QX, j]
        change = _im_dilogarithm(oldest * x, oldest * y) - _im_dilogarithm(newest * x, newest * y)
        total += table[WEIGHT, j] * change
    return total / system.weights.ewma


@kernel
def share_below(system: System, work: Work, state: Array, z: complex, eps: float) -> float:
    """F(x) = 1 − Im Φ(x + iε)/π, where Φ′ = G:

    Φ = Σ_k p_k log(z − c_k Σ) + (Σ_j ω_j log(1 − e_j γ_j) + Σ_m g_m Σ_m)/r.

    Φ is stationary in Σ and g, so the error of a Newton iterate enters only at second order. For
    free Lévy returns 2 (1 − 1/α) m + 2 log cos θ, times max(1, r), takes the place of gΣ.
    """
    coupling = 0.0
    for m in range(0, len(work.g), 3):
        coupling -= work.g[m] * state[m + 2] + work.g[m + 2] * state[m]
    if system.stable.alpha < 2:
        coupling = work.stable[POTENTIAL].imag
    time = (time_phase(system, work) + coupling) / system.r
    return 1 - (space_phase(system, work, state, z, eps) + time) / math.pi
