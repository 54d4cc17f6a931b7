"""Small pieces that every page uses."""

import json
from typing import Any

from dash import dcc, html

from rmtcov.plots.style import Json


def attributes(prefix: str, **values: object) -> dict[str, Any]:
    """Keyword arguments for `aria-*` or `data-*` attributes; those that are None are left out."""
    return {f"{prefix}-{name}": str(value) for name, value in values.items() if value is not None}


def aria(**values: object) -> dict[str, Any]:
    """ARIA attributes."""
    return attributes("aria", **values)


def data(**values: object) -> dict[str, Any]:
    """Data attributes, through which the scripts find their elements."""
    return attributes("data", **values)


def icon(name: str) -> html.Span:
    """A decorative icon from icons.css, in the colour of the text."""
    return html.Span(className=f"icon icon-{name}", **aria(hidden="true"))


def button(label: str, symbol: str | None = None, look: str = "", **props: Any) -> html.Button:
    """A button. Its `look` may hold "primary", "quiet" and "icon-only"."""
    content = [icon(symbol)] if symbol else []
    props.setdefault("title", label if "icon-only" in look else None)
    return html.Button(
        [*content, html.Span(label, className="button-label")],
        type="button",
        className=f"button {look}".strip(),
        **data(label=label),
        **props,
    )


def notice(children: Any, tone: str = "info") -> html.Div:
    """A message in a tinted box; `tone` is "info", "good", "warning" or "error"."""
    return html.Div(children, className=f"notice {tone}")


def offer(text: str, label: str, changes: dict[str, Any]) -> html.Div:
    """A warning with a button that makes these changes to the explorer's link."""
    return notice([html.Span(text), button(label, **data(set=json.dumps(changes)))], "warning")


def stat(label: str, value: Any, note: Any = None, **props: Any) -> html.Div:
    """A labelled number, for a row of class "stats"."""
    props = {"className": "stat", **data(label=label), **props}
    parts = {"stat-label": label, "stat-value": value, "stat-note": note}
    return html.Div([html.Div(part, className=name) for name, part in parts.items()], **props)


def page_heading(title: str, lead: str) -> html.Div:
    """The title of a scrolling page and the sentence under it."""
    return html.Div([html.H1(title), html.P(lead, className="lead")], className="page-heading")


def graph(identifier: str, content: Json) -> dcc.Graph:
    """A graph that fills its parent and has no button that reaches an outside service."""
    config: Any = {
        "showSendToCloud": False,
        "displaylogo": False,
        "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
        "toImageButtonOptions": {"format": "svg", "filename": f"rmtcov-{identifier}"},
    }
    return dcc.Graph(
        id=identifier, figure=content, className="graph", responsive=True, config=config
    )
