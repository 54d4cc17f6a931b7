"""The first planted factor against its strength, with the threshold at which it leaves the bulk."""

from typing import Any

from rmtcov import EqualTime, Scenario
from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.factor import AgainstStrength, Outlier, Overlap

from ..widgets import offer
from .view import View


def _charts(scenario: Scenario) -> list[tuple[type[Chart], Scenario]]:
    second = Overlap if isinstance(scenario.estimator, EqualTime) else whole_spectrum(scenario)
    return [(Outlier, scenario), (second, scenario)]


def _notices(charts: list[Chart]) -> list[Any]:
    chart = charts[0]
    assert isinstance(chart, AgainstStrength)
    forgetful = chart.scenario.assets.planted[0].memory.is_white and not chart.whitened
    if not (chart.lagged and forgetful and chart.curve and chart.curve.threshold > chart.top):
        return []
    text = "This factor has no memory, so it does not stand out at a lag."
    return [offer(text, "Give it a memory", {"assets.factor_tau": "5"})]


VIEW = View("Threshold", _charts, lambda it: bool(it.assets.planted), _notices)
