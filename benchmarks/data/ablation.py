"""What each part of the default cleaner buys: python -m benchmarks.data.ablation FOLDER

Each row switches one part off. The folder is that of benchmarks.data.real.
"""

import argparse
import warnings
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from unittest.mock import patch

import numpy as np

from benchmarks.data.cleaning import CASES, cleaned
from benchmarks.data.real import future_loss, windows
from benchmarks.data.tables import generators, heading, row
from rmtcov.arrays import Floats
from rmtcov.data.cleaning import cleaner, estimates, formulas, held_out
from rmtcov.data.numerics.components import as_correlation
from rmtcov.data.standardised import DataWarning
from tests.data.panels import Rng
from tests.data.populations import loss, share_classes, shared_events, shared_step

_BEST_BLEND = held_out.best_blend
PARTS = {
    "nothing": nullcontext(),
    "the tree": patch.object(cleaner, "MOST_DENSE", 0),
    "its clusters alone": patch.object(
        held_out, "best_blend", lambda quarters, tried: _BEST_BLEND(quarters, tried[:-1])
    ),
    "tight groups": patch.object(estimates, "restore_tight_groups"),
    "components that no fold shows": patch.object(estimates, "_MISSED", np.inf),
    "the formula's check of its components": patch.object(formulas, "_MOST_GAIN", 1),
    "damping of extreme steps": patch.object(held_out, "_WILD", 1e9),
}


def pair(make: Callable[[Rng], Floats]) -> float:
    """The largest loss of correlation between the first two series, in five panels."""
    panels = [make(rng) for rng in generators("pair", 5)]
    return max((np.corrcoef(x.T) - as_correlation(cleaned("auto", x)))[0, 1] for x in panels)


def simulated(name: str) -> float:
    known = map(CASES[name], generators(name, 3))
    return float(np.mean([loss(cleaned("auto", panel), truth) for panel, truth in known]))


def real(path: Path) -> float:
    """On every third window."""
    some = list(windows(path.stem, np.load(path)["X"].astype(float)))[::3]
    return float(np.mean([future_loss(cleaned("auto", past), future) for past, future, _ in some]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    warnings.simplefilter("ignore", DataWarning)  # of the very steps and events that are planted
    columns = {
        "`traffic207`": partial(real, folder / "traffic207.npz"),
        "`temperature127`": partial(real, folder / "temperature127.npz"),
        "Memory in the noise": partial(simulated, "the same, memory in the noise only"),
        "Share classes": partial(pair, partial(share_classes, n=200, steps=120)),
        "Early step": partial(pair, partial(shared_step, share=0.08)),
        "Three events": partial(pair, partial(shared_events, count=3, size=35)),
    }
    heading("Switched off", *columns)
    for name, part in PARTS.items():
        with part:
            row([name, *(f"{measure():.3f}" for measure in columns.values())])


if __name__ == "__main__":
    main()
