"""The explorer's frame. Answers from the server fill its story, figures, notices and numbers."""

from dash import dcc, html

from rmtcov.plots.style import Json
from rmtcov.presets import FIRST_SCREEN
from rmtcov.service import LIMITS

from ..lessons import lessons
from ..views import views
from ..widgets import aria, button, data, icon
from .controls import controls
from .fields import GROWTH, starts

PANELS = (0, 1, 2)
_ZOOM_HINT = "Drag over a plot to zoom, double-click to go back. Keys: + − 0 and the arrows."
# A link may hold more than these, and then shows the theory alone. Typed, more is a slip.
_BOUNDS = {
    "r": {"most": "n", "text": "Must be at most N, so that T = N/r is at least one step."},
    "samples": {"most": LIMITS.samples, "text": "Must be at most {} on this server."},
}


def page(opened: Json) -> html.Div:
    """The explorer, about to show what `callbacks.explorer.opening` has `opened`."""
    declared = {"starts": starts(), "growth": GROWTH, "bounds": _BOUNDS}
    stores = {"opened": opened, "declared": declared, "opening": {}, "exported": {}}
    held = [dcc.Store(id=name, data=content) for name, content in stores.items()]
    stage = _stage(welcome=opened.get("values", {}).get("preset") == FIRST_SCREEN)
    return html.Div([_side(), stage, _exports(), *held], id="explorer")


def _side() -> html.Div:
    """The controls, under the words of a lesson's step if there is one."""
    reset = button("Reset this step", "reset", id="reset-step", hidden=True)
    more = button("All controls", look="quiet", id="all-controls", **aria(pressed="false"))
    whole = html.A("Open in rmtcov", id="open-whole", href="./", target="_blank")
    foot = html.Div([reset, more, whole], id="side-foot")
    return html.Div([html.Div(id="lesson"), controls(), foot], id="side")


def _welcome() -> html.A:
    link = f"./?lesson={lessons()[0].steps[0].state.lesson}"
    return html.A(["New to this? Take the first lesson", icon("right")], href=link, id="welcome")


def _stage(welcome: bool) -> html.Div:
    undo = button("Undo", "reset", id="undo", title="Go back to the values of this picture")
    dismiss = button("Dismiss", "close", "quiet icon-only", id="dismiss")
    alert = html.Div(
        [html.Span(id="message"), undo, dismiss],
        id="alert",
        className="notice error",
        role="alert",
        hidden=True,
    )
    own = [html.Span(id="own-words"), button("Remove", id="forget-own", title="Forget my data")]
    own_notice = html.Div(own, id="own", className="notice", hidden=True)
    notices = html.Div(
        [own_notice, html.Div(id="notices"), html.Div(id="lag-notice")], role="status"
    )
    numbers = html.Section(
        [html.Div(id="numbers"), html.Div(id="distance"), _run_bar()],
        className="card stats",
        **aria(label="Numbers and simulation"),
    )
    plots = html.Div([_panel(index) for index in PANELS], id="panels")
    hint = html.P(_ZOOM_HINT, id="zoom-hint", className="visually-hidden")
    equation = html.Div(id="equation-text", role="region", tabIndex=0, **aria(label="Equation"))
    tabs = [html.Button(f"Picture {i + 1}", type="button", **data(picture=i)) for i in PANELS]
    choice = html.Div(tabs, id="pictures", className="segments")
    viewer = html.Section(
        [_toolbar(), choice, plots, equation, html.P(id="solving", role="status"), hint],
        id="viewer",
        className="card",
        **aria(label="Figures"),
    )
    words = [html.Div(id="story"), _welcome() if welcome else None]
    return html.Div([*words, alert, notices, viewer, numbers], id="stage")


def _toolbar() -> html.Div:
    tabs = [
        html.Button(view.title, type="button", **data(choose=f"view={name}", offer=name))
        for name, view in views().items()
    ]
    log = "Logarithmic axes, for heavy tails"
    lock = "Keep the axes as they are while parameters change"
    pin = "Keep this curve, to compare it with the next"
    solved = "The equation that is solved, with this scenario's terms"
    lecture = "Full screen with large type. PageDown and PageUp step through a lesson"
    asked = data(toggle="equation", offer="equation")
    tools = [
        button("Equation", "equation", "quiet", id="equation", title=solved, **asked),
        button("Log axes", "log", "quiet", id="log", title=log, **data(toggle="log", offer="log")),
        button("Lock axes", "lock", "quiet", id="lock", title=lock),
        button("Pin curve", "pin", "quiet", id="pin", title=pin, **data(offer="pin")),
    ]
    sharing = [
        button("Lecture", "screen", "quiet", id="lecture", title=lecture, **aria(pressed="false")),
        button("Copy link", "link", "quiet", id="copy-link", title="Copy a link to this picture"),
        button("Export", "download", "quiet", id="export", title="Figures, tables and code"),
    ]
    choice = html.Div(tabs, className="segments", role="group", **aria(label="View"))
    row = html.Div([*tools, html.Div(sharing, className="sharing")], className="tools")
    return html.Div([choice, row], className="toolbar")


def _panel(index: int) -> html.Figure:
    how = f"Zoom in. {_ZOOM_HINT}"
    zooms = [
        button("Zoom in", "zoom-in", "quiet icon-only", title=how, **data(zoom="in")),
        button("Zoom out", "zoom-out", "quiet icon-only", **data(zoom="out")),
        button("Show everything", "fit", "quiet icon-only", **data(zoom="reset")),
    ]
    plot = html.Div(
        id=f"plot-{index}",
        className="plot",
        role="img",
        tabIndex=0,
        **aria(labelledby=f"title-{index} summary-{index}", describedby="zoom-hint"),
    )
    return html.Figure(
        [
            html.Figcaption(html.H2(id=f"title-{index}")),
            html.Div(zooms, className="zooms"),
            plot,
            html.P(id=f"summary-{index}", className="visually-hidden"),
        ],
        className="panel",
        **data(panel=index),
    )


def _run_bar() -> html.Div:
    return html.Div(
        [
            html.Progress(id="progress", max=1, **aria(label="Monte Carlo progress")),
            html.Span(id="run-status"),
            button("One more", "plus", id="one-more", title="Draw one more sample"),
            button("Keep running", "play", id="keep-running", title="Draw samples until stopped"),
            button("Stop", "stop", id="stop", title="Stop drawing samples"),
        ],
        id="run",
    )


def _exports() -> html.Dialog:
    def offer(label: str, what: str) -> html.Button:
        return button(label, "download", id=f"export-{what}", **data(export=what))

    def row(title: object, *controls: html.Button | html.Select, **props: object) -> html.Div:
        return html.Div([html.H3(title), *controls], className="export-row", **props)  # type: ignore[arg-type]

    figures = [
        row(None, offer("SVG", f"svg-{i}"), offer("PNG", f"png-{i}"), id=f"figure-row-{i}")
        for i in PANELS
    ]
    slider = html.Select(id="page-slider", **aria(label="The slider that the page will have"))
    load = button("Load JSON", "upload", id="load")
    close = button("Close", "close", "quiet icon-only", id="close-exports")
    return html.Dialog(
        [
            html.Div([html.H2("Export", id="exports-title"), close], className="export-row"),
            *figures,
            row("Tables", offer("Curves CSV", "curves"), offer("Eigenvalues CSV", "eigenvalues")),
            row("Scenario", offer("Save JSON", "scenario"), load),
            row("Page that works offline", slider, offer("HTML", "page"), id="page-row"),
            row("Frame for a course page", button("Copy", id="copy-embed")),
            row("Python for this view", button("Copy", id="copy-code"), offer("Script", "snippet")),
            html.P(id="export-problem", className="problem", role="alert"),
            dcc.Download(id="download"),
            html.Pre(id="snippet", tabIndex=0, role="region", **aria(label="Python code")),
        ],
        id="exports",
        **aria(labelledby="exports-title"),
    )
