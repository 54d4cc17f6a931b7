"""A lagged spectrum whose borderlines have been traced, and found to hold all the mass."""

import math
from contextlib import suppress

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from ..solver.system import ATOMS, System
from ..solver.trace import OPEN
from . import circles, contours, survey
from .borderlines import Piece, close_up, search_radii, trace_all, trace_hole
from .radial_mass import draft_curve, radial_curve, unexplained
from .table import CdfTable, log_grid, refine, room, trapezoid_error

# The error of ∮ G dz, the mass that the borderlines enclose. Above the usual one a finer attempt is
# made, since errors along a needle can partly cancel; the best is kept if it meets the tolerance.
USUAL_ERROR, MASS_TOLERANCE = 3e-5, 1e-4
FINENESSES = 1.0, 0.4, 0.15  # of the scan and the strides, in the order of the attempts
# A draft first tries longer strides, which leave ten times the error in the mass.
DRAFT_FINENESS, DRAFT_MASS_TOLERANCE = 1.4, 1e-3
PROBED, DRAFT_PROBED = 180, 18  # circles on which holes off the mirror lines are looked for
MOST_RETRIED = 5  # groups; with more, circles cost less than another attempt
CLEAR_OF_TANGENT = 2e-3  # the share of R by which a probed circle misses touching a borderline
MOST_HOLES, MOST_MISSES = 40, 3  # off the mirror lines, and failed starts; beyond, it is contoured
# A table of the cdf starts at this spacing in log R, and is halved where the trapezoid rule misses
# more than that.
TABLE_SPACING, TABLE_TOLERANCE, TABLE_PASSES = 0.3, 3e-5, 10
# In log R: nodes of a table that differ by more than rounding, and landmarks, of which a borderline
# that is nearly a circle has many.
DISTINCT, APART = 1e-9, 1e-4
KNOWN = 0.999  # of the radius at which a needle was left: the last circle that it surely cuts
# The first landmark, as a share of where the fine scan begins. It falls with 1 − r to the second
# number, since at r = 1 the density diverges at zero.
INNERMOST, INNERMOST_AT_1 = 0.01, 1e-5
WHITENED_INNERMOST = 0.015  # of √r; white noise has the square of this share within


def traced(system: System, folds: int, zero_mass: float, draft: bool) -> "Traced | None":
    """Trace in ever smaller steps; None if no attempt encloses all the mass."""
    if system.variances.power_mu and system.memories.poles.imag.any():
        return None  # its endless needles lie off the mirror lines, where the tracer cannot stop
    # Listed frequencies scatter beads off the mirror lines, where no finer scan would meet them.
    beads = system.rule == ATOMS and system.memories.poles.any()
    # Whitened groups make small islands, on which circles spend far longer than any attempt.
    once = beads or (system.groups > MOST_RETRIED and not system.whitened)
    attempts = []
    finenesses = (DRAFT_FINENESS, *FINENESSES) if draft else FINENESSES
    for fineness in FINENESSES[:1] if once else finenesses:
        with suppress(NotConverged):
            pieces = trace_all(system, folds, fineness, draft)
            attempt = Traced(system, folds, zero_mass, pieces, draft)
            if abs(attempt.missing) < (DRAFT_MASS_TOLERANCE if draft else USUAL_ERROR):
                return attempt.with_all_holes()
            if abs(attempt.missing) < MASS_TOLERANCE:
                attempts.append(attempt)
    return min(attempts, key=lambda each: abs(each.missing)).with_all_holes() if attempts else None


class Traced:
    """The borderlines make the mass within a circle cheap: only its arcs inside are solved."""

    def __init__(
        self, system: System, folds: int, zero_mass: float, pieces: list[Piece], draft: bool
    ) -> None:
        self._system, self._folds, self._zero_mass, self._pieces = system, folds, zero_mass, pieces
        self._draft, self._unbounded = draft, system.variances.power_mu > 0
        ends = [abs(piece.z[-piece.ends.index(OPEN)]) for piece in pieces if OPEN in piece.ends]
        self._limit = KNOWN * min([*ends, search_radii(system)[2]])

    @lazy
    def missing(self) -> float:
        """The share of the eigenvalues that the borderlines do not enclose."""
        if not self._unbounded:  # by Stokes' theorem, with no arc to solve
            flux = sum(piece.flux[-1] for piece in self._pieces)
            return 1 - self._zero_mass - self._folds * flux / np.pi
        given = self._system, self._pieces, self._folds, np.array([self._limit])
        return 1 - self._zero_mass - radial_curve(*given, False)[1][0]

    def with_all_holes(self) -> "Traced | None":
        """Probe circles for holes off the mirror lines; None if one cannot be traced.

        A hole holds no mass, so nothing else shows that it is missing. It takes a peak of the power
        at a frequency other than 0 or ½, or listed frequencies.
        """
        system, poles = self._system, self._system.memories.poles
        if not (poles.imag.any() or (system.rule == ATOMS and poles.any())):
            return self
        marks, count = self.landmarks(), DRAFT_PROBED if self._draft else PROBED
        radii = np.geomspace(marks[0], marks[-1], 2 * count // 3)
        radii = np.union1d(radii, np.linspace(marks[0], marks[-1], count // 3))
        radii = radii[np.abs(np.log(radii[:, None] / marks)).min(axis=1) > CLEAR_OF_TANGENT]
        left = unexplained(system, self._pieces, self._folds, radii) if len(radii) else np.empty(0)
        holes: list[Piece] = []
        for attempt in range(MOST_HOLES):
            if not len(left):
                pieces = self._pieces + holes
                return Traced(system, self._folds, self._zero_mass, pieces, self._draft)
            outside, inside = left[(attempt - len(holes)) % len(left)]
            if hole := trace_hole(system, outside, inside, self._draft):
                away = hole.z - left[:, :1]
                within = np.abs(np.angle(away[:, 1:] / away[:, :-1]).sum(axis=1)) > np.pi
                if within.any():
                    holes, left = [*holes, hole], left[~within]
            if attempt - len(holes) >= MOST_MISSES:
                break
        return None

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        """The radial density and the cdf."""
        system, pieces, limit = self._system, self._pieces, self._limit
        zero = 3 * search_radii(system)[0]
        radii, where = np.unique(np.clip(x, zero, limit), return_inverse=True)
        given = system, pieces, self._folds, radii
        solved = draft_curve(*given) if self._draft else radial_curve(*given, rough)
        density, cdf = solved[:, where]
        near, far = x < zero, x > limit
        density[near] *= x[near] / zero
        mu = system.variances.power_mu
        tail = max(self.missing, 0) * (limit / x[far]) ** mu if mu else 0 * x[far]
        density[far] = mu * tail / x[far]
        cdf = cdf + self._zero_mass
        cdf[far] = 1 - tail
        if not mu:
            cdf[x >= max(np.abs(piece.z).max() for piece in pieces)] = 1
        return density, np.clip(cdf, self._zero_mass, 1)

    @lazy
    def table(self) -> CdfTable:
        """The cdf without the zero modes, to about 3e-5."""

        def coarse(x: Array, density: Array, cdf: Array) -> Array:
            return trapezoid_error(x, cdf, x * density) > TABLE_TOLERANCE

        marks, zero_mass = self.landmarks(), self._zero_mass
        grid = np.union1d(log_grid(marks[0], marks[-1], TABLE_SPACING), marks)
        grid = grid[np.diff(np.log(grid), append=math.inf) > DISTINCT]
        x, density, cdf = refine(self.density_and_cdf, grid, coarse, TABLE_PASSES)
        return CdfTable(x, density, cdf - zero_mass, 1 - zero_mass, (True, self._unbounded))

    @lazy
    def curves(self) -> list[Array]:
        """The closed borderlines."""
        closed = [piece for piece in self._pieces if OPEN not in piece.ends]
        return [curve for piece in closed for curve in close_up(piece, self._folds)]

    def landmarks(self) -> Array:
        """The radii at which a circle touches a borderline."""
        zero, low, _ = search_radii(self._system)
        marks = [[self._limit]] if self._unbounded else []
        for piece in self._pieces:
            size = np.abs(piece.z)
            turning = np.diff(np.sign(np.diff(size))) != 0
            marks.append([size[0], size[-1], *size[1:-1][turning]])
        if self._system.whitened:  # its density is flat at zero
            marks.append([WHITENED_INNERMOST * math.sqrt(self._system.r)])
        elif self._zero_mass == 0:
            marks.append([low * max(INNERMOST * (1 - self._system.r), INNERMOST_AT_1)])
        if not marks:
            raise NotConverged("the zero modes leave too little mass to find")
        radii = np.unique(np.maximum(np.concatenate(marks), 3 * zero))
        return radii[
            np.diff(np.log(radii), append=math.inf) > APART * room(radii, self._system.whitened)
        ]

    def polar(self, radii: Array, draft: bool) -> contours.Polar:
        """The shape of the density in angle on these circles."""
        accuracy = circles.DRAFT if draft else circles.SHARP
        return survey.polar(circles.circles(self._system, self._folds, radii, accuracy))
