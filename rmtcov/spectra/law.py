"""A limiting law as users get it: in their own units, and with failures put into words."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..errors import NoTheory
from ..plotting import plot
from ..scenario import Scenario
from .coverage import missing_theory
from .geometry.curves import HUGE, TINY
from .ranges import explained

if TYPE_CHECKING:
    from ..scenario.general import GeneralModel
    from .laws.base import LawCore


class Law:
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

    def __init__(self, core: "LawCore") -> None:
        self._core, self.zero_mass = core, core.zero_mass

    def __repr__(self) -> str:
        return f"<Law of {self._core.model!r}>"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Jupyter shows the figure, unless that takes too long to be drawn unasked."""
        figure = {} if self._core.slow_to_draw else self.plot()._repr_mimebundle_(**options)
        return {"text/plain": repr(self), **figure}

    def _evaluate(self, function: Callable[[Array], Array], points: Array, far: ArrayLike) -> Array:
        """Apply `function` to the distinct finite points in order; `far` fills in at infinity."""
        result = np.where(np.isnan(points), np.nan, far)
        finite = np.abs(points) < HUGE * self._core.unit
        distinct, where = points[finite] / self._core.unit, np.arange(np.count_nonzero(finite))
        if not (distinct[:-1] < distinct[1:]).all():
            distinct, where = np.unique(distinct, return_inverse=True)
        if len(distinct):
            with explained(self._core.model):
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
        if not self._core.lagged:
            return (
                self._evaluate(self._core.line_density, _real(points, "points"), 0.0)
                / self._core.unit
            )
        z = np.asarray(points, complex)
        return self._evaluate(self._core.area_density, z, 0.0) / self._core.unit / self._core.unit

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
        if not self._core.lagged:
            return self._evaluate(self._core.share, x, 1.0 * (x > 0))
        share = self._evaluate(lambda x: self._core.share(np.maximum(x, TINY)), x, 1.0)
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
        if not self._core.lagged:
            raise ValueError("radial_density needs a lagged estimator; use density for this law")
        x = _real(radii, "radii")
        density = self._evaluate(lambda x: self._core.line_density(np.maximum(x, TINY)), x, 0.0)
        return np.where(x <= 0, 0.0, density) / self._core.unit

    @property
    def edges(self) -> list[tuple[float, float]]:
        """The intervals that hold the eigenvalues of a Hermitian estimator, without zero modes."""
        with explained(self._core.model):
            return [
                (low * self._core.unit, high * self._core.unit)
                for low, high in self._core.intervals()
            ]

    @property
    def borderlines(self) -> list[Array]:
        """Closed curves around a lagged spectrum: outer ones anticlockwise, holes clockwise."""
        with explained(self._core.model):
            return [curve * self._core.unit for curve in self._core.curves()]

    @property
    def outliers(self) -> Array:
        """Isolated eigenvalues, the largest first; complex when lagged."""
        with explained(self._core.model):
            return self._core.outliers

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


def core_of(law: Law) -> "LawCore":
    """What the rest of the library uses of a law. It is no part of the public interface."""
    return law._core


def theory(scenario: "Scenario | GeneralModel") -> Law:
    """The spectrum of the scenario's estimator as N and T grow at a fixed r.

    Parameters
    ----------
    scenario : Scenario, Factorised, Stationary or Tensor
        The returns, and the estimator that is formed from them.

    Returns
    -------
    Law
        It solves when it is asked for a value, and raises `NotConverged` rather than give an
        inaccurate one.

    Raises
    ------
    NoTheory
        If no law is known for this combination. The message says why.

    Examples
    --------
    The Marchenko–Pastur law lies between (1 − √r)² and (1 + √r)².

    >>> import rmtcov
    >>> law = rmtcov.theory(rmtcov.Scenario(r=0.25))
    >>> [round(edge, 6) for edge in law.edges[0]]
    [0.25, 2.25]
    """
    # The solver is imported only now, so that reading a file does not wait for Numba.
    if not isinstance(scenario, Scenario):
        from .dense.choice import general_law

        return Law(general_law(scenario))
    if reason := missing_theory(scenario):
        raise NoTheory(reason)
    from .models.choice import scenario_law

    with explained(scenario):
        return Law(scenario_law(scenario))
