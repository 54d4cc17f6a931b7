"""Picks the subcommand, and turns what it raises into a message and an exit status."""

import argparse
import logging
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from importlib import import_module

from .. import __version__, jit
from ..errors import NotConverged, NoTheory
from ..machine import use_one_blas_thread
from .output import guarded_streams, printable

_COMMANDS = {
    "serve": "Run the dashboard.",
    "theory": "Solve for the limiting spectrum of a scenario.",
    "simulate": "Draw Monte Carlo eigenvalues of a scenario.",
    "analyze": "Test, fit and clean the series in a data file.",
}

# The first match gives the exit status and the start of the message.
_FAILURES: dict[type[BaseException], tuple[int, str]] = {
    NoTheory: (3, "no theory: "),
    NotConverged: (4, "the solver did not converge: "),
    MemoryError: (1, "not enough memory; smaller sizes or less extreme values need less"),
    ConnectionError: (1, ""),
    ChildProcessError: (1, ""),
    ValueError: (2, ""),
    OSError: (2, ""),
    KeyboardInterrupt: (130, "interrupted"),
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    with guarded_streams():
        arguments = _parser(chosen=words[0] if words else "").parse_args(words)
        use_one_blas_thread()
        with _announcing_compilation() if arguments.command != "serve" else nullcontext():
            return _run(arguments)


@contextmanager
def _announcing_compilation() -> Iterator[None]:
    """The server has its log for this."""
    log, handler = logging.getLogger(jit.__name__), logging.StreamHandler(sys.stderr)
    log.setLevel(logging.INFO)
    log.addHandler(handler)
    try:
        yield
    finally:
        log.removeHandler(handler)


def _run(arguments: argparse.Namespace) -> int:
    try:
        arguments.run(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # as in `rmtcov ... | head`; without this, exit would flush again
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except tuple(_FAILURES) as error:
        status, start = next(entry for kind, entry in _FAILURES.items() if isinstance(error, kind))
        print(f"rmtcov {arguments.command}: {start}{printable(_describe(error))}", file=sys.stderr)
        return status
    return 0


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rmtcov", description="Spectra of equal-time and time-lagged covariance estimators."
    )
    parser.add_argument("--version", action="version", version=f"rmtcov {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in _COMMANDS.items():
        # An abbreviation that works today would break when a flag is added.
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == chosen:
            module = import_module(f".{name}", __package__)
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    return parser


def _describe(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}"
    return "" if isinstance(error, MemoryError) else str(error)  # NumPy's speaks of its arrays
