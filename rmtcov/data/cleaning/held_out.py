"""Which method predicts best the steps that it has not seen."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import LinAlgError, cholesky, solve_triangular

from ...arrays import Floats
from ..modes import FLOOR
from ..rank import Relations, exact_relations
from .estimates import FOLDS, Estimates, Plan, folds

OUTER_FOLDS = 4
FEWEST_STEPS = 20  # below this a fold is too short to tell the methods apart
MOST_SERIES = 500  # larger panels choose on this many series, evenly spaced
CLEARLY = 0.01  # a difference in loss that matters: 1% of a deviation in every direction

_SHARES = (0, 0.25, 0.5, 0.75, 1)
_TIE = 0.001  # a mixture must gain this much over the formula alone
_WILD = 10  # a step this many times as far as expected (squared) counts only logarithmically
_LARGE = 250  # beyond this many modes the trials use half the inner folds, for speed


@dataclass(frozen=True)
class Trial:
    """The loss of each held-out step under each plan, and under the sample covariance.

    `overruled` says that `choice` keeps a recurring mode which the lowest loss would give up.
    """

    losses: dict[Plan, Floats]
    sample: float
    named: dict[str, Plan]
    choice: Plan
    overruled: bool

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
    if steps < FEWEST_STEPS:
        return None
    part = whole
    if n > MOST_SERIES:
        part = Estimates(whole.standard[:, np.linspace(0, n - 1, MOST_SERIES).astype(int)])
    named = named_plans(whole.suggested)
    mixtures = [replace(whole.suggested, share=share) for share in _SHARES]
    plans = list(dict.fromkeys([*mixtures, *named.values()]))
    scored = []
    for fold in folds(steps, OUTER_FOLDS):
        scored.append(_score(part, fold, plans))
        advance()
    sample, *rows = np.hstack(scored)
    if not len(sample):
        return None
    losses = dict(zip(plans, rows, strict=True))
    choice = min(mixtures, key=lambda plan: losses[plan].mean() + _TIE * (plan.share > 0))
    best = min(plans, key=lambda plan: losses[plan].mean())
    if _clearly_worse(losses[choice], losses[best]):
        choice = best
    overruled = choice.share < 1 and part.formula_loses_a_mode(choice)
    choice = named["cross-validated"] if overruled else choice
    return Trial(losses, float(sample.mean()), named, choice, overruled)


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


def _score(whole: Estimates, fold: slice, plans: list[Plan]) -> Floats:
    """The loss of each step of the fold: a row for the sample covariance, then one for each plan.

    A series that moves in this fold alone cannot be predicted by any method, and is left out.
    """
    seen = np.delete(whole.standard, fold, 0)
    moving = np.ptp(seen, axis=0) > 1e-9
    if moving.sum() < 2:
        return np.empty((len(plans) + 1, 0))
    if not moving.all():
        whole, seen = Estimates(whole.standard[:, moving]), seen[:, moving]
    relations = exact_relations(whole.modes, whole.standard, np.ones(moving.sum()))
    estimates = Estimates(seen, FOLDS // 2 if min(seen.shape) > _LARGE else FOLDS)
    held = whole.standard[fold] - estimates.mean
    matrices = map(estimates.covariance, plans)
    rows = [step_losses(obeying(matrix, relations, 1), held) for matrix in matrices]
    sample = step_losses(obeying(estimates.sample(), relations, 1), held)
    rank = relations.rank if relations else moving.sum()
    return np.array([sample + (0 if len(seen) > rank else np.inf), *rows])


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
