"""The period and the decay of a confirmed oscillation, from the peak in its spectrum."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.fft import fft, fftfreq, ifft
from scipy.optimize import least_squares

from ...arrays import Array, Complexes, Floats
from .sines import best_sine

FEWEST_CYCLES = 3  # in the sample; fewer could be a trend, or a slow mode that happened to return
LEAST_DECAY = 0.25  # periods; what fades sooner never swings back

# What keeps its phase for fewer periods than this must repeat more often, or slow noise passes.
_REGULAR, _FEWEST_IRREGULAR = 2, 8
_REACH, _FEWEST_BINS = 8, 12  # the fit spans so many half-widths, or Fourier bins, on each side
_MOST_CELLS = 512  # a longer stretch of the periodogram is averaged down to this
_DEEPEST = 1e-7  # of the peak; a sine without any noise would draw the fit on without end
_MOST_TRIALS = 60  # of the fit; beyond them it only creeps along a steady line
_OUTLYING = 4  # a residual beyond this many standard deviations is another peak, and counts less
_VAGUE = 0.1  # the least information on a logarithm, for one that the data leave open
_Z = 2.1  # standard errors for 95%, since they are estimated too
_FEW_BINS = 1.5  # widens an error that rests on six bins, from which the sine has taken its part
_STEADY = 3  # decay times in the sample; with fewer, a peak is as narrow as a line
_SAME = 0.5  # of an oscillation's power; if others explain this much, it is one of them


class Estimate(NamedTuple):
    """A value with its 95% interval."""

    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Oscillation:
    """A peak in the spectrum of one combination of the series, whose values are `course`.

    That is complex if it was found by its turning, and real if it was found by its peak.
    `gain` is the peak's share of the power at each Fourier frequency, which is Wiener's filter.
    """

    course: Array
    transform: Complexes
    gain: Floats
    period: Estimate
    decay: Estimate
    travels: bool

    @property
    def power(self) -> float:
        """The variance of the peak, at positive frequencies."""
        return float(self.gain @ np.abs(self.transform) ** 2) / len(self.gain) ** 2

    @property
    def purity(self) -> float:
        """The share of the combination's variance that oscillates."""
        return self.power / float(np.var(self.course)) * (1 if self.travels else 2)

    @property
    def filtered(self) -> Complexes:
        """The oscillation without the rest of the combination, as amplitude and phase."""
        return ifft(self.gain * self.transform)

    @property
    def half_width(self) -> float:
        """Of the peak, in cycles a step, and no less than the sample resolves."""
        return max(1 / (2 * np.pi * self.decay.value), 1 / (2 * len(self.gain)))

    def is_near(self, other: "Oscillation") -> bool:
        """Whether the two peaks overlap."""
        apart = abs(1 / self.period.value - 1 / other.period.value)
        return apart <= 2 * max(self.half_width, other.half_width)

    def repeats(self, others: list["Oscillation"]) -> bool:
        """Whether it is one of these again: at their period, and rising and falling with them.

        Only a wave has a combination that is sharp enough to tell it from another of its period.
        """
        near = [other.transform for other in others if self.is_near(other)]
        if not near or not self.travels:
            return bool(near)
        band = np.flatnonzero(self.gain)
        own, known = (self.gain * self.transform)[band], (self.gain * np.array(near)).T[band]
        explained = known @ np.linalg.lstsq(known, own)[0]
        return bool(np.sum(abs(explained) ** 2) > _SAME * self.gain[band] @ abs(own) ** 2)


def peak_shape(offsets: Floats, rate: float, steps: float) -> Floats:
    """The mean periodogram of a unit oscillation that fades at this rate, so far from its peak.

    Σ_(|k| < T) (1 − |k|/T) z^|k|, with z = exp(−rate + 2πi offset): a Lorentzian, blurred by the
    finite sample. A steady line has the rate 0.
    """
    exponent = -(rate + 1e-3 / steps) + 2j * np.pi * offsets
    z, gap = np.exp(exponent), -np.expm1(exponent)
    return ((1 + z) / gap + 2 * z * np.expm1(steps * exponent) / (steps * gap**2)).real


@dataclass(frozen=True)
class _Peak:
    """S(f) = a · peak_shape(f − frequency) + b f^slope, fitted by Whittle's likelihood."""

    frequency: float
    rate: float
    levels: Floats
    cell: int
    errors: tuple[float, float] = (0, 0)  # of the frequency, and of log(rate + cell/T)

    def parts(self, frequencies: Floats, steps: float) -> tuple[Floats, Floats]:
        size, floor, slope = self.levels
        shape = peak_shape(frequencies - self.frequency, self.rate, steps / self.cell)
        return np.exp(size) * shape, np.exp(floor) * (frequencies / self.frequency) ** slope


def _fit_peak(power: Floats, frequency: float, half_width: float) -> _Peak:
    """Near a first guess. A peak that is narrower than the cells is fitted again, more closely."""
    steps = len(power)
    reach = max(min(_REACH * half_width, 0.7 * frequency) * steps, _FEWEST_BINS)
    first, last = max(1, round(frequency * steps - reach)), round(frequency * steps + reach)
    bins = np.arange(first, min(last, steps // 2) + 1)
    cell = -(-len(bins) // _MOST_CELLS)
    cells = bins[: len(bins) // cell * cell].reshape(-1, cell)
    places, seen = cells.mean(axis=1) / steps, power[cells].mean(axis=1)
    seen = np.maximum(seen, _DEEPEST * seen.max())
    unit = cell / steps  # of frequency, so that every parameter is of order 1

    def peak(x: Floats) -> _Peak:
        return _Peak(x[0] * unit, float(np.expm1(x[1])) * unit, x[2:], cell)

    def spectrum(x: Floats) -> Floats:
        return np.add(*peak(x).parts(places, steps))

    def deviance(x: Floats) -> Floats:
        ratio = seen / spectrum(x)
        return np.sign(ratio - 1) * np.sqrt(2 * cell * np.maximum(ratio - 1 - np.log(ratio), 0))

    leeway = max(2 * half_width, unit)
    near = np.abs(places - frequency) <= leeway
    size, floor = np.log(seen[near].sum() * unit), np.log(np.median(seen))
    low = [max(frequency - leeway, unit) / unit, 0, size - 20, floor - 30, -8]
    high = [
        min(frequency + leeway, 0.5) / unit,
        np.log1p(20 * frequency / unit),
        size + 5,
        floor + 9,
        8,
    ]
    starts = (
        [frequency / unit, np.log1p(2 * np.pi * half_width / unit), size, floor, 0],
        [places[near][seen[near].argmax()] / unit + 0.1, 0.5, size, floor, 0],
    )
    options = {"bounds": (low, high), "loss": "soft_l1", "f_scale": _OUTLYING, "ftol": 1e-6}
    options["max_nfev"] = _MOST_TRIALS
    fits = [least_squares(deviance, np.clip(start, low, high), **options) for start in starts]
    x = min(fits, key=lambda fit: fit.cost).x
    slopes = np.log([spectrum(x + 1e-4 * step) / spectrum(x) for step in np.eye(len(x))]) / 1e-4
    # A misfit widens the errors. The mean deviance of a periodogram is twice Euler's constant.
    scatter = max(1, float(np.mean(deviance(x) ** 2)) / (2 * np.euler_gamma)) / cell
    information = slopes @ slopes.T + np.diag([1e-6, *[_VAGUE] * 4])
    errors = np.sqrt(scatter * np.linalg.inv(information).diagonal())
    found = replace(peak(x), errors=(errors[0] * unit, errors[1]))
    if cell > 1 and found.rate < 2 * np.pi * 2 * unit:
        return _fit_peak(power, found.frequency, 2 * unit)
    return found


def measured(course: Array, frequency: float, half_width: float) -> Oscillation | None:
    """The oscillation near this frequency, or None if it fades too soon or repeats too seldom.

    The intervals come from the Fisher information. A decay is at most the length of the sample.
    """
    steps = len(course)
    transform = fft(course / np.std(course))
    peak = _fit_peak(np.abs(transform) ** 2 / steps, frequency, half_width)
    cycles, fading = peak.frequency * steps, peak.rate / peak.frequency
    fewest = _FEWEST_IRREGULAR if fading * _REGULAR > 1 else FEWEST_CYCLES
    if fading * LEAST_DECAY > 1 or round(cycles) < fewest:
        return None
    frequencies = np.abs(fftfreq(steps)[1 : steps // 2 + 1])
    own, rest = peak.parts(frequencies, steps)
    band = np.abs(frequencies - peak.frequency) <= max(_REACH * peak.rate / (2 * np.pi), 3 / steps)
    gain = np.zeros(steps)
    gain[1 : steps // 2 + 1] = band * own / (own + rest)
    if steps % 2 == 0:
        gain[steps // 2] /= 2  # this bin is its own mirror image
    sides = np.array([0, _Z, -_Z])
    frequency, error = peak.frequency, min(peak.errors[0], peak.rate / (2 * np.pi))
    if peak.rate * steps < _STEADY:
        frequency, error = _steady_frequency(course, frequency)
    periods = 1 / np.clip(frequency + sides * error, 1 / steps, 0.5)
    unit = peak.cell / steps
    rates = (peak.rate + unit) * np.exp(sides * min(peak.errors[1], 1)) - unit
    decays = [1 / rate if rate * steps > 1 else float(steps) for rate in rates.tolist()]
    decay = Estimate(decays[0], decays[1], decays[2] if decays[2] < steps else np.inf)
    return Oscillation(
        course / np.std(course),
        transform,
        gain,
        Estimate(*periods.tolist()),
        decay,
        np.iscomplexobj(course),
    )


def _steady_frequency(course: Array, frequency: float) -> tuple[float, float]:
    """That of the best sine, and its standard error √(6 noise/power)/(2πT).

    The noise is the power that the sine leaves in the nearest bins, so a drifting phase counts.
    """
    steps = len(course)
    sine = best_sine(course, frequency * steps, _FEWEST_BINS)
    near = round(sine.cycles) + np.array([-3, -2, -1, 1, 2, 3])
    noise = np.mean(np.abs(fft(sine.rest)[near[near > 0] % steps]) ** 2) / steps
    return sine.cycles / steps, _FEW_BINS * np.sqrt(6 * noise / sine.power) / (2 * np.pi * steps)


def distinct(found: list[Oscillation]) -> list[Oscillation]:
    """Each oscillation once, in its purest combination. A wave goes before a standing cycle."""
    kept: list[Oscillation] = []
    for each in sorted(found, key=lambda each: (not each.travels, -each.purity)):
        if not each.repeats(kept):
            kept.append(each)
    return kept
