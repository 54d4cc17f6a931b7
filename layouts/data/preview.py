"""How the file was read."""

import json

from dash import html

from rmtcov.data.panel import Remedy
from rmtcov.data.reading import Panel
from rmtcov.data.reading.options import Options
from rmtcov.data.report.reading import corner
from rmtcov.text import duration, listed, time_text

from ..widgets import aria, button, data, notice, stat
from .options import in_labels
from .pieces import Props, fill, table

_VALUES = {"prices": "Prices, as log returns", "changes": "Changes", "as-is": "Used as they are"}


def preview(panel: Panel) -> Props:
    notes = html.Ul(
        [html.Li(in_labels(note)) for note in panel.notes if note not in panel.warnings],
        className="data-notes",
        tabIndex=0,
        **aria(label="Every guess made and everything dropped"),
    )
    details = html.Div([_corner(panel), notes], className="data-pair")
    return fill(
        preview=[_facts(panel), details],
        warnings=[
            notice([in_labels(warning), *remedy_button(panel.remedies.get(warning, {}))], "warning")
            for warning in panel.warnings
        ],
    )


def remedy_button(remedy: Remedy) -> list[html.Button]:
    """A button that sets these options of the reader, or none if there are none."""
    if not remedy:
        return []
    label = ", ".join(_action(name, value) for name, value in remedy.items())
    return [button(label, look="data-remedy", **data(remedy=json.dumps(remedy)))]


def _action(option: str, value: str | tuple[str, ...]) -> str:
    words = [value] if isinstance(value, str) else value
    if option == "exclude":
        return f"Exclude {words[0][:30] if len(words) == 1 else f'these {len(words):,} series'}"
    return f"Set {Options.model_fields[option].title} to {listed(words, 3)[:30]}"


def _facts(panel: Panel) -> html.Div:
    (steps, n), times = panel.frame.shape, panel.frame.index
    orientation = panel.settings["orientation"].replace("-", " ").capitalize()
    facts = [
        stat("Series, N", f"{n:,}", id="data-n"),
        stat("Time steps, T", f"{steps:,}", id="data-steps"),
        stat("r = N/T", f"{n / steps:.3g}"),
        stat("Values", _VALUES[panel.settings["values"]]),
        stat("Orientation", f"{orientation}, {panel.settings['form']}"),
        stat("Span", f"{time_text(times[0])} to {time_text(times[-1])}"),
    ]
    if panel.step is not None:
        facts.append(stat("Step", duration(1, panel.step)))
    return html.Div(facts, className="stats")


def _corner(panel: Panel) -> html.Div:
    cells = corner(panel)
    rows = [
        html.Tr([html.Th(time, scope="row"), *map(html.Td, rest)]) for time, *rest in cells.rows
    ]
    return table(cells.title, list(cells.head), rows)
