"""The solver on the ranges that models of real panels have, against exact moments and limits."""

import numpy as np
import pytest

import rmtcov
from rmtcov import EqualTime, Lagged, PowerLaw, Scenario, Sectors, Symmetrised
from rmtcov.spectra.picture import picture

LAG = Lagged(lag=1)
GROUPS = Sectors(variances=np.geomspace(100, 0.01, 20), tau=np.geomspace(300, 0.5, 20))
HARD = {
    "τ = 500": Sectors(tau=500),
    "τ = 10,000": Sectors(tau=1e4),
    "a sharp cycle": Sectors(tau=2000, period=7.3),
    "ten decades": Sectors(variances=[1, 1e-5, 1e-10], tau=[300, 5, 0]),
    "20 groups": GROUPS,
}


@pytest.mark.parametrize("r", [0.01, 2])
@pytest.mark.parametrize("name", HARD)
def test_the_mean_eigenvalue_is_the_mean_variance(name, r):
    law = rmtcov.theory(Scenario(r=r, assets=HARD[name]))
    x = np.geomspace(1e-7, 1e6, 400)
    mean = np.trapezoid(x * (1 - law.cdf(x)), np.log(x))
    assert mean == pytest.approx(np.mean(HARD[name].variances), rel=5e-3)


@pytest.mark.parametrize("r", [0.01, 2])
@pytest.mark.parametrize("name", HARD)
def test_a_lagged_law_holds_all_its_mass(name, r):
    law = rmtcov.theory(Scenario(r=r, assets=HARD[name], estimator=LAG))
    cdf = law.cdf([1e-16, 1e-8, 1e-3, 1, 1e7])
    assert cdf[[0, -1]] == pytest.approx([law.zero_mass, 1], abs=1e-4)
    assert np.diff(cdf).min() > -1e-5


@pytest.mark.parametrize("estimator", [EqualTime(), LAG, Symmetrised(lag=1)], ids=repr)
def test_far_smaller_series_see_only_the_time_that_is_left(estimator):
    """Large white series take their share of T from the small ones, and nothing else."""

    def cdf(variances, x):
        assets = Sectors(variances=variances, tau=[0, 4])
        return rmtcov.theory(Scenario(r=0.5, assets=assets, estimator=estimator)).cdf(x)

    x = np.array([0.1, 0.5, 2])
    assert cdf([1, 1e-10], 1e-10 * x) == pytest.approx(cdf([1, 1e-5], 1e-5 * x), abs=2e-3)


@pytest.mark.parametrize("r", [0.01, 0.5, 2])
@pytest.mark.parametrize("estimator", [EqualTime(), Symmetrised(lag=2)], ids=repr)
def test_a_power_law_from_almost_zero(r, estimator):
    tiny, small = (
        rmtcov.theory(
            Scenario(r=r, assets=PowerLaw(mu=2, lambda_min=x, tau=5), estimator=estimator)
        )
        for x in (1e-10, 1e-6)
    )
    assert len(tiny.edges) == 1
    assert tiny.cdf([0.01, 0.3, 5]) == pytest.approx(small.cdf([0.01, 0.3, 5]), abs=2e-5)


@pytest.mark.parametrize(("r", "tau"), [(0.01, 500), (0.5, 500), (2, 1e4)])
def test_a_borderline_is_traced_to_its_sharp_tip(r, tau):
    assert not picture(Scenario(r=r, assets=Sectors(tau=tau), estimator=LAG)).solver.approximate
