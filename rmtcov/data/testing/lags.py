"""Is any series correlated with the past of any other, or with its own?"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Array, Complexes, Floats
from ...plotting import plot
from ...progress import Progress, reporting
from ...scenario import Lagged, Scenario
from ..numerics.components import first_steps, principal_components
from ..numerics.p_values import LEVEL, combined, holm
from ..result import Result
from ..standardised import standardise, whole_number
from .shuffles import Shuffles, lopsided
from .sign_flips import STATISTICS, Flips, Levelled, flipped_radius, levelled

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

MOST_LAGS = 100

_USUAL_LAGS = 20  # a month of trading days
_FIRST_DRAWS, _DRAWS = 199, 999  # which resolve p-values of 0.005 and 0.001
_PLAINLY_NOISE = 0.15  # a p-value above this after the first draws is not worth refining
_GLANCE = 39  # shuffles that are enough to see that a statistic lies far beyond them
_PLAINLY_SIGNAL = LEVEL / 5  # the flips' p-value must be this small for that glance to decide
_SHUFFLED_PRODUCTS = 2e10  # about two seconds; larger panels get fewer shuffles, down to
_FEWEST_SHUFFLES = 499  # this many, which add at most 4% to the risk of a scan of 20 lags


@dataclass(frozen=True, repr=False, eq=False)
class LagTest(Result):
    """A test for correlation between steps that are `lag` apart.

    Attributes
    ----------
    p_value : float
        For no such correlation. `significant` says whether it is at most 0.05.
    checks : Series
        The p-value of each of five statistics, allowing for there being five. `p_value` is the
        smallest.
    eigenvalues : ndarray
        Of the lagged correlation matrix.
    noise : Scenario
        Model 1 at the data's size. Its law is only a guide to the eye: one common factor is enough
        to put eigenvalues outside it, so the test does not use it.
    noise_radius : float or None
        The largest modulus stays within it in 95% of sign-flipped panels. None beyond 300 modes.
    summary : str
        The verdict in words.
    """

    lag: int
    p_value: float
    eigenvalues: Complexes
    noise: Scenario
    noise_radius: float | None
    checks: pd.Series
    _steps: tuple[int, int]  # that were tested, and that the panel has

    @property
    def significant(self) -> bool:
        """Whether `p_value` is at most 0.05, and the data allow a verdict."""
        return self.p_value <= LEVEL and self.screening.allows_verdict

    def plot(self, kind: str = "eigenvalues") -> "Figure":
        """Draw the "eigenvalues" over the law of noise, or the p-values of the "checks"."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        return self.checks.to_frame().T


@dataclass(frozen=True, repr=False, eq=False)
class LagScan(Result):
    """Tests of many lags.

    Attributes
    ----------
    lags, p_values : ndarray
        Each lag, and the p-value that `lag_test` gives it.
    adjusted : ndarray
        The p-values after allowing for their number, by Holm's method.
    summary : str
        The verdict in words.
    """

    lags: Array
    p_values: Floats
    adjusted: Floats
    _asymmetry: Floats  # of each lag's matrix, to show where leads are worth looking for
    _steps: tuple[int, int]

    @property
    def p_value(self) -> float:
        """For lagged correlation at any of the lags."""
        return float(self.adjusted.min())

    @property
    def significant(self) -> tuple[int, ...]:
        """The lags whose adjusted p-value is at most 0.05; none if the data allow no verdict."""
        found = (self.adjusted <= LEVEL) & self.screening.allows_verdict
        return tuple(self.lags[found].tolist())

    def plot(self, kind: str = "p-values") -> "Figure":
        """Draw the adjusted p-value of each lag."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        columns = {"p-value": self.p_values, "adjusted": self.adjusted}
        return pd.DataFrame(columns, pd.Index(self.lags, name="lag")).T


def longest_lag(steps: int) -> int:
    """The largest lag that T steps allow."""
    return steps // 2


def check_lag(data: Any, lag: int) -> None:
    """Raises what `lag_test` would, without its work."""
    whole_number("lag", lag, 1, longest_lag(standardise(data).steps))


def lag_test(data: Any, lag: int = 1, seed: int = 0) -> LagTest:
    """Test for correlation between steps `lag` apart, within a series or between two.

    Correlation at equal times, fat tails, clustered volatility, skew and sparse data are no
    evidence. The smallest p-value that can come out is 0.001.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first.
    lag : int
        From 1 to T/2.
    seed : int
        For the random signs and shuffles.

    Returns
    -------
    LagTest
        With `p_value`, the lagged `eigenvalues` and a `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(301, 10))
    >>> rmtcov.lag_test(noise).significant
    False
    >>> rmtcov.lag_test(noise[1:] + 0.3 * noise[:-1]).p_value
    0.001
    """
    series = standardise(data)
    lag = whole_number("lag", lag, 1, longest_lag(series.steps))
    rng = generator_for(seed, lag)
    standard = first_steps(series.standard, 2 * lag)
    components, panel = principal_components(standard), levelled(standard)
    checks = _checks(Flips(panel, lag, rng), _shuffles(standard, panel, seed), lag, _DRAWS)
    estimator = Lagged(lag=lag, wrap=False, finite_lag=True)
    return LagTest(
        lag,
        float(checks.min()),
        components.lagged_eigenvalues(lag),
        Scenario(r=series.n / len(standard), n=series.n, estimator=estimator),
        flipped_radius(components, lag, rng),
        pd.Series(checks, list(STATISTICS), name="p-value"),
        (len(standard), series.steps),
        screening=series.screening,
        step=series.step,
    )


def lag_scan(
    data: Any, max_lag: int | None = None, seed: int = 0, *, progress: Progress = False
) -> LagScan:
    """Test many lags, with a 5% risk of any false alarm.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first.
    max_lag : int, optional
        Lags from 1 to this are tested: by default 20, or T/4 if that is less. At most 100.
    seed : int
        For the random signs and shuffles.
    progress : bool or callable
        True shows a bar; a function is called with the steps done and their total.

    Returns
    -------
    LagScan
        With the `significant` lags, an overall `p_value` and a `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(303, 10))
    >>> rmtcov.lag_scan(noise[3:] + 0.3 * noise[:-3], max_lag=5).significant
    (3,)
    """
    series = standardise(data)
    if max_lag is None:
        max_lag = min(_USUAL_LAGS, series.steps // 4)
    max_lag = whole_number("max_lag", max_lag, 1, min(MOST_LAGS, longest_lag(series.steps)))
    standard = first_steps(series.standard)
    panel = levelled(standard)
    shuffles = _shuffles(standard, panel, seed)
    draws = max(_DRAWS, 50 * max_lag - 1)  # so that one lag alone can still be significant
    lags = np.arange(1, max_lag + 1)
    p_values, asymmetry = np.empty((2, max_lag))
    with reporting(progress, max_lag, "Scanning the lags") as advance:
        for lag in lags.tolist():
            flips = Flips(panel, lag, generator_for(seed, lag))
            p_values[lag - 1] = _checks(flips, shuffles, lag, draws).min()
            asymmetry[lag - 1] = flips.asymmetry
            advance()
    numbers = lags, p_values, holm(p_values), asymmetry, (len(standard), series.steps)
    return LagScan(*numbers, screening=series.screening, step=series.step)


def generator_for(seed: int, lag: int) -> np.random.Generator:
    """Each lag has draws of its own, so that a scan agrees with the test of one lag."""
    return np.random.default_rng([whole_number("seed", seed, 0), lag])


def _shuffles(standard: Floats, panel: Levelled, seed: int) -> Shuffles | None:
    """None where sign flips can be trusted alone, since a second test costs some power."""
    return Shuffles(panel, generator_for(seed, 0)) if lopsided(standard) else None


def _checks(flips: Flips, shuffles: Shuffles | None, lag: int, draws: int) -> Floats:
    """Each statistic's p-value: the larger of those from sign flips and from shuffles."""
    for count in (_FIRST_DRAWS, draws):
        flips.extend(count)
        flipped = combined(flips.statistics)
        if flipped.min() > _PLAINLY_NOISE:
            return flipped
    if shuffles is None:
        return flipped
    observed, null = shuffles.observed(lag), shuffles.shuffled(_GLANCE)
    far = observed[0] > 3 * null.max(axis=0) - 2 * np.median(null, axis=0)  # thrice their reach
    if np.any(far & (flipped == flipped.min()) & (flipped <= _PLAINLY_SIGNAL)):
        return np.where(far, flipped, np.maximum(flipped, combined(np.vstack([observed, null]))))
    affordable = int(_SHUFFLED_PRODUCTS / shuffles.products)
    for count in (_FIRST_DRAWS, min(draws, max(affordable, _FEWEST_SHUFFLES))):
        shuffled = combined(np.vstack([observed, shuffles.shuffled(count)]))
        both = np.maximum(flipped, shuffled)
        if both.min() > _PLAINLY_NOISE:
            return both
    return np.where(shuffled * (count + 1) < 1.5, flipped, both)  # beyond all of the shuffles
