"""A general model's law, solved point by point with dense algebra."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

import numpy as np

from ...arrays import Array
from ...lazy import lazy
from ...scenario.general import GeneralModel
from ..geometry.curves import signed_area
from ..laws.base import LawCore, Setting
from . import hermitian, plane
from .borderlines import borderlines
from .newton import Solver, TooFewNodes
from .system import Equation, equation_of

Result = TypeVar("Result")
FIRST_RADIUS = 0.003  # a curve starts at this share of the spectrum's size: about a pixel


class GeneralLaw(LawCore):
    """Its unit is 1: each equation has a scale of its own, which a finer one may change."""

    method = "Newton's method on the matrix equation"
    slow_to_draw = True

    def __init__(self, model: GeneralModel, first: Equation) -> None:
        super().__init__(Setting(model, 1.0, first.zero_mass), False)
        self.lagged, self._level = model.lagged, 0
        self._solver = Solver(first, 1 + model.lagged)

    @property
    def costly(self) -> bool:
        return True

    def _solved(self, task: Callable[[Solver, float], Result]) -> Result:
        """Run task(solver, scale), with more frequencies for as long as it needs them."""
        while True:
            solver = self._solver
            try:
                return task(solver, solver.equation.scale)
            except TooFewNodes:
                self._solver = Solver(equation_of(self.model, self._level + 1), solver.block)
                self._level += 1

    def _each(self, function: Callable[..., float], points: Array, dimension: int) -> Array:
        """A quantity per length^dimension at each point."""

        def value(point: complex, solver: Solver, scale: float) -> float:
            return function(solver, point / scale) / scale**dimension

        return np.array([self._solved(partial(value, point)) for point in points])

    def line_density(self, x: Array) -> Array:
        radial = partial(plane.radial_density, mirrored=self.model.is_mirrored)
        return self._each(radial if self.lagged else hermitian.density, x, 1)

    def share(self, x: Array) -> Array:
        radial = partial(plane.cdf, mirrored=self.model.is_mirrored)
        return self._each(radial if self.lagged else hermitian.cdf, x, 0)

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        return self.line_density(x), self.share(x)

    def area_density(self, z: Array, rough: bool = False) -> Array:
        return self._each(plane.density, z, 2)

    @lazy
    def _boundary(self) -> list:
        def find(solver: Solver, scale: float) -> list:
            if not self.lagged:
                return [(low * scale, high * scale) for low, high in hermitian.edges(solver)]
            curves = borderlines(solver, self.model.n, self.model.is_mirrored)
            return sorted((curve.z * scale for curve in curves), key=signed_area, reverse=True)

        return self._solved(find)

    def intervals(self) -> list[tuple[float, float]]:
        return [] if self.lagged else self._boundary

    def curves(self) -> list[Array]:
        return self._boundary if self.lagged else []

    def landmarks(self) -> Array:
        ends = [(np.abs(curve).min(), np.abs(curve).max()) for curve in self.curves()]
        marks = np.ravel(ends or self.intervals())
        near = FIRST_RADIUS * np.abs(marks).max() * np.unique(np.sign(marks[marks != 0]))
        return np.unique([*marks[marks != 0], *near])
