"""A rolling backtest of minimum-variance portfolios: python -m benchmarks.data.portfolio FILE ...

With no file it uses the S&P 500 shares that skfolio ships.
"""

import argparse
import warnings
from pathlib import Path

import numpy as np
from skfolio.datasets import load_sp500_dataset
from skfolio.moments import DenoiseCovariance
from sklearn.covariance import LedoitWolf

import rmtcov
from benchmarks.data.tables import heading, row
from rmtcov.arrays import Floats

HELD = 63  # steps, a quarter of a year of trading days
YEAR = 252


def backtest(values: Floats, window: int) -> list[str]:
    """Each estimator's yearly volatility, then the median of realised over each of `clean`'s risks.

    The weights C⁻¹1/(1ᵀC⁻¹1) come from the last `window` steps and are held for the next 63.
    Series that stand still in a window are left out of it. A singular C has its pseudo-inverse.
    """
    returns, ratios = [], []
    for start in range(window, len(values) - HELD + 1, HELD):
        moving = np.ptp(values[start - window : start], axis=0) > 0
        past, future = np.split(values[start - window : start + HELD, moving], [window])
        cleaned = rmtcov.clean(past)
        covariances = [
            np.cov(past.T),
            LedoitWolf(store_precision=False).fit(past).covariance_,
            DenoiseCovariance().fit(past).covariance_,
            cleaned.covariance.to_numpy(),
        ]
        weights = [np.linalg.pinv(each, 1e-13, hermitian=True).sum(axis=1) for each in covariances]
        returns.append(future @ (np.transpose(weights) / np.sum(weights, axis=1)))
        ratios.append([returns[-1][:, -1].std(ddof=1) / risk for risk in cleaned.risk.values()])
    volatilities = np.vstack(returns).std(axis=0) * np.sqrt(YEAR)
    return [*(f"{x:.2%}" for x in volatilities), *(f"{x:.2f}" for x in np.median(ratios, axis=0))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("--window", type=int, nargs="+", default=[250], help="steps (250)")
    arguments = parser.parse_args()
    warnings.filterwarnings("ignore", module="skfolio")  # that it mended a singular matrix
    sources = {path.stem: path for path in arguments.files} or {"skfolio's": load_sp500_dataset()}
    names = "Sample", "`LedoitWolf`", "`DenoiseCovariance`", "`clean`"
    heading("Panel, N × T", "Window", *names, "Realised / predicted", "Realised / held out")
    for name, source in sources.items():
        values = rmtcov.read(source).frame.to_numpy()
        steps, n = values.shape
        for window in arguments.window:
            row([f"{name}, {n} × {steps:,}", window, *backtest(values, window)])


if __name__ == "__main__":
    main()
