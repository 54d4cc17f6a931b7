"""Scenarios and pictures in words, for captions and for readers who cannot see a chart."""

import math

from rmtcov import Lagged, Levy, Market, PowerLaw, Scenario, StudentCommon
from rmtcov.scenario import Shifted, Student
from rmtcov.spectra.coverage import missing_theory
from rmtcov.spectra.picture import Picture


def number(value: float, digits: int = 4) -> str:
    """A number with a true minus sign, and ∞."""
    shown = f"{value + 0.0:.{digits}g}" if math.isfinite(value) else "-∞"[value > 0 :]
    return shown.replace("-", "−")


def counted(count: int, noun: str) -> str:
    """For instance "no holes", "1 hole" or "3 holes"."""
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"


def _listed(values: tuple[float, ...]) -> str:
    return ", ".join(number(value, 3) for value in values[:5]) + (", …" if values[5:] else "")


def estimator_name(scenario: Scenario) -> str:
    """A heading for the estimator."""
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted):
        return "Equal-time spectrum"
    return f"{estimator.kind.capitalize()} spectrum, t = {estimator.lag}"


def _assets(scenario: Scenario) -> str:
    assets = scenario.assets
    if isinstance(assets, Market):
        return "series that follow one market"
    taus = (assets.tau,) if isinstance(assets, PowerLaw) else assets.taus
    memory = f"memory τ = {_listed(taus if len(set(taus)) > 1 else taus[:1])}"
    memory = memory if any(taus) else "no memory"
    if isinstance(assets, PowerLaw):
        return f"independent series with power-law variances and {memory}"
    plural = "s" * (len(assets.variances) > 1)
    return f"independent series with variance{plural} {_listed(assets.variances)} and {memory}"


def _distribution(scenario: Scenario) -> str:
    law = scenario.distribution
    if isinstance(law, Levy):
        return f"free Lévy with α = {number(law.alpha)}"
    if isinstance(law, Student):
        each = "sample" if isinstance(law, StudentCommon) else "step"
        return f"Student with μ = {number(law.mu)} and one volatility per {each}"
    return "Gaussian"


def description(scenario: Scenario) -> str:
    """Two sentences: the model, and how to read its picture."""
    steps = number(round(min(scenario.n / scenario.r, 1e300)), 7)
    ewma = scenario.estimator.ewma
    weights = f", weighted with ϑ = {number(ewma)}" if ewma else ""
    marks = "Dots and bars" if isinstance(scenario.estimator, Lagged) else "Bars"
    lines = f", and lines are the theory for large N at r = {number(scenario.r)}"
    lines = "" if missing_theory(scenario) else lines
    return (
        f"{scenario.n} {_assets(scenario)}, observed for {steps} steps{weights}; returns are "
        f"{_distribution(scenario)}. {marks} are simulated eigenvalues{lines}."
    )


def reach(picture: Picture) -> tuple[float, float]:
    """The leftmost and rightmost real parts in a bounded lagged spectrum."""
    lines = picture.borderlines
    return min(line.real.min() for line in lines), max(line.real.max() for line in lines)


def intervals(picture: Picture) -> list[str]:
    """The bands of a Hermitian spectrum."""
    return [f"{number(low)} to {number(high)}" for low, high in picture.edges]


def shape(picture: Picture) -> str:
    """One sentence on where the eigenvalues lie."""
    if not picture.lagged:
        where = f"on the real axis from {' and from '.join(intervals(picture))}"
    elif picture.radii:
        where = f"at moduli from {number(picture.radii[0])} to {number(picture.radii[1])}"
    else:
        where = f"in {counted(picture.components, 'region')} with {counted(picture.holes, 'hole')}"
        if not picture.unbounded:
            where += ", with real parts from {} to {}".format(*map(number, reach(picture)))
    zeros = f"; {picture.zero_mass:.1%} are exactly zero" if picture.zero_mass else ""
    return f"Theory puts the eigenvalues {where}{zeros}."
