"""The explorer's calls into the theory, cached and bounded by the service."""

from collections.abc import Callable
from functools import cache, partial
from typing import Any, TypeVar

from layouts.state import State
from layouts.views import solved_charts
from rmtcov.plots.charts.base import Chart
from rmtcov.service import cached

T = TypeVar("T")


def solved(function: Callable[..., T], *arguments: Any) -> T:
    """`function(*arguments)`, computed once for all users."""
    return cached(function.__name__, arguments, partial(function, *arguments))


def solve_view(state: State, draft: bool = False) -> list[Chart]:
    """Everything that the view's panels draw, but for Monte Carlo."""
    return solved_charts(state, cache(solved), draft)  # two panels mostly share one picture
