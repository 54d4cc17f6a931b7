"""Lagged laws without rotational symmetry: memory, or a lag comparable to T."""

import math

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from ..solver.points import solve
from ..solver.system import System
from ..solver.trace import OPEN
from .base import Law, Setting, signed_area
from .borderlines import Piece, close_up, search_radii, trace_all
from .radial_mass import radial_profile
from .table import Table, log_grid, refine, trapezoid_error

MASS_TOLERANCE = 1e-4  # of what the borderlines enclose: a few times the error of ∮ G dz
FINENESSES = 1.0, 0.4, 0.15  # of the scan and the strides, in the order of the attempts
# Above MOST_RADII the cdf comes from a table, which starts at this spacing in log R and is halved
# where the trapezoid rule misses more than that.
MOST_RADII, TABLE_SPACING, TABLE_TOLERANCE = 600, 0.3, 3e-5


class PlaneLaw(Law):
    """A spectrum with the mirror lines of a polygon of `folds` corners (1: the real axis)."""

    _lagged = _costly = True
    _method = "the borderlines hold all the mass"

    def __init__(self, setting: Setting, system: System, folds: int) -> None:
        super().__init__(setting, system.variances.power_mu > 0)
        self._system, self._folds = system, folds

    def _limit(self, pieces: list[Piece]) -> float:
        """The radius up to which the borderlines are known."""
        ends = [abs(piece.z[-piece.ends.index(OPEN)]) for piece in pieces if OPEN in piece.ends]
        return 0.999 * min([*ends, search_radii(self._system)[2]])

    @lazy
    def _traced(self) -> tuple[list[Piece], float]:
        """The borderlines, accepted once they enclose all the mass, and the mass beyond them."""
        for fineness in FINENESSES:
            try:
                pieces = trace_all(self._system, self._folds, fineness)
                limit = np.array([self._limit(pieces)])
                mass = radial_profile(self._system, pieces, self._folds, limit, False)[1][0]
                missing = 1 - self.zero_mass - mass
                if abs(missing) < MASS_TOLERANCE:
                    return pieces, missing
                failure = NotConverged(f"the borderlines miss a share {missing:.2g} of the mass")
            except NotConverged as error:
                failure = error
        raise failure

    def _profile(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        pieces, missing = self._traced
        zero, limit = 3 * search_radii(self._system)[0], self._limit(pieces)
        radii, where = np.unique(np.clip(x, zero, limit), return_inverse=True)
        density, cdf = radial_profile(self._system, pieces, self._folds, radii, rough)[:, where]
        near, far = x < zero, x > limit
        density[near] *= x[near] / zero
        mu = self._system.variances.power_mu
        tail = max(missing, 0) * (limit / x[far]) ** mu if mu else 0 * x[far]
        density[far] = mu * tail / x[far]
        cdf = cdf + self.zero_mass
        cdf[far] = 1 - tail
        if not mu:
            cdf[x >= max(np.abs(piece.z).max() for piece in pieces)] = 1
        return density, np.clip(cdf, self.zero_mass, 1)

    @lazy
    def _table(self) -> Table:
        def coarse(x: Array, density: Array, cdf: Array) -> Array:
            return trapezoid_error(x, cdf, x * density) > TABLE_TOLERANCE

        marks = self._landmarks()
        grid = np.union1d(log_grid(marks[0], marks[-1], TABLE_SPACING), marks)
        grid = grid[np.diff(np.log(grid), append=math.inf) > 1e-9]
        x, density, cdf = refine(self._profile, grid, coarse, 10)
        return Table(x, density, cdf - self.zero_mass, 1 - self.zero_mass, (True, self._unbounded))

    def _share(self, x: Array) -> Array:
        """Many radii are cheaper to interpolate, to about 3e-5, than to solve."""
        return self._table(x)[1] + self.zero_mass if len(x) > MOST_RADII else self._profile(x)[1]

    def _area_density(self, z: Array, rough: bool = False) -> Array:
        zero, _, far = search_radii(self._system)
        z = np.where(np.abs(z) < zero, zero, z.real + 1j * np.abs(z.imag))
        density = np.zeros(len(z))
        near = np.abs(z) < (math.inf if self._unbounded else far)
        density[near] = solve(self._system, z[near], rough=rough).area_density
        return density

    def _curves(self) -> list[Array]:
        closed = [piece for piece in self._traced[0] if OPEN not in piece.ends]
        curves = [curve for piece in closed for curve in close_up(piece, self._folds)]
        curves = [curve for curve in curves if not self._unbounded or signed_area(curve) < 0]
        return sorted(curves, key=lambda curve: (signed_area(curve) < 0, -abs(signed_area(curve))))

    def _box(self, radius: float) -> tuple[float, float, float]:
        z = np.concatenate([[0.0] * self._unbounded, *(piece.z for piece in self._traced[0])])
        z = np.outer(np.exp(2j * np.pi * np.arange(self._folds) / self._folds), z)
        z = z[np.abs(z) <= 1.001 * radius]
        if len(z) <= self._folds:
            return super()._box(radius)
        left, top = z.real.min(), np.abs(z.imag).max()
        return left, radius if self._unbounded else z.real.max(), top

    def _landmarks(self) -> Array:
        """The radii at which a circle touches a borderline."""
        pieces, (zero, low, _) = self._traced[0], search_radii(self._system)
        marks = [[self._limit(pieces)] * self._unbounded]
        for piece in pieces:
            size = np.abs(piece.z)
            turning = np.diff(np.sign(np.diff(size))) != 0
            marks.append([size[0], size[-1], *size[1:-1][turning]])
        if self.zero_mass == 0:  # towards r = 1 the density diverges at zero
            marks.append([low * max(0.01 * (1 - self._system.r), 1e-5)])
        radii = np.unique(np.maximum(np.concatenate(marks), 3 * zero))
        return radii[np.diff(np.log(radii), append=math.inf) > 1e-4]  # a near-circle touches often
