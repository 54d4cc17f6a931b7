"""`rmtcov analyze`: read a file, test it, fit the models and clean its covariance."""

import argparse
import os
import shlex
import sys
import textwrap
from collections.abc import Iterable
from typing import Any

from ..data.cleaning import METHODS
from ..data.fitting import Fits
from ..data.panel import Remedy
from ..data.reading import Panel, ReadError, read
from ..data.reading.options import Options, as_flags, choices
from ..data.report import conclusions
from ..data.report.document import document
from ..data.report.export import covariance_csv
from ..data.report.findings import Findings
from ..files import refuse_to_overwrite, replacing
from .arguments import path, whole_number
from .output import print_json, printable

_WRAPPER = textwrap.TextWrapper(
    100, "  ", subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
)
_NO_BREAK = "\N{NO-BREAK SPACE}"
_SIGNALS_SHOWN, _SERIES_SHOWN, _RIVALS_SHOWN = 10, 5, 2


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=path, help="a table: text, a workbook, Parquet, …, or -"
    )
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    parser.add_argument(
        "--lag", type=whole_number(1), default=1, help="for the lag test and leads (1)"
    )
    parser.add_argument("--seed", type=whole_number(0), default=0, help="for the random draws (0)")
    parser.add_argument("--method", choices=METHODS, default="auto", help="how to clean (auto)")
    parser.add_argument(
        "--covariance", metavar="OUT.csv", type=path, help="write the cleaned covariance"
    )
    parser.add_argument(
        "--html", metavar="OUT.html", type=path, help="write a report with the figures"
    )
    reading = parser.add_argument_group("reading", "What is not given is guessed.")
    for name, field in Options.model_fields.items():
        how: dict[str, Any] = {"choices": ("auto", *choices(name))} if choices(name) else {}
        if field.annotation is bool:
            how = {"action": "store_true"}
        elif name in ("series", "exclude"):
            how = {"nargs": "+", "action": "extend", "metavar": "NAME"}
        reading.add_argument(_flag(name), help=field.description, **how)


def run(arguments: argparse.Namespace) -> None:
    outputs = [output for output in (arguments.covariance, arguments.html) if output]
    for output in outputs:
        # With `analyze - < f`, the input file goes by the name of standard input.
        refuse_to_overwrite("/dev/stdin" if arguments.file == "-" else arguments.file, output)
    if len({os.path.realpath(output) for output in outputs}) < len(outputs):
        raise ValueError("--covariance and --html name the same file; choose two names")
    options = arguments.lag, arguments.seed, arguments.method
    findings = Findings(_read(arguments), *options, progress=sys.stderr.isatty())
    findings.lag_test  # noqa: B018  A lag that is too long is refused before anything is written.
    if arguments.covariance:
        with replacing(arguments.covariance) as file:
            file.writelines(line.encode() for line in covariance_csv(findings.cleaned.covariance))
    if arguments.html:
        _write_report(findings, arguments)
    if arguments.json:
        print_json(document(findings))
        return
    panel = findings.panel
    steps, n = panel.frame.shape
    _section(f"Read {n:,} series over {steps:,} time steps (r = {n / steps:.3g})", _notes(panel))
    refusal = conclusions.no_verdict(panel)
    _section("Test", [f"{refusal.answer}."] if refusal else _tests(findings))
    _section("Fit", [f"{refusal.answer}."] if refusal else _fits(findings.fits))
    _section("Clean", _cleaning(findings, arguments.covariance, recommended=not refusal))
    for key, answer in conclusions.conclusions(findings).items():
        text = f"{answer.answer}. {answer.meaning}{_advice(answer.remedy)}"
        _section(conclusions.QUESTIONS[key], [text])


def _write_report(findings: Findings, arguments: argparse.Namespace) -> None:
    from ..plots.report import Origin, report  # Only a report needs Plotly.

    title = "Standard input" if arguments.file == "-" else os.path.basename(arguments.file)
    page = report(findings, Origin(title, arguments.file, _options(arguments)))
    with replacing(arguments.html) as file:
        file.write(page)


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in Options.model_fields}


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _read(arguments: argparse.Namespace) -> Panel:
    options = _options(arguments)
    try:
        return read(sys.stdin.buffer if arguments.file == "-" else arguments.file, **options)
    except ReadError as error:
        hint = f" (See {_flag(error.option)}.)" if error.option else ""
        hint = f" Add {shlex.join(as_flags(error.remedy))}" if error.remedy else hint
        raise ReadError(printable(f"{error}{hint}")) from None


def _section(title: str, lines: Iterable[str]) -> None:
    print(title)
    for line in lines:
        text = _NO_BREAK.join(map(printable, line.split(_NO_BREAK)))
        print(_WRAPPER.fill(text).replace(_NO_BREAK, " "))
    print()


def _advice(remedy: Remedy) -> str:
    """Joined by no-break spaces, so that the flags stay on one line."""
    return f" Add {shlex.join(as_flags(remedy)).replace(' ', _NO_BREAK)}" if remedy else ""


def _notes(panel: Panel) -> Iterable[str]:
    for note in panel.notes:
        advice = _advice(panel.remedies.get(note, {}))
        yield f"Warning: {note}{advice}" if note in panel.warnings else note


def _tests(findings: Findings) -> Iterable[str]:
    found = findings.signals
    yield found.summary
    for signal in found.loadings.columns[:_SIGNALS_SHOWN]:
        strongest = conclusions.strongest(found, signal, _SERIES_SHOWN)
        yield f"{signal}: " + ", ".join(f"{name} {value:+.2f}" for name, value in strongest)
    yield from (findings.lag_test.summary, findings.scan.summary, findings.leads.summary)


def _fits(fits: Fits) -> Iterable[str]:
    yield fits.summary
    if explanation := fits[0].explanation:
        yield from explanation.learnt
        yield from (sentence for sentence in explanation.judged if sentence not in fits.summary)
    simple = [model for model in fits if not model.explanation]
    fitting = [model for model in simple if model.fits]
    for model in [model for model in fitting if model is not fits[0]][:_RIVALS_SHOWN]:
        values = "".join(f"; {each}" for each in model.parameters)
        yield f"Also fits: {model.name}, score +{model.score:,.1f}{values}"
    count = len(fitting) or "None"
    fit = "fit" if len(fitting) > 1 else "fits"
    yield f"{count} of the {len(simple)} simple models {fit}; --json has the estimates of all."


def _cleaning(findings: Findings, written: str | None, recommended: bool) -> Iterable[str]:
    if not (recommended or written):
        yield "No covariance is recommended."
        return
    cleaned = findings.cleaned
    yield cleaned.summary
    if len(cleaned.held_out):
        losses = cleaned.held_out.rename({"choice": "the default"}).items()
        yield "Held-out losses: " + ", ".join(f"{name} {loss:.3f}" for name, loss in losses) + "."
    yield f"Written to {written}." if written else "Add --covariance OUT.csv to save the matrix."
