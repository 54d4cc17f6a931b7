"""Where a call into the theory runs: in the web worker if it is sure to be quick, else a runner."""

import threading
from collections.abc import Callable
from functools import partial
from math import inf
from typing import Any, TypeVar

from ..scenario import Scenario
from ..scenario.part import Part
from .cache.results import cached
from .cache.store import Store
from .jobs.polling import in_background
from .jobs.runner_process import prepare_runners
from .jobs.runners import offload
from .jobs.slots import SOLVE
from .preloading import load_solver

T = TypeVar("T")

_solver_ready = threading.Event()
_loading = threading.Lock()
_NOWHERE = Store()  # for a job that has no result to keep

# A web worker cannot stop a solve, so it takes only these kinds, with these fields in these ranges
# and every other field at its default. Whatever is added to scenarios is costly until it is listed.
# `python -m benchmarks.server.load_cheap` searches the list for its slowest member.
_ANY = (-inf, inf)
RATIOS = (0.02, 10)
CHEAP: dict[str, dict[str, tuple[float, float]]] = {
    "sectors": {"variances": (0.1, 10), "shares": (0.05, 1), "tau": (0, 20)},
    "gaussian": {},
    "equal-time": {},
    "lagged": {"lag": (1, 30), "wrap": _ANY},
    "symmetrised": {"lag": (1, 30), "wrap": _ANY},
}
MOST_ENTRIES = 2  # of a field that is a list, such as the sectors' variances
MOST_R_LAG_SQUARED = 1000  # the number of bands, and so the cost, grows with r t²


def solve(
    function: Callable[..., T], scenario: Scenario, *arguments: Any, light: bool = False
) -> T:
    """Return `function(scenario, *arguments)`, cached, and without holding up anyone else.

    Say `light` for a function that costs no more than a picture; for a cheap scenario it then runs
    in this thread. All else raises `Working` until it is done, and `Refused` at the limits.
    """
    name = f"{function.__module__}.{function.__qualname__}"
    key = [scenario, *arguments]
    if light and is_cheap(scenario):
        require_solver()
        return cached(name, key, partial(function, scenario, *arguments))

    def in_runner() -> T:
        make_solver_ready()
        return offload(function, scenario, *arguments, kind=SOLVE, subject=scenario)

    return cached(name, key, in_runner, background=True, doing="solving")


def require_solver() -> None:
    """Raise `Working` until the solver and the sampler are loaded.

    Call it before either runs in a request, which would otherwise wait for the compiler in silence.
    """
    if not _solver_ready.is_set():
        in_background(_NOWHERE, "solver", _load_here, doing="loading the solver")


def make_solver_ready() -> None:
    """Compile or load it here, where the page can be told, and only then for the runners."""
    _load_here()
    prepare_runners(load_solver)


def _load_here() -> None:
    with _loading:
        if not _solver_ready.is_set():
            load_solver()
            _solver_ready.set()


def is_cheap(scenario: Scenario) -> bool:
    """Whether the scenario's picture is known to take a small fraction of a second."""
    parts = (scenario.assets, scenario.distribution, scenario.estimator)
    return (
        RATIOS[0] <= scenario.r <= RATIOS[1]
        and all(map(_is_listed, parts))
        and scenario.r * getattr(scenario.estimator, "lag", 0) ** 2 <= MOST_R_LAG_SQUARED
    )


def _is_listed(part: Part) -> bool:
    values = dict(part)
    if (ranges := CHEAP.get(values.pop("kind"))) is None:
        return False
    return all(
        _within(value, *ranges[name])
        if name in ranges
        else value == type(part).model_fields[name].default
        for name, value in values.items()
    )


def _within(value: Any, low: float, high: float) -> bool:
    entries = value if isinstance(value, tuple) else (value,)
    return len(entries) <= MOST_ENTRIES and all(low <= entry <= high for entry in entries)
