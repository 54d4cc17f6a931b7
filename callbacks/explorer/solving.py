"""The cached calls into the theory that a view needs."""

from dataclasses import replace
from functools import cache, partial

from layouts.explorer.plan import CURVES, GRIDS, Slot, Solved, first_tau, is_lagged, pair, slots
from layouts.figures.memory import tau_axis
from layouts.state import State
from rmtcov import NoTheory, Scenario
from rmtcov.service import cached, check_limits
from rmtcov.spectra.picture import Picture, density_map, picture
from rmtcov.teaching.finite_edge import edge_profile
from rmtcov.teaching.phase_diagram import edges_against_tau
from rmtcov.teaching.published import overlay, overlays

# (final, draft)
_GRID_SIZES = {"map": (200, 56), "surface": (112, 40)}
_EDGE_POINTS = (17, 7)


def solved_picture(
    scenario: Scenario, draft: bool = False, span: tuple[float, float] | None = None
) -> Picture:
    """Raises `NoTheory` or `NotConverged`."""
    return cached("picture", (scenario, draft, span), partial(picture, scenario, draft, span))


def attempt(scenario: Scenario, draft: bool = False) -> tuple[Picture | None, str]:
    """The picture, or in words why there is none."""
    try:
        return solved_picture(scenario, draft), ""
    except (NoTheory, ArithmeticError) as error:
        return None, _trouble(error)


def _trouble(error: Exception) -> str:
    reason = str(error).rstrip(".")
    if isinstance(error, NoTheory):
        return f"No theory here, so Monte Carlo stands alone. {reason}."
    return f"No curve is drawn, because the solve failed ({reason})."


def solve_view(state: State, draft: bool = False) -> list[Solved]:
    """Everything that the view's panels draw, but for Monte Carlo."""
    attempt_once = cache(partial(attempt, draft=draft))
    solved = []
    for slot in slots(state):
        own, trouble = attempt_once(slot.scenario)
        comparable = slot.pin and is_lagged(slot.pin) == is_lagged(slot.scenario)
        pinned = attempt_once(slot.pin)[0] if comparable else None
        solved.append(Solved(slot, own, trouble, pinned))
        try:
            solved[-1] = replace(solved[-1], **_details(slot, own, state, draft))
        except (NoTheory, ArithmeticError) as error:
            solved[-1] = replace(solved[-1], trouble=_trouble(error))
    return solved


def _details(slot: Slot, own: Picture | None, state: State, draft: bool) -> dict:
    scenario, zoom = slot.scenario, slot.zoom
    if slot.kind == "edges":
        return {"edges": _edges(slot, draft)}
    if slot.kind in GRIDS and own:
        size, window = _GRID_SIZES[slot.kind][draft], zoom or own.window
        check_limits(scenario, grid=size)
        solve = partial(density_map, scenario, window, size)
        return {"grid": cached("map", (scenario, window, size), solve)}
    details: dict = {}
    if slot.kind in CURVES and own and zoom and not draft:
        span = (max(zoom[0], 0) if own.lagged else zoom[0], zoom[1])
        if span[0] < span[1]:
            details["close_up"] = solved_picture(scenario, span=span)
    if slot.kind == "radial":
        details["overlays"] = {
            key: cached("overlay", (scenario, key), partial(overlay, scenario, key))
            for key in state.overlays
            if key in overlays(scenario)
        }
        if state.erfc and own:
            details["profile"] = cached("erfc", scenario, partial(edge_profile, scenario))
    return details


def _edges(slot: Slot, draft: bool) -> tuple:
    """The curves do not depend on the present τ, so dragging it solves nothing."""
    shifted = pair(slot.scenario)[1]
    scenario = shifted.model_copy(update={"assets": shifted.assets.model_copy(update={"tau": 0.0})})
    taus = tau_axis(first_tau(slot.scenario), slot.zoom, _EDGE_POINTS[draft])
    solve = partial(edges_against_tau, scenario, taus)
    return taus, cached("edges", (scenario, taus.tolist()), solve)
