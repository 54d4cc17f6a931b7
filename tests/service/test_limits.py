import pytest

from rmtcov import Scenario
from rmtcov.scenario import PARAMETERS
from rmtcov.service import Refused, check_limits, run_batch


def test_the_ends_of_the_sliders_are_within_the_limits():
    n, r = PARAMETERS["n"].slider[1], PARAMETERS["r"].slider[0]
    estimator = {"kind": "lagged", "lag": round(n / r / 2), "finite_lag": True}
    mapping = {"r": r, "n": n, "assets": {"variances": [1] * 5}, "estimator": estimator}
    assert check_limits(Scenario.from_dict(mapping), samples=1000) is None


@pytest.mark.parametrize(
    ("mapping", "sizes", "message"),
    [
        ({"n": 2001}, {}, "N is 2,001, and this server allows at most 2,000"),
        ({"n": 1e200}, {}, "N is over"),
        ({"r": 1e-4}, {"samples": 1}, "T = N/r is 1,000,000"),
        ({"r": 1e-320}, {"samples": 1}, "T = N/r is over"),
        ({"r": 0.05, "n": 2000}, {"samples": 1}, "N × T is 80,000,000"),
        ({"assets": {"variances": [1] * 21}}, {}, "sectors is 21"),
        ({"estimator": {"kind": "lagged", "lag": 10**6}}, {}, "lag is 1,000,000"),
        ({"assets": {"tau": 1}, "estimator": {"kind": "lagged", "lag": 101}}, {}, "With memory"),
        ({}, {"samples": 10**6}, "samples is 1,000,000"),
        ({}, {"samples": "many"}, "samples must be a whole number"),
    ],
)
def test_a_size_past_its_limit_is_refused_by_name(mapping, sizes, message):
    with pytest.raises(Refused, match=message):
        check_limits(Scenario.from_dict({"r": 0.5} | mapping), **sizes)


def test_theory_alone_does_not_depend_on_the_length_of_a_sample():
    assert check_limits(Scenario(r=1e-6)) is None


@pytest.mark.parametrize("k", [9000, -1, 0.5, None])
def test_batches_end_at_the_limit_on_samples(configure, k):
    with pytest.raises(ValueError, match="samples is|batch must be"):
        run_batch(Scenario(r=0.5), 0, k)
