"""The nodes of space: the variances c_k and their shares p_k."""

import math
from typing import assert_never

import numpy as np

from ...arrays import Array
from ...scenario import Assets, Market, PowerLaw, Profile, Sectors
from ..solver.system import System, Variances

# Variances that span more than the factor WIDE get a sharper bound on the spectrum's lower edge.
# Any grid gives a true bound, and one of PARTS points comes near the best.
WIDE, PARTS = 100.0, 64


def _sectors(assets: Assets) -> tuple[Array, Array]:
    """Shares and variances. A power law is one sector here, which the solver spreads out."""
    match assets:
        case Sectors():  # models 1, 2a, 3, 4a and 4b
            return np.array(assets.shares) / sum(assets.shares), np.array(assets.variances)
        case Profile(by_rank=variances):  # the model of real data
            return np.full(len(variances), 1 / len(variances)), variances
        case PowerLaw():  # model 2b
            return np.ones(1), np.ones(1)
        case Market():  # the bulk of model 4c: an AR(1) series with unit noise
            return np.ones(1), np.array([1 / (1 - assets.gamma**2)])
        case unknown:
            assert_never(unknown)


def mean_variance(assets: Assets) -> float:
    """The unit in which the solver works."""
    return float(np.dot(*_sectors(assets)))


def variances_of(assets: Assets, group: Array) -> Variances:
    """The variances at mean 1, sorted by the `group` of each sector."""
    shares, values = _sectors(assets)
    values, order = values / (shares @ values), np.argsort(group, kind="stable")
    first = np.bincount(group + 1).cumsum(dtype=np.int64)
    means = np.bincount(group, shares * values) / np.bincount(group, shares)
    masses = np.bincount(group, shares * (values / means[group]) ** 2)
    power = (assets.mu, assets.lambda_min) if isinstance(assets, PowerLaw) else (0.0, 0.0)
    return Variances(first, shares[order], values[order], means, masses, *power)


def unit_variances(assets: Assets, group: Array) -> Variances:
    """One sector of variance 1 for each group."""
    shares = np.bincount(group, _sectors(assets)[0])
    first, ones = np.arange(len(shares) + 1, dtype=np.int64), np.ones(len(shares))
    return Variances(first, shares, ones, ones, shares)


def _quantile(variances: Variances, tail: Array | float) -> Array:
    mu, floor = variances.power_mu, variances.power_min
    return floor + (mu - 1) * (1 - floor) * np.expm1(-np.log(tail) / mu)


def power_quantile(system: System, tail: float) -> float:
    """The variance that a share `tail` of a power law exceeds; 1 without a power law."""
    return float(_quantile(system.variances, tail)) if system.variances.power_mu else 1.0


def least_that_counts(r: float, variances: Variances, factors: Array) -> float:
    """The least c_k times its factor; or for r > 1 the one variance with the same lower edge.

    The zero modes then take up the smallest variances. That edge is the largest value of
    f (r ⟨c/(c + f)⟩ − 1), and c (√r − 1)² for one variance.
    """
    shares, values = variances.shares, variances.values * factors
    if variances.power_mu:  # in equal parts, each with its least variance
        shares = np.full(PARTS, 1 / PARTS)
        values = factors * _quantile(variances, np.cumsum(shares).clip(max=1))
    least, most = values.min(), values.max()
    if r <= 1 or most < WIDE * least:
        return float(least)
    f = np.geomspace(least * (math.sqrt(r) - 1), most * r, PARTS)[:, None]
    edge = np.max(f.T * (r * values / (values + f) @ shares - 1))
    return float(max(least, edge / (math.sqrt(r) - 1) ** 2))
