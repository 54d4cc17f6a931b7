"""Changes, standard scores, and the removal of constants and of the market mode."""

import numpy as np
import pandas as pd
from scipy.sparse.linalg import svds

from ....arrays import Array
from ....text import counted, listed
from ...numerics.components import standard_scores
from ...panel import Log, ReadError
from .. import limits


def is_constant(frame: pd.DataFrame) -> Array:
    """Which series vary only by rounding."""
    low, high = (
        np.fmin.reduce(frame.to_numpy(), initial=np.inf),
        np.fmax.reduce(frame.to_numpy(), initial=-np.inf),
    )
    return high / 2 - low / 2 <= 1e-12 * np.maximum(high, -low).clip(0)


def varying(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """The series that are not constant. Refuses if too little is left."""
    constant = is_constant(frame)
    constant[constant] = frame.loc[:, constant].count() > 1  # A lone value is a matter of gaps.
    if constant.any():
        log.note(f"Dropped, as constant: {listed(frame.columns[constant], 20)}.")
        frame = frame.loc[:, ~constant]
    steps, series = frame.shape
    if series < limits.MIN_SERIES or steps < limits.MIN_STEPS:
        raise ReadError(
            f"Found {counted(series, 'series')} over {counted(steps, 'time step')}, and a "
            f"covariance needs at least {limits.MIN_SERIES} series and {limits.MIN_STEPS} steps. "
            f"How the file was read: {' '.join(note[:300] for note in log.notes)}"
        )
    return frame


def changes(frame: pd.DataFrame, prices: pd.Index) -> pd.DataFrame:
    """Log returns of the prices, and differences of the other series."""
    levels = frame.to_numpy(copy=True)
    np.log(levels, out=levels, where=frame.columns.isin(prices))
    return pd.DataFrame(np.diff(levels, axis=0), frame.index[1:], frame.columns, copy=False)


def standardised(frame: pd.DataFrame) -> pd.DataFrame:
    """Mean 0 and variance 1 over the values that each series has."""
    centred = frame - frame.mean()
    centred /= centred.abs().max()
    return centred / centred.std(ddof=0)


def without_market(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Each series less its regression on the first principal component of the correlations."""
    scores = standard_scores(frame.to_numpy())
    market, strength, loadings = svds(scores, k=1, rng=np.random.default_rng(0))
    scores -= strength * market * loadings
    scores[:, scores.std(0) < 1e-7] = 0
    log.note(
        f"Removed the market mode, which carried {strength[0] ** 2 / scores.size:.0%} of the "
        "standardised variance. That leaves one eigenvalue at zero.",
        remove_market=True,
    )
    return pd.DataFrame(scores * frame.to_numpy().std(0), frame.index, frame.columns, copy=False)
