from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.special import polygamma

import rmtcov
from benchmarks import data_panels as make
from benchmarks.data_populations import factor_model, loss, tau_by_series, three_levels
from rmtcov.data.cleaning import METHODS
from rmtcov.data.examples import EXAMPLES
from rmtcov.data.series import DataError, as_series
from rmtcov.data.tails import volatility_spread


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def cleaned(panel, method="auto"):
    return rmtcov.clean(panel, method).covariance.to_numpy()


@pytest.mark.parametrize(
    ("case", "method", "reason", "most"),
    [
        (three_levels, "nonlinear", "no memory.", 6.2),
        (partial(three_levels, tau=3), "memory", "τ = ", 6.5),
        (tau_by_series, "memory", "have memory", 6.5),
        (partial(three_levels, mu=5), "nonlinear", "tails are fat", 6.5),
    ],
)
def test_the_default_chooses_well_and_says_why(rng, case, method, reason, most):
    losses = []
    for _ in range(8):
        panel, truth = case(rng)
        result = rmtcov.clean(panel)
        assert result.method == method
        assert reason in result.summary
        losses.append(loss(result.covariance.to_numpy(), truth))
    assert np.mean(losses) <= most


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("n", "steps"), [(5, 200), (50, 50), (50, 51), (120, 30), (10, 4)])
def test_positive_definite_labelled_and_blind_to_units(rng, method, n, steps):
    panel = make.remember(make.market(rng, n, steps), 2)
    frame = pd.DataFrame(panel, columns=[f"s{k}" for k in range(n)])
    covariance = rmtcov.clean(frame, method).covariance
    assert list(covariance.index) == list(covariance.columns) == list(frame.columns)
    np.testing.assert_array_equal(covariance, covariance.T)
    assert np.linalg.eigvalsh(covariance)[0] > 0
    units = np.logspace(-5, 5, n) * np.resize([1, -1], n)
    rescaled = cleaned((panel + 1) * units, method) / np.outer(units, units)
    np.testing.assert_allclose(rescaled, covariance, atol=1e-7 * covariance.max().max())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("n", "steps", "factor_tau", "own_tau"),
    [(100, 500, 0, 0), (300, 150, 0, 0), (100, 500, 5, 0), (100, 500, 0, 5)],
)
def test_the_market_mode_is_kept(rng, method, n, steps, factor_tau, own_tau):
    panel, _ = factor_model(rng, n, steps, factor_tau, own_tau)
    before, directions = np.linalg.eigh(np.cov(panel.T))
    after, kept = np.linalg.eigh(cleaned(panel, method))
    assert after[-1] == pytest.approx(before[-1], rel=0.1)
    assert abs(directions[:, -1] @ kept[:, -1]) > 0.99


@pytest.mark.parametrize(("steps", "holidays"), [(99, 0), (100, 0), (101, 0), (60, 10), (110, 15)])
def test_no_direction_looks_riskless_near_n_equal_t_or_with_repeated_steps(rng, steps, holidays):
    panel, _ = three_levels(rng, 100, steps)
    panel[:holidays] = 0
    for method in ("auto", "nonlinear"):
        assert np.linalg.eigvalsh(cleaned(panel, method))[0] > 0.8  # the true one is 1


def test_a_pegged_currency_and_a_jump_do_not_cost_the_market_mode():
    result = rmtcov.clean(EXAMPLES["ecb"].read())
    assert "tails are fat" in result.summary
    assert result.eigenvalues[:3] == pytest.approx(result.sample_eigenvalues[:3], rel=0.1)


def test_clipping_keeps_what_is_above_the_edge_and_levels_the_rest(rng):
    result = rmtcov.clean(0.5 * make.gaussian(rng, 1, 500) + make.gaussian(rng, 50, 500), "clip")
    assert result.eigenvalues[0] == pytest.approx(result.sample_eigenvalues[0], rel=0.02)
    assert result.eigenvalues[1:] == pytest.approx(result.sample_eigenvalues[1:].mean(), rel=0.15)


def test_a_duplicated_series_stays_a_duplicate(rng):
    covariance = cleaned(make.gaussian(rng, 9, 300)[:, [0, *range(9)]])
    assert 0.999 < covariance[0, 1] / covariance[0, 0] < 1


def test_random_walks_get_a_warning(rng):
    steps = make.gaussian(rng, 20, 300)
    assert "random walks" in rmtcov.clean(steps.cumsum(axis=0)).summary
    assert "random walks" not in rmtcov.clean(make.remember(steps, 5)).summary


def test_the_volatility_spread_is_students_whatever_the_correlations(rng):
    panel, _ = factor_model(rng, 60, 3000)
    assert volatility_spread(as_series(panel).standard).value < 0.005
    spread = volatility_spread(as_series(make.student(rng, panel, 4)).standard)
    assert spread.value == pytest.approx(polygamma(1, 2), rel=0.1)


def test_an_unknown_method_is_refused(rng):
    with pytest.raises(DataError, match="one of auto, clip, nonlinear, memory, not 'best'"):
        rmtcov.clean(make.gaussian(rng, 3, 30), "best")
