"""False signals in noise, and planted signals found: python -m benchmarks.data.signals"""

from collections.abc import Callable

import numpy as np
from scipy.signal import lfilter

import rmtcov
from benchmarks.data.tables import generators, heading, panel_count, row
from rmtcov.arrays import Floats
from tests.data import panels as make
from tests.data.panels import Rng

# name: (the true number of signals, the panel)
CASES: dict[str, tuple[int, Callable[[Rng], Floats]]] = {
    "white, 100 × 500": (0, lambda rng: make.gaussian(rng, 100, 500)),
    "τ = 3, 200 × 400": (0, lambda rng: make.gaussian(rng, 200, 400, 3)),
    "τ = 20, 100 × 500": (0, lambda rng: make.gaussian(rng, 100, 500, 20)),
    "τ = 5, 150 × 60": (0, lambda rng: make.gaussian(rng, 150, 60, 5)),
    "τ = 5, 5 × 300": (0, lambda rng: make.gaussian(rng, 5, 300, 5)),
    "τ from 0 to 10, 50 × 300": (0, lambda rng: make.gaussian(rng, 50, 300, np.arange(50) / 5)),
    "a damped cycle, 50 × 300": (
        0,
        lambda rng: lfilter([1], [1, -1.2, 0.7], make.gaussian(rng, 50, 400), axis=0)[100:],
    ),
    "Student μ = 3, 50 × 300": (0, lambda rng: make.student(rng, make.gaussian(rng, 50, 300), 3)),
    "Student μ = 4, τ = 3, 50 × 300": (
        0,
        lambda rng: make.student(rng, make.gaussian(rng, 50, 300, 3), 4),
    ),
    "clustered volatility, τ = 3, 50 × 300": (
        0,
        lambda rng: make.remember(make.clustered(rng, make.gaussian(rng, 50, 300)), 3),
    ),
    "market, 40 × 300": (1, lambda rng: make.market(rng, 40, 300)),
    "market, 5 × 1000": (1, lambda rng: make.market(rng, 5, 1000)),
    "market, 200 × 100": (1, lambda rng: make.market(rng, 200, 100)),
    "a factor of 1, 100 × 500": (1, lambda rng: make.planted(rng, 100, 500, (1,))),
    "factors of 30, 5, 2, 100 × 500": (3, lambda rng: make.planted(rng, 100, 500, (30, 5, 2))),
    "factors of 30, 10, 5, τ = 3, 100 × 500": (
        3,
        lambda rng: make.planted(rng, 100, 500, (30, 10, 5), 3),
    ),
}


def main() -> None:
    panels = panel_count(__doc__, 30)
    heading("Panel, N × T", "Signals", "Too few", "Right", "Too many", "Mean count, plain edge")
    for name, (truth, case) in CASES.items():
        counts, plain = [], []
        for panel in map(case, generators(name, panels)):
            result = rmtcov.signals(panel)
            counts.append(result.count)
            plain.append(make.above_plain_edge(result.eigenvalues, len(panel)))
        shares = [np.mean(np.sign(np.subtract(counts, truth)) == side) for side in (-1, 0, 1)]
        row([name, truth, *(f"{share:.1%}" for share in shares), f"{np.mean(plain):.1f}"])


if __name__ == "__main__":
    main()
