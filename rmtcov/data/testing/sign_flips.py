"""What a lagged matrix looks like when its terms get random signs.

c(t) is a sum over a of x_a x_(a+t)ᵀ. If each step is as likely to be −x_a as x_a whatever came
before, then the terms have independent fair signs, however the series are correlated with each
other and however their volatility moves. Flipping whole blocks of terms is a subgroup of those
flips, so it is as valid, and it turns a thousand lagged matrices into one matrix product.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...arrays import Floats
from ..numerics.autoregression import has_memory
from ..numerics.components import Components, principal_components, white_edge

_MOST_DIMENSIONS = 200  # each flip costs their square, so more series give way to leading modes

# What each column of `Flips.statistics` looks for.
STATISTICS = {
    "trace": "the series remember their own past",
    "largest mode": "the largest mode remembers its own past",
    "spectral radius": "a combination of the series remembers its own past",
    "all entries": "many series are a little correlated with the past of each other, or their own",
    "largest entry": "one series or mode is correlated with the past of another, or its own",
}

_BLOCKS = 64  # far more patterns of signs than are drawn, even with every second block left out
_CHUNK_CELLS = 100_000
_LEVELLING_ROUNDS = 10  # the ceiling depends on the variance that it leaves, so it is iterated
# Products in Gelfand's formula. A statistic may be rough, since the data and the flips share its
# error. The radius that is drawn beside true eigenvalues may not, and is left out of large panels.
_ROUGH_POWER, _FINE_POWER, _MOST_FOR_RADIUS = 8, 100, 300
PROBES = 4  # vectors at once, lest one miss the leading direction


@dataclass(frozen=True)
class Levelled:
    """The panel with no mode above the noise edge, lest a market drown all the others.

    `columns` holds the series, or the leading modes if there are too many series. `leader` is the
    largest mode in that basis, and `rest` holds the modes that `columns` leaves out.
    `memory` says whether the series are plainly autocorrelated. `exchangeable` is the pair
    (`columns`, `rest`) less the mean of all steps, so that it does not depend on their order.
    """

    memory: bool
    columns: Floats
    leader: Floats
    rest: Floats
    exchangeable: tuple[Floats, Floats]


def levelled(standard: Floats) -> Levelled:
    """The map depends on the data through x_a x_aᵀ alone, which the flips leave as they are.

    The modes come from steps scaled to one length. Otherwise a wild step is a mode by itself,
    and levelling it leaves the calm steps correlated through the mean that was taken out.
    """
    steps, n = standard.shape
    lengths = np.linalg.norm(standard, axis=1, keepdims=True)
    modes = principal_components(standard / (lengths + 1e-9))
    spread = white_edge(n / steps)
    ceiling = np.inf
    for _ in range(_LEVELLING_ROUNDS):
        ceiling = spread * np.minimum(modes.variances, ceiling).sum() / n
    scores = modes.scores * lengths * np.sqrt(np.minimum(1, ceiling / modes.variances))
    scores /= np.sqrt(np.vdot(scores, scores) / (steps * n))

    def split(rows: Floats) -> tuple[Floats, Floats]:
        if n <= _MOST_DIMENSIONS:
            return rows @ modes.directions.T, rows[:, :0]
        return rows[:, :_MOST_DIMENSIONS], rows[:, _MOST_DIMENSIONS:]

    columns, rest = split(_recentred(scores, n / steps))
    leader = modes.directions[:, 0] if n <= _MOST_DIMENSIONS else np.eye(columns.shape[1])[0]
    first, second = (np.ascontiguousarray(part, np.float32) for part in split(scores))
    return Levelled(has_memory(standard), columns, leader, rest, (first, second))


def _recentred(rows: Floats, r: float) -> Floats:
    """Each step but the first, less the mean of the steps before it.

    Taking out the mean of all steps correlates each pair by −1/T, which a test on N ≳ T series
    sees. These residuals are uncorrelated if the mean weighs each step by its inverse variance.
    With few series that variance is a poor guess and hardly matters, so the weights level out.
    """
    variances = np.einsum("ai,ai->a", rows, rows)[:, None]
    variances += variances.mean() / (10 * r)
    weights = np.cumsum(1 / variances, axis=0)[:-1]
    means = np.cumsum(rows / variances, axis=0)[:-1] / weights
    return (rows[1:] - means) / np.sqrt(1 + 1 / (weights * variances[1:]))


def block_spans(terms: int, count: int = _BLOCKS) -> list[slice]:
    """Contiguous stretches of time, as equal as can be: `count`, or one for each term."""
    cuts = np.linspace(0, terms, min(count, terms) + 1).astype(int).tolist()
    return [slice(start, stop) for start, stop in pairwise(cuts)]


def _blocks(columns: Floats, lag: int) -> Floats:
    """The terms of c(t), summed over each block of time."""
    now, later = columns[:-lag], columns[lag:]
    sums = [now[span].T @ later[span] for span in block_spans(len(now))]
    return np.array(sums, np.float32) / len(now)


def _block_traces(columns: Floats, lag: int) -> Floats:
    """The traces of `_blocks`, without the matrices."""
    terms = np.einsum("ai,ai->a", columns[:-lag], columns[lag:])
    return np.add.reduceat(terms, [span.start for span in block_spans(len(terms))]) / len(terms)


def random_signs(rng: np.random.Generator, count: int, blocks: int) -> Floats:
    return rng.choice(np.array([-1, 1], np.float32), (count, blocks))


def _flipped(blocks: Floats, signs: Floats) -> Iterator[Floats]:
    """Stacks of flipped matrices, a few megabytes at a time."""
    chunk = max(25, _CHUNK_CELLS // blocks[0].size)
    for first in range(0, len(signs), chunk):
        yield np.tensordot(signs[first : first + chunk], blocks, 1)


def frobenius_norms(stack: Floats) -> Floats:
    return np.sqrt(np.einsum("bij,bij->b", stack, stack)) + np.finfo(stack.dtype).tiny


def spectral_radii(stack: Floats, probes: Floats, power: int = _ROUGH_POWER) -> Floats:
    """Spectral radii by Gelfand's formula, |cᵏ v|^(1/k), with several vectors v at once."""
    logs = np.zeros(len(stack))
    for _ in range(power):
        probes = stack @ probes
        lengths = frobenius_norms(probes)
        probes /= lengths[:, None, None]
        logs += np.log(lengths)
    return np.exp(logs / power)


class Flips:
    """The statistics of one lagged matrix, as observed and under random signs.

    Memory at short lags ties neighbouring blocks together, which a test of a longer lag would
    take for correlation at that lag. So every second block is then left out.
    """

    def __init__(self, panel: Levelled, lag: int, rng: np.random.Generator) -> None:
        self._rng = rng
        kept = slice(1, None, 2) if panel.memory and lag > 1 else slice(None)
        self._blocks = blocks = np.ascontiguousarray(_blocks(panel.columns, lag)[kept])
        self._traces = np.einsum("bii->b", blocks) + _block_traces(panel.rest, lag)[kept]
        self._leader = blocks @ panel.leader @ panel.leader
        self._errors = np.sqrt(np.einsum("bij,bij->ij", blocks, blocks)) + np.float32(1e-20)
        self._probes = rng.standard_normal((len(panel.leader), PROBES), np.float32)
        self.statistics = self._measure(np.ones((1, len(blocks)), np.float32))

    def extend(self, flips: int) -> None:
        """Give `statistics` this many rows after its first, the observed one."""
        signs = random_signs(self._rng, flips + 1 - len(self.statistics), len(self._blocks))
        self.statistics = np.vstack([self.statistics, self._measure(signs)])

    def _measure(self, signs: Floats) -> Floats:
        whole = [
            [
                spectral_radii(stack, self._probes),
                frobenius_norms(stack),
                np.abs(np.divide(stack, self._errors, out=stack), out=stack).max(axis=(1, 2)),
            ]
            for stack in _flipped(self._blocks, signs)
        ]
        return np.vstack([abs(signs @ self._traces), abs(signs @ self._leader), np.hstack(whole)]).T


def flipped_radius(modes: Components, lag: int, rng: np.random.Generator) -> float | None:
    """The spectral radius that 95% of flipped matrices stay within; None if they are too large."""
    size = len(modes.variances)
    if size > _MOST_FOR_RADIUS:
        return None
    blocks = _blocks(modes.scores, lag)
    probes = rng.standard_normal((size, PROBES), np.float32) / np.float32(PROBES**0.5)
    stacks = _flipped(blocks, random_signs(rng, 99, len(blocks)))
    radii = np.concatenate([spectral_radii(stack, probes, _FINE_POWER) for stack in stacks])
    return float(np.sort(radii)[94])  # the 95th of 99, which a hundredth exceeds 5% of the time
