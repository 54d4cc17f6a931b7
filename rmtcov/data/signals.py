"""How many eigenvalues of the correlation matrix lie beyond noise, and which series make them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy.signal import lfilter
from scipy.special import stdtrit

from ..arrays import Floats
from ..scenario import Scenario, Sectors
from .autoregression import memory_time, one_step, whitening_filters
from .modes import Modes, gram, principal_modes
from .series import as_series, listed, root_mean_square, whole_number

_RISK = 0.02
_MOST_ROUNDS = 8
_CELLS_A_ROUND = 4_000_000
_FEWEST_PANELS, _MOST_PANELS = 6, 60


@dataclass(frozen=True)
class Signals:
    """`count` of the correlation matrix's `eigenvalues` (largest first) exceed `threshold`.

    `loadings` holds each series' correlation with each signal. `noise` is the nearest Gaussian
    model of what the signals leave over, to draw under the eigenvalues. The threshold does not
    come from it, and lies further out when tails are fat or the series are unlike each other.
    """

    count: int
    eigenvalues: Floats
    threshold: float
    loadings: pd.DataFrame
    noise: Scenario
    summary: str


def signals(data: Any, seed: int = 0) -> Signals:
    """Count the modes of a panel, a DataFrame or a T × N array that noise cannot explain.

    The noise is the data themselves with the links between series cut. Modes above its largest
    eigenvalue are taken out, and the noise is made again from the rest, until none is added.
    """
    series = as_series(data)
    rng = np.random.default_rng(whole_number("seed", seed, 0))
    modes = principal_modes(series.standard)
    count, threshold, settled = 0, np.inf, False
    rest = series.standard
    for _ in range(_MOST_ROUNDS):
        threshold = min(threshold, _noise_ceiling(rest, _noise_scales(rest, modes, count), rng))
        found = int(np.sum(modes.variances > threshold))
        settled = found in (count, len(modes.variances))
        count = found
        if settled:
            break
        rest = series.standard - modes.scores[:, :count] @ modes.directions[:, :count].T
    loadings = _loadings(modes, count, series.names)
    summary = _summary(modes, loadings, threshold, settled)
    return Signals(count, modes.eigenvalues, threshold, loadings, _nearest_model(rest), summary)


def _noise_scales(rest: Floats, modes: Modes, count: int) -> Floats:
    """Each series' noise deviation, allowing for the noise that left with the `count` modes.

    They took a share h_i (the leverage) of series i, and `count` of its T(1 − φ²)/(1 + φ²)
    independent steps. Dividing by (1 − h_i)² and not by 1 − h_i keeps the variance from falling
    short when the series have unequal noise.
    """
    leverage = np.sum(modes.directions[:, :count] ** 2, axis=1)
    squares = one_step(rest) ** 2
    independent = len(rest) * (1 - squares) / (1 + squares)
    scales = root_mean_square(rest) * np.sqrt(1 + count / np.maximum(independent - count, 1))
    return np.minimum(1, scales / np.maximum(1 - leverage, 1e-9))


def _noise_ceiling(rest: Floats, scales: Floats, rng: np.random.Generator) -> float:
    """The eigenvalue that independent series like these exceed with probability `_RISK`.

    Each series' innovations get random signs and go back through its own autoregression. That
    keeps its memory, its tails, and the calm and wild times that it shares with the others.
    """
    steps, n = rest.shape
    panels = int(np.clip(_CELLS_A_ROUND // rest.size, _FEWEST_PANELS, _MOST_PANELS))
    noise = np.empty((panels, n, steps), np.float32)
    for i, taps in enumerate(whitening_filters(rest)):
        signs = 2 * rng.integers(2, size=(panels, steps), dtype=np.int8) - 1
        signs[:, : len(taps) - 1] = signs[:, :1]  # the first steps are a start, not innovations
        copies = lfilter([1], taps, signs * np.convolve(rest[:, i], taps)[:steps])
        copies -= copies.mean(axis=1, keepdims=True)
        noise[:, i] = copies * (scales[i] / (root_mean_square(copies.T)[:, None] + 1e-30))
    logs = np.log([np.linalg.eigvalsh(gram(panel.T))[-1] + 1e-30 for panel in noise])
    margin = stdtrit(panels - 1, 1 - _RISK) * np.sqrt(1 + 1 / panels)
    return float(np.exp(logs.mean() + margin * logs.std(ddof=1)))


def _loadings(modes: Modes, count: int, names: pd.Index) -> pd.DataFrame:
    loadings = modes.directions[:, :count] * np.sqrt(modes.variances[:count])
    loadings *= np.where(np.sum(loadings**3, axis=0) < 0, -1, 1)  # the large ones come out positive
    return pd.DataFrame(loadings, names, [f"signal {k + 1}" for k in range(count)])


def _nearest_model(rest: Floats) -> Scenario:
    """Equal series with the same variance and mean φ²: the sign of φ is lost at equal times."""
    steps, n = rest.shape
    variances = root_mean_square(rest) ** 2
    square = np.average(one_step(rest) ** 2, weights=variances) - 1 / steps
    tau = round(memory_time(np.sqrt(square)), 2) if square > 3 / steps else 0
    return Scenario(r=n / steps, n=n, assets=Sectors(variances=(variances.mean(),), tau=tau))


def _summary(modes: Modes, loadings: pd.DataFrame, threshold: float, settled: bool) -> str:
    n, count = loadings.shape
    noise = f"noise with the data's own memory and tails, which reaches {threshold:.3g}"
    if not count:
        return f"No eigenvalue lies beyond {noise}; the largest is {modes.variances[0]:.3g}."
    first = loadings.iloc[:, 0].to_numpy()
    leaders = listed([str(name) for name in loadings.index[np.argsort(-abs(first))[:3]]])
    together = ", moves nearly all series together" if np.mean(first > 0) >= 0.9 else ""
    counted = "1 eigenvalue lies" if count == 1 else f"{count} eigenvalues lie"
    text = (
        f"{'' if settled else 'At least '}{counted} beyond {noise}. The largest carries "
        f"{modes.variances[0] / n:.0%} of the variance{together} and is strongest in {leaders}."
    )
    if count > 1:
        text += f" Together they carry {modes.variances[:count].sum() / n:.0%}."
    return text
