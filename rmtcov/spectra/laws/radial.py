"""Rotationally symmetric laws, held as a table of the radial distribution."""

import math
from collections.abc import Callable

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ...lazy import lazy
from ..geometry.curves import TINY, UNIT_CIRCLE
from ..geometry.table import CdfTable, log_grid, refine, room, trapezoid_error
from ..nodes.variances import power_quantile
from ..solver.points import solve
from ..solver.system import System
from .base import LawCore, Setting, zero_share
from .hermitian import Resolvent

Nodes = tuple[Array, Array, Array]  # radius, density, and cdf with the zero modes
Radii = tuple[float, float]  # inner and outer
NEGLIGIBLE = 1e-8  # a table ends where less mass than this is left
FADED = 1e-6  # with less than this left, the density is drawn out to the edge, however faint
CLOSEST = 1e-4  # nodes keep this share of R from each other and from an edge, lest rounding grow
# Nodes on the imaginary axis come in blocks of 48, at a spacing in log y that is good to 1e-7.
BLOCK, SPACING = 48, 0.075
REACHED, MOST_BLOCKS = 1e-7, 100  # they go on until this mass is left, or y would leave the floats
# Nodes along a radius start this far apart in log R, and are halved at most so often.
FIRST_SPACING, FEWEST_STEPS, PASSES = 0.4, 12, 12
MOST_BEYOND, FALL = 0.05, 1e-4  # more mass beyond the nodes, or a cdf that falls by more, is wrong
HOLE_WITHIN = (
    1e-3  # of the first node's radius: if the mass runs out so near, that is a hole's edge
)
DRAWN_ON = 10  # times the last radius, for the table of a Student chain, which stops within sight
# The relative and absolute error in the cdf at which a step along a radius is halved. A Student
# chain is itself good to about 1e-3 only, and its last 5e-4 of the mass is not resolved.
HALVE_ABOVE, HALVE_CHAIN_ABOVE, UNRESOLVED = (1e-3, 1e-7), (1e-2, 5e-6), 5e-4
REACH = 1e-4  # a radius is sampled this far beyond the extreme products, and to this tail of mass
FROM_LINE = "from the equal-time equation"


class RadialLaw(LawCore):
    """A disk or an annulus. An inner radius of NaN is read off the first node."""

    lagged = True

    def __init__(
        self, setting: Setting, nodes: Callable[[], Nodes], radii: Radii, method: str = FROM_LINE
    ) -> None:
        super().__init__(setting, math.isinf(radii[1]))
        self._nodes, self._given, self.method = nodes, radii, method

    @lazy
    def _solved(self) -> tuple[CdfTable, float]:
        x, density, cdf = self._nodes()
        (inner, outer), mass, cdf = self._given, 1 - self.zero_mass, cdf - self.zero_mass
        kept = (cdf > NEGLIGIBLE) & (cdf < mass - NEGLIGIBLE)
        x, density, cdf = x[kept], density[kept], cdf[kept]
        if not len(x):
            raise NotConverged("the zero modes leave too little mass to tabulate")
        if math.isnan(inner):
            gap = cdf[0] / density[0]
            inner = float(x[0] - gap) if gap < HOLE_WITHIN * x[0] else 0.0
        closest = CLOSEST * room(x, self.setting.whitened).min()
        kept = (x > inner * (1 + closest)) & (x < outer / (1 + closest))
        kept[1:] &= np.diff(np.floor(np.log(x) / closest)) > 0
        x, density, cdf = x[kept], density[kept], cdf[kept]
        if len(x) < 4 or max(cdf[0], mass - cdf[-1]) > MOST_BEYOND or np.diff(cdf).min() < -FALL:
            raise NotConverged("the radial distribution does not add up")
        cdf = np.maximum.accumulate(cdf)
        for edge, share, end in ((inner, 0.0, 0), (outer, mass, -1)):
            if 0 < edge < math.inf:
                # The mass may end before the edge does.
                reach = 2 * abs(share - cdf[end]) / max(density[end], TINY)
                if abs(share - cdf[end]) > FADED:
                    edge = np.clip(edge, x[end] - reach, x[end] + reach)
                slope = max(2 * (share - cdf[end]) / (edge - x[end]) - density[end], 0.0)
                place = len(x) if end else 0
                x, cdf = np.insert(x, place, edge), np.insert(cdf, place, share)
                density = np.insert(density, place, slope)
        return CdfTable(x, density, cdf, mass, (inner == 0, self.unbounded)), inner

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        density, cdf = self._solved[0](x)
        return density, cdf + self.zero_mass

    def area_density(self, z: Array, rough: bool = False) -> Array:
        # Below the table the power law is a fit; its small error would grow without bound at 0.
        floor = self._solved[0].x[0] if self.radii()[0] == 0 else 0.0
        return super().area_density(np.maximum(np.abs(z), floor))

    def radii(self) -> Radii:
        return (self._solved[1], self._given[1]) if math.isnan(self._given[0]) else self._given

    def curves(self) -> list[Array]:
        inner, outer = self.radii()
        sides = ((outer, UNIT_CIRCLE), (inner, UNIT_CIRCLE.conj()))
        return [radius * turn for radius, turn in sides if 0 < radius < math.inf]

    def landmarks(self) -> Array:
        ends = self._solved[0].x[[0, -1]]
        return np.append(ends, DRAWN_ON * ends[-1]) if self.unbounded else ends


def nodes_from_equal_time(resolvent: Resolvent, r: float, scale: float = 1.0) -> Nodes:
    """The lagged law without memory, from the equal-time M = zG − 1 on the imaginary axis:

    m = r Re M(iy),    R = y √(−m/(1 + m)),    share inside R = 1 + m/r.
    """

    def sample(y: Array) -> Nodes:
        solution = resolvent(np.zeros(len(y)), y)
        cdf = -y * solution.resolvent.imag
        growth = cdf - y * y * solution.resolvent_slope.real  # d cdf/d log y
        m = r * (cdf - 1)
        with np.errstate(divide="ignore", invalid="ignore"):
            radius = y * np.sqrt(-m / (1 + m))
            return radius, growth / (radius * (1 + r * growth / (2 * m * (1 + m)))), cdf

    blocks: list[Nodes] = []
    block = np.exp(SPACING * np.arange(BLOCK))
    for way, goal in ((1, 1.0), (-1, zero_share(r))):
        y = scale * block if way > 0 else scale / block / block[1]
        for _ in range(MOST_BLOCKS):
            blocks.append(sample(y))
            if abs(blocks[-1][2][-1] - goal) < REACHED:
                break
            y = y * math.exp(BLOCK * SPACING * way)
    radius, density, cdf = (np.concatenate(column) for column in zip(*blocks, strict=True))
    order = np.argsort(cdf)
    return radius[order], density[order], cdf[order]


def nodes_on_real_axis(system: System, radii: Radii, zero_mass: float) -> Nodes:
    """The share inside R is zG at z = R. Nodes are added until the cubic between them holds."""
    sampled = system.chains.run_in > 0  # a Student chain
    relative, absolute = HALVE_CHAIN_ABOVE if sampled else HALVE_ABOVE

    def curve(x: Array) -> tuple[Array, Array]:
        solution = solve(system, x[::-1], rough=sampled)
        green, slope = solution.green.real[::-1], solution.green_x.real[::-1]
        return np.maximum(green + x * slope, 0), x * green

    def coarse(x: Array, density: Array, cdf: Array) -> Array:
        excess = trapezoid_error(x, cdf, x * density)
        long = np.diff(np.log(x)) > 4 * CLOSEST * room(x[1:], system.whitened)
        return (excess > relative * np.diff(cdf) + absolute) & long

    typical = math.sqrt(system.r) if system.whitened else system.low * min(system.r, 1)
    low = float(np.fmax(radii[0] * (1 + 2 * CLOSEST), REACH * typical))
    tail = REACH ** (-1 / system.tail_exponent) if system.heavy_tailed else 0.0
    high = system.top / REACH * max(power_quantile(system, REACH), tail)
    high = min(radii[1] / (1 + 2 * CLOSEST * float(room(radii[1], system.whitened))), high)
    first = log_grid(low, high, min(FIRST_SPACING, math.log(high / low) / FEWEST_STEPS))
    if system.whitened and high > 0.5:
        first = np.union1d(first, 1 - log_grid(1 - high, 0.5, FIRST_SPACING)[1:])
    x, density, cdf = refine(curve, first, coarse, PASSES)
    # A finite sequence of Student variances has no far tail; a power law continues the table.
    unresolved = UNRESOLVED * sampled * (1 - zero_mass)
    kept = (1 - cdf > unresolved * math.isinf(radii[1])) & (cdf >= zero_mass)
    return x[kept], density[kept], cdf[kept]
