"""A lesson's step beside the figures. assets/explorer/lesson.mjs works its buttons."""

from typing import Any

from dash import dcc, html

from ..lessons import Prediction, Step
from ..widgets import aria, button, data, icon


def step_words(step: Step) -> list[Any]:
    """The way to the other steps, the text, and a prediction if the step asks for one."""
    # Without an id of its own, a step would keep the typeset formulas of the one before.
    text = dcc.Markdown(step.text, mathjax=True, className="lesson-text", id=step.state.lesson)
    return [
        _navigation(step),
        html.P(step.lesson_title, className="eyebrow"),
        html.H1(step.title),
        text,
        _prediction(step.prediction, step.state.lesson) if step.prediction else None,
    ]


def _navigation(step: Step) -> html.Nav:
    def to(turn: int, name: str, content: list[Any], look: str = "") -> html.A:
        place = step.number + turn
        within = {"href": f"./?lesson={step.lesson}-{place}", **data(open=turn)}
        target = within if 1 <= place <= step.count else {"href": "./lessons"}
        return html.A(content, id=f"lesson-{name}", className=f"button {look}".strip(), **target)

    onward = ["Next", icon("right")] if step.number < step.count else ["Finish"]
    return html.Nav(
        [
            to(-1, "back", [icon("left"), "Back" if step.number > 1 else "Lessons"]),
            html.Span(f"Step {step.number} of {step.count}", className="muted"),
            to(1, "next", onward, "primary"),
            button("Restart", id="lesson-again"),  # a frame has this for "Finish"
            button("Leave the lesson", "close", "quiet icon-only", id="leave-lesson"),
        ],
        **aria(label="Lesson"),
    )


def _prediction(asked: Prediction, name: str) -> html.Section:
    choices = [
        button(choice, **data(guess="right" if choice == asked.right else "wrong"))
        for choice in asked.choices
    ]
    verdicts = [html.B("Yes. ", className="if-right"), html.B("Not so. ", className="if-wrong")]
    return html.Section(
        [
            html.P([html.B("Predict. "), asked.question], id="question"),
            html.Div(choices, className="row", role="group", **aria(labelledby="question")),
            html.Div(html.P([*verdicts, asked.answer], className="answer"), role="status"),
        ],
        className="prediction",
        id=f"predict-{name}",
    )
