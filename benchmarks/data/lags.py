"""Level and power of the lag test and the scan: python -m benchmarks.data.lags"""

from collections.abc import Callable
from functools import partial

import numpy as np

from benchmarks.data.tables import generators, heading, panel_count, row
from rmtcov.arrays import Floats
from rmtcov.data.numerics.p_values import LEVEL
from rmtcov.data.testing.lags import lag_scan, lag_test
from tests.data import panels as make
from tests.data.panels import Rng

Case = Callable[[Rng], Floats]


NULLS: dict[str, Case] = {
    "Gaussian, 40 × 300": lambda rng: make.gaussian(rng, 40, 300),
    "market, 40 × 300": lambda rng: make.market(rng, 40, 300),
    "market, 5 × 300": lambda rng: make.market(rng, 5, 300),
    "market, 100 × 50": lambda rng: make.market(rng, 100, 50),
    "market, 10 × 30": lambda rng: make.market(rng, 10, 30),
    "market times Student μ = 3, 40 × 300": lambda rng: make.student(
        rng, make.market(rng, 40, 300), 3
    ),
    "skewed GARCH, 40 × 300": lambda rng: make.garch(rng, 40, 300),
    **{f"{name}, 20 × 300": partial(draw, size=(300, 20)) for name, draw in make.SKEWED.items()},
}
ALTERNATIVES: dict[str, Case] = {
    "Gaussian, every series φ = 0.036": lambda rng: make.gaussian(rng, 40, 300, 0.3),
    "market, every series φ = 0.082": lambda rng: make.remember(make.market(rng, 40, 300), 0.4),
    "market, the factor alone φ = 0.29": lambda rng: make.market(rng, 40, 300, 0.8),
    "Gaussian, one hidden mode φ = 0.51": lambda rng: make.hidden_mode(rng, 1.5),
    "market, one series follows another by 0.5": lambda rng: make.following(rng, 1, 0.5),
    "market, each follows its neighbour by 0.15": lambda rng: make.following(rng, 39, 0.15),
}
# N, T, and the lags of a moving average: the only ones at which it is correlated.
SHORT_MEMORY = [
    (1000, 250, (1,)),
    (2000, 60, (1,)),
    (300, 30, (1,)),
    (100, 200, (1,)),
    (600, 250, (3,)),
    (100, 250, (12,)),
    (20, 200, (1, 2)),
]


def moving_average(rng: Rng, n: int, steps: int, lags: tuple[int, ...]) -> Floats:
    noise = rng.normal(size=(steps + max(lags), n))
    return (noise + 0.8 * sum(np.roll(noise, lag, axis=0) for lag in lags))[max(lags) :]


def radius_rejects(panel: Floats, rng: Rng) -> bool:
    """The baseline: the lagged spectral radius against 39 panels with a random sign each step."""
    standard = (panel - panel.mean(axis=0)) / panel.std(axis=0)
    signs = rng.choice([-1.0, 1.0], (40, len(panel), 1))
    signs[0] = 1
    copies = signs * standard
    radii = abs(np.linalg.eigvals(copies[:, :-1].mT @ copies[:, 1:])).max(axis=1)
    return bool(np.mean(radii >= radii[0]) <= LEVEL)


def main() -> None:
    panels = panel_count(__doc__, 300)
    heading("Panel, N × T", "`lag_test` rejects", "Beyond `noise_radius`", "`lag_scan` rejects")
    for name, case in NULLS.items():
        tests = (lag_test(case(rng)) for rng in generators(name, panels))
        alarms = [(x.significant, abs(x.eigenvalues).max() > x.noise_radius) for x in tests]
        scans = [lag_scan(case(rng)).p_value <= LEVEL for rng in generators(name, panels // 10)]
        row([name, *(f"{share:.1%}" for share in [*np.mean(alarms, axis=0), np.mean(scans)])])
    heading("N × T", "True lags", "The scan finds them", "It names a false one")
    for n, steps, lags in SHORT_MEMORY:
        draws = generators(f"{n} {steps} {lags}", panels // 5)
        named = [set(lag_scan(moving_average(rng, n, steps, lags)).significant) for rng in draws]
        shares = np.mean([[x >= set(lags), bool(x - set(lags))] for x in named], axis=0)
        row([f"{n:,} × {steps}", ", ".join(map(str, lags)), *(f"{x:.0%}" for x in shares)])
    heading("Correlation at lag 1, 40 × 300", "`lag_test` finds it", "Spectral radius alone")
    for name, case in ALTERNATIVES.items():
        found = []
        for rng in generators(name, 2 * panels // 3):
            panel = case(rng)
            found.append([lag_test(panel).significant, radius_rejects(panel, rng)])
        row([name, *(f"{share:.0%}" for share in np.mean(found, axis=0))])


if __name__ == "__main__":
    main()
