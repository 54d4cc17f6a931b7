"""`rmtcov analyze`: read a file, test it, fit the models and clean its covariance."""

import argparse
import sys
import textwrap
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from ..data import conclusions
from ..data.cleaning import METHODS, Cleaned, clean
from ..data.export import covariance_csv
from ..data.fitting import Fit, Fits, fit
from ..data.lags import LagScan, LagTest, lag_scan, lag_test
from ..data.reading import Panel, ReadError, read
from ..data.reading.options import Options, choices
from ..data.signals import Signals, signals
from .arguments import whole_number
from .output import print_json

_WIDTH = 100
_SIGNALS_SHOWN = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="CSV, TSV, text, xlsx, npy, zip, gzip, or -")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")
    parser.add_argument("--lag", type=whole_number(1), default=1, help="the lag to test (1)")
    parser.add_argument("--seed", type=whole_number(0), default=0, help="for the tests (0)")
    parser.add_argument("--method", choices=METHODS, default="auto", help="how to clean (auto)")
    parser.add_argument("--covariance", metavar="OUT.csv", help="write the cleaned covariance")
    reading = parser.add_argument_group("reading", "What is not given is guessed.")
    for name, field in Options.model_fields.items():
        how: dict[str, Any] = {"choices": ("auto", *choices(name))} if choices(name) else {}
        if field.annotation is bool:
            how = {"action": "store_true"}
        elif name == "series":
            how = {"nargs": "+", "action": "extend", "metavar": "NAME"}
        reading.add_argument(_flag(name), help=field.description, **how)


def run(arguments: argparse.Namespace) -> None:
    panel = _read(arguments)
    found = signals(panel, arguments.seed)
    test = lag_test(panel, arguments.lag, arguments.seed)
    scan = lag_scan(panel, seed=arguments.seed)
    cleaned = clean(panel, arguments.method)
    if arguments.covariance:
        with open(arguments.covariance, "w", encoding="utf-8", newline="") as file:
            file.writelines(covariance_csv(cleaned.covariance))
    fits = fit(panel)
    answers = {
        "structure": conclusions.structure(found, scan),
        "kind": conclusions.kind(fits),
        "covariance": conclusions.covariance(cleaned, panel),
    }
    if arguments.json:
        document = _document(panel, found, test, scan, fits, cleaned)
        print_json(
            {"version": 1, "conclusions": {k: asdict(a) for k, a in answers.items()}} | document
        )
        return
    steps, n = panel.frame.shape
    _section(f"Read {n:,} series over {steps:,} time steps (r = {n / steps:.3g})", _notes(panel))
    _section("Test", [found.summary, *_loadings(found), test.summary, scan.summary])
    _section("Fit", [fits.summary, *(_ranked(k, each) for k, each in enumerate(fits, 1))])
    where = f"Written to {arguments.covariance}." if arguments.covariance else None
    _section("Clean", [cleaned.summary, where or "Add --covariance OUT.csv to save the matrix."])
    for key, answer in answers.items():
        _section(conclusions.QUESTIONS[key], [f"{answer.answer}. {answer.meaning}"])


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _read(arguments: argparse.Namespace) -> Panel:
    options = {name: getattr(arguments, name) for name in Options.model_fields}
    try:
        return read(sys.stdin.buffer if arguments.file == "-" else arguments.file, **options)
    except ReadError as error:
        hint = f" (See {_flag(error.option)}.)" if error.option else ""
        raise ReadError(_printable(f"{error}{hint}")) from None


def _printable(text: str) -> str:
    """Names come from the file, and must not steer the terminal."""
    return "".join(character if character.isprintable() else "?" for character in text)


def _section(title: str, lines: Iterable[str]) -> None:
    print(title)
    for line in lines:
        print(
            textwrap.fill(_printable(line), _WIDTH, initial_indent="  ", subsequent_indent="    ")
        )
    print()


def _notes(panel: Panel) -> list[str]:
    return [f"Warning: {note}" if note in panel.warnings else note for note in panel.notes]


def _loadings(found: Signals) -> Iterable[str]:
    for signal in found.loadings.columns[:_SIGNALS_SHOWN]:
        strongest = conclusions.strongest(found, signal, 5)
        yield f"{signal}: " + ", ".join(f"{name} {value:+.2f}" for name, value in strongest)


def _ranked(rank: int, model: Fit) -> str:
    values = "".join(f"; {each}" for each in model.parameters)
    verdict = "fits" if model.fits else "does not fit"
    return f"{rank}. {model.name}: score +{model.score:,.1f}, {verdict}{values}"


def _document(
    panel: Panel, found: Signals, test: LagTest, scan: LagScan, fits: Fits, cleaned: Cleaned
) -> dict[str, Any]:
    return {
        "reading": {
            "n": panel.frame.shape[1],
            "steps": len(panel.frame),
            "series": list(panel.frame.columns),
            **_pick(panel, "notes", "warnings", "settings"),
        },
        "signals": _pick(found, "count", "threshold", "eigenvalues", "summary")
        | {"loadings": found.loadings.to_numpy().T},
        "lag_test": _pick(test, "lag", "p_value", "eigenvalues", "summary"),
        "lag_scan": _pick(scan, "lags", "p_values", "adjusted", "significant", "summary"),
        "fit": {"summary": fits.summary, "models": [_model(each) for each in fits]},
        "clean": _pick(cleaned, "method", "eigenvalues", "summary"),
    }


def _model(model: Fit) -> dict[str, Any]:
    return _pick(model, "name", "score", "p_value", "fits", "scale") | {
        "scenario": model.scenario.to_dict(),
        "parameters": [_pick(each, "name", "value", "low", "high") for each in model.parameters],
    }


def _pick(result: object, *fields: str) -> dict[str, Any]:
    return {name: getattr(result, name) for name in fields}
