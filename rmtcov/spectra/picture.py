"""A law as plain arrays, ready to be cached and drawn."""

from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np

from ..arrays import Array
from ..scenario import Scenario
from . import theory
from .laws.base import Law, Status, signed_area
from .laws.raster import Window, rasterise
from .laws.table import refine

# A segment of the curve is halved if a straight line misses more than these shares of its own mass
# and of the whole, or if it holds more than the third. A draft, and a costly law, get more slack.
OWN_ERROR, WHOLE_ERROR, MOST_MASS = 4e-4, 4e-6, 0.007
DRAFT_SLACK, COSTLY_SLACK = 12, 3
ROUGH_NOISE = 5e-3  # the relative error of the rough quadrature, from which a costly curve is drawn
# An unbounded spectrum is shown between the outer of these quantiles, but no further than REACH
# times the inner ones.
QUANTILES, REACH = (0.008, 0.2, 0.8, 0.992), 3.5


@dataclass(frozen=True)
class Picture:
    """`curve` and `cdf` are given at `x`, which is the eigenvalue, or its modulus when lagged."""

    lagged: bool
    zero_mass: float
    outliers: Array
    x: Array
    curve: Array
    cdf: Array
    edges: list[tuple[float, float]]
    radii: tuple[float, float] | None  # of a rotationally symmetric law
    borderlines: list[Array]
    components: int
    holes: int
    window: Window  # shows the bulk; for a Hermitian law the second range is that of the density
    unbounded: bool
    solver: Status

    @property
    def status(self) -> str:
        """How it was solved, as a sentence."""
        return str(self.solver)


@dataclass(frozen=True)
class DensityMap:
    """The density per unit area in the cells centred on `x` and `y`, one row per y."""

    x: Array
    y: Array
    density: Array


@lru_cache(maxsize=8)
def _law(scenario: Scenario) -> Law:
    """A draft, its sharp version, the map and a zoom all reuse one set of borderlines."""
    return theory(scenario)


def _first_grid(marks: Array, count: int) -> Array:
    """The landmarks, and points between them that are even in x in part and in log |x| in part."""
    parts = [marks]
    for low, high in pairwise(marks):
        if low * high <= 0:
            continue
        decades = abs(np.log10(high / low))
        share = (high - low) / (marks[-1] - marks[0]) if decades < 3 else 0
        size = int(count * (share + min(decades / 4, 1)) / 2) + 2
        places = (1 - np.cos(np.pi * (np.arange(size) + 0.5) / size)) / 2
        parts.append(low * (high / low) ** places)
    return np.unique(np.concatenate(parts))


def _curve(law: Law, marks: Array, draft: bool) -> tuple[Array, Array, Array]:
    """Sample until straight lines between the points hold the right mass and look smooth."""
    slack = (DRAFT_SLACK if draft else 1) * (COSTLY_SLACK if law._costly else 1)
    noise = ROUGH_NOISE * law._costly

    def coarse(x: Array, density: Array, cdf: Array) -> Array:
        mass = np.diff(cdf - law.zero_mass * (x >= 0))
        error = np.abs(mass - np.diff(x) * (density[:-1] + density[1:]) / 2)
        total = max(mass.sum(), 1e-9)
        allowed = slack * (OWN_ERROR * mass + WHOLE_ERROR * total) + noise * (mass + total / 100)
        wide = np.diff(x) > 1e-5 * np.abs(x[1:])  # than a pixel of the deepest zoom
        return ((error > allowed) | (mass > slack * MOST_MASS * total)) & wide

    count, passes = (20, 2) if draft and law._costly else (60, 6)
    profile = partial(law._profile, rough=draft or law._costly)
    return refine(profile, _first_grid(marks, count), coarse, passes)


def _with_jumps(law: Law, marks: Array) -> Array:
    """The density jumps at a radius, so it is sampled on both sides."""
    jumps = [radius for radius in law._radii() or () if 0 < radius < np.inf]
    return np.unique([*marks, *np.outer(jumps, [1 - 1e-9, 1 + 1e-9]).ravel()])


def _shown_range(law: Law, x: Array, cdf: Array) -> tuple[float, float]:
    """All of a bounded spectrum, or the part of an unbounded one in which its shape shows."""
    if not law._unbounded:
        return x[0], x[-1]
    share = (cdf - law.zero_mass * (x >= 0)) / (1 - law.zero_mass)
    first, lower, upper, last = np.interp(QUANTILES, np.maximum.accumulate(share), x)
    reach = REACH * max(upper, -lower)
    return max(first, -reach) if x[0] < 0 else x[0], min(last, reach)


def _window(law: Law, x: Array, density: Array, cdf: Array) -> Window:
    low, high = _shown_range(law, x, cdf)
    if law._lagged:
        left, right, top = law._box(high)
        margin = 0.05 * (right - left)
        top = max(top * 1.12, 0.2 * margin)
        return left - margin, right + margin, -top, top
    # A density that diverges would flatten the rest, so the height is that of a fine histogram.
    bins = np.linspace(low, high, 151)
    mass = np.diff(np.interp(bins, x, cdf - law.zero_mass * (x >= 0)))
    top = min(1.08 * density.max(), 1.4 * mass.max() / (bins[1] - bins[0]))
    margin = 0.04 * (high - low)
    return low - margin if low < 0 else max(low - margin, 0.0), high + margin, 0.0, top


def picture(
    scenario: Scenario, draft: bool = False, span: tuple[float, float] | None = None
) -> Picture:
    """Solve for everything drawn but the map. `span` samples that range of x more finely."""
    law = _law(scenario)
    unit, marks = law._unit, _with_jumps(law, law._landmarks())
    x, density, cdf = _curve(law, marks, draft)
    window = np.array(_window(law, x, density, cdf)) * unit
    if not law._lagged:
        window[3] /= unit**2
    if span is not None:
        ends = np.clip(np.sort(span) / unit, x[0], x[-1])
        if ends[0] < ends[1]:
            within = np.union1d(ends, marks[(marks > ends[0]) & (marks < ends[1])])
            merged = zip((x, density, cdf), _curve(law, within, draft), strict=True)
            x, density, cdf = (np.concatenate(pair) for pair in merged)
            x, order = np.unique(x, return_index=True)
            density, cdf = density[order], cdf[order]
    radii, curves = law._radii(), law.borderlines
    holes = sum(signed_area(curve) < 0 for curve in curves)
    return Picture(
        lagged=law._lagged,
        zero_mass=law.zero_mass,
        outliers=law.outliers,
        x=x * unit,
        curve=density / unit,
        cdf=np.maximum.accumulate(cdf),
        edges=law.edges,
        radii=radii and (radii[0] * unit, radii[1] * unit),
        borderlines=curves,
        components=len(law.edges) or len(curves) - holes + law._unbounded,
        holes=holes,
        window=tuple(window.tolist()),
        unbounded=law._unbounded,
        solver=law._status,
    )


def density_map(scenario: Scenario, window: Window | None = None, size: int = 128) -> DensityMap:
    """The density of a lagged estimator on `size` × `size` cells; by default over the bulk."""
    law = _law(scenario)
    if not law._lagged:
        raise ValueError("a density map needs the lagged estimator")
    if window is None:
        x = law._landmarks()
        curve = _curve(law, x, True) if law._unbounded else (x, x, x)
        window = tuple((law._unit * np.array(_window(law, *curve))).tolist())
    return DensityMap(*rasterise(law, window, size))
