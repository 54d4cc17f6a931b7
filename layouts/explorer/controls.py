"""The controls, built from the parameters' declarations.

A control names its key of the link in `data-key`, and in `data-when` the values for which it is
shown; assets/explorer/controls.mjs keeps it in step with the state.
"""

import json
import math
from typing import Any

from dash import html

from rmtcov.scenario import KINDS, PARAMETERS, Parameter
from rmtcov.scenario.parameter import Rule
from rmtcov.teaching.published import OVERLAYS
from rmtcov.teaching.sliders import WHITENED_RATIO

from ..state import RUN_PARAMETERS
from ..widgets import aria, button, data

_SHIFTED = "estimator=lagged,symmetrised"
_INDEPENDENT = "assets=sectors,power-law"
_LEVY = "distribution=levy"
_PLACED_APART = ("tau", "lag", "period", "factor", "sectors.", "profile.")
_DYNAMICS = "Divide by c(0), as DMD and TICA do: dots become periods and decay times."
# What dividing by c(0) cancels, each with the condition under which it does.
_CANCELLED = {
    **dict.fromkeys(["sectors.variances", "factors", "power-law.mu", "power-law.lambda_min"]),
    **dict.fromkeys(["student.theta", "levy.gamma"]),
    **dict.fromkeys(["levy.alpha", "levy.beta"], "independent=false"),
    "student.mu": "distribution=student-common",
}
# A drag stops short of r = 1, where c(0) has no inverse. The slider runs over log₁₀ r.
_TOPS_OF_R = (round(math.log10(top), 2) for top in (WHITENED_RATIO, PARAMETERS["r"].slider[1]))
_REACH = {"r": ("if", "estimator.whiten", *_TOPS_OF_R)}
_MOST_CARDS = 5
# The keys of a list, and their declarations. The first has one entry for each item.
_SECTOR = {
    "assets.variances": "sectors.variances",
    "assets.shares": "sectors.shares",
    "assets.tau": "tau",
    "assets.period": "period",
}
_FACTOR = {
    "assets.factors": "factors",
    "assets.factor_tau": "factor_tau",
    "assets.factor_period": "factor_period",
}


def controls() -> html.Aside:
    """The whole panel. What matters most comes first, so that it is in sight on a small screen."""
    variance = _number("assets.variances", "sectors.variances", item=0)
    stable = "Simulate independent stable entries: a different law from the curve's."
    first = [
        _segments("estimator"),
        _switch("whiten", "Show the dynamics", _DYNAMICS, _SHIFTED, toggle="estimator.whiten"),
        _number("r", "r"),
        _number("assets.tau", "tau", when=_INDEPENDENT),
        _number("estimator.lag", "lag", when=_SHIFTED),
        _list(_SECTOR, [html.Div(variance, className="single")], "assets=sectors", fewest=1),
        _menu("distribution"),
        *_numbers_of("distribution"),
        _switch("independent", "Independent entries", stable, _LEVY, toggle="independent"),
    ]
    assets = [
        _menu("assets"),
        *_numbers_of("assets"),
        _number("assets.period", "period", when=_INDEPENDENT),
        _list(_SECTOR, _cards("sector", _SECTOR), "assets=sectors", fewest=1),
        _list(_FACTOR, _cards("factor", _FACTOR), _INDEPENDENT, fewest=0),
    ]
    return html.Aside(
        [
            html.Section(first, className="group"),
            _group("Assets", assets),
            _group("Simulation", _simulation()),
            _group("Estimator", [*_numbers_of("estimator"), *_lag_switches()]),
            _group("Overlays", _overlays(), id="overlays"),
        ],
        id="controls",
        **aria(label="Controls"),
    )


def _group(title: str, children: list[Any], **props: Any) -> html.Section:
    return html.Section([html.H2(title), *children], className="group", **props)


def _explanation(name: str, meaning: str) -> list[html.P]:
    return [
        html.P(meaning, className="hint", id=f"{name}-hint"),
        html.P(className="problem", id=f"{name}-problem", **aria(live="polite")),
    ]


def _number(
    key: str, declared: str, when: str | None = None, item: int | None = None, noun: str = ""
) -> html.Div:
    """A slider with a box to type in and a button that plays it. The script adds the inputs."""
    parameter = PARAMETERS.get(declared) or RUN_PARAMETERS[declared]
    place = (item or 0) + 1
    name = declared.replace(".", "-") + (f"-{place}" if noun else "")
    of = f" of {noun} {place}" if noun else ""
    spoken = f"{parameter.label} {parameter.symbol}".strip() + of
    unseen = html.Span(of, className="visually-hidden") if of else None
    label = [parameter.label, " ", _symbol(parameter.symbol), unseen]
    playable = key not in ("samples", "n")
    return html.Div(
        [
            html.Label(label, htmlFor=f"{name}-slider"),
            html.Label(f"Value of {spoken}", htmlFor=f"{name}-box", className="visually-hidden"),
            html.Div(className="inputs"),
            button(f"Play {spoken}", "play", "quiet icon-only play") if playable else None,
            _cancelled(declared) if declared in _CANCELLED else None,
            *_explanation(name, parameter.meaning),
        ],
        className="control number",
        title=parameter.meaning if noun else None,
        **data(key=key, name=name, when=when, item=item, **_track(parameter, _REACH.get(key))),
    )


def _cancelled(declared: str) -> html.P:
    text = html.Span(
        "No effect on the dynamics: c(0) cancels it.", **data(when=_CANCELLED[declared])
    )
    return html.P(text, className="cancelled", **data(when="estimator.whiten=true"))


def _track(parameter: Parameter, reach: Rule | None) -> dict[str, object]:
    """A logarithmic slider runs over log₁₀ of its value, in hundredths."""
    low, high, step = parameter.slider
    if parameter.log:
        low, high, step = round(math.log10(low), 2), round(math.log10(high), 2), 0.01
    marks = {
        "log": parameter.log,
        "integer": parameter.integer,
        "least": parameter.or_zero and low,  # between 0 and this the slider has no values
        "follows": parameter.follows and json.dumps(parameter.follows),
        "reach": (top := reach or parameter.reach) and json.dumps(top),
    }
    ends = {"min": 0 if parameter.or_zero else low, "max": high, "step": step}
    return ends | {name: value for name, value in marks.items() if value}


def _symbol(symbol: str) -> html.Var:
    letter, _, subscript = symbol.partition("_")
    return html.Var([letter, html.Sub(subscript)] if subscript else letter)


def _numbers_of(part: str) -> list[Any]:
    """A slider for each numeric field of a part, shown for the kinds that have it."""
    owners: dict[tuple[str, str], list[str]] = {}
    for kind, owner in KINDS[part].items():
        for field in owner.model_fields:
            declared = owner.parameter(field)
            if declared and not declared.startswith(_PLACED_APART):
                owners.setdefault((f"{part}.{field}", declared), []).append(kind)
    return [_number(*names, when=f"{part}={','.join(kinds)}") for names, kinds in owners.items()]


def _list(keys: dict[str, str], children: list[Any], when: str, fewest: int) -> html.Div:
    """Controls for the items of a list, which assets/explorer/lists.mjs edits."""
    first, *others = keys
    marks = {"list": first, "with": ",".join(others), "start": PARAMETERS[keys[first]].start}
    return html.Div(children, className="list", **data(when=when, fewest=fewest, **marks))


def _cards(noun: str, keys: dict[str, str]) -> list[Any]:
    cards = []
    for item in range(_MOST_CARDS):
        name = f"{noun} {item + 1}"
        remove = button(f"Remove {name}", "close", "quiet icon-only", **data(remove=item))
        sliders = [_number(key, declared, item=item, noun=noun) for key, declared in keys.items()]
        cards.append(html.Div([html.H3(name.capitalize()), remove, *sliders], className="item"))
    return [*cards, html.P(className="hint more"), button(f"Add a {noun}", "plus", **data(add=""))]


def _kind_hints(part: str) -> list[html.P]:
    return [
        html.P(owner.summary, className="hint", **data(when=f"{part}={kind}"))
        for kind, owner in KINDS[part].items()
    ]


def _segments(part: str) -> html.Div:
    options = [
        html.Button(owner.title, type="button", **data(choose=f"{part}={kind}"))
        for kind, owner in KINDS[part].items()
    ]
    group = html.Div(options, className="segments", role="group", **aria(label=part.capitalize()))
    return html.Div([group, *_kind_hints(part)], className="control")


def _menu(part: str) -> html.Div:
    options = [html.Option(owner.title, value=kind) for kind, owner in KINDS[part].items()]
    menu = html.Select(options, id=part, **aria(label=f"Kind of {part}"), **data(part=part))
    return html.Div([menu, *_kind_hints(part)], className="control")


def _switch(name: str, label: str, meaning: str, when: str | None = None, **keys: str) -> html.Div:
    switch = html.Button(
        label,
        id=name,
        type="button",
        role="switch",
        className="switch",
        **aria(checked="false", describedby=f"{name}-hint"),
        **data(**keys),
    )
    return html.Div([switch, *_explanation(name, meaning)], className="control", **data(when=when))


def _simulation() -> list[Any]:
    real = _switch("real", "Real entries", "Draw real returns, not complex ones.", toggle="real")
    seamless = "Series with memory end where they began, so wrapping leaves no jump."
    periodic = _switch("periodic", "Periodic series", seamless, toggle="periodic")
    return [*(_number(key, key) for key in ("n", "samples", "seed")), real, periodic]


def _lag_switches() -> list[html.Div]:
    wrap = "Count time modulo T; otherwise the sum stops at T − t."
    finite = "Solve at this t/T, not for t ≪ T. The lag then reaches T/2."
    return [
        _switch("wrap", "Wrap around", wrap, _SHIFTED, toggle="estimator.wrap"),
        _switch("finite-lag", "Finite-lag theory", finite, _SHIFTED, toggle="estimator.finite_lag"),
    ]


def _overlays() -> list[html.Div]:
    """Each answer from the server says which of these are offered."""
    softened = "How finite N softens the edge: predicted, and fitted to the samples."
    published = "A published formula that misses the histogram."
    return [
        _switch("erfc", "Edge profile (erfc)", softened, offer="erfc", toggle="erfc"),
        *(_switch(key, name, published, offer=key, overlay=key) for key, name in OVERLAYS.items()),
    ]
