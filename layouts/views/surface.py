"""The density in the plane as a landscape."""

from rmtcov.plots.charts.landscape import Surface
from rmtcov.scenario import is_lagged

from .view import View

VIEW = View("3D", lambda it: [(Surface, it)], is_lagged)
