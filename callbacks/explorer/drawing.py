"""The answer to a change of state: figures, words, numbers and the order for a simulation."""

from functools import partial

from layouts.explorer.notices import lag_notice, notices
from layouts.explorer.numbers import theory_numbers
from layouts.explorer.plan import CURVES, Solved, view_of, views
from layouts.explorer.story import story
from layouts.figures import panel
from layouts.links import to_query
from layouts.plotting import Json
from layouts.state import State
from rmtcov import Scenario, ScenarioError
from rmtcov.scenario import Shifted
from rmtcov.service import Refused, cached, check_limits
from rmtcov.spectra.coverage import missing_theory
from rmtcov.teaching.finite_edge import has_edge_profile
from rmtcov.teaching.phase_diagram import short_lag_gap
from rmtcov.teaching.published import overlays

from .checking import requested_state
from .sampling import run_order
from .solving import solve_view

_VISIBLE_GAP = 0.03  # of the spectrum's size
_LONG_LAG = 0.1  # t/T from which to warn when the gap cannot be computed


def theory(request: Json) -> Json:
    """Answer {link, draft}."""
    return view(requested_state(request), bool(request.get("draft")))


def view(state: State, draft: bool = False) -> Json:
    """`parts` holds children by component id; `offers` names the tools that apply."""
    solved = solve_view(state, draft)
    order, no_run = run_order(state, solved)
    parts: Json = {
        "story": story(state),
        "notices": notices(state, solved, no_run),
        "numbers": theory_numbers(solved),
    }
    if not draft:
        parts["lag-notice"] = _lag_notice(state.scenario) if solved[-1].picture else None
    return {
        "link": to_query(state),
        "view": view_of(state),
        "panels": [panel(each, state) for each in solved],
        "parts": parts,
        "offers": _offers(state.scenario, solved),
        "run": order,
    }


def _offers(scenario: Scenario, solved: list[Solved]) -> list[str]:
    kinds = {each.slot.kind for each in solved}
    offers = views(scenario)
    if kinds & set(CURVES):
        offers.append("log")
    if kinds - {"edges", "surface"}:
        offers.append("pin")
    if "radial" in kinds:
        offers += [*overlays(scenario), *["erfc"] * has_edge_profile(scenario)]
    return offers


def _lag_notice(scenario: Scenario) -> object:
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted) or estimator.finite_lag:
        return None
    try:
        exact = estimator.model_dump() | {"finite_lag": True}
        finite = Scenario.from_dict(scenario.to_dict() | {"estimator": exact})
        check_limits(finite)
        gap = cached("lag gap", scenario, partial(short_lag_gap, scenario))
    except (ScenarioError, Refused):
        return None  # no sample has such a lag either
    except ArithmeticError:
        gap = None
    misses = estimator.lag >= _LONG_LAG * scenario.steps if gap is None else gap > _VISIBLE_GAP
    return lag_notice(scenario, missing_theory(finite) is None) if misses else None
