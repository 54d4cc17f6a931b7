"""How many eigenvalues of the correlation matrix lie beyond noise, and which series make them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...plotting import plot
from ...progress import Progress, reporting
from ...scenario import Scenario, Sectors
from ...text import listed
from ..numerics.autoregression import memory_time, one_step
from ..numerics.components import Components, principal_components, white_edge
from ..numerics.rank import Relations, exact_relations
from ..result import Displayed
from ..standardised import root_mean_square, standardise, whole_number
from .surrogates import imposing, noise_ceiling

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

INCONCLUSIVE = (
    "The series are clearly correlated in this sample, but unrelated ones with such memory or such "
    "wild steps could be too."
)

_LARGE = 1.3  # times the edge of white noise; beyond it the correlations are plain to the eye
_MOST_ROUNDS = 8  # if the count still grows after these, the summary says "at least"
_MOST_DOMINANT, _SLOPE_POINTS = 8, 5  # the most factors that Onatski's rule tries, and its window
_PART = 0.1  # a series with a smaller loading takes no real part in a signal
_NEARLY_ALL = 0.9  # of the series must take part, for a signal to be said to move them together


@dataclass(frozen=True, repr=False)
class Signals(Displayed):
    """The modes of a correlation matrix that noise cannot explain.

    Attributes
    ----------
    count : int
        How many of the `eigenvalues` (largest first) exceed `threshold`.
    dominant : int
        How many of those stand well clear of the rest: the usual "number of factors".
    loadings : DataFrame
        Each series' correlation with each signal.
    noise : Scenario
        The nearest Gaussian model of what the signals leave over, as a guide to the eye. The
        threshold lies further out when tails are fat or the series are unlike each other.
    rank : int
        N, or less if the series are exact combinations of each other.
    summary : str
        All this in words.
    """

    count: int
    eigenvalues: Floats
    threshold: float
    loadings: pd.DataFrame
    noise: Scenario
    summary: str
    dominant: int
    rank: int

    @property
    def inconclusive(self) -> bool:
        """Whether no signal was found although the sample's correlations are large."""
        lost_rank = self.rank < self.noise.n
        return _inconclusive(self.count, self.eigenvalues[0], self.noise.r, lost_rank)

    def plot(self, kind: str = "eigenvalues") -> "Figure":
        """Draw the eigenvalues over the law of noise, with the threshold."""
        return plot("data.of_result", self, kind)

    def _table(self) -> pd.DataFrame:
        return self.loadings


def signals(data: Any, seed: int = 0, *, progress: Progress = False) -> Signals:
    """Count the modes of the correlation matrix that noise cannot explain.

    The noise is the data themselves with the links between series cut. Modes above its largest
    eigenvalue are taken out, and the noise is made again from the rest, until none is added.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first. N may exceed T.
    seed : int
        For the noise.
    progress : bool or callable
        True shows a bar; a function is called with the steps done and their total.

    Returns
    -------
    Signals
        With their `count`, the `dominant` few, the `loadings` and a `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(500, 21))
    >>> rmtcov.signals(noise).count
    0
    >>> rmtcov.signals(noise[:, 1:] + noise[:, :1]).count
    1
    """
    series = standardise(data)
    rng = np.random.default_rng(whole_number("seed", seed, 0))
    modes = principal_components(series.standard)
    relations = exact_relations(modes, series.standard, series.deviations)
    mixing = imposing(relations, series.deviations)
    variances = modes.variances[: relations.rank if relations else None]
    count, threshold, settled = 0, np.inf, False
    rest = series.standard
    with reporting(progress, _MOST_ROUNDS, "Looking for signals") as advance:
        for _ in range(_MOST_ROUNDS):
            scales = _noise_scales(rest, modes, count)
            threshold = min(threshold, noise_ceiling(rest, scales, mixing, rng))
            found = int(np.sum(variances > threshold))
            settled = found in (count, len(variances))
            count = found
            if settled:
                break
            rest = series.standard - modes.scores[:, :count] @ modes.directions[:, :count].T
            advance()
    loadings, dominant = _loadings(modes, count, series.names), _dominant(variances, count)
    summary = _summary(modes, loadings, threshold, settled, dominant)
    if _inconclusive(count, variances[0], series.n / series.steps, relations is not None):
        summary += f" {INCONCLUSIVE}"
    if relations:
        summary += f" {_lost_rank(relations, series.names, mixing is not None)}"
    if not series.screening.allows_verdict:
        summary = f"The largest eigenvalue is {variances[0]:.3g}. No verdict follows."
    rank, noise = relations.rank if relations else series.n, _nearest_model(rest)
    return Signals(count, modes.eigenvalues, threshold, loadings, noise, summary, dominant, rank)


def _inconclusive(count: int, largest: float, r: float, lost_rank: bool) -> bool:
    return bool(not count and not lost_rank and largest > _LARGE * white_edge(r))


def _noise_scales(rest: Floats, modes: Components, count: int) -> Floats:
    """Each series' noise deviation, allowing for the noise that left with the `count` modes.

    They took a share h_i (the leverage) of series i, and `count` of its T(1 − φ²)/(1 + φ²)
    independent steps. Dividing by (1 − h_i)² and not by 1 − h_i keeps the variance from falling
    short when the series have unequal noise.
    """
    leverage = np.sum(modes.directions[:, :count] ** 2, axis=1)
    squares = one_step(rest) ** 2
    independent = len(rest) * (1 - squares) / (1 + squares)
    scales = root_mean_square(rest) * np.sqrt(1 + count / np.maximum(independent - count, 1))
    return np.minimum(1, scales / np.maximum(1 - leverage, 1e-9))


def _dominant(eigenvalues: Floats, count: int) -> int:
    """How many of the `count` signals stand apart from the rest, by Onatski's (2010) rule.

    Near the edge of a bulk, λ_j falls linearly in j^(2/3). The last gap that exceeds twice that
    slope ends the factors. With too few eigenvalues for a slope, the largest ratio ends them.
    """
    found = most = min(count, _MOST_DOMINANT)
    if count <= 1:
        return count
    if most + _SLOPE_POINTS > len(eigenvalues):
        return int(np.argmax(eigenvalues[:-1][:most] / eigenvalues[1:][:most])) + 1
    gaps = -np.diff(eigenvalues[: most + 1])
    for _ in range(4):  # it settles within a few rounds
        ranks = np.arange(found, found + _SLOPE_POINTS)
        slope = np.polyfit(ranks ** (2 / 3), eigenvalues[ranks], 1)[0]
        found = int(np.flatnonzero(gaps >= 2 * abs(slope)).max(initial=0)) + 1
    return found


def _loadings(modes: Components, count: int, names: pd.Index) -> pd.DataFrame:
    loadings = modes.directions[:, :count] * np.sqrt(modes.variances[:count])
    loadings *= np.where(np.sum(loadings**3, axis=0) < 0, -1, 1)  # the large ones come out positive
    return pd.DataFrame(loadings, names, [f"signal {k + 1}" for k in range(count)])


def _nearest_model(rest: Floats) -> Scenario:
    """Equal series with the same variance and mean φ²: the sign of φ is lost at equal times."""
    steps, n = rest.shape
    variances = root_mean_square(rest) ** 2
    square = np.average(one_step(rest) ** 2, weights=variances) - 1 / steps
    tau = round(memory_time(np.sqrt(square)), 2) if square > 3 / steps else 0
    return Scenario(r=n / steps, n=n, assets=Sectors(variances=(variances.mean(),), tau=tau))


def _summary(
    modes: Components, loadings: pd.DataFrame, threshold: float, settled: bool, dominant: int
) -> str:
    n, count = loadings.shape
    noise, reach = "noise with the data's own memory and tails", f"noise reaches {threshold:.3g}"
    if not count:
        largest = f"the largest is {modes.variances[0]:.3g}"
        return f"No eigenvalue lies beyond {noise}. Such {reach}, and {largest}."
    first = loadings.iloc[:, 0].to_numpy()
    leaders = listed([str(name) for name in loadings.index[np.argsort(-abs(first))[:3]]])
    together = ", moves nearly all series together" * bool(np.mean(first > _PART) >= _NEARLY_ALL)
    subject = "1 eigenvalue lies" if count == 1 else f"{count} eigenvalues lie"
    shares = np.cumsum(modes.variances) / n
    text = (
        f"{'' if settled else 'At least '}{subject} beyond {noise}. Once the signals are taken "
        f"out, such {reach}. The largest signal carries {_percent(shares[0])} of the "
        f"variance{together} and is strongest in {leaders}."
    )
    if count == 1:
        return text
    text += f" Together they carry {_percent(shares[count - 1])}"
    if dominant == count:
        return f"{text}, and all stand clear of the rest as dominant factors."
    if dominant == 1:
        return f"{text}, but only the first is a dominant factor."
    share = _percent(shares[dominant - 1])
    return f"{text}; the first {dominant} are dominant factors, with {share}."


def _percent(share: float) -> str:
    return "over 99%" if share > 0.99 else f"{share:.0%}" if share >= 0.02 else f"{share:.1%}"


def _lost_rank(relations: Relations, names: pd.Index, imposed: bool) -> str:
    effect = "Lost rank raises the other eigenvalues, and can pass for signals"
    return f"{relations.sentence(names)} {effect}{'; the noise was given the same loss' * imposed}."
