"""Numbers that stand for a missing value, such as -99.99."""

import re
from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....text import counted, listed
from ...numerics.random_walks import wanders
from ...panel import Log
from ..cells.sequences import without_nan
from ..layout.shaping import Shaped
from ..options import Options

_NINES = [float("9" * before + "." + "9" * after) for before in range(2, 10) for after in range(5)]
_OTHER_CODES = [-9.99, -88, -888, -8888, -77, -777, -7777, -32768, -32767]
_CODES = np.array([*_NINES, *(-code for code in _NINES), *_OTHER_CODES])
_HUGE = 1e20
# Surveys tell several reasons for a gap apart, as -7, -8 and -9.
_MOST_CODES = 3
_FREQUENT = 3  # times; a true value can tie twice by chance
_FAR = 5  # deviations, ranges or steps of the other values: beyond even a heavy tail
_FAR_IF_FREQUENT = 0.5  # ranges
_DENSE_VALUES = 20  # distinct ones: enough to show a series' range without its last few
_SCALE = 8  # distinct values: enough to show the step of a scale, and more than signs have


def without_codes(frame: pd.DataFrame, found: Shaped, options: Options, log: Log) -> pd.DataFrame:
    """Turns the codes given, declared, customary or evident into gaps. A recording has none."""
    values, given = frame.to_numpy(), options.missing_values
    given = () if given is None and found.rate else given
    is_code = np.isin(values, _declared(found.titles) if given is None else given)
    if given is None:
        is_code |= _stray_codes(values)
    if is_code.any():
        cells = counted(int(is_code.sum()), "cell")
        log.note(f"Took {listed(_texts(values[is_code]), 10)} as missing, in {cells}.")
    if given is None:
        is_code |= _evident_codes(frame, is_code, log)
    log.settle(missing_values=listed(_texts(values[is_code]), 10) or "none")
    return frame.mask(is_code) if is_code.any() else frame


def _texts(codes: Floats) -> tuple[str, ...]:
    return tuple(f"{code:.15g}" for code in np.unique(codes))


def _declared(titles: tuple[str, ...]) -> list[float]:
    """Codes that a line above the table announces: "Missing data are indicated by -99.99"."""
    lines = [line for line in titles if re.search(r"missing|no ?data|fill.?value", line, re.I)]
    numbers = re.findall(r"(?<![\w.-])(?:-\d+|99+)(?:\.\d+)?(?![\w%-])", " ".join(lines))
    return [float(number) for number in numbers]


def _stray_codes(values: Floats) -> Array:
    """Cells with a customary code that lies well outside the rest of its series."""

    def is_suspect(numbers: Floats) -> Array:
        return np.isin(numbers, _CODES) | (np.abs(numbers) >= _HUGE)

    outside, proven = np.zeros_like(values, bool), set()
    ends = is_suspect(np.fmin.reduce(values)) | is_suspect(np.fmax.reduce(values))
    for k in np.flatnonzero(ends):
        column, suspect = values[:, k], is_suspect(values[:, k])
        rest = column[~suspect & ~np.isnan(column)]
        codes, counts = np.unique(column[suspect], return_counts=True)
        if len(rest) < 3:
            outside[:, k] = suspect
            continue
        low, high, spread = rest.min(), rest.max(), rest.std()
        beyond = np.maximum(low - codes, codes - high)
        # A price can sit at 99.99 for days, just above its other values.
        modest = (codes > 0) & (codes < 2 * high)
        far = (beyond > _FAR * spread) | ((counts >= _FREQUENT) & (beyond > spread))
        stray = far | ((codes < 0) & (low > 0))
        proven.update(codes[stray & ~modest])
        outside[:, k] = (column[:, None] == codes[(beyond > 0) & ~modest][:20]).any(1)
    return outside & np.isin(values, list(proven)) if outside.any() else outside


def _evident_codes(frame: pd.DataFrame, known: Array, log: Log) -> Array:
    """Cells with a code that is on no list: one exact value, again and again, far from the rest.

    A value that could as well be true, such as 0, stays in the data with a warning.
    """
    values = frame.to_numpy()
    others = np.where(known, np.nan, values) if known.any() else values
    lows, highs = np.fmin.reduce(others), np.fmax.reduce(others)
    ends = Counter([*lows, *highs])
    repeated = ((others == lows).sum(0) > 1) | ((others == highs).sum(0) > 1)
    shared = [ends[low] > 1 or ends[high] > 1 for low, high in zip(lows, highs, strict=True)]
    apart: dict[float, list[int]] = defaultdict(list)
    for k in np.flatnonzero(repeated | np.array(shared, bool)).tolist():
        for code in _values_apart(others[:, k], ends):
            apart[code].append(k)

    found = np.zeros_like(known)
    doubtful = {}
    for code, columns in apart.items():
        cells = others[:, columns]
        only_negative = code < 0 and not (cells[cells != code] <= 0).any()
        if code and (only_negative or _comes_and_goes(cells == code)):
            found |= (others == code) & _lies_outside(others, code)
        elif not all(_is_walk(others[:, k], code) for k in columns):
            doubtful[code] = columns  # Zero and frozen prices have warnings of their own.
    for k in _lone_negatives(others, lows):
        if lows[k] not in apart:
            doubtful.setdefault(float(lows[k]), []).append(k)

    if found.any():
        log.warn(
            f"Took {listed(_texts(values[found]), 10)} as missing, in "
            f"{counted(int(found.sum()), 'cell')} of {listed(frame.columns[found.any(0)], 10)}: it "
            "recurs exactly, far from the other values. If it is a true value, set missing_values.",
            missing_values=_texts(values[known]) or "none",
        )
    for code, columns in list(doubtful.items())[:_MOST_CODES]:
        log.warn(
            f"The value {code:.15g} recurs in {listed(frame.columns[columns], 10)}, apart from the "
            "other values, and was kept. If it stands for a gap, add it to missing_values.",
            missing_values=_texts(np.r_[values[known | found], code]),
        )
    return found


def _values_apart(column: Floats, ends: Counter[float]) -> list[float]:
    """The few recurring values at either end of a series that a wide gap parts from the rest.

    `ends` counts the series in which each value is the lowest or the highest.
    """
    distinct, counts = np.unique(without_nan(column), return_counts=True)
    recurs = counts > 1
    if len(distinct) < 4:
        return []
    recurs[[0, -1]] |= np.array([ends[distinct[0]] > 1, ends[distinct[-1]] > 1])
    apart = []
    for order in (slice(None), slice(None, None, -1)):
        values, times = distinct[order], counts[order]
        for size in range(1, min(_MOST_CODES, len(values) - 3) + 1):
            if not recurs[order][size - 1]:
                break
            rest = values[size:]
            # With many values, the last few are left out of the range: they may be codes too.
            dense = len(rest) >= _DENSE_VALUES
            reach = abs(rest[-_MOST_CODES if dense else -1] - rest[0])
            # Counts with heavy tails tie by chance, so a code must be frequent or very far out.
            widths = _FAR_IF_FREQUENT if dense and times[size - 1] >= _FREQUENT else _FAR
            if abs(rest[0] - values[size - 1]) > widths * reach:
                usual = (values[:size] == 0) & (2 * times[:size] > times.sum())  # rare events
                apart += values[:size][~usual].tolist()
    return list(dict.fromkeys(apart))


def _comes_and_goes(cells: Array) -> bool:
    """Whether a value has several spells. One spell may be a price frozen after a takeover."""
    return int(cells[0].sum() + (cells[1:] & ~cells[:-1]).sum()) > 1


def _is_walk(column: Floats, code: float) -> bool:
    return wanders(column[(column != code) & ~np.isnan(column)])


def _lies_outside(values: Floats, code: float) -> Array:
    """In which series the code is not one of the ordinary values: few of them lie beyond it."""
    beyond = np.minimum((values < code).sum(0), (values > code).sum(0))
    return beyond <= (values == code).sum(0) * _MOST_CODES


def _lone_negatives(values: Floats, lows: Floats) -> list[int]:
    """The series with just one negative value, which recurs: -1 among counts, -9.9 in rainfall."""
    at_low = (values == lows).sum(0)
    lone = (lows < 0) & ((values < 0).sum(0) == at_low)
    in_table = (lone == (lows < 0)).all() and len(set(lows[lone])) == 1
    if in_table and at_low[lone].sum() >= _FREQUENT and len(np.unique(values[:1000])) >= _SCALE:
        return np.flatnonzero(lone).tolist()

    def is_off_scale(column: Floats) -> bool:
        """Beside signed series, a frost of -1 is next to 0 on its scale, and a code is not."""
        steps = np.diff(np.unique(without_nan(column)))
        return len(steps) >= _SCALE and bool(steps[0] > _FAR * np.median(steps[1:_SCALE]))

    rare = (at_low >= _FREQUENT) & (2 * at_low < len(values))
    return [k for k in np.flatnonzero(lone & rare).tolist() if is_off_scale(values[:, k])]
