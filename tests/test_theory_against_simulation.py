"""Each kind of law agrees with its simulation, and the nearest wrong law is seen to differ."""

import numpy as np
import pytest

import rmtcov
from rmtcov import (
    EqualTime,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    Symmetrised,
)
from rmtcov.comparison import distance, verdict
from rmtcov.spectra.picture import picture

LAG, SYM = Lagged(lag=1), Symmetrised(lag=1)
TWO, MEMORY = Sectors(variances=[1, 6], shares=[0.6, 0.4]), Sectors(tau=3)
MIXED = Sectors(variances=[1, 5], tau=[4, 0.5])
POWER, MARKET = PowerLaw(mu=2.5, lambda_min=0.1), Market(alpha=0.9, beta=0.05, gamma=0.6)
SAME_MEAN = {"assets": Sectors(variances=[3])}
WHITE, GAUSSIAN = {"assets": Sectors()}, {"distribution": rmtcov.Gaussian()}

# name: (the scenario, what a wrong law has instead)
CASES = {
    "white": ({"r": 0.3}, {"r": 0.4}),
    "white, r = 1, lagged": ({"r": 1, "estimator": LAG}, {"r": 0.5}),
    "white, annulus": ({"r": 2, "estimator": LAG}, {"assets": Sectors(variances=[1.3])}),
    "white, symmetrised": ({"r": 1.5, "estimator": SYM}, {"assets": Sectors(tau=0.7)}),
    "sectors": ({"assets": TWO}, SAME_MEAN),
    "sectors, lagged": ({"assets": TWO, "estimator": LAG}, SAME_MEAN),
    "memory": ({"r": 2, "assets": MEMORY}, {"assets": Sectors(tau=2)}),
    "memory, lag 3": ({"assets": MEMORY, "estimator": Lagged(lag=3, wrap=False)}, WHITE),
    "memory, symmetrised": (
        {"assets": MEMORY, "estimator": Symmetrised(lag=2)},
        {"estimator": SYM},
    ),
    "own memory": ({"assets": MIXED}, {"assets": Sectors(variances=[1, 5], tau=[0.5, 4])}),
    "own memory, lagged": (
        {"assets": MIXED, "estimator": LAG},
        {"assets": Sectors(variances=[1, 5])},
    ),
    "power law": ({"assets": POWER}, {"assets": PowerLaw(mu=2.5, lambda_min=0.3)}),
    "power law, lagged": ({"assets": POWER, "estimator": LAG}, WHITE),
    "market": ({"assets": MARKET}, {"assets": Sectors(variances=[1 / 0.64])}),
    "market, lagged": ({"assets": MARKET, "estimator": LAG}, {"assets": Sectors(tau=2)}),
    "EWMA": ({"assets": TWO, "estimator": EqualTime(ewma=4)}, {"estimator": EqualTime(ewma=2)}),
    "EWMA, memory, symmetrised": (
        {"assets": MEMORY, "estimator": Symmetrised(lag=1, ewma=5)},
        {"estimator": SYM},
    ),
    "EWMA, lagged": ({"estimator": Lagged(lag=1, ewma=5)}, {"estimator": LAG}),
    "polygon, symmetrised": (
        {"estimator": Symmetrised(lag=60, finite_lag=True)},
        {"estimator": SYM},
    ),
    "open chains": (
        {"estimator": Lagged(lag=100, wrap=False, finite_lag=True)},
        {"estimator": LAG},
    ),
    "weighted chains, symmetrised": (
        {"estimator": Symmetrised(lag=70, ewma=4, wrap=False, finite_lag=True)},
        {"estimator": Symmetrised(lag=70, ewma=4)},
    ),
    "common volatility": ({"n": 30, "r": 0.1, "distribution": StudentCommon(mu=3)}, GAUSSIAN),
    "common volatility, lagged": (
        {"n": 30, "distribution": StudentCommon(mu=4, theta=3), "estimator": LAG},
        {"distribution": StudentCommon(mu=4)},
    ),
    "volatility per step": (
        {"assets": TWO, "distribution": StudentPerStep(mu=4)},
        {"distribution": StudentCommon(mu=4)},
    ),
    "volatility per step, lagged": (
        {"distribution": StudentPerStep(mu=3), "estimator": LAG},
        GAUSSIAN,
    ),
    "Lévy": (
        {"r": 2, "assets": TWO, "distribution": Levy(alpha=0.8, beta=0.9)},
        {"distribution": Levy(alpha=0.8)},
    ),
    "Lévy, memory": ({"assets": MEMORY, "distribution": Levy(alpha=1.5, gamma=2)}, WHITE),
    "Lévy, lagged": ({"distribution": Levy(alpha=1.2), "estimator": LAG}, GAUSSIAN),
    "memory at T/3": (
        {"assets": MEMORY, "estimator": Lagged(lag=80, finite_lag=True)},
        WHITE,
    ),
    "own memory at T/2, symmetrised": (
        {"assets": MIXED, "estimator": Symmetrised(lag=120, finite_lag=True)},
        {"estimator": Symmetrised(lag=120)},
    ),
    "memory in open chains": (
        {"assets": MEMORY, "estimator": Lagged(lag=100, wrap=False, finite_lag=True)},
        {"estimator": Lagged(lag=100)},
    ),
    "memory in weighted chains, symmetrised": (
        {"assets": MEMORY, "estimator": Symmetrised(lag=70, ewma=4, wrap=False, finite_lag=True)},
        {"assets": Sectors(tau=1.5)},
    ),
}


def scenario_of(fields):
    return Scenario(**{"r": 0.5, "n": 120, **fields})


@pytest.mark.parametrize("name", CASES)
def test_the_right_law_agrees_and_a_wrong_one_differs(name):
    fields, changes = CASES[name]
    scenario = scenario_of(fields)
    samples = {"student-common": 300, "student-per-step": 30}.get(scenario.distribution.kind, 10)
    real = list(CASES).index(name) % 3 == 2
    values = rmtcov.simulate(scenario, samples, real=real).eigenvalues
    sizes = np.abs(values) if np.iscomplexobj(values) else values
    x = np.quantile(sizes[sizes != 0], np.linspace(0.06, 0.9, 12))
    right, wrong = (rmtcov.theory(each) for each in (scenario, scenario_of(fields | changes)))
    assert right.zero_mass == pytest.approx((values == 0).mean(), abs=2 / scenario.n)
    found = distance(x, right.cdf(x), values, scenario)
    assert found.gap < found.expected
    assert not distance(x, wrong.cdf(x), values, scenario).agrees


def test_the_density_is_right_in_angle_too():
    """A lag of T/3 makes a three-pointed star, which a rotationally symmetric law misses."""
    star = scenario_of({"estimator": Lagged(lag=80, finite_lag=True)})
    values = rmtcov.simulate(star, 20).eigenvalues
    radii = (np.arange(100) + 0.5) / 50
    angles = 2 * np.pi * (np.arange(120) + 0.5) / 120
    z = np.outer(radii, np.exp(1j * angles))
    seen = np.mean(values**3).real
    for scenario, fits in ((star, True), (scenario_of({"estimator": LAG}), False)):
        mass = rmtcov.theory(scenario).density(z) * np.abs(z)
        assert (np.average(z**3, weights=mass).real == pytest.approx(seen, rel=0.05)) == fits


@pytest.mark.parametrize("lag", [80, 119])
def test_with_memory_too_a_finite_lag_shows_in_angle(lag):
    """Needles at T/3, and two arms just short of T/2, where the law for t ≪ T is a disk."""
    finite, short = (
        scenario_of({"assets": MEMORY, "estimator": Lagged(lag=lag, finite_lag=flag)})
        for flag in (True, False)
    )
    values = rmtcov.simulate(finite, 10).eigenvalues
    assert verdict(picture(finite), values, finite).agrees
    assert not verdict(picture(short), values, short).agrees


@pytest.mark.parametrize("estimator", [EqualTime(), Lagged(lag=2)], ids=repr)
def test_the_market_outlier_is_where_the_largest_eigenvalue_falls(estimator):
    scenario = scenario_of(
        {
            "n": 60,
            "r": 0.1,
            "assets": Market(alpha=0.8, beta=0.15, gamma=0.4),
            "estimator": estimator,
        }
    )
    largest = rmtcov.simulate(scenario, 60).eigenvalues[:, -1].mean()
    assert rmtcov.theory(scenario).outliers[0] == pytest.approx(largest, rel=0.04)


FACTORS = {
    "above two sectors with memory": ({"variances": [1, 2], "tau": 1}, 12, 0, EqualTime(ewma=2)),
    "in the gap between two sectors": ({"variances": [1, 30]}, 4, 1, EqualTime()),
    "seen only at a lag": ({}, 1.2, 5, LAG),
    "beside a bulk with memory": ({"tau": 1}, 6, 3, Lagged(lag=2)),
    "beside a power law": (PowerLaw(mu=6, lambda_min=0.5).model_dump(), 1.5, 3, LAG),
    "without memory, a pair when symmetrised": ({}, 10, 0, SYM),
    "without memory, a pair at T/2": ({}, 10, 0, Lagged(lag=200, finite_lag=True)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FACTORS)
def test_a_factor_lands_on_its_outlier_and_not_on_its_true_value(name):
    bulk, strength, tau, estimator = FACTORS[name]
    assets = bulk | {"factors": [strength], "factor_tau": tau}
    scenario = Scenario(r=0.2, n=80, assets=assets, estimator=estimator)
    outliers = rmtcov.theory(scenario).outliers
    values = rmtcov.simulate(scenario, 60).eigenvalues
    true = strength * rmtcov.Sectors(tau=tau).memories[0].autocorrelation(
        getattr(estimator, "lag", 0)
    )
    assert len(outliers) == 1 + ("pair" in name)
    for outlier in outliers:
        nearest = values[np.arange(len(values)), np.abs(values - outlier).argmin(axis=1)].real
        error = 3 * nearest.std() / np.sqrt(len(nearest)) + 0.01 * abs(outlier)
        assert nearest.mean() == pytest.approx(outlier.real, abs=error)
        assert abs(nearest.mean() - true) > abs(nearest.mean() - outlier)


def test_independent_stable_entries_do_not_follow_the_free_law():
    scenario = scenario_of({"distribution": Levy(alpha=1)})
    x = np.geomspace(0.01, 100, 20)
    values = rmtcov.simulate(scenario, 20, independent_entries=True).eigenvalues
    assert not distance(x, rmtcov.theory(scenario).cdf(x), values, scenario).agrees
