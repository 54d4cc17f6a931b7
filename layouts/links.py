"""Links, version 1: a `State` as readable text, and back.

A link is a query such as `v=1&r=0.5&assets.tau=5&estimator=lagged&estimator.lag=10&seed=3`.
A part's kind stands under the part's name and its fields under dotted names, as in the messages
of a `ScenarioError`. A pinned scenario repeats those keys after `pin.`. Lists are joined by commas.
"""

import re
import reprlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import fields
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, urlencode

from rmtcov import Scenario, ScenarioError
from rmtcov.plots.style import Window
from rmtcov.scenario import KINDS, PARAMETERS, evaluate

from .state import RUN_PARAMETERS, State
from .views import views

VERSION = "1"
PIN = "pin."
Values = dict[str, str]
_FARTHEST = 1e30  # of a zoom's ends, well within the single precision in which curves are sent
_SLIDER_KEY = re.compile(r"r|(assets|distribution|estimator)\.[a-z_]{1,20}(\.\d\d?)?")
_DEFAULTS = {field.name: field.default for field in fields(State)[1:] if field.name != "pin"}


def explorer_link(scenario: Scenario, **settings: Any) -> str:
    """The address, relative to any page, that opens `scenario` with these `State` fields."""
    return f"./?{to_query(State(scenario, **settings))}"


def to_query(state: State) -> str:
    """The link's text, without the fields that have their default."""
    return urlencode(to_values(state, brief=True), safe=",")


def split_query(query: str) -> Values:
    """The keys and values of a link, not yet checked."""
    return dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True))


def to_values(state: State, brief: bool = False) -> Values:
    """The state as text by key; if `brief`, without defaults."""
    values = {"v": VERSION, **scenario_values(state.scenario, brief)}
    for name, default in _DEFAULTS.items():
        if not brief or getattr(state, name) != default:
            values[name] = text(getattr(state, name))
    if state.pin:
        values |= {PIN + key: value for key, value in scenario_values(state.pin, True).items()}
    return values


def scenario_values(scenario: Scenario, brief: bool = False) -> Values:
    """The scenario's share of a link. A value that `follows` its rule is left out."""
    values = {"r": text(scenario.r), "n": text(scenario.n)}
    for name in KINDS:
        part = getattr(scenario, name)
        values[name] = part.kind
        for field, info in type(part).model_fields.items():
            value = getattr(part, field)
            rule = (key := part.parameter(field)) and PARAMETERS[key].follows
            follows = rule and value == evaluate(rule, {f"{name}.{k}": it for k, it in part})
            if field != "kind" and not follows and not (brief and value == info.default):
                values[f"{name}.{field}"] = text(value)
    return values


def text(value: object) -> str:
    """One value of a link; numbers survive the round trip exactly."""
    if isinstance(value, tuple | list):
        return ",".join(map(text, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return repr(float(value)).removesuffix(".0").replace("e+", "e")
    return "" if value is None else str(value)


def from_values(values: Mapping[str, str]) -> State:
    """Check a link's values; a `ScenarioError` names every key that is wrong."""
    problems: dict[str, str] = {}
    if values.get("v", VERSION) != VERSION:
        problems["v"] = f"must be {VERSION}, not {reprlib.repr(values['v'])}"
    settings = {}
    for name in _DEFAULTS.keys() & values.keys():
        try:
            settings[name] = _READERS[name](values[name])
        except ValueError as error:
            problems[name] = str(error)
    rest = {key: value for key, value in values.items() if key != "v" and key not in _DEFAULTS}
    pinned = {key.removeprefix(PIN): rest.pop(key) for key in list(rest) if key.startswith(PIN)}
    for name, prefix, own in [("scenario", "", rest), ("pin", PIN, pinned)]:
        try:
            if own or not prefix:
                settings[name] = _scenario(own)
        except ScenarioError as error:
            problems |= {prefix + key: problem for key, problem in error.problems.items()}
    if problems:
        raise ScenarioError(problems)
    return State(**settings)


def _scenario(values: Mapping[str, str]) -> Scenario:
    mapping: dict[str, Any] = {name: {} for name in KINDS}
    problems = {}
    for key, value in values.items():
        name, _, field = key.partition(".")
        if key in ("r", "n"):
            mapping[key] = _number(value)
        elif key in KINDS:
            mapping[key]["kind"] = value
        elif name in KINDS and field != "kind":
            mapping[name][field] = _field(field, value)
        else:
            problems[key[:40]] = "is an unknown key"
    try:
        scenario = Scenario.from_dict(mapping)
    except ScenarioError as error:
        problems |= {key.removesuffix(".kind"): said for key, said in error.problems.items()}
    if problems:
        raise ScenarioError(problems)
    return scenario


def _field(name: str, value: str) -> object:
    if value in ("true", "false"):
        return value == "true"
    items = [_number(item) for item in value.split(",")]
    return items if name in ("variances", "shares") or len(items) > 1 else items[0]


def _number(value: str) -> float | str:
    """The number that `value` spells, or else the text itself, for the error to quote."""
    try:
        number = float(value.replace("−", "-"))
    except ValueError:
        return value
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


def _count(name: str, value: str) -> float:
    return RUN_PARAMETERS[name].check(_number(value))


def _choice(choices: Mapping[str, object], value: str) -> object:
    if value not in choices:
        raise ValueError(f"must be one of {', '.join(choices)}, not {reprlib.repr(value)}")
    return choices[value]


def _window(value: str) -> Window | None:
    if not value:
        return None
    with suppress(ValueError):  # not four numbers
        x0, x1, y0, y1 = (float(_number(item)) for item in value.split(","))
        if -_FARTHEST < x0 < x1 < _FARTHEST and -_FARTHEST < y0 < y1 < _FARTHEST:
            return x0, x1, y0, y1
    raise ValueError(f"must be x0,x1,y0,y1 with x0 < x1 and y0 < y1, not {reprlib.repr(value)}")


def _axes(value: str) -> tuple[str, ...]:
    """The scenario may change under them, so a key that it lacks is no error."""
    keys = tuple(value.split(",")) if value else ()
    if len(keys) not in (0, 2) or not all(map(_SLIDER_KEY.fullmatch, keys)):
        raise ValueError(f"must be two keys, such as assets.tau,r, not {reprlib.repr(value)}")
    return keys


_flag = partial(_choice, {"true": True, "false": False})
_READERS: dict[str, Callable[[str], Any]] = {
    **{name: _flag for name, default in _DEFAULTS.items() if isinstance(default, bool)},
    **{name: partial(_count, name) for name in RUN_PARAMETERS},
    "view": partial(_choice, {view: view for view in views()}),
    "overlays": lambda value: tuple(dict.fromkeys(filter(None, value.split(",")))),
    "axes": _axes,
    "zoom": _window,
    "zoom2": _window,
    "preset": str,
    "lesson": str,
}
