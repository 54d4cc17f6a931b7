"""The controls, built from the parameters' declarations.

A control names its key of the link in `data-key`, and in `data-when` the values for which it is
shown; assets/explorer/controls.mjs keeps it in step with the state.
"""

import math
from typing import Any

from dash import dcc, html

from rmtcov.scenario import KINDS, PARAMETERS, Parameter
from rmtcov.teaching.published import OVERLAYS

from ..state import RUN_PARAMETERS
from ..widgets import aria, button, data
from .fields import MOST_SECTORS, fields_of

_SHIFTED = "estimator=lagged,symmetrised"
_PLACED_APART = ("tau", "lag", "sectors.variances", "sectors.shares")


def controls() -> html.Aside:
    """The whole panel."""
    return html.Aside(
        [
            html.Section(
                [
                    _segments("estimator"),
                    _number("r", "r"),
                    _number("assets.tau", "tau", when="assets=sectors,power-law"),
                    _number("estimator.lag", "lag", when=_SHIFTED),
                ],
                className="group",
            ),
            _group("Assets", [_menu("assets"), _sectors(), *_numbers_of("assets")]),
            _group("Returns", [_menu("distribution"), *_numbers_of("distribution"), _stable()]),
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


def _number(key: str, declared: str, when: str | None = None, sector: int | None = None) -> Any:
    """A slider with a box to type in and a button that plays it."""
    parameter = PARAMETERS.get(declared) or RUN_PARAMETERS[declared]
    name = declared.replace(".", "-") + ("" if sector is None else f"-{sector + 1}")
    of = "" if sector is None else f" of sector {sector + 1}"
    spoken = f"{parameter.label} {parameter.symbol}".strip() + of
    low, high, step = _track(parameter)
    label = [parameter.label, " ", _symbol(parameter.symbol), _unseen(of)]
    playable = key not in ("samples", "n")
    return html.Div(
        [
            html.Label(label, htmlFor=f"{name}-slider"),
            button(f"Play {spoken}", "play", "quiet icon-only play") if playable else None,
            html.Label(f"Value of {spoken}", htmlFor=f"{name}-box", className="visually-hidden"),
            dcc.Input(id=f"{name}-box", type="text", className="box", spellCheck=False),
            dcc.Input(
                id=f"{name}-slider", type="range", min=low, max=high, step=step, className="slider"
            ),
            *_explanation(name, parameter.meaning),
        ],
        className="control number",
        title=None if sector is None else parameter.meaning,
        **data(key=key, when=when, sector=sector, log=parameter.log or None, high=high),
    )


def _track(parameter: Parameter) -> tuple[float, float, float]:
    """A logarithmic slider runs over log₁₀ of its value, in hundredths."""
    low, high, step = parameter.slider
    if parameter.log:
        return round(math.log10(low), 2), round(math.log10(high), 2), 0.01
    return low, high, step


def _symbol(symbol: str) -> html.Var:
    letter, _, subscript = symbol.partition("_")
    return html.Var([letter, html.Sub(subscript)] if subscript else letter)


def _unseen(words: str) -> html.Span | None:
    return html.Span(words, className="visually-hidden") if words else None


def _numbers_of(part: str) -> list[Any]:
    """A slider for each numeric field of a part, shown for the kinds that have it."""
    owners: dict[tuple[str, str], list[str]] = {}
    for kind in KINDS[part]:
        for field in fields_of(part, kind):
            declared = KINDS[part][kind].parameter(field)
            if kind != "profile" and declared and declared not in _PLACED_APART:
                owners.setdefault((f"{part}.{field}", declared), []).append(kind)
    return [_number(*names, when=f"{part}={','.join(kinds)}") for names, kinds in owners.items()]


def _sectors() -> html.Div:
    cards = [
        html.Div(
            [
                html.H3(f"Sector {index + 1}"),
                button(
                    f"Remove sector {index + 1}", "close", "quiet icon-only", **data(remove=index)
                ),
                _number("assets.variances", "sectors.variances", sector=index),
                _number("assets.shares", "sectors.shares", sector=index),
                _number("assets.tau", "tau", sector=index),
            ],
            className="sector",
        )
        for index in range(MOST_SECTORS)
    ]
    beyond = html.P(id="more-sectors", className="hint")
    add = button("Add a sector", "plus", id="add-sector")
    return html.Div([*cards, beyond, add], id="sectors", **data(when="assets=sectors"))


def _kind_hints(part: str) -> list[html.P]:
    return [
        html.P(KINDS[part][kind].summary, className="hint", **data(when=f"{part}={kind}"))
        for kind in KINDS[part]
    ]


def _segments(part: str) -> html.Div:
    options = [
        html.Button(KINDS[part][kind].title, type="button", **data(choose=f"{part}={kind}"))
        for kind in KINDS[part]
    ]
    group = html.Div(options, className="segments", role="group", **aria(label=part.capitalize()))
    return html.Div([group, *_kind_hints(part)], className="control")


def _menu(part: str) -> html.Div:
    options = [html.Option(KINDS[part][kind].title, value=kind) for kind in KINDS[part]]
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


def _stable() -> html.Div:
    meaning = "Simulate independent stable entries: a different law from the curve's."
    return _switch(
        "independent", "Independent entries", meaning, "distribution=levy", toggle="independent"
    )


def _simulation() -> list[Any]:
    real = _switch("real", "Real entries", "Draw real returns, not complex ones.", toggle="real")
    return [*(_number(key, key) for key in ("n", "samples", "seed")), real]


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
