"""What a lagged matrix looks like when its terms get random signs.

c(t) is a sum over a of x_a x_(a+t)ᵀ. If each step is as likely to be −x_a as x_a whatever came
before, then the terms have independent fair signs, however the series are correlated with each
other and however their volatility moves. Flipping whole blocks of terms is a subgroup of those
flips, so it is as valid, and it turns a thousand lagged matrices into one matrix product.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress, pairwise

import numpy as np

from ...arrays import Floats
from ..numerics.autoregression import has_memory
from ..numerics.components import Components, principal_components, white_edge

_MOST_DIMENSIONS = 200  # each flip costs their square, so more series give way to combinations

# The columns of `Flips.statistics`.
STATISTICS = "trace", "largest mode", "spectral radius", "all entries", "largest entry"

_BLOCKS = 64  # far more patterns of signs than are drawn, even if gaps leave half as many
_FEWEST_BLOCKS = 16  # their 2¹⁵ patterns still let one lag in twenty stand out
# Standardising a series with memory biases its other lags by about 1/T, which more combinations
# than one for so many steps would see.
_STEPS_A_COMBINATION = 4
_PLAIN, _LONGEST_GAP = 4.5, 50  # standard errors of a plain autocorrelation; the lags tried for it
_CHUNK_CELLS = 100_000
_LEVELLING_ROUNDS = 10  # the ceiling depends on the variance that it leaves, so it is iterated
# Products in Gelfand's formula. A statistic may be rough, since the data and the flips share its
# error. The radius that is drawn beside true eigenvalues may not, and is left out of large panels.
_ROUGH_POWER, _FINE_POWER, _MOST_FOR_RADIUS = 8, 100, 300
PROBES = 4  # vectors at once, lest one miss the leading direction


@dataclass(frozen=True)
class Levelled:
    """The panel with no component above the noise edge, lest a market drown all the others.

    `columns` holds the series, or as many combinations as are affordable, and `rest` what they
    leave out. `leader` is the largest component in that basis. `memory` lists the lags at which
    the series are plainly autocorrelated. `exchangeable` is the pair (`columns`, `rest`) less the
    mean of all steps, so that it does not depend on their order.
    """

    memory: tuple[int, ...]
    columns: Floats
    leader: Floats
    rest: Floats
    exchangeable: tuple[Floats, Floats]


def levelled(standard: Floats) -> Levelled:
    """The map depends on the data through x_a x_aᵀ alone, which the flips leave as they are.

    The components come from steps scaled to one length. Otherwise a wild step is a component by
    itself, and levelling it leaves the calm steps correlated through the mean that was taken out.

    Where N is not small, the large components of series with memory are their slow frequencies.
    To level or select those would filter the series, and so spread their memory to other lags. So
    with memory only what lies beyond its own edge, at most that of white noise with r max Â(p), is
    levelled and selected. Random combinations stand for the other components.
    """
    steps, n = standard.shape
    lengths = np.linalg.norm(standard, axis=1, keepdims=True)
    components = principal_components(standard / (lengths + 1e-9))
    scores, large = _below_edge(components, lengths, n / steps)
    directions = components.directions
    if memory := _plain_lags(_recentred(scores, n / steps)):
        scores, large = _below_edge(components, lengths, n / steps * _peak_power(scores, memory))
        size = scores.shape[1] - large
        turn = np.linalg.qr(np.random.default_rng(0).normal(size=(size, size)))[0]
        scores[:, large:] = scores[:, large:] @ turn
        directions = np.hstack([directions[:, :large], directions[:, large:] @ turn])
        roomy = n <= min(_MOST_DIMENSIONS, steps / 2)  # worth keeping, for links of single pairs
        few = scores if roomy else scores[:, : max(large + 1, steps // _STEPS_A_COMBINATION)]
        if memory := _plain_lags(_recentred(few, n / steps)):
            scores = few
    as_series = n <= _MOST_DIMENSIONS and scores.shape[1] == directions.shape[1]

    def split(rows: Floats) -> tuple[Floats, Floats]:
        if as_series:
            return rows @ directions.T, rows[:, :0]
        return rows[:, :_MOST_DIMENSIONS], rows[:, _MOST_DIMENSIONS:]

    columns, rest = split(_recentred(scores, n / steps))
    leader = directions[:, 0] if as_series else np.eye(columns.shape[1])[0]
    first, second = (np.ascontiguousarray(part, np.float32) for part in split(scores))
    if not memory and has_memory(standard):  # of opposite signs, or in a few large components
        memory = (1,)
    return Levelled(memory, columns, leader, rest, (first, second))


def _below_edge(components: Components, lengths: Floats, r: float) -> tuple[Floats, int]:
    """The scores, with none above the edge of white noise at this r, and how many were."""
    steps, n, variances = len(lengths), len(components.directions), components.variances
    ceiling = np.inf
    for _ in range(_LEVELLING_ROUNDS):
        ceiling = white_edge(r) * np.minimum(variances, ceiling).sum() / n
    scores = components.scores * lengths * np.sqrt(np.minimum(1, ceiling / variances))
    scores /= np.sqrt(np.vdot(scores, scores) / (steps * n))
    return scores, int(np.sum(variances > ceiling))


def _plain_lags(rows: Floats) -> tuple[int, ...]:
    """The lags at which the mean of x_a · x_(a+t) is beyond all doubt."""
    lags = range(1, min(_LONGEST_GAP, len(rows) // 4) + 1)
    terms = (np.einsum("ai,ai->a", rows[:-lag], rows[lag:]) for lag in lags)
    plain = (abs(each.sum()) > _PLAIN * each.std() * np.sqrt(len(each)) for each in terms)
    return tuple(compress(lags, plain))


def _peak_power(rows: Floats, lags: tuple[int, ...]) -> float:
    """1 + 2 Σ |ρ_t| over these lags, which no frequency's share of the power can exceed."""
    products = sum(abs(np.vdot(rows[:-lag], rows[lag:])) for lag in lags)
    return float(1 + 2 * products / np.vdot(rows, rows))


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


def _separated_spans(terms: int, gap: int) -> list[slice]:
    """Blocks with `gap` terms or more left out before each."""
    if not gap:
        return block_spans(terms)
    count = int(np.clip(terms // (2 * gap), _FEWEST_BLOCKS, _BLOCKS // 2))
    spans = []
    for span in block_spans(terms, max(1, min(count, terms // (gap + 1)))):
        length = span.stop - span.start
        kept = max(1, min(length // 2, length - gap))
        spans.append(slice(span.stop - kept, span.stop))
    return spans


def _blocks(columns: Floats, lag: int, spans: list[slice]) -> Floats:
    """The terms of c(t), summed over each block of time."""
    now, later = columns[:-lag], columns[lag:]
    return np.array([now[span].T @ later[span] for span in spans], np.float32) / len(now)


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

    Memory at another lag ties together terms that lie that far apart, which this test would take
    for correlation at its own lag. So a gap of that length is then left between the blocks.
    A lag that is plain itself needs no such care, and only leaves out every second stretch.
    """

    def __init__(self, panel: Levelled, lag: int, rng: np.random.Generator) -> None:
        self._rng = rng
        terms = np.einsum("ai,ai->a", panel.rest[:-lag], panel.rest[lag:])
        gap = max(set(panel.memory) - {lag}, default=0)
        spans = _separated_spans(len(terms), min(gap, 1) if lag in panel.memory else gap)
        self._blocks = blocks = _blocks(panel.columns, lag, spans)
        rest = np.array([terms[span].sum() for span in spans]) / len(terms)
        self._traces = np.einsum("bii->b", blocks) + rest
        self._leader = blocks @ panel.leader @ panel.leader
        self._errors = np.sqrt(np.einsum("bij,bij->ij", blocks, blocks)) + np.float32(1e-20)
        self._probes = rng.standard_normal((len(panel.leader), PROBES), np.float32)
        self.statistics = self._measure(np.ones((1, len(blocks)), np.float32))

    @property
    def asymmetry(self) -> float:
        """The largest entry of c(t) − c(t)ᵀ, over the typical standard error of an entry."""
        whole = self._blocks.sum(axis=0)
        return float(np.max(whole - whole.T) / np.mean(self._errors))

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


def flipped_radius(components: Components, lag: int, rng: np.random.Generator) -> float | None:
    """The spectral radius that 95% of flipped matrices stay within; None if they are too large."""
    size = len(components.variances)
    if size > _MOST_FOR_RADIUS:
        return None
    blocks = _blocks(components.scores, lag, block_spans(len(components.scores) - lag))
    probes = rng.standard_normal((size, PROBES), np.float32) / np.float32(PROBES**0.5)
    stacks = _flipped(blocks, random_signs(rng, 99, len(blocks)))
    radii = np.concatenate([spectral_radii(stack, probes, _FINE_POWER) for stack in stacks])
    return float(np.sort(radii)[94])  # the 95th of 99, which a hundredth exceeds 5% of the time
