"""A covariance matrix with less noise than the sample's.

All the work is done on standardised series, so a series' units scale its row and column and
change nothing else.
"""

import reprlib
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...progress import Progress, reporting
from ..methods import METHODS
from ..numerics.components import as_correlation
from ..numerics.rank import exact_relations
from ..standardised import DataError, standardise, whole_number
from . import gaps
from .estimates import Estimates, Plan
from .held_out import OUTER_FOLDS, Trial, named_plans, obeying, try_methods
from .result import Cleaned

FEWEST_STEPS = 4
_FILLINGS = 8  # rounds of filling the gaps and cleaning
_SETTLING = 2  # the first rounds still remember the first guess, and are not averaged


def clean(
    data: Any,
    method: str = "auto",
    *,
    missing: str = "refuse",
    seed: int = 0,
    progress: Progress = False,
) -> Cleaned:
    """Estimate a positive definite covariance matrix with less noise than the sample's.

    Parameters
    ----------
    data : panel, DataFrame or T × N array
        The oldest row first. N may exceed T.
    method : {"auto", "clip", "nonlinear", "memory", "cross-validated"}
        The default lets held-out steps choose a method, or a mixture of two.
    missing : {"refuse", "model"}
        "model" keeps series with gaps, by drawing the missing values given the known ones.
    seed : int
        For those draws.
    progress : bool or callable
        True shows a bar; a function is called with the steps done and their total.

    Returns
    -------
    Cleaned
        With `covariance`, `correlation`, `precision`, the `held_out` losses and a `summary`.

    Examples
    --------
    >>> import numpy as np, rmtcov
    >>> noise = np.random.default_rng(0).normal(size=(500, 21))
    >>> cleaned = rmtcov.clean(noise[:, 1:] + noise[:, :1])  # every true correlation is 0.5
    >>> round(float(cleaned.correlation.iloc[0, 1]), 1)
    0.5
    >>> bool(cleaned.held_out["choice"] < cleaned.held_out["sample"])
    True
    """
    _one_of("method", method, METHODS)
    _one_of("missing", missing, ("refuse", "model"))
    rng = np.random.default_rng(whole_number("seed", seed, 0))
    if missing == "model":
        series, modelled = gaps.checked(data, FEWEST_STEPS)
    else:
        series, modelled = standardise(data, FEWEST_STEPS), None
    rounds = OUTER_FOLDS + (1 if modelled is None else _FILLINGS)
    with reporting(progress, rounds, "Cleaning") as advance:
        if modelled is None:
            estimates = Estimates(series.standard)
            trial = try_methods(estimates, advance)
            matrix = estimates.covariance(_plan(method, estimates, trial))
        else:
            matrix, estimates, trial = _with_gaps(series.standard, method, rng, advance)
    plan, names = _plan(method, estimates, trial), series.names
    relations = exact_relations(estimates.modes, estimates.standard, series.deviations)
    matrix = obeying(matrix, relations)
    parts = {str(plan.formula): 1.0 - plan.share, "cross-validated": float(plan.share)}
    shares = {name: share for name, share in parts.items() if share}
    return Cleaned(
        pd.DataFrame(matrix * np.outer(series.deviations, series.deviations), names, names),
        max(shares, key=shares.__getitem__),
        estimates.modes.eigenvalues,
        np.linalg.eigvalsh(as_correlation(matrix))[::-1],
        shares,
        _evidence(trial),
        bool(trial and trial.clearly_worse(plan) and series.screening.allows_verdict),
        plan.weigh and plan.share < 1,
        relations.rank if relations else series.n,
        modelled,
        method,
        relations,
        screening=series.screening,
        step=series.step,
    )


def _one_of(name: str, value: Any, allowed: Collection[str]) -> None:
    if not isinstance(value, str) or value not in allowed:
        raise DataError(f"{name} must be one of {', '.join(allowed)}, not {reprlib.repr(value)}")


def _plan(method: str, estimates: Estimates, trial: Trial | None) -> Plan:
    if method != "auto":
        return (trial.named if trial else named_plans(estimates.suggested))[method]
    return trial.choice if trial else estimates.suggested


def _with_gaps(
    standard: Floats, method: str, rng: np.random.Generator, advance: Callable[[], None]
) -> tuple[Floats, Estimates, Trial | None]:
    """Stochastic EM: fill the gaps from the matrix, clean the filled panel, and repeat.

    The method is chosen once, on the first filling that is averaged.
    """
    mean, matrix = np.zeros(standard.shape[1]), gaps.first_guess(standard)
    total, trial = np.zeros_like(matrix), None
    plan = Plan("nonlinear", ties=True)
    for filling in range(_FILLINGS):
        estimates = Estimates(gaps.filled(standard, mean, matrix, rng))
        if filling == _SETTLING:
            chosen_on, trial = estimates, try_methods(estimates, advance)
            plan = _plan(method, estimates, trial)
        mean, matrix = estimates.mean, estimates.covariance(plan)
        total += matrix * (filling >= _SETTLING)
        advance()
    return total / (_FILLINGS - _SETTLING), chosen_on, trial


def _evidence(trial: Trial | None) -> pd.Series:
    if trial is None:
        return pd.Series(dtype=float, name="held-out loss")
    losses = {name: trial.loss(plan) for name, plan in trial.named.items()}
    losses = {"sample": trial.sample, **losses, "choice": trial.loss(trial.choice)}
    return pd.Series(losses, name="held-out loss")
