"""The data page before any file has come: the way in, and empty places for the results."""

import json
from typing import Any

from dash import dcc, html

from rmtcov.data.cleaning import METHODS
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.report.sections import QUESTIONS
from rmtcov.service import LIMITS, settings

from ..widgets import aria, button, data, icon, page_heading
from .options import main_options, other_options, series_options
from .pieces import slot

_STEPS = {
    "Reading": "Check that the file was understood. Every guess is shown, and can be changed.",
    "Modes": "Waves, slow modes and predictability, as far as held-out steps confirm them.",
    "Test": "What the series share at equal times and across time, and who leads whom.",
    "Fit": "Which model gives eigenvalues like the data's.",
    "Clean": "A covariance matrix with less noise than the sample's, chosen on held-out steps.",
}


def page() -> html.Div:
    heading = page_heading(
        "Your data",
        "Bring a table of time series. Learn whether it holds structure beyond noise, what "
        "moves in it, which model describes it, and which covariance matrix to use.",
    )
    preview = slot("preview", "read", className="stack")
    modes = _section("Modes", slot("modes", "modes", className="stack"))
    fit = _section("Fit", slot("fits", "fit", className="stack"))
    results = html.Div(
        [
            _title(),
            html.Div(id="data-problem", role="alert"),
            slot("warnings", "read", className="data-notices"),
            _answers(),
            _section("Reading", preview, main_options(), series_options(), other_options()),
            html.Div([modes, _test(), fit, _clean()], className="stack data-analysis"),
        ],
        id="data-results",
        className="stack",
    )
    steps = html.Ol(
        [html.Li([html.Strong(name), html.P(text)]) for name, text in _STEPS.items()],
        className="data-steps",
    )
    ready = dcc.Store(id="data-ready")
    return html.Div(
        [heading, _ways_in(), steps, html.P(id="data-status", role="status"), results, ready],
        id="data-page",
        className="page",
        **data(limit=LIMITS.upload_bytes),
    )


def _title() -> html.Div:
    name = html.Div([html.H2(id="data-name"), html.P(id="data-credit", className="muted")])
    save = button("Download the report (HTML)", "download", "data-analysis", id="data-report")
    return html.Div([name, save], className="row data-spread data-title")


def _ways_in() -> html.Div:
    drop = html.Div(
        [
            icon("upload"),
            html.H2("Drop a file here"),
            html.P(
                "CSV or other text, a workbook, Parquet, Feather, MATLAB, NumPy or EDF, also in a "
                "zip or gzip. Prices or returns, wide or long; dates are optional.",
                className="muted",
            ),
            button("Choose a file", look="primary", id="data-choose"),
            html.P(
                f"Up to {LIMITS.upload_bytes // 2**20} MB. Only this browser can see it, and the "
                f"server deletes it after {settings().upload_minutes:g} minutes.",
                className="muted data-small",
            ),
        ],
        className="data-drop",
    )
    examples = [
        html.Button(
            [html.Strong(example.title), html.Span(example.description, className="muted")],
            type="button",
            className="card data-example",
            **data(example=key, credit=example.source, options=json.dumps(example.options)),
        )
        for key, example in EXAMPLES.items()
    ]
    return html.Div(
        [drop, html.Div([html.H2("Or try an example"), *examples], className="data-examples")],
        className="data-ways",
    )


def _answers() -> html.Div:
    places = {
        "structure": ("leads", "test"),
        "modes": ("modes", "modes"),
        "kind": ("fit", "fit"),
        "covariance": ("clean", "clean"),
    }
    cards = [
        html.Div(
            [
                html.H3(QUESTIONS[key]),
                slot(f"answer-{key}", job),
                html.A(f"See {section.title()}", href=f"#{section}"),
            ],
            className="card data-answer",
        )
        for key, (job, section) in places.items()
    ]
    return html.Div(cards, className="data-answers data-analysis")


def _section(name: str, *content: Any) -> html.Section:
    lead = html.P(_STEPS[name], className="muted")
    heading = html.Div([html.H2(name, id=f"data-{name}-title"), lead])
    return html.Section(
        [heading, *content],
        id=name.lower(),
        className="card stack data-section",
        **aria(labelledby=f"data-{name}-title"),
    )


def _test() -> html.Section:
    lag = html.Div(
        [html.Label("Lag t", htmlFor="data-lag"), html.Div(id="data-lag-place")],
        className="data-lag",
    )
    tests = {
        "At equal times": [slot("signals", "signals", className="stack")],
        "Across time": [slot("scan", "scan", className="stack")],
        "At one lag": [lag, slot("lagged", "lag", className="stack")],
        "Who leads whom": [slot("leads", "leads", className="stack")],
    }
    blocks = [
        html.Div([html.H3(title), *content], className="data-block")
        for title, content in tests.items()
    ]
    return _section("Test", *blocks)


def _clean() -> html.Section:
    methods = html.Select(
        [html.Option(label, value=key) for key, label in METHODS.items()], id="data-method"
    )
    choice = html.Div([html.Label("Method", htmlFor="data-method"), methods], className="row")
    save = button("Download the covariance (CSV)", "download", "primary", id="data-download")
    controls = html.Div([choice, save], className="row data-spread")
    return _section("Clean", controls, slot("cleaned", "clean", className="stack"))
