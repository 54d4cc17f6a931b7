"""What every limiting law offers. Subclasses work at unit scale; this class converts."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...arrays import Array
from ...lazy import lazy
from ...plotting import plot
from ..ranges import explained

if TYPE_CHECKING:
    from .contours import Polar

TINY, HUGE = 1e-100, 1e100  # stand in for 0 and infinity; their squares still are numbers
ROUNDING = 1e-13  # a relative difference or an angle below this is no difference
RAYS, DRAFT_RAYS = 24, 8  # that first sample a density in angle; more are added towards a needle
NO_OUTLIERS = "fat tails leave no isolated eigenvalue to predict"
UNIT_CIRCLE = np.exp(2j * np.pi * (np.arange(361) % 360) / 360)


@dataclass(frozen=True)
class Status:
    """How a law was solved, and what it neglects. What does not converge raises instead."""

    method: str
    notes: tuple[str, ...] = ()
    outcome: str = "Converged"
    approximate: bool = False  # the borderlines are contoured from samples; the values are not

    @property
    def detail(self) -> str:
        """The method and the notes, in words."""
        return "; ".join((self.method, *self.notes))

    def __str__(self) -> str:
        return f"{self.outcome}: {self.detail}."


@dataclass(frozen=True)
class Setting:
    """What a model tells its law, whichever kind that is."""

    model: Any  # the scenario or general model
    unit: float  # the law works with the eigenvalues divided by this
    zero_mass: float
    notes: tuple[str, ...] = ()
    outliers: Callable[["Law", bool], Array] | None = None  # finds them by the bulk, or roughly
    whitened: bool = False  # the spectrum lies within the unit circle
    fading: bool = False  # and fades out towards it, with no edge


class Law(ABC):
    """A limiting spectrum, as `theory` returns it. Nothing is solved until it is asked for.

    Attributes
    ----------
    zero_mass : float
        The share of the eigenvalues that are exactly zero.
    edges : list of (float, float)
        The intervals that hold a real spectrum.
    borderlines : list of ndarray
        Closed curves around a lagged spectrum.
    outliers : ndarray
        Isolated eigenvalues, the largest first.

    Examples
    --------
    >>> import rmtcov
    >>> law = rmtcov.theory(rmtcov.Scenario(r=4))
    >>> isinstance(law, rmtcov.Law), law.zero_mass
    (True, 0.75)
    """

    # The names with an underscore are shared within the package, and are in units of `_unit`.
    _lagged: bool = False
    _flat: bool = False  # a lagged spectrum that lies on the real axis
    _folds: int = 1  # the corners of the polygon whose mirror lines a lagged law has
    _method: str

    def __init__(self, setting: Setting, unbounded: bool) -> None:
        self._setting, self._model, self._unit = setting, setting.model, setting.unit
        self.zero_mass, self._unbounded = setting.zero_mass, unbounded

    def __repr__(self) -> str:
        return f"<Law of {self._model!r}>"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Jupyter shows the figure."""
        return {"text/plain": repr(self), **self.plot()._repr_mimebundle_(**options)}

    @property
    def _fading(self) -> bool:
        """Whether the density fades out, far away or towards the unit circle, and shows no edge."""
        return self._unbounded or self._setting.fading

    @property
    def _costly(self) -> bool:
        """Whether each point of the curve takes many solves."""
        return False

    @property
    def _sparse(self) -> bool:
        """Whether it is a draft whose curve is smooth and slow, and starts from few points."""
        return False

    @property
    def _draft(self) -> "Law":
        """The law to draw during a drag, which may be a coarser one."""
        return self

    @property
    def _status(self) -> Status:
        return Status(self._method, self._setting.notes)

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

    def _polar(self, radii: Array, draft: bool) -> "Polar":
        """A lagged density in angle, on these circles or on others like them."""
        from .contours import along_rays  # SciPy is not loaded until something is solved

        count = DRAFT_RAYS if draft else RAYS
        return along_rays(partial(self._area_density, rough=True), radii, count)

    def _intervals(self) -> list[tuple[float, float]]:
        return []

    def _curves(self) -> list[Array]:
        """Closed curves with the spectrum on their left."""
        return []

    def _radii(self) -> tuple[float, float] | None:
        """Inner and outer radius, if the law is rotationally symmetric."""
        return None

    def _evaluate(self, function: Callable[[Array], Array], points: Array, far: ArrayLike) -> Array:
        """Apply `function` to the distinct finite points in order; `far` fills in at infinity."""
        result = np.where(np.isnan(points), np.nan, far)
        finite = np.abs(points) < HUGE * self._unit
        distinct, where = points[finite] / self._unit, np.arange(np.count_nonzero(finite))
        if not (distinct[:-1] < distinct[1:]).all():
            distinct, where = np.unique(distinct, return_inverse=True)
        if len(distinct):
            with explained(self._model):
                result[finite] = function(distinct)[where]
        return result

    def density(self, points: ArrayLike) -> Array:
        """The density of the eigenvalues, without the zero modes.

        Parameters
        ----------
        points : array_like
            Real x, or complex z for a lagged estimator. One call on many points is the fastest.

        Returns
        -------
        ndarray
            The density per unit length, or per unit area when lagged, in the shape of `points`.

        Examples
        --------
        >>> import rmtcov
        >>> rmtcov.theory(rmtcov.Scenario(r=0.25)).density([1, 3]).round(4)
        array([0.6164, 0.    ])
        """
        if not self._lagged:
            return self._evaluate(self._line_density, _real(points, "points"), 0.0) / self._unit
        z = np.asarray(points, complex)
        return self._evaluate(self._area_density, z, 0.0) / self._unit / self._unit

    def cdf(self, x: ArrayLike) -> Array:
        """The distribution function, the zero modes included.

        Parameters
        ----------
        x : array_like
            Real eigenvalues, or radii for a lagged estimator.

        Returns
        -------
        ndarray
            The share of the eigenvalues with λ ≤ x, or with a modulus up to x when lagged.

        Examples
        --------
        >>> import rmtcov
        >>> rmtcov.theory(rmtcov.Scenario(r=4)).cdf([0.5, 10]).round(6)
        array([0.75, 1.  ])
        """
        x = _real(x, "x")
        if not self._lagged:
            return self._evaluate(self._share, x, 1.0 * (x > 0))
        share = self._evaluate(lambda x: self._share(np.maximum(x, TINY)), x, 1.0)
        return np.where(x <= 0, self.zero_mass * (x == 0), share)

    def radial_density(self, radii: ArrayLike) -> Array:
        """The density of the modulus for a lagged estimator, which is the derivative of `cdf`.

        Parameters
        ----------
        radii : array_like
            Distances from the origin.

        Returns
        -------
        ndarray
            The density per unit radius, without the zero modes.

        Examples
        --------
        >>> import rmtcov
        >>> law = rmtcov.theory(rmtcov.Scenario(r=0.5, estimator=rmtcov.Lagged(lag=1)))
        >>> law.radial_density([0.5, 1]) > 0
        array([ True, False])
        """
        if not self._lagged:
            raise ValueError("radial_density needs a lagged estimator; use density for this law")
        x = _real(radii, "radii")
        density = self._evaluate(lambda x: self._line_density(np.maximum(x, TINY)), x, 0.0)
        return np.where(x <= 0, 0.0, density) / self._unit

    @property
    def edges(self) -> list[tuple[float, float]]:
        """The intervals that hold the eigenvalues of a Hermitian estimator, without zero modes."""
        with explained(self._model):
            return [(low * self._unit, high * self._unit) for low, high in self._intervals()]

    @property
    def borderlines(self) -> list[Array]:
        """Closed curves around a lagged spectrum: outer ones anticlockwise, holes clockwise."""
        with explained(self._model):
            return [curve * self._unit for curve in self._curves()]

    @lazy
    def outliers(self) -> Array:
        """Isolated eigenvalues, the largest first; complex when lagged."""
        with explained(self._model):
            return self._outliers(False)

    def _outliers(self, draft: bool) -> Array:
        found = self._setting.outliers(self, draft) if self._setting.outliers else np.empty(0)
        return found.astype(complex) if self._lagged else found.real

    def plot(self, run: Any = None, **options: Any) -> Any:
        """Draw the spectrum, with simulated eigenvalues if they are given.

        Parameters
        ----------
        run : Run, optional
            The result of `simulate`.
        kind : str, optional
            "density" or "far-density" for a real spectrum; "plane", "far-plane", "radial", "map",
            "surface" or "phase" for a lagged one; "edges" for the ends of either against τ.
        zoom : (x0, x1, y0, y1), optional
            The ranges of the axes.
        log, erfc : bool, optional
            Use a logarithmic scale; add the profile of the edge at finite N.
        overlays : sequence of str, optional
            Published formulas to add, as `rmtcov.teaching.overlay` names them.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> import rmtcov
        >>> scenario = rmtcov.Scenario(r=0.5)
        >>> figure = rmtcov.theory(scenario).plot(rmtcov.simulate(scenario, 2))
        """
        return plot("charts.of_law", self, run, **options)


def _real(values: ArrayLike, name: str) -> Array:
    array = np.asarray(values)
    if np.iscomplexobj(array) and array.imag.any():
        raise ValueError(f"{name} must be real for this law, not {array[array.imag != 0].flat[0]}")
    return np.asarray(array.real, float)


def signed_area(curve: Array) -> float:
    """The area that a closed curve encloses: positive if it runs anticlockwise."""
    return float(np.vdot(curve[:-1], curve[1:]).imag / 2)


def zero_share(r: float, rank: float = 1.0) -> float:
    """The share of zero modes when the estimator has at most the rank `rank` · T."""
    return max(0.0, 1 - rank / r)
