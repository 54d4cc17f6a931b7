"""What the explorer says of the dots that miss the theory."""

import json

from dash import html

from rmtcov.scenario import PARAMETERS, Shifted
from rmtcov.teaching.strays import Strays
from rmtcov.text import percent

from ..state import State
from ..widgets import button, data, stat

_LABEL = "Outside the shade"
_MEANING = (
    "The share of the dots that lie outside the theory's region, predicted outliers aside. The "
    "theory is for endless N, and the share falls as N grows."
)


def strays_tile(found: Strays | None, law_agrees: bool = False) -> html.Div:
    """With None it holds the place until there are samples."""
    note = "as N is finite" if law_agrees else "of the dots"
    return stat(_LABEL, percent(found.outside) if found else "…", note, title=_MEANING)


def weights_notice() -> html.Div:
    """Why the verdict on weighted dynamics can differ, as docs/evidence/explorer.md measures."""
    text = "With EWMA weights, the dynamics of a sample approach this curve only slowly as N grows."
    return html.Div(html.Span(text), id="strays", className="notice warning")


def strays_notice(found: Strays, state: State) -> html.Div:
    """Why so many dots miss the shade, with a button for each thing that helps."""
    scenario = state.scenario
    where = ", and most of those lie in a hole" if found.in_holes > 0.5 else ""
    text = f"{percent(found.outer)} of the dots away from zero miss the shade{where}. "
    text += f"At N = {scenario.n:,} they scatter by more than a thin band is wide"
    remedies = {}
    if scenario.has_memory and found.in_holes > 0.5 and not state.periodic:
        text += ", and series with memory do not end where they began"
        remedies["Use periodic series"] = {"periodic": "true"}
    if 2 * scenario.n <= PARAMETERS["n"].slider[1]:
        doubled = {"n": str(2 * scenario.n), "samples": str(-(-state.samples // 2))}
        if isinstance(scenario.estimator, Shifted) and scenario.estimator.finite_lag:
            doubled["estimator.lag"] = str(2 * scenario.estimator.lag)  # t/T shapes the law
        remedies["Double N"] = doubled
    buttons = [button(name, **data(set=json.dumps(it))) for name, it in remedies.items()]
    return html.Div([html.Span(f"{text}."), *buttons], id="strays", className="notice warning")
