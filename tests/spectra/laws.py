"""A short way to name a law in tests."""

import numpy as np

import rmtcov

FIELDS = "variances", "shares", "tau", "period", "factors", "factor_tau", "factor_period"


def scenario_of(
    r, lag=None, *, n=100, assets=None, distribution=None, ewma=0, kind="lagged", **options
):
    """Equal-time without a lag. Options are the fields of the sectors and of the estimator."""
    sectors = {key: options.pop(key) for key in FIELDS if key in options}
    estimator = {"kind": kind, "lag": lag, **options} if lag else {"kind": "equal-time"}
    mapping = {
        "r": r,
        "n": n,
        "assets": assets or sectors,
        "distribution": distribution or {},
        "estimator": {**estimator, "ewma": ewma},
    }
    return rmtcov.Scenario.from_dict(mapping)


def law(*arguments, **options):
    """The law of `scenario_of` these."""
    return rmtcov.theory(scenario_of(*arguments, **options))


def axis_crossings(curves):
    """Where closed curves meet the real axis, in increasing order."""
    points = np.concatenate([curve[:-1] for curve in curves])
    return np.sort(points[np.abs(points.imag) < 1e-12 * np.abs(points)].real)
