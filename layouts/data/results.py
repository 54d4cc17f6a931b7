"""The sections of an analysis on the page. Each job fills the slots that it has in `frame`."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from dash import dcc, html

from rmtcov.data.report import structure
from rmtcov.data.report.findings import Failed, Findings
from rmtcov.data.report.section import Evidence, Section
from rmtcov.data.report.sections import QUESTIONS, section
from rmtcov.plots.data import Solve, charts, choices

from ..widgets import button, notice
from .explorer_links import explorer_links
from .options import in_labels
from .pieces import Props, chart, fill, text_table
from .preview import remedy_button


def _test(slot: str, test: str, findings: Findings, solve: Solve) -> Props:
    """One of the tests behind the answer on structure."""
    if refusal := findings.panel.screening.refusal:
        return fill(**{slot: html.P(f"{refusal.refusal}.")})
    try:
        return fill(**{slot: _evidence(slot, structure.evidence(findings, test), solve)})
    except Failed as failure:
        return fill(**{slot: notice(str(failure), "error")})


def _last_test(findings: Findings, solve: Solve) -> Props:
    found = section(findings, "structure")
    return _test("leads", "leads", findings, solve) | _card("structure", found, findings)


def _question(slot: str, key: str, findings: Findings, solve: Solve) -> Props:
    found = section(findings, key)
    body = _evidence(slot, found.evidence, solve) or html.P(f"{found.answer}.")
    return fill(**{slot: body}) | _card(key, found, findings)


JOBS: dict[str, Callable[[Findings, Solve], Props]] = {
    "signals": partial(_test, "signals", "signals"),
    "lag": partial(_test, "lagged", "lag_test"),
    "scan": partial(_test, "scan", "scan"),
    "leads": _last_test,
    "modes": partial(_question, "modes", "modes"),
    "fit": partial(_question, "fits", "kind"),
    "clean": partial(_question, "cleaned", "covariance"),
}


def _card(key: str, found: Section, findings: Findings) -> Props:
    content: list[Any] = [html.P(found.answer, className="data-verdict")]
    if findings.panel.screening.allows_verdict or key == next(iter(QUESTIONS)):  # say why once
        content += [html.P(in_labels(" ".join(found.meaning))), *remedy_button(found.remedy)]
    return fill(**{f"answer_{key}": content})


def _evidence(slot: str, shown: Sequence[Evidence], solve: Solve) -> list[Any]:
    parts: list[Any] = []
    for k, evidence in enumerate(shown):
        name, result = f"{slot}-{k}" if k else slot, evidence.result
        drawn = [chart(f"{name}-{kind}", each) for kind, each in charts(result, solve).items()]
        finding = html.P(result.summary, className="data-finding")
        parts += [finding, *explorer_links(result), html.Div(drawn, className="data-charts")]
        parts += _choices(name, result)
        figures = [*map(html.P, evidence.details), *map(text_table, evidence.tables)]
        if figures:
            summary = html.Summary("The method's figures")
            parts.append(html.Details([summary, html.Div(figures, className="stack")]))
    return parts


def _choices(name: str, result: Any) -> list[Any]:
    """A tab for each signal or mode. Its label is a button, which the keyboard can reach."""
    tabs = []
    for k, (label, pair) in enumerate(choices(result).items()):
        drawn = [chart(f"{name}-choice-{k}-{j}", each) for j, each in enumerate(pair)]
        look: dict[str, Any] = {"className": "data-choice", "selected_className": "chosen"}
        pair_of_charts = html.Div(drawn, className="data-charts")
        tabs.append(dcc.Tab(pair_of_charts, label=button(label), value=str(k), **look))
    look = {"className": "data-choices", "mobile_breakpoint": 0}
    return [dcc.Tabs(tabs, value="0", id=f"data-{name}-choice", **look)] if tabs else []
