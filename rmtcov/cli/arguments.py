"""Arguments that several subcommands take."""

import argparse
import json
import os
import sys
from collections.abc import Callable
from contextlib import nullcontext

from ..scenario import Scenario

_LARGEST_SCENARIO = 2**24  # bytes; a mistyped name must not have us read a whole disk image


def add_scenario(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "scenario", type=path, metavar="SCENARIO.json", help="a scenario file, or - for stdin"
    )
    parser.add_argument("--json", action="store_true", help="print the whole result as JSON")


def load_scenario(name: str) -> Scenario:
    if name == "-" and sys.stdin is None:
        raise ValueError("stdin is closed; give the name of a scenario file")
    with nullcontext(sys.stdin.buffer) if name == "-" else open(name, "rb") as stream:
        content = stream.read(_LARGEST_SCENARIO + 1)
    source = "stdin" if name == "-" else name
    if len(content) > _LARGEST_SCENARIO:
        raise ValueError(f"{source} has over {_LARGEST_SCENARIO // 2**20} MB, so it is no scenario")
    try:
        mapping = json.loads(content)  # from bytes, it finds UTF-8, UTF-16 and byte-order marks
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{source} is not JSON: {error}") from None
    return Scenario.from_dict(mapping)


def path(text: str) -> str:
    """An argparse type that expands ~, which a shell leaves alone in quotes and after `--flag=`."""
    return os.path.expanduser(text)


def whole_number(low: int, high: int | None = None) -> Callable[[str], int]:
    """An argparse type for the whole numbers from `low` to `high`."""
    allowed = f"of at least {low}" if high is None else f"from {low} to {high}"

    def parse(text: str) -> int:
        if text.isdecimal() and low <= int(text) and (high is None or int(text) <= high):
            return int(text)
        raise argparse.ArgumentTypeError(f"must be a whole number {allowed}, not {text!r}")

    return parse
