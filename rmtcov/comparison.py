"""How far a simulation is from a limiting law, and how far it may be expected to be.

Every gap is a share of the eigenvalues that are not zero. The constants of the expected gaps are
measured, by `benchmarks/theory/agreement.py` and `benchmarks/theory/verdict.py`.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from .arrays import Array, Floats
from .scenario import Market, Scenario, Student, StudentCommon, StudentSlow, is_lagged
from .spectra import theory
from .spectra.picture import Picture

# Eigenvalues that leak over an edge: per √count over a complex spectrum's, and over a real one's.
_LEAK_IN_PLANE, _LEAK_ON_LINE = 0.35, 0.7
# How much the number of eigenvalues below a point varies: per count^¼ in the plane, and on a line.
_WOBBLE_IN_PLANE, _WOBBLE_ON_LINE = 0.8, 1.4
# A random volatility's gap: per standard deviation seen in so many samples, or else per 1/√draws.
_PER_DEVIATION, _FEWEST_FOR_SPREAD, _PER_DRAW = 1.5, 20, 0.8
_ANGULAR_NOISE = 0.6  # the gap in angles, per 1/√(all the eigenvalues)
# Angles are compared through exp(ikθ) up to this k, which sees polygons of up to 12 corners.
_HARMONICS = np.arange(1, 13)
# The law's angles are read on circles that stand for equal masses, each half cut into arcs.
_CIRCLES, _ARCS = 120, 14
_QUADRATURE_ERROR = 0.01
_FEWEST_HIT = 0.9 * _CIRCLES  # if fewer meet the spectrum, it has needles too thin to be found


@dataclass(frozen=True)
class Distance:
    """The `gap` between samples and a law, the one that a right law leaves, and what it is in."""

    gap: float
    expected: float
    aspect: Literal["values", "radii", "angles"] = "values"

    @property
    def agrees(self) -> bool:
        """Whether finite size and chance explain the gap."""
        return bool(self.gap <= 2 * self.expected)


def _rows(eigenvalues: Array, scenario: Scenario) -> Array:
    values = np.asarray(eigenvalues)
    if not values.size or values.size % scenario.n:
        raise ValueError(f"eigenvalues must be whole samples of {scenario.n}, not {values.size}")
    if not values.any():
        raise ValueError("eigenvalues must not all be zero")
    return values.reshape(-1, scenario.n)


def _outliers(scenario: Scenario) -> int:
    """The eigenvalues of a sample that the law does not count."""
    return len(scenario.assets.planted) + isinstance(scenario.assets, Market)


def _bias(scenario: Scenario, count: float) -> float:
    """What no number of samples removes, with `count` eigenvalues that are not zero.

    About √count of them leak over a complex spectrum's edge, and about one over a real one's.
    """
    leaked = _LEAK_IN_PLANE * math.sqrt(count) if is_lagged(scenario) else _LEAK_ON_LINE
    return (leaked + _outliers(scenario)) / count


def _cancels(scenario: Scenario) -> bool:
    """Dividing by c(0) cancels a volatility that the whole sample shares."""
    return scenario.whitened and isinstance(scenario.distribution, StudentCommon)


def _noise(scenario: Scenario, rows: Floats, count: float) -> float:
    """The gap that chance gives one sample.

    Eigenvalues repel, so their number below a point hardly varies. A random volatility moves them
    all together; how much is read off the samples if there are enough, and else bounded.
    """
    rigid = (_WOBBLE_IN_PLANE * count**0.25 if is_lagged(scenario) else _WOBBLE_ON_LINE) / count
    law = scenario.distribution
    # A slow volatility has the same values in every sample, but EWMA meets them at random.
    steady = isinstance(law, StudentSlow) and not scenario.decay
    if not isinstance(law, Student) or steady or _cancels(scenario):
        return rigid
    if len(rows) >= _FEWEST_FOR_SPREAD:
        points = np.quantile(rows[rows != 0], np.linspace(0.05, 0.95, 10))
        deviation = max(float((rows <= x).sum(axis=1).std()) for x in points)
        return rigid + _PER_DEVIATION * deviation / count
    draws = 1 if isinstance(law, StudentCommon) else scenario.steps / 2
    return rigid + _PER_DRAW / math.sqrt(draws)


def distance(x: Floats, cdf: Floats, eigenvalues: Array, scenario: Scenario) -> Distance:
    """Kolmogorov's distance from whole samples (their moduli when lagged) to a `cdf` given at `x`.

    Both include the zero modes, and the gap leaves them out.
    """
    lagged = is_lagged(scenario)
    rows = _rows(np.abs(eigenvalues) if lagged else eigenvalues, scenario)
    seen = np.searchsorted(np.sort(rows, axis=None), x, side="right") / rows.size
    gap = np.abs(seen - cdf)[np.asarray(x) != 0].max()  # at 0 the zero modes make a jump
    count = int(np.count_nonzero(rows)) / len(rows)
    expected = _bias(scenario, count) + _noise(scenario, rows, count) / math.sqrt(len(rows))
    return Distance(float(gap * scenario.n / count), expected, "radii" if lagged else "values")


def overlay_distance(
    radii: Floats, density: Floats, eigenvalues: Array, scenario: Scenario
) -> Distance:
    """The same for a radial density without the zero modes, such as a published formula."""
    mass = np.cumsum(np.diff(radii) * (density[1:] + density[:-1]) / 2)
    cdf = np.mean(_rows(eigenvalues, scenario) == 0) + np.append(0, mass)
    return distance(radii, cdf, eigenvalues, scenario)


def _moments(angles: Floats, levels: Floats, masses: Floats) -> Array:
    """Σ mass · w · exp(ikθ), with a row for w = 1 and one for w = 2 level − 1.

    A point's level is the share of the spectrum nearer to zero, so the second row sets the outer
    part against the inner.
    """
    return np.array([masses, masses * (2 * levels - 1)]) @ np.exp(1j * np.outer(angles, _HARMONICS))


def _arcs(radius: float, borderlines: list[Array]) -> Floats:
    """Angles that cut the upper half of a circle evenly, and wherever a borderline crosses it."""
    cuts = [np.linspace(0, np.pi, _ARCS + 1)]
    for line in borderlines:
        beyond = np.abs(line) - radius
        step = np.flatnonzero((beyond[:-1] < 0) != (beyond[1:] < 0))
        part = beyond[step] / (beyond[step] - beyond[step + 1])
        crossings = np.angle(line[step] + part * (line[step + 1] - line[step]))
        cuts.append(crossings[crossings > 0])
    return np.unique(np.concatenate(cuts))


def law_angles(picture: Picture, scenario: Scenario) -> Array:
    """The angular moments of a lagged law; NaN where unknown. A round law needs no solve."""
    if picture.radii:
        return np.zeros((2, len(_HARMONICS)))
    if picture.borderlines and not any(line.imag.any() for line in picture.borderlines):
        return np.outer([1, 0], np.where(_HARMONICS % 2, np.nan, 1))  # it lies on the real axis
    levels = (np.arange(_CIRCLES) + 0.5) / _CIRCLES
    radii = np.interp(picture.zero_mass + (1 - picture.zero_mass) * levels, picture.cdf, picture.x)
    nodes = []
    for circle, radius in enumerate(radii):
        cuts = _arcs(radius, picture.borderlines)
        gauss = cuts[:-1, None] + np.outer(np.diff(cuts), 0.5 + np.array([-0.5, 0.5]) / 3**0.5)
        nodes.append((np.full(gauss.size, circle), gauss.ravel(), np.diff(cuts).repeat(2)))
    circles, angles, widths = map(np.concatenate, zip(*nodes, strict=True))
    masses = widths * theory(scenario).density(radii[circles] * np.exp(1j * angles))
    totals = np.bincount(circles, masses)
    if np.count_nonzero(totals) < _FEWEST_HIT:
        return np.full((2, len(_HARMONICS)), np.nan)
    masses /= np.where(totals, totals, 1)[circles] * np.count_nonzero(totals)
    return _moments(angles, levels[circles], masses).real  # the lower half mirrors the upper


def angle_distance(angles: Array, eigenvalues: Array, scenario: Scenario) -> Distance:
    """Half the largest difference from the moments of `law_angles`.

    Moving one eigenvalue changes a moment by at most twice its share, so at least this share of
    the eigenvalues lies in the wrong direction.
    """
    rows = _rows(eigenvalues, scenario)
    values = rows[rows != 0]
    values, even = values[np.argsort(np.abs(values))], np.full(len(values), 1 / len(values))
    gaps = np.abs(_moments(np.angle(values), np.cumsum(even) - even / 2, even) - angles) / 2
    if isinstance(scenario.distribution, StudentCommon) and not _cancels(scenario):
        gaps = gaps[0]  # inner and outer depend on the draws
    count = len(values) / len(rows)
    expected = _QUADRATURE_ERROR + _bias(scenario, count) + _ANGULAR_NOISE / math.sqrt(len(values))
    return Distance(float(np.nan_to_num(gaps).max()), expected, "angles")


def verdict(
    picture: Picture, eigenvalues: Array, scenario: Scenario, angles: Array | None = None
) -> Distance:
    """How whole samples compare with a law: when lagged, the worse of their radii and their angles.

    Pass `angles` to reuse those of `law_angles`, which solves for the density at 4,000 points.
    """
    distances = [distance(picture.x, picture.cdf, eigenvalues, scenario)]
    if picture.lagged:
        angles = law_angles(picture, scenario) if angles is None else angles
        distances.append(angle_distance(angles, eigenvalues, scenario))
    return max(distances, key=lambda each: each.gap / each.expected)
