"""The first planted factor against its strength, with the threshold at which it leaves the bulk."""

from rmtcov import EqualTime, Scenario
from rmtcov.plots.charts import whole_spectrum
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.factor import Outlier, Overlap

from . import View


def _charts(scenario: Scenario) -> list[tuple[type[Chart], Scenario]]:
    second = Overlap if isinstance(scenario.estimator, EqualTime) else whole_spectrum(scenario)
    return [(Outlier, scenario), (second, scenario)]


VIEW = View("Threshold", 55, _charts, lambda it: bool(getattr(it.assets, "factors", ())))
