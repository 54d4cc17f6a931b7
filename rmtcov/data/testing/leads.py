"""Who leads whom: what a lagged matrix knows and an equal-time one cannot."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import erfc

from ...arrays import Array, Floats
from ...plotting import plot
from ..numerics.p_values import LEVEL
from ..result import Result
from ..standardised import Standardised, standardise, whole_number
from .asymmetry import Asymmetry
from .innovations import Filtered, downweighted, prepared, runs_forwards
from .lags import generator_for, longest_lag
from .sign_flips import block_spans

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

REPLICATES = 0.5  # the halves' scores must correlate this much before a ranking is a finding

_PAIRS = 20  # that are kept
_SURE = 0.01  # stricter than 5%, since the best of many pairs tends to hold in both halves
_SURE_SCORE = 3  # standard errors, for a series to be named as a leader or a follower
_MOST_SERIES, _MOST_VALUES = 500, 4_000_000  # that are tested; a flip costs N², a filter N T


@dataclass(frozen=True, eq=False, repr=False)
class Leads(Result):
    """Which series move first.

    Attributes
    ----------
    p_value : float
        For "nobody leads". A series' own memory is no lead, and nor is a shared cycle.
    scores : Series
        In the data's order. Positive leads, negative follows: roughly the mean over the other
        series of how much more it foretells them than they foretell it, as a correlation.
    pairs : DataFrame
        Up to 20 pairs, strongest first: `leader`, `follower`, the `correlation` of the leader's
        innovation with the follower's `lag` steps later, the `reverse` one, the same in the
        `first_half` and `second_half` of the sample, and a `p_value` that allows for all pairs.
    stability : float
        The correlation between the scores of the two `halves` of the sample.
    leaders, followers : tuple
        The series that surely lead or follow, strongest first. Empty unless it `replicates`.
    cyclic : bool
        Whether the series differ in timing, but only at so few frequencies that a cycle can do it.
    shape, tested : tuple
        The T and N of the panel, and of the part that was tested.
    summary : str
        The verdict in words.
    """

    lag: int
    p_value: float
    scores: pd.Series
    pairs: pd.DataFrame
    stability: float
    halves: pd.DataFrame
    leaders: tuple[Any, ...]
    followers: tuple[Any, ...]
    cyclic: bool
    shape: tuple[int, int]
    tested: tuple[int, int]

    @property
    def significant(self) -> bool:
        """Whether `p_value` is at most 0.05."""
        return self.p_value <= LEVEL and self.screening.allows_verdict

    @property
    def replicates(self) -> bool:
        """Whether the ranking is a finding: it is significant, and the halves agree on it."""
        return self.significant and self.stability >= REPLICATES

    @property
    def sure_pairs(self) -> pd.DataFrame:
        """The pairs with p ≤ 0.01 that show at least a third of their effect in each half."""
        pairs = self.pairs
        weaker = pairs[["first_half", "second_half"]].div(pairs["correlation"], axis=0).min(axis=1)
        return pairs[(pairs["p_value"] <= _SURE) & (weaker >= 1 / 3) & self.significant]

    @property
    def found(self) -> bool:
        """Whether a ranking or a pair holds in both halves of the sample."""
        return self.replicates or len(self.sure_pairs) > 0

    def plot(self, kind: str = "scores") -> "Figure":
        """Draw each series' score in one half of the sample against its score in the other."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        return self.sure_pairs


def leads(data: Any, lag: int = 1, seed: int = 0) -> Leads:
    """Find the series that move first, and those that follow.

    A lead must show both after each series' own memory is filtered out, and after one filter for
    all. The first test is not fooled by unequal memories, the second not by a slow common factor
    that some series show more clearly than others. It must also be spread over time and over
    frequencies, so neither one event nor a shared cycle makes one. Reversing time negates the
    scores and turns every pair round. A lead is no proof of a cause.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first.
    lag : int
        By how many steps, from 1 to T/2.
    seed : int
        For the random signs.

    Returns
    -------
    Leads
        With `p_value`, `scores`, `pairs`, `stability` and a `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> values = np.random.default_rng(0).normal(size=(1000, 10))
    >>> values[1:, 7] += 0.5 * values[:-1, 2]
    >>> found = rmtcov.leads(values)
    >>> found.p_value, found.pairs.loc[0, ["leader", "follower"]].astype(int).tolist()
    (0.001, [2, 7])
    """
    return leads_of(standardise(data), lag, seed)


def leads_of(series: Standardised, lag: int, seed: int) -> Leads:
    """A filter has a direction in time, so the data choose it, and not the order of their rows.

    A panel and its reverse then go through the very same arithmetic.
    """
    lag = whole_number("lag", lag, 1, longest_lag(series.steps))
    kept = max(_MOST_VALUES // min(series.n, _MOST_SERIES), 4 * lag)
    margin = max(0, series.steps - kept) // 2
    values = series.standard[margin : series.steps - margin]
    forwards, backwards = prepared(values), prepared(values[::-1].copy())
    if runs_forwards(forwards, backwards, lag):
        return _forwards(series, forwards, lag, seed)
    return _turned_round(_forwards(series, backwards, lag, seed))


def _turned_round(found: Leads) -> Leads:
    """The leads of the same data in reversed time."""
    swaps = {"leader": "follower", "first_half": "second_half"}
    swaps |= {second: first for first, second in swaps.items()}
    return replace(
        found,
        scores=-found.scores,
        pairs=found.pairs.rename(columns=swaps)[found.pairs.columns],
        halves=-found.halves.rename(columns=swaps)[found.halves.columns],
        leaders=found.followers,
        followers=found.leaders,
    )


def _most_linked(fresh: Floats, lag: int) -> Array:
    """The series to test: all, or those with the largest entries of S = c + cᵀ.

    A lead shows in S as much as in A. Flips leave S as it is, so the choice does not bias them.
    """
    n = fresh.shape[1]
    if n <= _MOST_SERIES:
        return np.arange(n)
    rows, links = downweighted(fresh), np.zeros(n)
    now, both = rows[:-lag], np.vstack([rows[lag:], rows[:-lag]])
    for first in range(0, n, _MOST_SERIES):
        i, j = slice(first, first + _MOST_SERIES), slice(first, n)
        strip = np.triu(abs(np.vstack([now[:, i], rows[lag:, i]]).T @ both[:, j]), 1)
        links[i] = np.maximum(links[i], strip.max(axis=1))
        links[j] = np.maximum(links[j], strip.max(axis=0))
    return np.sort(np.argsort(-links, kind="stable")[:_MOST_SERIES])


def _agreed(*estimates: Floats) -> Floats:
    """The estimate that is nearest to 0, or 0 where their signs differ."""
    return np.min(estimates, axis=0).clip(min=0) + np.max(estimates, axis=0).clip(max=0)


def _forwards(series: Standardised, filtered: Filtered, lag: int, seed: int) -> Leads:
    """Each filter and each kind of flip guards against other false leads, so all must agree."""
    rng, names, tested = generator_for(seed, lag), series.names, _most_linked(filtered.own, lag)
    own = Asymmetry(filtered.own, lag, tested, own_memory=True)
    common = Asymmetry(filtered.common(), lag, tested, own_memory=False)
    tests = [each.flipped(rng, by_frequency=False) for each in (own, common)]
    in_time = max(test.p_value for test in tests)
    if in_time <= LEVEL:
        tests += [each.flipped(rng, by_frequency=True) for each in (own, common)]
    p_value = max(test.p_value for test in tests)
    whole, *parts = (
        _agreed(own.advantages(span), common.advantages(span))
        for span in (slice(None), *block_spans(len(own.now), 2))
    )
    scores, *halves = (
        each.sum(axis=1, dtype=float) / (len(tested) - 1) for each in (whole, *parts)
    )
    centred = halves - np.mean(halves, axis=1, keepdims=True)
    stability = float(centred[0] @ centred[1] / (np.linalg.norm(centred, axis=1).prod() + 1e-300))
    pair_p_values = np.max([test.pair_p_values for test in tests], axis=0)
    pair_p_values[whole[tested] == 0] = 1
    pairs = _pairs(own, tested, pair_p_values)
    found = Leads(
        lag,
        p_value,
        pd.Series(scores, names, name="score"),
        pairs,
        stability,
        pd.DataFrame(np.transpose(halves), names, ["first_half", "second_half"]),
        (),
        (),
        p_value > LEVEL and in_time <= _SURE and series.screening.allows_verdict,
        (series.steps, series.n),
        (len(filtered.values), len(tested)),
        screening=series.screening,
        step=series.step,
    )
    errors = np.zeros(len(scores))
    errors[tested] = _agreed(*(test.score_errors for test in tests))
    return _named(found, abs(_agreed(errors, *np.copysign(np.inf, [scores, *halves]))))


def _named(found: Leads, errors: Floats) -> Leads:
    """Ranks the series whose scores are so many standard `errors`, and names the pairs' series.

    A sure pair whose follower has the higher score, as in a ring of leads, keeps both its series
    out of the ranking. So the ranking and the pairs never contradict each other.
    """
    scores, names, pairs = found.scores.to_numpy(), found.scores.index, found.pairs
    sure = (errors > _SURE_SCORE) & (scores != 0) & found.replicates
    i, j = found.sure_pairs[["leader", "follower"]].to_numpy(int).T
    against = scores[i] <= scores[j]
    sure[i[against]] = sure[j[against]] = False
    ranked = [k for k in np.argsort(-abs(scores), kind="stable") if sure[k]]
    return replace(
        found,
        pairs=pairs.assign(**{side: list(names[pairs[side]]) for side in ("leader", "follower")}),
        leaders=tuple(names[k] for k in ranked if scores[k] > 0),
        followers=tuple(names[k] for k in ranked if scores[k] < 0),
    )


def _pairs(own: Asymmetry, tested: Array, p_values: Floats) -> pd.DataFrame:
    """Each pair in its stronger direction. Those beyond chance are kept before the others."""
    lagged = own.ahead[tested].astype(float)
    i, j = np.triu_indices(len(tested), 1)
    i, j = np.where(abs(lagged[i, j]) >= abs(lagged[j, i]), [i, j], [j, i])
    alone = erfc(abs(lagged) * np.sqrt(len(own.now) / 2))  # the correlation must stand out too
    n = len(own.ahead)
    p_values = np.maximum(p_values, np.minimum(1, n * (n - 1) * alone))
    kept = np.argsort(-(abs(lagged[i, j]) + 2 * (p_values[i, j] <= _SURE)), kind="stable")[:_PAIRS]
    kept = kept[np.argsort(-abs(lagged[i[kept], j[kept]]), kind="stable")]
    i, j = i[kept], j[kept]
    now, later = (x.astype(float) for x in (own.now[:, tested[i]], own.later[:, tested[j]]))
    first, second = (
        np.mean(x * y, axis=0) / np.sqrt(np.mean(x**2, axis=0) * np.mean(y**2, axis=0) + 1e-300)
        for x, y in zip(np.array_split(now, 2), np.array_split(later, 2), strict=True)
    )
    columns = {
        "leader": tested[i],
        "follower": tested[j],
        "correlation": lagged[i, j].clip(-1, 1),
        "reverse": lagged[j, i].clip(-1, 1),
        "first_half": first,
        "second_half": second,
        "p_value": p_values[i, j],
    }
    return pd.DataFrame(columns)
