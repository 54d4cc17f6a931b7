import numpy as np
import pytest
from scipy import stats

import rmtcov
from rmtcov.simulation.noise import free_stable_quantiles, haar

LEVELS = (np.arange(200) + 0.5) / 200


def test_free_stable_quantiles_meet_the_three_closed_forms():
    assert free_stable_quantiles(2, 0, 200) == pytest.approx(stats.semicircular.ppf(LEVELS) * 2)
    assert free_stable_quantiles(1, 0, 200) == pytest.approx(stats.cauchy.ppf(LEVELS))
    # At α = ½, β = 1 the law is that of 1/x for Marchenko–Pastur x at r = 1: a squared semicircle.
    inverse = (2 * stats.semicircular.ppf(1 - LEVELS / 2)) ** -2.0
    assert free_stable_quantiles(0.5, 1, 200) == pytest.approx(inverse)


@pytest.mark.parametrize(("alpha", "beta"), [(0.7, 0.4), (1.5, -0.8), (1.3, 1), (0.4, -1)])
def test_free_stable_quantiles_solve_the_defining_equation(alpha, beta):
    turn = 1 + alpha * (1 + beta) / 2 if alpha < 1 else (alpha / 2 - 1) * (1 + beta)
    z = 0.3 + 1j
    green = np.mean(1 / (z - free_stable_quantiles(alpha, beta, 20_000)))
    assert np.exp(1j * np.pi * turn) * green ** (alpha - 1) + 1 / green == pytest.approx(
        z, abs=1e-4
    )


@pytest.mark.parametrize("real", [False, True])
def test_haar_columns_are_orthonormal_with_no_preferred_sign(real):
    rng = np.random.default_rng(0)
    draws = np.array([haar(rng, 4, 3, real) for _ in range(1000)])
    assert draws[0].conj().T @ draws[0] == pytest.approx(np.eye(3))
    assert np.abs(draws.mean(axis=0)).max() < 0.06


def levy(r, n=100, estimator=None, **fields):
    law = rmtcov.Levy(**fields)
    return rmtcov.Scenario(r=r, n=n, distribution=law, estimator=estimator or rmtcov.EqualTime())


@pytest.mark.parametrize("r", [0.5, 2])
@pytest.mark.parametrize("independent", [False, True])
def test_levy_tends_to_the_gaussian_of_variance_gamma(r, independent):
    gaussian = rmtcov.Scenario(r=r, assets=rmtcov.Sectors(variances=[3]))
    expected = rmtcov.simulate(gaussian, 10).eigenvalues.ravel()
    for alpha in (1.999, 2):
        run = rmtcov.simulate(levy(r, alpha=alpha, gamma=3), 10, independent_entries=independent)
        assert stats.ks_2samp(run.eigenvalues.ravel(), expected, method="asymp").statistic < 0.02


@pytest.mark.parametrize("r", [0.5, 3])
def test_symmetric_free_levy_solves_one_equation_on_both_sides_of_one(r):
    """z = γ^(2/α) (1 + 1/M)(1 + rM)(−rM)^(1 − 2/α), at z = −1."""
    values = rmtcov.simulate(levy(r, n=150, alpha=1.2, gamma=0.7), 4).eigenvalues
    m = np.mean(values / (-1 - values))
    z = 0.7 ** (2 / 1.2) * (1 + 1 / m) * (1 + r * m) * (-r * m) ** (1 - 2 / 1.2)
    assert z == pytest.approx(-1, rel=0.02)


@pytest.mark.parametrize("r", [0.25, 4])
@pytest.mark.parametrize("real", [False, True])
def test_independent_entries_share_the_tail_of_the_free_law_but_not_its_bulk(r, real):
    scenario = levy(r, n=round(100 * max(r, 1)), alpha=1.2)
    free = rmtcov.simulate(scenario, 8, real=real).eigenvalues[:, -100:].ravel()
    other = rmtcov.simulate(scenario, 40, real=real, independent_entries=True).eigenvalues
    assert (other[:, -100:] > np.quantile(free, 0.95)).mean() == pytest.approx(0.05, abs=0.012)
    assert stats.ks_2samp(free, other[:, -100:].ravel()).statistic > 0.05


def test_a_lag_sees_no_structure_in_free_levy_noise():
    scenario = levy(1, n=60, alpha=1.5, beta=1, estimator=rmtcov.Lagged(lag=30 - 1))
    values = rmtcov.simulate(scenario, 20).eigenvalues
    for harmonic in (1, 2):
        assert abs(np.mean((values / np.abs(values)) ** harmonic)) < 0.03
