"""A distribution on the positive half-line, interpolated from its cdf and density at nodes."""

import math
from collections.abc import Callable

import numpy as np
from scipy.interpolate import PPoly

from ...arrays import Array
from .curves import ROUNDING

LEAST_ROOM = 1e-6  # steps this much shorter than usual still are far above rounding

Curve = Callable[[Array], tuple[Array, Array]]  # x to density and cdf


class CdfTable:
    """The cdf is a cubic in log x between nodes, and the density is its derivative.

    The cdf runs from 0 to `mass`. At an open end it continues as the power law that matches the
    last node; at a closed end the last node is the edge of the support.
    """

    def __init__(
        self, x: Array, density: Array, cdf: Array, mass: float, open_ends: tuple[bool, bool]
    ) -> None:
        self.x, self.mass = x, mass
        # Slopes within three times the adjacent secants keep the cubics monotone.
        log_x = np.log(x)
        step = log_x[1:] - log_x[:-1]
        secant = (cdf[1:] - cdf[:-1]) / step
        most, slope = 3 * np.maximum(secant, 0), x * density
        slope[1:] = np.minimum(slope[1:], most)
        slope[:-1] = np.minimum(slope[:-1], most)
        # SciPy's Hermite spline spends longer on its checks than the solver does on most tables.
        bend = (slope[:-1] + slope[1:] - 2 * secant) / step
        terms = [bend / step, (secant - slope[:-1]) / step - bend, slope[:-1], cdf[:-1]]
        self._spline = PPoly.construct_fast(np.array(terms), log_x)
        self._tails = []
        for is_open, end, rest in zip(open_ends, (0, -1), (cdf[0], mass - cdf[-1]), strict=True):
            rest = max(rest, 0.0) if is_open else 0.0
            self._tails.append((rest, x[end] * density[end] / rest if rest else 0.0))

    def __call__(self, x: Array) -> tuple[Array, Array]:
        """Density and cdf at positive x."""
        log_x = np.log(x)
        low, high = self._spline.x[[0, -1]]
        within = np.clip(log_x, low, high)
        slope, cdf = np.maximum(self._spline(within, 1), 0), self._spline(within)
        for side, beyond in enumerate((low - log_x, log_x - high)):
            (rest, power), out = self._tails[side], beyond > ROUNDING
            tail = rest * np.exp(-power * beyond[out])
            slope[out], cdf[out] = power * tail, self.mass - tail if side else tail
        return slope / x, np.clip(cdf, 0, self.mass)


def refine(
    curve: Curve, x: Array, coarse: Callable[[Array, Array, Array], Array], passes: int
) -> tuple[Array, Array, Array]:
    """Halve the intervals that `coarse(x, density, cdf)` marks; return x, density and cdf."""
    density, cdf = curve(x)
    for _ in range(passes):
        (split,) = np.nonzero(coarse(x, density, cdf))
        if not len(split):
            break
        low, high = x[split], x[split + 1]
        geometric = np.sign(low) * np.sqrt(np.abs(low * high))
        middle = np.where(low * high > 0, geometric, (low + high) / 2)
        x, density, cdf = np.insert([x, density, cdf], split + 1, [middle, *curve(middle)], 1)
    return x, density, cdf


def trapezoid_error(x: Array, value: Array, slope: Array) -> Array:
    """How far each change in `value` is from the trapezoid rule on its slope in log x."""
    return np.abs(value[1:] - value[:-1] - np.log(x[1:] / x[:-1]) * (slope[:-1] + slope[1:]) / 2)


def room(radii: Array | float, whitened: bool) -> Array:
    """The share of each radius over which a spectrum can change completely.

    A whitened one crowds against the unit circle as others do against the origin, so there every
    least step shrinks with the distance from that circle.
    """
    return np.clip(1 - np.abs(radii), LEAST_ROOM, 1) if whitened else np.ones(np.shape(radii))


def log_grid(low: float, high: float, spacing: float) -> Array:
    """From `low` to `high`, at most `spacing` apart in the logarithm."""
    count = 2 + int(math.log(high / low) / spacing)
    grid = np.exp(np.linspace(math.log(low), math.log(high), count))
    grid[0], grid[-1] = low, high
    return grid


def spanned(start: Array, end: Array) -> tuple[Array, Array]:
    """Every pair (k, i) with i from the lower of start[k] and end[k] up to before the higher."""
    counts = np.abs(end - start)
    step = np.repeat(np.arange(len(counts)), counts)
    return step, np.arange(len(step)) + (np.minimum(start, end) + counts - np.cumsum(counts))[step]
