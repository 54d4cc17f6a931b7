"""What a lagged matrix looks like when the steps are put in a random order.

Sign flips assume that each step is as likely as its negative, which counts, rainfall and rare
events are not. Shuffling assumes independent steps of any law, which clustered volatility breaks.
A correlation that stands out from both is therefore not an artefact of either.
"""

import numpy as np

from ...arrays import Floats
from .sign_flips import PROBES, STATISTICS, Levelled, frobenius_norms, spectral_radii

# An entry's error is taken as at least this share of what independent series give. Two sparse
# series that never met would otherwise have many equal terms, and so a huge t statistic.
_LEAST_ERROR = 0.5
_CHUNK_CELLS = 500_000

# How far from ½ the share of steps above the mean may lie, in all series and in any one. Flips
# keep their level up to about 0.07 (shocks of skewness 1); exponential data have 0.13.
_USUAL_OFFSET, _LARGEST_OFFSET = 0.055, 0.1


def lopsided(standard: Floats) -> bool:
    """Whether the series lie on one side of their means more often than chance explains."""
    offsets, chance = np.mean(standard > 0, axis=0) - 0.5, 0.5 / np.sqrt(len(standard))
    usual = np.mean(offsets**2) > _USUAL_OFFSET**2 + chance**2
    return bool(usual or abs(offsets).max() > _LARGEST_OFFSET + 3 * chance)


class Shuffles:
    """The statistics of `sign_flips.STATISTICS`, for the panel in order and shuffled.

    The lag wraps around the end, so that one set of shuffles serves every lag.
    """

    def __init__(self, panel: Levelled, rng: np.random.Generator) -> None:
        self._rng, self._leader = rng, panel.leader.astype(np.float32)
        self._columns, self._rest = panel.exchangeable
        steps, size = self._columns.shape
        self.products = steps * size**2  # that one shuffle costs
        products = self._columns.T @ self._columns
        # Taking out the mean correlates every two steps by −1/(T − 1), which is given back.
        self._bias = products / np.float32(steps - 1)
        self._rest_bias = np.vdot(self._rest, self._rest) / (steps - 1)
        energies = products.diagonal()
        self._least_squares = _LEAST_ERROR**2 * np.outer(energies, energies) / steps + 1e-20
        self._probes = rng.standard_normal((size, PROBES), np.float32)
        self._chunk = max(1, _CHUNK_CELLS // max(size**2, self._columns.size + self._rest.size))
        self._null = np.empty((0, len(STATISTICS)))

    def observed(self, lag: int) -> Floats:
        return self._measure(np.arange(len(self._columns))[None], lag)

    def shuffled(self, count: int) -> Floats:
        """A row for each of the first `count` shuffles, which are the same whoever asks."""
        while len(self._null) < count:
            size = min(self._chunk, count - len(self._null))
            orders = np.array([self._rng.permutation(len(self._columns)) for _ in range(size)])
            self._null = np.vstack([self._null, self._measure(orders, 1)])
        return self._null[:count]

    def _measure(self, orders: np.ndarray, lag: int) -> Floats:
        now, rest = self._columns[orders], self._rest[orders]
        later = np.roll(now, -lag, axis=1)
        stack = now.mT @ later + self._bias
        traces = np.einsum("bai,bai->b", rest, np.roll(rest, -lag, axis=1)) + self._rest_bias
        traces += np.einsum("bii->b", stack)
        squares = np.maximum((now**2).mT @ later**2, self._least_squares)
        return np.column_stack(
            [
                abs(traces),
                abs(stack @ self._leader @ self._leader),
                spectral_radii(stack, self._probes),
                frobenius_norms(stack),
                np.sqrt((stack**2 / squares).max(axis=(1, 2))),
            ]
        )
