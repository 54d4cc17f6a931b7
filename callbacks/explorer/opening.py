"""From a link or a scenario file to a state. A broken link opens with all that was sound in it."""

import json
import re
from dataclasses import replace

from dash import Dash, Input, Output

from layouts.explorer.fields import starts
from layouts.lessons import steps
from layouts.links import PIN, Values, scenario_values, split_query, to_values
from layouts.state import State, preset_state
from rmtcov import Scenario, ScenarioError
from rmtcov.plots.style import Json
from rmtcov.presets import FIRST_SCREEN, presets
from rmtcov.scenario import KINDS, PARAMETERS
from rmtcov.service import Refused, check_limits

from ..api import answer
from .checking import LONGEST_TEXT, checked_state, field, requested_state

_MOST_REPAIRS = 6  # rounds, since mending one key can bring another fault to light
_MOST_NAMED = 5  # faults in the message


def register(app: Dash) -> None:
    ends = Output("opened", "data"), Input("opening", "data")
    app.callback(*ends, prevent_initial_call=True)(open_request)


def open_request(request: object) -> Json:
    """Answer {link} or {link, name, file} as `open_link` does, or with no `values`."""
    opened = answer(_open, request)
    return {"values": None, "message": opened["problem"]} if "problem" in opened else opened


def _open(request: Json) -> Json:
    if "file" not in request:
        return open_link(field(request, "link", str)) | {"origin": "history"}
    try:
        scenario = _read_scenario(str(request["file"]))
    except (ScenarioError, Refused) as error:
        raise Refused(f"{field(request, 'name', str)[:80]} was not loaded: {error}") from None
    state = _with_scenario(requested_state(request), scenario) if request.get("link") else None
    return _opened(state or State(scenario), "", fixed=True) | {"origin": "file"}


def _with_scenario(state: State, scenario: Scenario) -> State:
    """A file holds a scenario alone, so the way of looking at it stays where it still applies."""
    if scenario.estimator.kind != state.scenario.estimator.kind:
        state = replace(state, zoom=None, zoom2=None, lock=False)
    if scenario != state.scenario:
        state = replace(state, scenario=scenario, preset="", lesson="")
    return state


def open_link(query: str) -> Json:
    """What the page needs of a link: see `Opened` in assets/shared/types.d.ts."""
    given = split_query(query[:LONGEST_TEXT])
    state, message = _repaired(_expanded(given))
    return _opened(state, message, fixed="n" in given and not (state.preset or state.lesson))


def _opened(state: State, message: str, fixed: bool) -> Json:
    return {
        "values": to_values(state),
        "message": message,
        "fixed": fixed,
        "steps": _lesson_of(state),
        "embedded": _sliders_of(state) if state.embed else None,
    }


def _lesson_of(state: State) -> list[Json]:
    """All the steps of the state's lesson, so that the page can turn to any without asking."""
    lesson = steps()[state.lesson].lesson if state.lesson else None
    return [
        {
            "values": to_values(step.state),
            "revealed": step.prediction and to_values(step.prediction.state),
            "controls": step.controls,
            "panel": step.panel,
            "numbers": step.numbers,
            "title": step.title,
            "named": [" ".join(bold.split()) for bold in re.findall(r"\*\*([^*]+)\*\*", step.text)],
        }
        for step in steps().values()
        if step.lesson == lesson
    ]


def _sliders_of(state: State) -> list[str]:
    """The keys of an embedded figure's sliders: the usual ones, and any that its scenario uses."""
    used = [key for key in scenario_values(state.scenario, brief=True) if "." in key]
    return ["r", "assets.tau", "assets.variances", *used]


def _repaired(values: Values) -> tuple[State, str]:
    said: list[str] = []
    for _ in range(_MOST_REPAIRS):
        try:
            return checked_state(values), _message(said, "Defaults stand in for that.")
        except Refused as error:
            said = [str(error).rstrip(".")]
            break
        except ScenarioError as error:
            said = said or [f"{key} {problem}" for key, problem in error.problems.items()]
            for key in error.problems:
                values = _mended(values, key)
    return preset_state(FIRST_SCREEN), _message(said, "This is the first screen instead.")


def _message(said: list[str], remedy: str) -> str:
    return f"This link is broken: {'; '.join(said[:_MOST_NAMED])}. {remedy}" if said else ""


def _in_scenario(key: str) -> bool:
    return key.partition(".")[0] in ("r", "n", *KINDS)


def _expanded(values: Values) -> Values:
    """A link without a scenario stands for its lesson's step, its preset or the first screen."""
    if any(map(_in_scenario, values)):
        return values
    name = values.get("preset", "")
    step = steps().get(values.get("lesson", ""))
    base = step.state if step else preset_state(name if name in presets() else FIRST_SCREEN)
    return to_values(base) | values


def _mended(values: Values, key: str) -> Values:
    """Drop a bad key with all that hangs on it; give a missing one its starting value."""
    key = "pin" if key.startswith(PIN) else re.sub(r"\.\d+$", "", key)
    kept = {k: v for k, v in values.items() if not (k[:40] == key or k.startswith(f"{key}."))}
    if _in_scenario(key):
        kept.pop("preset", None)  # its caption is about other values
    if key in values or not _in_scenario(key):
        return kept
    part = key.partition(".")[0]
    start = starts().get(values.get(part, ""), {}).get(key, {}).get("value")
    first = str(PARAMETERS["r"].start) if key == "r" else start
    return kept | ({key: first} if first else {})


def _read_scenario(text: str) -> Scenario:
    if len(text) > LONGEST_TEXT:
        raise Refused("a scenario file has at most 100 kB.")
    try:
        mapping = json.loads(text.removeprefix("\ufeff"))
    except (ValueError, RecursionError) as error:
        raise Refused(f"it is not JSON ({error})") from None
    scenario = Scenario.from_dict(mapping)
    check_limits(scenario)
    return scenario
