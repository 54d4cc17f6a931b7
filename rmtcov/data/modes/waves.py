"""Travelling waves: combinations of the series that keep turning one way in held-out steps.

Noise that looks the same backwards turns either way equally often, whatever its memory, tails
and correlations. So the test needs no model of the noise.
"""

from collections.abc import Iterator

import numpy as np
from scipy.fft import fft, ifft, next_fast_len, rfft
from scipy.signal import oaconvolve
from scipy.special import stdtr

from ...arrays import Complexes, Floats
from .folds import FOLDS, Fold, component_count, stretches, transitions
from .resonance import FEWEST_CYCLES, LEAST_DECAY, Oscillation, measured
from .transition import left_eigenvectors

_BLOCKS = 5 * FOLDS  # of time, whose scatter gives the standard error
_FEWEST_BLOCKS = 7  # where they should be as long as a slow wave's swing
_STEPS_A_LAG = 50  # so that the longest lag is half a block
_TURNS = 2.6  # standard errors. The folds learn from each other, so this is about 1.8 true ones.
_TRAVELS = 4  # the same, for a cycle that was found by its peak
_SWINGS_BACK = 0.005  # the level of Student's test
_MOST_CANDIDATES = 10  # at each lag
_FEW_COMPONENTS = 8  # a wave with much variance shows best among few, so these are tried too
_LONGEST_PERIOD = 300  # lags; a longer wave turns too little to be seen at this lag
_LONGEST_TEMPLATE = 2  # periods of decay; a longer one would latch on to a chance line
_HALVES_AGREE = 0.2  # on the period


def lags(steps: int) -> list[int]:
    """1, 3, 9 and so on: a slow wave hardly turns in one step. A short sample has none."""
    return [3**k for k in range(20) if 3**k * _STEPS_A_LAG <= steps]


def waves_at(values: Floats, folds: list[Fold], lag: int) -> Iterator[Oscillation]:
    """The waves that show in the transition matrix at this lag. One may come more than once."""
    most = min(component_count(len(values)), *(len(fold.variances) for fold in folds))
    if most < 2:
        return
    matrices = transitions(values, folds, lag, most)
    for size in (most, _FEW_COMPONENTS) if most > 2 * _FEW_COMPONENTS else (most,):
        filters: list[Complexes] = [
            fold.whitener(size) @ _candidates(matrix[:size, :size])
            for fold, matrix in zip(folds, matrices, strict=True)
        ]
        for k in range(min(each.shape[1] for each in filters)):
            course = _held_out(values, folds, [each[:, k] for each in filters])
            if not _turns(course, folds, lag):
                break
            course = _held_out(values, folds, _matched(filters, k, folds))
            if wave := _as_wave(course, lag):
                yield wave


def travels(values: Floats, folds: list[Fold], cycle: Oscillation) -> bool:
    """Whether some series run ahead of a cycle or behind it, alike in held-out steps."""
    wave, size = cycle.filtered, component_count(len(values))
    overlaps = [np.array([wave.real[f.rows], wave.imag[f.rows]]) @ values[f.rows] for f in folds]
    blocks = []
    for fold, overlap in zip(folds, overlaps, strict=True):
        in_step, apart = (sum(overlaps) - overlap) @ fold.whitener(size)
        # A delay that all series share is only an error in the cycle's own phase.
        apart -= in_step * (in_step @ apart) / (in_step @ in_step + 1e-300)
        products = values[fold.rows] @ (fold.whitener(size) @ apart) * wave.imag[fold.rows]
        blocks += [products[rows] for rows in stretches(len(products), _BLOCKS // FOLDS)]
    return _t_statistic(blocks) > _TRAVELS


def _candidates(transition: Floats) -> Complexes:
    """Weights w for the eigenvalues above the real axis, in order of Im λ/√(1 − |λ|²).

    y = w·z is the mode's complex amplitude. The left eigenvector gives it forwards in time and
    the right one backwards, and w is their mean.
    """
    values, right = np.linalg.eig(transition)
    order = np.argsort(-values.imag / np.sqrt(np.maximum(1 - np.abs(values) ** 2, 1e-6)))
    order = order[values[order].imag > 0][:_MOST_CANDIDATES]
    left = left_eigenvectors(right)[order].T
    weights = left / np.linalg.norm(left, axis=0) + right[:, order].conj()
    return weights / np.linalg.norm(weights, axis=0)


def _held_out(values: Floats, folds: list[Fold], weights: list[Complexes]) -> Complexes:
    """Each fold's steps under the weights that were learnt without them."""
    parts = [
        values[fold.rows] @ np.c_[w.real, w.imag] for fold, w in zip(folds, weights, strict=True)
    ]
    return np.concatenate(parts) @ np.array([1, 1j])


def _matched(filters: list[Complexes], k: int, folds: list[Fold]) -> list[Complexes]:
    """One mode's weights in every fold, in one phase: those nearest the most typical k-th ones."""
    kth = np.column_stack([each[:, k] for each in filters])
    patterns = sum(
        (fold.directions * fold.variances) @ (fold.directions.T @ kth) for fold in folds
    ).conj()  # type: ignore[union-attr]
    typical = patterns[:, np.abs(patterns.T @ kth).sum(axis=1).argmax()]
    matched = []
    for each in filters:
        overlaps = typical @ each
        best = np.abs(overlaps).argmax()
        matched.append(each[:, best] * np.exp(-1j * np.angle(overlaps[best])))
    return matched


def _t_statistic(blocks: list[Floats]) -> float:
    sums = np.array([block.sum() for block in blocks])
    return float(sums.mean() * np.sqrt(len(sums)) / (sums.std(ddof=1) + 1e-300))


def _turns(course: Complexes, folds: list[Fold], lag: int) -> bool:
    """Whether Im(y_(a+t) conj y_a) is positive, with each fold scaled to variance 1."""
    blocks = []
    for fold in folds:
        y = course[fold.rows]
        turns = (y[lag:] * y[:-lag].conj()).imag / (np.mean(np.abs(y) ** 2) + 1e-300)
        blocks += [turns[rows] for rows in stretches(len(turns), _BLOCKS // FOLDS)]
    return _t_statistic(blocks) > _TURNS


def _as_wave(course: Complexes, lag: int) -> Oscillation | None:
    """What turns is a wave if it swings back, at one period in both halves of the sample.

    Otherwise it is a lead that fades, such as a weather front.
    """
    steps = len(course)
    longest = min(steps // FEWEST_CYCLES, _LONGEST_PERIOD * lag)
    frequency, decay = _damped_sine(course, longest)
    if decay * abs(frequency) < LEAST_DECAY or abs(frequency) * steps < FEWEST_CYCLES:
        return None
    for half in (course[: steps // 2], course[-(steps // 2) :]):
        if abs(_damped_sine(half, longest)[0] / frequency - 1) > _HALVES_AGREE:
            return None
    if frequency < 0:  # the lag is more than half a period
        course, frequency = course.conj(), -frequency
    if not _swings_back(course, frequency, decay):
        return None
    return measured(course, frequency, 1 / (2 * np.pi * decay))


def _damped_sine(course: Complexes, longest: int) -> tuple[float, float]:
    """The signed f and the τ for which exp(−k/τ) sin(2πfk) best fits Im⟨y_(a+k) conj y_a⟩.

    The eigenvalue itself would not do: noise in the combination pulls it towards the real axis.
    """
    power = np.abs(fft(course, next_fast_len(len(course) + longest))) ** 2
    odd = ifft(power)[:longest].imag
    best = (-1.0, 0.25, 0.0)
    for decay in np.geomspace(0.3, longest, round(2 * np.log2(longest / 0.3))).tolist():
        envelope = np.exp(-np.arange(min(longest, int(6 * decay) + 3)) / decay)
        size = 2 ** int(np.log2(16 * len(envelope)) + 1)
        bins = np.arange(1, min(size // 2, int(_LONGEST_TEMPLATE * size / decay)))
        overlaps = -rfft(odd[: len(envelope)] * envelope, size).imag[bins]
        squares = rfft(envelope**2, size // 2).real
        norms = squares[0] - squares[np.minimum(bins, size // 2 - bins)]
        gains = overlaps**2 / norms
        k = gains.argmax()
        best = max(best, (gains[k], np.sign(overlaps[k]) * bins[k] / size, decay))
    return float(best[1]) or 0.25, best[2]


def _swings_back(course: Complexes, frequency: float, decay: float) -> bool:
    """Whether the autocorrelation follows the damped sine beyond its first half-period."""
    steps = len(course)
    k = np.arange(min(steps // 2, int(1 / frequency + 2 * decay)))
    template = np.exp(-k / decay) * np.sin(2 * np.pi * frequency * k) * (2 * frequency * k > 1)
    around = oaconvolve(course, np.r_[-template[:0:-1], template], "same")
    turns = (course * around.conj()).imag
    count = int(np.clip(steps / len(k), _FEWEST_BLOCKS, _BLOCKS)) // 2 * 2 + 1
    blocks = [turns[rows] for rows in stretches(steps, count)]
    return bool(stdtr(count - 1, -_t_statistic(blocks)) < _SWINGS_BACK)
