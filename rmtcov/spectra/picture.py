"""A law as plain arrays, ready to be cached and drawn."""

from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import pairwise
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import NotConverged
from ..scenario import Scenario, Shifted
from ..scenario.general import GeneralModel
from .geometry.contours import SHARES, densest
from .geometry.curves import TINY, UNIT_CIRCLE, signed_area
from .geometry.table import refine, room
from .law import Law, core_of, theory
from .laws.base import LawCore, Status
from .models.truth import decay_time, true_decay, true_values
from .ranges import explained
from .raster import Window, rasterise

# A segment of the curve is halved if a straight line misses more than these shares of its own mass
# and of the whole, or if it holds more than the third. A draft, and a costly law, get more slack.
OWN_ERROR, WHOLE_ERROR, MOST_MASS = 4e-4, 4e-6, 0.007
DRAFT_SLACK, COSTLY_SLACK = 12, 3
FEW_LANDMARKS = 8
# The points of the first grid, and how often a segment may be halved; fewer in a slow draft.
POINTS, PASSES, SPARSE_POINTS, SPARSE_PASSES = 60, 6, 20, 4
WHITENED_POINTS = 20  # in a traced whitened draft, and one more between any two landmarks
NARROW = 0.02  # of the range: a few pixels, in which a draft with many landmarks saves a point
# The relative error of the rough quadrature, from which a costly curve is drawn. A segment with
# less than the second share of the mass has the error of one that holds so much.
ROUGH_NOISE, FAINT = 5e-3, 0.01
LEAST_MASS = 1e-9  # in sight; the cdf itself is no better
FINEST, BESIDE = 1e-5, 1e-9  # of |x|: a pixel of the deepest zoom, and the two sides of a jump
# Room around a spectrum, as shares of its width; in the plane a flat one gets the least height.
LINE_MARGIN, PLANE_MARGIN, LEAST_HEIGHT = 0.04, 0.05, 0.01
PLANE_HEIGHT = 1.12  # times the spectrum's, which holds the scatter of a finite N
# A density that diverges would flatten the rest. So the window ends this far above its peak, or
# above the tallest of so many bins if that is lower.
OVER_PEAK, OVER_BINS, BINS = 1.08, 1.4, 150
MOST_FALL, MOST_DRAFT_FALL = 0.01, 0.04  # a cdf that falls by more comes from a wrong solution
# An unbounded spectrum is shown between the outer of these quantiles, but no further than REACH
# times the inner ones.
QUANTILES, REACH = (0.008, 0.2, 0.8, 0.992), 3.5
AROUND_CONTOUR = 1.4  # times the outer contour is shown, if that is less
UNRESOLVED = 1e-4  # where no borderline is traced, the spectrum ends with this share left
CIRCLES, DRAFT_CIRCLES = 48, 20  # on which the shape in angle is solved for the contours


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
    # Around the densest 50% and 90% of an unbounded lagged spectrum, zero modes aside.
    contours: dict[float, list[Array]]
    true_values: Array  # the distinct eigenvalues that endless data would give, if they are few
    # Of a whitened estimator: the longest decay time, in steps, that the bulk shows and that it
    # truly has. Where the bulk fades out with no edge, one eigenvalue in N lies beyond the first.
    noise_decay: float | None = None
    true_decay: float | None = None

    @property
    def approximate(self) -> bool:
        """Whether the borderlines, and so the numbers of components and holes, are contoured."""
        return self.solver.approximate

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
def _kept(scenario: Scenario) -> Law:
    """A sharp picture, the map and a zoom all reuse one set of borderlines."""
    return theory(scenario)


def _law(model: Scenario | GeneralModel) -> Law:
    return _kept(model) if isinstance(model, Scenario) else theory(model)


def _places(count: int) -> Array:
    """Between 0 and 1, and closer towards both."""
    return (1 - np.cos(np.pi * (np.arange(count) + 0.5) / count)) / 2


def _first_grid(marks: Array, count: int, narrow: float) -> Array:
    """The landmarks, and points between them that are even in x in part and in log |x| in part.

    Landmarks within the share `narrow` of the whole range get one point less between them.
    """
    parts = [marks]
    for low, high in pairwise(marks):
        if low * high <= 0:
            continue
        decades = abs(np.log10(high / low))
        share = (high - low) / (marks[-1] - marks[0]) if decades < 3 else 0
        size = int(count * (share + min(decades / 4, 1)) / 2) + 2
        size -= bool(high - low < narrow * (marks[-1] - marks[0]))
        parts.append(low * (high / low) ** _places(size))
    return np.unique(np.concatenate(parts))


def _even_grid(marks: Array, count: int) -> Array:
    """The same for the radii of a whitened spectrum, which has nothing to show near zero."""
    sizes = (count * np.diff(marks) / (marks[-1] - marks[0])).astype(int) + 1
    between = zip(pairwise(marks), sizes, strict=True)
    parts = [low + (high - low) * _places(size) for (low, high), size in between]
    return np.unique(np.concatenate([marks, *parts]))


def _curve(law: LawCore, marks: Array, draft: bool) -> tuple[Array, Array, Array]:
    """Sample until straight lines between the points hold the right mass and look smooth."""
    slack = (DRAFT_SLACK if draft else 1) * (COSTLY_SLACK if law.costly else 1)
    noise = ROUGH_NOISE * law.costly

    def coarse(x: Array, density: Array, cdf: Array) -> Array:
        mass = np.diff(cdf - law.zero_mass * (x >= 0))
        error = np.abs(mass - np.diff(x) * (density[:-1] + density[1:]) / 2)
        total = max(mass.sum(), LEAST_MASS)
        allowed = slack * (OWN_ERROR * mass + WHOLE_ERROR * total) + noise * (mass + FAINT * total)
        wide = np.diff(x) > FINEST * np.abs(x[1:]) * room(x[1:], law.setting.whitened)
        return ((error > allowed) | (mass > slack * MOST_MASS * total)) & wide

    count, narrow, passes = POINTS, 0.0, PASSES
    if law.sparse:
        count, passes = SPARSE_POINTS, SPARSE_PASSES
    if draft and law.costly:  # many landmarks are a fine grid already
        count, passes = SPARSE_POINTS, int(len(marks) <= FEW_LANDMARKS)
        narrow = 0.0 if passes or law.unbounded else NARROW
    curve = partial(law.density_and_cdf, rough=draft or law.costly)
    if draft and law.costly and law.setting.whitened:
        return refine(curve, _even_grid(marks, WHITENED_POINTS), coarse, 0)
    return refine(curve, _first_grid(marks, count, narrow), coarse, passes)


def _with_jumps(law: LawCore, marks: Array) -> Array:
    """The density jumps at a radius, so it is sampled on both sides."""
    jumps = [radius for radius in law.radii() or () if 0 < radius < np.inf]
    return np.unique([*marks, *np.outer(jumps, [1 - BESIDE, 1 + BESIDE]).ravel()])


def _shown_range(law: LawCore, x: Array, cdf: Array) -> tuple[float, float]:
    """All of a bounded spectrum, or the part of an unbounded one in which its shape shows."""
    if not law.unbounded:
        return x[0], x[-1]
    share = (cdf - law.zero_mass * (x >= 0)) / (1 - law.zero_mass)
    first, lower, upper, last = np.interp(QUANTILES, np.maximum.accumulate(share), x)
    reach = REACH * max(upper, -lower)
    return max(first, -reach) if x[0] < 0 else x[0], min(last, reach)


def _contours(law: LawCore, x: Array, density: Array, cdf: Array, draft: bool) -> dict[float, list]:
    if law.flat or not (law.lagged and law.fading):
        return {}
    mass = 1 - law.zero_mass
    quantile = partial(np.interp, xp=np.maximum.accumulate(cdf - law.zero_mass) / mass, fp=x)
    if law.radii():
        return {share: [law.unit * quantile(share) * UNIT_CIRCLE] for share in SHARES}
    count = DRAFT_CIRCLES if draft else CIRCLES
    levels = np.sin(np.pi / 2 * (np.arange(count) + 1) / (count + 1))  # closer in the tail
    polar = law.polar(np.unique(quantile(levels)), draft)
    found = densest(polar, x, density, mass - (cdf[0] - law.zero_mass), law.folds)
    return {share: [law.unit * curve for curve in curves] for share, curves in found.items()}


def _box(law: LawCore, radius: float, contours: dict[float, list]) -> tuple[float, float, float]:
    """Left, right and top of the part of a lagged spectrum within `radius`."""
    if law.unbounded:
        lines = [AROUND_CONTOUR * line / law.unit for line in contours.get(SHARES[-1], [])]
    else:
        lines = law.curves()
    z = np.concatenate([[0j] if law.unbounded else [], *lines])
    if law.radii() or not z.imag.any():
        return -radius, radius, radius
    z *= np.minimum(1.001 * radius / np.maximum(np.abs(z), TINY), 1)
    return z.real.min(), z.real.max(), z.imag.max()


def _window(
    law: LawCore, x: Array, density: Array, cdf: Array, contours: dict[float, list]
) -> Window:
    low, high = _shown_range(law, x, cdf)
    if law.lagged:
        left, right, top = _box(law, high, contours)
        margin = PLANE_MARGIN * (right - left)
        top = max(top * PLANE_HEIGHT, LEAST_HEIGHT * (right - left))
        return left - margin, right + margin, -top, top
    bins = np.linspace(low, high, BINS + 1)
    mass = np.diff(np.interp(bins, x, cdf - law.zero_mass * (x >= 0)))
    top = min(OVER_PEAK * density.max(), OVER_BINS * mass.max() / (bins[1] - bins[0]))
    margin = LINE_MARGIN * (high - low)
    return low - margin if low < 0 else max(low - margin, 0.0), high + margin, 0.0, top


def picture(
    scenario: Scenario | GeneralModel, draft: bool = False, span: tuple[float, float] | None = None
) -> Picture:
    """Solve for everything drawn but the map. `span` samples that range of x more finely."""
    with explained(scenario):
        law = core_of(_law(scenario))
        return _picture(law.draft if draft else law, draft, span)


def _decay_times(law: LawCore, x: Array, cdf: Array) -> dict[str, Any]:
    scenario = law.model
    if not (isinstance(scenario, Scenario) and scenario.whitened):
        return {}
    reach = np.abs(x).max()
    if law.fading or law.status.approximate:
        beyond = 1 / scenario.n if law.fading else UNRESOLVED
        radii = np.unique(np.abs(x))
        within = np.interp(radii, x, cdf) - (0 if law.lagged else np.interp(-radii, x, cdf))
        reach = np.interp(1 - beyond, np.maximum.accumulate(within), radii)
    elif law.lagged:
        reach = max(np.abs(curve).max() for curve in law.curves())
    assert isinstance(scenario.estimator, Shifted)
    noise = decay_time(float(reach), scenario.estimator.lag)
    return {"noise_decay": noise, "true_decay": true_decay(scenario)}


def _picture(law: LawCore, draft: bool, span: tuple[float, float] | None) -> Picture:
    unit, marks = law.unit, _with_jumps(law, law.landmarks())
    x, density, cdf = _curve(law, marks, draft)
    if np.diff(cdf).min() < -(MOST_DRAFT_FALL if draft else MOST_FALL):
        raise NotConverged("the distribution function falls")
    contours = _contours(law, x, density, cdf, draft)
    window = np.array(_window(law, x, density, cdf, contours)) * unit
    if not law.lagged:
        window[3] /= unit**2
    if span is not None:
        ends = np.clip(np.sort(span) / unit, x[0], x[-1])
        if ends[0] < ends[1]:
            within = np.union1d(ends, marks[(marks > ends[0]) & (marks < ends[1])])
            merged = zip((x, density, cdf), _curve(law, within, draft), strict=True)
            x, density, cdf = (np.concatenate(pair) for pair in merged)
            x, order = np.unique(x, return_index=True)
            density, cdf = density[order], cdf[order]
    radii, curves = law.radii(), [curve * unit for curve in law.curves()]
    edges = [(low * unit, high * unit) for low, high in law.intervals()]
    if law.lagged and not (curves or law.unbounded):
        raise NotConverged("the spectrum is too thin to be drawn")
    holes = sum(signed_area(curve) < 0 for curve in curves)
    return Picture(
        lagged=law.lagged,
        zero_mass=law.zero_mass,
        outliers=law.find_outliers(True) if draft else law.outliers,
        x=x * unit,
        curve=density / unit,
        cdf=np.maximum.accumulate(cdf),
        edges=edges,
        radii=radii and (radii[0] * unit, radii[1] * unit),
        borderlines=curves,
        components=len(edges) or len(curves) - holes + law.unbounded,
        holes=holes,
        window=tuple(window.tolist()),
        unbounded=law.unbounded,
        solver=law.status,
        contours=contours,
        true_values=true_values(law.model) if isinstance(law.model, Scenario) else np.empty(0),
        **_decay_times(law, x, cdf),
    )


def density_map(
    scenario: Scenario | GeneralModel, window: Window | None = None, size: int = 128
) -> DensityMap:
    """The density of a lagged estimator on `size` × `size` cells; by default over the bulk."""
    law = core_of(_law(scenario))
    if not law.lagged:
        raise ValueError("a density map needs the lagged estimator")
    with explained(scenario):
        if window is None and law.unbounded:
            window = picture(scenario, draft=True).window
        elif window is None:
            x = law.landmarks()
            window = tuple((law.unit * np.array(_window(law, x, x, x, {}))).tolist())
        return DensityMap(*rasterise(law, window, size))
