"""A lagged spectrum on circles around the origin, with no knowledge of its borderlines.

With f = zG, the share of the eigenvalues within a circle is the mean of Re f over it, and its
derivative in log R is the mean of 2πR²ρ. Panels in angle are halved until Simpson's rule on ∂f/∂θ
gives the change of f. That finds a band however thin it is, since f jumps across it.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ..solver.points import solve
from ..solver.system import System

# A circle starts with a panel for each turn of the phase, but within these numbers.
FEWEST_PANELS, MOST_PANELS = 4, 16
NARROWEST = 1e-6  # radians; the mass of a thinner needle is read off the jump in f
FAINT = 0.1  # of the error allowed in the cdf: a density below this need not be resolved
MOST_POINTS = 20_000  # per circle; more are needed only where rounding makes f flicker


class Accuracy(NamedTuple):
    """What one panel may get wrong."""

    cdf: float
    density: float  # as a share of the circle's whole
    bend: float  # the same, for straight lines between its points
    rough: bool


# By trial against traced laws, whose cdf they then match to about 1e-5, 1e-4 and 1e-3.
EXACT = Accuracy(1e-5, 1e-4, 1.0, False)
SHARP = Accuracy(1e-4, 2e-3, 5e-3, True)
DRAFT = Accuracy(2e-3, 2e-2, 3e-2, True)


class SolvedCircle(NamedTuple):
    """The points of one circle between two mirror lines, and what they add up to."""

    radius: float
    density: float  # per unit radius
    cdf: float  # the zero modes included
    angles: Array
    height: Array  # 2πR²ρ at each angle, which is positive inside the spectrum


class _Points(NamedTuple):
    circle: Array
    angle: Array
    value: Array  # f
    slope: Array  # ∂f/∂θ
    height: Array
    states: Array


def _solved(
    system: System, radii: Array, circle: Array, angle: Array, starts: Array | None, rough: bool
) -> _Points:
    z = radii[circle] * np.exp(1j * angle)
    solution = solve(system, z, starts=starts, rough=rough)
    value = z * solution.green
    slope = 1j * value + z * (z.real * solution.green_y - z.imag * solution.green_x)
    height = 2 * np.pi * radii[circle] ** 2 * solution.area_density
    return _Points(circle, angle, value, slope, height, solution.states)


def _between(points: _Points, pairs: Array) -> Array:
    """States to start from; Newton's method leaves a spectrum more easily than it enters."""
    inside = points.height[pairs] > 0
    weights = np.where(inside.any(axis=1, keepdims=True), inside, 1.0)
    return np.einsum("pk,pks->ps", weights / weights.sum(axis=1)[:, None], points.states[pairs])


def circles(system: System, folds: int, radii: Array, accuracy: Accuracy) -> list[SolvedCircle]:
    """Solve on each circle between the angles 0 and π/folds."""
    wedge, count = np.pi / folds, int(np.clip(system.phase.lag, FEWEST_PANELS, MOST_PANELS))
    angles = np.tile(np.linspace(0, wedge, 2 * count + 1), (len(radii), 1))
    angles[1::2] = angles[1::2, ::-1]  # to and fro, so that each point starts from a neighbour
    which = np.repeat(np.arange(len(radii)), 2 * count + 1)
    points = _solved(system, radii, which, angles.ravel(), None, accuracy.rough)
    order = np.lexsort((points.angle, which)).reshape(angles.shape)
    panels = np.stack([order[:, :-1:2], order[:, 1::2], order[:, 2::2]], axis=2).reshape(-1, 3)
    while True:
        circle, width = points.circle[panels[:, 0]], points.angle[panels] @ [-1, 0, 1]
        value, slope, height = points.value[panels], points.slope[panels], points.height[panels]
        jump = value @ [-1, 0, 1] - width * (slope @ [1, 4, 1]) / 6
        mass = width * (height @ [1, 4, 1]) / 6
        least = FAINT * accuracy.cdf * wedge
        total = np.bincount(circle, np.maximum(mass, np.abs(jump)))[circle] + least
        split = np.abs(jump) * width > accuracy.cdf * wedge
        split |= np.abs(jump) > accuracy.density * total + least
        split |= width * np.abs(height @ [1, -2, 1]) / 12 > accuracy.bend * total
        # Where a borderline crosses at a shallow angle, f hardly shows that the density jumps.
        cut = height.any(axis=1) & ~height.all(axis=1)
        split |= cut & (width * height.max(axis=1) / 6 > accuracy.density * total)
        if not (split := split & (width > NARROWEST)).any():
            break
        if len(points.angle) > MOST_POINTS * len(radii):
            raise NotConverged("rounding errors hide the shape of the spectrum")
        pairs = panels[split][:, [0, 1, 1, 2]].reshape(-1, 2)
        halves = np.insert(pairs, 1, len(points.angle) + np.arange(len(pairs)), axis=1)
        where = points.circle[pairs[:, 0]], points.angle[pairs].mean(axis=1)
        added = _solved(system, radii, *where, _between(points, pairs), accuracy.rough)
        points = _Points(*map(np.concatenate, zip(points, added, strict=True)))
        panels = np.concatenate([panels[~split], halves])
    # 2πR²ρ = ∂ Re f/∂ log R − ∂ Im f/∂θ, so a needle between the points holds −Im of the jump.
    # That is negative if a point lies in the needle, and Simpson's rule has made too much of it.
    missed = (width <= NARROWEST) & (np.abs(jump.imag) > accuracy.density * total)
    needle = -jump.imag * missed
    points.height[panels[:, 1]] += 1.5 * np.maximum(needle, 0) / width
    flux = width * (value @ [7, 16, 7]) / 30 + width**2 * (slope @ [1, 0, -1]) / 60
    density, cdf = (np.bincount(circle, each) / wedge for each in (mass + needle, flux.real))
    order = np.lexsort((points.angle, points.circle))
    parts = np.split(order, np.cumsum(np.bincount(points.circle))[:-1])
    return [
        SolvedCircle(radius, density[k] / radius, cdf[k], points.angle[part], points.height[part])
        for k, (radius, part) in enumerate(zip(radii, parts, strict=True))
    ]
