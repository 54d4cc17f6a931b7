"""What the data benchmarks share: their one option, their seeds and their tables."""

import argparse
import warnings
import zlib
from collections.abc import Iterable, Iterator

import numpy as np

from rmtcov.data.standardised import DataWarning

warnings.simplefilter("ignore", DataWarning)  # many panels are awkward on purpose


def panel_count(description: str | None, default: int) -> int:
    """Read `--panels` from the command line."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--panels", type=int, default=default, help=f"default {default}")
    return parser.parse_args().panels


def generators(case: str, panels: int) -> Iterator[np.random.Generator]:
    """One generator a panel, seeded by the case's name, so that rows do not affect each other."""
    return (np.random.default_rng([zlib.crc32(case.encode()), k]) for k in range(panels))


def row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    """Start a Markdown table."""
    print()
    row(cells)
    print("|" + "---|" * len(cells))
