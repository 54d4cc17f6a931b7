"""The paper's models, fitted by the method of moments and ranked."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ....arrays import Floats
from ....scenario import Scenario
from ...numerics.autoregression import one_step
from ...numerics.shrinkage import nonlinear
from ...numerics.tails import Spread, volatility_spread
from ..goodness_of_fit import FIT_LEVEL, judge_shape, own_samples, sample_count, spectra_of
from ..results import Estimate, Fit
from ..sample import Sample
from .estimation import Estimation, FamilyFit
from .expectation import SimpleModel
from .families import FAMILIES, Family, Guess, quantities
from .measures import Measures, measure

_Z_95 = 1.96  # standard errors on each side of a 95% interval
_LEAST_PHI = 0.02  # to start from, since the descent cannot start well on its bound of 0


def simple_fits(sample: Sample, done: Callable[[], object]) -> tuple[Fit, ...]:
    """Every family, best first. Calls `done` after each.

    The models that pass on the measures are nearly one model, so the samples of the best of them
    check the lagged eigenvalues for all.
    """
    spread = volatility_spread(sample.series.standard)
    measures, guess = measure(sample.components, spread), _guess(sample, spread)
    solutions = []
    for family in FAMILIES:
        if family.starts(guess):
            solutions.append(_solve(family, measures, guess))
        done()
    solutions.sort(key=lambda solution: solution.deviance)
    fits = [_as_fit(each, solutions[0], sample) for each in solutions]
    passed = next((each for each in fits if each.matches), None)
    if passed and not _has_lagged_spectrum(sample, passed.scenario):
        fits = [replace(each, matches=False) for each in fits]
    return tuple(fits)


def _guess(sample: Sample, spread: Spread) -> Guess:
    series, variances = sample.series, np.sort(nonlinear(sample.components))
    variances = np.maximum(variances, variances[variances > 0][0])
    phi = float(np.average(one_step(series.standard), weights=series.deviations**2))
    return Guess(variances, max(_LEAST_PHI, phi), spread.value / (2 + spread.value))


def _solve(family: Family, measures: Measures, guess: Guess) -> FamilyFit:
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


def _model(family: Family, parameters: Floats, sample: Sample) -> SimpleModel:
    """In the data's units. For standardised series the mean variance is known to be theirs."""
    unit = sample.unit
    if sample.equal_variances:
        unit /= family.model(parameters).mean_variance
    return family.model(parameters, unit)


def _as_fit(solution: FamilyFit, best: FamilyFit, sample: Sample) -> Fit:
    family, series = solution.family, sample.series
    model = _model(family, solution.parameters, sample)
    scenario = Scenario(
        r=series.n / series.steps, n=series.n, assets=model.assets, distribution=model.distribution
    )
    as_sampled = family.model(solution.parameters, sample.unit)
    return Fit(
        family.name,
        scenario,
        model.scale * (as_sampled.mean_variance / model.mean_variance),
        _estimates(solution, sample),
        solution.deviance - best.deviance,
        solution.p_value,
        bool(solution.p_value >= FIT_LEVEL),
        screening=series.screening,
        step=series.step,
    )


def _has_lagged_spectrum(sample: Sample, scenario: Scenario) -> bool:
    """Whether the eigenvalues at lag 1 lie close to those of the model's own samples."""
    count = sample_count(scenario.n, scenario.steps)
    samples = own_samples(scenario, count, np.random.default_rng(0), lambda: None)
    return judge_shape(spectra_of(sample.components, sample.lagged), samples).lagged.close


def _estimates(solution: FamilyFit, sample: Sample) -> tuple[Estimate, ...]:
    """Each interval ends where the parameters' 95% ellipse is furthest along that quantity."""

    def moved(step: Any) -> dict[str, float]:
        parameters = np.clip(solution.parameters + step, *solution.bounds)
        return quantities(_model(solution.family, parameters, sample))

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
