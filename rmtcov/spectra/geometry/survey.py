"""A lagged spectrum known only from circles: one with heavy tails, or one that defies tracing."""

import math
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from ..solver.system import System
from . import circles, contours
from .borderlines import LAST_ODDS, search_radii
from .curves import UNIT_CIRCLE
from .table import CdfTable, room, trapezoid_error

# From the first circle outward and inward, in log R. The steps grow because tails are power laws.
OFFSETS = np.array([0.5, 1.5, 2.7, 4.2, 6, 8.5, 12, 17, 24, 34, 48, 68, 96])
AT_ONCE = 3  # of these are solved each way before the tails are looked at
HEAVY_REACH = 1e40  # times the Gaussian bound: a Lévy tail at α = 0.5 is down to 1e-10 there


class SurveyPlan(NamedTuple):
    """How closely circles are set."""

    accuracy: circles.Accuracy
    tail: float  # the mass left beyond either end: several times the error of a circle
    error: float  # of the trapezoid rule between two circles, far above that of the table's cubic
    most_mass: float  # between two circles, so that the shape in angle is followed
    closest: float  # in log R, for mass
    closest_edge: float  # in log R, where a borderline turns or moves fast
    most_circles: int  # beyond these, none is added for the sake of a borderline


SHARP = SurveyPlan(circles.SHARP, 3e-4, 4e-4, 0.05, 1e-3, 0.01, 200)
DRAFT = SurveyPlan(circles.DRAFT, 4e-3, 6e-3, 0.15, 0.02, 0.08, 50)
OWN_ERROR = 0.1  # of the mass between two circles, which limits the error in a tail
UNEVEN, SIZEABLE = 3, 10  # times its neighbour's length and the plan's error: a step to distrust
MOST_BEYOND, MOST_FALL = 0.02, 0.01  # far above any plan's errors, and so signs of a wrong solution
FAST_EDGE = 0.15  # an end of an arc moves fast if it changes its angle by this between circles


def known_radii(system: System) -> tuple[float, float]:
    """Between these a circle can be solved. Beyond, the cdf is flat or continues as a power."""
    zero, _, far = search_radii(system)
    if system.whitened:
        return 3 * zero, LAST_ODDS / (1 + LAST_ODDS)
    return 3 * zero, far * (HEAVY_REACH if system.heavy_tailed else 1)


def columns(found: list[circles.SolvedCircle]) -> Array:
    """The radii, the radial densities and the cdf."""
    return np.array([each[:3] for each in found]).T


def polar(found: list[circles.SolvedCircle]) -> contours.Polar:
    """The shape of the density in angle."""
    angles, heights = [each.angles for each in found], [each.height for each in found]
    return contours.on_common_angles(columns(found)[0], angles, heights)


class Survey:
    """Circles, set closely enough to interpolate between them. The borderlines are contoured."""

    def __init__(self, system: System, folds: int, zero_mass: float, plan: SurveyPlan) -> None:
        self._system, self._folds, self._zero_mass, self._plan = system, folds, zero_mass, plan
        self._unbounded = math.isfinite(system.tail_exponent)

    def _added(self, found: list[circles.SolvedCircle], radii: Array) -> list[circles.SolvedCircle]:
        more = circles.circles(self._system, self._folds, radii, self._plan.accuracy)
        return sorted(found + more, key=lambda circle: circle.radius)

    def _spanning(self) -> list[circles.SolvedCircle]:
        """Step both ways from the typical radius until only the tails are left."""
        system, tail = self._system, self._plan.tail * (1 - self._zero_mass)
        middle, (low, high) = math.sqrt(system.low * system.top), known_radii(system)
        found: list[circles.SolvedCircle] = []
        ways = [-1, 1]
        for first in range(0, len(OFFSETS), AT_ONCE):
            steps = np.exp(np.outer(ways, OFFSETS[first : first + AT_ONCE]))
            radii = steps / (1 + steps) if system.whitened else middle * steps
            found = self._added(found, np.unique(np.clip(radii, low, high)))
            inner, outer = found[0], found[-1]
            ways = [-1] if inner.cdf - self._zero_mass > tail and inner.radius > low else []
            ended = 1 - outer.cdf < tail and (self._unbounded or not outer.density)
            if not ended and outer.radius < high:
                ways.append(1)
            if not ways:
                break
        return found

    def _coarse(self, found: list[circles.SolvedCircle]) -> Array:
        """Which neighbours need a circle between them."""
        (x, density, cdf), plan, mass = columns(found), self._plan, 1 - self._zero_mass
        length = np.diff(np.log(x)) / room(x[:-1], self._system.whitened)
        held = np.diff(cdf) / mass
        error = trapezoid_error(x, cdf, x * density) / mass
        coarse = (error > np.minimum(plan.error, OWN_ERROR * held + plan.tail)) | (
            held > plan.most_mass
        )
        # The rule can be right by chance, so no long step is left beside a much shorter one.
        beside = np.minimum(np.append(length[1:], np.inf), np.append(np.inf, length[:-1]))
        coarse |= (length > UNEVEN * beside) & (held > SIZEABLE * plan.error)
        coarse &= length > plan.closest
        if not self._system.heavy_tailed and len(found) < plan.most_circles:
            arcs = [contours.arcs(each.angles, each.height) for each in found]
            for k in np.flatnonzero((length > plan.closest_edge) & (cdf[1:] > self._floor)):
                inner, outer = arcs[k], arcs[k + 1]
                moved = len(inner) != len(outer) or (np.abs(outer - inner) > FAST_EDGE).any()
                coarse[k] |= moved and not (self._unbounded and cdf[k] > 1 - plan.tail)
        return coarse

    @property
    def _floor(self) -> float:
        return self._zero_mass + self._plan.tail * (1 - self._zero_mass)

    @lazy
    def circles(self) -> list[circles.SolvedCircle]:
        """From the last circle within which next to nothing lies, to the first with all."""
        found = self._spanning()
        while len(split := np.flatnonzero(self._coarse(found))):
            x = columns(found)[0]
            found = self._added(found, np.sqrt(x[split] * x[split + 1]))
        _, density, cdf = columns(found)
        ceiling = 1 - (self._floor - self._zero_mass)
        more = cdf < ceiling if self._unbounded else (density > 0) | (cdf < ceiling)
        beyond = max(cdf[0] - self._zero_mass, 1 - cdf[-1])
        if beyond > MOST_BEYOND or np.diff(cdf).min() < -MOST_FALL:
            raise NotConverged("the radial distribution does not add up")
        first = max(int(np.argmax(cdf > self._floor)) - 1, 0)
        return found[first : max(np.flatnonzero(more), default=first) + 2]

    @lazy
    def _table(self) -> CdfTable:
        x, density, cdf = columns(self.circles)
        mass = 1 - self._zero_mass
        cdf = np.maximum.accumulate(np.clip(cdf - self._zero_mass, 0, mass))
        ends = density[0] > 0, self._unbounded and density[-1] > 0
        cdf[0], cdf[-1] = cdf[0] * ends[0], cdf[-1] if ends[1] else mass
        return CdfTable(x, density, cdf, mass, ends)

    def density_and_cdf(self, x: Array, rough: bool) -> tuple[Array, Array]:
        """The radial density and the cdf."""
        density, cdf = self._table(x)
        return density, cdf + self._zero_mass

    @lazy
    def curves(self) -> list[Array]:
        """Approximate borderlines. Heavy tails have none: their density fades out.

        Whitened, it does so only at the unit circle.
        """
        if self._system.heavy_tailed:
            return [UNIT_CIRCLE] if self._system.whitened else []
        arcs = [contours.arcs(each.angles, each.height) for each in self.circles]
        return contours.outline(self._table.x, arcs, self._folds)

    def landmarks(self) -> Array:
        """The ends, and the radii between which the circles miss the spectrum."""
        x, density, _ = columns(self.circles)
        empty = np.pad(density == 0, 1, constant_values=False)
        beside = empty[1:-1] & ~(empty[:-2] & empty[2:])
        return np.union1d(x[[0, -1]], x[beside])

    def polar(self, radii: Array, draft: bool) -> contours.Polar:
        """Its own circles serve in place of these radii."""
        return polar(self.circles)
