"""Quadrature over a law on a half-line, with panels that shrink towards the integrand's pole."""

import cmath
import math

from ...arrays import Array
from . import tuning
from .glue.decorators import kernel
from .system import LINE_PANELS, NODES, ORDER, PROFILE, WEIGHT, WEIGHTS


@kernel
def nearest_pole(qx: float, qy: float, qh: float, x: float, y: float, h: float) -> complex:
    """The complex c at which |Q − c X|² vanishes: (Q·X + i|Q × X|)/|X|²."""
    cross = (qx * y - qy * x) ** 2 + (qy * h - qh * y) ** 2 + (qh * x - qx * h) ** 2
    norm = x * x + y * y + h * h
    if norm < tuning.TINY:
        return complex(0.0, tuning.HUGE)
    return complex((qx * x + qy * y + qh * h) / norm, math.sqrt(cross) / norm)


@kernel
def _log_density(mu: float, student: bool, x: float) -> float:
    """Up to a constant: −μx for the power law, and −(μ/2)(x + exp(−x) − 1) for log(μ/χ²)."""
    return -0.5 * mu * (x + math.expm1(-x)) if student else -mu * x


@kernel
def line_rule(
    table: Array, mu: float, student: bool, floor: float, near: complex, far: complex
) -> int:
    """Fill weights and values, given two poles; return the count, or 0 if they do not fit.

    Student variances are exp(x). Power-law variances are floor + (μ − 1)(1 − floor)(exp(x) − 1).
    """
    scale = 1.0 if student else (mu - 1) * (1 - floor)
    shift = 0.0 if student else floor - scale
    near, far = cmath.log((near - shift) / scale), cmath.log((far - shift) / scale)
    # Start where the density is exp(−40), and let it change by at most exp(12) along a panel.
    x = -math.log(1 + 80 / mu + math.sqrt(160 / mu)) if student else 0.0
    longest = min(3.0, 5 / math.sqrt(mu)) if student else min(4.0, 12 / mu)
    count, total, ellipse = 0, 0.0, tuning.LINE_ELLIPSE
    # The integrands grow at most as the square of the value, and only up to the pole.
    while x <= 0 or _log_density(mu, student, x) + 2 * min(x, max(far.real, 0.0)) > tuning.LOG_TAIL:
        if x > tuning.LOG_LARGEST:
            break
        if count == ORDER * LINE_PANELS:
            return 0
        length = longest
        for where in (near, far):
            # The longest panel whose Bernstein ellipse clears the pole.
            clear = 2 * (ellipse * abs(where - x) - (where.real - x)) / (ellipse**2 - 1)
            length = min(length, max(clear, tuning.SHORTEST_PANEL))
        for i in range(ORDER):
            node = x + 0.5 * length * (1 + NODES[i])
            weight = length * WEIGHTS[i] * math.exp(_log_density(mu, student, node))
            table[WEIGHT, count + i] = weight
            table[PROFILE, count + i] = (
                math.exp(node) if student else floor + scale * math.expm1(node)
            )
            total += weight
        count += ORDER
        x += length
    for j in range(count):
        table[WEIGHT, j] /= total
    return count
