"""EDF and BDF recordings, as of EEG."""

import warnings
from collections import Counter

import edfio
import numpy as np

from .wire import Job, Refusal, send, send_table


def decode(job: Job) -> None:
    is_bdf = job.data.startswith(b"\xff")
    job.allow(len(job.data) // (3 if is_bdf else 2))  # the bytes in a sample
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        read = edfio.read_bdf if is_bdf else edfio.read_edf
        recording = read(job.data, header_encoding="latin-1")
        # BioSemi keeps its triggers in a channel called Status.
        signals = [signal for signal in recording.signals if signal.label != "Status"]
        if not signals or not recording.num_data_records:
            raise Refusal.because("The recording holds no signals.")
        rates = Counter(signal.sampling_frequency for signal in signals)
        job.offer(parts := [f"{rate:g} Hz" for rate, _ in rates.most_common()], "sampling rates")
        chosen = job.part or parts[0]
        kept = [signal for signal in signals if f"{signal.sampling_frequency:g} Hz" == chosen]
        columns = [signal.data for signal in kept]
    for text in dict.fromkeys(str(warning.message) for warning in caught):
        send({"warning": f"The recording may be damaged or cut short: {text}"})
    if not recording.is_continuous:
        send({"warning": "The recording has breaks, which were closed up."})
    others = [signal.label for signal in recording.signals if not any(signal is k for k in kept)]
    rest = f", and left out {', '.join(others)}" if others else ""
    send({"note": f"Read the {len(kept)} channels sampled at {chosen}{rest}.", "sheet": chosen})
    seconds = np.arange(len(columns[0])) / kept[0].sampling_frequency
    send_table(["time (s)", *(signal.label for signal in kept)], [seconds, *columns])
