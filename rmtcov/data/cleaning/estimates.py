"""The covariance matrices that the methods make of one panel."""

from dataclasses import dataclass
from typing import Literal, assert_never

import numpy as np
from scipy.optimize import isotonic_regression

from ...arrays import Floats
from ...lazy import lazy
from ..numerics.autoregression import has_memory
from ..numerics.components import Components, as_correlation, principal_components
from ..numerics.shrinkage import clipped, nonlinear
from ..numerics.tails import volatility_spread
from ..standardised import FEWEST_STEPS, root_mean_square
from ..testing.sign_flips import block_spans
from .innovations import from_innovations, pooled_memory
from .ties import with_ties

Formula = Literal["clip", "nonlinear", "memory"]

FOLDS = 10  # contiguous ones, since shuffled folds would leak through the series' memory
_MISSED = 1.5  # a leading mode with this many times less variance than the formula gives it
_LOST = 2  # the same, the other way round; held-out variances are the noisier of the two


@dataclass(frozen=True)
class Plan:
    """A `share` of cross-validated shrinkage, and the rest by `formula`.

    With `weigh`, the formula gives wild steps less weight. With `ties`, tightly linked series
    keep their sample correlation.
    """

    formula: Formula
    weigh: bool = False
    share: float = 0.0
    ties: bool = False


class Estimates:
    """Each is in the units of `values`, and is computed once."""

    def __init__(self, values: Floats, fold_count: int = FOLDS) -> None:
        self.mean = values.mean(axis=0)
        self.standard = values - self.mean
        self._deviations = root_mean_square(self.standard)
        self.standard /= self._deviations
        self._fold_count = fold_count
        self._by_formula: dict[tuple[Formula, bool], Floats] = {}
        self._cross_validated_with: dict[tuple[Formula, bool], Floats] = {}

    @lazy
    def modes(self) -> Components:
        return principal_components(self.standard)

    @lazy
    def suggested(self) -> Plan:
        """The formula that the series' autocorrelation and tails point to."""
        if len(self.standard) < FEWEST_STEPS:
            return Plan("nonlinear")
        formula: Formula = "memory" if has_memory(self.standard) else "nonlinear"
        return Plan(formula, volatility_spread(self.standard).fat)

    @lazy
    def correlation(self) -> Floats:
        """The sample's."""
        return self.standard.T @ self.standard / len(self.standard)

    def sample(self) -> Floats:
        return self._in_units(self.correlation)

    def covariance(self, plan: Plan) -> Floats:
        matrix = self._formula(plan)
        if plan.share:
            matrix = plan.share * self._cross_validated(plan) + (1 - plan.share) * matrix
        if plan.ties:
            matrix = with_ties(matrix, self.correlation, self.standard)
        return self._in_units(matrix)

    def formula_loses_a_mode(self, plan: Plan) -> bool:
        """Whether the formula removes a leading mode that recurs in held-out folds."""
        held_out = self._held_out_variances[: len(self.modes.variances)]
        recurs = self._leading & (held_out > self.modes.variances / _LOST)
        kept = self.modes.variances_in(self._formula(plan))
        return bool(np.any(recurs & (np.minimum(held_out, self.modes.variances) > _LOST * kept)))

    def _in_units(self, matrix: Floats) -> Floats:
        steps = len(self.standard)
        return matrix * np.outer(self._deviations, self._deviations) * (steps / (steps - 1))

    @property
    def _leading(self) -> np.ndarray:
        return self.modes.variances > self.modes.white_edge

    def _formula(self, plan: Plan) -> Floats:
        key = plan.formula, plan.weigh
        if key not in self._by_formula:
            self._by_formula[key] = self._compute(*key)
        return self._by_formula[key]

    def _compute(self, formula: Formula, weigh: bool) -> Floats:
        match formula:
            case "memory":
                return from_innovations(self.standard, pooled_memory(self.standard), weigh)
            case "nonlinear" if weigh:
                return from_innovations(self.standard, np.zeros(len(self.mean)), weigh)
            case "nonlinear":
                return as_correlation(self.modes.rebuilt(nonlinear(self.modes)))
            case "clip":
                return as_correlation(self.modes.rebuilt(clipped(self.modes)))
            case unknown:
                assert_never(unknown)

    def _cross_validated(self, plan: Plan) -> Floats:
        """The sample's eigenvectors, with the variances that held-out folds show along them."""
        key = plan.formula, plan.weigh
        if key not in self._cross_validated_with:
            self._cross_validated_with[key] = self.modes.rebuilt(self._mended_variances(plan))
        return self._cross_validated_with[key]

    def _mended_variances(self, plan: Plan) -> Floats:
        """No fold can show a mode that lives within one fold, such as a shared step near an end.

        So a leading mode that the formula keeps has the formula's variance, taken from the others.
        """
        sample, values = self.modes.eigenvalues, self._held_out_variances.copy()
        kept = np.minimum(self.modes.variances, self.modes.variances_in(self._formula(plan)))
        missed = np.flatnonzero(self._leading & (kept > _MISSED * values[: len(kept)]))
        unseen = values.sum() / sample.sum()  # how much more varied unseen steps are
        if len(missed):
            rest = sample.sum() - sample[missed].sum()
            values *= unseen * rest / max(values.sum() - values[missed].sum(), 1e-30)
            values[missed] = unseen * kept[missed]
        return np.minimum(values, max(1, unseen) * sample[0])

    @lazy
    def _held_out_variances(self) -> Floats:
        """By rank: each fold's variance along the other steps' eigenvectors, made monotone."""
        steps, n = self.standard.shape
        totals = np.zeros(n)
        for fold in block_spans(steps, self._fold_count):
            held = self.standard[fold]
            others = steps - len(held)
            mean = -held.sum(axis=0) / others  # of the other steps, since all add up to 0
            if n < others:
                scatter = steps * self.correlation - held.T @ held - others * np.outer(mean, mean)
                directions = np.linalg.eigh(scatter)[1][:, ::-1]
            else:
                directions = principal_components(
                    np.delete(self.standard, fold, 0) - mean
                ).directions
            along = np.sum(((held - mean) @ directions) ** 2, axis=0)
            totals[: len(along)] += along
            if len(along) < n:  # the null space has no order, so its variance is pooled
                rest = np.sum((held - mean) ** 2) - along.sum()
                totals[len(along) :] += rest / (n - len(along))
        return isotonic_regression(totals / steps, increasing=False).x
