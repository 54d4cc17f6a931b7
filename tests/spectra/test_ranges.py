"""Extreme values end in a result, or in a sentence that names the value and what would work."""

import tracemalloc

import numpy as np
import pytest

import rmtcov
from rmtcov.spectra import core_of, lags
from rmtcov.spectra.laws import hermitian
from rmtcov.spectra.picture import picture
from tests.spectra.laws import law, scenario_of

TAUS = list(range(1, 21))


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ({"r": 1e-300}, "r = 1e-300; make it at least 0.001"),
        ({"r": 1e30, "lag": 1, "tau": 2}, r"r = 1e\+30; make it at most 100"),
        ({"variances": [5e-324, 1]}, r"ratio of the variances = 1e\+308; make it at most 1e\+10"),
        ({"distribution": {"kind": "levy", "alpha": 1e-4}}, "α = 0.0001; make it at least 0.5"),
        ({"distribution": {"kind": "student-common", "mu": 5, "theta": 1e-300}}, "θ = 1e-300"),
        ({"lag": 10**6, "tau": 1e5}, r"lag t = 1e\+06 .* at most 2,000"),
        ({"lag": 10**8 + 1, "n": 10**9, "tau": 2, "finite_lag": True}, "lower N until T is at"),
        (
            {"lag": 9001, "n": 10**4, "variances": [1] * 20, "tau": TAUS, "finite_lag": True},
            "lower N until T is at most 12,500",
        ),
    ],
)
def test_what_cannot_be_solved_is_refused_at_once(options, sentence):
    with pytest.raises(rmtcov.NoTheory, match=sentence):
        law(**{"r": 0.5} | options)


@pytest.mark.parametrize("error", [rmtcov.NotConverged("stuck"), OverflowError(34, "range")])
def test_a_failure_blames_the_most_extreme_value(error, monkeypatch):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(hermitian.HermitianLaw, "_solve", fail)
    spectrum = law(300, tau=9e5)
    for use in (
        lambda: spectrum.cdf(1),
        lambda: spectrum.edges,
        lambda: picture(core_of(spectrum).model),
    ):
        with pytest.raises(rmtcov.NotConverged, match=r"^The .* τ = 900000; make it at most 10000"):
            use()


@pytest.mark.parametrize("error", [ValueError, IndexError, TypeError, RuntimeError, KeyError])
def test_a_fault_of_the_program_is_not_called_a_failure_to_converge(error, monkeypatch):
    def fail(*_, **__):
        raise error("ours")

    monkeypatch.setattr(hermitian.HermitianLaw, "_solve", fail)
    with pytest.raises(error, match="ours"):
        law(0.5).cdf(1)


def test_a_lag_far_beyond_the_memory_is_solved_as_a_shorter_one(monkeypatch):
    z = np.array([0.1, 0.5j, 1 + 0.1j])
    shortened = law(0.5, 10**200, tau=1)
    monkeypatch.setattr(lags, "CHEAP_LAG", 400)
    assert shortened.density(z) == pytest.approx(law(0.5, 400, tau=1).density(z), rel=1e-5)


@pytest.mark.slow
def test_a_huge_ratio_at_a_long_lag_takes_little_memory():
    law(0.5, 1, tau=2).cdf(1)
    tracemalloc.start()
    try:
        picture(scenario_of(1e9, 100, tau=2), draft=True)
    except rmtcov.NotConverged as error:
        assert "r = 1e+09; make it at most 100" in str(error)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 200e6


@pytest.mark.parametrize(
    "options",
    [
        {"r": 1e9, "distribution": {"kind": "student-common", "mu": 5}},
        {"r": 1e9, "lag": 1, "distribution": {"kind": "levy", "alpha": 1.99}},
        {"r": 1e6, "lag": 1, "assets": {"kind": "market", "alpha": 0, "beta": 1, "gamma": -1e-9}},
        {"r": 2.159, "lag": 1, "variances": [1.06, 1, 1e30]},
        {"r": 0.5, "lag": 10**200, "factors": [2], "factor_period": 7},
    ],
)
def test_extreme_values_end_in_a_picture_or_in_advice(options):
    try:
        assert np.isfinite(picture(scenario_of(**options), draft=True).cdf).all()
    except rmtcov.NotConverged as error:
        assert "; make it at most" in str(error)
