"""The explorer's calls into the theory, cached and bounded by the service."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from layouts.state import State
from layouts.views import solved_charts
from rmtcov import NotConverged
from rmtcov.plots.charts.base import Chart
from rmtcov.service import Refused, require_solver, solve
from rmtcov.spectra.picture import picture
from rmtcov.teaching.published import overlay

T = TypeVar("T")


def solved(function: Callable[..., T], *arguments: Any) -> T:
    """`function(*arguments)`, computed once for all users. A solve over the limits has failed."""
    try:
        return solve(function, *arguments, light=function in (picture, overlay))
    except Refused as error:
        raise NotConverged(str(error)) from None


def solve_view(state: State, draft: bool = False) -> list[Chart]:
    """Everything that the view's panels draw, but for Monte Carlo."""
    require_solver()  # also if the pictures are cached, since a view draws small samples too
    return solved_charts(state, cache(solved), draft)  # two panels mostly share one picture
