"""The wrapped lagged estimator at t = T/2, which is Hermitian: its polygon has two corners."""

import math

import numpy as np

from ...arrays import Array
from .base import LawCore
from .hermitian import HermitianLaw


class FlatLaw(LawCore):
    """A lagged law that lies on the real axis, symmetric about zero."""

    lagged = flat = True
    method = "at t = T/2 the spectrum is real"

    def __init__(self, line: HermitianLaw) -> None:
        super().__init__(line.setting, line.unbounded)
        self.line = line

    def density_and_cdf(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        density, cdf = self.line.density_and_cdf(x, rough)
        return 2 * density, np.clip(2 * cdf - 1, self.zero_mass, 1)

    def area_density(self, z: Array, rough: bool = False) -> Array:
        on_axis = z.imag == 0
        density = np.zeros(len(z))
        density[on_axis] = np.where(self.line.line_density(z.real[on_axis]) > 0, math.inf, 0)
        return density

    def find_outliers(self, draft: bool) -> Array:
        return self.line.find_outliers(draft).astype(complex)

    def curves(self) -> list[Array]:
        bounded = [ends for ends in self.line.intervals() if math.isfinite(ends[1] - ends[0])]
        there_and_back = np.abs(np.linspace(-1, 1, 65)) + 0j
        return [low + (high - low) * there_and_back for low, high in bounded]

    def landmarks(self) -> Array:
        marks = self.line.landmarks()
        return marks[marks > 0]
