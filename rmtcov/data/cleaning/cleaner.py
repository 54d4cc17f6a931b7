"""`clean`: try the methods on held-out steps, and apply the best blend to the whole panel.

All the work is done on standardised series, so a series' units scale its row and column and
change nothing else.
"""

import reprlib
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.sparse.linalg import cg

from ...arrays import Floats
from ...progress import Progress, reporting
from ..methods import METHODS
from ..numerics.components import as_correlation
from ..numerics.rank import exact_relations
from ..numerics.shrinkage import scale, within_span
from ..standardised import DataError, standardise, whole_number
from . import gaps, held_out
from .estimates import Blend, Candidate, Estimates
from .held_out import CLEARLY, QUARTERS, Quarter, losses
from .result import Cleaned

FEWEST_STEPS = 4
# The trial costs over a hundred eigenproblems. So that it takes seconds, a panel of more series
# is tried on 60% as many, evenly spaced, and one of more values on its last steps.
_MOST_SERIES, _MOST_VALUES = 600, 2_000_000
MOST_DENSE = 1500  # series, beyond which nothing may cost N³: the blend leaves the tree out
_FILLINGS = 8  # rounds of filling the gaps and cleaning
_SETTLING = 2  # the first rounds still remember the first guess, and are not averaged
_NAMED = [Candidate(name) for name in ("sample", *METHODS) if name != "auto"]


def clean(
    data: Any,
    method: str = "auto",
    *,
    missing: str = "refuse",
    seed: int = 0,
    progress: Progress = False,
) -> Cleaned:
    """Estimate a positive definite covariance matrix with less noise than the sample's.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first. N may exceed T.
    method : {"auto", "clip", "nonlinear", "memory", "cross-validated", "tree"}
        The default blends the methods, in the shares that predict held-out steps best.
    missing : {"refuse", "model"}
        "model" keeps series with gaps, by drawing the missing values given the known ones.
    seed : int
        For those draws, and for the tree's resamples.
    progress : bool or callable
        True shows a bar; a function is called with the steps done and their total.

    Returns
    -------
    Cleaned
        With `covariance`, `correlation`, `precision`, the `held_out` losses, `risk` and a
        `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(500, 21))
    >>> cleaned = rmtcov.clean(noise[:, 1:] + noise[:, :1])  # every true correlation is 0.5
    >>> round(float(cleaned.correlation.iloc[0, 1]), 1)
    0.5
    >>> bool(cleaned.held_out["choice"] < cleaned.held_out["sample"])
    True
    """
    _one_of("method", method, METHODS)
    _one_of("missing", missing, ("refuse", "model"))
    seed = whole_number("seed", seed, 0)
    if missing == "model":
        series, modelled = gaps.checked(data, FEWEST_STEPS)
    else:
        series, modelled = standardise(data, FEWEST_STEPS), None
    rounds = QUARTERS + (1 if modelled is None else _FILLINGS)
    with reporting(progress, rounds, "Cleaning") as advance:
        if modelled is None:
            estimates = Estimates(series.standard, seed)
            trial = _trial(estimates, method, advance)
            matrix = estimates.covariance(trial.used)
        else:
            matrix, estimates, trial = _with_gaps(series.standard, method, seed, advance)
    relations = exact_relations(estimates.components, estimates.standard, series.deviations)
    matrix = within_span(matrix, relations)
    risk = {
        "predicted": np.nan if relations else _predicted_risk(matrix, series.deviations),
        "held_out": np.nan if relations else trial.risk(estimates, series.deviations),
    }
    eigenvalues = _eigenvalues(matrix, estimates.components.directions)
    scale(matrix, series.deviations)
    for k in range(series.n):  # exactly symmetric, with no second matrix
        matrix[k, :k] = matrix[:k, k]
    shares: dict[str, float] = {}
    for candidate, share in trial.used.items():
        shares[candidate.method] = round(shares.get(candidate.method, 0) + share, 2)
    return Cleaned(
        covariance=pd.DataFrame(matrix, series.names, series.names, copy=False),
        method=max(shares, key=shares.__getitem__),
        sample_eigenvalues=estimates.components.eigenvalues,
        eigenvalues=eigenvalues,
        shares=shares,
        held_out=trial.mean_losses(),
        clearly_worse=series.screening.allows_verdict and trial.clearly_worse(),
        weighted=any(candidate.weigh for candidate in trial.used),
        rank=relations.rank if relations else series.n,
        modelled=modelled,
        risk=risk,
        asked=method,
        relations=relations,
        part=trial.part,
        screening=series.screening,
        step=series.step,
    )


def _one_of(name: str, value: Any, allowed: Collection[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise DataError(f"{name} must be one of {', '.join(allowed)}, not {reprlib.repr(value)}")


@dataclass(frozen=True)
class _Trial:
    """The `best` blend, and the one that is `used`. A short panel has no `quarters`.

    `part` is the number of steps and of series that were tried, if not all were.
    """

    quarters: list[Quarter]
    best: Blend
    used: Blend
    part: tuple[int, int] | None

    def mean_losses(self) -> pd.Series:
        blends: dict[str, Blend] = {each.method: {each: 1} for each in _NAMED}
        blends = blends | {"choice": self.best} if self.quarters else {}
        means = {name: losses(self.quarters, each).mean() for name, each in blends.items()}
        return pd.Series(means, dtype=float, name="held-out loss")

    def clearly_worse(self) -> bool:
        if not self.quarters or self.used is self.best:
            return False
        excess = losses(self.quarters, self.used) - losses(self.quarters, self.best)
        return bool(excess.mean() > max(CLEARLY, 2 * excess.std() / np.sqrt(len(excess))))

    def risk(self, whole: Estimates, deviations: Floats) -> float:
        if not self.quarters:
            return np.nan
        if self.part or not all(quarter.moving.all() for quarter in self.quarters):
            return held_out.quick_risk(whole.standard, deviations * whole.deviations)
        return held_out.held_out_risk(self.quarters, self.used, deviations * whole.deviations)


def _trial(whole: Estimates, method: str, advance: Callable[[], None]) -> _Trial:
    n = len(whole.mean)
    candidates = [whole.suggested, Candidate("cross-validated", groups=True)]
    if n <= MOST_DENSE:
        candidates += [Candidate("tree"), Candidate("tree", bare=True)]
    series = np.linspace(0, n - 1, n if n <= _MOST_SERIES else int(0.6 * _MOST_SERIES))
    part = whole.standard[-(_MOST_VALUES // len(series)) :, series.round().astype(int)]
    quarters = held_out.quarters_of(
        part - part.mean(axis=0), whole.seed, _NAMED + candidates, advance
    )
    best = held_out.best_blend(quarters, candidates) if quarters else {whole.suggested: 1.0}
    used = best if method == "auto" else {Candidate(method): 1.0}
    is_part = quarters and part.shape != whole.standard.shape
    return _Trial(quarters, best, used, (len(part), len(series)) if is_part else None)


def _with_gaps(
    standard: Floats, method: str, seed: int, advance: Callable[[], None]
) -> tuple[Floats, Estimates, _Trial]:
    """Stochastic EM: fill the gaps from the matrix, clean the filled panel, and repeat.

    The blend is chosen once, on the first filling that is averaged.
    """
    mean, matrix = np.zeros(standard.shape[1]), gaps.first_guess(standard)
    rng, total, blend = np.random.default_rng(seed), np.zeros_like(matrix), gaps.FIRST_BLEND
    for filling in range(_FILLINGS):
        estimates = Estimates(gaps.filled(standard, mean, matrix, rng), seed)
        if filling == _SETTLING:
            chosen_on, trial = estimates, _trial(estimates, method, advance)
            blend = trial.used
        mean, matrix = estimates.mean, estimates.covariance(blend)
        if filling >= _SETTLING:
            total += matrix
        advance()
    return total / (_FILLINGS - _SETTLING), chosen_on, trial


def _predicted_risk(matrix: Floats, deviations: Floats) -> float:
    """(1ᵀC⁻¹1)^−½, where C is the matrix in the data's units."""
    budget = deviations.min() / deviations
    large = len(matrix) > MOST_DENSE
    weights = cg(matrix, budget)[0] if large else np.linalg.solve(matrix, budget)
    return float(deviations.min() / np.sqrt(budget @ weights))


def _eigenvalues(matrix: Floats, directions: Floats) -> Floats:
    """Of the correlations: for many series, within the sample's span and then their mean beyond."""
    n, rank = directions.shape
    if n <= MOST_DENSE or rank == n:
        return np.linalg.eigvalsh(as_correlation(matrix))[::-1]
    directions = directions / np.sqrt(matrix.diagonal())[:, None]
    within = np.linalg.eigvalsh(directions.T @ (matrix @ directions))
    return np.sort(np.append(within, np.full(n - rank, (n - within.sum()) / (n - rank))))[::-1]
