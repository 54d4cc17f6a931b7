"""The analyses on real panels: python -m benchmarks.data.real {held-out,gaps,signals} FOLDER

The folder holds .npz files with an array `X` of T × N values, oldest row first.
"""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.covariance import LedoitWolf

import rmtcov
from benchmarks.data.cleaning import cleaned
from benchmarks.data.tables import generators, heading, row
from rmtcov.arrays import Floats
from rmtcov.data.numerics.components import as_correlation
from tests.data.panels import Rng
from tests.data.populations import listed_late

# The steps in a window, the steps after it that are scored, and the stride between windows.
WINDOWS = {
    "stocks452": (250, 42, 84),
    "stocks36": (250, 21, 84),
    "fmri94": (600, 100, 100),
    "temperature127": (180, 60, 90),
    "traffic207": (576, 288, 192),
    "seasons18": (1096, 365, 365),
}
Panels = dict[str, Floats]


def windows(name: str, values: Floats) -> Iterator[tuple[Floats, Floats, Floats]]:
    """Each window, the scored steps less the window's mean, and the next window."""
    size, horizon, stride = WINDOWS.get(name, (len(values) // 3, *[len(values) // 6] * 2))
    for stop in range(size, len(values) - horizon + 1, stride):
        past = values[stop - size : stop]
        yield past, values[stop : stop + horizon] - past.mean(axis=0), values[stop : stop + size]


def future_loss(covariance: Floats, future: Floats) -> float:
    """½ (xᵀC⁻¹x + log det C)/N, averaged over the rows x."""
    lengths = np.sum(future.T * np.linalg.solve(covariance, future.T)) / len(future)
    return float(lengths + np.linalg.slogdet(covariance)[1]) / (2 * len(covariance))


def _cleaned(values: Floats, **options: str) -> Floats:
    return rmtcov.clean(values, **options).covariance.to_numpy()


def _ledoit_wolf(values: Floats) -> Floats:
    scales = values.std(axis=0)
    return LedoitWolf().fit(values / scales).covariance_ * np.outer(scales, scales)


def strong_pairs(covariance: Floats, past: Floats, following: Floats) -> float:
    """The mean correlation less the next window's, over the sample's strongest 1 in 300 pairs."""
    pairs = np.triu_indices(len(covariance), 1)
    strongest = np.argsort(-np.corrcoef(past.T)[pairs])[: max(5, len(pairs[0]) // 300)]
    return float((as_correlation(covariance) - np.corrcoef(following.T))[pairs][strongest].mean())


def held_out(panels: Panels) -> None:
    estimators = _ledoit_wolf, partial(cleaned, "cross-validated"), _cleaned
    names = "`LedoitWolf`", "`cross-validated`", "`auto`"
    heading("Panel", *names, *(f"Strong pairs: {name}" for name in names[1:]))
    for name, values in panels.items():
        figures = []
        for past, future, following in windows(name, values):
            matrices = [estimator(past) for estimator in estimators]
            errors = [strong_pairs(each, past, following) for each in matrices[1:]]
            figures.append([future_loss(each, future) for each in matrices] + errors)
        row([name, *(f"{figure:.3f}" for figure in np.mean(figures, axis=0))])


def gaps(panels: Panels) -> None:
    """A quarter of the series start late, 30% to 85% into the window; or 10% of cells are blank."""
    heading("Panel", "No gaps", "Late: complete rows", "Late: modelled", "Scattered: modelled")
    for name, values in panels.items():
        losses = []
        for (past, future, _), rng in zip(windows(name, values), generators(name, 4), strict=False):
            late = listed_late(rng, past)
            scattered = np.where(rng.random(past.shape) < 0.1, np.nan, past)
            estimates = [_cleaned(past), _cleaned(late[np.isfinite(late).all(axis=1)])]
            estimates += [_cleaned(cut, missing="model") for cut in (late, scattered)]
            losses.append([future_loss(estimate, future) for estimate in estimates])
        row([name, *(f"{loss:.3f}" for loss in np.mean(losses, axis=0))])


def unlinked(values: Floats, rng: Rng) -> Floats:
    """Independent Gaussian series with these periodograms, cut in half so as not to be periodic."""
    spectrum = np.fft.rfft(values - values.mean(axis=0), axis=0)
    weights = rng.normal(size=spectrum.shape) + 1j * rng.normal(size=spectrum.shape)
    return np.fft.irfft(spectrum * weights, len(values), axis=0)[: len(values) // 2]


def rephased(values: Floats, rng: Rng) -> Floats:
    """The series with their exact periodograms, and independent phases."""
    spectrum = np.fft.rfft(values - values.mean(axis=0), axis=0)
    return np.fft.irfft(spectrum * np.exp(2j * np.pi * rng.random(spectrum.shape)), axis=0)


def false_signals(panels: Panels) -> None:
    """On 50 panels of each kind, made of up to 40 series and 1,200 steps."""
    heading("Spectra of", "Gaussian series", "Random phases")
    for name, values in panels.items():
        part = values[:1200, :: -(-values.shape[1] // 40)]
        shares = [
            np.mean([rmtcov.signals(noise(part, rng)).count > 0 for rng in generators(name, 50)])
            for noise in (unlinked, rephased)
        ]
        row([name, *(f"{share:.0%}" for share in shares)])


TABLES: dict[str, Callable[[Panels], None]] = {
    "held-out": held_out,
    "gaps": gaps,
    "signals": false_signals,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=TABLES)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    paths = sorted(arguments.folder.glob("*.npz"))
    TABLES[arguments.table]({path.stem: np.load(path)["X"].astype(float) for path in paths})


if __name__ == "__main__":
    main()
