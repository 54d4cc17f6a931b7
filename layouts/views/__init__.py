"""The explorer's views. Each module here declares one `VIEW`, and its name is the view's in links.

A view says when it applies and which charts it shows. A chart, in rmtcov/plots/charts, solves
what it needs and gives its figure and its table.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from rmtcov import Scenario
from rmtcov.plots.charts.base import Chart

from ..state import State


@dataclass(frozen=True)
class View:
    """`charts` gives the panels from left to right, each with the scenario that it draws."""

    title: str
    place: int  # among the tabs
    charts: Callable[[Scenario], list[tuple[type[Chart], Scenario]]]
    applies: Callable[[Scenario], bool] = lambda _: True
    notices: Callable[[list[Chart]], list[Any]] = lambda _: []
    zoom_keys: tuple[str, ...] = ("zoom", "zoom2")  # of the link, for each panel


@cache
def views() -> dict[str, View]:
    """Every view by its name, in the order of the tabs."""
    found = {it.name: import_module(f"{__name__}.{it.name}").VIEW for it in iter_modules(__path__)}
    return dict(sorted(found.items(), key=lambda item: item[1].place))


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
    keys = ("log", "lock", "erfc", "overlays", "seed", "real", "independent_entries")
    options: Any = {key: getattr(state, key) for key in keys}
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
