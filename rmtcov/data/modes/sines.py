"""The steady sine that best fits a series, by least squares."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize_scalar

from ...arrays import Array

_SEARCHED = 0.6  # cycles in the sample, on each side of the first guess


class Sine(NamedTuple):
    """It makes so many `cycles` in the sample, and its periodogram peaks at `power`.

    `rest` is the series without it, and without its `harmonics` (the sine itself is the first).
    """

    cycles: float
    power: float
    rest: Array
    harmonics: int


def best_sine(course: Array, cycles: float, reach: int, taper: Array | float = 1) -> Sine:
    """Near a first guess. The harmonics within `reach` Fourier bins are fitted along with it.

    With a `taper`, each step's error is multiplied by it.
    """
    steps = len(course)
    most = min(cycles + reach, steps / 2 - _SEARCHED)
    multiples = np.arange(1, max(1, int(most / cycles)) + 1)
    times = 2 * np.pi * (np.arange(steps) - (steps - 1) / 2) / steps

    def fitted(cycles: float) -> tuple[Array, Array]:
        phases = np.outer(cycles * multiples, times)
        sines = np.stack([np.cos(phases), np.sin(phases)], axis=1).reshape(-1, steps)
        sines = np.vstack([sines, np.ones(steps)])
        weighted = sines * taper**2
        sizes = np.linalg.solve(weighted @ sines.T + 1e-9 * np.eye(len(sines)), weighted @ course)
        return sizes[:2] @ sines[:2], course - sizes @ sines

    best = minimize_scalar(
        lambda offset: np.linalg.norm(taper * fitted(cycles + offset)[1]),
        bounds=(-_SEARCHED, min(_SEARCHED, steps / 2 - cycles)),
        options={"xatol": 1e-4},
    )
    sine, rest = fitted(cycles + best.x)
    return Sine(cycles + best.x, float(np.linalg.norm(taper * sine) ** 2 / 2), rest, len(multiples))
