"""What each analysis puts on the page."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dash import html

from rmtcov.data import conclusions
from rmtcov.data.cleaning import Cleaned
from rmtcov.data.fitting import Fit, Fits
from rmtcov.data.lags import LagScan, LagTest
from rmtcov.data.reading import Panel
from rmtcov.data.signals import Signals
from rmtcov.spectra.picture import Picture

from ..links import explorer_link
from ..widgets import aria, icon, notice
from . import figures
from .pieces import Props, chart, fill, table

Law = Picture | str  # the picture of a law, or the reason why there is none

_SIGNALS_SHOWN = 4
_SERIES_SHOWN = 6
_MODELS_SHOWN = 4


def _answer(conclusion: conclusions.Conclusion) -> list[html.P]:
    return [html.P(conclusion.answer, className="data-verdict"), html.P(conclusion.meaning)]


def _drawn(law: Law) -> Picture | None:
    return None if isinstance(law, str) else law


def _asides(eigenvalues: Any, law: Law) -> str:
    zeros = len(eigenvalues) - len(figures.nonzero(eigenvalues))
    hidden = (
        f" Not drawn: {zeros:,} of {len(eigenvalues):,} eigenvalues at or near zero."
        if zeros
        else ""
    )
    return hidden + (f" No theory is drawn: {law}." if isinstance(law, str) else "")


def show_signals(found: Signals, law: Law) -> Props:
    picture = figures.equal_time(found.eigenvalues, _drawn(law), "Noise theory", found.threshold)
    caption = (
        "Eigenvalues of the correlation matrix. The curve is Gaussian noise with the data's "
        "memory; the dotted line also allows for fat tails and unlike series."
    ) + _asides(found.eigenvalues, law)
    return fill(
        signals=[
            html.P(found.summary, className="data-finding"),
            chart("signals", picture, caption),
        ],
        loadings=_loadings(found),
    )


def _loadings(found: Signals) -> list[Any]:
    if not found.count:
        return [html.P("No eigenvalue lies beyond noise, so there are no loadings to show.")]
    cards = [_signal(found, k) for k in range(found.count)]
    grid = partial(html.Div, className="data-signals")
    return [
        html.P("The series that follow each signal most closely, and their correlation with it."),
        grid(cards[:_SIGNALS_SHOWN]),
        *_folded(cards[_SIGNALS_SHOWN:], grid),
    ]


def _folded(items: list[Any], wrap: Callable[[list[Any]], Any]) -> list[html.Details]:
    summary = html.Summary(f"Show the other {len(items)}")
    return [html.Details([summary, wrap(items)])] if items else []


def _signal(found: Signals, k: int) -> html.Div:
    rows = [
        html.Li(
            [
                html.Span(name, title=name),
                html.Span(
                    className="data-bar negative" if value < 0 else "data-bar",
                    style={"width": f"{abs(value):.0%}"},
                ),
                html.Span(f"{value:+.2f}".replace("-", "−")),
            ]
        )
        for name, value in conclusions.strongest(found, found.loadings.columns[k], _SERIES_SHOWN)
    ]
    share = html.Span(f"{found.eigenvalues[k] / len(found.eigenvalues):.1%} of the variance")
    return html.Div([html.H4([f"Signal {k + 1} ", share]), html.Ul(rows)], className="data-signal")


def show_lag(test: LagTest, law: Law) -> Props:
    picture = figures.lagged(test.eigenvalues, _drawn(law), "Noise theory", test.noise_radius)
    caption = (
        f"Eigenvalues of the correlation matrix at lag {test.lag}. The solid line bounds unrelated "
        "Gaussian series; the dotted one allows for common signals and fat tails. The p-value "
        "also sees patterns that stay inside them. Drag to zoom."
    ) + _asides(test.eigenvalues, law)
    finding = html.P(test.summary, className="data-finding")
    return fill(lagged=[finding, chart("lagged", picture, caption)])


def show_scan(scan: LagScan, found: Signals) -> Props:
    caption = "Bars above the line stand out beyond chance, however many lags were tried."
    return fill(
        scan=[html.P(scan.summary), chart("scan", figures.scan(scan), caption)],
        answer_structure=_answer(conclusions.structure(found, scan)),
    )


def show_fits(fits: Fits, law: Law, lagged_law: Law) -> Props:
    best = fits[0]
    label = f"Open the {'winner' if best.fits else 'nearest model'} in the explorer"
    link = _link(best, [label, icon("right")], className="button primary", id="data-winner")
    scaled = "" if best.scale == 1 else f" They are divided by {best.scale:.3g}."
    values, lagged = fits.eigenvalues / best.scale, fits.lagged_eigenvalues / best.scale
    charts = [
        chart(
            "fit",
            figures.equal_time(values, _drawn(law), "First-ranked model"),
            "Eigenvalues of the covariance matrix." + scaled + _asides(values, law),
        ),
        chart(
            "fit-lagged",
            figures.lagged(lagged, _drawn(lagged_law), "First-ranked model"),
            "Eigenvalues of the covariance matrix at lag 1." + scaled + _asides(lagged, lagged_law),
        ),
    ]
    head = ["Model", "Score", "Fits?", "Estimates, with 95% intervals", "Explorer"]
    rows = [_ranked(model) for model in fits]
    legend = "The score is the BIC above the best: under 2 is a tie, over 10 a clear loss."
    return fill(
        fits=[
            html.Div(
                [notice(fits.summary, "good" if best.fits else "warning"), link],
                className="row data-spread",
            ),
            html.Div(charts, className="data-pair"),
            table("The best models", head, rows[:_MODELS_SHOWN]),
            *_folded(rows[_MODELS_SHOWN:], partial(table, "The other models", head)),
            html.P(legend, className="muted data-small"),
        ],
        answer_kind=_answer(conclusions.kind(fits)),
    )


def _link(model: Fit, content: Any, **props: Any) -> html.A:
    """Opens a new tab, so that the analysis is not lost."""
    href = explorer_link(model.scenario, view="compare")
    return html.A(content, href=href, target="_blank", **props)


def _ranked(model: Fit) -> html.Tr:
    estimates = [html.Span(str(each)) for each in model.parameters]
    return html.Tr(
        [
            html.Th(conclusions.title(model), scope="row"),
            html.Td(f"+{model.score:,.1f}" if model.score else "best"),
            html.Td(html.Span("Yes", className="data-yes") if model.fits else "No"),
            html.Td(html.Div(estimates, className="data-estimates")),
            html.Td(_link(model, "Open", **aria(label=f"Open {model.name} in the explorer"))),
        ]
    )


def show_cleaned(cleaned: Cleaned, panel: Panel) -> Props:
    n = len(cleaned.covariance)
    which = f" of the first {figures.MAP_SERIES} series" if n > figures.MAP_SERIES else ""
    charts = [
        chart(
            "shrinkage",
            figures.shrinkage(cleaned),
            "Eigenvalues of the correlation matrix, largest first, before and after.",
        ),
        chart(
            "map",
            figures.correlation_map(cleaned.covariance),
            f"The cleaned correlations{which}.",
        ),
    ]
    return fill(
        cleaned=[notice(cleaned.summary), html.Div(charts, className="data-pair")],
        answer_covariance=_answer(conclusions.covariance(cleaned, panel)),
    )
