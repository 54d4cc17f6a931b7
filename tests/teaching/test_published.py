import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import rmtcov
from rmtcov import Lagged, Scenario, Sectors, StudentPerStep
from rmtcov.teaching.published import OVERLAYS, overlay, overlays

LAG = Lagged(lag=1)
MISSES = {
    "EWMA": ("conjecture", Scenario(r=0.5, estimator=Lagged(lag=1, ewma=6, wrap=False)), 10, 0.15),
    "Student": (
        "conjecture",
        Scenario(r=0.5, distribution=StudentPerStep(mu=3), estimator=LAG),
        80,
        0.012,
    ),
    "Abel": ("abel", Scenario(r=2, assets=Sectors(variances=[3]), estimator=LAG), 20, 0.04),
    "sectors": (
        "multiplication",
        Scenario(r=1, assets=Sectors(variances=[1, 10]), estimator=LAG),
        20,
        0.03,
    ),
}


@pytest.mark.parametrize("name", MISSES)
def test_the_formula_misses_the_simulation_where_the_law_does_not(name):
    key, scenario, samples, least = MISSES[name]
    moduli = np.abs(rmtcov.simulate(scenario, samples).eigenvalues).ravel()
    radii = np.quantile(moduli[moduli > 0], np.linspace(0.15, 0.8, 14))
    seen = (moduli[:, None] <= radii).mean(axis=0)
    law, (x, density) = rmtcov.theory(scenario), overlay(scenario, key)
    published = law.zero_mass + cumulative_trapezoid(density, x, initial=0)
    assert published[-1] == pytest.approx(1, abs=2e-3)
    miss = np.abs(np.interp(radii, x, published) - seen).max()
    assert miss > least
    assert np.abs(law.cdf(radii) - seen).max() < miss / 2


@pytest.mark.parametrize("r", [0.5, 2])
def test_the_conjecture_has_the_published_radii(r):
    x, density = overlay(Scenario(r=r, estimator=Lagged(lag=1, ewma=4)), "conjecture")
    spread = 2 / np.tanh(2)
    inner = np.sqrt(max(r - 1, 0) ** 3 * (2 / np.sinh(2)) ** 4 / (abs(r - 1) * spread + 1))
    assert x[[0, -1]] == pytest.approx([inner, np.sqrt(r * (1 + r * spread))], abs=2e-3)
    assert density.min() == 0


def test_the_conjecture_has_the_published_radii_for_student_returns():
    scenario = Scenario(r=2, distribution=StudentPerStep(mu=12, theta=2), estimator=LAG)
    expected = np.sqrt([16 / (12 * 26), 2 * 16 * (36 - 8) / (100 * 8)])
    assert overlay(scenario, "conjecture")[0][[0, -1]] == pytest.approx(expected, rel=2e-3)


@pytest.mark.parametrize(
    ("key", "scenario"),
    [
        ("abel", Scenario(r=1e-3, estimator=LAG)),
        ("multiplication", Scenario(r=2, assets=Sectors(variances=[2, 2.001]), estimator=LAG)),
        (
            "multiplication",
            Scenario(r=0.5, assets=rmtcov.PowerLaw(mu=9, lambda_min=0.999), estimator=LAG),
        ),
        (
            "conjecture",
            Scenario(r=0.5, assets=Sectors(variances=[2]), estimator=Lagged(lag=1, ewma=0.01)),
        ),
    ],
)
def test_each_formula_is_right_in_the_limit_where_its_assumption_holds(key, scenario):
    x, density = (column[8:-8] for column in overlay(scenario, key))
    assert density == pytest.approx(rmtcov.theory(scenario).radial_density(x), rel=0.01)


def test_formulas_are_offered_only_for_their_own_models():
    assert overlays(Scenario(r=1, estimator=LAG)) == {"abel": OVERLAYS["abel"]}
    memory = Scenario(r=1, assets=Sectors(tau=2), estimator=LAG)
    assert overlays(memory) == overlays(Scenario(r=1)) == {}
    with pytest.raises(rmtcov.NoTheory, match="not published"):
        overlay(memory, "abel")
    with pytest.raises(ValueError, match="must be one of conjecture, abel, multiplication"):
        overlay(memory, "other")
