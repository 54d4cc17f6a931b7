import numpy as np
import pytest

import rmtcov
from rmtcov.data.fitting.moments.ranking import _has_lagged_spectrum
from rmtcov.data.fitting.sample import sample_of
from rmtcov.data.standardised import standardise
from tests.data import panels as make
from tests.data.fitting.cases import CASES, Case


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    "name",
    ["white", "τ = 5", "σ² = 1, 4, τ = 0.5, 2.5", "power law μ = 3, quantiles", "Student μ = 5"],
)
def test_a_rotated_model_wins_and_comes_back_within_a_tenth(rng, name):
    case = CASES[name]
    fits = rmtcov.fit(case.panel(rng))
    best = fits[0]
    assert (best.name, best.fits, best.score) == (case.model, True, 0)
    assert f"{case.model}, and it fits" in fits.summary
    assert [model.score for model in fits] == sorted(model.score for model in fits)
    estimates = {each.name: each for each in best.parameters}
    for quantity, truth in case.truth.items():
        estimate = estimates[quantity]
        assert estimate.value == pytest.approx(truth, rel=0.1)
        assert estimate.low < estimate.value < estimate.high
        assert abs(estimate.value - truth) < estimate.high - estimate.low
        if case.model != "power-law variances":  # N variances say little of their law
            assert estimate.high - estimate.low < 0.3 * truth


@pytest.mark.parametrize(("n", "steps"), [(100, 1000), (200, 150), (6, 5000)])
def test_the_scenario_is_in_the_datas_units(rng, n, steps):
    fits = rmtcov.fit(Case("", (1e-4, 5e-4), {}, tau=(2,), n=n, steps=steps).panel(rng))
    scenario = fits[0].scenario
    assert (scenario.n, scenario.steps, fits[0].scale) == (n, steps, 1)
    assert scenario.assets.variances == pytest.approx((1e-4, 5e-4), rel=0.1)
    assert scenario.assets.shares == pytest.approx((0.5, 0.5), rel=0.1)
    assert scenario.assets.tau == pytest.approx(2, rel=0.1)
    assert fits.eigenvalues.mean() == pytest.approx(3e-4, rel=0.1)
    assert fits.lagged_eigenvalues.mean().real == pytest.approx(3e-4 * np.exp(-0.5), rel=0.1)


def test_factors_are_small_sectors_and_no_other_family_passes_for_them(rng):
    fits = rmtcov.fit(make.planted(rng, 100, 1000, (30, 6, 6)))
    assert fits[0].scenario.assets.variances == pytest.approx((1, 7, 31), rel=0.2)
    assert fits[0].scenario.assets.shares == pytest.approx((0.97, 0.02, 0.01), abs=0.003)
    assert all(model.name.startswith("three sectors") for model in fits if model.fits)


def test_a_power_law_carries_the_units_in_its_scale(rng):
    best = rmtcov.fit(0.01 * CASES["power law μ = 3, random draws"].panel(rng))[0]
    assert best.scenario.assets.kind == "power-law"
    assert best.scale == pytest.approx(1e-4, rel=0.3)


@pytest.mark.parametrize(("n", "strengths"), [(100, (100, 5)), (200, (1000, 10))])
def test_factors_of_very_different_strength_are_found(rng, n, strengths):
    best = rmtcov.fit(make.planted(rng, n, 1000, strengths))[0]
    assert (best.name, best.fits) == ("three sectors", True)


def test_no_model_fits_a_small_ring_of_leads():
    panel = np.random.default_rng(0).normal(size=(120, 8))
    panel[1:] += 0.9 * np.roll(panel[:-1], 1, axis=1)
    fits = rmtcov.fit(panel)
    assert not any(model.fits for model in fits)
    assert "does not explain the leads" in fits.summary


def test_lagged_eigenvalues_on_a_ring_are_not_white_noise(rng):
    def is_white(panel):
        series = standardise(panel)
        white = rmtcov.Scenario(r=0.1, n=100)
        return _has_lagged_spectrum(sample_of(series, series.deviations), white)

    panel = make.gaussian(rng, 100, 1000)
    assert is_white(panel)
    for a in range(1, 1000):
        panel[a] += 0.5 * np.roll(panel[a - 1], 1)
    assert not is_white(panel)
