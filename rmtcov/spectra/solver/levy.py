"""The equal-time estimator of free Lévy returns, as a free product of three laws.

The unknowns are the logarithms of Σ, g, G₊ and G₋. They obey

    m = r M_C(1/Σ) = M_A(1/g) = k m_L,    m_L = (m₊ + m₋)/2,    m_± = b_± G_±^α,
    q = (1 + m_±)/G_±,                    z = m m_L q²/(Σ g (1 + m_L)²),

where k = max(1, r), and G_± are the Green functions of the free stable laws with skew ±β at q.
"""

import cmath
import math

from ...arrays import Array
from .equation import space_side, time_side
from .glue.by_address import by_address
from .glue.decorators import entry, kernel
from .linear import copy, factor, substitute
from .newton import COLUMNS, DEPTH, DX_H, DX_X, G_H, G_X, GAIN, SHARE
from .potential import space_phase, time_phase
from .system import System, Work

Stable = tuple[float, complex, complex]  # α, b₊ and b₋


@kernel
def _transforms(system: System, work: Work, logs: Array) -> tuple[complex, ...]:
    """r M_C and M_A, each followed by its logarithmic derivative."""
    sigma, g, state = cmath.exp(logs[0]), cmath.exp(logs[1]), work.saved[0]
    state[0], state[1], state[2] = sigma.real, 0.0, -sigma.imag
    space_side(system, work, state, 1 + 0j, 0.0)
    space = complex(work.g[0], -work.g[2])
    d_space = complex(work.dg_dsigma[0, 0], -work.dg_dsigma[2, 0])
    work.g[0], work.g[1], work.g[2] = g.real, 0.0, -g.imag
    time_side(system, work)
    time = complex(work.sigma[0], -work.sigma[2])
    d_time = complex(work.dsigma_dg[0, 0], -work.dsigma_dg[2, 0])
    return sigma * space, 1 + sigma * d_space / space, g * time, 1 + g * d_time / time


@kernel
def _physical(logs: Array, z: complex, plus: complex, mean: complex) -> bool:
    """Whether every unknown lies in the half-plane that makes the solution unique."""
    for i in range(4):
        if not -math.pi - 1e-14 < logs[i].imag < 1e-14:
            return False
    half = cmath.phase(1 + plus) - logs[2].imag
    ratio = abs(cmath.phase(mean / (1 + mean)))
    total = 2 * half - 2 * ratio - logs[0].imag - logs[1].imag
    return -1e-13 < half < 0.5 * math.pi + 1e-13 and abs(total - cmath.phase(z)) < 1


@kernel
def _newton(system: System, work: Work, stable: Stable, z: complex, scratch: Array) -> bool:
    """Rows 0 to 3 of `scratch` hold the Jacobian, 4 the unknowns, and 5 their slope in log z."""
    alpha, logs, step = stable[0], scratch[4], scratch[5]
    for _ in range(9):
        space, d_space, time, d_time = _transforms(system, work, logs)
        plus, minus = stable[1] * cmath.exp(alpha * logs[2]), stable[2] * cmath.exp(alpha * logs[3])
        mean = 0.5 * (plus + minus)
        m = max(1.0, system.r) * mean
        q = (1 + plus) * cmath.exp(-logs[2])
        m_plus, m_minus = 0.5 * alpha * plus / mean, 0.5 * alpha * minus / mean
        q_plus, q_minus = alpha * plus / (1 + plus) - 1, alpha * minus / (1 + minus) - 1
        rows = (
            (d_space, 0j, -m_plus, -m_minus),
            (0j, d_time, -m_plus, -m_minus),
            (0j, 0j, q_plus, -q_minus),
            (-1 + 0j, -1 + 0j, 2 * m_plus / (1 + mean) + 2 * q_plus, 2 * m_minus / (1 + mean)),
        )
        for i in range(4):
            for j in range(4):
                scratch[i, j] = rows[i][j]
        step[0], step[1] = cmath.log(m / space), cmath.log(m / time)
        step[2] = cmath.log((1 + minus) * cmath.exp(-logs[3]) / q)
        step[3] = cmath.log(z * cmath.exp(logs[0] + logs[1]) * ((1 + mean) / q) ** 2 / (m * mean))
        factor(scratch, work.pivots, 4)
        substitute(scratch, work.pivots, 4, step)
        error = abs(step[0]) + abs(step[1]) + abs(step[2]) + abs(step[3])
        if not error < 6:
            return False
        for i in range(4):
            logs[i] += step[i]
        if error < 1e-7:
            step[0], step[1], step[2], step[3] = 0j, 0j, 0j, 1 + 0j
            substitute(scratch, work.pivots, 4, step)
            plus = stable[1] * cmath.exp(alpha * logs[2])
            return _physical(logs, z, plus, 0.5 * (plus + stable[2] * cmath.exp(alpha * logs[3])))
    return False


@kernel
def _walk(
    system: System,
    work: Work,
    stable: Stable,
    start: complex,
    end: complex,
    tries: int,
    scratch: Array,
) -> bool:
    """Continue the solution along a straight line in log |z| and log arg z."""
    here, done, stride = start, 0.0, 1.0
    copy(scratch[4], scratch[6], 4)
    copy(scratch[5], scratch[7], 4)
    for _ in range(tries):
        share = min(1.0, done + stride)
        angle = cmath.phase(start) ** (1 - share) * cmath.phase(end) ** share
        z = cmath.rect(abs(start) ** (1 - share) * abs(end) ** share, angle)
        for i in range(4):
            scratch[4, i] = scratch[6, i] + scratch[7, i] * cmath.log(z / here)
        leap = abs(scratch[4, 0] - scratch[6, 0]) + abs(scratch[4, 1] - scratch[6, 1])
        if leap > 20 or not _newton(system, work, stable, z, scratch):
            stride = 0.4 * (share - done)
            continue
        if share == 1:
            return True
        copy(scratch[4], scratch[6], 4)
        copy(scratch[5], scratch[7], 4)
        here, done, stride = z, share, 1.7 * stride
    return False


@kernel
def _descend(system: System, work: Work, stable: Stable, z: complex, scratch: Array) -> bool:
    """Start where m is small and everything is a power of z, then walk to |z| i and on to z."""
    alpha, k = stable[0], max(1.0, system.r)
    log_q = complex(math.log(1e3 * k / min(1.0, system.r)) / alpha, 0.25 * math.pi)
    m = 0.5 * k * (stable[1] + stable[2]) * cmath.exp(-alpha * log_q)
    scratch[4, 0], scratch[4, 1] = cmath.log(m / system.r), cmath.log(m)
    scratch[4, 2] = scratch[4, 3] = -log_q
    start = system.r / k * cmath.exp(2 * log_q)
    return (
        _newton(system, work, stable, start, scratch)
        and _walk(system, work, stable, start, 1j * abs(z), 300, scratch)
        and _walk(system, work, stable, 1j * abs(z), z, 300, scratch)
    )


@entry
def solve_levy(
    given: System, memory: Work, stable: Stable, points: Array, scratch: Array, results: Array
) -> None:
    """Fill `results` as `solve_points` does, at points z in the upper half-plane.

    The cdf comes from Φ = log z + (1/r) ∫ m d log z, in which each factor of z integrates exactly.
    """
    system, work = by_address(given), by_address(memory)
    alpha, k, solved = stable[0], max(1.0, system.r), False
    for n in range(len(points)):
        z, row = points[n], results[n]
        solved = solved and _walk(system, work, stable, points[n - 1], z, 3, scratch)
        solved = solved or _descend(system, work, stable, z, scratch)
        for i in range(COLUMNS):
            row[i] = 0.0 if solved else math.nan
        if not solved:
            continue
        logs, slope = scratch[4], scratch[5]
        plus, minus = stable[1] * cmath.exp(alpha * logs[2]), stable[2] * cmath.exp(alpha * logs[3])
        mean = 0.5 * (plus + minus)
        green = (1 + k * mean / system.r) / z
        d_green = (
            0.5 * k * alpha * (plus * slope[2] + minus * slope[3]) / (system.r * z) - green
        ) / z
        row[G_X], row[G_H], row[DX_X], row[DX_H] = (
            green.real,
            -green.imag,
            d_green.real,
            -d_green.imag,
        )
        row[DEPTH] = abs(mean.imag) + 1e-300
        row[GAIN] = (
            abs(0.5 * alpha * (plus * slope[2] + minus * slope[3])) * cmath.phase(z) / row[DEPTH]
        )
        _transforms(system, work, logs)
        own = 2 * (1 - 1 / alpha) * mean.imag - cmath.phase(1 + plus) - cmath.phase(1 + minus)
        own -= 2 * abs(cmath.phase(1 + mean))
        phase = cmath.phase(z) + space_phase(system, work, work.saved[0], 1 + 0j, 0.0)
        row[SHARE] = 1 - (phase + (time_phase(system, work) + k * own) / system.r) / math.pi
