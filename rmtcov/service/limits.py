"""The largest sizes that the server accepts. The library and the command line have none."""

import reprlib
from dataclasses import dataclass
from numbers import Integral

from ..scenario import Scenario, Sectors, Shifted
from .logs import note


class Refused(ValueError):
    """The server will not do this. The message is written for the user."""


@dataclass(frozen=True)
class Limits:
    n: int = 2000
    steps: int = 100_000
    entries: int = 50_000_000  # N × T
    samples: int = 10_000
    sectors: int = 20
    factors: int = 100
    lag: int = 50_000
    lag_with_memory: int = 100  # the solver's work grows with the lag only then
    upload_bytes: int = 64 * 2**20
    body_bytes: int = 65 * 2**20  # a file just over its limit arrives, and is refused by name
    solve_seconds: int = 60
    solve_bytes: int = 2**30
    job_seconds: int = 300  # of a batch or an analysis
    job_bytes: int = 4 * 2**30  # the largest batch allowed takes 1.75 GB


LIMITS = Limits()


def check_limits(scenario: Scenario, samples: int | None = None) -> None:
    """Raise `Refused` if a size is past its limit. Give `samples` when there will be any."""
    note(scenario)
    estimator = scenario.estimator
    _at_most("N", scenario.n, LIMITS.n)
    if isinstance(scenario.assets, Sectors):
        _at_most("The number of sectors", len(scenario.assets.variances), LIMITS.sectors)
    _at_most("The number of factors", len(scenario.assets.planted), LIMITS.factors)
    if isinstance(estimator, Shifted):
        _at_most("The lag", estimator.lag, LIMITS.lag)
        if not estimator.finite_lag and scenario.has_memory:
            _at_most("With memory, the lag of the theory", estimator.lag, LIMITS.lag_with_memory)
    if samples is not None or (isinstance(estimator, Shifted) and estimator.finite_lag):
        _at_most("T = N/r", round(min(scenario.n / scenario.r, 1e18)), LIMITS.steps)
    if samples is not None:
        _count("The number of samples", samples, LIMITS.samples)
        _at_most("N × T", scenario.n * scenario.steps, LIMITS.entries)


def _count(what: str, value: int, limit: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or value < 0:
        raise Refused(f"{what} must be a whole number up to {limit:,}, not {reprlib.repr(value)}.")
    _at_most(what, value, limit)


def _at_most(what: str, value: int, limit: int) -> None:
    if value > limit:
        shown = f"{value:,}" if value < 1e15 else "over 10¹⁵"
        raise Refused(f"{what} is {shown}, and this server allows at most {limit:,}.")
