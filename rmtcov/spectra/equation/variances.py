"""The nodes of space: the variances c_k and their shares p_k."""

import math
from typing import assert_never

import numpy as np

from ...arrays import Array
from ...scenario import Assets, Market, PowerLaw, Sectors
from ..solver.system import System, Variances


def _sectors(assets: Assets) -> tuple[Array, Array]:
    """Shares and variances. A power law is one sector here, which the solver spreads out."""
    match assets:
        case Sectors():  # models 1, 2a, 3, 4a and 4b
            return np.array(assets.shares) / sum(assets.shares), np.array(assets.variances)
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
    first = np.append(0, np.cumsum(np.bincount(group))).astype(np.int64)
    masses = np.bincount(group, shares * values**2)
    power = (assets.mu, assets.lambda_min) if isinstance(assets, PowerLaw) else (0.0, 0.0)
    return Variances(first, shares[order], values[order], masses, *power)


def power_quantile(system: System, tail: float) -> float:
    """The variance that a share `tail` of a power law exceeds; 1 without a power law."""
    mu, floor = system.variances.power_mu, system.variances.power_min
    return floor + (mu - 1) * (1 - floor) * math.expm1(-math.log(tail) / mu) if mu else 1.0
