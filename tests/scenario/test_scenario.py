import json
import pickle

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov import Scenario, ScenarioError
from rmtcov.scenario import PARAMETERS, evaluate

VERSION_1 = """{"version": 1, "r": 0.1, "n": 200,
 "assets": {"kind": "sectors", "variances": [1, 5], "shares": [0.5, 0.5], "tau": [0.5, 2.5]},
 "distribution": {"kind": "student-common", "mu": 4, "theta": 2},
 "estimator": {"kind": "lagged", "lag": 1, "ewma": 0, "wrap": true, "finite_lag": false}}"""


def test_a_version_1_file_opens_whole():
    mapping = json.loads(VERSION_1)
    scenario = Scenario.from_dict(mapping)
    assert scenario.to_dict() == mapping
    assert scenario.steps == 2000
    assert pickle.loads(pickle.dumps(scenario)) == scenario


def test_defaults_and_typed_constructors_give_the_same_key():
    typed = Scenario(
        r=np.float64(0.1),
        n=np.int64(200),
        assets=rmtcov.Sectors(variances=np.array([1, 5]), tau=[0.5, 2.5]),
        distribution=rmtcov.StudentCommon(mu=4),
        estimator=rmtcov.Lagged(lag=1.0),
    )
    assert {typed: "found"}[Scenario.from_dict(json.loads(VERSION_1))] == "found"


def test_pandas_and_numpy_values_are_accepted():
    values = pd.Series([1, 5], index=["a", "b"])
    assets = rmtcov.Sectors(variances=values, tau=values, period=np.array(4), factors=values[:1])
    assert assets == rmtcov.Sectors(variances=[1, 5], tau=[1, 5], period=4, factors=[1])
    assert rmtcov.Lagged(lag=np.int8(2), wrap=np.False_) == rmtcov.Lagged(lag=2, wrap=False)


def test_new_fields_are_written_only_when_they_are_used():
    assets = {"kind": "power-law", "mu": 2, "lambda_min": 0.5, "tau": 3}
    for extra in ({}, {"period": 8}, {"factors": [2, 3], "factor_tau": [0, 1]}):
        assert Scenario(r=1, assets=assets | extra).to_dict()["assets"] == assets | extra


def test_the_lag_reaches_half_of_t_only_with_the_finite_lag_theory():
    reach, values = PARAMETERS["lag"].reach, {"n": 100, "r": 0.3}
    assert evaluate(reach, values | {"estimator.finite_lag": True}) == 166
    assert evaluate(reach, values | {"estimator.finite_lag": False}) == PARAMETERS["lag"].slider[1]


def test_a_scenario_is_frozen():
    with pytest.raises(ValueError, match="frozen"):
        Scenario(r=1).r = 2


def profile(**fields):
    return {"assets": {"kind": "profile", "variances": [2, 1], **fields}}


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"r": -1}, "r", "above 0, not -1"),
        ({"r": float("nan")}, "r", "not nan"),
        ({"r": "0.5"}, "r", "not '0.5'"),
        ({"r": True}, "r", "not True"),
        ({"r": 10**400}, "r", "finite"),
        ({"r": 1e300}, "r", "must be above 0 and below 1e+300, not 1e+300"),
        ({"\x1b[2J": 1}, "\\x1b[2J", "unknown key"),
        ({"assets": {"period": 1.5}}, "assets.period", "0 or a finite number that is at least 2"),
        ({"assets": {"period": [2, 3]}}, "assets.period", "one entry per variance (1)"),
        ({"assets": {"factors": [2, 0]}}, "assets.factors", "above 0, not 0"),
        ({"assets": {"factors": 2, "factor_tau": [1, 2]}}, "assets.factor_tau", "per factor (1)"),
        (profile(variances=[1, 2]), "assets.variances", "not rise from 1 to 2"),
        (profile(ranks=[2, 5]), "assets.ranks", "start at 1"),
        (profile(ranks=[1, 5], cuts=5), "assets.cuts", "below the last rank (5)"),
        (profile(cuts=1, partials=[0.1] * 3), "assets.partials", "each of the 2 groups"),
        (profile(partials=[0.9999] * 4), "assets.partials", "further from ±1"),
        ({"n": 2.5}, "n", "whole number"),
        ({"version": 2}, "version", "must be 1, not 2"),
        ({"tau": 3}, "tau", "unknown key; the keys are version, r, n"),
        ({"assets": 3}, "assets", "mapping"),
        ({"assets": {"kind": "bonds"}}, "assets.kind", "market, profile, not 'bonds'"),
        ({"assets": {"variances": []}}, "assets.variances", "at least one"),
        ({"assets": {"variances": 2}}, "assets.variances", "list of numbers, not 2"),
        ({"assets": {"variances": [1, None]}}, "assets.variances.1", "not None"),
        ({"assets": {"variances": [1, 2], "shares": [0.5, 0.6]}}, "assets.shares", "not 1.1"),
        ({"assets": {"variances": [1, 2], "tau": [1]}}, "assets.tau", "one entry per variance"),
        ({"assets": {"tau": -1}}, "assets.tau", "at least 0"),
        ({"assets": {"kind": "power-law", "mu": 1, "lambda_min": 0.3}}, "assets.mu", "above 1"),
        ({"distribution": {"kind": "levy", "alpha": 1, "beta": 1}}, "distribution.beta", "be 0"),
        ({"estimator": {"kind": "lagged"}}, "estimator.lag", "required"),
        ({"estimator": {"kind": "equal-time", "lag": 1}}, "estimator.lag", "unknown key"),
        ({"estimator": {"kind": "lagged", "lag": 1, "wrap": 1}}, "estimator.wrap", "true or false"),
        (
            {"estimator": {"kind": "lagged", "lag": 200, "finite_lag": True}},
            "estimator.lag",
            "below T = round(n/r) = 200",
        ),
        (
            {"n": 5, "estimator": {"kind": "lagged", "lag": 1, "finite_lag": True, "ewma": 10}},
            "estimator.ewma",
            "below T = 10",
        ),
    ],
)
def test_bad_input_names_the_field_and_what_is_allowed(change, field, words):
    with pytest.raises(ScenarioError) as caught:
        Scenario.from_dict({"r": 0.5} | change)
    assert list(caught.value.problems) == [field]
    assert words in str(caught.value)
    assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems
