"""Isolated eigenvalues: the z outside the bulk that are eigenvalues of a spike's K(z)."""

import math
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise

import numpy as np

from ...arrays import Array
from ...scenario import Market, Scenario
from ..geometry.borderlines import BEYOND_UNIT, search_radii
from ..geometry.curves import TINY
from ..geometry.roots import root_between
from ..laws.base import LawCore
from ..solver.points import solve
from ..solver.system import System
from .spikes import Nodes, SelfEnergy, couplings, spikes_of

# The search keeps these shares of |z| from a real edge and from a borderline. An outlier leaves the
# first as the square of its strength beyond the threshold, and the second in proportion.
FROM_EDGE, FROM_BORDERLINE = 1e-8, 1e-6
BLURS, MOST_CLEAR = 10, 0.4  # it keeps so many EWMA blurs more, but leaves the middle of a gap
# Towards zero it goes down to this share of the nearest edge, or to the second beside zero modes.
TOWARDS_ZERO, BESIDE_ZERO_MODES = 1e-12, 0.01
VISIBLE = 0.1  # a draft skips the holes within this share of the spectrum's size
APART = 1e-6  # roots nearer to each other than this share of |z| are one, and to the axis are real
PLACES = (1 - np.cos(np.linspace(0, np.pi, 13))) / 2  # along a gap in log |z|, closer at its ends
# Off the axis, the secant method starts on this many circles and rays, and from points this share
# of |z| outside the borderlines. A start ends after so many steps, or steps into the bulk.
CIRCLES, RAYS, BESIDE_BORDERLINE, OFFSET = 4, 5, 24, 0.03
MOST_STEPS, MOST_RETREATS = 30, 2
INNERMOST, SLANT = 0.2, 0.4  # the first circle, in outer radii, and ray, which follows no symmetry
FIRST_STEP, RETREAT = 0.01j, 0.7  # as shares of z, and of a step that ended in the bulk
# Relative tolerances of a root, and the distance within which it is one found before.
ON_AXIS, OFF_AXIS, KNOWN = 1e-10, 1e-8, 1e-5
MOST_MISS = 1e-4  # a change of sign with a larger |K/z − 1| is the jump across a hidden band


@dataclass(frozen=True)
class Outliers:
    """Finds the outliers of a scenario's spikes, given its bulk."""

    scenario: Scenario
    system: System
    listed: Nodes | None = None  # the nodes of a finite lag

    def energies(self) -> list[SelfEnergy]:
        """K of each spike."""
        spikes = spikes_of(self.scenario)
        return [SelfEnergy(self.scenario, self.system, spike, self.listed) for spike in spikes]

    def outside(self, z: Array, starts: Array | None = None) -> tuple[Array, Array, Array]:
        """Which points lie outside the bulk, the couplings at those, and the states at all."""
        solution = solve(self.system, z, starts=starts)
        with np.errstate(divide="ignore", invalid="ignore"):
            return (
                ~solution.inside,
                couplings(self.system, solution)[~solution.inside],
                solution.states,
            )

    @property
    def _near(self) -> float:
        """No outlier is looked for nearer to zero than this, in the plane."""
        return 3 * search_radii(self.system)[0]

    def _far(self, bulk: float = 0.0) -> float:
        """No outlier lies beyond this, which is also beyond the radius `bulk`."""
        if self.system.whitened:
            return BEYOND_UNIT
        strongest = max(spike.variance for spike in spikes_of(self.scenario))
        return 4 * strongest + max(self.system.top, bulk)

    def gaps(self, bulk: LawCore) -> Array:
        """The stretches of the real axis outside the bulk, cut at zero and at a bound on K."""
        marks = np.abs([*bulk.landmarks(), *(bulk.radii() or ())])
        marks = marks[(marks > 0) & (marks < math.inf)]
        far = self._far(2 * marks.max())
        if self.system.hermitian:
            zero = marks.min() * (BESIDE_ZERO_MODES if bulk.zero_mass else TOWARDS_ZERO)
            ends = [-far, *np.ravel(bulk.intervals()), far]
            gaps = [(low, high) for low, high in list(pairwise(ends))[::2] if low < high]
            sides = [(low, min(high, -zero)) for low, high in gaps if low < 0 != high]
            sides += [(max(low, zero), high) for low, high in gaps if high > 0 != low]
            return np.reshape(sides, (-1, 2))
        marks = np.unique([self._near, *marks, far])
        stretches = np.array([marks[:-1], marks[1:]]).T
        stretches = np.concatenate([-stretches[::-1, ::-1], stretches])
        middles = stretches[:, 0] * np.sqrt(stretches[:, 1] / stretches[:, 0])
        return stretches[~solve(self.system, middles, rough=True).inside]

    def along(self, gaps: Array, places: Array) -> Array:
        """Points at these shares of each gap, in log |z|, that keep clear of its ends."""
        margin = FROM_EDGE if self.system.hermitian else FROM_BORDERLINE
        margin = margin + BLURS * self.system.weights.blur
        length = np.log(gaps[:, 1:] / gaps[:, :1])
        clear = np.minimum(margin / np.abs(length), MOST_CLEAR)
        return gaps[:, :1] * np.exp(length * (clear + (1 - 2 * clear) * places))

    def _on_axis(self, energy: SelfEnergy, x: Array, free: Array, g: Array) -> list[complex]:
        """Bisect each change of sign between two points of a gap. A hidden band makes one too."""

        @cache  # the ends of a bracket, and its root, are each asked for twice
        def miss(at: float, branch: int) -> complex:
            z = np.array([at])
            g = couplings(self.system, solve(self.system, z))
            return complex(energy.eigenvalues(g, z)[0, branch] / at - 1)

        def real_miss(branch: int, at: float) -> float:
            return miss(at, branch).real

        values = energy.eigenvalues(g, x.ravel()[free]).real
        misses = np.full((x.size, values.shape[1]), np.nan)
        misses[free] = np.sign(values - x.ravel()[free, None])
        misses = misses.reshape(*x.shape, -1)
        found = []
        for gap, k, branch in np.argwhere(misses[:, :-1] * misses[:, 1:] < 0):
            ends = x[gap, k : k + 2]
            if real_miss(branch, ends[0]) * real_miss(branch, ends[1]) < 0:
                root = root_between(partial(real_miss, branch), *ends, xtol=TINY, rtol=ON_AXIS)
                if abs(miss(root, branch)) < MOST_MISS:
                    found.append(complex(root))
        return found

    def _starts(self, bulk: LawCore, draft: bool) -> Array:
        """Points of the upper half-plane: all around, and just outside the borderlines."""
        outer, far = min(bulk.landmarks()[-1], self.system.top), self._far()
        radii = np.geomspace(INNERMOST * outer, max(math.sqrt(far * outer), 2 * outer), CIRCLES)
        radii = np.linspace(INNERMOST, 1, CIRCLES) if self.system.whitened else radii
        around = np.outer(radii, np.exp(1j * np.pi * (np.arange(RAYS) + SLANT) / RAYS))
        if draft:
            return around[-1, ::2]
        beside: list[Array] = [np.empty(0)]
        for curve in bulk.curves():
            z, heading = curve[:-1], np.exp(1j * np.angle(np.diff(curve)))
            beside.append((z - 1j * OFFSET * np.abs(z) * heading)[z.imag > 0])
        near = np.concatenate(beside)
        return np.append(around, near[:: len(near) // BESIDE_BORDERLINE + 1])

    def _off_axis(self, energy: SelfEnergy, z: Array) -> list[complex]:
        """The secant method on det(z − K), from all the starts at once."""
        last, miss, retreats = z, np.full(len(z), np.nan + 0j), np.zeros(len(z))
        states, found, far = np.zeros((len(z), 3 * self.system.groups)), [], self._far()
        for _ in range(MOST_STEPS):
            free, g, reached = self.outside(z, states)
            now, states = miss.copy(), np.where(free[:, None], reached, states)
            if free.any():
                now[free] = np.prod(z[free, None] - energy.eigenvalues(g, z[free]), axis=1)
            with np.errstate(divide="ignore", invalid="ignore"):
                step = np.where(np.isnan(miss), FIRST_STEP * z, now * (z - last) / (miss - now))
                step = np.where(free, step / np.maximum(np.abs(step / z), 1), (last - z) * RETREAT)
            retreats = retreats + ~free
            done = free & (np.abs(step) < OFF_AXIS * np.abs(z))
            found += list((z + step)[done & (np.abs(now) <= np.abs(miss))])
            last, miss, z = np.where(free, z, last), now, z + step
            going = ~done & np.isfinite(miss) & (retreats <= MOST_RETREATS)
            going &= (np.abs(z) > self._near) & (np.abs(z) < far)
            z, last, miss, retreats, states = (a[going] for a in (z, last, miss, retreats, states))
            if not len(z):
                break
        return found

    def _of_wave(self, energy: SelfEnergy, bulk: LawCore, draft: bool) -> list[complex]:
        """The roots for one half of a wave in the plane. The other half has their mirror images."""
        starts = self._starts(bulk, draft)
        # Without the bulk it would lie at its true value. The bulk may cover that place.
        lone = energy.eigenvalues(np.zeros((1, self.system.groups)), np.zeros(1))[0]
        starts = np.r_[lone, np.exp(1j * np.angle(lone)) * abs(starts[0]), starts, starts.conj()]
        found: list[complex] = []
        for z in self._off_axis(energy, starts[np.abs(starts) > self._near]):
            if all(abs(z - known) > KNOWN * abs(z) for known in found):
                found.append(complex(z.real) if abs(z.imag) < APART * abs(z) else z)
        return found + [z.conjugate() for z in found]

    def __call__(self, bulk: LawCore, draft: bool) -> Array:
        """The outliers in the scenario's units, the largest first.

        A draft probes the axis at fewer points, and off it looks only for the market's pair and
        for waves.
        """
        gaps = self.gaps(bulk)
        if draft and not self.system.hermitian:
            size = min(bulk.landmarks()[-1], self.system.top)
            gaps = gaps[np.abs(gaps).max(axis=1) > VISIBLE * size]
        x = self.along(gaps, PLACES[::4] if draft else PLACES)
        free, g, _ = self.outside(x.ravel())
        # Around a disk, a factor's K is a Stieltjes transform, whose roots are real.
        twisted = isinstance(self.scenario.assets, Market) or not (draft or bulk.radii())
        starts = self._starts(bulk, draft) if twisted and not self.system.hermitian else None
        outliers = []
        for energy in self.energies():
            if energy.spike.frequency and not self.system.hermitian:
                outliers += self._of_wave(energy, bulk, draft) if energy.spike.frequency > 0 else []
                continue
            found = self._on_axis(energy, x, free, g) if free.any() else []
            if starts is not None:
                for z in self._off_axis(energy, starts):
                    if all(abs(z - known) > KNOWN * abs(z) for known in found):
                        real = abs(z.imag) < APART * abs(z)
                        found += [complex(z.real)] if real else [z, z.conjugate()]
            outliers += found
        order = sorted(outliers, key=lambda z: (-round(math.log(abs(z)), 6), -z.real, -z.imag))
        return np.array(order, complex) * bulk.unit
