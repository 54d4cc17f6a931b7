"""Is any series correlated with the past of any other, or with its own?"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Array, Complexes, Floats
from ...plotting import plot
from ...progress import Progress, reporting
from ...scenario import Lagged, Scenario
from ...text import listed
from ..numerics.components import principal_components
from ..numerics.p_values import LEVEL, combined, holm
from ..result import Displayed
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


@dataclass(frozen=True, repr=False)
class LagTest(Displayed):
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
    summary: str
    checks: pd.Series

    @property
    def significant(self) -> bool:
        """Whether `p_value` is at most 0.05."""
        return self.p_value <= LEVEL

    def plot(self, kind: str = "eigenvalues") -> "Figure":
        """Draw the "eigenvalues" over the law of noise, or the p-values of the "checks"."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        return self.checks.to_frame().T


@dataclass(frozen=True, repr=False)
class LagScan(Displayed):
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
    summary: str

    @property
    def p_value(self) -> float:
        """For lagged correlation at any of the lags."""
        return float(self.adjusted.min())

    @property
    def significant(self) -> tuple[int, ...]:
        """The lags whose adjusted p-value is at most 0.05."""
        return tuple(self.lags[self.adjusted <= LEVEL].tolist())

    def plot(self, kind: str = "p-values") -> "Figure":
        """Draw the adjusted p-value of each lag."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        columns = {"p-value": self.p_values, "adjusted": self.adjusted}
        return pd.DataFrame(columns, pd.Index(self.lags, name="lag")).T


def longest_lag(steps: int) -> int:
    """The largest lag that T steps allow."""
    return steps // 2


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
    modes, panel = principal_components(series.standard), levelled(series.standard)
    checks = _checks(panel, _shuffles(series.standard, panel, seed), lag, rng, _DRAWS)
    estimator = Lagged(lag=lag, wrap=False, finite_lag=True)
    noise = Scenario(r=series.n / series.steps, n=series.n, estimator=estimator)
    eigenvalues, radius = modes.lagged_eigenvalues(lag), flipped_radius(modes, lag, rng)
    outside = None if radius is None else bool(abs(eigenvalues).max() > radius)
    named = pd.Series(checks, list(STATISTICS), name="p-value")
    summary = _test_summary(lag, named, outside)
    if not series.screening.allows_verdict:
        summary = f"At lag {lag}, p = {checks.min():.2g}. No verdict follows."
    return LagTest(lag, float(checks.min()), eigenvalues, noise, radius, summary, named)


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
    panel = levelled(series.standard)
    shuffles = _shuffles(series.standard, panel, seed)
    draws = max(_DRAWS, 50 * max_lag - 1)  # so that one lag alone can still be significant
    lags = np.arange(1, max_lag + 1)
    p_values = np.empty(max_lag)
    with reporting(progress, max_lag, "Scanning the lags") as advance:
        for lag in lags.tolist():
            p_values[lag - 1] = _checks(panel, shuffles, lag, generator_for(seed, lag), draws).min()
            advance()
    adjusted = holm(p_values)
    summary = _scan_summary(p_values, adjusted)
    if not series.screening.allows_verdict:
        summary = f"Over lags 1 to {max_lag}, p = {adjusted.min():.2g}. No verdict follows."
    return LagScan(lags, p_values, adjusted, summary)


def generator_for(seed: int, lag: int) -> np.random.Generator:
    """Each lag has draws of its own, so that a scan agrees with the test of one lag."""
    return np.random.default_rng([whole_number("seed", seed, 0), lag])


def _shuffles(standard: Floats, panel: Levelled, seed: int) -> Shuffles | None:
    """None where sign flips can be trusted alone, since a second test costs some power."""
    return Shuffles(panel, generator_for(seed, 0)) if lopsided(standard) else None


def _checks(
    panel: Levelled, shuffles: Shuffles | None, lag: int, rng: np.random.Generator, draws: int
) -> Floats:
    """Each statistic's p-value: the larger of those from sign flips and from shuffles."""
    flips = Flips(panel, lag, rng)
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
    affordable = int(_SHUFFLED_PRODUCTS / (panel.columns.size * panel.columns.shape[1]))
    for count in (_FIRST_DRAWS, min(draws, max(affordable, _FEWEST_SHUFFLES))):
        shuffled = combined(np.vstack([observed, shuffles.shuffled(count)]))
        both = np.maximum(flipped, shuffled)
        if both.min() > _PLAINLY_NOISE:
            return both
    return np.where(shuffled * (count + 1) < 1.5, flipped, both)  # beyond all of the shuffles


def _test_summary(lag: int, checks: pd.Series, outside: bool | None) -> str:
    """`outside` says whether an eigenvalue lies beyond `noise_radius`, where that is known."""
    p_value = checks.min()
    if p_value > LEVEL:
        return f"At lag {lag} nothing stands out from noise (p = {p_value:.2g})." + (
            " The largest eigenvalue alone is unusual, but not when five checks are allowed for."
            * (outside is True)
        )
    return (
        f"Taken alone, lag {lag} shows correlation (p = {p_value:.2g}). The clearest sign is that "
        f"{STATISTICS[checks.idxmin()]}."
    ) + " No single eigenvalue stands out, so their plot does not show it." * (outside is False)


def _scan_summary(p_values: Floats, adjusted: Floats) -> str:
    scanned = f"p = {adjusted.min():.2g}, allowing for a search of lags 1 to {len(p_values)}"
    if len(found := np.flatnonzero(adjusted <= LEVEL) + 1):
        return f"There is correlation at {lags_text(found.tolist())} ({scanned})."
    text = f"No lag stands out from noise ({scanned})."
    if p_values.min() <= LEVEL:
        text += (
            f" The strongest, lag {p_values.argmin() + 1}, has p = {p_values.min():.2g} alone,"
            " which chance can give among so many."
        )
    return text


def lags_text(lags: list[int]) -> str:
    """Such as "lag 3", "lags 1 and 5" or "lags 1 to 4 and 12"."""
    runs = np.split(lags, np.flatnonzero(np.diff(lags) > 1) + 1)
    parts = [[f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run) for run in runs]
    return f"lag{'s' * (len(lags) > 1)} {listed([x for part in parts for x in part], most=10)}"
