"""Arguments that several subcommands take."""

import argparse
import json
import sys
from collections.abc import Callable
from pathlib import Path

from ..scenario import Scenario


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scenario", metavar="SCENARIO.json", help="a scenario file, or - for stdin")
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")


def load_scenario(name: str) -> Scenario:
    content = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
    try:
        mapping = json.loads(content)  # from bytes, it finds UTF-8, UTF-16 and byte-order marks
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{'stdin' if name == '-' else name} is not JSON: {error}") from None
    return Scenario.from_dict(mapping)


def whole_number(low: int, high: int | None = None) -> Callable[[str], int]:
    """An argparse type for the whole numbers from `low` to `high`."""
    allowed = f"of at least {low}" if high is None else f"from {low} to {high}"

    def parse(text: str) -> int:
        if text.isdecimal() and low <= int(text) and (high is None or int(text) <= high):
            return int(text)
        raise argparse.ArgumentTypeError(f"must be a whole number {allowed}, not {text!r}")

    return parse
