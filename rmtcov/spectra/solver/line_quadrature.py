"""Quadrature over a power law of variances, with panels that shrink towards a pole."""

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
def power_law_rule(table: Array, mu: float, floor: float, pole: complex) -> int:
    """Fill shares and variances; return the count, or 0 if they do not fit.

    The variances are floor + (μ − 1)(1 − floor)(exp(x) − 1), and x has the density μ exp(−μx).
    """
    scale, ellipse = (mu - 1) * (1 - floor), tuning.LINE_ELLIPSE
    re, im = (pole.real - floor) / scale, pole.imag / scale  # log(1 + that), even if it is tiny
    pole = complex(0.5 * math.log1p(re * (2 + re) + im * im), math.atan2(im, 1 + re))
    shortest = tuning.SHORTEST_PANEL * min(abs(pole), 1.0)
    count, x, total = 0, 0.0, 0.0
    # The integrands grow at most as the square of the variance, and only up to the pole.
    while 2 * min(x, max(pole.real, 0.0)) - mu * x > tuning.LOG_TAIL and x <= tuning.LOG_LARGEST:
        if count == ORDER * LINE_PANELS:
            return 0
        # The longest panel whose Bernstein ellipse clears the pole.
        clear = 2 * (ellipse * abs(pole - x) - (pole.real - x)) / (ellipse**2 - 1)
        length = min(tuning.LONGEST_PANEL / max(mu, 3.0), max(clear, shortest))
        for i in range(ORDER):
            node = x + 0.5 * length * (1 + NODES[i])
            table[WEIGHT, count + i] = length * WEIGHTS[i] * math.exp(-mu * node)
            table[PROFILE, count + i] = floor + scale * math.expm1(node)
            total += table[WEIGHT, count + i]
        count += ORDER
        x += length
    for j in range(count):
        table[WEIGHT, j] /= total
    return count
