"""Files of named arrays: MATLAB's mat and NumPy's npz."""

import io
import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from .wire import Job, Refusal, send, send_table

_TIME = re.compile(r"(.*\.)?(t|times?|timestamps?|dates?|datenums?|days?|years?)", re.IGNORECASE)
_NAMES = re.compile(r"name|label|ticker|symbol|chan|col|header|var|series", re.IGNORECASE)
_RATE = re.compile(r"(.*\.)?(fs|srate|sfreq|fsample|sampl(e|ing)_?(rate|freq\w*))", re.IGNORECASE)
_DATENUM_OF_1970 = 719_529
_DATENUMS = 584_000, 804_000  # the years 1600 to 2200

Arrays = dict[str, Any]


def decode(job: Job) -> None:
    arrays = _npz(job) if job.data.startswith(b"PK") else _mat(job)
    numbers = {name: array for name, array in arrays.items() if array.dtype.kind in "fiub"}
    matrices = [name for name, array in numbers.items() if array.ndim == 2 and array.size]
    job.offer(matrices, "matrices")
    rates = [float(a) for name, a in numbers.items() if not a.ndim and _RATE.fullmatch(name)]
    rate = next((rate for rate in rates if 0 < rate < np.inf), None)
    chosen = job.part or max(
        arrays, key=lambda name: (_size(arrays[name]), name in matrices), default=""
    )
    if not chosen or not _size(arrays[chosen]) or (chosen in numbers and numbers[chosen].ndim < 2):
        return _send_vectors({name: a for name, a in numbers.items() if a.ndim == 1}, rate)
    if chosen not in matrices:
        other = f" Or set sheet to {' or '.join(matrices[:20])}." if matrices else ""
        kind = {"O": "cells", "c": "complex numbers"}.get(arrays[chosen].dtype.kind, "values")
        raise Refusal.because(
            f"The largest array, {chosen}, has {' × '.join(map(str, arrays[chosen].shape))} "
            f"{kind}, and is no real matrix of two dimensions. Save the part that you mean as one, "
            f"with any epochs joined end to end.{other}",
            "sheet",
        )
    matrix = numbers[chosen]
    job.check(matrix.size)
    turn = not any(_labels(arrays, matrix.shape)) and any(_labels(arrays, matrix.T.shape))
    matrix = matrix.T if turn else matrix
    time, names = _labels(arrays, matrix.shape)
    used = [f"{what} from {name}" for what, name in (("times", time), ("names", names)) if name]
    others = [name for name in arrays if name not in (chosen, time, names) and arrays[name].ndim]
    note = (
        f"Read the matrix {chosen}{', transposed' if turn else ''}"
        + (f", with {' and '.join(used)}" if used else "")
        + (f", and left out {', '.join(others[:20])}." if others else ".")
    )
    send({"note": note})
    send({"part": chosen})
    header = [str(name).strip() for name in arrays[names]] if names else None
    if time is None:
        return send_table(header, list(matrix.T), rate=rate)
    times, labels = _times(arrays[time])
    return send_table(
        ["time", *(header or [""] * matrix.shape[1])], [times, *matrix.T], labels, rate
    )


def _size(array: Any) -> int:
    """How many numbers an array holds, with those inside its cells."""
    if isinstance(array, np.ndarray) and array.dtype == object:
        return sum(map(_size, array.flat))
    return array.size if isinstance(array, np.ndarray) and array.dtype.kind in "fiubc" else 0


def _labels(arrays: Arrays, shape: tuple[int, ...]) -> tuple[str | None, str | None]:
    """The variables that hold the time of each row and the name of each column."""
    times = [k for k, each in arrays.items() if each.shape == shape[:1] and _TIME.fullmatch(k)]
    texts = [k for k, each in arrays.items() if each.shape == shape[1:] and each.dtype.kind == "U"]
    names = [k for k in texts if not _TIME.fullmatch(k)]
    return next(iter(times), None), min(names, key=lambda k: not _NAMES.search(k), default=None)


def _times(times: Any) -> tuple[Any, dict[int, list[str]]]:
    if times.dtype.kind in "fiu" and _DATENUMS[0] < times.min() <= times.max() < _DATENUMS[1]:
        # Such a number resolves 10 µs, so it is rounded to 100.
        micro = np.round((times.astype(float) - _DATENUM_OF_1970) * 86_400e6, -2)
        times = micro.astype(np.int64).astype("datetime64[us]")
    if times.dtype.kind in "fiub":
        return times, {}
    texts = times.astype("datetime64[us]") if times.dtype.kind == "M" else times
    return np.arange(len(times)), {0: texts.astype(str).tolist()}


def _send_vectors(vectors: Arrays, rate: float | None) -> None:
    """A variable for each series."""
    lengths = Counter(len(vector) for vector in vectors.values() if len(vector) > 1)
    if max(lengths.values(), default=0) < 2:
        raise Refusal.because(
            "The file holds no real matrix of two dimensions, nor several vectors of one length. "
            "Save a MATLAB table or timetable with writetable(T, 'data.csv')."
        )
    length = lengths.most_common(1)[0][0]
    names = [name for name, vector in vectors.items() if len(vector) == length]
    names.sort(key=lambda name: not _TIME.fullmatch(name))
    send({"note": f"Read the {len(names)} vectors of length {length:,} as columns."})
    first, *rest = (vectors[name] for name in names)
    first, labels = _times(first) if _TIME.fullmatch(names[0]) else (first, {})
    send_table(names, [first, *rest], labels, rate)


def _npz(job: Job) -> Arrays:
    arrays = {}
    with np.load(io.BytesIO(job.data), allow_pickle=False) as archive:
        for name in archive.files:
            try:
                arrays[name] = archive[name]
            except ValueError as error:
                if "pickle" not in str(error):
                    raise
                send({"note": f"Left out {name}: it holds pickled objects, which could run code."})
    return arrays


def _mat(job: Job) -> Arrays:
    from scipy.io import loadmat, whosmat  # Slow to import, and npz does without.

    declared = [math.prod(shape) for _, shape, _ in whosmat(io.BytesIO(job.data))]
    # A struct does not declare its size, so it gets the memory that the largest file would need.
    job.allow(max(declared, default=0), job.max_bytes // 8)
    loaded = loadmat(io.BytesIO(job.data), simplify_cells=True)
    return dict(_flattened({name: value for name, value in loaded.items() if name[:2] != "__"}, ""))


def _flattened(values: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """The arrays among the variables, with the fields of a struct as EEG.data."""
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        elif isinstance(value, int | float):
            yield prefix + name, np.array(value)
        elif isinstance(value, np.ndarray):
            is_text = value.dtype == object and all(isinstance(each, str) for each in value.flat)
            yield prefix + name, value.astype(str) if is_text else value
