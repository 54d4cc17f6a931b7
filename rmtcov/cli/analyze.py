"""`rmtcov analyze`: read a file, and answer the questions about it.

The analyses are imported only when they run, so that `--help` does not wait for SciPy or pandas.
"""

import argparse
import os
import shlex
import sys
from typing import TYPE_CHECKING, Any

from ..data.methods import METHODS
from ..data.reading.options import Options, ReadError, as_flags, choices
from ..files import refuse_to_overwrite, replacing
from .arguments import path, whole_number
from .output import print_json, printable

if TYPE_CHECKING:
    from ..data.panel import Panel
    from ..data.report.findings import Findings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", type=path, help="a table: text, a workbook, Parquet, …, or -"
    )
    parser.add_argument("--details", action="store_true", help="add each method's figures")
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
    findings = _findings(arguments)
    written = [_write_covariance(findings, arguments.covariance)] if arguments.covariance else []
    if arguments.html:
        _write_report(findings, arguments)
        written.append(f"The report was written to {arguments.html}.")
    _print(findings, arguments, written)
    for failure in findings.failures:
        if failure.is_our_fault:  # Now that the other answers are out, show where it happened.
            raise RuntimeError(str(failure)) from failure.error


def _findings(arguments: argparse.Namespace) -> "Findings":
    """What rules out every analysis is refused here, before anything is written."""
    from ..data.report.findings import Findings
    from ..data.testing.lags import check_lag

    panel = _read(arguments)
    if arguments.missing != "model" or arguments.lag > 1:  # gaps may leave enough only to clean
        check_lag(panel, arguments.lag)
    return Findings(panel, arguments.lag, arguments.seed, arguments.method, sys.stderr.isatty())


def _write_covariance(findings: "Findings", name: str) -> str:
    from ..data.report.export import covariance_csv

    if (cleaned := findings.optional("cleaned")) is None:
        raise findings.failures[0].error
    with replacing(name) as file:
        file.writelines(line.encode() for line in covariance_csv(cleaned.covariance))
    doubt = "" if cleaned.screening.allows_verdict else ", but it is not recommended"
    return f"The covariance was written to {name}{doubt}."


def _print(findings: "Findings", arguments: argparse.Namespace, written: list[str]) -> None:
    from ..data.report.document import document
    from ..data.report.sections import sections
    from .terminal import text

    if arguments.json:
        print_json(document(findings))
    else:
        print(text(findings.panel, sections(findings), arguments.details, written))


def _write_report(findings: "Findings", arguments: argparse.Namespace) -> None:
    from ..plots.report import Origin, report  # Only a report needs Plotly.

    title = "Standard input" if arguments.file == "-" else os.path.basename(arguments.file)
    page = report(findings, Origin(title, arguments.file, _options(arguments)))
    with replacing(arguments.html) as file:
        file.write(page)


def _options(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in Options.model_fields}


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _read(arguments: argparse.Namespace) -> "Panel":
    from .. import read

    options = _options(arguments)
    try:
        return read(sys.stdin.buffer if arguments.file == "-" else arguments.file, **options)
    except ReadError as error:
        hint = f" (See {_flag(error.option)}.)" if error.option else ""
        hint = f" Add {shlex.join(as_flags(error.remedy))}" if error.remedy else hint
        raise ReadError(printable(f"{error}{hint}")) from None
