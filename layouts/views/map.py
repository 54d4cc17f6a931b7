"""The density in the plane beside the points, which zoom together."""

from rmtcov.plots.charts.landscape import Map
from rmtcov.plots.charts.plane import Plane
from rmtcov.scenario import is_lagged

from .view import View

VIEW = View("Map", lambda it: [(Map, it), (Plane, it)], is_lagged, zoom_keys=("zoom", "zoom"))
