"""Prices or not, log returns, and the optional transformations."""

import re

import numpy as np
import pandas as pd
from scipy.ndimage import median_filter
from scipy.sparse.linalg import svds

from ...arrays import Array, Floats
from ...text import listed, time_text
from ..numerics.random_walks import decay_rate, wanders
from ..panel import Log, ReadError
from .names import PRICE_FIELDS, field_key
from .vectors import without_nan

_LEVEL_DECAY = 0.3  # Among levels, a positive series this persistent needs no proof of a walk.
_STRAY_SHARE = 0.01  # of a price's values may be zero or less by a fault
_CELLS_PER_FAULT = 5  # If one value in so many is zero or less, they are not prices with faults.
_SIGNED_SHARE = 0.02  # of the series may go below zero in a file of prices
_STRAY_STEPS = 5  # A fault leaps to zero, from this many usual steps away. A yield slides there.
_LIKE_STEPS = 3  # Series whose steps are within this factor are likely in one unit.
_TOO_SHORT = 15  # values, to see a walk
_SMALL_STEP, _NEAR_ONE = 0.25, 0.2  # in logs: a price's largest step, and a usual return's limit
# A series is searched for wild prices if one step is this many times its large steps, the top
# tenth. A price is wild at half that distance from its neighbours.
_WILD_STEPS = 20


def price_series(frame: pd.DataFrame, titles: list[str], given: str | None, log: Log) -> Array:
    """Which series are prices. Settles the option `values`."""
    kind, reason = (given, "as asked") if given else _guess(frame, titles, log.settings)
    log.settle(values=kind)
    if kind == "changes":
        prices = _prices_among_levels(frame)
        kinds = {"log returns": frame.columns[prices], "differences": frame.columns[~prices]}
        taken = (f"{how} of {listed(names, 10)}" for how, names in kinds.items() if len(names))
        log.note(f"Took changes, as asked: {'; '.join(taken)}.")
        return prices
    if kind == "prices":
        log.note(f"Took the values as prices ({reason}) and turned them into log returns.")
    else:
        log.note(f"Used the values as they are ({reason}).")
    return np.full(frame.shape[1], kind == "prices")


def _prices_among_levels(frame: pd.DataFrame) -> Array:
    """Positive, persistent series; but not a yield that happened to stay above zero."""
    columns = [without_nan(column) for column in frame.to_numpy().T]
    signed = [np.diff(c).std() for c in columns if len(c) > 2 and _is_signed(c)]
    signed_step = np.median(signed) if signed else np.inf

    def is_price(values: Floats) -> bool:
        positive = values[values > 0]
        if len(positive) < max(3, (1 - _STRAY_SHARE) * len(values) - 1) or np.ptp(positive) == 0:
            return False
        # A stray zero among prices stands far below them. Other series come down to it.
        steps = np.diff(positive)
        if len(positive) < len(values) and positive.min() < _STRAY_STEPS * np.abs(steps).mean():
            return False
        like_the_signed = signed_step / _LIKE_STEPS < steps.std() < _LIKE_STEPS * signed_step
        if like_the_signed and positive.min() < np.ptp(positive):
            return False
        return bool(decay_rate(np.log(positive)) < _LEVEL_DECAY) or _is_price_like(positive)

    return np.array([is_price(column) for column in columns], dtype=bool)


def _is_signed(values: Floats) -> bool:
    """A stray negative value is a fault in a price; many make it something else.

    So does a slide through zero in ordinary steps, as that of a yield.
    """
    below = values < 0
    if not below.any() or below.sum() > max(1, _STRAY_SHARE * len(values)):
        return bool(below.any())
    steps = np.abs(np.diff(values))
    crossings = steps[below[1:] != below[:-1]]
    return len(steps) >= 20 and bool(crossings.max() < _STRAY_STEPS * np.median(steps))


def _guess(frame: pd.DataFrame, titles: list[str], settings: dict[str, str]) -> tuple[str, str]:
    field = settings.get("field")
    if settings.get("format") == "recording":
        return "as-is", "they are the channels of a recording"
    if any(re.match(r"transform|tcode", title, re.IGNORECASE) for title in titles):
        return "as-is", "the row of codes says that each series needs its own transformation"
    columns = [without_nan(column) for column in frame.to_numpy().T]
    columns = [column for column in columns if len(column) and np.ptp(column) > 0]
    signed = sum(map(_is_signed, columns))
    if signed > len(columns) / 2:
        return "as-is", "they take both signs, like returns or measurements"
    if signed > _SIGNED_SHARE * len(columns):
        return "as-is", "some series go below zero, which prices do not"
    if field_key(field or "") in PRICE_FIELDS:
        return "prices", f"the field is {field}"
    walks = sum(map(_is_price_like, columns))
    mostly_positive = sum((c <= 0).mean() for c in columns) < len(columns) / _CELLS_PER_FAULT
    if mostly_positive and walks >= len(columns) / 2:
        return "prices", "they are positive and wander like random walks"
    return "as-is", "they do not wander as prices do"


def _is_price_like(values: Floats) -> bool:
    logs = np.log(values[values > 0])
    if 2 * len(logs) <= len(values):
        return False
    steps = np.abs(np.diff(logs))
    if len(logs) < _TOO_SHORT and steps.max() < _SMALL_STEP and abs(np.median(logs)) > _NEAR_ONE:
        return True  # Too short to see a walk, but the steps are small and it is no gross return.
    if len(logs) >= 2 * _TOO_SHORT and not wanders(logs):
        # A few wild prices would hide the walk. They stand far off the median of their week.
        wild = _WILD_STEPS * np.quantile(steps, 0.9)
        if steps.max() > wild > 0:
            smooth = median_filter(logs, 7, mode="mirror")
            logs = np.where(np.abs(logs - smooth) > wild / 2, smooth, logs)
    return wanders(logs)


def only_positive(frame: pd.DataFrame, prices: Array, log: Log) -> pd.DataFrame:
    """A price of zero or less has no logarithm, and counts as a gap."""
    bad = (frame.to_numpy() <= 0) & prices
    if not bad.any():
        return frame
    row, column = np.unravel_index(np.argmax(bad), bad.shape)
    when = time_text(frame.index[row])
    example = f"{frame.columns[column]} is {frame.iat[row, column]:g} at {when}"
    if bad.mean() > 1 / _CELLS_PER_FAULT:
        raise ReadError(
            f'values cannot be "prices": prices are positive, but {example}. '
            'Use "changes" for levels of either sign, or "as-is".',
            "values",
            {"values": "changes"},
        )
    names = listed(frame.columns[bad.any(0)])
    log.warn(f"Took prices of zero or less as missing, in {names}. For one, {example}.")
    return frame.mask(bad)


def changes(frame: pd.DataFrame, prices: Array) -> pd.DataFrame:
    """Log returns of the prices, and differences of the other series."""
    levels = frame.to_numpy(copy=True)
    np.log(levels, out=levels, where=prices)
    return pd.DataFrame(np.diff(levels, axis=0), frame.index[1:], frame.columns, copy=False)


def z_scores(values: Floats) -> Array:
    centred = values - values.mean(0)
    centred /= np.abs(centred).max(0)
    centred /= centred.std(0)
    return centred


def standardised(frame: pd.DataFrame) -> pd.DataFrame:
    """Mean 0 and variance 1 over the values that each series has."""
    centred = frame - frame.mean()
    centred /= centred.abs().max()
    return centred / centred.std(ddof=0)


def without_market(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Each series less its regression on the first principal component of the correlations."""
    scores = z_scores(frame.to_numpy())
    market, strength, loadings = svds(scores, k=1, rng=np.random.default_rng(0))
    scores -= strength * market * loadings
    scores[:, scores.std(0) < 1e-7] = 0
    log.settle(remove_market=True)
    log.note(
        f"Removed the market mode, which carried {strength[0] ** 2 / scores.size:.0%} of the "
        "standardised variance. That leaves one eigenvalue at zero."
    )
    return pd.DataFrame(scores * frame.to_numpy().std(0), frame.index, frame.columns, copy=False)
