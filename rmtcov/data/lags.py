"""Is any series correlated with the past of any other, or with its own?"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, Complexes, Floats
from ..scenario import Lagged, Scenario
from .flips import STATISTICS, Flips, Tamed, flipped_radius, tame
from .modes import principal_modes
from .series import as_series, listed, whole_number

LEVEL = 0.05
MOST_LAGS = 100

_FIRST_FLIPS = 199
_FLIPS = 999
_PLAINLY_NOISE = 0.15  # a p-value above this after the first flips is not worth refining


@dataclass(frozen=True)
class LagTest:
    """`eigenvalues` belong to the lagged correlation matrix.

    `noise` is model 1 at the data's size. It is a picture only: panels with a market factor or
    clustered volatility spill over it with no lagged correlation at all. `noise_radius` allows
    for both, and holds all the eigenvalues of 95% of sign-flipped panels.
    """

    lag: int
    p_value: float
    eigenvalues: Complexes
    noise: Scenario
    noise_radius: float | None
    summary: str

    @property
    def significant(self) -> bool:
        return self.p_value <= LEVEL


@dataclass(frozen=True)
class LagScan:
    """`p_values` are those of `lag_test`; `adjusted` allows for their number by Holm's method."""

    lags: Array
    p_values: Floats
    adjusted: Floats

    @property
    def p_value(self) -> float:
        """For lagged correlation at any of the lags."""
        return float(self.adjusted.min())

    @property
    def significant(self) -> tuple[int, ...]:
        return tuple(self.lags[self.adjusted <= LEVEL].tolist())

    @property
    def summary(self) -> str:
        scanned = f"allowing for a search of lags 1 to {self.lags[-1]}"
        if not self.significant:
            return f"No lag stands out from noise (p = {self.p_value:.2g}, {scanned})."
        found = listed([str(lag) for lag in self.significant], most=10)
        noun = "lag" if len(self.significant) == 1 else "lags"
        return f"There is correlation at {noun} {found} (p = {self.p_value:.2g}, {scanned})."


def longest_lag(steps: int) -> int:
    """The largest lag that T steps allow."""
    return steps // 2


def lag_test(data: Any, lag: int = 1, seed: int = 0) -> LagTest:
    """Test a panel, a DataFrame or a T × N array for correlation between steps `lag` apart.

    The null hypothesis leaves correlation between series, fat tails and clustered volatility
    free. The smallest p-value that can come out is 0.001.
    """
    series = as_series(data)
    lag = whole_number("lag", lag, 1, longest_lag(series.steps))
    rng = _generator(seed, lag)
    modes = principal_modes(series.standard)
    p_value, evidence = _test(tame(series.standard), lag, rng, _FLIPS)
    summary = f"At lag {lag} nothing stands out from noise (p = {p_value:.2g})."
    if p_value <= LEVEL:
        summary = (
            f"There is correlation at lag {lag} (p = {p_value:.2g}). "
            f"The clearest sign is that {evidence}."
        )
    estimator = Lagged(lag=lag, wrap=False, finite_lag=True)
    noise = Scenario(r=series.n / series.steps, n=series.n, estimator=estimator)
    radius = flipped_radius(modes, lag, rng)
    return LagTest(lag, p_value, modes.lagged_eigenvalues(lag), noise, radius, summary)


def lag_scan(data: Any, max_lag: int | None = None, seed: int = 0) -> LagScan:
    """Test lags 1 to `max_lag` (20, or T/4 if that is less), with a 5% risk of any false alarm."""
    series = as_series(data)
    if max_lag is None:
        max_lag = min(20, series.steps // 4)
    max_lag = whole_number("max_lag", max_lag, 1, min(MOST_LAGS, longest_lag(series.steps)))
    panel = tame(series.standard)
    lags = np.arange(1, max_lag + 1)
    flips = max(_FLIPS, 50 * max_lag - 1)  # so that one lag alone can still be significant
    tests = [_test(panel, lag, _generator(seed, lag), flips) for lag in lags.tolist()]
    p_values = np.array([p_value for p_value, _ in tests])
    return LagScan(lags, p_values, holm(p_values))


def holm(p_values: Floats) -> Floats:
    """The k-th smallest of m p-values times m − k + 1, kept in order and at most 1."""
    order = np.argsort(p_values)
    adjusted = np.empty_like(p_values)
    adjusted[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(adjusted, 1)


def _generator(seed: int, lag: int) -> np.random.Generator:
    return np.random.default_rng([whole_number("seed", seed, 0), lag])


def _test(panel: Tamed, lag: int, rng: np.random.Generator, most: int) -> tuple[float, str]:
    flips = Flips(panel, lag, rng)
    for count in (_FIRST_FLIPS, most):
        flips.extend(count)
        p_value, strongest = _combine(flips.statistics)
        if p_value > _PLAINLY_NOISE:
            break
    return p_value, STATISTICS[strongest]


def _combine(statistics: Floats) -> tuple[float, int]:
    """The first row's p-value, and the first statistic in which it ranks best.

    Every row is scored by its best rank in any column, and ties go to the one that lies more
    standard deviations out. All rows are treated alike, so using several statistics costs no level.
    """
    ranks = np.column_stack([np.searchsorted(np.sort(each), each) for each in statistics.T])
    excess = (statistics - statistics.mean(axis=0)) / (statistics.std(axis=0) + 1e-30)
    scores = ranks + np.arctan(excess) / np.pi
    best = scores.max(axis=1)
    return float(np.mean(best >= best[0])), int(ranks[0].argmax())
