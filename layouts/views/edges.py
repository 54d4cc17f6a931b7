"""The ends of both spectra against a τ that all series share."""

from typing import Any

from rmtcov import EqualTime, Lagged, Scenario
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.edges import Edges

from ..widgets import notice
from .view import View


def _applies(scenario: Scenario) -> bool:
    estimator = scenario.estimator
    short_lag = isinstance(estimator, Lagged) and not (estimator.finite_lag or estimator.whiten)
    return hasattr(scenario.assets, "tau") and (short_lag or isinstance(estimator, EqualTime))


def _notices(charts: list[Chart]) -> list[Any]:
    unbounded = any(chart.picture and chart.picture.unbounded for chart in charts)
    text = "These spectra are unbounded, so their outer edges are not drawn."
    return [notice(text)] if unbounded else []


VIEW = View("Edges", lambda it: [(Edges, it)], _applies, _notices)
