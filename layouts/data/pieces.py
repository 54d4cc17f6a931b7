"""Small parts that the sections of the data page share."""

from typing import TYPE_CHECKING, Any

from dash import html

from ..widgets import aria, data, graph

if TYPE_CHECKING:
    from rmtcov.data.report.section import TextTable
    from rmtcov.plots.data import Captioned

Props = dict[str, dict[str, Any]]  # for each component id, the properties to set


def slot(name: str, job: str, **props: Any) -> html.Div:
    """A place that `job` fills. The script empties it when the data change."""
    return html.Div(id=f"data-{name}", **data(job=job), **props)


def fill(**slots: Any) -> Props:
    return {f"data-{name.replace('_', '-')}": {"children": slots[name]} for name in slots}


def chart(name: str, drawn: "Captioned") -> html.Figure:
    """A figure with a caption that says how to read it."""
    plot = html.Div(graph(f"data-{name}-graph", drawn.figure), className="data-plot")
    traces = drawn.figure["data"]
    caption = html.Figcaption(drawn.caption, className="muted")
    return html.Figure([plot, caption], className=traces[0].get("type") if traces else None)


def text_table(cells: "TextTable") -> html.Div:
    rows = [
        html.Tr([html.Th(name, scope="row"), *map(html.Td, rest)]) for name, *rest in cells.rows
    ]
    return html.Div([html.H4(cells.title), table(cells.title, list(cells.head), rows)])


def table(label: str, head: list[Any], rows: list[Any]) -> html.Div:
    """A table that scrolls sideways on a narrow screen, also by keyboard."""
    header = html.Thead(html.Tr([html.Th(cell, scope="col") for cell in head]))
    return html.Div(
        html.Table([header, html.Tbody(rows)], className="table"),
        className="data-scroll",
        role="region",
        tabIndex=0,
        **aria(label=label),
    )
