"""What each analysis puts on the page."""

from collections.abc import Callable
from functools import partial
from typing import Any

from dash import html

from rmtcov.data.fitting import Explanation, Fit, Fits
from rmtcov.data.report import conclusions
from rmtcov.data.report.findings import Findings
from rmtcov.data.testing.leads import Leads
from rmtcov.data.testing.signals import Signals
from rmtcov.plots.data import Solve, charts
from rmtcov.text import capitalised

from ..explorer.own import own_eigenvalues, own_link
from ..links import explorer_link
from ..widgets import aria, icon, notice
from .pieces import Props, chart, fill, table
from .preview import remedy_button

_SIGNALS_SHOWN = 4
_SERIES_SHOWN = 6
_PAIRS_SHOWN = 8


def _answer(conclusion: conclusions.Conclusion) -> list[Any]:
    verdict = html.P(conclusion.answer, className="data-verdict")
    return [verdict, html.P(conclusion.meaning), *remedy_button(conclusion.remedy)]


def _signed(value: float) -> str:
    return f"{value:+.2f}".replace("-", "−")


def show_signals(findings: Findings, solve: Solve) -> Props:
    found = findings.signals
    finding = html.P(found.summary, className="data-finding")
    refusal = conclusions.no_verdict(findings.panel)
    return fill(
        signals=[finding, chart("signals", charts(found, solve)["eigenvalues"])],
        loadings=html.P(f"{refusal.answer}.") if refusal else _loadings(found),
    )


def _loadings(found: Signals) -> list[Any]:
    if not found.count:
        return [html.P("No eigenvalue lies beyond noise, so there are no loadings to show.")]
    cards = [_signal(found, k) for k in range(found.count)]
    grid = partial(html.Div, className="data-signals")
    return [
        html.P("The series that follow each signal most closely, and their correlation with it."),
        grid(cards[:_SIGNALS_SHOWN]),
        *_folded(cards[_SIGNALS_SHOWN:], grid, "Show the other {}"),
    ]


def _folded(items: list[Any], wrap: Callable[[list[Any]], Any], label: str) -> list[html.Details]:
    summary = html.Summary(label.format(len(items)))
    return [html.Details([summary, wrap(items)])] if items else []


def _signal(found: Signals, k: int) -> html.Div:
    rows = []
    for name, value in conclusions.strongest(found, found.loadings.columns[k], _SERIES_SHOWN):
        look = "data-bar negative" if value < 0 else "data-bar"
        bar = html.Span(className=look, style={"width": f"{abs(value):.0%}"})
        rows.append(html.Li([html.Span(name, title=name), bar, html.Span(_signed(value))]))
    share = html.Span(f"{found.eigenvalues[k] / len(found.eigenvalues):.1%} of the variance")
    return html.Div([html.H4([f"Signal {k + 1} ", share]), html.Ul(rows)], className="data-signal")


def show_lag(findings: Findings, solve: Solve) -> Props:
    test = findings.lag_test
    drawn = charts(test, solve)
    finding = html.P(test.summary, className="data-finding")
    return fill(
        lagged=[finding, chart("lagged", drawn["eigenvalues"])],
        checks=chart("checks", drawn["checks"]),
    )


def show_scan(findings: Findings, solve: Solve) -> Props:
    scan = findings.scan
    return fill(scan=[chart("scan", charts(scan, solve)["p-values"]), html.P(scan.summary)])


def show_leads(findings: Findings, solve: Solve) -> Props:
    answer = _answer(conclusions.structure(findings))
    if refusal := conclusions.no_verdict(findings.panel):
        return fill(leads=html.P(f"{refusal.answer}."), answer_structure=answer)
    leads = findings.leads
    words = html.Div([html.P(leads.summary), *_pairs(leads)], className="stack data-top")
    drawn = chart("leads", charts(leads, solve)["scores"])
    return fill(leads=html.Div([words, drawn], className="data-pair"), answer_structure=answer)


def _pairs(leads: Leads) -> list[Any]:
    rows = []
    for pair in leads.sure_pairs.head(_PAIRS_SHOWN).itertuples():
        correlations = pair.correlation, pair.first_half, pair.second_half
        cells = [pair.follower, *map(_signed, correlations)]
        rows.append(html.Tr([html.Th(pair.leader, scope="row"), *map(html.Td, cells)]))
    head = ["Leader", "Follower", "Correlation", "First half", "Second half"]
    note = "Each series' own memory was filtered out first. A lead is no proof of a cause."
    pairs = [table("The strongest pairs", head, rows)] if rows else []
    return [*pairs, html.P(note, className="muted data-small")]


def show_fits(findings: Findings, solve: Solve) -> Props:
    answer = _answer(conclusions.kind(findings))
    if refusal := conclusions.no_verdict(findings.panel):
        return fill(fits=html.P(f"{refusal.answer}."), answer_kind=answer)
    fits = findings.fits
    best = fits[0]
    label = f"Open the {'winner' if best.fits else 'nearest model'} in the explorer"
    close = best.explanation and best.explanation.judgement.close
    tone = "good" if best.fits else "info" if close else "warning"
    link = _link(fits, best, [label, icon("right")], className="button primary", id="data-winner")
    drawn = [chart(f"fit-{kind}", each) for kind, each in charts(fits, solve).items()]
    verdict = html.Div(
        [notice(fits.summary, tone), link], className="row data-spread", **own_eigenvalues(fits)
    )
    parts = [verdict, html.Div(drawn[:2], className="data-pair")]
    if best.explanation:
        parts += _explained(best.explanation, drawn[2:])
    if fitting := [model for model in fits if model.fits and not model.explanation]:
        parts.append(_ranking("The models that fit", fits, fitting))
    others = [model for model in fits if not model.fits and not model.explanation]
    ranking = partial(_ranking, "The other models", fits)
    folded = _folded(others, ranking, "Show the {} simple models that do not fit")
    return fill(fits=[*parts, *folded], answer_kind=answer)


def _ranking(label: str, fits: Fits, models: list[Fit]) -> html.Div:
    head = ["Model", "Score", "Fits?", "Estimates, with 95% intervals", "Explorer"]
    legend = "The score is the BIC above the lowest: under 2 is a tie, over 10 a clear loss."
    rows = [_ranked(fits, model) for model in models]
    return html.Div([table(label, head, rows), html.P(legend, className="muted data-small")])


def _explained(profile: Explanation, drawn: list[html.Figure]) -> list[html.Div]:
    """What a profile learnt and how it was judged, less what its summary has said."""
    judged = [sentence for sentence in profile.judged if sentence not in profile.summary]
    sentences = {"What was learnt": profile.learnt, "How it was judged": judged}
    lists = [
        html.Div([html.H3(title), html.Ul([html.Li(x) for x in items], className="data-notes")])
        for title, items in sentences.items()
    ]
    return [
        html.Div(lists, className="data-pair data-block"),
        html.Div(drawn, className="data-pair"),
    ]


def _link(fits: Fits, model: Fit, content: Any, **props: Any) -> html.A:
    """Opens a new tab, so that the analysis is not lost."""
    if model is not fits[0] and fits[0].explanation and fits[0].explanation.standardised:
        href = explorer_link(model.scenario, view="compare")  # the eigenvalues are in other units
        return html.A(content, href=href, target="_blank", **props)
    return html.A(content, **own_link(fits, model), **props)


def _ranked(fits: Fits, model: Fit) -> html.Tr:
    estimates = [html.Span(str(each)) for each in model.parameters]
    return html.Tr(
        [
            html.Th(capitalised(model.name), scope="row"),
            html.Td(f"+{model.score:,.1f}" if model.score else "lowest"),
            html.Td(html.Span("Yes", className="data-yes") if model.fits else "No"),
            html.Td(html.Div(estimates, className="data-estimates")),
            html.Td(_link(fits, model, "Open", **aria(label=f"Open {model.name} in the explorer"))),
        ]
    )


def show_cleaned(findings: Findings, solve: Solve) -> Props:
    cleaned = findings.cleaned
    doubtful = cleaned.clearly_worse or conclusions.no_verdict(findings.panel)
    drawn = [chart(f"clean-{kind}", each) for kind, each in charts(cleaned, solve).items()]
    return fill(
        cleaned=[
            notice(cleaned.summary, "warning" if doubtful else "info"),
            html.Div(drawn, className="data-pair data-cleaning"),
        ],
        answer_covariance=_answer(conclusions.covariance(findings)),
    )
