"""Notice a file that holds the open, high, low and close of one asset, and not several assets."""

import re
from itertools import combinations

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...text import listed
from ..panel import Log, ReadError
from .limits import MIN_TELLING_STEPS
from .names import field_key
from .options import Options

_PRICE = re.compile(
    r"(px|adj(usted)?|prev(ious)?)?(open|high|low|close|last|closelast|bid|ask|mid|settle|vwap)?"
    r"(price)?"
)
_OTHER_FIELD = re.compile(r"(px)?vol(ume)?.*|ch(an)?ge?.*|turnover|trades|marketcap|openinterest")
_MOST_FIELDS = 15
_FIELDS_SHARE = 0.7  # of the names; the rest may be fields that the patterns above do not know
_ENCLOSED_SHARE = 0.98  # of the rows; real quotes have a few highs that lie below the close
_CROSSING = 0.2  # Each of open and close is the higher on at least this share of the rows.
_WIDEST_SHARE, _WIDEST_STEPS = 0.2, 10  # a bar's range: of its price, and in steps of its high


def holds_one_asset(frame: pd.DataFrame, options: Options, log: Log) -> bool:
    """Refuses such a file, unless its columns were asked for: then it warns."""
    if frame.shape[1] == 1 and log.settings.get("form") == "wide" and "field" in log.settings:
        fields = f"{log.settings['field']} and its other fields"
    elif frame.shape[1] <= _MOST_FIELDS and (_has_field_names(frame) or _has_bars(frame)):
        fields = listed(frame.columns)
    else:
        return False
    found = f"The file holds one asset ({fields}), and a covariance needs several."
    if options.field != "all" and options.series is None:
        raise ReadError(
            f'{found} Put their closing prices side by side, or set field to "all" to analyse '
            "these columns anyway.",
            "field",
            {"field": "all"},
        )
    log.warn(f"{found} These columns move together because they describe the same thing.")
    return True


def _has_field_names(frame: pd.DataFrame) -> bool:
    keys = [key for key in map(field_key, frame.columns) if key]
    prices = sum(bool(_PRICE.fullmatch(key)) for key in keys)
    others = sum(bool(_OTHER_FIELD.fullmatch(key)) for key in keys)
    # LOW and OPEN are tickers too, and portfolios are called Low, Mid and High.
    quoted = any(re.search("close|last|price|bid|settle", key) for key in keys)
    return quoted and prices >= 2 and prices + others > _FIELDS_SHARE * frame.shape[1]


def _has_bars(frame: pd.DataFrame) -> bool:
    """Whether, under any names, just one high and one low enclose an open and a close."""
    values = frame.dropna().to_numpy()[:500].T
    if values.shape[1] < MIN_TELLING_STEPS:
        return False
    above = np.array([(column >= values).mean(1) for column in values]) > _ENCLOSED_SHARE
    bars = [
        inside
        for high, low in zip(*np.nonzero(above & ~above.T), strict=True)
        if len(inside := np.flatnonzero(above[high] & above[:, low])) >= 4
        and _is_bar(values[high], values[low], values[np.setdiff1d(inside, [high, low])])
    ]
    return len(bars) == 1 and 3 * len(bars[0]) > len(values)


def _is_bar(high: Floats, low: Floats, inside: Floats) -> bool:
    """The range is narrow beside the price and about a step wide, and open and close cross."""
    width, step = np.median(high - low), np.median(np.abs(np.diff(high)))
    crossing = any(_CROSSING < (a > b).mean() < 1 - _CROSSING for a, b in combinations(inside, 2))
    return bool(crossing and width < min(_WIDEST_SHARE * np.median(low), _WIDEST_STEPS * step))
