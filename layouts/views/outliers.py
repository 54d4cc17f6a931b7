"""The far eigenvalues with the bulk, and the bulk alone."""

from rmtcov import Market, Scenario
from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.curve import FarDensity, Radial
from rmtcov.plots.charts.plane import FarPlane
from rmtcov.scenario import is_lagged

from .view import View


def _charts(scenario: Scenario) -> list[tuple[type[Chart], Scenario]]:
    """The dynamics lie within the unit circle, so there the bulk needs no second plane."""
    lagged = is_lagged(scenario)
    bulk = Radial if lagged and scenario.whitened else whole_spectrum(scenario)
    return [(FarPlane if lagged else FarDensity, scenario), (bulk, scenario)]


VIEW = View(
    "Outliers", _charts, lambda it: isinstance(it.assets, Market) or bool(it.assets.planted)
)
