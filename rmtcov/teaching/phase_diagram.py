"""How a spectrum's shape depends on the parameters."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..errors import NoTheory
from ..scenario import EqualTime, Gaussian, Lagged, Market, Profile, Scenario, Sectors, Shifted
from ..spectra import Law, core_of, theory
from ..spectra.coverage import missing_theory
from ..spectra.ranges import explained


def critical_ratio(tau: ArrayLike) -> Array:
    """The r above which one sector with memory has a hole at t = 1.

    Up to r = 1 the hole lies beside zero, and beyond it around zero, whatever τ is.

    Parameters
    ----------
    tau : array_like
        Autocorrelation times.

    Returns
    -------
    ndarray
        r_c = 1/(1 + exp(−2/τ)).

    Examples
    --------
    >>> from rmtcov.teaching import critical_ratio
    >>> critical_ratio([0, 2.5]).round(3)
    array([1.  , 0.69])
    """
    with np.errstate(divide="ignore"):
        return 1 / (1 + np.exp(-2 / np.asarray(tau, float)))


def has_critical_ratio(scenario: Scenario) -> bool:
    """Whether `critical_ratio` says where this scenario's hole opens."""
    assets, estimator = scenario.assets, scenario.estimator
    return (
        isinstance(assets, Sectors)
        and len({*zip(assets.variances, assets.taus, strict=True)}) == 1
        and not np.any(assets.period)
        and isinstance(scenario.distribution, Gaussian)
        and isinstance(estimator, Lagged)
        and (estimator.lag, estimator.ewma, estimator.whiten) == (1, 0, False)
    )


def edges_against_tau(scenario: Scenario, taus: ArrayLike) -> Array:
    """How the ends of the equal-time and lagged spectra move with the memory.

    Parameters
    ----------
    scenario : Scenario
        Its assets get each τ in turn. An equal-time estimator stands for the lag 1.
    taus : array_like
        Autocorrelation times.

    Returns
    -------
    ndarray
        A row for each τ: the equal-time spectrum's two ends, then the lagged one's two in Re λ.

    Examples
    --------
    >>> import rmtcov
    >>> from rmtcov.teaching import edges_against_tau
    >>> edges_against_tau(rmtcov.Scenario(r=0.25), [0]).round(3)
    array([[ 0.25 ,  2.25 , -0.559,  0.559]])
    """
    if isinstance(scenario.assets, Market | Profile):
        raise NoTheory(f"The {scenario.assets.kind} model has no autocorrelation time τ to vary.")
    ewma, lag = scenario.estimator.ewma, getattr(scenario.estimator, "lag", 1)
    rows = []
    for tau in np.asarray(taus, float):
        assets = scenario.assets.model_copy(update={"tau": float(tau)})
        equal, lagged = (
            theory(scenario.model_copy(update={"assets": assets, "estimator": estimator}))
            for estimator in (EqualTime(ewma=ewma), Lagged(lag=lag, ewma=ewma))
        )
        real = (
            [-np.inf, np.inf]
            if core_of(lagged).unbounded
            else np.concatenate(lagged.borderlines).real
        )
        rows.append([equal.edges[0][0], equal.edges[-1][1], np.min(real), np.max(real)])
    return np.array(rows).reshape(-1, 4)


def short_lag_gap(scenario: Scenario) -> float | None:
    """How far the law for t ≪ T is from the one at this t/T; None if that has no theory.

    It is the larger of the gap between their cdfs and, for a polygon, the share of the radius by
    which its corners stand out. The radii of open chains are left out: they converge slowly, in
    a tail that holds no visible mass.
    """
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted) or max(estimator.lag, estimator.ewma) >= scenario.steps:
        return None
    short, finite = (
        scenario.model_copy(update={"estimator": estimator.model_copy(update={"finite_lag": flag})})
        for flag in (False, True)
    )
    if missing_theory(finite) or missing_theory(short):
        return None
    with explained(scenario):
        return _gap(theory(short), theory(finite), estimator.wrap)


def _gap(one: Law, other: Law, wrap: bool) -> float:
    first, second = core_of(one), core_of(other)
    marks = np.abs(first.landmarks())
    x = np.geomspace(max(marks.min(), 1e-3 * min(marks.max(), 1)), marks.max(), 24)
    first, second = first.draft, second.draft
    gap = np.abs(first.density_and_cdf(x, True)[1] - second.density_and_cdf(x, True)[1]).max()
    if wrap and first.lagged and not first.unbounded:
        corner = max(np.abs(curve).max() for curve in second.curves())
        gap = max(gap, corner / marks.max() - 1)
    return float(gap)
