"""A place for each option of the reader, which assets/data/controls.mjs fills with a native input.

Dash's own lists, checkboxes and sliders cannot be given names that a screen reader finds.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from dash import html

from rmtcov.data.reading.options import Options, choices

from ..widgets import button, data

_MAIN = ("values", "missing", "start", "end", "step", "standardise", "remove_market", "orientation")
_TICKED = ("series", "exclude")
_FROM_FILE = ("member", "sheet", "table", "time_column")
_NAME = rf"\b(?:{'|'.join(Options.model_fields)})\b"
_NAMES = rf"{_NAME}(?:(?:, | and | or ){_NAME})*"
# Most options are named by common words, so only their place in a sentence gives them away.
_MENTION = re.compile(
    rf"(?:(?<=[Ss]et )|(?<=some with )|(?<=it to )){_NAMES}"
    rf"|(?:^|(?<=, so )|(?<=\. )){_NAMES}(?= cannot be | leaves? | needs )"
)


def in_labels(message: str) -> str:
    """A message of the library, with each keyword and choice as the page's controls have it."""

    def label(name: re.Match[str]) -> str:
        return f"“{Options.model_fields[name[0]].title}”"

    message = _MENTION.sub(lambda names: re.sub(_NAME, label, names[0]), message)
    for choice in (each for name in Options.model_fields for each in choices(name)):
        message = message.replace(f'"{choice}"', f"“{choice.replace('-', ' ')}”")
    return message


def main_options() -> html.Div:
    return html.Div([_control(name) for name in _MAIN], className="data-options")


def series_options() -> html.Details:
    tools = html.Div(
        [
            html.Label("Search, or paste names", htmlFor="data-series-search"),
            html.Div(id="data-series-place"),
            button("Keep only these", id="data-series-only"),
            button("All", id="data-series-all", title="Tick those shown"),
            button("None", id="data-series-none", title="Untick those shown"),
            html.Span(id="data-series-found", className="muted", role="status"),
        ],
        className="row",
    )
    names = html.Fieldset(
        [html.Legend("Series to keep (all, if none is ticked)"), html.Div(id="data-series")]
    )
    return html.Details(
        [html.Summary("Choose series"), html.Div([tools, names], className="stack")],
        id="data-option-series",
    )


def other_options() -> html.Details:
    names = [name for name in Options.model_fields if name not in (*_MAIN, *_TICKED)]
    controls = html.Div([_control(name) for name in names], className="data-options")
    return html.Details([html.Summary("Change the other guesses"), controls], id="data-more")


def _control(name: str) -> html.Div:
    field = Options.model_fields[name]
    kind = "select" if choices(name) or name in _FROM_FILE else "text"
    return html.Div(
        [
            html.Label(field.title, htmlFor=f"data-input-{name}"),
            html.Div(**data(input=name, kind="checkbox" if field.annotation is bool else kind)),
            html.P(field.description, id=f"data-hint-{name}", className="muted data-small"),
        ],
        id=f"data-option-{name}",
        className="data-option",
    )


def guesses(settings: Mapping[str, str], offers: Mapping[str, Sequence[str]]) -> dict[str, Any]:
    """For each option, what the reader settled on and the [value, label] pairs it can take."""
    found = {}
    for name in Options.model_fields:
        fixed = {choice: choice.replace("-", " ") for choice in choices(name)}
        offered = enumerate(offers.get(name, ()), 1)
        items = [*fixed.items()] or [(str(k) if name == "table" else x, x) for k, x in offered]
        guess = settings.get(name, "")
        needless = name in ("member", "sheet", "table") and len(items) < 2
        found[name] = {"guess": fixed.get(guess, guess), "items": items, "hidden": needless}
    return found
