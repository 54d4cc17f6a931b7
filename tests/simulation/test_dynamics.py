"""The whitened estimators, travelling waves and periodic series, against their definitions."""

import numpy as np
import pytest
from scipy.linalg import solve_discrete_lyapunov

import rmtcov
from rmtcov import Lagged, Scenario, Sectors, Symmetrised
from rmtcov.simulation import factor_samples, live_sample, one_sample
from rmtcov.simulation.assets import correlate


def exact_covariance(assets, steps, n, periodic):
    """[a, i, b, j] = E[x_ai x_bj], from the response to each unit of noise."""
    responses = np.eye(steps * n).reshape(-1, steps, n)
    for response in responses:
        correlate(response, assets, periodic)
    return np.einsum("kai,kbj->aibj", responses, responses)


@pytest.mark.parametrize("kind", [Lagged, Symmetrised])
@pytest.mark.parametrize("options", [{}, {"ewma": 3}, {"wrap": False}])
def test_whitening_divides_by_the_equal_time_matrix(kind, options):
    def sample(estimator):
        assets = Sectors(variances=[1, 9], tau=[1, 4])
        return one_sample(Scenario(r=0.3, n=12, assets=assets, estimator=estimator))

    now = sample(rmtcov.EqualTime(ewma=options.get("ewma", 0))).matrix
    expected = sample(kind(lag=2, **options)).matrix @ np.linalg.inv(now)
    whitened = sample(kind(lag=2, whiten=True, **options))
    assert whitened.matrix == pytest.approx(expected)
    assert np.poly(whitened.eigenvalues) == pytest.approx(np.poly(expected))


def test_whitening_needs_more_observations_than_series():
    estimator = {"kind": "lagged", "lag": 1, "whiten": True}
    with pytest.raises(rmtcov.ScenarioError, match=r"r must be below 1, not 1: .* more observ"):
        Scenario.from_dict({"r": 1, "estimator": estimator})
    with pytest.raises(rmtcov.ScenarioError, match="unless N = 4 is below T = 3"):
        rmtcov.Factorised(np.ones(4), steps=3, estimator=Lagged(**estimator))
    small = live_sample(Scenario(r=0.999, n=500, estimator=estimator)).scenario
    assert small.n < small.steps


def test_the_new_fields_are_written_only_when_they_are_used():
    plain = Scenario(r=0.5, assets=Sectors(factors=[2]), estimator=Lagged(lag=1)).to_dict()
    assert "whiten" not in plain["estimator"] and "factor_period" not in plain["assets"]
    plain["estimator"]["whiten"], plain["assets"]["factor_period"] = True, [8]
    assert Scenario.from_dict(plain).to_dict() == plain


@pytest.mark.parametrize("periodic", [False, True])
def test_a_wave_is_two_series_that_turn_as_they_fade(periodic):
    assets = Sectors(factors=[3, 2], factor_tau=[1.5, 0], factor_period=[7, 0])
    covariance = exact_covariance(assets, 48, 4, periodic)
    cos, sin = np.cos(2 * np.pi / 7), np.sin(2 * np.pi / 7)
    step = np.exp(-1 / 1.5) * np.array([[cos, -sin], [sin, cos]])
    for lag in (0, 1, 3):
        expected = np.diag([1.0, 0, 0, 2]) * (lag == 0)
        expected[1:3, 1:3] = 3 * np.linalg.matrix_power(step, lag)
        assert covariance[lag, :, 0] == pytest.approx(expected, abs=1e-9)


def test_periodic_series_have_no_seam():
    covariance = exact_covariance(Sectors(variances=[2], tau=2, period=5), 64, 1, True)[:, 0, :, 0]
    expected = 2 * np.exp(-1 / 2) * np.cos(2 * np.pi / 5)
    assert [covariance[0, 1], covariance[30, 31], covariance[63, 0]] == pytest.approx(
        [expected] * 3
    )
    step = np.array([[0.6, 0, 0], [0.4, 0.3, 0], [0.4, 0, 0.3]])
    market = exact_covariance(rmtcov.Market(alpha=0.6, beta=0.4, gamma=0.3), 64, 3, True)
    assert market[0, :, 63] == pytest.approx(step @ solve_discrete_lyapunov(step, np.eye(3)))


def test_periodic_series_leave_a_hole_empty():
    scenario = Scenario(r=0.832, n=200, assets=Sectors(tau=19), estimator=Lagged(lag=2))
    hole = min(rmtcov.theory(scenario).borderlines, key=lambda z: np.vdot(z[:-1], z[1:]).imag)
    centre, width = (hole.real.min() + hole.real.max()) / 2, np.ptp(hole.real)

    def within(periodic):
        z = rmtcov.simulate(scenario, 4, periodic=periodic).eigenvalues - centre
        return np.sum(np.hypot(z.real / width, z.imag / np.ptp(hole.imag)) < 0.25)

    assert 3 * within(True) < within(False)


@pytest.mark.parametrize("whiten", [False, True])
def test_each_half_of_a_wave_has_its_own_eigenvalue(whiten):
    assets = Sectors(factors=[1], factor_tau=15, factor_period=10)
    scenario = Scenario(r=0.05, n=40, assets=assets, estimator=Lagged(lag=1, whiten=whiten))
    found, beta = factor_samples(scenario, 8), np.exp(-1 / 15 + 0.2j * np.pi)
    assert found.values.mean(axis=0) == pytest.approx([beta, beta.conjugate()], abs=0.12)
    assert found.overlaps.min() > 0.7
