"""EDF and BDF recordings, as of EEG."""

import warnings
from collections import Counter
from contextlib import suppress
from typing import Any

import edfio
import numpy as np

from .wire import Job, Refusal, send, send_table

_VOLTS = {"V": 1, "mV": 1e-3, "uV": 1e-6, "µV": 1e-6, "nV": 1e-9}


def decode(job: Job) -> None:
    job.allow(size=len(job.data))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        read = edfio.read_bdf if job.data.startswith(b"\xff") else edfio.read_edf
        recording = read(job.data, header_encoding="latin-1")
        # BioSemi keeps its triggers in a channel called Status.
        signals = [signal for signal in recording.signals if signal.label != "Status"]
        if not signals or not recording.num_data_records:
            raise Refusal.because("The recording holds no signals.")
        signals = _of_one_rate(signals, job)
        rate = signals[0].sampling_frequency
        seconds = np.arange(recording.num_data_records * signals[0].samples_per_data_record) / rate
        rows = np.ones(len(seconds), bool)
        if len(seconds) * (len(signals) + 1) > job.max_cells:
            signals = [each for each in signals if each.label in job.series] or signals
            start, end = _bound(job.start, -np.inf), _bound(job.end, np.inf)
            rows = (start - 1 < seconds) & (seconds < end + 1)
        job.check(cells := int(rows.sum()) * (len(signals) + 1), choose="series, start and end")
        job.allow(cells, len(job.data))
        sizes = _to_one_unit(signals)
        columns = [each.data[rows] * size for each, size in zip(signals, sizes, strict=True)]
    for text in dict.fromkeys(str(warning.message) for warning in caught):
        send({"warning": f"The recording may be damaged or cut short: {text}"})
    if recording.reserved.endswith("+D") and not _is_continuous(recording):
        send({"warning": "The recording is marked as having breaks. Any were closed up."})
    names = ["time (s)", *(each.label for each in signals)]
    send_table(names, [seconds[rows], *columns], rate=rate)


def _bound(text: str | None, default: float) -> float:
    with suppress(ValueError):  # The reader names a bad one.
        return float(text or default)
    return default


def _is_continuous(recording: Any) -> bool:
    with suppress(ValueError, IndexError):  # a record without its time
        return recording.is_continuous
    return False


def _of_one_rate(signals: list[Any], job: Job) -> list[Any]:
    """The rate asked for, or else the one with most samples among those of several channels."""
    groups: dict[str, list[Any]] = {}
    for signal in signals:
        groups.setdefault(f"{signal.sampling_frequency:g} Hz", []).append(signal)

    def merit(rate: str) -> tuple[int, bool, float]:
        asked = sum(each.label in job.series for each in groups[rate])
        return asked, len(groups[rate]) > 1, sum(each.sampling_frequency for each in groups[rate])

    job.offer(rates := sorted(groups, key=merit, reverse=True), "sampling rates")
    chosen = job.part or rates[0]
    others = [f"{each.label} ({rate})" for rate in rates if rate != chosen for each in groups[rate]]
    rest = f", and left out {', '.join(others[:20])}" if others else ""
    text = f"Read the {len(groups[chosen])} channels sampled at {chosen}{rest}."
    if rates[1:] and len(groups[rates[1]]) > 1 and not (job.part or job.series):
        send({"warning": f"{text} Set sheet for another rate.", "remedy": {"sheet": rates[1]}})
    else:
        send({"note": text})
    send({"part": chosen})
    return groups[chosen]


def _to_one_unit(signals: list[Any]) -> list[float]:
    """The factors that bring voltages to their commonest unit. What stays mixed is pointed out."""
    for signal in signals:
        try:
            _ = signal.physical_range, signal.digital_range
        except ValueError:
            text = f"The range of {signal.label} cannot be read, so its values are raw counts."
            send({"warning": text, "remedy": {"exclude": [signal.label]} if signals[2:] else {}})
    units = [signal.physical_dimension for signal in signals]
    volts = Counter(unit for unit in units if unit in _VOLTS)
    usual = max(volts, key=volts.__getitem__, default="V")
    if len(volts) > 1:
        send({"note": f"Converted the channels in {', '.join(volts)} to {usual}."})
    if len(left := {usual if unit in volts else unit for unit in units if unit}) > 1:
        send({"warning": f"The channels are in different units: {', '.join(sorted(left))}."})
    return [_VOLTS[unit] / _VOLTS[usual] if unit in volts else 1 for unit in units]
