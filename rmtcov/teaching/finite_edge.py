"""The edge of a rotationally symmetric spectrum at finite N.

Near a circle of radius R_b the limiting density is multiplied by ½ erfc(± q √N (R − R_b)), with +
at the outer circle. Locally the eigenvalues are those of a Ginibre matrix of the same density ρ per
unit area, which predicts q = √(2πρ).
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import log_ndtr

from ..arrays import Array, Floats
from ..scenario import Lagged, Scenario, Student
from ..spectra import core_of, theory
from ..spectra.coverage import missing_theory
from ..spectra.laws.radial import RadialLaw
from ..spectra.picture import Picture, picture
from ..spectra.ranges import explained

_REACH = 3  # widths 1/(q √N) beyond which the factor is 0 or 1 to within 1e-5
_FIT_RANGE = 5  # the fitted q is looked for within this factor of the predicted one
_FEWEST_TO_FIT = 30  # moduli near a circle; fewer hardly bound q
# In log R: the density's slope at a circle is read over the first, and continued over the second.
_SLOPE_SPAN, _CONTINUED = 0.01, 50


class Circle(NamedTuple):
    """`fitted` is None without enough simulated eigenvalues near the circle."""

    name: str
    radius: float
    predicted: float
    fitted: float | None


@dataclass(frozen=True, eq=False)
class EdgeProfile:
    """The radial density at finite N, with the predicted q and with the fitted one."""

    x: Floats = field(repr=False)
    predicted: Floats = field(repr=False)
    fitted: Floats | None = field(repr=False)
    circles: list[Circle]


def _continued(shown: Picture, inner: float, outer: float) -> Callable[[Array], Floats]:
    """The radial density, continued past each circle as the power of R that it follows there."""
    within = (shown.x > inner * (1 + 1e-9)) & (shown.x < outer * (1 - 1e-9)) & (shown.curve > 0)
    x, y = np.log(shown.x[within]), np.log(shown.curve[within])
    low = min(np.searchsorted(x, x[0] + _SLOPE_SPAN), len(x) - 1)
    high = max(np.searchsorted(x, x[-1] - _SLOPE_SPAN) - 1, 0)
    before = y[0] - _CONTINUED * (y[low] - y[0]) / (x[low] - x[0])
    after = y[-1] + _CONTINUED * (y[-1] - y[high]) / (x[-1] - x[high])
    knots, values = [x[0] - _CONTINUED, *x, x[-1] + _CONTINUED], [before, *y, after]
    return lambda radii: np.exp(np.interp(np.log(radii), knots, values))


def _log_factor(radii: Array, circle: Circle, q: float, n: int) -> Floats:
    sign = 1 if circle.name == "outer" else -1
    return log_ndtr(-sign * q * np.sqrt(2 * n) * (radii - circle.radius))


def _window(circle: Circle, n: int) -> tuple[float, float]:
    reach = _REACH / (circle.predicted * np.sqrt(n))
    return max(circle.radius - reach, 1e-3 * circle.radius), circle.radius + reach


def _fitted(
    density: Callable[[Array], Floats], circle: Circle, moduli: Floats, n: int
) -> float | None:
    """The q of greatest Poisson likelihood for the moduli near the circle."""
    low, high = _window(circle, n)
    near, grid = moduli[(moduli > low) & (moduli < high)], np.linspace(low, high, 201)
    if len(near) < _FEWEST_TO_FIT:
        return None
    expected = moduli.size * density(grid)

    def cost(change: float) -> float:
        q = circle.predicted * np.exp(change)
        count = np.trapezoid(expected * np.exp(_log_factor(grid, circle, q, n)), grid)
        return float(count - _log_factor(near, circle, q, n).sum())

    limit = np.log(_FIT_RANGE)
    change = minimize_scalar(cost, bounds=(-limit, limit), method="bounded").x
    return float(circle.predicted * np.exp(change)) if abs(change) < 0.99 * limit else None


def _sharp_circles(
    density: Callable[[Array], Floats], radii: tuple[float, float], n: int
) -> list[Circle]:
    """The circles at which the density jumps: where it fades out, there is no edge to smooth."""
    circles = []
    for name, radius, inward in zip(("inner", "outer"), radii, (1, -1), strict=True):
        if 0 < radius < np.inf:
            q = float(np.sqrt(density(np.array(radius)) / radius))
            within = radius + inward / (q * np.sqrt(2 * n))
            if within > 0 and abs(np.log(density(np.array(within)) / (q**2 * radius))) < 1:
                circles.append(Circle(name, float(radius), q, None))
    return circles


def has_edge_profile(scenario: Scenario) -> bool:
    """Whether the spectrum is a disk or an annulus whose circles stay put; nothing is solved.

    Random volatilities move the circles from sample to sample, and steep weights move them with
    t/T, by as much as the width of the profile.
    """
    estimator = scenario.estimator
    if not isinstance(estimator, Lagged) or estimator.whiten or missing_theory(scenario):
        return False
    if isinstance(scenario.distribution, Student):
        return False
    if (scenario.has_memory or estimator.ewma) and not estimator.finite_lag:
        return False
    law = core_of(theory(scenario))
    return isinstance(law, RadialLaw) and (not law.unbounded or law.zero_mass > 0)


def edge_profile(scenario: Scenario, eigenvalues: Array | None = None) -> EdgeProfile | None:
    """The radial density at the scenario's N, where eigenvalues leak over the edges.

    Parameters
    ----------
    scenario : Scenario
        A lagged scenario.
    eigenvalues : ndarray, optional
        Those of whole samples, zero modes included, or their moduli. The width is fitted to them.

    Returns
    -------
    EdgeProfile or None
        The radii `x` with the `predicted` and `fitted` densities; None unless the spectrum is
        rotationally symmetric and has an edge.

    Examples
    --------
    >>> import rmtcov
    >>> from rmtcov.teaching import edge_profile
    >>> profile = edge_profile(rmtcov.Scenario(r=0.5, estimator=rmtcov.Lagged(lag=1)))
    >>> round(profile.circles[0].predicted, 2)
    1.15
    """
    if not has_edge_profile(scenario):
        return None
    shown = picture(scenario)
    with explained(scenario):
        return _profile(shown, scenario.n, eigenvalues)


def _profile(shown: Picture, n: int, eigenvalues: Array | None) -> EdgeProfile | None:
    assert shown.radii is not None
    inner, outer = shown.radii
    density = _continued(shown, inner, outer)
    circles = _sharp_circles(density, shown.radii, n)
    if not circles:
        return None
    if eigenvalues is not None:
        moduli = np.abs(eigenvalues).ravel()
        circles = [each._replace(fitted=_fitted(density, each, moduli, n)) for each in circles]
    x = np.union1d(shown.x[shown.x > 0], [np.linspace(*_window(each, n), 120) for each in circles])
    names = {each.name for each in circles}
    kept = ((x >= inner) | ("inner" in names)) & ((x <= outer) | ("outer" in names))

    def curve(widths: Iterable[float]) -> Floats:
        factors = [_log_factor(x, each, q, n) for each, q in zip(circles, widths, strict=True)]
        return kept * density(x) * np.exp(np.sum(factors, axis=0))

    fits = [each.fitted for each in circles if each.fitted]
    fitted = curve(fits) if len(fits) == len(circles) else None
    return EdgeProfile(x, curve(each.predicted for each in circles), fitted, circles)
