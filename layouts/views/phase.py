"""The critical ratio against τ, beside the spectrum at the present point."""

from typing import Any

from rmtcov import Scenario
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.memory import PhaseDiagram, first_tau
from rmtcov.plots.charts.plane import Plane
from rmtcov.scenario import is_lagged
from rmtcov.teaching.phase_diagram import has_critical_ratio

from ..widgets import offer
from .view import View


def _notices(charts: list[Chart]) -> list[Any]:
    scenario = charts[0].scenario
    if has_critical_ratio(scenario):
        return []
    text = "The critical ratio holds for one Gaussian sector at lag 1, with flat weights."
    return [offer(text, "Go to that model", _plain_memory(scenario))]


def _plain_memory(scenario: Scenario) -> dict[str, str]:
    return {
        "assets": "sectors",
        "assets.variances": "1",
        "assets.shares": "1",
        "assets.tau": str(first_tau(scenario)),
        "assets.period": "0",
        "distribution": "gaussian",
        "estimator.lag": "1",
        "estimator.ewma": "0",
    }


VIEW = View(
    "Phases",
    lambda it: [(PhaseDiagram, it), (Plane, it)],
    lambda it: is_lagged(it) and hasattr(it.assets, "tau"),
    _notices,
)
