"""What a view can be saved as. `exported` holds the link of the view."""

import json

from dash import Dash, Input, Output, ctx, dcc, no_update
from dash import State as Held

from layouts.explorer.captions import provenance
from layouts.explorer.notices import troubles
from layouts.explorer.snippet import snippet
from layouts.explorer.tables import curve_table
from layouts.state import State
from rmtcov.plots.samples import with_samples
from rmtcov.plots.style import Json
from rmtcov.simulation.live import pooled_live

from ..api import answer
from .checking import requested_state
from .sampling import run_order
from .solving import solve_view, solved


def _snippet(state: State) -> str:
    charts = solve_view(state)
    return snippet(state, charts, simulated=run_order(state, charts)[0] is not None)


def _scenario(state: State) -> str:
    return json.dumps(state.scenario.to_dict(), indent=2) + "\n"


FILES = {
    "scenario": ("rmtcov-scenario.json", _scenario),
    "curves": ("rmtcov-curves.csv", lambda it: curve_table(it, solve_view(it))),
    "snippet": ("rmtcov_view.py", _snippet),
}


def provenance_of(request: Json) -> Json:
    """Answer {link} with the words that an exported picture carries."""
    return {"pieces": provenance(requested_state(request))}


def frame(request: Json) -> Json:
    """Answer {link} with whole figures, for one position of the slider of an offline page."""
    state = requested_state(request)
    charts = solve_view(state)
    panels = []
    for chart in charts:
        sampled = chart.sampled and state.samples
        sampling = *state.sampling, state.periodic
        eigenvalues = solved(pooled_live, chart.scenario, *sampling) if sampled else None
        chart.finish()
        figure = chart.figure()
        if flat := figure.get("flat"):  # a surface is seen from above, which needs no WebGL
            figure = flat | {"data": [flat["data"][0] | {"z": figure["data"][0]["z"]}]}
        drawn = with_samples(figure, eigenvalues)
        panels.append({"title": chart.title, "summary": chart.summary, "figure": drawn})
    return {"panels": panels, "notes": troubles(charts), "pieces": provenance(state)}


def export(what: str, request: object) -> tuple[str, str]:
    """The text of a file; or none, and why."""
    made = answer(lambda sent: {"text": FILES[what][1](requested_state(sent))}, request)
    waiting = "" if "text" in made else "The view is still being solved. Try again in a moment."
    return made.get("text", ""), made.get("problem", waiting)


def register(app: Dash) -> None:
    @app.callback(
        Output("snippet", "children"), Input("exported", "data"), prevent_initial_call=True
    )
    def show_script(request: object) -> str:
        text, problem = export("snippet", request)
        return text or f"# {problem}"

    @app.callback(
        Output("download", "data"),
        Output("export-problem", "children"),
        [Input(f"export-{what}", "n_clicks") for what in FILES],
        Held("exported", "data"),
        prevent_initial_call=True,
    )
    def download(*given: object) -> tuple[object, str]:
        what = str(ctx.triggered_id).removeprefix("export-")
        text, problem = export(what, given[-1]) if what in FILES else ("", "")
        return dcc.send_string(text, FILES[what][0]) if text else no_update, problem
