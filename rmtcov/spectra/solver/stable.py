"""Free Lévy returns: the Gaussian equation with one more factor.

Read each triple as a quaternion. With S the space side's (g, −v), and m = ΣS,

    Γ = S k(m),    Σ = k(m) T(Γ),    k(m) = (−m)^(1 − 2/α) cos(αθ + η)^(2/α)/cos²θ,

where T is the time side and m is divided by max(1, r). The angle θ is 0 without skew, and solves
(1 + m) tan θ = m tan(αθ + η). A function of a quaternion is fixed by its value at one eigenvalue.
"""

import cmath
import math

from ...arrays import Array
from . import tuning
from .glue.decorators import in_loop, kernel
from .system import System, Work

Vector = tuple[float, float, float]
# Entries of `work.stable`, all from the latest evaluation: m, θ, k, the potential's term, and u.
MOMENT, ANGLE, FACTOR, POTENTIAL, HEIGHT = range(5)
# Columns of a block of `work.turns`: F, then ∂F/∂a and ∂F/∂c.
VALUE, BY_A, BY_C = 0, 1, 4


@in_loop
def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@in_loop
def _cross(a: Vector, b: Vector, scale: float) -> Vector:
    x, y = a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2]
    return scale * x, scale * y, scale * (a[0] * b[1] - a[1] * b[0])


@kernel
def _angle(alpha: float, skew: float, m: complex, theta: complex) -> tuple[complex, complex]:
    """Newton's method from θ on sin θ cos ψ = m sin(ψ − θ), ψ = αθ + η; θ and dθ/dm, or NaN."""
    for _ in range(tuning.MOST_STEPS):
        sin, cos, psi = cmath.sin(theta), cmath.cos(theta), alpha * theta + skew
        sin_psi, cos_psi = cmath.sin(psi), cmath.cos(psi)
        gap = sin_psi * cos - cos_psi * sin
        slope = (1 + m - m * alpha) * cos * cos_psi - (alpha - m + m * alpha) * sin * sin_psi
        step = (m * gap - sin * cos_psi) / (slope + tuning.TINY)
        if not abs(step) < tuning.LONGEST_ANGLE_STEP:
            break
        theta += step
        if abs(step) < tuning.ANGLE_TOLERANCE:
            return theta, gap / (slope + tuning.TINY)
    return complex(math.nan), 0j


@kernel
def _skew_angle(system: System, work: Work, m: complex) -> tuple[complex, complex]:
    """θ and dθ/dm on the branch with θ(0) = 0, from the latest m if that is near, or else from 0.

    The path bends away from the real axis, on which two branches can meet at m = −1.
    """
    alpha, skew, last = system.stable.alpha, system.stable.skew, work.stable[MOMENT]
    if abs(m - last) < tuning.NEAR_MOMENT * min(abs(m), abs(1 + m)):
        theta, slope = _angle(alpha, skew, m, work.stable[ANGLE])
        if theta == theta:
            return theta, slope
    here, theta, slope, done, stride = 0j, 0j, complex(math.tan(skew)), 0.0, 1.0
    for _ in range(tuning.MOST_STRIDES):
        share = min(done + stride, 1.0)
        goal = share * (m + 1j * abs(m) * (1 - share))
        change = slope * (goal - here)
        found, found_slope = _angle(alpha, skew, goal, theta + change)
        if not abs(change) + abs(found - theta) < 2 * tuning.LONGEST_ANGLE_STEP:
            stride = (share - done) / 4
        elif share == 1:
            return found, found_slope
        else:
            here, theta, slope, done, stride = goal, found, found_slope, share, 2 * stride
    return complex(math.nan), 0j


@kernel
def _factor(system: System, work: Work, moment: complex) -> tuple[complex, complex]:
    """k and d log k/dm in the upper half-plane; sets `work.stable`."""
    alpha, ratio = system.stable.alpha, max(system.r, 1.0)
    m = moment * (1 / ratio)
    log_k, growth = (1 - 2 / alpha) * cmath.log(-m), (1 - 2 / alpha) / (m + tuning.TINY)
    potential = 2 * (1 - 1 / alpha) * m
    if system.stable.skew:
        theta, slope = _skew_angle(system, work, m)
        psi = alpha * theta + system.stable.skew
        log_cos = cmath.log(cmath.cos(theta))
        log_k += 2 / alpha * cmath.log(cmath.cos(psi)) - 2 * log_cos
        growth += 2 * slope * (cmath.tan(theta) - cmath.tan(psi))
        potential += 2 * log_cos
        work.stable[MOMENT], work.stable[ANGLE] = m, theta
    work.stable[POTENTIAL] = ratio * potential
    return cmath.exp(log_k), growth * (1 / ratio)


@kernel
def _turn(a: Vector, c: Vector, size: float, k: complex, slope: complex, out: Array) -> None:
    """F = Re k · a + Im k · w, which turns a in the plane of a and c, and its derivatives.

    `size` is |a × c|, k has the derivative `slope` at m = a·c + i size, and w = a × (a × c)/size.
    """
    normal = _cross(a, c, 1 / size)
    w, across, twist = _cross(a, normal, 1.0), _cross(c, normal, 1.0), k.imag / size
    for i in range(3):
        by_dot = (slope.real + twist) * a[i] + slope.imag * w[i]
        by_size = (slope.real - twist) * w[i] - slope.imag * a[i]
        out[i, VALUE] = k.real * a[i] + k.imag * w[i]
        for j in range(3):
            out[i, BY_A + j] = by_dot * c[j] + by_size * across[j] - 2 * twist * c[i] * a[j]
            out[i, BY_C + j] = by_dot * a[j] - by_size * w[j]
        out[i, BY_A + i] += k.real + twist * _dot(a, c)
        out[i, BY_C + i] -= twist * _dot(a, a)


@kernel
def before_time(system: System, work: Work, state: Array) -> None:
    """Replace S in `g` by Γ. `turns` gets Γ and the conjugate of Σ/k, with their derivatives."""
    a, c = (work.g[0], work.g[1], work.g[2]), (state[0], -state[1], -state[2])
    dot, cross = _dot(a, c), _cross(a, c, 1.0)
    size = math.sqrt(_dot(cross, cross) + (tuning.LEAST_HEIGHT * dot) ** 2)
    k, growth = _factor(system, work, complex(dot, size))
    inverse = k.conjugate() * (1 / (k.real**2 + k.imag**2))
    _turn(a, c, size, k, k * growth, work.turns[0])
    _turn(c, a, size, inverse, -inverse * growth, work.turns[1])
    # In the plane of a Hermitian system m is a complex number, and may be the lower eigenvalue.
    lower = cross[1] > 0
    work.stable[FACTOR] = k.conjugate() if lower else k
    work.stable[POTENTIAL] *= -1.0 if lower else 1.0
    for i in range(3):
        work.g[i], work.turns[0, i, VALUE] = work.turns[0, i, VALUE], a[i]
    work.stable[HEIGHT] = work.g[2]


@kernel
def after_time(work: Work, state: Array) -> None:
    """Restore S, and replace T in `sigma` by Σ + |k| (T − Σ/k), whose fixed point is the same.

    Unlike kT, that stays a triple. `dsigma_dg` becomes its derivative by S, and `matrix` is set to
    the derivative of Σ − `sigma` at a fixed S.
    """
    size, gamma, lowered = abs(work.stable[FACTOR]), work.turns[0], work.turns[1]
    for i in range(3):
        sign, by_gamma = -1.0 if i else 1.0, work.dsigma_dg[i]
        x, y, h = by_gamma[0], by_gamma[1], by_gamma[2]
        work.g[i] = gamma[i, VALUE]
        work.sigma[i] = state[i] + size * (work.sigma[i] - sign * lowered[i, VALUE])
        for j in range(3):
            by_s = x * gamma[0, BY_A + j] + y * gamma[1, BY_A + j] + h * gamma[2, BY_A + j]
            by_c = x * gamma[0, BY_C + j] + y * gamma[1, BY_C + j] + h * gamma[2, BY_C + j]
            by_gamma[j] = size * (by_s - sign * lowered[i, BY_C + j])
            work.matrix[i, j] = (size if j else -size) * (by_c - sign * lowered[i, BY_A + j])


@in_loop
def is_physical(system: System, work: Work) -> bool:
    """Whether u > 0. For Gaussian returns that follows from s > 0, but k can turn Γ too far."""
    return system.stable.alpha == 2 or work.stable[HEIGHT].real > 0


@kernel
def relax(system: System, work: Work, state: Array) -> None:
    """Move Σ towards kT at z = 0, where both are complex numbers, by a step in the logarithm.

    For a small m, log kT falls at most 4/α − 2 times as fast as log Σ rises, so α/4 of it is safe.
    """
    sigma, k = complex(state[0], -state[2]), work.stable[FACTOR]
    image = sigma + k * (1 / abs(k)) * (complex(work.sigma[0], -work.sigma[2]) - sigma)
    sigma *= cmath.exp(system.stable.alpha / 4 * cmath.log(image / (sigma + tuning.TINY)))
    state[0], state[2] = sigma.real, -sigma.imag
