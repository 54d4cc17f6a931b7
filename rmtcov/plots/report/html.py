"""The whole analysis of a file as one HTML page, which needs no server and no network."""

import base64
import hashlib
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from ... import __version__
from ...data.reading.options import as_flags, checked
from ...data.report.findings import Findings
from ...data.report.reading import corner, overview
from ...data.report.sections import QUESTIONS, sections
from ..data import Captioned, charts, choices

_CHOICES_SHOWN = 3  # signals or modes, each with its pattern and its course in time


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


def report(findings: Findings, origin: Origin) -> bytes:
    """The reading, the conclusions, the figures, and the command that makes the page again."""
    panel, answers = findings.panel, sections(findings)
    evidence = [(each, _charts(each.result)) for one in answers.values() for each in one.evidence]
    figures = [chart.figure for _, drawn in evidence for chart in drawn]
    # plotly.js is five megabytes, and is left out where there is nothing to draw.
    scripts = [get_plotlyjs(), _part("draw.js")] if figures else []
    environment = Environment(autoescape=True, undefined=StrictUndefined)
    page = environment.from_string(_part("page.html")).render(
        origin=origin,
        panel=panel,
        overview=overview(panel),
        corner=corner(panel),
        questions=QUESTIONS,
        answers=answers,
        evidence=evidence,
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
    return (files(__package__) / name).read_text("utf-8")


def _hash(script: str) -> str:
    """How a content security policy names the one inline script that it lets run."""
    text = script.replace("\r\n", "\n")  # as the browser reads it
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _charts(result: Any) -> list[Captioned]:
    chosen = list(choices(result).values())[:_CHOICES_SHOWN]
    return [*charts(result).values(), *(chart for pair in chosen for chart in pair)]
