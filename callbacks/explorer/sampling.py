"""Monte Carlo for the explorer: what to run, one batch of it, and how it compares with theory."""

import base64
import hashlib

import numpy as np

from layouts.explorer.numbers import awaited_distance, distance_number
from layouts.explorer.tables import eigenvalue_header
from layouts.links import to_query
from layouts.state import State
from layouts.views import sources
from rmtcov import Scenario, ScenarioError, comparison
from rmtcov.arrays import Array, Floats
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.curve import Radial, fitted_edge
from rmtcov.plots.style import Json, typed
from rmtcov.service import LIMITS, Refused, check_limits, run_batch
from rmtcov.simulation import live_sample
from rmtcov.teaching.finite_edge import edge_profile

from .checking import field, requested_state
from .solving import solve_view

MOST_EIGENVALUES = 200_000  # that a page holds for one scenario


def run_order(state: State, charts: list[Chart]) -> tuple[Json | None, str]:
    """What the page is to simulate; or nothing, and why, if the view would show samples."""
    scenarios = sources(state)
    try:
        for scenario in scenarios:
            scenario.require_room()
            check_limits(scenario, samples=state.samples)
    except (ScenarioError, Refused) as error:
        return None, str(error)
    if not scenarios:
        return None, ""
    # Samples do not depend on finite_lag, so that switch keeps the points on the screen.
    sampled = [each.model_dump(exclude={"estimator": {"finite_lag"}}) for each in scenarios]
    key = _digest(sampled, state.seed, state.real, state.independent_entries)
    comparable = any(each.picture for each in charts)
    return {
        "key": key,
        "link": to_query(state),
        "sources": len(scenarios),
        "n": state.scenario.n,
        "samples": state.samples,
        "most": min(LIMITS.samples, MOST_EIGENVALUES // state.scenario.n),
        "comparison": _digest(key, scenarios, state.erfc, state.view) if comparable else None,
        "waiting": awaited_distance() if comparable else None,
        "live": _live(state) if state.samples else None,
        "table": {
            "header": eigenvalue_header(state),
            "estimators": [each.estimator.kind for each in scenarios],
        },
    }, ""


def _live(state: State) -> list[Json] | None:
    """For each scenario a small sample, whose eigenvalues flow as a slider moves."""
    options = state.seed, state.real, state.independent_entries
    try:
        return [_packed(live_sample(it, *options).eigenvalues[None]) for it in sources(state)]
    except (ValueError, ArithmeticError):
        return None  # the full run meets the same trouble, and reports it


def _digest(*things: object) -> str:
    return hashlib.sha256(repr(things).encode()).hexdigest()[:16]


def batch(request: Json) -> Json:
    """Answer {link, source, k} with batch k of that scenario of the view, in full precision."""
    state = requested_state(request)
    scenarios, source = sources(state), field(request, "source", int)
    if source not in range(len(scenarios)):
        raise ScenarioError({"source": f"must be below {len(scenarios)}, not {source}"})
    scenarios[source].require_room()
    k = field(request, "k", int)
    rows = run_batch(scenarios[source], state.seed, k, state.real, state.independent_entries)
    return _packed(rows)


def _packed(rows: Array) -> Json:
    imaginary = typed(rows.imag.ravel(), "f8") if np.iscomplexobj(rows) else None
    return {"count": len(rows), "re": typed(rows.real.ravel(), "f8"), "im": imaginary}


def distance(request: Json) -> Json:
    """Answer {link, values}: for each scenario of the view, its eigenvalues or their moduli."""
    state = requested_state(request)
    scenarios, packed = sources(state), field(request, "values", list)
    if len(packed) != len(scenarios):
        raise ScenarioError({"values": f"must hold {len(scenarios)} arrays, not {len(packed)}"})
    runs = {it: _unpacked(each, it) for it, each in zip(scenarios, packed, strict=True)}
    charts = [chart for chart in solve_view(state) if chart.sampled]
    pictures = {chart.scenario: chart.picture for chart in charts if chart.picture}
    distances = [comparison.distance(p.x, p.cdf, runs[it], it) for it, p in pictures.items()]
    softened = any(isinstance(chart, Radial) and chart.profile for chart in charts)
    profile = edge_profile(state.scenario, runs[state.scenario]) if softened else None
    numbers = distance_number(distances) if distances else None
    return {"numbers": numbers, "traces": fitted_edge(profile)}


def _unpacked(packed: Json, scenario: Scenario) -> Floats:
    try:
        values = np.frombuffer(base64.b64decode(packed["bdata"]), "<f8").reshape(-1, scenario.n)
    except (TypeError, KeyError, ValueError):
        values = np.empty((0, 0))
    if not 0 < values.size <= MOST_EIGENVALUES or not np.isfinite(values).all():
        allowed = f"must be whole samples of finite doubles, {MOST_EIGENVALUES:,} numbers at most"
        raise ScenarioError({"values": allowed})
    return values
