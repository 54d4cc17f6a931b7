"""Out-of-sample risk of minimum-variance portfolios: python -m benchmarks.data.portfolio [FILE ...]

With no file it uses the example of ECB exchange rates.
"""

import argparse
from pathlib import Path

import numpy as np

import rmtcov
from benchmarks.data.cleaning import ESTIMATORS
from benchmarks.data.tables import heading, row
from rmtcov.arrays import Floats
from rmtcov.data.examples import EXAMPLES

WINDOWS = (60, 200)
HELD = 20


def risks(values: Floats, window: int) -> Floats:
    """Each estimator's realised deviation over that of equal weights.

    The weights C⁻¹1/(1ᵀC⁻¹1) come from the last `window` steps and are held for the next 20.
    Series that stand still in a window are left out of it. A singular C has its pseudo-inverse.
    """
    returns = []
    for start in range(window, len(values) - 1, HELD):
        past = values[start - window : start]
        moving = np.ptp(past, axis=0) > 0
        weights = [np.ones(moving.sum())]
        for estimator in ESTIMATORS.values():
            covariance = estimator(past[:, moving])
            weights.append(np.linalg.pinv(covariance, 1e-13, hermitian=True).sum(axis=1))
        shares = np.transpose(weights) / np.sum(weights, axis=1)
        returns.append(values[start : start + HELD, moving] @ shares)
    deviations = np.vstack(returns).std(axis=0)
    return deviations[1:] / deviations[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    panels = {path.name: rmtcov.read(path) for path in parser.parse_args().files}
    heading("File, N × T", "Window", *ESTIMATORS)
    for name, panel in (panels or {"ECB rates": EXAMPLES["ecb"].read()}).items():
        values = panel.frame.to_numpy()
        steps, n = values.shape
        for window in (each for each in WINDOWS if each + HELD <= steps):
            row([f"{name}, {n} × {steps}", window, *(f"{x:#.3g}" for x in risks(values, window))])


if __name__ == "__main__":
    main()
