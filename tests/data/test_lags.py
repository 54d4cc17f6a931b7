import numpy as np
import pytest

import rmtcov
from rmtcov.data.numerics.p_values import holm
from rmtcov.data.standardised import DataError
from rmtcov.data.testing.lags import lag_scan
from tests.data import panels as make
from tests.data.panels import following, hidden_mode


@pytest.fixture
def rng():
    return np.random.default_rng(0)


@pytest.mark.slow
@pytest.mark.parametrize(("n", "steps"), [(15, 150), (60, 15)])
def test_p_values_are_uniform_with_a_market_fat_tails_and_clustered_volatility(rng, n, steps):
    p_values = np.array([rmtcov.lag_test(make.market(rng, n, steps)).p_value for _ in range(300)])
    assert 0.02 <= np.mean(p_values <= 0.05) <= 0.085  # 99% of the binomial law
    assert 0.42 <= np.mean(p_values <= 0.5) <= 0.58


@pytest.mark.parametrize(
    ("panel", "evidence"),
    [
        (lambda rng: make.gaussian(rng, 40, 300, 0.5), "the series remember"),
        (lambda rng: make.gaussian(rng, 300, 60, 0.5), "the series remember"),
        (lambda rng: make.market(rng, 40, 300, 2), "remember"),
        (lambda rng: hidden_mode(rng, 3), "remembers"),
        (lambda rng: following(rng, 1, 3), "the past of"),
    ],
)
def test_each_kind_of_lagged_correlation_is_found(rng, panel, evidence):
    result = rmtcov.lag_test(panel(rng))
    assert result.p_value <= 0.005
    assert evidence in result.summary


def test_one_pair_among_many_is_found_at_its_lag_alone(rng):
    panel = make.gaussian(rng, 30, 600)
    panel[3:, 7] += 0.5 * panel[:-3, 20]
    scan = lag_scan(panel, max_lag=8)
    assert scan.significant == (3,)
    assert "at a lag of 3 steps" in scan.summary
    assert scan.p_values[4] == rmtcov.lag_test(panel, lag=5).p_value


def test_a_scan_of_noise_seldom_raises_an_alarm_though_single_lags_do(rng):
    scans = [lag_scan(make.market(rng, 5, 100)) for _ in range(40)]
    assert sum(bool(scan.significant) for scan in scans) <= 5
    assert sum(scan.p_values.min() <= 0.05 for scan in scans) >= 18


@pytest.mark.parametrize("kind", ["rain, 30% wet", "Poisson(0.1)", "events on 1% of steps"])
def test_independent_sparse_rows_have_no_lagged_correlation(rng, kind):
    panels = [make.SKEWED[kind](rng, size=(200, 8)) for _ in range(30)]
    assert sum(rmtcov.lag_test(panel).significant for panel in panels) <= 4
    assert sum(bool(lag_scan(panel, max_lag=5).significant) for panel in panels[:8]) <= 1


def test_a_lead_in_sparse_counts_is_still_found(rng):
    panel = rng.poisson(0.1, (600, 10))
    panel[2:, 3] += rng.binomial(panel[:-2, 5], 0.5)
    assert lag_scan(panel, max_lag=4).significant == (2,)


def test_a_verdict_that_the_eigenvalues_do_not_show_says_so(rng):
    result = rmtcov.lag_test(make.gaussian(rng, 100, 200, 0.28))
    assert result.significant and abs(result.eigenvalues).max() < result.noise_radius
    assert "their plot does not show it" in result.summary
    assert result.checks["trace"] == result.p_value < result.checks["spectral radius"]


def test_short_memory_is_not_taken_for_correlation_at_long_lags(rng):
    significant = lag_scan(make.gaussian(rng, 60, 600, tau=1), max_lag=12).significant
    assert significant[:3] == (1, 2, 3)
    assert max(significant) <= 5  # beyond that the correlation is below 0.003


def test_holm_by_hand():
    np.testing.assert_allclose(holm(np.array([0.04, 0.01, 0.03, 0.9])), [0.09, 0.04, 0.09, 0.9])


@pytest.mark.parametrize(("n", "steps"), [(10, 50), (50, 20)])
def test_eigenvalues_are_the_lagged_correlation_matrix(rng, n, steps):
    panel = make.market(rng, n, steps)
    standard = (panel - panel.mean(axis=0)) / panel.std(axis=0)
    expected = np.linalg.eigvals(standard[:-2].T @ standard[2:] / (steps - 2))
    found = rmtcov.lag_test(panel, lag=2).eigenvalues
    np.testing.assert_allclose(abs(found), np.sort(abs(expected)), atol=1e-9)
    assert np.sum(found == 0) == max(0, n - (steps - 2))


def test_white_noise_fills_the_noise_picture(rng):
    result = rmtcov.lag_test(make.gaussian(rng, 100, 400))
    assert 0.45 < rmtcov.theory(result.noise).cdf(np.median(abs(result.eigenvalues))) < 0.55
    radii = abs(rmtcov.simulate(result.noise, samples=100, real=True).eigenvalues).max(axis=1)
    assert result.noise_radius == pytest.approx(np.quantile(radii, 0.95), rel=0.05)


def test_only_the_seed_changes_the_p_value(rng):
    panel = make.market(rng, 10, 100)
    p_value = rmtcov.lag_test(panel).p_value
    assert rmtcov.lag_test(panel * np.logspace(-6, 6, 10) + 3).p_value == p_value
    assert rmtcov.lag_test(panel, seed=1).p_value != p_value


@pytest.mark.parametrize("lag", [0, 51, 1.5, True, "1"])
def test_bad_lags_are_refused(rng, lag):
    with pytest.raises(DataError, match=f"lag must be a whole number from 1 to 50, not {lag!r}"):
        rmtcov.lag_test(make.gaussian(rng, 3, 100), lag=lag)


@pytest.mark.parametrize(
    ("steps", "n", "lags"),
    [(250, 1000, (1,)), (60, 2000, (1,)), (250, 600, (3,)), (200, 90, (1, 2))],
)
def test_short_memory_does_not_pass_for_long_at_any_shape(rng, steps, n, lags):
    found = []
    for _ in range(4):
        noise = rng.normal(size=(steps + 3, n))
        values = noise[3:] + 0.8 * sum(noise[3 - lag : -lag] for lag in lags)
        found.append(lag_scan(values, max_lag=6).significant)
    assert found.count(lags) >= 3 and all(set(lags) <= set(each) for each in found)
