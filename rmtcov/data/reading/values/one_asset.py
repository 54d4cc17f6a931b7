"""Notice a table that holds the open, high, low and close of one asset, and not several assets."""

import re

import numpy as np
import pandas as pd

from ....text import listed
from ...panel import ReadError
from ..cells.sequences import FEW
from ..layout.names import PRICE_FIELDS, field_key
from ..options import Options

_PRICE = re.compile(
    r"(px|adj(usted)?|prev(ious)?)?(open|high|low|close|last|closelast|bid|ask|mid|settle|vwap)?"
    r"(price)?"
)
_OTHER_FIELD = re.compile(r"(px)?vol(ume)?.*|ch(an)?ge?.*|turnover|trades|marketcap|openinterest")


def holds_one_asset(frame: pd.DataFrame, field: str, options: Options) -> bool:
    """Refuses such a table, unless its columns were asked for."""
    is_close = frame.shape[1] == 1 and field_key(field) in PRICE_FIELDS
    if not (is_close or is_one_asset(frame)):
        return False
    if options.field == "all" or options.series is not None:
        return True
    fields = f"{field} and its other fields" if is_close else listed(frame)
    raise ReadError(
        f"The file holds one asset ({fields}), and a covariance needs several. Put their closing "
        'prices side by side, or set field to "all" to analyse these columns anyway.',
        "field",
        {"field": "all"},
    )


def is_one_asset(frame: pd.DataFrame) -> bool:
    return frame.shape[1] < 2 * FEW and (_has_field_names(frame) or _has_bars(frame))


def _has_field_names(frame: pd.DataFrame) -> bool:
    keys = [key for key in map(field_key, frame.columns) if key]
    prices = sum(bool(_PRICE.fullmatch(key)) for key in keys)
    others = sum(bool(_OTHER_FIELD.fullmatch(key)) for key in keys)
    # LOW and OPEN are tickers too, and portfolios are called Low, Mid and High.
    quoted = any(re.search("close|last|price|bid|settle", key) for key in keys)
    return quoted and prices >= 2 and 3 * (prices + others) > 2 * frame.shape[1]


def _has_bars(frame: pd.DataFrame) -> bool:
    """Whether, under any names, a high and a low enclose an open that follows the last close."""
    values = frame.iloc[:500].dropna().to_numpy().T
    if values.shape[1] < 2 * FEW:
        return False
    above = (values[:, None] >= values).mean(2) > 0.98  # Real quotes have a few slips.
    for high, low in np.argwhere(above & ~above.T):
        inside = values[np.setdiff1d(np.flatnonzero(above[high] & above[:, low]), [high, low])]
        if 2 <= len(inside) <= 3 and len(values) < FEW:
            overnight = np.median(np.abs(inside[:, None, 1:] - inside[:, :-1]), axis=2)
            if (overnight < 0.7 * overnight.diagonal()).any():
                return True
    return False
