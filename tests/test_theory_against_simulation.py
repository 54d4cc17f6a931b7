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
from rmtcov.comparison import distance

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


def test_independent_stable_entries_do_not_follow_the_free_law():
    scenario = scenario_of({"distribution": Levy(alpha=1)})
    x = np.geomspace(0.01, 100, 20)
    values = rmtcov.simulate(scenario, 20, independent_entries=True).eigenvalues
    assert not distance(x, rmtcov.theory(scenario).cdf(x), values, scenario).agrees
