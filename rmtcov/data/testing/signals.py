"""How many eigenvalues of the correlation matrix lie beyond noise, and which series make them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...plotting import plot
from ...progress import Progress, reporting
from ...scenario import Scenario, Sectors
from ..modes.course import Course, course_of
from ..numerics.autoregression import memory_time, one_step
from ..numerics.components import (
    PLAINLY_BEYOND,
    Components,
    first_steps,
    principal_components,
    root_mean_square,
    white_edge,
)
from ..numerics.rank import Relations, exact_relations
from ..result import Result
from ..standardised import standardise, whole_number
from .surrogates import imposing, noise_ceiling

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_MOST_ROUNDS = 8  # if the count still grows after these, the summary says "at least"
_MOST_DOMINANT, _SLOPE_POINTS = 8, 5  # the most factors that Onatski's rule tries, and its window
_COURSES = 8  # signals whose course in time is kept, to be drawn


@dataclass(frozen=True, repr=False, eq=False)
class Signals(Result):
    """The components of a correlation matrix that noise cannot explain.

    Attributes
    ----------
    count : int
        How many of the `eigenvalues` (largest first) exceed `threshold`. That is infinite if the
        data allow no verdict.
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
    dominant: int
    rank: int
    _courses: tuple[Course, ...]
    _settled: bool  # whether the count had stopped growing
    _relations: Relations | None
    _steps: tuple[int, int]  # for which the noise was drawn, and that the panel has

    @property
    def inconclusive(self) -> bool:
        """Whether no signal was found although the sample's correlations are large."""
        large = self.eigenvalues[0] > PLAINLY_BEYOND * white_edge(self.noise.r)
        return bool(large and not self.count and self.rank == self.noise.n)

    def plot(self, kind: str = "eigenvalues", signal: int = 1) -> "Figure":
        """Draw the "eigenvalues" over the law of noise, or one signal's "pattern" or "course"."""
        return plot("data.signals.of_signals", self, kind, signal)

    def _table(self) -> pd.DataFrame:
        return self.loadings


def signals(data: Any, seed: int = 0, *, progress: Progress = False) -> Signals:
    """Count the components of the correlation matrix that noise cannot explain.

    The noise is the data themselves with the links between series cut. Components above its largest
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
    components = principal_components(series.standard)
    relations = exact_relations(components, series.standard, series.deviations)
    mixing = imposing(relations, series.deviations)
    variances = components.variances[: relations.rank if relations else None]
    count, threshold, settled = 0, np.inf, False
    rest = first_steps(series.standard)  # in fewer steps noise reaches further, so that is safe
    start = slice(len(rest))
    with reporting(progress, _MOST_ROUNDS, "Looking for signals") as advance:
        for _ in range(_MOST_ROUNDS if series.screening.allows_verdict else 0):
            scales = _noise_scales(rest, components, count)
            threshold = min(threshold, noise_ceiling(rest, scales, mixing, rng))
            found = int(np.sum(variances > threshold))
            settled = found in (count, len(variances))
            count = found
            if settled:
                break
            taken = components.scores[start, :count] @ components.directions[:, :count].T
            rest = series.standard[start] - taken
            rest -= rest.mean(axis=0)
            advance()
    loadings = _loadings(components, count, series.names)
    shown = loadings.iloc[:, :_COURSES]
    courses = series.standard @ shown.to_numpy() / variances[: shown.shape[1]]
    return Signals(
        count,
        components.eigenvalues,
        threshold,
        loadings,
        _nearest_model(rest, series.steps),
        _dominant(variances, count),
        relations.rank if relations else series.n,
        tuple(course_of(each, series.times) for each in courses.T),
        settled,
        relations,
        (len(rest), series.steps),
        screening=series.screening,
        step=series.step,
    )


def _noise_scales(rest: Floats, components: Components, count: int) -> Floats:
    """Each series' noise deviation, allowing for the noise that left with the `count` components.

    They took a share h_i (the leverage) of series i, and `count` of its T(1 − φ²)/(1 + φ²)
    independent steps. Dividing by (1 − h_i)² and not by 1 − h_i keeps the variance from falling
    short when the series have unequal noise.
    """
    leverage = np.sum(components.directions[:, :count] ** 2, axis=1)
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


def _loadings(components: Components, count: int, names: pd.Index) -> pd.DataFrame:
    loadings = components.directions[:, :count] * np.sqrt(components.variances[:count])
    loadings *= np.where(np.sum(loadings**3, axis=0) < 0, -1, 1)  # the large ones come out positive
    return pd.DataFrame(loadings, names, [f"signal {k + 1}" for k in range(count)])


def _nearest_model(rest: Floats, steps: int) -> Scenario:
    """Equal series with the same variance and mean φ²: the sign of φ is lost at equal times."""
    n = rest.shape[1]
    variances = root_mean_square(rest) ** 2
    square = np.average(one_step(rest) ** 2, weights=variances) - 1 / steps
    tau = round(memory_time(np.sqrt(square)), 2) if square > 3 / steps else 0
    return Scenario(r=n / steps, n=n, assets=Sectors(variances=(variances.mean(),), tau=tau))
