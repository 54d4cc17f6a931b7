"""How often the screening raises each concern: python -m benchmarks.data.screening"""

from collections.abc import Callable

import numpy as np
import pandas as pd
from scipy.signal import butter, lfilter

from benchmarks.data.tables import generators, heading, panel_count, row
from rmtcov.arrays import Floats
from rmtcov.data.screening.outcome import Provenance
from rmtcov.data.screening.screen import screen
from tests.data import panels as make
from tests.data.panels import Rng


def walks(rng: Rng, n: int, steps: int, common: float = 0) -> Floats:
    return (rng.normal(size=(steps, n)) + common * rng.normal(size=(steps, 1))).cumsum(axis=0)


def seasons(rng: Rng, years: int) -> Floats:
    angles = 2 * np.pi * (np.arange(365 * years) / 365 + rng.random())
    return 8 * np.sin(angles)[:, None] + 0.5 * make.gaussian(rng, 4, len(angles), 10)


PANELS: dict[str, Callable[[Rng], Floats]] = {
    "walks, 12 × 25": lambda rng: walks(rng, 12, 25),
    "walks, 3 × 300": lambda rng: walks(rng, 3, 300),
    "walks that move almost as one, 8 × 500": lambda rng: walks(rng, 8, 500, 5),
    "τ = 15, 100 × 200": lambda rng: make.gaussian(rng, 100, 200, 15),
    "τ = 2, 5 × 30": lambda rng: make.gaussian(rng, 5, 30, 2),
    "low-pass noise, 8 × 1,000": lambda rng: lfilter(
        *butter(4, 0.02), rng.normal(size=(1500, 8)), axis=0
    )[500:],
    "a smooth season, 2 years": lambda rng: seasons(rng, 2),
    "a smooth season, 3 years": lambda rng: seasons(rng, 3),
    "market, 40 × 300": lambda rng: make.market(rng, 40, 300),
    "market, 5 × 300": lambda rng: make.market(rng, 5, 300),
    "market, 10 × 30": lambda rng: make.market(rng, 10, 30),
    "market, 200 × 60": lambda rng: make.market(rng, 200, 60),
    "τ = 1, 30 × 200, transposed": lambda rng: make.gaussian(rng, 30, 200, 1).T,
    "white, 30 × 200, transposed": lambda rng: make.gaussian(rng, 30, 200).T,
    "a shared shift of 3σ, 10 × 300": lambda rng: (
        make.gaussian(rng, 10, 300) + 3 * (np.arange(300) > 190)[:, None]
    ),
}
# A word that each concern's refusal or text has.
CONCERNS = {"Refused as walks": "levels", "Transposed": "orientation", "Artefact": "strongest"}


def main() -> None:
    count = panel_count(__doc__, 200)
    heading("Panel, N × T", *CONCERNS)
    for name, panel in PANELS.items():
        found = [screen(pd.DataFrame(panel(rng)), Provenance()) for rng in generators(name, count)]
        said = [" ".join(each.refusal + each.caveat for each in one.concerns) for one in found]
        row([name, *(f"{np.mean([x in text for text in said]):.0%}" for x in CONCERNS.values())])


if __name__ == "__main__":
    main()
