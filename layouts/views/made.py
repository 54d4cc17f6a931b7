"""How a spectrum is made: the series, their matrix, its eigenvalues."""

from typing import Any

from rmtcov.plots.charts import making
from rmtcov.plots.charts.base import Chart
from rmtcov.scenario import Scenario, is_lagged

from ..widgets import notice
from .view import View


def _charts(scenario: Scenario) -> list[tuple[type[Chart], Scenario]]:
    last: type[Chart] = making.SamplePlane if is_lagged(scenario) else making.SampleDensity
    last = making.Ellipse if making.is_pair(scenario) else last
    return [(making.SomeSeries, scenario), (making.Matrix, scenario), (last, scenario)]


def _notices(charts: list[Chart]) -> list[Any]:
    text = "This sample has independent stable entries, a different law from the curve's."
    return [notice(text, "warning")] if charts[0].independent_entries else []


VIEW = View("How it is made", _charts, notices=_notices, zoom_keys=("zoom2", "zoom2", "zoom"))
