"""How well each candidate predicts steps that it has not seen, and the blend that does best."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.linalg import LinAlgError, cho_solve, cholesky
from scipy.optimize import minimize

from ...arrays import Floats
from ..numerics.components import FLOOR, principal_components
from ..numerics.rank import exact_relations
from ..numerics.shrinkage import nonlinear, within_span
from ..testing.sign_flips import block_spans
from .estimates import Blend, Candidate, Estimates

QUARTERS = 4  # each is predicted from the others, and costs a cleaning by every method
_FEWEST_TO_TRY = 20  # steps; in fewer, a quarter is too short to tell the methods apart
CLEARLY = 0.01  # a difference in loss that matters: 1% of a deviation in every direction
_WILD = 50  # a step this many times as far as expected (squared) counts only logarithmically


class Quarter:
    """The steps of one quarter, and the `matrices` that the candidates make of the other steps.

    Only the series that move in the other steps count: no method can predict the rest.
    """

    def __init__(self, standard: Floats, span: slice, seed: int, tried: Sequence[Candidate]):
        seen = np.delete(standard, span, 0)
        self.moving = _moving(seen)
        standard, estimates = standard[:, self.moving], Estimates(seen[:, self.moving], seed)
        self.held = standard[span] - estimates.mean
        relations = exact_relations(principal_components(standard), standard, estimates.deviations)
        self.matrices = {
            candidate: within_span(estimates.covariance({candidate: 1}), relations, outside=1)
            for candidate in set(tried)
        }
        if len(seen) <= (relations.rank if relations else standard.shape[1]):
            self.matrices[Candidate("sample")] *= 0  # singular, though rounding might hide it

    def covariance(self, blend: Blend) -> Floats:
        return np.sum([share * self.matrices[each] for each, share in blend.items()], axis=0)

    def loss_and_slopes(self, blend: Blend) -> Floats:
        """The sum of the losses, then its slope Σ tr[(C⁻¹ − u uᵀ) C_k]/2N in each share."""
        losses, pulls, root = _losses(self.covariance(blend), self.held)
        slope = len(pulls) * cho_solve((root, True), np.eye(len(root))) - pulls.T @ pulls
        slopes = [np.vdot(slope, self.matrices[each]) / (2 * len(root)) for each in blend]
        return np.array([losses.sum(), *slopes])


def _moving(standard: Floats) -> np.ndarray:
    return np.ptp(standard, axis=0) > 1e-9  # less is only rounding


def _losses(covariance: Floats, held: Floats) -> tuple[Floats, Floats, Floats]:
    """½ (xᵀC⁻¹x + log det C)/N for each row x, the Gaussian −log likelihood of one value.

    Beyond `_WILD` the first term grows as a logarithm, or one unforeseeable step would choose.
    The other results are u = C⁻¹x, scaled down where that applies, and C's Cholesky root.
    """
    root = cholesky(covariance, lower=True)
    pulls = cho_solve((root, True), held.T).T
    lengths = np.mean(pulls * held, axis=1)
    excess = np.maximum(lengths / _WILD, 1)
    losses = (np.minimum(lengths, _WILD) + _WILD * np.log(excess)) / 2
    return losses + np.log(root.diagonal()).mean(), pulls / np.sqrt(excess)[:, None], root


def quarters_of(
    standard: Floats, seed: int, tried: Sequence[Candidate], advance: Callable[[], None]
) -> list[Quarter]:
    """`advance` is called after each."""
    quarters = []
    for span in block_spans(len(standard), QUARTERS):
        if len(standard) >= _FEWEST_TO_TRY and _moving(np.delete(standard, span, 0)).sum() > 1:
            quarters.append(Quarter(standard, span, seed, tried))
        advance()
    return quarters


def losses(quarters: Sequence[Quarter], blend: Blend) -> Floats:
    """Of each held-out step, or one infinite loss if a matrix has no inverse."""
    try:
        return np.hstack([_losses(each.covariance(blend), each.held)[0] for each in quarters])
    except LinAlgError:
        return np.array([np.inf])


def best_blend(quarters: Sequence[Quarter], candidates: Sequence[Candidate]) -> Blend:
    """The shares, in whole percents, that minimise the mean held-out loss."""
    steps, count = sum(len(quarter.held) for quarter in quarters), len(candidates)

    def objective(shares: Floats) -> tuple[float, Floats]:
        blend = dict(zip(candidates, shares.clip(0), strict=True))
        total = np.sum([quarter.loss_and_slopes(blend) for quarter in quarters], axis=0)
        return total[0] / steps, total[1:] / steps

    whole = {"type": "eq", "fun": lambda shares: shares.sum() - 1}
    start, bounds = np.full(count, 1 / count), [(0, 1)] * count
    found = minimize(objective, start, jac=True, bounds=bounds, constraints=whole, tol=1e-6).x
    percents = np.diff(np.round(100 * found.clip(0).cumsum() / found.clip(0).sum()), prepend=0)
    return {each: float(x) / 100 for each, x in zip(candidates, percents, strict=True) if x}


def held_out_risk(quarters: Sequence[Quarter], blend: Blend, deviations: Floats) -> float:
    """The deviation, on each quarter, of the minimum-variance portfolio of the other three."""
    returns, budget = [], 1 / deviations
    for quarter in quarters:
        weights = np.linalg.solve(quarter.covariance(blend), budget)
        returns.append(quarter.held @ weights / (budget @ weights))
    return float(np.sqrt(np.mean(np.hstack(returns) ** 2)))


def quick_risk(standard: Floats, deviations: Floats) -> float:
    """`held_out_risk` under nonlinear shrinkage, which needs no N × N matrix."""
    returns = []
    for span in block_spans(len(standard), QUARTERS):
        seen = np.delete(standard, span, 0)
        mean = seen.mean(axis=0)
        seen -= mean
        components, budget = principal_components(seen), 1 / deviations
        inverses, directions = 1 / nonlinear(components).clip(FLOOR), components.directions
        excess = inverses[: directions.shape[1]] - inverses[-1]
        weights = directions @ (excess * (budget @ directions)) + inverses[-1] * budget
        returns.append((standard[span] - mean) @ weights / (budget @ weights))
    return float(np.sqrt(np.mean(np.hstack(returns) ** 2)))
