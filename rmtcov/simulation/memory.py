"""Give white noise a memory of any kind, in place and stationary from the first step."""

import math

import numpy as np

from ..arrays import Array, Floats
from ..jit import compiled
from ..scenario.memory import StateSpace


@compiled
def _innovations(
    rows: Floats, first: int, scales: Floats, transition: Floats, noise: Floats, start: Floats
) -> None:
    """Kalman's filter run forwards: each number in `rows` is the surprise of its step.

    With E the covariance of the state given the steps before, the step adds E[:, 0]/√E[0, 0] times
    its number to the expected state. That multiplies the noise by the Cholesky factor of the
    covariance between times, so a series takes one number a step whatever its kind of memory.
    """
    size, width = len(start), len(scales)
    error, known = start.copy(), np.zeros((size, size))
    state, last = np.zeros((size, width)), np.zeros((size, width))
    for a in range(len(rows)):
        row = rows[a, first : first + width]
        surprise = math.sqrt(max(error[0, 0], 1e-300))
        if size == 1:  # the row before is the whole state, which makes this seven times faster
            before, keep = rows[a - 1, first : first + width], transition[0, 0] if a else 0.0
            for i in range(width):
                row[i] = surprise * scales[i] * row[i] + keep * before[i]
            error[0, 0] = noise[0, 0]
            continue
        state, last = last, state
        for j in range(size):
            gain = error[j, 0] / surprise if j else surprise
            for i in range(width):
                state[j, i] = gain * scales[i] * row[i]
            for k in range(size):
                keep = transition[j, k]
                if keep:
                    for i in range(width):
                        state[j, i] += keep * last[k, i]
                if j and k:
                    known[j, k] = error[j, k] - gain * error[k, 0] / surprise
        for i in range(width):
            row[i] = state[0, i]
        for j in range(size):
            for k in range(size):
                error[j, k] = noise[j, k]
                for m in range(1, size):
                    for n in range(1, size):
                        error[j, k] += transition[j, m] * known[m, n] * transition[k, n]


def remember(series: Array, first: int, deviations: Floats, process: StateSpace) -> None:
    """Turn the columns from `first` on, one for each deviation, into that multiple of the process.

    Real and imaginary parts follow the same real recursion, so one kernel serves both.
    """
    parts = 2 if np.iscomplexobj(series) else 1
    _innovations(series.view(float), parts * first, np.repeat(deviations, parts), *process)


def filtered(series: Array, gain: Array) -> Array:
    """Each column with its amplitude at the frequency j/T multiplied by gain[j]."""
    result = np.fft.ifft(gain[:, None] * np.fft.fft(series, axis=0), axis=0)
    return result if np.iscomplexobj(series) else result.real
