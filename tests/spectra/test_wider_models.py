"""Beyond the paper's models: each agrees with its simulation, and a wrong law is seen to differ."""

import numpy as np
import pytest

import rmtcov
from rmtcov import EqualTime, Gaussian, Lagged, Levy, PowerLaw, Scenario, Sectors, Symmetrised
from rmtcov.scenario import Profile, StudentSlow

MEMORY, CYCLE = Sectors(tau=3), Sectors(variances=[1, 3], tau=6, period=5)
PROFILE = Profile(
    variances=[6, 2, 0.2], ranks=[1, 3, 10], cuts=[3], partials=[0.8, -0.7, -0.5, 0.3]
)
SLOW, LEVY, SKEWED = StudentSlow(mu=3), Levy(alpha=1.4), Levy(alpha=0.8, beta=0.9)
LAG, SYM, GAUSSIAN = Lagged(lag=2), Symmetrised(lag=2), {"distribution": Gaussian()}
NO_CYCLE = {"assets": Sectors(variances=[1, 3], tau=6)}
FIRST_ORDER = {"assets": PROFILE.model_copy(update={"partials": (0.8, -0.5)})}
UNSKEWED = {"distribution": Levy(alpha=0.8)}

# name: (the scenario, what a wrong law has instead)
CASES = {
    "cycle": ({"assets": CYCLE}, NO_CYCLE),
    "cycle, lagged": ({"assets": CYCLE, "estimator": LAG}, NO_CYCLE),
    "cycle, symmetrised": ({"assets": CYCLE, "estimator": SYM}, NO_CYCLE),
    "profile": ({"assets": PROFILE}, {"assets": PROFILE.model_copy(update={"partials": ()})}),
    "profile, symmetrised": ({"assets": PROFILE, "estimator": SYM}, FIRST_ORDER),
    "slow, profile, lagged": (
        {"assets": PROFILE, "distribution": SLOW, "estimator": LAG},
        GAUSSIAN,
    ),
    "slow, lagged": ({"r": 2, "distribution": SLOW, "estimator": Lagged(lag=1)}, GAUSSIAN),
    "slow, power law": (
        {"assets": PowerLaw(mu=2.5, lambda_min=0.3, tau=2), "distribution": SLOW},
        GAUSSIAN,
    ),
    "slow, EWMA, symmetrised": (
        {"assets": Sectors(tau=1), "distribution": SLOW, "estimator": Symmetrised(lag=1, ewma=5)},
        {"estimator": Symmetrised(lag=1)},
    ),
    "slow, EWMA": ({"distribution": SLOW, "estimator": EqualTime(ewma=4)}, GAUSSIAN),
    "Lévy, cycle, lagged": ({"assets": CYCLE, "distribution": LEVY, "estimator": LAG}, GAUSSIAN),
    "Lévy, symmetrised": ({"assets": MEMORY, "distribution": LEVY, "estimator": SYM}, GAUSSIAN),
    "skewed, lagged": ({"assets": MEMORY, "distribution": SKEWED, "estimator": LAG}, UNSKEWED),
    "skewed, symmetrised": ({"r": 2, "distribution": SKEWED, "estimator": SYM}, UNSKEWED),
    "skewed, EWMA, power law": (
        {
            "assets": PowerLaw(mu=2.5, lambda_min=0.3),
            "distribution": Levy(alpha=1.2, beta=-1),
            "estimator": Lagged(lag=1, ewma=4),
        },
        {"distribution": Levy(alpha=1.2)},
    ),
    "Lévy, polygon": (
        {"distribution": LEVY, "estimator": Lagged(lag=120, finite_lag=True)},
        {"estimator": Lagged(lag=1)},
    ),
    "Lévy, star": (
        {"assets": MEMORY, "distribution": LEVY, "estimator": Lagged(lag=80, finite_lag=True)},
        GAUSSIAN,
    ),
}
# At N = 120 finite size and chance leave a gap of up to about this in the cdf.
AGREES, DIFFERS = 0.02, 0.035


@pytest.mark.parametrize("name", CASES)
def test_the_right_law_agrees_and_a_wrong_one_differs(name):
    fields, changes = CASES[name]
    right, wrong = (Scenario(**{"r": 0.5, "n": 120} | each) for each in (fields, fields | changes))
    values = rmtcov.simulate(right, 6 if isinstance(right.estimator, Lagged) else 24).eigenvalues
    sizes = np.abs(values) if np.iscomplexobj(values) else values
    x = np.quantile(sizes[sizes != 0], np.linspace(0.1, 0.9, 8))
    seen = (sizes.reshape(-1, 1) <= x).mean(axis=0)
    gaps = [np.abs(rmtcov.theory(each).cdf(x) - seen).max() for each in (right, wrong)]
    assert gaps[0] < AGREES and gaps[1] > DIFFERS


@pytest.mark.parametrize("distribution", [SLOW, LEVY, SKEWED], ids=repr)
@pytest.mark.parametrize("r", [0.4, 2])
def test_the_potential_gives_the_integral_of_the_density(r, distribution):
    """The cdf of a real spectrum has a formula of its own, here on both sides of zero."""
    scenario = Scenario(r=r, assets=MEMORY, distribution=distribution, estimator=SYM)
    law = rmtcov.theory(scenario)
    for x in np.geomspace(0.3, 30, 300), -np.geomspace(30, 0.3, 300):
        mass = np.trapezoid(law.density(x), x)
        assert np.diff(law.cdf(x[[0, -1]])) == pytest.approx(mass, abs=1e-4)


@pytest.mark.parametrize("estimator", [Lagged(lag=26), Symmetrised(lag=28)], ids=repr)
def test_a_levy_solution_does_not_depend_on_its_start(estimator):
    """A small α has unphysical branches, on which a start from a neighbouring point could stay."""
    scenario = Scenario(
        r=1.6, assets=Sectors(tau=20), distribution=Levy(alpha=0.55, beta=1), estimator=estimator
    )
    law, x = rmtcov.theory(scenario), np.geomspace(1e-2, 1e5, 60)
    z = x * np.exp(0.3j) if isinstance(estimator, Lagged) else -x
    assert law.density(z) == pytest.approx([law.density(each) for each in z], rel=1e-4, abs=0)


@pytest.mark.parametrize("estimator", [EqualTime(), LAG], ids=repr)
def test_a_one_sided_levy_law_is_continuous_at_r_1(estimator):
    fields = {"assets": MEMORY, "distribution": Levy(alpha=0.9, beta=1), "estimator": estimator}
    at, beside = (rmtcov.theory(Scenario(r=r, **fields)) for r in (1, 1.001))
    x = [1e-9, 1e-4, 0.1, 10]
    assert at.cdf(x) == pytest.approx(beside.cdf(x), abs=2e-3)
