"""The eigenvalues: in the plane and by modulus if they are complex, else along the line."""

from rmtcov.plots.charts.curve import Density, Radial
from rmtcov.plots.charts.plane import Plane
from rmtcov.scenario import is_lagged

from .view import View

VIEW = View(
    "Spectrum", lambda it: [(Plane, it), (Radial, it)] if is_lagged(it) else [(Density, it)]
)
