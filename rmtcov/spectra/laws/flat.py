"""The wrapped lagged estimator at t = T/2, which is Hermitian: its polygon has two corners."""

import math

import numpy as np

from ...arrays import Array
from .base import Law
from .hermitian import HermitianLaw


class FlatLaw(Law):
    """A lagged law that lies on the real axis, symmetric about zero."""

    _lagged = _flat = True
    _method = "at t = T/2 the spectrum is real"

    def __init__(self, line: HermitianLaw) -> None:
        super().__init__(line._setting, line._unbounded)
        self._line = line

    def _profile(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        density, cdf = self._line._profile(x, rough)
        return 2 * density, np.clip(2 * cdf - 1, self.zero_mass, 1)

    def _area_density(self, z: Array, rough: bool = False) -> Array:
        on_axis = z.imag == 0
        density = np.zeros(len(z))
        density[on_axis] = np.where(self._line._line_density(z.real[on_axis]) > 0, math.inf, 0)
        return density

    def _outliers(self, draft: bool) -> Array:
        return self._line._outliers(draft).astype(complex)

    def _curves(self) -> list[Array]:
        bounded = [ends for ends in self._line._intervals() if math.isfinite(ends[1] - ends[0])]
        there_and_back = np.abs(np.linspace(-1, 1, 65)) + 0j
        return [low + (high - low) * there_and_back for low, high in bounded]

    def _landmarks(self) -> Array:
        marks = self._line._landmarks()
        return marks[marks > 0]
