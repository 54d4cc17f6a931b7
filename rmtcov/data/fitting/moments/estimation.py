"""Fit one family by the generalised method of moments."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import OptimizeResult, least_squares
from scipy.special import chdtrc

from ....arrays import Floats
from .expectation import Expectation
from .families import Family, Guess
from .measures import Measures

# Neighbouring measures are so alike that some of their combinations hardly fluctuate. None is
# trusted to better than this share of a measure's error: loosely at first, to widen the valley.
_FIRST_TRUST, _LAST_TRUST = 0.05, 0.005
_TRUST_A_SERIES = 0.1  # nor to better than this over N: with few series they are less Gaussian
_MOST_STEPS = 25  # of one descent; the next round goes on from where it stops
# A descent ends when a step lowers the misfit by less than this share.
_ROUGH, _FINE = 0.1, 1e-3
# A family that the rough pass leaves below this p-value cannot be refined into one that fits.
_HOPELESS = 1e-60


@dataclass(frozen=True)
class FamilyFit:
    """`deviance` is −2 log of the measures' Gaussian likelihood, plus log NT a parameter."""

    family: Family
    parameters: Floats
    covariance: Floats
    bounds: Floats
    deviance: float
    p_value: float


class Estimation:
    """With `drawn`, the series' variances are a random sample of the model's."""

    def __init__(self, family: Family, data: Measures, guess: Guess, drawn: bool = False) -> None:
        self._family, self._data, self._drawn = family, data, drawn
        self._trust = max(_LAST_TRUST, _TRUST_A_SERIES / data.n)
        self._bounds = family.bounds(guess, data.steps, drawn)
        self._starts = [np.clip(start, *self._bounds) for start in family.starts(guess)]

    def solve(self) -> FamilyFit:
        """The weights are the inverse of the model's own covariance, so the two alternate.

        For a wrong model they need not settle, so each round is judged afresh and the best is kept.
        A rough pass comes first, and is all that a hopeless family gets.
        """
        loose, _ = self._weights(self._starts[0], _FIRST_TRUST)
        rough = [self._descend(start, loose, _ROUGH) for start in self._starts]
        solution = self._round(min(rough, key=lambda end: end.cost).x, 3 * self._trust, _ROUGH)
        if solution.p_value < _HOPELESS:
            return solution
        fine = [self._descend(end.x, loose, _FINE) for end in rough]
        parameters, rounds = min(fine, key=lambda end: end.cost).x, []
        for trust in (3 * self._trust, self._trust, self._trust):
            rounds.append(self._round(parameters, trust, _FINE))
            parameters = rounds[-1].parameters
        return min(rounds, key=lambda solution: solution.deviance)

    def _round(self, start: Floats, trust: float, tolerance: float) -> FamilyFit:
        weights, _ = self._weights(start, trust)
        best = self._descend(start, weights, tolerance)
        return self._judge(best.x, np.linalg.solve(weights, best.jac))

    def _judge(self, parameters: Floats, slopes: Floats) -> FamilyFit:
        """`slopes` are the derivatives of the measures' means in the parameters."""
        weights, variances = self._weights(parameters, self._trust)
        misfit = np.sum((weights @ (self._expect(parameters).mean() - self._data.values)) ** 2)
        freedom = max(1, np.sum(1 - self._trust**2 / variances) - len(parameters))
        penalty = len(parameters) * np.log(self._data.n * self._data.steps)
        return FamilyFit(
            self._family,
            parameters,
            self._uncertainty(parameters, slopes, weights) * max(1, misfit / (3 * freedom)),
            self._bounds,
            float(misfit + np.log(variances).sum() + penalty),
            float(chdtrc(freedom, misfit)),
        )

    def _uncertainty(self, parameters: Floats, slopes: Floats, weights: Floats) -> Floats:
        """The parameters' covariance. None is less certain than its whole range.

        N variances say only so much about a power law, even if they happen to lie on its quantiles.
        """
        weighted = weights @ slopes
        information = weighted.T @ weighted + np.diag(np.ptp(self._bounds, axis=0) ** -2)
        covariance = np.linalg.pinv(information, hermitian=True)
        if not self._family.sectors and not self._drawn:
            response = covariance @ weighted.T @ weights
            covariance += response @ self._expect(parameters).sampling_of_series() @ response.T
        return covariance

    def _expect(self, parameters: Floats) -> Expectation:
        return Expectation(self._family.model(parameters), self._data)

    def _weights(self, parameters: Floats, trust: float) -> tuple[Floats, Floats]:
        """The matrix that whitens the measures, and the variances that it takes out."""
        errors = self._data.errors
        expected = self._expect(parameters)
        covariance = expected.covariance() + (expected.sampling_of_series() if self._drawn else 0)
        variances, directions = np.linalg.eigh(covariance / np.outer(errors, errors))
        variances = np.maximum(variances, 0) + trust**2
        return (directions / np.sqrt(variances)).T / errors, variances

    def _descend(self, start: Floats, weights: Floats, tolerance: float) -> OptimizeResult:
        origin = self._bounds[0] - 1  # SciPy's steps are relative, and vanish at a parameter of 0
        result = least_squares(
            lambda x: weights @ (self._expect(x + origin).mean() - self._data.values),
            np.clip(start, *self._bounds) - origin,
            bounds=self._bounds - origin,
            diff_step=1e-6,
            ftol=tolerance,
            max_nfev=_MOST_STEPS,
        )
        result.x += origin
        return result
