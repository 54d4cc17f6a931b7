"""What the reader must know before trusting the picture."""

import json
from typing import Any

from dash import html

from rmtcov import Gaussian, Lagged, Scenario, Sectors
from rmtcov.scenario import Shifted

from ..state import State
from ..widgets import button, data, notice
from .plan import Solved, first_tau, independent_entries, is_lagged, sources, view_of


def notices(state: State, solved: list[Solved], no_run: str) -> list[html.Div]:
    """`no_run` says why nothing can be simulated, if so."""
    said = [notice(text, "warning") for text in dict.fromkeys(s.trouble for s in solved) if text]
    if no_run:
        said.append(notice(f"Nothing is simulated: {no_run}", "warning"))
    if independent_entries(state) and sources(state):
        text = "These samples have independent stable entries, a different law from the curve's."
        said.append(_with_action(text, "Sample the free law", {"independent": "false"}))
    if state.pin and not any(each.pinned for each in solved) and view_of(state) != "edges":
        said.append(notice("The pinned scenario has no curve that fits these axes."))
    if view_of(state) == "edges" and any(s.picture and s.picture.unbounded for s in solved):
        said.append(notice("These spectra are unbounded, so their outer edges are not drawn."))
    if view_of(state) == "phase" and not _has_phase_diagram(state.scenario):
        text = "The critical ratio holds for one Gaussian sector at lag 1, with flat weights."
        said.append(_with_action(text, "Go to that model", _plain_memory(state.scenario)))
    return said


def _has_phase_diagram(scenario: Scenario) -> bool:
    assets, estimator = scenario.assets, scenario.estimator
    return (
        isinstance(assets, Sectors)
        and len({*zip(assets.variances, assets.taus, strict=True)}) == 1
        and isinstance(scenario.distribution, Gaussian)
        and isinstance(estimator, Lagged)
        and (estimator.lag, estimator.ewma) == (1, 0)
    )


def _plain_memory(scenario: Scenario) -> dict[str, str | None]:
    gone = {
        f"{name}.{field}": None
        for name in ("assets", "distribution")
        for field in type(getattr(scenario, name)).model_fields
        if field != "tau"
    }
    return gone | {
        "assets": "sectors",
        "assets.variances": "1",
        "assets.shares": "1",
        "assets.tau": str(first_tau(scenario)),
        "distribution": "gaussian",
        "estimator.lag": "1",
        "estimator.ewma": "0",
    }


def lag_notice(scenario: Scenario, can_switch: bool) -> html.Div:
    """The lag is too long for the theory of short lags."""
    assert isinstance(scenario.estimator, Shifted)
    share = scenario.estimator.lag * scenario.r / scenario.n
    marks = "points" if is_lagged(scenario) else "histogram"
    text = f"The lag is {share:.0%} of T, and this curve assumes t ≪ T: it can miss the {marks}."
    if not can_switch:
        return notice(f"{text} A larger N makes T longer.", "warning")
    return _with_action(text, "Use the finite-lag theory", {"estimator.finite_lag": "true"})


def _with_action(text: str, label: str, changes: dict[str, Any]) -> html.Div:
    return notice([html.Span(text), button(label, **data(set=json.dumps(changes)))], "warning")
