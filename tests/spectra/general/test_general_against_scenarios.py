import numpy as np
import pytest

import rmtcov
from rmtcov import Factorised, Scenario, Sectors, Stationary, Tensor
from rmtcov.spectra.dense.law import GeneralLaw
from rmtcov.spectra.dense.system import equation_of
from rmtcov.spectra.geometry.curves import signed_area
from tests.spectra.general.models import LAG, ar_power, covariance, ginibre, memory, tensor

X = np.array([0.2, 0.9, 2.5])
Z = np.array([0.2 + 0.1j, -0.1 - 0.05j, 1 + 0.3j, 40])


def dense_law(model):
    """Without the compiled solver, so that the two are independent."""
    return rmtcov.Law(GeneralLaw(model, equation_of(model, 0)))


def assert_same(law, expected, lagged):
    points = Z if lagged else np.append(X, -X)
    assert law.zero_mass == pytest.approx(expected.zero_mass)
    assert law.density(points) == pytest.approx(expected.density(points), rel=2e-4)
    assert law.cdf(X[:2]) == pytest.approx(expected.cdf(X[:2]), abs=2e-4)
    assert np.array(law.edges) == pytest.approx(np.array(expected.edges), rel=1e-5)
    assert len(law.outliers) == 0


@pytest.mark.parametrize("solve", [rmtcov.theory, dense_law])
@pytest.mark.parametrize(
    "estimator", [rmtcov.EqualTime(), rmtcov.Symmetrised(lag=1), LAG], ids=repr
)
@pytest.mark.parametrize("r", [0.3, 2])
def test_a_power_spectrum_gives_the_sectors_with_memory(r, estimator, solve):
    variances = np.repeat([1, 4], round(r * 401 / 2))
    model = Factorised(variances, power=ar_power(1.5, np.arange(401) / 401), estimator=estimator)
    scenario = Scenario(r=model.r, assets=Sectors(variances=[1, 4], tau=1.5), estimator=estimator)
    law, expected = solve(model), rmtcov.theory(scenario)
    if (
        r > 1 and estimator.kind == "symmetrised"
    ):  # 401 nodes leave a gap at zero; the limit does not
        assert law.cdf(X) == pytest.approx(expected.cdf(X), abs=2e-4)
    else:
        assert_same(law, expected, model.lagged)


@pytest.mark.parametrize("estimator", [rmtcov.EqualTime(), rmtcov.Lagged(lag=2)], ids=repr)
def test_a_rotated_diagonal_var_gives_sectors_with_their_own_memory(estimator):
    turn, keep = np.linalg.qr(ginibre(4, 0))[0], np.exp(-1 / np.array([0.5, 2.5] * 2))
    var, noise = (turn * values @ turn.T for values in (keep, [1, 5, 1, 5] * (1 - keep**2)))
    model = Stationary(steps=10, var=var, noise=noise, estimator=estimator)
    scenario = Scenario(
        r=0.4, assets=Sectors(variances=[1, 5], tau=[0.5, 2.5]), estimator=estimator
    )
    law, expected = rmtcov.theory(model), rmtcov.theory(scenario)
    assert_same(law, expected, model.lagged)
    if model.lagged:
        assert law.radial_density(0.5) == pytest.approx(expected.radial_density(0.5), rel=2e-3)


def test_frequencies_are_added_until_the_thin_tip_is_right():
    keep = np.exp(-1 / 12.5)
    model = Stationary(
        steps=10, var=keep * np.eye(9), noise=(1 - keep**2) * np.eye(9), estimator=LAG
    )
    inside, outside = rmtcov.theory(model).density([27.855, 27.859])
    assert inside > outside == 0


@pytest.mark.parametrize("estimator", [rmtcov.Symmetrised(lag=1, wrap=False), LAG], ids=repr)
def test_a_tensor_with_one_term_is_factorised(estimator):
    c, a = covariance(6, 1, real=False), memory(0.3 + 0.3j, 14)
    law = rmtcov.theory(Tensor(np.einsum("ij,ba->ijab", c, a), estimator=estimator))
    assert_same(law, rmtcov.theory(Factorised(c, a, estimator=estimator)), estimator is LAG)


def test_a_tensor_with_many_terms_keeps_its_exact_mean():
    noise = covariance(8 * 12, 3, real=False).reshape(8, 12, 8, 12).transpose(0, 2, 1, 3)
    model = Tensor(noise + tensor(8, 12))
    law = rmtcov.theory(model)
    x = np.linspace(0, 40, 161)
    mean = np.einsum("iiaa", model.covariance).real / 96
    assert np.trapezoid(1 - law.cdf(x), x) == pytest.approx(mean, rel=2e-3)


def test_an_annulus_has_a_hole_that_runs_clockwise():
    outer, hole = dense_law(Factorised(np.ones(100), steps=50, estimator=LAG)).borderlines
    assert signed_area(outer) == pytest.approx(6 * np.pi, rel=1e-3)
    assert signed_area(hole) == pytest.approx(-0.5 * np.pi, rel=1e-3)


def test_a_borderline_with_a_corner_at_zero_is_closed():
    model = Factorised(np.ones(12), steps=12, e=np.eye(12) + 0.5 * np.eye(12, k=1))
    (curve,) = rmtcov.theory(model).borderlines
    assert np.abs(curve).min() < 1e-4
    assert curve.imag.max() == pytest.approx(-curve.imag.min(), rel=1e-3)


def test_a_needle_off_the_probes_is_found_and_followed_round_its_tips():
    model = Factorised(np.ones(12), memory(0.95 * np.exp(0.2j), 20), estimator=LAG)
    needle = max(rmtcov.theory(model).borderlines, key=lambda curve: np.abs(curve).min())
    assert 0 < signed_area(needle) < 0.1 * np.ptp(needle.real) ** 2


def test_a_symmetrised_process_with_zero_modes_is_solved_through_zero():
    keep, estimator = np.exp(-1), rmtcov.Symmetrised(lag=1)
    noise = (1 - keep**2) * np.eye(3)
    law = rmtcov.theory(Stationary(steps=2, var=keep * np.eye(3), noise=noise, estimator=estimator))
    expected = rmtcov.theory(Scenario(r=1.5, assets=Sectors(tau=1), estimator=estimator))
    x = [-0.5, -0.01, 0, 0.01, 0.5]
    assert law.cdf(x) == pytest.approx(expected.cdf(x), abs=2e-3)
    assert np.array(law.edges) == pytest.approx(np.array(expected.edges), rel=1e-5)


def test_the_open_chain_is_the_finite_lag_law():
    estimator = rmtcov.Lagged(lag=10, wrap=False, finite_lag=True)
    law = rmtcov.theory(Factorised(np.ones(20), steps=40, estimator=estimator))
    assert_same(law, rmtcov.theory(Scenario(r=0.5, n=20, estimator=estimator)), True)


@pytest.mark.parametrize("solve", [rmtcov.theory, dense_law])
@pytest.mark.parametrize("estimator", [rmtcov.EqualTime(), LAG], ids=repr)
def test_a_thousand_distinct_small_variances(estimator, solve):
    variances = 1e-4 * np.linspace(1, 5, 1000)
    law = solve(Factorised(variances, steps=2000, estimator=estimator))
    expected = rmtcov.theory(
        Scenario(r=0.5, assets=Sectors(variances=variances), estimator=estimator)
    )
    assert law.cdf(1e-4 * X) == pytest.approx(expected.cdf(1e-4 * X), abs=1e-4)
    if estimator is LAG:
        radius = np.sqrt(0.25 * variances.mean() ** 2 + 0.5 * np.mean(variances**2))
        assert np.abs(law.borderlines[0]) == pytest.approx(radius, rel=1e-4)


def test_a_spike_is_an_island_around_the_outlier():
    """The ray probes miss this one, far off the real axis, so its mass has to lead the way."""
    power = ar_power(2, np.arange(300) / 300 - 0.12)
    model = Factorised([1] * 59 + [40], power=power, estimator=LAG)
    island = max(rmtcov.theory(model).borderlines, key=lambda curve: np.abs(curve).min())
    largest = rmtcov.simulate(model, 60).eigenvalues[:, -1]
    assert np.ptp(island.real) < 0.6 * abs(largest.mean())
    assert island.mean() == pytest.approx(largest.mean(), rel=0.05)


def test_the_market_mode_is_an_island_around_the_scenarios_outlier():
    step = 0.5 * np.eye(40)
    step[:, 0] = [0.8] + [0.2] * 39
    law = rmtcov.theory(Stationary(steps=400, var=step))
    market = rmtcov.Market(alpha=0.8, beta=0.2, gamma=0.5)
    low, high = law.edges[-1]
    assert low < rmtcov.theory(Scenario(r=0.1, n=40, assets=market)).outliers[0] < high
    assert law.cdf(low) == pytest.approx(39 / 40, abs=1e-6)


@pytest.mark.parametrize(
    "model",
    [
        Factorised([1, 2], steps=4, estimator=rmtcov.Lagged(lag=2)),
        Tensor(tensor(2, 3), f=np.diag([1, -1])),
        Stationary(steps=9, var=[[0.5]], estimator=rmtcov.EqualTime(ewma=2)),
        Stationary(steps=9, var=[[0.5]], estimator=rmtcov.Lagged(lag=3, finite_lag=True)),
    ],
)
def test_what_has_no_law_says_so(model):
    with pytest.raises(rmtcov.NoTheory):
        rmtcov.theory(model)
    assert rmtcov.simulate(model, 1).eigenvalues.all()


def test_an_unresolved_process_raises():
    law = rmtcov.theory(Stationary(steps=4, var=(1 - 1e-7) * np.eye(2)))
    with pytest.raises(rmtcov.NotConverged, match="frequencies"):
        law.cdf(np.geomspace(1, 1e12, 5))
