"""The words above the figures: a lesson's step, a preset's caption, or the scenario described."""

from typing import Any, assert_never

import numpy as np
from dash import dcc, html

from rmtcov.plots.formatting import counted, estimator_name, number
from rmtcov.presets import presets
from rmtcov.scenario import (
    Gaussian,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Profile,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    StudentSlow,
)
from rmtcov.spectra.coverage import missing_theory

from ..lessons import Step, steps
from ..state import State
from ..widgets import aria, data, icon


def words(state: State) -> dict[str, Any]:
    """The children of each component that holds words."""
    return {"story": caption(state)}


def caption(state: State) -> list[Any]:
    """A heading and a few sentences."""
    if state.lesson:
        return _lesson(steps()[state.lesson])
    if not state.preset:
        return [_heading(estimator_name(state.scenario)), html.P(description(state.scenario))]
    preset = presets()[state.preset]
    source = f"Figure {preset.figure} of the paper · {preset.label}" if preset.figure else None
    return [_heading(preset.title, source), html.P(preset.caption)]


def _heading(title: str, source: str | None = None, *more: Any) -> html.Div:
    return html.Div(
        [html.H1(title), html.Span(source, className="muted"), *more], className="story-heading"
    )


def _lesson(step: Step) -> list[Any]:
    def to(place: int) -> dict[str, Any]:
        return {"href": f"./?lesson={step.lesson}-{place}", **data(open="")}

    back = html.A(
        [icon("left"), "Back"], id="lesson-back", className="button", **to(step.number - 1)
    )
    onward = html.A("Finish", id="lesson-next", className="button primary", href="./lessons")
    if step.number < step.count:
        onward = html.A(
            ["Next", icon("right")],
            id="lesson-next",
            className="button primary",
            **to(step.number + 1),
        )
    buttons = html.Nav([back if step.number > 1 else None, onward], **aria(label="Lesson"))
    place = f"{step.lesson_title} · step {step.number} of {step.count}"
    # Without an id of its own, a step would keep the typeset formulas of the one before.
    text = dcc.Markdown(step.text, mathjax=True, className="lesson-text", id=step.state.lesson)
    return [_heading(step.title, place, buttons), text]


def _listed(values: float | tuple[float, ...], each: bool = False) -> str:
    """A few numbers; unless `each` is wanted, only one if all are the same."""
    values = values if isinstance(values, tuple) else (values,)
    values = values if each or len(set(values)) > 1 else values[:1]
    return ", ".join(number(value, 3) for value in values[:5]) + (", …" if values[5:] else "")


def _memory(tau: float | tuple[float, ...], period: float | tuple[float, ...] = 0) -> str:
    if not np.any(tau):
        return "no memory" + (" (a cycle needs τ above 0)" if np.any(period) else "")
    cycle = f" that cycles every {_listed(period)} steps" if np.any(period) else ""
    return f"memory τ = {_listed(tau)}{cycle}"


def _assets(scenario: Scenario) -> str:
    match assets := scenario.assets:
        case Market():
            return "series that follow one market"
        case Profile(variances=variances):
            groups = counted(len(assets.cuts) + 1, "group")
            memory = f"{groups} of memory" if any(assets.partials) else "no memory"
            ends = f"from {number(variances[0], 3)} down to {number(variances[-1], 3)}"
            return f"independent modes with variances {ends} and {memory}"
        case PowerLaw():
            sizes = "power-law variances"
        case Sectors(variances=variances):
            sizes = f"variance{'s' * (len(variances) > 1)} {_listed(variances, each=True)}"
        case unknown:
            assert_never(unknown)
    bulk = f"independent series with {sizes} and {_memory(assets.tau, assets.period)}"
    if not assets.factors:
        return bulk
    factors = f"{counted(len(assets.factors), 'factor')} of variance {_listed(assets.factors)}"
    return f"{bulk}, among them {factors} with {_memory(assets.factor_tau)}"


def _distribution(scenario: Scenario) -> str:
    match scenario.distribution:
        case Gaussian():
            return "Gaussian"
        case Levy(alpha=alpha):
            return f"free Lévy with α = {number(alpha)}"
        case StudentCommon(mu=mu):
            return f"Student with μ = {number(mu)} and one volatility per sample"
        case StudentPerStep(mu=mu):
            return f"Student with μ = {number(mu)} and one volatility per step"
        case StudentSlow(mu=mu):
            return f"Student with μ = {number(mu)} and a volatility that changes slowly"
        case unknown:
            assert_never(unknown)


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
