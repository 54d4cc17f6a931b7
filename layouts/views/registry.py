"""Which view a state shows, and its charts."""

from collections.abc import Callable
from typing import Any

from rmtcov import Scenario
from rmtcov.plots.charts.base import Chart

from ..state import State
from . import compare, edges, made, map, outliers, phase, spectrum, surface, threshold
from .view import View

_VIEWS = {
    "spectrum": spectrum.VIEW,
    "made": made.VIEW,
    "compare": compare.VIEW,
    "map": map.VIEW,
    "surface": surface.VIEW,
    "outliers": outliers.VIEW,
    "threshold": threshold.VIEW,
    "edges": edges.VIEW,
    "phase": phase.VIEW,
}
_LOOK = ("log", "lock", "erfc", "overlays", "axes")  # the fields of a state that a chart is given
_SAMPLING = ("seed", "real", "independent_entries", "periodic")


def views() -> dict[str, View]:
    """Every view by its name in links, in the order of the tabs."""
    return _VIEWS


def view_name(state: State) -> str:
    """The chosen view; the spectrum while that one does not apply."""
    return state.view if views()[state.view].applies(state.scenario) else "spectrum"


def view_of(state: State) -> View:
    """The view on show."""
    return views()[view_name(state)]


def sources(state: State) -> list[Scenario]:
    """The scenarios to simulate."""
    panels = view_of(state).charts(state.scenario)
    return list(dict.fromkeys(scenario for chart, scenario in panels if chart.sampled))


def solved_charts(state: State, solve: Callable[..., Any], draft: bool = False) -> list[Chart]:
    """The view's charts, with `solve` making their calls into the theory."""
    view = view_of(state)
    pins = [pin for _, pin in view.charts(state.pin)] if state.pin else []
    options: Any = {key: getattr(state, key) for key in _LOOK + _SAMPLING}
    return [
        chart(
            scenario,
            zoom=getattr(state, view.zoom_keys[index]),
            pin=pins[min(index, len(pins) - 1)] if pins else None,
            draft=draft,
            solve=solve,
            **options,
        )
        for index, (chart, scenario) in enumerate(view.charts(state.scenario))
    ]
