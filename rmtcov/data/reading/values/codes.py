"""Numbers that stand for a missing value, such as -99.99.

A code lies at one end of a series, apart from the rest, and is either customary or recurs exactly.
"""

import re
from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....text import counted, listed
from ...numerics.random_walks import wanders
from ...panel import Log
from ..cells.sequences import FEW, without_nan
from ..layout.shaping import Shaped
from ..options import Options

_NINES = [float("9" * before + "." + "9" * after) for before in range(2, 10) for after in range(5)]
_OTHERS = [-9.9, -9.99, -88, -888, -8888, -77, -777, -7777, -32768, -32767]
_CUSTOMARY = {*_NINES, *(-code for code in _NINES), *_OTHERS}
_MOST_CODES = 3  # Surveys tell several reasons for a gap apart, as -7, -8 and -9.
_FREQUENT = 3  # times; a true value can tie twice by chance
# The gap that sets a value apart, in ranges of the others, by whether it is customary and frequent.
_GAPS = {(True, True): 0.2, (True, False): 1, (False, True): 0.5, (False, False): 5}


def without_codes(frame: pd.DataFrame, found: Shaped, options: Options, log: Log) -> pd.DataFrame:
    """Turns the codes into gaps. A value that could as well be true, such as 0, stays."""
    values, given = frame.to_numpy(), options.missing_values
    known = np.isin(values, _declared(found.titles) if given is None else given)
    guessed, doubtful = np.zeros_like(known), {}
    others = np.where(known, np.nan, values) if known.any() else values
    for code, columns in _suspects(others).items() if given is None and not found.rate else ():
        cells = others == code
        # It is an ordinary value in a series where many others lie beyond it.
        beyond = np.minimum((others < code).sum(0), (others > code).sum(0))
        cells &= beyond <= _MOST_CODES * cells.sum(0)
        # One spell of a positive value may be a price that is frozen after a takeover.
        spells = np.diff(cells[:, columns], axis=0, prepend=False, append=False).sum() / 2
        if _is_customary(code):
            known |= cells
        elif code < -1 or (code > 0 and spells > 1):
            guessed |= cells
        elif not all(wanders(without_nan(others[~cells[:, k], k])) for k in columns):
            doubtful[code] = columns  # Zero and frozen prices have warnings of their own.
    if known.any():
        log.note(f"{_taken(values, known)}.")
    if guessed.any():
        log.warn(
            f"{_taken(values, guessed)} of {listed(frame.columns[guessed.any(0)], 10)}: it recurs "
            "exactly, far from the other values. If it is a true value, set missing_values.",
            missing_values=_texts(values[known]) or "none",
        )
    known |= guessed
    for code, columns in list(doubtful.items())[:_MOST_CODES]:
        log.warn(
            f"The value {code:.15g} recurs in {listed(frame.columns[columns], 10)}, apart from the "
            "other values, and was kept. If it stands for a gap, add it to missing_values.",
            missing_values=_texts(np.r_[values[known], code]),
        )
    log.settle(missing_values=listed(_texts(values[known]), 10) or "none")
    return frame.mask(known) if known.any() else frame


def _texts(codes: Floats) -> tuple[str, ...]:
    return tuple(f"{code:.15g}" for code in np.unique(codes))


def _taken(values: Floats, cells: Array) -> str:
    codes = listed(_texts(values[cells]), 10)
    return f"Took {codes} as missing, in {counted(int(cells.sum()), 'cell')}"


def _declared(titles: tuple[str, ...]) -> list[float]:
    """Codes that a line above the table announces: "Missing data are indicated by -99.99"."""
    lines = [line for line in titles if re.search(r"missing|no ?data|fill.?value", line, re.I)]
    numbers = re.findall(r"(?<![\w.-])(?:-\d+|99+)(?:\.\d+)?(?![\w%-])", " ".join(lines))
    return [float(number) for number in numbers]


def _is_customary(number: float) -> bool:
    return number in _CUSTOMARY or abs(number) >= 1e20


def _suspects(values: Floats) -> dict[float, list[int]]:
    """Each value that stands apart, with the series in which it does."""
    lows, highs = np.fmin.reduce(values), np.fmax.reduce(values)
    shared = {end for end, count in Counter([*lows, *highs]).items() if count > 1}
    worth = np.zeros(len(lows), bool)
    for ends in (lows, highs):
        worth |= np.array([_is_customary(end) or end in shared for end in ends.tolist()], bool)
        worth |= (values == ends).sum(0) > 1
    # A negative value that is the only one in the table, as -1 among counts, needs no gap.
    negative = values[values < 0] if len(set(lows[lows < 0])) == 1 else np.zeros(0)
    is_lone = len(negative) >= _FREQUENT and np.ptp(negative) == 0
    found = defaultdict(list)
    for k in np.flatnonzero(worth).tolist():
        distinct, counts = np.unique(without_nan(values[:, k]), return_counts=True)
        lone = distinct[:1] if is_lone and lows[k] < 0 and len(distinct) >= FEW else distinct[:0]
        low, high = (_apart(distinct[::way], counts[::way], shared) for way in (1, -1))
        for code in {*lone, *low, *high}:
            found[float(code)].append(k)
    return found


def _apart(distinct: Floats, counts: Array, shared: set[float]) -> list[float]:
    """The first few of a series' sorted values, if a wide gap parts them from the rest."""
    apart: list[float] = []
    for size, code in enumerate(distinct[:-1][:_MOST_CODES].tolist(), 1):
        rest, times = distinct[size:], counts[size - 1]
        # A price can sit at 99.99 for days, just above its other values.
        is_customary = _is_customary(code) and not 0 < code < 2 * rest.max()
        if not (is_customary or (len(rest) >= 3 and (times > 1 or code in shared))):
            break
        # With many values, the last few are left out of the range: they may be codes too.
        is_dense = len(rest) >= 2 * FEW
        reach = abs(rest[-_MOST_CODES if is_dense else -1] - rest[0])
        gap = _GAPS[is_customary, times >= _FREQUENT and (is_dense or is_customary)]
        if abs(rest[0] - code) > gap * reach or (is_customary and code < 0 <= rest.min()):
            apart = distinct[:size].tolist()
    is_usual = 2 * counts[distinct == 0].sum() > counts.sum()  # Zero, where events are rare.
    return [code for code in apart if code or not is_usual]
