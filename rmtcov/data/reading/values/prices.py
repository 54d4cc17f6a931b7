"""Which series are prices. Logarithms are taken only on evidence of that."""

import re
from string import digits
from typing import Literal

import numpy as np
import pandas as pd

from ....arrays import Floats
from ....text import listed, time_text, time_unit
from ...numerics.random_walks import decay_rate, wandering
from ...panel import Log, ReadError
from ..cells.sequences import FEW, without_nan
from ..layout.names import PRICE_FIELDS, field_key
from ..layout.shaping import Shaped
from .step import step_of

Kind = Literal["prices", "as-is", "changes"]

_PRICE_WORD = re.compile(r"price|preis|prix|precio|kurs|exchange.?rate|\b(close|nav|fx|usd|eur)\b")
_MEASURE_WORD = re.compile(
    r"temp|kelvin|level|depth|height|pressure|flow|volt|lake|river|gauge|station|sensor|channel"
    r"|region|voxel|\broi|°|[(\[ ](m|cm|mm|ft|k|h?pa|mbar|ppm|v)[)\]]|\w (m|cm|ft|k|h?pa|ppm)$"
)
_TICKER = re.compile(r"\^?[A-Z\d]{1,6}([.=/-][A-Z]{1,4})?( .*(Equity|Index|Curncy))?")
_BY_VALUES_ALONE = "they are positive and move at random, by as much as prices do"
_MOST_JUDGED = 50  # series, spread over the table
_FAULT_SHARE = 0.2  # If more values than this are zero or less, they are not prices with faults.
_STRAY_SHARE = 0.01  # of a price's values may be negative by a fault, and of prices may be signed
_WILD = 5  # usual steps: a leap this long is a fault, and a slide through zero is shorter
_USUAL_RETURNS = 0.002, 0.2  # from a currency in a day to a volatile share in a month
_PERSISTENT = 0.3  # 1 − ρ, at most, of a level whose logarithm is worth differencing


def price_series(
    frame: pd.DataFrame, found: Shaped, given: Kind | None, log: Log
) -> tuple[Kind, pd.Index]:
    """What is done to the values, and the series whose logarithms are taken."""
    kind, reason = (given, "as asked") if given else _guess(frame, found)
    log.settle(values=kind)
    if kind == "changes":
        prices = _among_levels(frame, found)
        kinds = {"log returns": prices, "differences": frame.columns.drop(prices)}
        each = (f"{how} of {listed(names, 10)}" for how, names in kinds.items() if len(names))
        log.note(f"Took changes, as asked: {'; '.join(each)}.")
        return kind, prices
    if kind == "as-is":
        log.note(f"Used the values as they are ({reason}).")
        return kind, frame.columns[:0]
    taken = f"Took the values as prices ({reason}) and turned them into log returns."
    if reason == _BY_VALUES_ALONE:
        log.warn(f'{taken} If they are measurements, set values to "as-is".', values="as-is")
    else:
        log.note(taken)
    return kind, frame.columns


def _guess(frame: pd.DataFrame, found: Shaped) -> tuple[Kind, str]:
    if found.rate:
        return "as-is", "they are the channels of a recording"
    values = frame.to_numpy()
    negative = np.flatnonzero((values < 0).any(0))
    most = 2 * _STRAY_SHARE * frame.shape[1]
    if sum(_is_signed(without_nan(values[:, k])) for k in negative[: int(4 * most) + FEW]) > most:
        return "as-is", "series go below zero, which prices do not"
    if field_key(found.field) in PRICE_FIELDS:
        return "prices", f"the field is {found.field}"
    judged = values[:, :: -(-frame.shape[1] // _MOST_JUDGED)]
    if np.mean(judged <= 0) < _FAULT_SHARE and (reason := _evidence(judged, frame, found)):
        return "prices", reason
    return "as-is", "nothing shows that they are prices"


def _evidence(values: Floats, frame: pd.DataFrame, found: Shaped) -> str:
    """Why most of these series are prices, or "".

    They must wander, and that is not enough: lake levels and pressures do too. It takes a word such
    as "price" as well, or a calendar of working days, or returns that cannot be foreseen and have
    the sizes that markets give them.
    """
    logs = pd.DataFrame(np.log(np.where(values > 0, values, np.nan)))
    returns = logs.ffill().diff().to_numpy()[1:]
    moves = pd.DataFrame(np.abs(returns)).where(lambda each: each > 0)
    # Clipped, so that a few wild prices do not hide the walk.
    usual, wild = moves.median().to_numpy(), _WILD * moves.quantile(0.9).to_numpy()
    returns = np.nan_to_num(returns.clip(-wild, wild))[:, usual > 0]
    walks = np.vstack([0 * returns[:1], returns.cumsum(0)])
    if len(walks) < 3 or not walks.size or wandering(walks).mean() < 0.5:
        return ""
    names = frame.columns[:_MOST_JUDGED]

    def mention(pattern: re.Pattern[str]) -> bool:
        hits = [pattern.search(re.sub("[_.]", " ", text.lower())) for text in (found.field, *names)]
        return bool(hits[0]) or 2 * sum(map(bool, hits)) >= len(names)

    if mention(_PRICE_WORD):
        return "they are called so and wander like random walks"
    if mention(_MEASURE_WORD) or _go_one_way(returns):
        return ""
    step = step_of(frame.index) if isinstance(frame.index, pd.DatetimeIndex) else None
    weekend = frame.index.day_of_week[1:] >= 5 if step == pd.Timedelta(days=1) else []
    if isinstance(step, pd.offsets.BusinessDay) or (any(weekend) and not returns[weekend].any()):
        return "they wander like random walks, on working days only"
    is_yearly = time_unit(1, step).name == "year"  # Over years almost anything moves as prices do.
    is_sized = _USUAL_RETURNS[0] < np.nanmedian(usual) < _USUAL_RETURNS[1]
    if is_yearly or not (is_sized and _are_unforeseeable(returns)):
        return ""
    if all(map(_TICKER.fullmatch, names)) and len({name.rstrip(digits) for name in names}) > 1:
        return "they have the names of tickers and move at random"
    return _BY_VALUES_ALONE


def _go_one_way(returns: Floats) -> bool:
    """As running totals do."""
    rarer = np.minimum((returns > 0).sum(0), (returns < 0).sum(0))
    return len(returns) > FEW and bool(np.median(rarer / np.count_nonzero(returns, axis=0)) < 0.1)


def _are_unforeseeable(returns: Floats) -> bool:
    """Whether the variance of h returns together is h times that of one.

    This is the variance-ratio test, which series with noise, a season or a pull to their mean fail.
    The ratio may lie from h^−0.1 to h^0.3, since averaged prices are a little smooth, and its
    logarithm has a standard error of about √(h / T).
    """
    steps = returns - returns.mean(0)
    walks, tiny = steps.cumsum(0), np.finfo(float).tiny
    for h in (h for h in (2, 8, 32) if h * FEW < len(steps)):
        ratio = np.median((walks[h:] - walks[:-h]).var(0) / (h * steps.var(0) + tiny))
        error = np.sqrt(h / len(steps))
        if not h**-0.1 * np.exp(-2 * error) < ratio < h**0.3 * np.exp(2 * error):
            return False
    return True


def _among_levels(frame: pd.DataFrame, found: Shaped) -> pd.Index:
    """The prices among other levels, and the series whose steps grow with their level.

    For those, logarithms make the steps likelier (Box and Cox). Beside signed series, one that
    comes near zero and fails that test is a yield that happened to stay positive.
    """
    columns = [without_nan(column) for column in frame.to_numpy().T]
    has_signed, gains = any(map(_is_signed, columns)), np.full(len(columns), -np.inf)
    for k, values in enumerate(columns):
        positive = values[values > 0]
        if len(positive) < max(3, (1 - _STRAY_SHARE) * len(values) - 1) or np.ptp(positive) == 0:
            continue
        logs, steps = np.log(positive), np.diff(positive)
        # A stray zero among prices stands far below them. Other series come down to it.
        slides = len(positive) < len(values) and positive.min() < _WILD * np.abs(steps).mean()
        gain = len(steps) * (
            np.log(np.abs(steps).mean() / np.abs(np.diff(logs)).mean()) - logs.mean()
        )
        is_yield = has_signed and positive.min() < np.ptp(positive) and gain < 0
        if not (slides or is_yield) and decay_rate(logs) < max(_PERSISTENT, FEW / len(logs)):
            gains[k] = gain
    possible = np.flatnonzero(gains > -np.inf)
    judged = frame.to_numpy()[:, possible[:_MOST_JUDGED]]
    if len(possible) and not found.rate:
        are_quotes = field_key(found.field) in PRICE_FIELDS
        if are_quotes or _evidence(judged, frame, found):
            return frame.columns[possible]
    return frame.columns[gains > FEW]


def _is_signed(values: Floats) -> bool:
    """A stray negative value is a fault in a price. Many, or a slide through zero, are not."""
    below = values < 0
    if not below.any() or below.sum() > max(1, _STRAY_SHARE * len(values)):
        return bool(below.any())
    steps = np.abs(np.diff(values))
    crossings = steps[below[1:] != below[:-1]]
    return len(steps) < 2 * FEW or bool(crossings.max() < _WILD * np.median(steps))


def only_positive(frame: pd.DataFrame, prices: pd.Index, log: Log) -> pd.DataFrame:
    """A price of zero or less has no logarithm, and counts as a gap."""
    bad = (frame.to_numpy() <= 0) & frame.columns.isin(prices)
    if not bad.any():
        return frame
    row, column = np.unravel_index(np.argmax(bad), bad.shape)
    when = time_text(frame.index[row])
    example = f"{frame.columns[column]} is {frame.iat[row, column]:g} at {when}"
    if bad.mean() > _FAULT_SHARE:
        raise ReadError(
            f'values cannot be "prices": prices are positive, but {example}. '
            'Use "changes" for levels of either sign, or "as-is".',
            "values",
            {"values": "changes"},
        )
    names = listed(frame.columns[bad.any(0)], 10)
    log.warn(f"Took prices of zero or less as missing, in {names}. For one, {example}.")
    return frame.mask(bad)
