"""A common Student volatility: the Gaussian law, scaled at random by W = μ/χ²."""

import math
from dataclasses import replace

import numpy as np
from scipy.special import gammainc, gammaincc, gammainccinv, gammaincinv, gammaln

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from ..geometry.contours import monotone_cubic
from ..geometry.curves import ROUNDING, TINY
from ..geometry.table import CdfTable, log_grid
from ..solver.system import NODES, WEIGHTS
from .base import NO_OUTLIERS, LawCore, Status

MOST_RAYS = 200  # along which the density per unit area is exact; a quarter of them when rough
# The step in log W is 1/64 of its spread, within bounds that keep the table small and smooth.
CELLS_PER_SPREAD, STEP_BOUNDS = 64, (1e-4, 0.01)
MOST_SOLVED = 10_000  # values of the Gaussian cdf; a large μ interpolates between them
KERNEL_TAIL = 1e-13  # the share of W left out at each end, near the rounding error of a sum
LARGEST_LOG = 200  # of W and 1/W, well clear of overflow
TOWARDS_ZERO = (
    8  # in log |λ| below its first landmark, since a signed law has mass right up to zero
)
# A ray is followed inward to this log W, or to this factor within the first landmark. What it
# leaves out is weighted by W⁻².
RAY_DEPTH, RAY_MARGIN = 16, 10
SPREADS_PER_PANEL, PANEL_BOUNDS = 4, (0.004, 1.5)  # in log W, which a Gauss panel then resolves
TABLE_TAILS = 1e-7, 1e-10  # the mass below and above a table, which power laws continue


class MixtureLaw(LawCore):
    """log |λ| is the sum of log |λ_Gaussian| and log W, so its law is a convolution."""

    def __init__(self, base: LawCore, mu: float) -> None:
        super().__init__(replace(base.setting, outliers=None), True)  # it smears them out
        self._base, self._shape, self.lagged = base, mu / 2, base.lagged
        self.flat = base.flat

    @lazy
    def draft(self) -> LawCore:
        base = self._base.draft
        return self if base is self._base else MixtureLaw(base, 2 * self._shape)

    @property
    def status(self) -> Status:
        method = f"a scale mixture of the Gaussian law ({self._base.status.method})"
        lost = (NO_OUTLIERS,) if self._base.setting.outliers else ()
        return Status(method, self.setting.notes + lost)

    @lazy
    def _kernel(self) -> tuple[float, int, Array]:
        """The step in log W, the first cell's number, and the mass of each cell."""
        a = self._shape
        step = float(np.clip(1 / (CELLS_PER_SPREAD * math.sqrt(a)), *STEP_BOUNDS))
        first = math.floor(math.log(a / gammainccinv(a, KERNEL_TAIL)) / step)
        last = math.ceil(
            min(math.log(a / max(gammaincinv(a, KERNEL_TAIL), TINY)), LARGEST_LOG) / step
        )
        ends = a * np.exp(-step * (np.arange(first, last + 2) - 0.5))
        rising, falling = np.diff(gammaincc(a, ends)), -np.diff(gammainc(a, ends))
        return step, first, np.where(ends[1:] > a, rising, falling)

    def _side(self, sign: int) -> CdfTable | None:
        """The distribution of |λ| over the eigenvalues of one sign."""
        marks = sign * self._base.landmarks()
        if marks.max() <= 0:
            return None
        step, first, kernel = self._kernel
        low, high = np.log([marks[marks > 0].min(), marks.max()])
        low -= TOWARDS_ZERO * (marks.min() < 0)
        ends = low + step * np.arange(-1, math.ceil((high - low) / step) + 2)
        solved = np.linspace(ends[0], ends[-1], min(len(ends), MOST_SOLVED))
        shares = sign * self._base.share(np.sort(sign * np.exp(solved)))[::sign]
        shares = monotone_cubic(solved, shares, ends) if len(ends) > MOST_SOLVED else shares
        masses = np.convolve(np.maximum(np.diff(shares), 0), kernel)
        x = np.exp(ends[0] + step * (first + 0.5 + np.arange(len(masses))))
        total = self._negative if sign < 0 else 1 - self.zero_mass - self._negative
        masses *= total / masses.sum()
        cdf = np.cumsum(masses) - masses / 2
        kept = (cdf > TABLE_TAILS[0]) & (cdf < total - TABLE_TAILS[1])
        if kept.sum() < 2:
            return None
        return CdfTable(x[kept], masses[kept] / (step * x[kept]), cdf[kept], total, (True, True))

    @lazy
    def _negative(self) -> float:
        return 0.0 if self.lagged else float(self._base.share(np.array([-TINY]))[0])

    @lazy
    def _tables(self) -> dict[int, CdfTable]:
        tables = {sign: table for sign in (-1, 1) if (table := self._side(sign))}
        if not tables:
            raise NotConverged("the zero modes leave too little mass to tabulate")
        return tables

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        density, cdf = np.zeros(len(x)), self._negative + self.zero_mass * (x >= 0)
        for sign, table in self._tables.items():
            here = x < 0 if sign < 0 else x > 0
            density[here], share = table(sign * x[here])
            cdf[here] += sign * share
        if len(self._tables) == 2:
            density[x == 0] = self._tables[1](self._tables[1].x[:1])[0]
        return density, np.clip(cdf, 0, 1)

    def _ray(self, angle: float, radii: Array) -> Array:
        """ρ(z) = ∫ f(log W) ρ_Gaussian(z/W) W⁻² d log W, in panels that end on the borderlines."""
        a, direction, marks = self._shape, np.exp(1j * angle), self._base.landmarks()
        step, first, kernel = self._kernel
        high = min(marks[-1], radii.max() * math.exp(-step * first))
        deepest = min(step * (first + len(kernel)), RAY_DEPTH)
        low = max(marks[0] / RAY_MARGIN, radii.min() * math.exp(-deepest))
        if low >= high:
            return np.zeros(len(radii))
        ends = [log_grid(low, high, np.clip(SPREADS_PER_PANEL / math.sqrt(a), *PANEL_BOUNDS))]
        for curve in self._base.curves():
            z = curve / direction
            (cut,) = np.nonzero(np.diff(z.imag > ROUNDING))
            share = z.imag[cut] / (z.imag[cut] - z.imag[cut + 1])
            ends.append(np.clip(z.real[cut] + share * (z.real[cut + 1] - z.real[cut]), low, high))
        edges = np.log(np.unique(np.concatenate(ends)))
        half = np.diff(edges)[:, None] / 2
        u = (edges[:-1, None] + half * (1 + NODES)).ravel()
        mass = (half * WEIGHTS).ravel() * self._base.area_density(np.exp(u) * direction, True)
        log_w = np.log(radii)[:, None] - u[mass > 0]
        log_f = a * (math.log(a) - log_w - np.exp(np.minimum(-log_w, LARGEST_LOG))) - gammaln(a)
        return np.exp(log_f - 2 * log_w) @ mass[mass > 0]

    def area_density(self, z: Array, rough: bool = False) -> Array:
        """Exact along up to 200 rays; with more directions than that, linear between rays."""
        if self.flat:
            return np.where(z.imag == 0, math.inf, 0.0)
        radii = np.maximum(np.abs(z), self._tables[1].x[0])
        if self.radii():
            return super().area_density(radii)
        angles = np.abs(np.angle(z))
        rays, most = np.unique(angles), MOST_RAYS // 4 if rough else MOST_RAYS
        if len(rays) > most:
            widest = max((np.angle(c).max() for c in self._base.curves()), default=np.pi)
            spread = np.linspace(0, np.pi if self._base.unbounded else widest, most // 2)
            rays = np.union1d(np.quantile(rays, np.linspace(0, 1, most // 2)), spread)
        place = np.interp(angles, rays, np.arange(len(rays)))
        density = np.zeros(len(z))
        for k, angle in enumerate(rays):
            if (near := np.abs(place - k) < 1).any():
                density[near] += (1 - np.abs(place[near] - k)) * self._ray(angle, radii[near])
        return density

    def radii(self) -> tuple[float, float] | None:
        return (0.0, math.inf) if self._base.radii() else None

    def intervals(self) -> list[tuple[float, float]]:
        if self.lagged:
            return []
        return [(-math.inf if -1 in self._tables else 0.0, math.inf)]

    def landmarks(self) -> Array:
        return np.sort(np.concatenate([s * table.x[[0, -1]] for s, table in self._tables.items()]))
