"""The ends of both spectra against a τ that all series share."""

from typing import Any

from rmtcov import EqualTime, Lagged, Scenario
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.edges import Edges

from ..widgets import notice
from .view import View


def _applies(scenario: Scenario) -> bool:
    estimator = scenario.estimator
    short_lag = isinstance(estimator, Lagged) and not estimator.finite_lag
    return hasattr(scenario.assets, "tau") and (short_lag or isinstance(estimator, EqualTime))


def _notices(charts: list[Chart]) -> list[Any]:
    unbounded = any(chart.picture and chart.picture.unbounded for chart in charts)
    return [notice("These spectra are unbounded, so their outer edges are not drawn.")] * unbounded


VIEW = View("Edges", lambda it: [(Edges, it)], _applies, _notices)
