"""Prices or not, log returns, and the optional transformations."""

import re

import numpy as np
import pandas as pd
from scipy.sparse.linalg import svds

from ...arrays import Array, Floats
from .names import PRICE_FIELDS, field_key
from .panel import Log, ReadError, listed
from .shaping import time_text


def wanders(values: Floats) -> bool:
    """Whether a series looks like a random walk.

    Half the von Neumann ratio, mean(Δx²) / (2 var x), estimates 1 − ρ for the lag-1
    autocorrelation ρ. T(1 − ρ) is about 5 for a random walk of any length (and under 20 in 97%
    of them), but grows with T for a stationary series, however long its memory.
    """
    if len(values) < 3 or np.ptp(values) == 0:
        return False
    values = values / np.abs(values).max()
    decay = np.mean(np.diff(values) ** 2) / (2 * values.var())
    return bool(decay < 0.7 and len(values) * decay < 20)


def kind_of_values(frame: pd.DataFrame, titles: list[str], given: str | None, log: Log) -> str:
    kind, reason = (
        (given, "as asked") if given else _guess(frame, titles, log.settings.get("field"))
    )
    if kind == "prices":
        log.note(f"Took the values as prices ({reason}) and turned them into log returns.")
    else:
        log.note(f"Used the values as they are ({reason}).")
    log.settle(values=kind)
    return kind


def _guess(frame: pd.DataFrame, titles: list[str], field: str | None) -> tuple[str, str]:
    if any(re.match(r"transform|tcode", title, re.IGNORECASE) for title in titles):
        return "as-is", "the row of codes says that each series needs its own transformation"
    columns = [column[~np.isnan(column)] for column in frame.to_numpy().T]
    columns = [column for column in columns if len(column) and np.ptp(column) > 0]
    # A stray zero or negative value is a fault in a price; many make it something else.
    signed = sum((column < 0).sum() > max(1, 0.01 * len(column)) for column in columns)
    if signed > len(columns) / 2:
        return "as-is", "they take both signs, like returns or measurements"
    if signed > 0.02 * len(columns):
        return "as-is", "some series go below zero, which prices do not"
    if field_key(field or "") in PRICE_FIELDS:
        return "prices", f"the field is {field}"
    walks = sum(map(_is_price_like, columns))
    if (
        columns
        and walks >= len(columns) / 2
        and sum((c <= 0).mean() for c in columns) < len(columns) / 5
    ):
        return "prices", "they are positive and wander like random walks"
    return "as-is", "they do not wander as prices do"


def _is_price_like(values: Floats) -> bool:
    logs = np.log(values[values > 0])
    if 2 * len(logs) <= len(values):
        return False
    if len(logs) < 15 and np.abs(np.diff(logs)).max() < 0.25 and abs(np.median(logs)) > 0.2:
        return True  # Too short to see a walk, but the steps are small and it is no gross return.
    return wanders(logs)


def only_positive(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """A price of zero or less has no logarithm, and counts as a gap."""
    bad = frame.to_numpy() <= 0
    if not bad.any():
        return frame
    row, column = np.unravel_index(np.argmax(bad), bad.shape)
    example = (
        f"{frame.columns[column]} is {frame.iat[row, column]:g} at {time_text(frame.index[row])}"
    )
    if bad.mean() > 0.2:
        raise ReadError(
            f'values cannot be "prices": prices are positive, but {example}. Use "as-is".', "values"
        )
    names = listed(frame.columns[bad.any(0)])
    log.warn(f"Took prices of zero or less as missing, in {names}. For one, {example}.")
    return frame.mask(bad)


def log_returns(prices: pd.DataFrame) -> pd.DataFrame:
    returns = np.diff(np.log(prices.to_numpy()), axis=0)
    return pd.DataFrame(returns, prices.index[1:], prices.columns, copy=False)


def z_scores(values: Floats) -> Array:
    centred = values - values.mean(0)
    centred /= np.abs(centred).max(0)
    centred /= centred.std(0)
    return centred


def standardised(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    log.note("Standardised each series to mean 0 and variance 1.")
    return pd.DataFrame(z_scores(frame.to_numpy()), frame.index, frame.columns, copy=False)


def without_market(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Each series less its regression on the first principal component of the correlations."""
    scores = z_scores(frame.to_numpy())
    market, strength, loadings = svds(scores, k=1, rng=np.random.default_rng(0))
    scores -= strength * market * loadings
    scores[:, scores.std(0) < 1e-7] = 0
    log.note(
        f"Removed the market mode, which carried {strength[0] ** 2 / scores.size:.0%} of the "
        "standardised variance. That leaves one eigenvalue at zero."
    )
    return pd.DataFrame(scores * frame.to_numpy().std(0), frame.index, frame.columns, copy=False)
