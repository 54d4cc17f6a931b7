"""Monte Carlo for the explorer: what to run, one batch of it, and how it compares with theory."""

import base64
import hashlib

import numpy as np
from dash import html

from layouts.explorer.numbers import awaited_distance, distance_numbers
from layouts.explorer.strays import strays_notice, strays_tile, weights_notice
from layouts.explorer.tables import eigenvalue_header
from layouts.links import to_query
from layouts.state import State
from layouts.views import sources
from rmtcov import Scenario, ScenarioError, comparison
from rmtcov.arrays import Array
from rmtcov.comparison import Distance
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.charts.curve import Radial, fitted_edge
from rmtcov.plots.charts.plane import Plane
from rmtcov.plots.style import Json, typed
from rmtcov.scenario import is_lagged
from rmtcov.service import LIMITS, Refused, check_limits, run_batch
from rmtcov.simulation.live import live_sample, shrunk
from rmtcov.spectra.picture import Picture, picture
from rmtcov.teaching.finite_edge import edge_profile
from rmtcov.teaching.strays import is_shaded, strays

from .checking import field, requested_state
from .solving import solve_view, solved

MOST_EIGENVALUES = 200_000  # that a page holds for one scenario
_LABELS = {"r": "Ratio r", "estimator.lag": "Lag t", "assets.factors": "Factors"}
_LIVE_SIZE = 48  # nonzero eigenvalues in a drag's sample, which then takes a tenth of its step
_LIVE_STEPS = 3000  # enough for the whole slider of r


def run_order(state: State, charts: list[Chart]) -> tuple[Json | None, str]:
    """What the page is to simulate; or nothing, and why, if the view would show samples."""
    scenarios = sources(state)
    try:
        for scenario in scenarios:
            scenario.require_room()
            check_limits(scenario, samples=state.samples)
    except ScenarioError as error:
        return None, "; ".join(
            f"{_LABELS.get(key, key)} {it}" for key, it in error.problems.items()
        )
    except Refused as error:
        return None, str(error)
    if not scenarios:
        return None, ""
    # Samples do not depend on finite_lag, so that switch keeps the points on the screen.
    sampled = [each.model_dump(exclude={"estimator": {"finite_lag"}}) for each in scenarios]
    key = _digest(sampled, *state.sampling, state.periodic)
    comparable = any(each.picture for each in charts)
    compared = _digest(key, scenarios, state.erfc, state.overlays, state.view)
    return {
        "key": key,
        "link": to_query(state),
        "sources": len(scenarios),
        "n": state.scenario.n,
        "samples": state.samples,
        "most": min(LIMITS.samples, MOST_EIGENVALUES // state.scenario.n),
        "comparison": compared if comparable else None,
        "waiting": _waiting(charts) if comparable else None,
        "live": _live(state) if state.samples else None,
        "table": {
            "header": eigenvalue_header(state),
            "estimators": [each.estimator.kind for each in scenarios],
        },
    }, ""


def _shaded(charts: list[Chart]) -> Chart | None:
    """The chart that draws dots over a shade, if any does."""
    planes = (it for it in charts if isinstance(it, Plane) and it.sampled)
    return next((it for it in planes if it.picture and is_shaded(it.picture)), None)


def _waiting(charts: list[Chart]) -> list[object]:
    return [awaited_distance(), strays_tile(None) if _shaded(charts) else None]


def _live(state: State) -> list[Json] | None:
    """For each scenario a small sample, whose eigenvalues flow as a slider moves."""
    options = *state.sampling, _LIVE_SIZE, state.periodic
    try:
        small = shrunk(state.scenario, _LIVE_SIZE)
        if small.steps > _LIVE_STEPS or min(small.n, small.steps) > 2 * _LIVE_SIZE:
            return None  # it is drawn in the web worker, which must never be held up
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
    rows = run_batch(scenarios[source], state.seed, k, *state.sampling[1:], state.periodic)
    return _packed(rows)


def _packed(rows: Array) -> Json:
    imaginary = typed(rows.imag.ravel(), "f8") if np.iscomplexobj(rows) else None
    return {"count": len(rows), "re": typed(rows.real.ravel(), "f8"), "im": imaginary}


def distance(request: Json) -> Json:
    """Answer {link, values}, which holds for each scenario of the view its eigenvalues {re, im}."""
    state = requested_state(request)
    scenarios, packed = sources(state), field(request, "values", list)
    if len(packed) != len(scenarios):
        raise ScenarioError({"values": f"must hold {len(scenarios)} arrays, not {len(packed)}"})
    runs = {it: _unpacked(each, it) for it, each in zip(scenarios, packed, strict=True)}
    charts = [it for it in solve_view(state) if it.sampled and runs[it.scenario].any()]
    pictures = {chart.scenario: chart.picture for chart in charts if chart.picture}
    verdicts = {it: _verdict(drawn, runs[it], it) for it, drawn in pictures.items()}
    scores, profile = {}, None
    for chart in charts:
        if isinstance(chart, Radial):
            run = runs[chart.scenario]
            for key, curve in chart.published.items():
                scores[key] = comparison.overlay_distance(*curve, run, chart.scenario)
            if chart.profile:
                moduli = tuple(np.abs(run).ravel().tolist())
                profile = chart.attempt(edge_profile, chart.scenario, moduli)
    numbers = _judged(state, charts, runs, verdicts, scores)
    return {"numbers": numbers, "traces": fitted_edge(profile)}


def _judged(
    state: State,
    charts: list[Chart],
    runs: dict[Scenario, Array],
    verdicts: dict[Scenario, Distance],
    scores: dict[str, Distance],
) -> list[html.Div]:
    """The verdicts, and the dots outside the shade. N is blamed only where the law agrees."""
    plane = _shaded(charts)
    found = strays(plane.picture, runs[plane.scenario]) if plane and plane.picture else None
    agrees = bool(plane and verdicts[plane.scenario].agrees)
    doubted = plane.scenario if plane and found and found.are_many and agrees else None
    numbers = distance_numbers(verdicts, scores, doubted)
    if found:
        numbers.append(strays_tile(found, agrees))
    if found and doubted:
        numbers.append(strays_notice(found, state))
    elif any(it.whitened and it.estimator.ewma and not gap.agrees for it, gap in verdicts.items()):
        numbers.append(weights_notice())
    return numbers


def law_angles(scenario: Scenario) -> Array:
    """How the scenario's lagged law is spread over the angles."""
    return comparison.law_angles(picture(scenario), scenario)


def _verdict(drawn: Picture, eigenvalues: Array, scenario: Scenario) -> Distance:
    try:  # a round law's angles need no solve
        angles = solved(law_angles, scenario) if drawn.lagged and not drawn.radii else None
    except ArithmeticError:
        return comparison.distance(drawn.x, drawn.cdf, eigenvalues, scenario)
    return comparison.verdict(drawn, eigenvalues, scenario, angles)


def _unpacked(packed: Json, scenario: Scenario) -> Array:
    def part(name: str) -> Array:
        return np.frombuffer(base64.b64decode(packed[name]["bdata"]), "<f8").reshape(-1, scenario.n)

    try:
        values = part("re") + 1j * part("im") if is_lagged(scenario) else part("re")
    except (TypeError, KeyError, ValueError):
        values = np.empty((0, 0))
    if not 0 < values.size <= MOST_EIGENVALUES or not np.isfinite(values).all():
        allowed = f"must be whole samples of finite doubles, {MOST_EIGENVALUES:,} numbers at most"
        raise ScenarioError({"values": allowed})
    return values
