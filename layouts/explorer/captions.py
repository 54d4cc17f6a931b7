"""The words above the figures: a lesson's step, a preset's caption, or the scenario described."""

from typing import Any

from dash import dcc, html

from rmtcov import Lagged, Levy, Market, PowerLaw, Scenario, StudentCommon
from rmtcov.plots.formatting import estimator_name, number
from rmtcov.presets import presets
from rmtcov.scenario import Student
from rmtcov.spectra.coverage import missing_theory

from ..lessons import Step, steps
from ..state import State
from ..widgets import aria, data, icon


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


def _listed(values: tuple[float, ...]) -> str:
    return ", ".join(number(value, 3) for value in values[:5]) + (", …" if values[5:] else "")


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
