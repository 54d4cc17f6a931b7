import numpy as np
import pytest
from scipy import stats

import rmtcov
from rmtcov import Scenario
from rmtcov.simulation import factor_samples, live_sample, one_sample, sampling


def test_one_sample_is_that_row_of_the_run_and_its_matrix_has_those_eigenvalues():
    scenario = Scenario(r=0.5, n=10, estimator=rmtcov.Symmetrised(lag=2, ewma=1, finite_lag=True))
    sample = one_sample(scenario, seed=3, index=2)
    assert np.array_equal(sample.eigenvalues, rmtcov.simulate(scenario, 3, seed=3).eigenvalues[2])
    assert sample.series.shape == (20, 10)
    assert np.linalg.eigvalsh(sample.matrix) == pytest.approx(sample.eigenvalues)


def test_a_factor_has_the_known_outlier_and_overlap():
    scenario = Scenario(r=0.25, n=100, assets={"factors": [3]})
    found = factor_samples(scenario, 20)
    assert found.values.mean() == pytest.approx(3 * (1 + 0.25 / 2), rel=0.03)
    assert found.overlaps.mean() == pytest.approx((1 - 0.25 / 4) / (1 + 0.25 / 2), abs=0.02)
    assert found.values[:, 0] == pytest.approx(
        rmtcov.simulate(scenario, 20).eigenvalues[:, -1], 1e-12
    )


def test_a_lag_sees_a_factor_that_is_no_stronger_than_the_noise():
    assets = {"factors": [1], "factor_tau": 5}
    found = factor_samples(Scenario(r=0.25, assets=assets, estimator=rmtcov.Lagged(lag=1)), 20)
    assert found.values.mean() == pytest.approx(1.25 * np.exp(-0.2), rel=0.06)


MOVES = {
    "r": lambda x: Scenario(r=0.2 * x, n=200),
    "r above 1": lambda x: Scenario(r=3 * x, n=2000),
    "tau": lambda x: Scenario(r=0.5, assets={"tau": 2 * x, "period": 5 * x}),
    "mu": lambda x: Scenario(r=0.5, distribution={"kind": "student-per-step", "mu": 3 * x}),
    "slow": lambda x: Scenario(r=0.5, distribution={"kind": "student-slow", "mu": 3 * x}),
    "alpha": lambda x: Scenario(r=0.5, distribution={"kind": "levy", "alpha": 1.5 * x}),
}


@pytest.mark.parametrize("move", MOVES.values(), ids=MOVES)
def test_a_small_move_keeps_the_live_series_and_another_seed_does_not(move):
    def corner(x, seed):
        return live_sample(move(x), seed).series[:60, :60].real.ravel()

    assert np.corrcoef(corner(1, 0), corner(1.02, 0))[0, 1] > 0.98
    assert np.corrcoef(corner(1, 0), corner(1, 1))[0, 1] < 0.2


@pytest.mark.parametrize("r", [0.1, 4])
def test_a_live_sample_is_small_and_follows_the_same_law(r):
    scenario = Scenario(r=r, n=400 if r > 1 else 150, assets={"variances": [1, 3], "tau": 1})
    live, full = live_sample(scenario), rmtcov.simulate(scenario, 1)
    assert min(live.series.shape) == 70
    assert stats.ks_2samp(live.eigenvalues, full.eigenvalues[0]).statistic < 0.04


@pytest.mark.parametrize(("lag", "finite", "corners"), [(200, True, 3), (35, False, None)])
def test_a_live_sample_keeps_the_theorys_polygon_and_adds_none(lag, finite, corners):
    scenario = Scenario(r=0.5, n=300, estimator=rmtcov.Lagged(lag=lag, finite_lag=finite))
    small = live_sample(scenario).scenario
    assert small.steps // np.gcd(small.estimator.lag, small.steps) == (corners or small.steps)


def test_a_sample_that_cannot_fit_in_memory_is_refused_first(monkeypatch):
    monkeypatch.setattr(sampling, "memory", lambda: 2**20)
    with pytest.raises(rmtcov.ScenarioError, match="100 × 1,000 needs about"):
        rmtcov.simulate(Scenario(r=0.1), 1)
