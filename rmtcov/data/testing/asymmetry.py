"""A = c(t) − c(t)ᵀ, the part of a lagged matrix that knows which way time runs, and its noise.

A is a sum over blocks of time, and equally a sum over bands of frequency. If nobody leads, each
part is as likely to give −A as A, so random signs on the parts give the noise. Signs on blocks of
time hold whatever the skew and the volatility. Signs on bands hold where the series share a cycle,
which gives the same A in every block of time, but fills only a few bands.
"""

from dataclasses import dataclass

import numpy as np
from scipy.fft import rfft

from ...arrays import Array, Floats
from ..numerics.p_values import combined
from .innovations import downweighted
from .sign_flips import block_spans, random_signs

_CLEAR = 3  # a pair counts half in the scores when its link is this many standard errors
_FLIPS = 999
_CHUNK_PAIRS = 4000  # are flipped at a time, to bound the memory


@dataclass(frozen=True)
class Flipped:
    """`p_value` is for A = 0, and `pair_p_values` for each entry, allowing for all the pairs.

    `score_errors` are the series' scores in units of their standard errors.
    """

    p_value: float
    pair_p_values: Floats
    score_errors: Floats


class Asymmetry:
    """The lagged correlations of filtered series, between all of them and the `tested` ones.

    Series i leads j if |c_ij| > |c_ji|, whatever the signs. Since c_ij² − c_ji² = A_ij S_ij with
    S = c + cᵀ, its advantage is A_ij times a soft sign of S_ij, which no flip changes.

    With `own_memory`, c_ij becomes c_ij − κ_ij c_jj. An error in j's filter leaves some of j's last
    innovation in its next, and would pass for a lead of everything that is correlated with j.
    κ_ij is i's covariance with that innovation over j's own: ρ_ij, but for the weights.
    """

    def __init__(self, fresh: Floats, lag: int, tested: Array, own_memory: bool) -> None:
        rows, fresh = downweighted(fresh), fresh.astype(np.float32)
        self.now, self.later, self._tested = rows[:-lag], rows[lag:], tested
        own = np.einsum("ai,ai->i", rows, fresh) + np.float32(1e-20) if own_memory else np.inf
        self._kappa = (rows.T @ fresh[:, tested]) / np.broadcast_to(own, len(rows.T))[tested]
        self._kappa_back = ((rows[:, tested].T @ fresh) / own).T
        self.ahead, self.behind = self._correlations(slice(None))
        link = (self.ahead + self.behind) * np.sqrt(len(self.now) / 2) / _CLEAR
        self._soft_signs = (link * abs(link) / (1 + link**2)).astype(np.float32)

    def _correlations(self, span: slice) -> tuple[Floats, Floats]:
        """c_ij and c_ji over a span of time, a row for each i and a column for each tested j."""
        now, later, j = self.now[span], self.later[span], self._tested
        own = np.einsum("ai,ai->i", now, later)
        ahead = now.T @ later[:, j] - self._kappa * own[j]
        behind = later.T @ now[:, j] - self._kappa_back * own[:, None]
        behind[j, np.arange(len(j))] = ahead[j, np.arange(len(j))] = 0
        return ahead / len(now), behind / len(now)

    def advantages(self, span: slice) -> Floats:
        """By how much each series foretells each tested one more than the reverse."""
        return np.subtract(*self._correlations(span)) * self._soft_signs

    def flipped(self, rng: np.random.Generator, by_frequency: bool) -> Flipped:
        """Tests the norm of A, its largest t statistic and the scores, among the tested series."""
        now, later = self.now[:, self._tested], self.later[:, self._tested]
        spans = block_spans(len(now))
        if by_frequency:
            now, later = _fourier_rows(now), _fourier_rows(later)
            spans = [slice(2 * each.start, 2 * each.stop) for each in block_spans(len(now) // 2)]
        n, kappa = len(self._tested), self._kappa[self._tested].astype(np.float32)
        soft_signs = self._soft_signs[self._tested]
        own = np.array([np.einsum("ai,ai->i", now[span], later[span]) for span in spans])
        signs = random_signs(rng, 1 + _FLIPS, len(spans))
        signs[0] = 1
        overlaps, largest = np.zeros((len(spans), len(spans))), np.zeros(len(signs))
        t_values, scores = np.zeros((n, n)), np.zeros((len(spans), n))
        height = max(1, _CHUNK_PAIRS // n)
        for first in range(0, n - 1, height):
            i, j = slice(first, first + height), slice(first, n)
            parts = np.array([now[a, i].T @ later[a, j] - later[a, i].T @ now[a, j] for a in spans])
            parts -= kappa[i, j] * own[:, None, j] - kappa.T[i, j] * own[:, i, None]
            parts = np.triu(parts, 1)
            scores[:, i] += np.einsum("bij,ij->bi", parts, soft_signs[i, j])
            scores[:, j] -= np.einsum("bij,ij->bj", parts, soft_signs[i, j])
            flat = parts.reshape(len(spans), -1)
            overlaps += flat @ flat.T
            sums = np.abs(signs @ (flat / (np.linalg.norm(flat, axis=0) + np.float32(1e-20))))
            t_values[i, j] = sums[0].reshape(parts.shape[1:])
            largest = np.maximum(largest, sums.max(axis=1))
        norms = np.sqrt(np.einsum("fb,fb->f", signs @ overlaps, signs).clip(0))
        statistics = np.column_stack([norms, largest, np.linalg.norm(signs @ scores, axis=1)])
        return Flipped(
            float(combined(statistics).min()),
            1 - np.searchsorted(np.sort(largest), t_values + t_values.T) / len(largest),
            scores.sum(axis=0) / (scores.std(axis=0) * np.sqrt(len(spans)) + 1e-30),
        )


def _fourier_rows(rows: Floats) -> Floats:
    """Two rows for each frequency but 0, its cosine and sine, which keep sums of products."""
    waves = rfft(rows, axis=0)[1 : (len(rows) + 1) // 2]
    return np.stack([waves.real, waves.imag], axis=1).reshape(-1, rows.shape[1])
