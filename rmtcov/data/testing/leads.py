"""Who leads whom: what a lagged matrix knows and an equal-time one cannot."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from scipy.special import erfc

from ...arrays import Floats
from ...plotting import plot
from ...text import listed
from ..numerics.autoregression import whitening_filters
from ..numerics.p_values import LEVEL
from ..result import Displayed
from ..standardised import standardise, whole_number
from .asymmetry import asymmetry, innovations, steadied
from .lags import generator_for, longest_lag

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

REPLICATES = 0.5  # the halves' scores must correlate this much before a ranking is a finding

_PAIRS, _NAMED = 20, 3  # that are kept, and that the summary names
_SURE_PAIR = 0.01  # stricter than 5%, since the best of many pairs tends to hold in both halves
_SURE_SCORE = 3  # standard errors, for a series to be named as a leader or a follower


@dataclass(frozen=True, repr=False)
class Leads(Displayed):
    """Which series move first.

    Attributes
    ----------
    p_value : float
        For "nobody leads". A series' own memory is no lead.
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

    @property
    def significant(self) -> bool:
        """Whether `p_value` is at most 0.05."""
        return self.p_value <= LEVEL

    @property
    def replicates(self) -> bool:
        """Whether the ranking is a finding: it is significant, and the halves agree on it."""
        return self.significant and self.stability >= REPLICATES

    @property
    def sure_pairs(self) -> pd.DataFrame:
        """The pairs with p ≤ 0.01 that show at least a third of their effect in each half."""
        pairs = self.pairs
        weaker = pairs[["first_half", "second_half"]].div(pairs["correlation"], axis=0).min(axis=1)
        return pairs[(pairs["p_value"] <= _SURE_PAIR) & (weaker >= 1 / 3) & self.significant]

    @property
    def summary(self) -> str:  # type: ignore[override]
        where = f"at lag {self.lag} (p = {self.p_value:.2g})"
        if not self.significant:
            return f"No series is seen to lead another {where}."
        if not self.replicates and self.sure_pairs.empty:
            return (
                f"There is a hint of leads {where}, but it does not replicate: no pair stands out "
                "in both halves of the sample, and their scores correlate only "
                f"{self.stability:.2f}."
            )
        return f"Some series lead others {where}. {self._ranking()} {self._strongest_pairs()}"

    def _ranking(self) -> str:
        agreement = f"the scores from the two halves of the sample correlate {self.stability:.2f}"
        if not self.replicates:
            return f"A ranking of the series does not replicate, so none is given: {agreement}."
        sides = {"Ahead": self.leaders, "Behind": self.followers}
        named = [
            f"{side}: {listed([str(name) for name in names], _NAMED)}."
            for side, names in sides.items()
            if names
        ]
        return " ".join([*named, f"The ranking replicates: {agreement}."])

    def _strongest_pairs(self) -> str:
        pairs = [
            f"{pair.leader} leads {pair.follower} (correlation {pair.correlation:.2f}; "
            f"{pair.first_half:.2f} and {pair.second_half:.2f} in the halves)"
            for pair in self.sure_pairs.head(_NAMED).itertuples()
        ]
        if not pairs:
            return "No single pair both stands out and holds in each half."
        return f"The strongest pair{'s' * (len(pairs) > 1)}: {'; '.join(pairs)}."

    def plot(self, kind: str = "scores") -> "Figure":
        """Draw each series' score in one half of the sample against its score in the other."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        return self.sure_pairs


def leads(data: Any, lag: int = 1, seed: int = 0) -> Leads:
    """Find the series that move first, and those that follow.

    A lead must show both after each series' own memory is filtered out, and after one filter for
    all. The first test is not fooled by unequal memories, the second not by a slow common factor
    that some series show more clearly than others. A lead is no proof of a cause.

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
    series = standardise(data)
    lag = whole_number("lag", lag, 1, longest_lag(series.steps))
    rng = generator_for(seed, lag)
    filters = whitening_filters(series.standard)
    rows = innovations(series.standard, filters)
    own = asymmetry(rows, lag, rng, own_memory=True)
    shared = innovations(series.standard, filters.mean(axis=0, keepdims=True))
    common = asymmetry(shared, lag, rng, own_memory=False)
    p_value, blocks, names = max(own.p_value, common.p_value), own.block_scores, series.names
    halves = np.array([half.mean(axis=0) for half in np.array_split(blocks, 2)]) * len(blocks)
    centred = halves - halves.mean(axis=1, keepdims=True)
    stability = float(centred[0] @ centred[1] / (np.linalg.norm(centred, axis=1).prod() + 1e-300))
    scores = blocks.sum(axis=0)
    sure = abs(scores) > _SURE_SCORE * blocks.std(axis=0) * np.sqrt(len(blocks))
    sure &= (halves.prod(axis=0) > 0) & (p_value <= LEVEL and stability >= REPLICATES)
    ranked = [k for k in np.argsort(-abs(scores)) if sure[k]]
    return Leads(
        lag,
        p_value,
        pd.Series(scores, names, name="score"),
        _pairs(steadied(rows), lag, np.maximum(own.pair_p_values, common.pair_p_values), names),
        stability,
        pd.DataFrame(halves.T, names, ["first_half", "second_half"]),
        tuple(names[k] for k in ranked if scores[k] > 0),
        tuple(names[k] for k in ranked if scores[k] < 0),
    )


def _pairs(rows: Floats, lag: int, p_values: Floats, names: pd.Index) -> pd.DataFrame:
    """Each pair in its stronger direction. Those beyond chance are kept before the others."""
    now, later = rows[:-lag], rows[lag:]
    lagged = now.T @ later / len(now)
    i, j = np.triu_indices(len(names), 1)
    i, j = np.where(abs(lagged[i, j]) >= abs(lagged[j, i]), [i, j], [j, i])
    alone = erfc(abs(lagged) * np.sqrt(len(now) / 2))  # the correlation itself must stand out too
    p_values = np.maximum(p_values, np.minimum(1, 2 * len(i) * alone))
    sure = p_values[i, j] <= _SURE_PAIR
    kept = np.argsort(-(abs(lagged[i, j]) + 2 * sure), kind="stable")[:_PAIRS]
    kept = kept[np.argsort(-abs(lagged[i[kept], j[kept]]), kind="stable")]
    i, j = i[kept], j[kept]
    first, second = (
        np.mean(x * y, axis=0) / np.sqrt(np.mean(x**2, axis=0) * np.mean(y**2, axis=0) + 1e-300)
        for x, y in zip(np.array_split(now[:, i], 2), np.array_split(later[:, j], 2), strict=True)
    )
    columns = {
        "leader": list(names[i]),
        "follower": list(names[j]),
        "correlation": lagged[i, j].clip(-1, 1),
        "reverse": lagged[j, i].clip(-1, 1),
        "first_half": first,
        "second_half": second,
        "p_value": p_values[i, j],
    }
    return pd.DataFrame(columns)
