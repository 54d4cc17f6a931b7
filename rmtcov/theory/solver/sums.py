"""The sum that both sides of the equation are made of.

Each node has a displacement d in three dimensions. A side adds up the inversions d/|d|², and their
derivative J = (|d|² − 2 d dᵀ)/|d|⁴. A result lists the three components of the first sum, then
the entries xx, yy, hh, xy, xh and yh of the second.
"""

import math

from ...arrays import Array
from .jit import inner
from .system import DH, DX, DY, QX, QY, WEIGHT, System

Sums = tuple[float, float, float, float, float, float, float, float, float]


@inner
def invert(table: Array, count: int, a: int, b: int) -> Sums:
    """Σ weight · a · d/|d|² and Σ weight · a · b · J, with `a` and `b` naming rows."""
    sx = sy = sh = xx = yy = hh = xy = xh = yh = 0.0
    for j in range(count):
        x, y, h = table[DX, j], table[DY, j], table[DH, j]
        inverse = 1.0 / (x * x + y * y + h * h)
        first = table[WEIGHT, j] * table[a, j] * inverse
        sx += first * x
        sy += first * y
        sh += first * h
        second = first * (table[b, j] * inverse)
        fx, fy = second * x, second * y
        xx += fx * x
        yy += fy * y
        hh += second * h * h
        xy += fx * y
        xh += fx * h
        yh += fy * h
    return sx, sy, sh, yy + hh - xx, xx + hh - yy, xx + yy - hh, -2 * xy, -2 * xh, -2 * yh


@inner
def _moments(centre: float, start: float, length: float, across: float) -> tuple[float, ...]:
    """Integrals over t of 1/w, t/w, c/w, c/w², c t/w² and c t²/w².

    Here w = t² + across and c = t + centre, and c runs from `start` over `length`.
    """
    t0 = start - centre
    t1 = t0 + length
    w0, w1 = t0 * t0 + across, t1 * t1 + across
    if length * length < 0.003 * min(w0, w1):  # the closed forms cancel; three Gauss nodes suffice
        i0 = i1 = j0 = k0 = k1 = k2 = 0.0
        for node, weight in ((0.1127016653792583, 5.0), (0.5, 8.0), (0.8872983346207417, 5.0)):
            t, c = t0 + node * length, start + node * length
            inverse = 1.0 / (t * t + across)
            first = weight / 18 * length * inverse
            second = first * c * inverse
            i0, i1, j0 = i0 + first, i1 + first * t, j0 + first * c
            k0, k1, k2 = k0 + second, k1 + second * t, k2 + second * t * t
        return i0, i1, j0, k0, k1, k2
    root = math.sqrt(across)
    i0 = math.atan2(root * length, across + t0 * t1) / root
    i1 = 0.5 * math.log(w1 / w0)
    if t0 * t1 > 1e6 * across:
        m0 = length * (t0 * t0 + t0 * t1 + t1 * t1) / (3 * (t0 * t1) ** 3)
    else:
        m0 = (i0 + t1 / w1 - t0 / w0) / (2 * across)
    m1 = 0.5 * (1 / w0 - 1 / w1)
    m2, m3 = i0 - across * m0, i1 - across * m1
    return i0, i1, i1 + centre * i0, m1 + centre * m0, m2 + centre * m1, m3 + centre * m2


@inner
def invert_weighted(system: System, table: Array, count: int, a: int, b: int) -> Sums:
    """As `invert`, averaged over the EWMA weights W; the rows of d hold Γ, and d = Q + W Γ.

    The weights have the law dW/(ϑW), so the averages of W d/|d|² and W² J are integrals along a
    straight segment. With n = Γ/|Γ| and D the part of Q across n, that segment is d = D + t n.
    """
    sx = sy = sh = xx = yy = hh = xy = xh = yh = 0.0
    for j in range(count):
        x, y, h = table[DX, j], table[DY, j], table[DH, j]
        norm = math.sqrt(x * x + y * y + h * h)
        x, y, h = x / norm, y / norm, h / norm
        qx, qy = table[QX, j], table[QY, j]
        along, turn = qx * x + qy * y, qx * y - qy * x
        px, py, ph = y * turn + h * h * qx, h * h * qy - x * turn, -along * h
        across = px * px + py * py + ph * ph + system.blur**2 + 1e-200
        length = norm * system.ewma  # newest − oldest = ϑ
        i0, i1, j0, k0, k1, k2 = _moments(-along, norm * system.oldest, length, across)
        first = table[WEIGHT, j] * table[a, j] / length
        sx += first * (px * i0 + x * i1)
        sy += first * (py * i0 + y * i1)
        sh += first * (ph * i0 + h * i1)
        second = first * table[b, j] / norm
        ax, ay, ah = px * k0 + x * k1, py * k0 + y * k1, ph * k0 + h * k1
        bx, by, bh = px * k1 + x * k2, py * k1 + y * k2, ph * k1 + h * k2
        xx += second * (j0 - 2 * (px * ax + x * bx))
        yy += second * (j0 - 2 * (py * ay + y * by))
        hh += second * (j0 - 2 * (ph * ah + h * bh))
        xy -= 2 * second * (px * ay + x * by)
        xh -= 2 * second * (px * ah + x * bh)
        yh -= 2 * second * (py * ah + y * bh)
    return sx, sy, sh, xx, yy, hh, xy, xh, yh


@inner
def guard(system: System, table: Array, count: int, a: int, b: int) -> tuple[float, ...]:
    """A term for s alone that keeps a traced borderline 3 blurs away from the EWMA weights.

    The true distance δ can be exp(−2tϑr), which no step can resolve. The term
    4tr (3 blur)³ Σ weight · a · W² u/|d|⁴ at the oldest and newest W adds (3 blur/δ)³ to the
    stability L. Returned are its value and its derivatives along d.
    """
    strength = 4 * system.lag * system.r * (3 * system.blur) ** 3
    value = dx = dy = dh = 0.0
    for weight in (system.oldest, system.newest):
        for j in range(count):
            x, y = table[QX, j] + weight * table[DX, j], table[QY, j] + weight * table[DY, j]
            inverse = 1.0 / (x * x + y * y)
            term = strength * table[WEIGHT, j] * table[a, j] * (weight * inverse) ** 2
            value += term * table[DH, j]
            slope = -4 * term * table[DH, j] * table[b, j] * weight * inverse
            dx, dy, dh = dx + slope * x, dy + slope * y, dh + term * table[b, j]
    return value, dx, dy, dh
