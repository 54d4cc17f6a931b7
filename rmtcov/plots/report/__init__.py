"""The whole analysis of a file as one HTML page, which needs no server and no network."""

import base64
import hashlib
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined
from markupsafe import Markup
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from ... import __version__
from ...data.reading.options import as_flags, checked
from ...data.report import conclusions
from ...data.report.findings import Findings
from ...text import capitalised, time_text
from ..data import Captioned, charts

_SIGNALS_SHOWN, _SERIES_SHOWN, _PAIRS_SHOWN, _MODELS_SHOWN = 10, 6, 10, 3
_CORNER = 6, 5  # the rows and columns of the data that are shown


@dataclass(frozen=True)
class Origin:
    """Where a panel came from: enough to name it, and to read it again.

    `file` is the argument of `rmtcov analyze`. If that is "-", `feed` may hold the command that
    prints the file. `options` are those that were given to `read`.
    """

    title: str
    file: str
    options: Mapping[str, Any] = field(default_factory=dict)
    credit: str = ""
    feed: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Section:
    title: str
    texts: list[str]
    charts: list[Captioned]
    table: pd.DataFrame | None = None


def report(findings: Findings, origin: Origin) -> bytes:
    """The reading, the conclusions, the figures, and the command that makes the page again."""
    panel, refusal = findings.panel, conclusions.no_verdict(findings.panel)
    sections = [] if refusal else _sections(findings)
    figures = [chart.figure for section in sections for chart in section.charts]
    # plotly.js is five megabytes, and is left out where there is nothing to draw.
    scripts = [get_plotlyjs(), _part("draw.js")] if figures else []
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    page = environment.from_string(_part("page.html")).render(
        origin=origin,
        panel=panel,
        span=[time_text(time) for time in panel.frame.index[[0, -1]]],
        corner=_corner(panel.frame),
        questions=conclusions.QUESTIONS,
        answers=conclusions.conclusions(findings),
        sections=sections,
        command=command(findings, origin),
        flags=lambda remedy: shlex.join(as_flags(remedy)),
        version=__version__,
        style=Markup(_part("page.css")),
        scripts=[Markup(script) for script in scripts],
        allowed_scripts=" ".join(map(_hash, scripts)),
        # In JSON, < stands only inside strings. Escaped, it cannot close the script element.
        drawing=Markup(to_json_plotly(figures).replace("<", "\\u003c")),
    )
    return page.encode(errors="replace")  # A file's name need not be valid Unicode.


def command(findings: Findings, origin: Origin) -> str:
    """The line for a POSIX shell that makes the same report."""
    given = checked(origin.options).model_dump(exclude_defaults=True)
    for name, default in (("lag", 1), ("seed", 0), ("method", "auto")):
        if (value := getattr(findings, name)) != default:
            given[name] = value
    file = f"./{origin.file}" if origin.file[:1] in "-~" and origin.file != "-" else origin.file
    output = "report-2.html" if file == "report.html" else "report.html"
    line = shlex.join(["rmtcov", "analyze", file, *as_flags(given), "--html", output])
    return f"{shlex.join(origin.feed)} | {line}" if origin.feed else line


def _part(name: str) -> str:
    return (files(__name__) / name).read_text("utf-8")


def _hash(script: str) -> str:
    """How a content security policy names the one inline script that it lets run."""
    text = script.replace("\r\n", "\n")  # as the browser reads it
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _corner(frame: pd.DataFrame) -> pd.DataFrame:
    corner = frame.iloc[: _CORNER[0], : _CORNER[1]].map("{:.4g}".format)
    corner.insert(0, str(frame.index.name).title(), corner.index.map(time_text), True)
    return corner


def _sections(findings: Findings) -> list[_Section]:
    def section(title: str, *results: Any, table: pd.DataFrame | None = None) -> _Section:
        drawn = [chart for result in results for chart in charts(result).values()]
        return _Section(title, [result.summary for result in results], drawn, table)

    model = section("The model", findings.fits, table=_models(findings))
    if profile := findings.fits[0].explanation:
        for sentences in (profile.learnt, profile.judged):
            model.texts.append(" ".join(each for each in sentences if each not in profile.summary))
    return [
        section("At equal times", findings.signals, table=_loadings(findings)),
        section("Across time", findings.lag_test, findings.scan),
        section("Who leads whom", findings.leads, table=_pairs(findings)),
        model,
        section("The cleaned covariance", findings.cleaned),
    ]


def _loadings(findings: Findings) -> pd.DataFrame:
    found, rows = findings.signals, []
    for k, signal in enumerate(found.loadings.columns[:_SIGNALS_SHOWN]):
        strongest = conclusions.strongest(found, signal, _SERIES_SHOWN)
        share = found.eigenvalues[k] / len(found.eigenvalues)
        rows.append([k + 1, f"{share:.1%}", ", ".join(f"{n} {r:+.2f}" for n, r in strongest)])
    return pd.DataFrame(rows, columns=["Signal", "Variance", "Series most correlated with it"])


def _pairs(findings: Findings) -> pd.DataFrame:
    numbers = ["correlation", "first_half", "second_half"]
    pairs = findings.leads.sure_pairs.head(_PAIRS_SHOWN)
    table = pairs[["leader", "follower"]].join(pairs[numbers].map("{:+.2f}".format))
    return table.rename(columns=lambda name: name.replace("_", " ").capitalize())


def _models(findings: Findings) -> pd.DataFrame:
    rows = [
        [capitalised(model.name), "; ".join(map(str, model.parameters))]
        for model in findings.fits
        if model.fits and model.parameters
    ]
    return pd.DataFrame(rows[:_MODELS_SHOWN], columns=["Best models that fit", "Estimates"])
