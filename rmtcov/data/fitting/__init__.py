"""Which of the models could have produced a panel's equal-time and lagged matrices?"""

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Complexes
from ...comparison import distance
from ...errors import NotConverged
from ...scenario import Scenario
from ...spectra import theory
from ..autoregression import has_memory, one_step
from ..modes import Modes, principal_modes
from ..series import Series, as_series
from ..shrinkage import nonlinear
from ..tails import Spread, volatility_spread
from .estimation import Estimation, Solution
from .families import FAMILIES, Family, Guess, quantities
from .measures import Measures, measure
from .results import LEVEL, Estimate, Fit, Fits, at_first_lag

__all__ = ["Estimate", "Fit", "Fits", "fit"]

_LARGE = 20  # with fewer series or steps a limiting law is no guide
_CLOSE = 4  # scores closer than this do not tell two models apart


def fit(data: Any) -> Fits:
    """Fit every family of models to a panel, a DataFrame or a T × N array, and rank them.

    The covariance is fitted, not the correlation, and only through what a rotation of the series
    leaves alone: a sector is a group of eigenvalues, and need not be a group of columns.
    """
    series = as_series(data)
    unit = float(np.mean(series.deviations**2))
    modes = principal_modes(series.standard * (series.deviations / np.sqrt(unit)))
    spread = volatility_spread(series.standard)
    measures, guess = measure(modes, spread), _guess(series, modes, spread)
    solutions = [_solve(family, measures, guess) for family in FAMILIES if family.starts(guess)]
    solutions.sort(key=lambda solution: solution.deviance)
    lagged = unit * modes.lagged_eigenvalues(1)
    models = tuple(_report(each, solutions[0], series, unit, lagged) for each in solutions)
    return Fits(models, unit * modes.eigenvalues, lagged, _summary(models, series, spread))


def _guess(series: Series, modes: Modes, spread: Spread) -> Guess:
    variances = np.sort(nonlinear(modes))
    variances = np.maximum(variances, variances[variances > 0][0])
    keep = float(np.average(one_step(series.standard), weights=series.deviations**2))
    return Guess(variances, max(0.02, keep), spread.value / (2 + spread.value))


def _solve(family: Family, measures: Measures, guess: Guess) -> Solution:
    """A power law is scored as quantiles (as simulated) or as random draws, whichever is better.

    Its values come from the quantiles either way. Random draws are far from Gaussian in their
    largest variances, and intervals built on them are too narrow.
    """
    solution = Estimation(family, measures, guess).solve()
    if family.sectors:
        return solution
    drawn = Estimation(family, measures, guess, drawn=True).solve()
    better = min(solution, drawn, key=lambda each: each.deviance)
    return replace(solution, deviance=better.deviance, p_value=better.p_value)


def _report(
    solution: Solution, best: Solution, series: Series, unit: float, lagged: Complexes
) -> Fit:
    model = solution.family.model(solution.parameters, unit)
    scenario = Scenario(
        r=series.n / series.steps, n=series.n, assets=model.assets, distribution=model.distribution
    )
    plausible = solution.p_value >= LEVEL
    fits = bool(plausible and _agrees(at_first_lag(scenario), lagged / model.scale))
    score = solution.deviance - best.deviance
    estimates = _estimates(solution, unit)
    return Fit(
        solution.family.name, scenario, model.scale, estimates, score, solution.p_value, fits
    )


def _agrees(scenario: Scenario, eigenvalues: Complexes) -> bool:
    """Whether the moduli of the lagged eigenvalues follow the limiting law, as samples of it do."""
    if min(scenario.n, scenario.steps) < _LARGE:
        return True
    moduli = np.abs(eigenvalues[eigenvalues != 0])
    radii = np.quantile(moduli, np.linspace(0.05, 0.95, 10))
    try:
        return distance(radii, theory(scenario).cdf(radii), eigenvalues, scenario).agrees
    except NotConverged:  # says nothing of the data, so the p-value decides alone
        return True


def _estimates(solution: Solution, unit: float) -> tuple[Estimate, ...]:
    """Each interval ends where the parameters' 95% ellipse is furthest along that quantity."""

    def moved(step: Any) -> dict[str, float]:
        parameters = np.clip(solution.parameters + step, *solution.bounds)
        return quantities(solution.family.model(parameters, unit))

    values = moved(0)
    nudges = [(moved(step), moved(-step)) for step in 1e-6 * np.eye(len(solution.parameters))]
    estimates = []
    for name, value in values.items():
        if name == "τ" and not solution.family.memories:
            continue
        slope = np.array([up[name] - down[name] for up, down in nudges])
        slope /= abs(slope).max() or 1
        along = solution.covariance @ slope
        step = 1.96 * along / (np.sqrt(abs(slope @ along)) or 1)
        reached = [moved(part * step)[name] for part in (-1, -0.5, 0, 0.5, 1)]
        estimates.append(Estimate(name, value, min(reached), max(reached)))
    return tuple(estimates)


def _summary(models: tuple[Fit, ...], series: Series, spread: Spread) -> str:
    best, second = models[:2]
    if best.fits:
        close = f" The model of {second.name} does nearly as well." if second.score < _CLOSE else ""
        values = ", ".join(map(str, best.parameters))
        return f"The best model is {best.name}, and it fits: {values}.{close}"
    if fitting := [model for model in models if model.fits]:
        return (
            f"The best score goes to {best.name}, but it does not quite fit. "
            f"The best model that does is {fitting[0].name}."
        )
    memory = has_memory(series.standard)
    causes = {
        "The series have both memory and fat tails, which no model combines.": memory
        and spread.fat,
        "The series tend to reverse their last step, which no model does.": memory
        and one_step(series.standard).mean() < 0,
        "The series differ in size by more than 100 times: try standardising them.": (
            series.deviations.max() > 100 * series.deviations.min()
        ),
    }
    verdict = f"None of the models fits. The nearest is {best.name}."
    return " ".join([verdict, *(cause for cause, applies in causes.items() if applies)])
