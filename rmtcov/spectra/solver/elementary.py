"""log and atan2 to double precision without calls or branches, so that their loops vectorise."""

import math

import numpy as np

from .glue.decorators import in_loop

_ROOT_HALF = int(np.float64(math.sqrt(0.5)).view(np.int64))


@in_loop
def _odd_series(x: float, q: float) -> float:
    """x (1 + q/3 + q²/5 + …): artanh x for q = x², and arctan x for q = −x², if |x| < 0.2."""
    tail = 1 / 13 + q * (1 / 15 + q * (1 / 17 + q * (1 / 19 + q / 21)))
    return x * (1 + q * (1 / 3 + q * (1 / 5 + q * (1 / 7 + q * (1 / 9 + q * (1 / 11 + q * tail))))))


@in_loop
def log(x: float) -> float:
    """For a positive x = 2ᵏ m with m near 1: k log 2 + 2 artanh((m − 1)/(m + 1))."""
    bits = np.float64(x).view(np.int64)
    k = (bits - _ROOT_HALF) >> 52
    m = np.int64(bits - (k << 52)).view(np.float64)
    f = (m - 1) / (m + 1)
    return float(np.int32(k) * math.log(2) + 2 * _odd_series(f, f * f))


@in_loop
def atan2(y: float, x: float) -> float:
    """Fold the angle into an octant, then turn it back by π/4 if it is large, and halve it."""
    small, large = min(abs(x), abs(y)), max(abs(x), abs(y))
    turned = small > 0.4142 * large
    t = (small - large if turned else small) / (small + large if turned else large)
    t = t / (1 + math.sqrt(1 + t * t))
    angle = 2 * _odd_series(t, -t * t) + (math.pi / 4 if turned else 0.0)
    angle = math.pi / 2 - angle if abs(y) > abs(x) else angle
    return math.copysign(math.pi - angle if x < 0 else angle, y)
