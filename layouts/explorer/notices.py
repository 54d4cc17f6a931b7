"""What the reader must know before trusting the picture."""

from dash import html

from rmtcov import Scenario
from rmtcov.plots.charts.base import Chart
from rmtcov.scenario import Shifted, StudentPerStep, StudentSlow, is_lagged
from rmtcov.spectra.coverage import missing_theory

from ..state import State
from ..views import sources, view_of
from ..widgets import notice, offer


def troubles(charts: list[Chart]) -> list[str]:
    """Each reason why something is not drawn, once."""
    return [*dict.fromkeys(chart.trouble for chart in charts if chart.trouble)]


def notices(state: State, charts: list[Chart], no_run: str) -> list[html.Div]:
    """`no_run` says why nothing can be simulated, if so."""
    said = [_trouble(text, state.scenario) for text in troubles(charts)]
    if no_run:
        said.append(notice(f"Nothing is simulated: {no_run}", "warning"))
    if state.independent_entries and sources(state):
        text = "These samples have independent stable entries, a different law from the curve's."
        said.append(offer(text, "Sample the free law", {"independent": "false"}))
    pinnable = [chart for chart in charts if "pin" in chart.tools]
    if state.pin and pinnable and not any(chart.pinned for chart in pinnable):
        said.append(notice("The pinned scenario has no curve that fits these axes."))
    return said + view_of(state).notices(charts)


def _trouble(text: str, scenario: Scenario) -> html.Div:
    """Where a volatility per step has no theory, a slow one may have."""
    if isinstance(scenario.distribution, StudentPerStep) and missing_theory(scenario):
        slow = StudentSlow(mu=scenario.distribution.mu, theta=scenario.distribution.theta)
        if not missing_theory(scenario.model_copy(update={"distribution": slow})):
            return offer(text, "Use a slow volatility", {"distribution": slow.kind})
    return notice(text, "warning")


def lag_notice(scenario: Scenario, can_switch: bool) -> html.Div:
    """The lag is too long for the theory of short lags."""
    assert isinstance(scenario.estimator, Shifted)
    share = scenario.estimator.lag * scenario.r / scenario.n
    marks = "points" if is_lagged(scenario) else "histogram"
    text = f"The lag is {share:.0%} of T, and this curve assumes t ≪ T: it can miss the {marks}."
    if not can_switch:
        return notice(f"{text} A larger N makes T longer.", "warning")
    return offer(text, "Use the finite-lag theory", {"estimator.finite_lag": "true"})
