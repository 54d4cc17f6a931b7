"""The covariance matrices that the methods make of one panel."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy.linalg import cholesky, solve_triangular
from scipy.optimize import isotonic_regression

from ...arrays import Floats
from ...lazy import lazy
from ..numerics.autoregression import has_memory
from ..numerics.components import Components, principal_components, root_mean_square
from ..numerics.shrinkage import clipped, nonlinear, rebuilt, scale
from ..numerics.tails import volatility_spread
from ..screening.outcome import FEWEST_STEPS
from ..testing.sign_flips import block_spans
from .formulas import Formula, from_innovations, pooled_memory
from .tree import Links, mean_tree, restore_tight_groups, strongest_links

_FOLDS = 10  # contiguous ones, since shuffled folds would leak through the series' memory
_LARGE = 250  # beyond this many components half as many folds are used, for speed
_MISSED = 1.5  # a leading component with this many times less variance than the formula gives it


class Candidate(NamedTuple):
    """A method, and how the blend varies it.

    With `weigh`, a formula gives wild steps less weight. With `groups`, small tight groups keep
    their sample correlations. A `bare` tree has no cleaning of what it leaves unexplained.
    """

    method: str
    weigh: bool = False
    groups: bool = False
    bare: bool = False


Blend = Mapping[Candidate, float]


class Estimates:
    """The matrices are in the units of `values`, which are standardised in place."""

    def __init__(self, values: Floats, seed: int = 0) -> None:
        self.mean = values.mean(axis=0)
        values -= self.mean
        self.deviations = root_mean_square(values)
        values /= self.deviations
        self.standard, self.seed = values, seed
        self._formulas: dict[tuple[str, bool], Formula] = {}

    @lazy
    def components(self) -> Components:
        return principal_components(self.standard)

    @lazy
    def links(self) -> Links:
        return strongest_links(self.standard)

    @lazy
    def suggested(self) -> Candidate:
        """The formula that the series' autocorrelation and tails point to."""
        if len(self.standard) < FEWEST_STEPS:
            return Candidate("nonlinear", groups=True)
        method = "memory" if has_memory(self.standard) else "nonlinear"
        return Candidate(method, volatility_spread(self.standard).fat, groups=True)

    def covariance(self, blend: Blend) -> Floats:
        """At most two N × N matrices exist at a time."""
        (first, share), *others = blend.items()
        total = self._matrix(first, share)
        for candidate, share in others:
            total += self._matrix(candidate, share)
        steps = len(self.standard)
        scale(total, self.deviations * np.sqrt(steps / (steps - 1)))
        return total

    def _matrix(self, candidate: Candidate, share: float) -> Floats:
        matrix: Floats
        match candidate.method:
            case "sample":
                matrix = self.standard.T @ self.standard / len(self.standard)
            case "cross-validated":
                matrix = rebuilt(self.components, self._cross_validated)
            case "tree":
                matrix = self._bare_tree.copy() if candidate.bare else self._tree()
            case _:
                matrix = self._formula(candidate).matrix()
        if candidate.groups:
            restore_tight_groups(matrix, self.standard, self.links)
        matrix *= share
        return matrix

    def _formula(self, candidate: Candidate) -> Formula:
        key = method, weigh = candidate.method, candidate.weigh
        if key not in self._formulas:
            if method == "memory" or weigh:
                phi = pooled_memory(self.standard) if method == "memory" else 0 * self.mean
                self._formulas[key] = from_innovations(self.standard, phi, weigh)
            else:
                rule = clipped if method == "clip" else nonlinear
                self._formulas[key] = Formula(self.components, rule(self.components))
        return self._formulas[key]

    @lazy
    def _bare_tree(self) -> Floats:
        return mean_tree(self.standard, self.links.signs, self.seed)

    def _tree(self) -> Floats:
        """L · cross-validated(z L⁻ᵀ) · Lᵀ, where L Lᵀ is the bare tree.

        That hides the first component among the noise, so its variance is then set right.
        """
        root = cholesky(self._bare_tree, lower=True)
        rest = principal_components(solve_triangular(root, self.standard.T, lower=True).T)
        matrix = root @ rebuilt(rest, _held_out_variances(rest)) @ root.T
        first = self.components.directions[:, 0]
        pull = matrix @ first / (first @ matrix @ first)
        return matrix + (self._cross_validated[0] - first @ matrix @ first) * np.outer(pull, pull)

    @lazy
    def _cross_validated(self) -> Floats:
        """The held-out variances, but no fold can show a component that lives within one fold.

        A shared step near an end is one. So a leading component that the formula keeps has the
        formula's variance, taken from the others.
        """
        components = self.components
        sample, values = components.eigenvalues, _held_out_variances(components)
        unseen = values.sum() / sample.sum()  # how much more varied unseen steps are
        missed = np.flatnonzero(sample > np.maximum(components.white_edge, _MISSED * values))
        if len(missed):
            directions = components.directions[:, missed]
            kept = np.sum(directions * (self._formula(self.suggested).matrix() @ directions), 0)
            kept = np.minimum(kept, sample[missed])
            missed, kept = (each[kept > _MISSED * values[missed]] for each in (missed, kept))
            rest = sample.sum() - sample[missed].sum()
            values *= unseen * rest / max(values.sum() - values[missed].sum(), 1e-30)
            values[missed] = unseen * kept
        return np.minimum(values, max(1, unseen) * sample[0])


def _held_out_variances(components: Components) -> Floats:
    """By rank: each fold's variance along the other steps' eigenvectors, made monotone."""
    scores, n = components.scores, len(components.directions)
    (steps, rank), totals = scores.shape, np.zeros(n)
    for fold in block_spans(steps, _FOLDS // 2 if rank > _LARGE else _FOLDS):
        held = scores[fold]
        others = steps - len(held)
        mean = -held.sum(axis=0) / others  # of the other steps, since all add up to 0
        scatter = np.diag(steps * components.variances) - held.T @ held
        variances, directions = np.linalg.eigh(scatter - others * np.outer(mean, mean))
        along = np.sum(((held - mean) @ directions[:, ::-1]) ** 2, axis=0)
        seen = np.count_nonzero(variances > 1e-13 * steps * components.variances[0])
        totals[:seen] += along[:seen]
        totals[seen:] += along[seen:].sum() / max(1, n - seen)  # the null space has no order
    return isotonic_regression(totals / steps, increasing=False).x
