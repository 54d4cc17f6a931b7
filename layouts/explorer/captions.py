"""The words around the figures: a preset's caption, or the scenario described."""

from typing import Any, assert_never

import numpy as np
from dash import html

from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.making import is_pair
from rmtcov.plots.formatting import estimator_name, precise, switched
from rmtcov.presets import presets
from rmtcov.scenario import (
    KINDS,
    PARAMETERS,
    Gaussian,
    Levy,
    Market,
    PowerLaw,
    Profile,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    StudentSlow,
    is_lagged,
)
from rmtcov.spectra.coverage import missing_theory
from rmtcov.text import counted, listed, number

from ..lessons import steps
from ..state import State
from .equation import equation
from .step import step_words

_PLANE_OF_TIMES = "The nearer to the unit circle, the slower the decay; hover for the times."
_LINE_OF_TIMES = "The nearer to 1, the slower the decay; hover the curve for the time."


def words(state: State, charts: list[Chart]) -> dict[str, Any]:
    """The children of each component that holds words. A step stands in for the caption."""
    offered = state.equation and any("equation" in chart.offers() for chart in charts)
    return {
        "story": None if state.lesson else _caption(state, charts),
        "lesson": step_words(steps()[state.lesson]) if state.lesson else None,
        "equation-text": equation(state.scenario) if offered else None,
    }


def _caption(state: State, charts: list[Chart]) -> list[Any]:
    if not state.preset:
        heading = _heading(estimator_name(state.scenario))
        return [heading, html.P(description(state, charts))]
    preset = presets()[state.preset]
    source = f"Figure {preset.figure} of the paper" if preset.figure else "Beyond the paper"
    heading = _heading(preset.title, f"{source} · {preset.label}" if preset.label else None)
    return [heading, html.P(preset.caption)]


def _heading(title: str, source: str | None = None) -> html.Div:
    parts = [html.H1(title), html.Span(source, className="muted")]
    return html.Div(parts, className="story-heading")


def _few(values: float | tuple[float, ...], each: bool = False) -> str:
    """A few numbers; unless `each` is wanted, only one if all are the same."""
    values = values if isinstance(values, tuple) else (values,)
    values = values if each or len(set(values)) > 1 else values[:1]
    return listed(map(number, values), most=5)


def _memory(tau: float | tuple[float, ...], period: float | tuple[float, ...] = 0) -> str:
    if not np.any(tau):
        return "no memory" + (" (a cycle needs τ above 0)" if np.any(period) else "")
    cycle = f" that cycles every {_few(period)} steps" if np.any(period) else ""
    return f"memory τ = {_few(tau)}{cycle}"


def _assets(scenario: Scenario) -> str:
    match assets := scenario.assets:
        case Market():
            return "series that follow one market"
        case Profile(variances=variances):
            groups = counted(len(assets.cuts) + 1, "group")
            memory = f"{groups} of memory" if any(assets.partials) else "no memory"
            ends = f"from {number(variances[0])} down to {number(variances[-1])}"
            sizes = f"variances {ends}" if variances[0] > variances[-1] else "equal variances"
            return f"independent modes with {sizes} and {memory}"
        case PowerLaw():
            sizes = "power-law variances"
        case Sectors(variances=variances):
            sizes = f"{'variances' if variances[1:] else 'variance'} {_few(variances, each=True)}"
        case unknown:
            assert_never(unknown)
    bulk = f"independent series with {sizes} and {_memory(assets.tau, assets.period)}"
    if not assets.factors:
        return bulk
    factors = f"{counted(len(assets.factors), 'factor')} of variance {_few(assets.factors)}"
    period = assets.factor_period
    wave = f", travelling with period {_few(period)}" if np.any(period) else ""
    return f"{bulk}, among them {factors} with {_memory(assets.factor_tau)}{wave}"


def _distribution(scenario: Scenario) -> str:
    match scenario.distribution:
        case Gaussian():
            return "Gaussian"
        case Levy(alpha=alpha):
            return f"free Lévy with α = {precise(alpha)}"
        case StudentCommon(mu=mu):
            return f"Student with μ = {precise(mu)} and one volatility per sample"
        case StudentPerStep(mu=mu):
            return f"Student with μ = {precise(mu)} and one volatility per step"
        case StudentSlow(mu=mu):
            return f"Student with μ = {precise(mu)} and a volatility that changes slowly"
        case unknown:
            assert_never(unknown)


def description(state: State, charts: list[Chart]) -> str:
    """Two sentences: the model, and how to read its picture."""
    scenario = state.scenario
    steps, ewma = counted(scenario.steps, "step"), scenario.estimator.ewma
    weights = f", weighted with ϑ = {precise(ewma)}" if ewma else ""
    marks = "Dots and bars" if is_lagged(scenario) else "Bars"
    lines = f", and lines are the theory for large N at r = {precise(scenario.r)}"
    reading = f"{marks} are simulated eigenvalues{'' if missing_theory(scenario) else lines}."
    if not (state.samples and any(chart.sampled for chart in charts)):
        reading = "" if missing_theory(scenario) else "This is the theory for large N."
    if scenario.whitened and not missing_theory(scenario):
        reading = _PLANE_OF_TIMES if is_lagged(scenario) else _LINE_OF_TIMES
    reading = charts[0].reading or reading
    entries = "real" if charts[0].real else "complex"
    return (
        f"{scenario.n} {_assets(scenario)}, observed for {steps}{weights}; returns are "
        f"{entries} and {_distribution(scenario)}. {reading}"
    )


def parameters(scenario: Scenario) -> list[str]:
    """Every value of a scenario, in pieces that a narrow image can put on separate lines."""
    said = [f"r = {number(scenario.r, 6)}", f"N = {scenario.n}", f"T = {scenario.steps}"]
    for name in KINDS:
        part = getattr(scenario, name)
        said.append(part.title)
        for field, value in part:
            key, usual = part.parameter(field), value == type(part).model_fields[field].default
            if key and not (usual and value in (0, ())) and (field, value) != ("shares", (1,)):
                values = ", ".join(number(each, 6) for each in np.ravel(value))
                symbol = field if isinstance(part, Profile) else PARAMETERS[key].symbol
                said.append(f"{symbol} = {values}")
            elif isinstance(value, bool) and not usual:
                said.append(switched(field, value))
    return said


def provenance(state: State) -> list[str]:
    """What an exported picture must say of itself, for anyone to draw it again."""
    real = state.real or (state.view == "made" and is_pair(state.scenario))
    sampling = ["real entries" if real else "complex entries", f"seed {state.seed}"]
    sampling += ["independent stable entries"] if state.independent_entries else []
    sampling += ["periodic series"] if state.periodic else []
    pinned = ["Pinned:", *parameters(state.pin)] if state.pin else []
    return [*parameters(state.scenario), *sampling, *pinned]
