import numpy as np
import pytest

import rmtcov
from rmtcov.simulation.estimators import eigvals, spectrum
from rmtcov.simulation.noise import gaussian

STEPS = 12
ESTIMATORS = [rmtcov.EqualTime(), rmtcov.EqualTime(ewma=3)] + [
    kind(lag=lag, wrap=wrap, ewma=ewma)
    for kind in (rmtcov.Lagged, rmtcov.Symmetrised)
    for lag, ewma in ((1, 0), (2, 2), (3, 0), (5, 2), (6, 0), (11, 0))
    for wrap in (True, False)
]


def by_definition(series, estimator):
    weights = np.exp(estimator.ewma * np.arange(STEPS) / STEPS)
    rows = series * np.sqrt(weights / weights.mean())[:, None]
    lag = getattr(estimator, "lag", 0)
    times = range(STEPS if getattr(estimator, "wrap", True) else STEPS - lag)
    matrix = np.mean([np.outer(rows[a], rows[(a + lag) % STEPS].conj()) for a in times], axis=0)
    return (matrix + matrix.conj().T) / 2 if estimator.kind == "symmetrised" else matrix


@pytest.mark.parametrize("estimator", ESTIMATORS, ids=repr)
def test_eigenvalues_and_zero_modes_are_those_of_the_definition(estimator):
    for n, real in ((1, True), (5, False), (10, False), (12, False), (20, False), (20, True)):
        series = gaussian(np.random.default_rng(n), STEPS, n, real)
        expected = np.linalg.eigvals(by_definition(series, estimator))
        found = spectrum(series, estimator)
        gaps = np.abs(found[:, None] - expected)
        assert max(gaps.min(axis=0).max(), gaps.min(axis=1).max()) < 1e-10
        assert (found == 0).sum() == (np.abs(expected) < 1e-10).sum()
        assert np.iscomplexobj(found) == (estimator.kind == "lagged")


def test_padding_changes_no_eigenvalue():
    matrix = gaussian(np.random.default_rng(0), 150, 150, False)
    assert eigvals(matrix) == pytest.approx(np.linalg.eigvals(matrix))


@pytest.mark.parametrize("kind", [rmtcov.Lagged, rmtcov.Symmetrised, None])
def test_a_huge_direction_does_not_drown_the_bulk(kind):
    """The bulk has a limit as one direction grows, which 1e4 already shows and 1e10 must too."""
    estimator = kind(lag=1) if kind else rmtcov.EqualTime()
    rng = np.random.default_rng(0)
    noise, spike = (
        gaussian(rng, 60, 30, False),
        gaussian(rng, 60, 1, False) @ gaussian(rng, 1, 30, False),
    )
    mild, wild = (
        np.sort(np.abs(spectrum(noise + size * spike, estimator))) for size in (1e4, 1e10)
    )
    assert wild[:-1] == pytest.approx(mild[:-1], rel=0.01)


def test_steep_weights_give_no_negative_or_false_zero_eigenvalue():
    scenario = rmtcov.Scenario(r=1, n=40, estimator=rmtcov.EqualTime(ewma=100))
    assert rmtcov.simulate(scenario, 2).eigenvalues.min() > 0


@pytest.mark.parametrize(
    "fields",
    [
        {"distribution": rmtcov.Levy(alpha=0.05)},
        {"distribution": rmtcov.Levy(alpha=0.001)},
        {"distribution": rmtcov.StudentPerStep(mu=0.01)},
        {"assets": rmtcov.Sectors(variances=[1e295])},
    ],
)
def test_what_double_precision_cannot_hold_is_refused(fields):
    with pytest.raises(rmtcov.ScenarioError, match="double precision"):
        rmtcov.simulate(rmtcov.Scenario(r=0.5, n=30, **fields), 2)
