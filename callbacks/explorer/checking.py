"""Nothing from a browser is used before it has passed through here."""

import reprlib
from collections.abc import Mapping
from typing import TypeVar

from layouts.lessons import steps
from layouts.links import from_values, split_query
from layouts.state import State
from rmtcov import ScenarioError
from rmtcov.plots.style import Json
from rmtcov.presets import presets
from rmtcov.service import check_limits
from rmtcov.teaching.published import OVERLAYS

T = TypeVar("T")
LONGEST_TEXT = 100_000


def field(request: Json, name: str, kind: type[T]) -> T:
    """One field of a request, which must have this type."""
    value = request.get(name)
    if type(value) is not kind:
        raise ScenarioError({name: f"must be of type {kind.__name__}, not {reprlib.repr(value)}"})
    if isinstance(value, str) and len(value) > LONGEST_TEXT:
        raise ScenarioError({name: f"must have at most {LONGEST_TEXT:,} characters"})
    return value


def checked_state(values: Mapping[str, str]) -> State:
    """A state whose names all exist and whose scenarios are within the server's limits."""
    state = from_values(values)
    names: list[tuple[str, str, Mapping]] = [
        ("preset", state.preset, presets()),
        ("lesson", state.lesson, steps()),
    ]
    names += [("overlays", key, OVERLAYS) for key in state.overlays]
    unknown = {
        key: f"must be a known name, such as {next(iter(known))}, not {reprlib.repr(name)}"
        for key, name, known in names
        if name and name not in known
    }
    if unknown:
        raise ScenarioError(unknown)
    for scenario in filter(None, (state.pin, state.scenario)):
        check_limits(scenario)
    return state


def requested_state(request: Json) -> State:
    """The state in a request's link."""
    return checked_state(split_query(field(request, "link", str)))
