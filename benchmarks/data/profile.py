"""The profile's fit: python -m benchmarks.data.profile {real FOLDER | verdicts | speed}

The folder holds .npz files with an array `X` of T × N values, oldest row first.
"""

import argparse
import time
from pathlib import Path

import numpy as np
from scipy.stats import ks_2samp

import rmtcov
from benchmarks.data.tables import generators, heading, row
from rmtcov.arrays import Array, Floats
from rmtcov.data.examples import EXAMPLES
from rmtcov.machine import use_one_blas_thread
from tests.data import panels as make


def _distance(data: Array, samples: Array) -> str:
    parts = (np.abs, np.real, lambda z: np.abs(z.imag)) if np.iscomplexobj(data) else (np.real,)
    gaps = [
        [ks_2samp(f(data), f(each), method="asymp").statistic for f in parts] for each in samples
    ]
    return f"{np.max(gaps, axis=1).mean():.3f}"


def real(folder: Path) -> None:
    """The first 2,000 rows, standardised. The distances are taken afresh, from ten new samples."""
    panels = {path.stem: np.load(path)["X"][:2000] for path in sorted(folder.glob("*.npz"))}
    panels["Euro example"] = EXAMPLES["ecb"].read().frame.to_numpy()[:2000]
    heading("Panel", "N × T", "Equal-time", "Lag 1", "Lag 1, own samples", "Verdict")
    for name, values in panels.items():
        fits = rmtcov.fit(values / values.std(axis=0, dtype=float))
        best, explanation = fits[0], fits[0].explanation
        pairs = (fits.eigenvalues, best.scenario), (fits.lagged_eigenvalues, best.lagged)
        gaps = [
            _distance(x / best.scale, rmtcov.simulate(s, 10, 1, real=True).eigenvalues)
            for x, s in pairs
        ]
        said = (
            [f"{explanation.judgement.lagged.own:.3f}", explanation.verdict] if explanation else []
        )
        row([name, f"{values.shape[1]} × {len(values):,}", *gaps, *said])


def _ring(rng: np.random.Generator, n: int, strength: float) -> Floats:
    panel = make.gaussian(rng, n, 1000)
    for a in range(1, len(panel)):
        panel[a] += strength * np.roll(panel[a - 1], 1)
    return panel


def _graded(rng: np.random.Generator, n: int, steps: int) -> Floats:
    modes = make.clustered(rng, make.gaussian(rng, n, steps, np.geomspace(10, 0.5, n)))
    return modes @ make.rotated_root(rng, np.arange(1, n + 1) ** -1.5)


def verdicts(panels: int) -> None:
    cases = {
        "Variances and memory that fall with rank, clustered volatility, 40 × 800": (
            lambda rng: _graded(rng, 40, 800)
        ),
        "A market with t(4) tails and clustered volatility, 60 × 500": (
            lambda rng: make.market(rng, 60, 500)
        ),
        "A ring of leads of 0.5, 10 × 1,000": lambda rng: _ring(rng, 10, 0.5),
        "A ring of leads of 0.3, 50 × 1,000": lambda rng: _ring(rng, 50, 0.3),
    }
    heading("Truth", "A model fits", "Comes close", "None fits", "Leads are named")
    for name, draw in cases.items():
        counts = np.zeros(4, int)
        for rng in generators(name, panels):
            fits = rmtcov.fit(draw(rng))
            found = fits[0].explanation
            outcome = 0 if fits[0].fits else 1 if not found or found.judgement.close else 2
            counts[outcome] += 1
            counts[3] += "leads" in fits[0].omits
        row([name, *counts])


def speed() -> None:
    """CPU time, beside that of the eigenvalues of a complex 500 × 500 matrix."""
    rng = np.random.default_rng(0)
    panel, matrix = _graded(rng, 500, 1000), rng.normal(size=(500, 1000)).view(complex)
    rmtcov.fit(_graded(rng, 20, 200))  # loads the compiled code
    for _ in range(3):
        start = time.process_time()
        np.linalg.eigvals(matrix)
        middle = time.process_time()
        name = rmtcov.fit(panel)[0].name
        seconds = time.process_time() - middle
        print(f"{name}, 500 × 1,000: {seconds:.1f} s, {seconds / (middle - start):.1f} Y")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["real", "verdicts", "speed"])
    parser.add_argument("folder", nargs="?", type=Path, default=Path())
    parser.add_argument("--panels", type=int, default=10)
    arguments = parser.parse_args()
    use_one_blas_thread()
    if arguments.what == "real":
        real(arguments.folder)
    elif arguments.what == "verdicts":
        verdicts(arguments.panels)
    else:
        speed()
