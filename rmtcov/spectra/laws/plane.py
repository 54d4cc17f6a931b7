"""Lagged laws without rotational symmetry: memory, or a lag comparable to T.

`density`, and `cdf` at a few radii, are solved directly. A picture and a long list of radii use the
traced borderlines, which make them cheap, and circles alone where there are none to be had.
"""

import math
from copy import copy
from dataclasses import replace

import numpy as np

from ...arrays import Array
from ...lazy import lazy
from ..geometry import circles, survey
from ..geometry.borderlines import search_radii
from ..geometry.contours import Polar
from ..geometry.curves import signed_area
from ..geometry.traced import Traced, traced
from ..solver.points import solve
from ..solver.system import System
from .base import LawCore, Setting, Status

# Up to this many radii are each solved on their own circle, and above the second interpolated.
FEW_RADII, MANY_RADII = 20, 600
UNTRACED = "the borderline could not be traced, so its line is approximate"


class PlaneLaw(LawCore):
    """A spectrum with the mirror lines of a polygon of `folds` corners (1: the real axis)."""

    lagged = True
    method = "Newton's method on circles"

    def __init__(self, setting: Setting, system: System, folds: int) -> None:
        super().__init__(setting, math.isfinite(system.tail_exponent))
        self._system, self.folds = system, folds

    @lazy
    def _shape(self) -> Traced | survey.Survey:
        return self._outlined(draft=False)

    def _outlined(self, draft: bool) -> Traced | survey.Survey:
        given = self._system, self.folds, self.zero_mass
        found = None if self._system.heavy_tailed else traced(*given, draft)
        return found or survey.Survey(*given, survey.DRAFT if draft else survey.SHARP)

    @property
    def costly(self) -> bool:
        return isinstance(self._shape, Traced)

    @lazy
    def draft(self) -> LawCore:
        draft = copy(self)
        draft._shape = self._outlined(draft=True)
        return draft

    @property
    def status(self) -> Status:
        status = super().status
        if isinstance(self._shape, Traced):
            return replace(status, method="the borderlines hold all the mass")
        if self._system.heavy_tailed:
            return status
        return replace(status, notes=(*status.notes, UNTRACED), approximate=True)

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        return self._shape.density_and_cdf(x, rough)

    def _on_circles(self, x: Array) -> tuple[Array, Array]:
        low, high = survey.known_radii(self._system)
        found = circles.circles(self._system, self.folds, np.clip(x, low, high), circles.EXACT)
        _, density, cdf = survey.columns(found)
        tail = (high / np.maximum(x, high)) ** self._system.tail_exponent
        density *= np.minimum(x / low, 1) * tail * np.minimum(high / x, 1)
        return density, np.clip(1 - (1 - cdf) * tail, self.zero_mass, 1)

    def line_density(self, x: Array) -> Array:
        return (self._on_circles if len(x) <= FEW_RADII else self.density_and_cdf)(x)[0]

    def share(self, x: Array) -> Array:
        if len(x) > MANY_RADII and isinstance(self._shape, Traced):
            return self._shape.table(x)[1] + self.zero_mass
        return (self._on_circles if len(x) <= FEW_RADII else self.density_and_cdf)(x)[1]

    def area_density(self, z: Array, rough: bool = False) -> Array:
        zero, _, far = search_radii(self._system)
        z = np.where(np.abs(z) < zero, zero, z.real + 1j * np.abs(z.imag))
        density = np.zeros(len(z))
        near = np.abs(z) < (survey.HEAVY_REACH if self.unbounded else 1) * far
        density[near] = solve(self._system, z[near], rough=rough).area_density
        return density

    def polar(self, radii: Array, draft: bool) -> Polar:
        return self._shape.polar(radii, draft)

    def curves(self) -> list[Array]:
        sized = [(signed_area(curve), curve) for curve in self._shape.curves]
        sized.sort(key=lambda each: (each[0] < 0, -abs(each[0])))
        return [curve for area, curve in sized if area < 0 or not self.unbounded]

    def landmarks(self) -> Array:
        return self._shape.landmarks()
