"""The text files that a view can be saved as."""

import json
import reprlib

from layouts.explorer.snippet import snippet
from layouts.explorer.tables import curve_table, eigenvalue_header
from layouts.state import State
from layouts.views import sources
from rmtcov import ScenarioError
from rmtcov.plots.style import Json

from .checking import field, requested_state
from .sampling import run_order
from .solving import solve_view


def _scenario(state: State) -> Json:
    text = json.dumps(state.scenario.to_dict(), indent=2) + "\n"
    return {"name": "rmtcov-scenario.json", "text": text}


def _curves(state: State) -> Json:
    return {"name": "rmtcov-curves.csv", "text": curve_table(state, solve_view(state))}


def _eigenvalues(state: State) -> Json:
    return {
        "name": "rmtcov-eigenvalues.csv",
        "text": eigenvalue_header(state),
        "estimators": [scenario.estimator.kind for scenario in sources(state)],
    }


def _snippet(state: State) -> Json:
    charts = solve_view(state)
    simulated = run_order(state, charts)[0] is not None
    return {"name": "rmtcov_view.py", "text": snippet(state, charts, simulated)}


_FILES = {
    "scenario": _scenario,
    "curves": _curves,
    "eigenvalues": _eigenvalues,
    "snippet": _snippet,
}


def export(request: Json) -> Json:
    """Answer {link, what} with a file's name and text."""
    what = field(request, "what", str)
    if what not in _FILES:
        allowed = f"must be one of {', '.join(_FILES)}, not {reprlib.repr(what)}"
        raise ScenarioError({"what": allowed})
    return _FILES[what](requested_state(request))
