"""The answer to a change of state: figures, words, numbers and the order for a simulation."""

from layouts.explorer.captions import words
from layouts.explorer.notices import lag_notice, notices
from layouts.explorer.numbers import theory_numbers
from layouts.links import to_query
from layouts.state import State
from layouts.views import sources, view_name, view_of, views
from rmtcov import Scenario, ScenarioError
from rmtcov.plots.charts.base import Chart
from rmtcov.plots.style import Json
from rmtcov.scenario import Shifted
from rmtcov.service import Refused, Turn, check_limits
from rmtcov.spectra.coverage import missing_theory
from rmtcov.teaching.phase_diagram import short_lag_gap

from ..api import answer
from .checking import field, requested_state
from .sampling import run_order
from .solving import solve_view, solved

MOST_DRAFTS = 8
_DRAFTS_SECONDS = 0.15  # a request starts no draft after this, since the hand will have passed it
_LONGEST_SINCE_MS = 1000
_VISIBLE_GAP = 0.03  # of the spectrum's size
_LONG_LAG = 0.1  # t/T from which to warn when the gap cannot be computed


def theory(request: Json) -> Json:
    """Answer {link, draft, page}."""
    with _turn(request):
        return view(requested_state(request), bool(request.get("draft")))


def drafts(request: Json) -> Json:
    """Answer {links, since, page} with a draft or a problem for each link, or for the first few.

    `since` is the ms since the drag's last request, and `pace` the ms to leave between drafts.
    """
    links, since = field(request, "links", list), field(request, "since", int)
    if not 0 < len(links) <= MOST_DRAFTS:
        raise ScenarioError({"links": f"must hold 1 to {MOST_DRAFTS} links, not {len(links)}"})
    found: list[Json] = []
    with _turn(request, min(max(since, 1), _LONGEST_SINCE_MS) / 1000) as turn:
        for link in links:
            draft = answer(lambda sent: view(requested_state(sent), draft=True), {"link": link})
            if draft.keys() & {"working", "busy"}:
                break
            found.append(draft)
            if turn.seconds > _DRAFTS_SECONDS:
                break
    return {"drafts": found, "pace": 1000 * turn.pace(len(found))} if found else draft


def _turn(request: Json, since: float = 0) -> Turn:
    return Turn(str(request.get("page"))[:32], since)


def view(state: State, draft: bool = False) -> Json:
    """`parts` holds children by component id; `offers` names the tools that apply."""
    charts = solve_view(state, draft)
    order, no_run = run_order(state, charts)
    parts = words(state, charts)
    parts |= {"notices": notices(state, charts, no_run), "numbers": theory_numbers(charts)}
    offers = [name for name, each in views().items() if each.applies(state.scenario)]
    keys = view_of(state).zoom_keys
    return {
        "link": to_query(state),
        "view": view_name(state),
        "panels": [_panel(chart, keys[index], state) for index, chart in enumerate(charts)],
        "parts": parts,
        "offers": offers + [tool for chart in charts for tool in chart.offers()],
        "run": order,
    }


def _panel(chart: Chart, zoom_key: str, state: State) -> Json:
    """`source` says which of the simulated scenarios belongs in the figure."""
    figure = chart.figure()
    figure["layout"]["uirevision"] = f"{chart.kind} {chart.zoom}"
    return {
        "kind": chart.kind,
        "zoomKey": zoom_key,
        "source": sources(state).index(chart.scenario) if chart.sampled else None,
        "title": chart.title,
        "summary": chart.summary,
        "figure": figure,
    }


def lag(request: Json) -> Json:
    """Answer {link} with a notice if the lag is too long for the curve that is drawn."""
    scenario = requested_state(request).scenario
    return {"notice": None if missing_theory(scenario) else _lag_notice(scenario)}


def _lag_notice(scenario: Scenario) -> object:
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted) or estimator.finite_lag:
        return None
    try:
        exact = estimator.model_dump() | {"finite_lag": True}
        finite = Scenario.from_dict(scenario.to_dict() | {"estimator": exact})
        check_limits(finite)
        gap = solved(short_lag_gap, scenario)
    except (ScenarioError, Refused):
        return None  # no sample has such a lag either
    except ArithmeticError:
        gap = None
    misses = estimator.lag >= _LONG_LAG * scenario.steps if gap is None else gap > _VISIBLE_GAP
    return lag_notice(scenario, missing_theory(finite) is None) if misses else None
