"""The paper's models, fitted by the method of moments and ranked."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import Complexes
from ...comparison import distance
from ...errors import NotConverged
from ...scenario import Scenario
from ...spectra import theory
from ..numerics.autoregression import one_step
from ..numerics.components import Components
from ..numerics.shrinkage import nonlinear
from ..numerics.tails import Spread, volatility_spread
from ..standardised import Standardised
from .estimation import Estimation, Solution
from .families import FAMILIES, Family, Guess, quantities
from .judging import FIT_LEVEL, judge_shape, own_samples, spectra_of
from .measures import Measures, measure
from .results import Estimate, Fit, at_first_lag

_LARGE = 20  # with fewer series or steps a limiting law is no guide
_SAMPLES = 12  # that then take its place
# A few eigenvalues seldom reach FIT_LEVEL, however far off. Beside a direction in time this will
# do, since noise hardly ever shows both.
_LEVEL_IF_DIRECTED = 0.01
_Z_95 = 1.96  # standard errors on each side of a 95% interval
_LEAST_PHI = 0.02  # to start from, since the descent cannot start well on its bound of 0


def simple_fits(
    series: Standardised,
    modes: Components,
    lagged: Complexes,
    unit: float,
    done: Callable[[], object],
) -> tuple[Fit, ...]:
    """Every family, best first. `modes` and the eigenvalues of c(1) are in units of `unit`."""
    spread = volatility_spread(series.standard)
    measures, guess = measure(modes, spread), _guess(series, modes, spread)
    solutions = []
    for family in FAMILIES:
        if family.starts(guess):
            solutions.append(_solve(family, measures, guess))
        done()
    solutions.sort(key=lambda solution: solution.deviance)
    return tuple(_report(each, solutions[0], modes, lagged, unit) for each in solutions)


def _guess(series: Standardised, modes: Components, spread: Spread) -> Guess:
    variances = np.sort(nonlinear(modes))
    variances = np.maximum(variances, variances[variances > 0][0])
    phi = float(np.average(one_step(series.standard), weights=series.deviations**2))
    return Guess(variances, max(_LEAST_PHI, phi), spread.value / (2 + spread.value))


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
    solution: Solution, best: Solution, modes: Components, lagged: Complexes, unit: float
) -> Fit:
    family, n, steps = solution.family, len(lagged), len(modes.scores)
    model = family.model(solution.parameters, unit)
    scenario = Scenario(r=n / steps, n=n, assets=model.assets, distribution=model.distribution)
    fits = bool(solution.p_value >= FIT_LEVEL)
    if fits and min(n, steps) < _LARGE:
        fits = _agrees_with_samples(scenario, modes, lagged)
    elif fits:
        fits = _agrees_with_law(at_first_lag(scenario), unit * lagged / model.scale)
    score = solution.deviance - best.deviance
    estimates = _estimates(solution, unit)
    return Fit(family.name, scenario, model.scale, estimates, score, solution.p_value, fits)


def _agrees_with_samples(scenario: Scenario, modes: Components, lagged: Complexes) -> bool:
    """False where time has a direction in the data, and their lagged eigenvalues are far off."""
    samples = own_samples(scenario, _SAMPLES, np.random.default_rng(0), lambda: None)
    judged = judge_shape(spectra_of(modes, lagged), samples)
    return judged.lagged.p_value >= _LEVEL_IF_DIRECTED or judged.direction is None


def _agrees_with_law(scenario: Scenario, eigenvalues: Complexes) -> bool:
    """Whether the moduli of the lagged eigenvalues follow the limiting law, as samples of it do."""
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
        step = _Z_95 * along / (np.sqrt(abs(slope @ along)) or 1)
        reached = [moved(part * step)[name] for part in (-1, -0.5, 0, 0.5, 1)]
        estimates.append(Estimate(name, value, min(reached), max(reached)))
    return tuple(estimates)
