"""The density in the plane as a landscape."""

from rmtcov.plots.charts.base import is_lagged
from rmtcov.plots.charts.landscape import Surface

from . import View

VIEW = View("3D", 40, lambda it: [(Surface, it)], is_lagged)
