"""Laws on the real line, from a resolvent evaluated just above it."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from ..geometry.curves import TINY
from ..geometry.scan import Samples, crossings, scan
from ..geometry.table import log_grid
from ..solver.points import Solution
from .base import LawCore, Setting

# A real spectrum lies within half of `System.top`, and beyond (1 − √r)² times `System.low`. The
# search goes a tenth further both ways, but no nearer to zero than rounding allows.
ABOVE, BELOW, NEAREST_ZERO = 0.55, 0.9, 1e-12
# Im z/|Re z|, for which the density is corrected to first order. In an unbounded tail it is also
# the distance of a pole from the path of integration, so it cannot be as small.
HEIGHT, UNBOUNDED_HEIGHT = 1e-12, 1e-9
# An unbounded spectrum ends in a tail too thin to tell from a gap: this share of the mass.
TAIL = 1e-6
# The scan's spacing in log |x|, and its most points. Brackets of an edge end just above that.
SPACING, MOST_POINTS, BRACKET = 0.04, 200, 0.045
FINEST_SPACING, SPARE = 0.002, 1.1  # among crowded bands; and their brackets, in such spacings
AVERAGED_POINTS, DRAFT_POINTS = 50, 20  # a volatility smooths the spectrum, so fewer find its gaps
# Its bands fade out upward, and end where the density is about 1e-9. That place is too vague to
# tell a gap whose ends have less than this ratio.
NARROWEST_GAP = 1.01
# An edge is predicted from this near, and is then off by the square.
EDGE_TOLERANCE = 3e-8
# A density that fades out is never predicted to end, and is then bisected to that tolerance.
MOST_PREDICTIONS, MOST_BISECTIONS = 15, 30
APPROACH = np.array([0, 0.5, 0.9, 0.99, 0.999, 0.9999])  # shares of the way to a predicted edge
CDF_ERROR = 1e-9  # no power law is fitted to less mass than this

Resolvent = Callable[..., Solution]  # `solve` for one system


@dataclass(frozen=True)
class Range:
    """What is known of the support before solving: |x| is searched from `low` to `high`."""

    low: float
    high: float
    signed: bool = False  # there are negative eigenvalues
    reaches_zero: bool = False
    unbounded: bool = False
    averaged: bool = False  # each point averages over frequencies and volatilities
    draft: bool = False  # an averaged law is then searched roughly, and at fewer points


class HermitianLaw(LawCore):
    """Density −Im G/π, cdf from the logarithmic potential, and edges where the density vanishes."""

    method = "Newton's method at every point"

    def __init__(self, setting: Setting, resolvent: Resolvent, bounds: Range) -> None:
        super().__init__(setting, bounds.unbounded)
        self.resolvent, self._bounds = resolvent, bounds
        self._height = UNBOUNDED_HEIGHT if bounds.unbounded else HEIGHT

    @property
    def draft(self) -> LawCore:
        if not self._bounds.averaged:
            return self
        return HermitianLaw(self.setting, self.resolvent, replace(self._bounds, draft=True))

    @property
    def sparse(self) -> bool:
        return self._bounds.draft

    def _solve(self, x: Array, starts: Array | None = None, **options: bool) -> Solution:
        return self.resolvent(x, self._height * np.abs(x), starts=starts, **options)

    def _density_of(self, solution: Solution) -> Array:
        height = self._height * np.abs(solution.points.real)
        density = (height * solution.resolvent_slope.real - solution.resolvent.imag) / np.pi
        return np.where(solution.inside, np.maximum(density, 0), 0)

    def _values(self, x: Array, shares: bool, rough: bool) -> tuple[Array, Array]:
        """Solve at x. Nearer to zero than `low`, where rounding wins, continue as a power law."""
        bounds = self._bounds
        size = np.clip(np.abs(x), bounds.low, math.inf if bounds.unbounded else bounds.high)
        sign = np.where((x < 0) & bounds.signed, -1.0, 1.0)
        solution = self._solve(sign * size, shares=shares, rough=rough)
        density, cdf = self._density_of(solution), np.clip(solution.share, 0, 1)
        if (near := np.abs(x) < bounds.low).any():
            ends = self._solve(
                np.array([bounds.low, -bounds.low] if bounds.signed else [bounds.low]), shares=True
            )
            rest = max(ends.share[0] - ends.share[1:].sum() - self.zero_mass, 0) / len(ends.share)
            power = min(bounds.low * self._density_of(ends)[0] / max(rest, TINY), 1.0)
            power = power if rest > CDF_ERROR and power else 1.0
            ratio = np.maximum(np.abs(x[near]) / bounds.low, TINY)
            density[near] *= ratio ** (power - 1)
            cdf[near] -= sign[near] * rest * (1 - ratio**power)
        if not bounds.signed:
            density[x <= 0], cdf[x < 0], cdf[x == 0] = 0, 0, self.zero_mass
        return density, cdf

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        return self._values(x, True, rough)

    def line_density(self, x: Array) -> Array:
        return self._values(x, False, False)[0]

    def _probe(self, x: Array, starts: Array | None) -> Samples:
        solution = self._solve(x, starts, shares=True, rough=self._bounds.draft)
        tail = self.fading & (solution.share > 1 - TAIL) & (x > 0)
        tail |= self.fading & self._bounds.signed & (solution.share < TAIL)
        value = x * solution.resolvent
        slope = value + x * x * solution.resolvent_slope
        value[tail] = np.nan  # which no test for a hidden gap can trip
        inside, depth = solution.inside | tail, np.where(tail, np.nan, solution.depth)
        return Samples(np.abs(x), inside, value, slope, depth, solution.share, solution.states)

    def _polish(self, inner: Array, outer: Array, states: Array) -> Array:
        """Narrow the brackets onto the edges. The squared density is linear there, and predicts."""
        edges, rows = outer.copy(), np.arange(len(inner))
        starts = np.zeros((len(inner), len(APPROACH), states.shape[1]))
        starts[:, 0] = states
        for attempt in range(MOST_PREDICTIONS + MOST_BISECTIONS):
            x = inner[:, None] + (edges - inner)[:, None] * APPROACH
            solution = self._solve(x.ravel(), starts.reshape(x.size, -1))
            inside = solution.inside.reshape(x.shape)
            last = np.maximum(inside.cumprod(axis=1).sum(axis=1) - 1, 0)
            beyond = np.concatenate([x[:, 1:], outer[:, None]], axis=1)
            inner, outer, flat = x[rows, last], beyond[rows, last], rows * len(APPROACH) + last
            starts[:, 0] = solution.states[flat]
            with np.errstate(divide="ignore", invalid="ignore"):
                slope = -solution.resolvent_slope[flat].imag / np.pi
                step = -self._density_of(solution)[flat] / (2 * slope)
                within = np.abs(step / (outer - inner) - 0.5) < 0.5
            edges = np.where(within & (attempt < MOST_PREDICTIONS), inner + step, outer)
            if np.abs(edges / inner - 1).max() < EDGE_TOLERANCE:
                return edges
        raise NotConverged("the edges of the spectrum did not converge")

    def _scanned(self, sign: float, radii: Array, bracket: float) -> tuple[Samples, list[float]]:
        """The samples along one side of zero, and the edges between them."""
        samples = scan(lambda radii, starts: self._probe(sign * radii, starts), radii, bracket)
        inner, outer = crossings(samples)
        brackets = sign * samples.radius[inner], sign * samples.radius[outer]
        ends = np.abs(self._polish(*brackets, samples.states[inner])).tolist() if len(inner) else []
        return samples, ends

    def _side(self, sign: float) -> list[tuple[float, float]]:
        """The intervals of |x| on one side of zero."""
        bounds, points = self._bounds, AVERAGED_POINTS if self._bounds.averaged else MOST_POINTS
        points = DRAFT_POINTS if bounds.draft else points
        spacing = max(SPACING, math.log(bounds.high / bounds.low) / points)
        radii = log_grid(bounds.low, bounds.high, spacing)
        samples, ends = self._scanned(sign, radii, BRACKET)
        periods = np.log(ends[2:]) - np.log(ends[:-2])  # of a band and a gap
        if (crowded := np.flatnonzero(periods < 2 * SPACING)).size > 2:
            # Bands as close as the points can hide each other's gaps.
            finer = max(periods[crowded].min() / 4, FINEST_SPACING)
            span = ends[crowded[0]] / (1 + BRACKET), ends[crowded[-1] + 2] * (1 + 4 * BRACKET)
            radii = np.union1d(radii, np.clip(log_grid(*span, finer), bounds.low, bounds.high))
            samples, ends = self._scanned(sign, radii, SPARE * finer)
        if samples.inside[0]:
            ends.insert(0, 0.0)
        if samples.inside[-1]:
            ends.append(1.0 if self.setting.fading else math.inf)  # a whitened spectrum ends there
        if ends and bounds.reaches_zero:  # an exponentially thin tail underflows before its end
            ends[0] = 0.0
        for k in range(len(ends) - 2, 0, -2) if bounds.averaged else ():
            if ends[k] < NARROWEST_GAP * ends[k - 1]:
                del ends[k - 1 : k + 1]
        return list(zip(ends[::2], ends[1::2], strict=True))

    @lazy
    def _support(self) -> list[tuple[float, float]]:
        right = self._side(1)
        left = [(-high, -low) for low, high in self._side(-1)[::-1]] if self._bounds.signed else []
        if left and right and left[-1][1] == right[0][0] == 0:
            return [*left[:-1], (left[-1][0], right[0][1]), *right[1:]]
        if not left + right:
            raise NotConverged("the spectrum is too narrow to locate")
        return left + right

    def intervals(self) -> list[tuple[float, float]]:
        return self._support

    def landmarks(self) -> Array:
        low, high = self._bounds.low, self._bounds.high
        ends = np.clip(np.ravel(self._support), -high, high)
        near_zero = [low] if ends[0] <= 0 < ends[-1] else []
        near_zero += [-low] if ends[0] < 0 <= ends[-1] else []
        return np.unique([*ends[ends != 0], *near_zero])
