"""Which method predicts best the steps that it has not seen."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from ...arrays import Array, Floats
from ..numerics.components import FLOOR
from ..numerics.rank import Relations, exact_relations
from ..testing.sign_flips import block_spans
from .estimates import FOLDS, Estimates, Plan

OUTER_FOLDS = 4  # each is predicted from the others, and costs a cleaning by every method
_FEWEST_TO_TRY = 20  # below this a fold is too short to tell the methods apart
# The trials cost about forty eigenproblems of size min(N, T). So that the default takes a few
# seconds at most, larger panels choose on an evenly spaced part of their series.
MOST_SERIES, MOST_MODES = 500, 360
CLEARLY = 0.01  # a difference in loss that matters: 1% of a deviation in every direction

_SHARES = (0, 0.25, 0.5, 0.75, 1)  # of cross-validated shrinkage, in the mixtures that are tried
_MARGIN = 0.001  # a mixture must gain this much over the formula alone
# Ties must gain this much log-likelihood a step. They cost dearly when they break, as they do
# between neighbouring road sensors.
_TIES_GAIN = 0.5
_WILD = 10  # a step this many times as far as expected (squared) counts only logarithmically
_LARGE = 250  # beyond this many modes the trials use half the inner folds, for speed
_STILL = 1e-9  # a standardised series that spans less is constant but for rounding


@dataclass(frozen=True)
class Trial:
    """The loss of each held-out step under each plan, and under the sample covariance.

    `overruled` says that `choice` keeps a recurring mode which the lowest loss would give up.
    `part` is the number of series that were tried, if not all were.
    """

    losses: dict[Plan, Floats]
    sample: float
    named: dict[str, Plan]
    choice: Plan
    overruled: bool
    part: int | None

    def loss(self, plan: Plan) -> float:
        return float(self.losses[plan].mean())

    def clearly_worse(self, plan: Plan) -> bool:
        return _clearly_worse(self.losses[plan], self.losses[self.choice])


def named_plans(suggested: Plan) -> dict[str, Plan]:
    return {
        "clip": Plan("clip"),
        "nonlinear": Plan("nonlinear"),
        "memory": Plan("memory"),
        "cross-validated": replace(suggested, share=1),
    }


def try_methods(whole: Estimates, advance: Callable[[], None]) -> Trial | None:
    """Clean all but one fold and score that fold, for each in turn; None if the panel is short.

    The choice is the best mixture of cross-validated shrinkage with the suggested formula, unless
    a method by itself is clearly better. `advance` is called after each fold.
    """
    steps, n = whole.standard.shape
    if steps < _FEWEST_TO_TRY:
        return None
    part, most = whole, MOST_SERIES if steps <= MOST_MODES else MOST_MODES
    if n > most:
        part = _estimates(whole.standard[:, np.linspace(0, n - 1, most).astype(int)])
    named = named_plans(whole.suggested)
    mixtures = [replace(whole.suggested, share=share) for share in _SHARES]
    plans = list(dict.fromkeys([*mixtures, *named.values()]))
    quarters, scored = [], []
    for fold in block_spans(steps, OUTER_FOLDS):
        if (moving := np.ptp(np.delete(part.standard, fold, 0), axis=0) > _STILL).sum() > 1:
            quarters.append(_Fold(part, fold, moving))
            scored.append([quarters[-1].losses(plan) for plan in plans])
        advance()
    if not quarters:
        return None
    losses = dict(zip(plans, np.hstack(scored), strict=True))
    choice = min(mixtures, key=lambda plan: losses[plan].mean() + _MARGIN * (plan.share > 0))
    best = min(plans, key=lambda plan: losses[plan].mean())
    if _clearly_worse(losses[choice], losses[best]):
        choice = best
    overruled = choice.share < 1 and part.formula_loses_a_mode(choice)
    choice = named["cross-validated"] if overruled else choice
    tied = replace(choice, ties=True)
    losses[tied] = np.hstack([quarter.losses(tied) for quarter in quarters])
    if (losses[choice].mean() - losses[tied].mean()) * min(n, most) > _TIES_GAIN:
        choice = tied
    sample = float(np.hstack([quarter.sample_losses() for quarter in quarters]).mean())
    return Trial(losses, sample, named, choice, overruled, most if n > most else None)


def _estimates(values: Floats) -> Estimates:
    return Estimates(values, FOLDS // 2 if min(values.shape) > _LARGE else FOLDS)


class _Fold:
    """The steps of one fold, and what the methods make of the other steps.

    Only the series that are `moving` in the other steps count: no method can predict the rest.
    """

    def __init__(self, whole: Estimates, fold: slice, moving: Array) -> None:
        if not moving.all():
            whole = Estimates(whole.standard[:, moving])
        self._relations = exact_relations(whole.modes, whole.standard, np.ones(moving.sum()))
        self._seen = _estimates(np.delete(whole.standard, fold, 0))
        self._held = whole.standard[fold] - self._seen.mean

    def losses(self, plan: Plan) -> Floats:
        return self._losses(self._seen.covariance(plan))

    def sample_losses(self) -> Floats:
        steps, n = self._seen.standard.shape
        if steps <= (self._relations.rank if self._relations else n):
            return np.full(len(self._held), np.inf)
        return self._losses(self._seen.sample())

    def _losses(self, covariance: Floats) -> Floats:
        return step_losses(obeying(covariance, self._relations, outside=1), self._held)


def obeying(matrix: Floats, relations: Relations | None, outside: float | None = None) -> Floats:
    """The matrix within the span of the data, and `outside` (or the data's variance) beyond."""
    if relations is None:
        return matrix
    inside = relations.directions @ relations.directions.T
    outside = outside or max(FLOOR, relations.remainder)
    matrix = inside @ matrix @ inside + outside * (np.eye(len(matrix)) - inside)
    return (matrix + matrix.T) / 2


def _clearly_worse(losses: Floats, others: Floats) -> bool:
    excess = losses - others
    return bool(excess.mean() > max(CLEARLY, 2 * excess.std() / np.sqrt(len(excess))))


def step_losses(covariance: Floats, held: Floats) -> Floats:
    """½ (xᵀC⁻¹x + log det C)/N for each row x: the Gaussian −log likelihood of one value.

    Beyond `_WILD` the first term grows as a logarithm, or one unforeseeable step would choose.
    """
    try:
        root = cholesky(covariance, lower=True, check_finite=False)
    except LinAlgError:
        return np.full(len(held), np.inf)
    lengths = np.mean(solve_triangular(root, held.T, lower=True, check_finite=False) ** 2, axis=0)
    lengths = np.minimum(lengths, _WILD) + _WILD * np.log(np.maximum(lengths / _WILD, 1))
    return lengths / 2 + np.log(root.diagonal()).mean()
