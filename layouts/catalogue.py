"""The two pages that list things to open in the explorer: the gallery and the lessons."""

from itertools import groupby
from math import inf
from typing import Any

from dash import html

from rmtcov.plots.thumbnail import HEIGHT, WIDTH
from rmtcov.presets import GalleryFigure, Preset, figures

from .lessons import Lesson, lessons
from .widgets import aria, icon, page_heading


def gallery() -> html.Div:
    """Every figure, with a tile for each set of parameters."""
    lead = (
        "Every spectrum, edge and phase boundary in A. Jarosz, arXiv:1010.2981, solved again with "
        "its parameters, and then the models that go beyond it. Each tile opens live in the "
        "explorer."
    )
    sections = [
        html.Section([html.H2(group), html.Div([*map(_figure, members)], className="figures")])
        for group, members in groupby(figures(), lambda figure: figure.group)
    ]
    return html.Div([page_heading("Gallery", lead), _index(), *sections], className="page gallery")


def _anchor(figure: GalleryFigure) -> str:
    return f"figure-{figure.number or figure.presets[0].id}"


def _index() -> html.Nav:
    """The paper's figures by their numbers, and the others by their titles."""
    links = [
        html.A(it.number or it.title, href=f"#{_anchor(it)}", title=it.title, className="button")
        for it in sorted(figures(), key=lambda it: it.number or inf)
    ]
    heading = html.Span("Go to figure", className="muted")
    return html.Nav([heading, *links], className="index", **aria(label="Figures"))


def _unbroken(text: str) -> str:
    return text.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}")


def _picture(preset: str) -> html.Img:
    return html.Img(src=f"thumbnails/{preset}.svg", alt="", width=WIDTH, height=HEIGHT)


def _tile(preset: Preset) -> html.A:
    content = [_picture(preset.id), html.Span(_unbroken(preset.label))]
    return html.A(content, href=f"./?preset={preset.id}", className="tile")


def _figure(figure: GalleryFigure) -> html.Article:
    words = [
        html.P(f"Figure {figure.number}", className="eyebrow") if figure.number else None,
        html.H3(figure.title),
        html.P(_unbroken(figure.caption), className="muted"),
    ]
    tiles = html.Div([*map(_tile, figure.presets)], className="tiles")
    return html.Article([html.Div(words), tiles], className="card figure", id=_anchor(figure))


def lesson_list() -> html.Div:
    """Every lesson with its steps."""
    lead = (
        "Short guided paths, of which the first assumes nothing. Each step sets the controls, says "
        "what to look at, and often asks you to predict what a change will do."
    )
    cards = [_lesson(number, lesson) for number, lesson in enumerate(lessons(), 1)]
    return html.Div(
        [page_heading("Lessons", lead), html.Div(cards, className="lessons")], className="page"
    )


def _lesson(number: int, lesson: Lesson) -> html.Article:
    links = [f"./?lesson={step.state.lesson}" for step in lesson.steps]
    steps = [
        html.Li(html.A(step.title, href=link))
        for step, link in zip(lesson.steps, links, strict=True)
    ]
    title = html.Div([html.P(f"Lesson {number}", className="eyebrow"), html.H2(lesson.title)])
    start: list[Any] = [f"Start lesson {number}", icon("right")]
    return html.Article(
        [
            html.Div([title, _picture(lesson.cover)], className="lesson-title"),
            html.P(lesson.summary, className="muted"),
            html.Ol(steps),
            html.A(start, href=links[0], className="button primary"),
        ],
        className="card lesson",
    )
