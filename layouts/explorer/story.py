"""The words above the figures: a lesson's step, a preset's caption, or the scenario described."""

from typing import Any

from dash import dcc, html

from rmtcov.presets import presets

from ..lessons import Step, steps
from ..state import State
from ..widgets import aria, data, icon
from .words import description, estimator_name


def story(state: State) -> list[Any]:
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
    def to(number: int) -> dict[str, Any]:
        return {"href": f"./?lesson={step.lesson}-{number}", **data(open="")}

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
