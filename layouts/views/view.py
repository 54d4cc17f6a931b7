"""What a view declares."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rmtcov import Scenario
from rmtcov.plots.charts.base import Chart


@dataclass(frozen=True)
class View:
    """`charts` gives the panels from left to right, each with the scenario that it draws."""

    title: str
    charts: Callable[[Scenario], list[tuple[type[Chart], Scenario]]]
    applies: Callable[[Scenario], bool] = lambda _: True
    notices: Callable[[list[Chart]], list[Any]] = lambda _: []
    zoom_keys: tuple[str, ...] = ("zoom", "zoom2")  # of the link, for each panel
