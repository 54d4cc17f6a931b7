import numpy as np
import pytest
from scipy import stats
from scipy.linalg import solve_discrete_lyapunov

import rmtcov
from rmtcov.scenario import Profile, StudentSlow
from rmtcov.simulation.assets import correlate, population, sector_sizes
from rmtcov.simulation.returns import returns


def exact_covariance(assets, steps, n):
    """[a, i, b, j] = E[x_ai x_bj], from the response to each unit of noise."""
    responses = np.eye(steps * n).reshape(-1, steps, n)
    for response in responses:
        correlate(response, assets)
    return np.einsum("kai,kbj->aibj", responses, responses)


def assert_is_var(covariance, step, noise):
    stationary = solve_discrete_lyapunov(step, noise)
    for a, b in zip(*np.tril_indices(len(covariance)), strict=True):
        expected = np.linalg.matrix_power(step, a - b) @ stationary
        assert covariance[a, :, b] == pytest.approx(expected, abs=1e-10)


def test_sectors_are_stationary_from_the_first_step():
    assets = rmtcov.Sectors(variances=[2, 5, 3], shares=[0.5, 0.25, 0.25], tau=[4, 0, 1])
    keep = np.array([np.exp(-1 / 4), np.exp(-1 / 4), 0, np.exp(-1)])
    noise = np.diag([2, 2, 5, 3] * (1 - keep**2))
    assert_is_var(exact_covariance(assets, 4, 4), np.diag(keep), noise)


@pytest.mark.parametrize("n", [1, 2, 5])
@pytest.mark.parametrize("fields", [(0.9, 0.3, 0.5), (-0.6, -2, 0.8), (0.5, 1, 0.5), (0, 0, 0)])
def test_the_market_is_stationary_from_the_first_step(n, fields):
    alpha, beta, gamma = fields
    step = gamma * np.eye(n)
    step[:, 0] = [alpha] + [beta] * (n - 1)
    assets = rmtcov.Market(alpha=alpha, beta=beta, gamma=gamma)
    assert_is_var(exact_covariance(assets, 4, n), step, np.eye(n))


@pytest.mark.parametrize(("tau", "period"), [(4, 8), (3, 2), (3, 2.001), (1e6, 1e7), (0.5, 3.5)])
def test_a_cycle_has_its_autocorrelation_from_the_first_step(tau, period):
    assets = rmtcov.Sectors(variances=[3], tau=tau, period=period)
    k = abs(np.subtract.outer(range(30), range(30)))
    expected = 3 * np.exp(-k / tau) * np.cos(2 * np.pi * k / period)
    assert exact_covariance(assets, 30, 1)[:, 0, :, 0] == pytest.approx(expected, abs=1e-10)


def test_a_profile_gives_each_rank_its_variance_and_its_groups_memory():
    partials = [0.9, -0.5, 0.3, 0.2, 0, 0]
    profile = Profile(variances=[9, 1], ranks=[1, 3], cuts=[2], partials=partials)
    covariance = exact_covariance(profile, 12, 3)
    k = abs(np.subtract.outer(range(12), range(12)))
    first = profile.memories[0].autocorrelation(k)
    for i, expected in enumerate([9 * first, 3 * first, 0.2**k]):
        assert covariance[:, i, :, i] == pytest.approx(expected, abs=1e-10)
    assert population(profile, 6)[0] == pytest.approx([9, 9, 3, 3, 1, 1])


def test_factors_take_the_last_places_with_their_own_memory():
    assets = rmtcov.Sectors(variances=[1, 2], tau=1, factors=[7, 5], factor_tau=[0, 4])
    keep = np.array([np.exp(-1), np.exp(-1), 0, np.exp(-1 / 4)])
    noise = np.diag([1, 2, 7, 5] * (1 - keep**2))
    assert_is_var(exact_covariance(assets, 4, 4), np.diag(keep), noise)


def test_slow_volatility_takes_each_quantile_once_in_one_wave():
    gaussian = rmtcov.Scenario(r=0.01, n=2)
    slow = rmtcov.Scenario(r=0.01, n=2, distribution=StudentSlow(mu=3, theta=2))
    peaks = set()
    for seed in range(3):
        top, bottom = (returns(s, np.random.default_rng(seed), True) for s in (slow, gaussian))
        sigma = (top / bottom)[:, 0]
        levels = stats.chi2(3).cdf(np.sort(4 / sigma**2))
        assert levels == pytest.approx((np.arange(200) + 0.5) / 200)
        assert ((sigma > np.roll(sigma, 1)) & (sigma > np.roll(sigma, -1))).sum() == 1
        peaks.add(sigma.argmax())
    assert len(peaks) == 3


def test_real_and_imaginary_parts_get_the_same_filter():
    noise = np.random.default_rng(0).standard_normal((2, 6, 3))
    both = noise[0] + 1j * noise[1]
    for series in (*noise, both):
        correlate(series, rmtcov.Sectors(variances=[1, 2, 3], tau=[1, 2, 3]))
    assert both == pytest.approx(noise[0] + 1j * noise[1])


@pytest.mark.parametrize(
    ("shares", "n", "sizes"),
    [
        ((1 / 3,) * 3, 100, [34, 33, 33]),
        ((0.14, 0.57, 0.29), 10, [1, 6, 3]),
        ((0.01, 0.99), 5, [0, 5]),
    ],
)
def test_sector_sizes_go_by_largest_remainder(shares, n, sizes):
    assert sector_sizes(shares, n).tolist() == sizes


def test_power_law_variances_are_the_quantiles():
    variances, _ = population(rmtcov.PowerLaw(mu=3, lambda_min=0.4), 50)
    levels = stats.lomax.cdf(variances, 3, loc=0.4, scale=1.2)
    assert levels == pytest.approx((np.arange(50) + 0.5) / 50)


@pytest.mark.parametrize(("law", "draws"), [(rmtcov.StudentCommon, 1), (rmtcov.StudentPerStep, 8)])
def test_student_volatility_multiplies_the_filtered_series(law, draws):
    base = {"r": 0.5, "n": 4, "assets": rmtcov.Sectors(tau=3)}
    gaussian, student = (
        rmtcov.Scenario(**base),
        rmtcov.Scenario(**base, distribution=law(mu=3, theta=2)),
    )
    ratios = np.array(
        [
            returns(student, np.random.default_rng(k), True)
            / returns(gaussian, np.random.default_rng(k), True)
            for k in range(500)
        ]
    )
    assert np.ptp(ratios, axis=2).max() < 1e-12
    assert len(np.unique(ratios[0, :, 0].round(9))) == draws
    assert stats.kstest(4 / ratios[:, -1, 0] ** 2, stats.chi2(3).cdf).pvalue > 0.01


def test_independent_stable_series_with_memory_start_stationary():
    law = rmtcov.Levy(alpha=0.8)
    scenario = rmtcov.Scenario(r=100, n=3000, assets=rmtcov.Sectors(tau=3), distribution=law)
    series = returns(scenario, np.random.default_rng(0), True, independent_entries=True)
    assert series.shape == (30, 3000)
    assert stats.ks_2samp(series[0], series[-1]).pvalue > 0.01
