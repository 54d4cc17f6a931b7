"""All borderlines of a lagged spectrum: find where they cross the mirror lines, and trace them."""

import cmath
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...errors import NotConverged
from ..nodes.variances import power_quantile
from ..solver.points import solve
from ..solver.subdivide import subdivide
from ..solver.system import System, workspace
from ..solver.trace import FIRST_RAY, LOST, OPEN, SECOND_RAY, Course, trace_piece
from ..solver.tuning import ON_MIRROR
from .contours import mirrored
from .curves import TINY, signed_area
from .scan import Samples, crossings, scan
from .table import log_grid, room

THINNING = 4  # a curve for drawing keeps every fourth point of a piece
MOST_DRAWN = 8  # of those points to a stride, which then turns by under a degree between two
DRAFT_CHORD = 4  # times as long are a draft's chords; a line that moves hides their corners
# As shares of the least product: the radius that counts as zero, and where the fine scan begins.
ZERO, FINE_FROM = 1e-7, 0.03
# The scan ends at this share of `System.top`, times the variance that leaves TAIL of a power law.
FAR, TAIL = 0.6, 1e-6
# A whitened spectrum lies within the unit circle. Its finest features near zero have the size √r.
BEYOND_UNIT, WHITENED_FINE_FROM = 1.01, 0.3
# The spacing of the scan in log R, below and above FINE_FROM; long lags need a finer one.
COARSE_SPACING, SPACING = 0.45, 0.15
# The odds of a whitened scan: the largest that is finely spaced, the last, and the coarse spacing.
FINE_ODDS, LAST_ODDS, ODDS_SPACING = 100.0, 1e9, 3.0
DRAFT_SCAN = 2  # with longer strides the scan is this much wider again; it suffers less than they
MOST_SCANNED = 20_000  # radii of a first scan; circles are the cheaper beyond
TURN = 0.12  # radians per stride; by trial, cubics through such points hold the mass
# A whitened spectrum has thin, dense bands along the unit circle. A draft's longer strides would
# jump them, and circles graze them, so that a small error in the curve is a large one in an arc.
WHITENED_TURN = 0.05
HOLE_STRIDES = 120, 1000  # around a hole off the mirror lines, in the order of the attempts
DRAFT_HOLE_STRIDES = 150, 400, 1000  # the same curve, found sooner for most holes
CLOSED = -1  # the ends of such a piece
RAYS = FIRST_RAY, SECOND_RAY
# A chord may stray from the curve by this share of its height above the real axis, since a spectrum
# can be far longer than wide. That height counts as at least the second share of |z|.
STRAY, LEAST_HEIGHT = 1e-5, 1e-6
CHORDS_PER_RADIUS = 70  # at least, so that the flux is nearly linear along each
BRACKETS_PER_STEP = 10  # an edge is bracketed this much more finely than the scan is spaced
# The tracer looks for the edge within so many brackets and EWMA blurs of a seed, and for a hole's
# within this share of |z|.
BRACKETS, BLURS, HOLE_REACH = 3, 100, 0.05
SAME_SEED = 0.4  # of that reach, a little over one bracket: an end so near is the seed's own edge
SAME_END = 1e-7  # of |z|, a hundred times the tracer's tolerance on a mirror line
VANISHING = 1e-30  # s/|z| on a borderline, where the equation is linear in s
# A piece that needs more strides counts as lost. A whitened one has no long needles to follow.
MOST_STRIDES, MOST_WHITENED_STRIDES = 20_000, 2500


class Seed(NamedTuple):
    """A point just outside the spectrum on a mirror line; the edge is within `reach` of it."""

    ray: int
    z: complex
    reach: float
    point: Array  # for the tracer
    leaving: bool  # the spectrum lies nearer to the origin


@dataclass(frozen=True, eq=False)
class Piece:
    """A borderline between mirror lines, with the spectrum on its left."""

    z: Array
    flux: Array  # Im ∫ G dz from its start
    ends: tuple[int, int]


def search_radii(system: System) -> tuple[float, float, float]:
    """Radii that count as zero, that begin the fine search, and that end it."""
    if system.whitened:
        return ZERO * math.sqrt(system.r), WHITENED_FINE_FROM * math.sqrt(system.r), BEYOND_UNIT
    low = system.low * min(system.r, 1)
    return ZERO * low, FINE_FROM * low, FAR * system.top * max(power_quantile(system, TAIL), 1)


def _first_scan(system: System, spacing: float) -> Array:
    """The radii from which a scan starts, or the odds R/(1 − R) for a whitened spectrum."""
    zero, low, high = search_radii(system)
    last = []
    if system.whitened:
        high = min(system.top / system.low, FINE_ODDS)
        last = list(log_grid(high, LAST_ODDS, ODDS_SPACING)[1:])
    if math.log(high / low) / spacing > MOST_SCANNED:
        raise NotConverged("the bands of the spectrum are too many to trace")
    first = log_grid(3 * zero, low, ODDS_SPACING if system.whitened else COARSE_SPACING)
    return np.r_[first[:-1], log_grid(low, high, spacing), last]


def scan_ray(system: System, direction: complex, fineness: float) -> Samples:
    """Sample the ray from the origin in `direction`.

    A whitened spectrum crowds against both 0 and 1, so its scan is even in log R/(1 − R).
    """
    sectors = system.variances
    groups = [np.sort(values) for values in np.split(sectors.values, sectors.first[1:-1])]

    def level(sigma: Array) -> Array:
        """Each sector's pole, at cΣ/z = 1 or whitened at Σ = 0, lies within the spectrum."""
        if system.whitened or sectors.power_mu:
            return np.sum(sigma > 0, axis=1) if system.whitened else np.zeros(len(sigma))
        return np.sum(list(map(np.searchsorted, groups, 1 / np.maximum(sigma.T, TINY))), axis=0)

    def probe(places: Array, starts: Array | None) -> Samples:
        shrink = 1 / (1 + places) if system.whitened else 1.0  # R/place, and d log R/d log place
        z = places * shrink * direction
        solution = solve(system, z, starts=starts, rough=True)
        value, states = z * solution.green, solution.states
        slope = shrink * (value + z * (z.real * solution.green_x + z.imag * solution.green_y))
        sigma = ((states[:, 0::3] + 1j * states[:, 1::3]) / z[:, None]).real
        return Samples(places, solution.inside, value, slope, solution.depth, level(sigma), states)

    spacing = fineness * min(SPACING, 1 / math.sqrt(1 + system.r * system.phase.lag**2))
    width = 2 * system.weights.blur or spacing / BRACKETS_PER_STEP
    samples = scan(probe, _first_scan(system, spacing), fineness * width)
    if system.whitened:
        return samples._replace(radius=samples.radius / (1 + samples.radius))
    return samples


def _on_edge(state: Array, z: complex) -> Array:
    """The tracer's first point: z, and the state beside it with an s that vanishes."""
    point = np.append(state, [z.real, z.imag])
    point[2:-2:3] *= VANISHING * abs(z) / state[2::3].max()
    return point


def _seeds(system: System, ray: int, direction: complex, fineness: float) -> list[Seed]:
    samples = scan_ray(system, direction, fineness)
    seeds = []
    for inner, outer in zip(*crossings(samples), strict=True):
        radius = samples.radius[outer]
        blur = system.weights.blur * room(radius, system.whitened)
        reach = BRACKETS * abs(radius - samples.radius[inner]) + BLURS * blur * radius
        point = _on_edge(samples.states[outer], radius * direction)
        seeds.append(Seed(ray, radius * direction, reach, point, bool(inner < outer)))
    return seeds


def _smooth(rows: Array, draft: bool) -> tuple[Array, Array]:
    """Subdivide the traced steps by cubics; return z and Im ∫ G dz."""
    z, heading = rows[:, 0], rows[:, 1]
    length, bend = np.abs(z[1:] - z[:-1]), np.abs(heading[1:] - heading[:-1])
    height = np.maximum(z.imag[:-1], z.imag[1:]) + LEAST_HEIGHT * np.abs(z[1:])
    needed = np.sqrt(length * bend / (8 * STRAY * height))
    needed = np.maximum(needed, CHORDS_PER_RADIUS * length / np.abs(z[1:]))
    drawn = np.ceil(needed / THINNING / (DRAFT_CHORD if draft else 1))
    parts = THINNING * drawn.clip(1, MOST_DRAWN).astype(int)
    z, flux = (np.empty(parts.sum() + 1, kind) for kind in (complex, float))
    subdivide(rows, length, parts, z, flux)
    return z, flux


def trace_all(system: System, folds: int, fineness: float, draft: bool) -> list[Piece]:
    """The pieces within the angles 0 to π/folds. A smaller `fineness` takes smaller steps."""
    zero, _, far = search_radii(system)
    mirror = cmath.rect(1, math.pi / folds) if folds > 1 else -1 + 0j
    spaced = fineness * (DRAFT_SCAN if fineness > 1 else 1)
    waiting = _seeds(system, FIRST_RAY, 1, spaced) + _seeds(system, SECOND_RAY, mirror, spaced)
    waiting.sort(key=lambda seed: abs(seed.z), reverse=True)
    turn = TURN * fineness
    if system.whitened:
        turn = min(turn, TURN) if draft else WHITENED_TURN * fineness
    most = MOST_WHITENED_STRIDES if system.whitened else MOST_STRIDES
    work, rows = workspace(system), np.empty((most, 4), complex)
    pieces: list[Piece] = []
    lost: list[Seed] = []
    while waiting:
        seed = waiting.pop()
        if any(_passes(piece, seed) for piece in pieces):
            continue
        course = Course(mirror, float(seed.reach), zero, far, turn)
        count, end, on_left = trace_piece(system, work, seed.point, seed.ray, course, rows)
        if count and any(_ends_near(piece, rows.item(0, 0)) for piece in pieces):
            continue
        if count < 2 and (system.variances.power_mu or system.weights.blur):
            continue  # the thin end of an unbounded needle, or a gap within the blur
        path = rows[:count, 0]
        if end == LOST or count < 2 or (path.imag < -ON_MIRROR * np.abs(path)).any():
            lost.append(seed)  # it may yet be reached from its other end
            continue
        # A piece that was left as a needle may turn out to close.
        met = [piece for piece in pieces if _ends_near(piece, rows.item(count - 1, 0))]
        if any(OPEN not in piece.ends for piece in met):
            raise NotConverged("two borderlines ran into each other")
        pieces = [piece for piece in pieces if piece not in met]
        z, flux = _smooth(rows[:count], draft)
        if on_left:
            pieces.append(Piece(z, flux, (seed.ray, end)))
        else:
            pieces.append(Piece(z[::-1], flux[::-1] - flux[-1], (end, seed.ray)))
    for seed in lost:
        if not any(_passes(piece, seed) for piece in pieces):
            raise NotConverged(f"lost the borderline from {seed.z:.4g} times the mean variance")
    return pieces


def trace_hole(system: System, outside: complex, inside: complex, draft: bool) -> Piece | None:
    """The borderline between two points, if it closes without meeting a mirror line."""
    for _ in range(3):
        z = outside * (inside / outside) ** np.linspace(0, 1, 6)
        solution = solve(system, z, rough=True)
        if not (k := solution.inside.argmax()):
            return None
        outside, inside, state = z[k - 1], z[k], solution.states[k - 1]
    zero, _, far = search_radii(system)
    course = Course(-1 + 0j, HOLE_REACH * abs(outside), zero, far, TURN)
    attempts = DRAFT_HOLE_STRIDES if draft else HOLE_STRIDES
    for strides in attempts:  # the tracer goes round and round until its rows are full
        point, rows = _on_edge(state, outside), np.empty((strides, 4), complex)
        count, *_ = trace_piece(system, workspace(system), point, FIRST_RAY, course, rows)
        away = rows[:count, 0] - rows[0, 0] if count else np.empty(0)
        back = (away[:-1].imag < 0) & (away[1:].imag >= 0)  # it set out upward
        if len(laps := np.flatnonzero(back & (np.abs(away[1:]) < np.abs(np.diff(away))))):
            z, flux = _smooth(np.vstack([rows[: laps[0] + 1], rows[:1]]), draft)
            way = -1 if signed_area(z) > 0 else 1
            return Piece(z[::way], (flux - flux[-1] * (way < 0))[::way], (CLOSED, CLOSED))
        if count < strides:
            break
    return None


def _passes(piece: Piece, seed: Seed) -> bool:
    """Whether the piece already accounts for the edge that `seed` brackets."""
    end = 0 if seed.leaving == (seed.ray == FIRST_RAY) else -1
    return piece.ends[end] == seed.ray and bool(abs(piece.z[end] - seed.z) < SAME_SEED * seed.reach)


def _ends_near(piece: Piece, z: complex) -> bool:
    """Whether the piece meets a mirror line at z."""
    (first, last), near = piece.ends, SAME_END * abs(z)
    return (first in RAYS and abs(z - piece.z.item(0)) < near) or (
        last in RAYS and abs(z - piece.z.item(-1)) < near
    )


def close_up(piece: Piece, folds: int) -> list[Array]:
    """The closed curves that reflections and rotations make of a piece."""
    first, last = ({FIRST_RAY: 0, SECOND_RAY: 1}.get(end) for end in piece.ends)
    return mirrored(piece.z[::THINNING], (first, last), folds)
