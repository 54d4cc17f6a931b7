"""What every limiting law offers. Subclasses work at unit scale; this class converts."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array
from ...lazy import lazy

TINY, HUGE = 1e-100, 1e100


class Law(ABC):
    """A limiting spectrum. Nothing is solved until it is asked for.

    Public are `density`, `cdf`, `radial_density`, `zero_mass`, `outliers`, `edges` and
    `borderlines`. The names with an underscore are shared within the package.
    """

    zero_mass: float = 0.0
    _lagged: bool = False
    _unbounded: bool = False
    _costly: bool = False  # each point of the curve takes many solves
    _unit: float = 1.0
    _method: str = ""  # how it is solved, for the status line
    _find_outliers: Callable[[], Array] | None = None

    @abstractmethod
    def _profile(self, x: Array, rough: bool = False) -> tuple[Array, Array]:
        """Density and cdf in x, or in the radius x > 0. `rough` trades accuracy for speed."""

    @abstractmethod
    def _landmarks(self) -> Array:
        """Increasing x that span nearly all the mass and include the points where it kinks."""

    def _line_density(self, x: Array) -> Array:
        return self._profile(x)[0]

    def _share(self, x: Array) -> Array:
        return self._profile(x)[1]

    def _area_density(self, z: Array, rough: bool = False) -> Array:
        """Unless overridden, that of a rotationally symmetric law."""
        radius = np.maximum(np.abs(z), TINY)
        return self._line_density(radius) / (2 * np.pi * radius)

    def _intervals(self) -> list[tuple[float, float]]:
        return []

    def _curves(self) -> list[Array]:
        """Closed curves with the spectrum on their left."""
        return []

    def _radii(self) -> tuple[float, float] | None:
        """Inner and outer radius, if the law is rotationally symmetric."""
        return None

    def _box(self, radius: float) -> tuple[float, float, float]:
        """Left, right and top of the part of a lagged spectrum within `radius`."""
        return -radius, radius, radius

    def _evaluate(self, function: Callable[[Array], Array], points: Array, far: Array) -> Array:
        """Apply `function` to the distinct finite points in order; `far` fills in at infinity."""
        result = np.where(np.isnan(points), np.nan, far)
        finite = np.abs(points) < HUGE * self._unit
        distinct, where = np.unique(points[finite] / self._unit, return_inverse=True)
        if len(distinct):
            result[finite] = function(distinct)[where]
        return result

    def density(self, points: ArrayLike) -> Array:
        """Density without the zero modes: in real x, or per unit area in complex z when lagged."""
        if not self._lagged:
            x = _real(points, "points")
            return self._evaluate(self._line_density, x, np.zeros(x.shape)) / self._unit
        z = np.asarray(points, complex)
        return self._evaluate(self._area_density, z, np.zeros(z.shape)) / self._unit / self._unit

    def cdf(self, x: ArrayLike) -> Array:
        """Share of eigenvalues up to x, or with |λ| ≤ x when lagged, the zero modes included."""
        x = _real(x, "x")
        if not self._lagged:
            return self._evaluate(self._share, x, 1.0 * (x > 0))
        share = self._evaluate(lambda x: self._share(np.maximum(x, TINY)), x, np.ones(x.shape))
        return np.where(x <= 0, self.zero_mass * (x == 0), share)

    def radial_density(self, radii: ArrayLike) -> Array:
        """The derivative of `cdf` for a lagged estimator."""
        if not self._lagged:
            raise ValueError("radial_density needs a lagged estimator; use density for this law")
        x = _real(radii, "radii")
        density = self._evaluate(
            lambda x: self._line_density(np.maximum(x, TINY)), x, np.zeros(x.shape)
        )
        return np.where(x <= 0, 0.0, density) / self._unit

    @property
    def edges(self) -> list[tuple[float, float]]:
        """The intervals that hold the eigenvalues of a Hermitian estimator, without zero modes."""
        return [(low * self._unit, high * self._unit) for low, high in self._intervals()]

    @property
    def borderlines(self) -> list[Array]:
        """Closed curves around a lagged spectrum: outer ones anticlockwise, holes clockwise."""
        return [curve * self._unit for curve in self._curves()]

    @lazy
    def outliers(self) -> Array:
        """Isolated eigenvalues, the largest first; complex when lagged."""
        found = self._find_outliers() if self._find_outliers else np.empty(0)
        return found.astype(complex) if self._lagged else found.real


def _real(values: ArrayLike, name: str) -> Array:
    array = np.asarray(values)
    if np.iscomplexobj(array) and array.imag.any():
        raise ValueError(f"{name} must be real for this law, not {array[array.imag != 0].flat[0]}")
    return np.asarray(array.real, float)


def signed_area(curve: Array) -> float:
    """The area that a closed curve encloses: positive if it runs anticlockwise."""
    return float(np.sum(curve[:-1].conj() * curve[1:]).imag / 2)


def zero_share(r: float, rank: float = 1.0) -> float:
    """The share of zero modes when the estimator has at most the rank `rank` · T."""
    return max(0.0, 1 - rank / r)
