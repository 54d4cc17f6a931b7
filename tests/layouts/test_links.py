import pytest

from layouts.lessons import steps
from layouts.links import explorer_link, from_values, split_query, to_query, to_values
from layouts.state import State, preset_state
from rmtcov import (
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Scenario,
    ScenarioError,
    Sectors,
    StudentCommon,
    StudentPerStep,
    Symmetrised,
)
from rmtcov.presets import presets

# People hold links like these. They must open the same state for ever: add, but never edit.
VERSION_1 = {
    "v=1&r=0.5": State(
        Scenario(r=0.5, n=100),
        samples=40,
        seed=0,
        real=False,
        independent=False,
        view="spectrum",
        log=False,
        erfc=False,
        lock=False,
    ),
    "v=1&r=0.1&n=200&assets=sectors&assets.variances=1,5&assets.shares=0.25,0.75"
    "&assets.tau=0.5,2.5&distribution=gaussian&estimator=lagged&estimator.lag=3&samples=7&seed=11"
    "&real=true&view=map&lock=true&zoom=-0.25,0.25,-1e-05,0.5&preset=fig18-a": State(
        Scenario(
            r=0.1,
            n=200,
            assets=Sectors(variances=(1, 5), shares=(0.25, 0.75), tau=(0.5, 2.5)),
            estimator=Lagged(lag=3),
        ),
        samples=7,
        seed=11,
        real=True,
        view="map",
        lock=True,
        zoom=(-0.25, 0.25, -1e-5, 0.5),
        preset="fig18-a",
    ),
    "v=1&r=2&assets=power-law&assets.mu=2&assets.lambda_min=0.35&distribution=levy"
    "&distribution.alpha=1.5&distribution.beta=-0.8&estimator=symmetrised&estimator.lag=10"
    "&estimator.ewma=2&estimator.wrap=false&estimator.finite_lag=true&independent=true&log=true"
    "&erfc=true&overlays=abel,conjecture&zoom2=0,1,0,2&lesson=tails-4": State(
        Scenario(
            r=2,
            assets=PowerLaw(mu=2, lambda_min=0.35),
            distribution=Levy(alpha=1.5, beta=-0.8),
            estimator=Symmetrised(lag=10, ewma=2, wrap=False, finite_lag=True),
        ),
        independent=True,
        log=True,
        erfc=True,
        overlays=("abel", "conjecture"),
        zoom2=(0, 1, 0, 2),
        lesson="tails-4",
    ),
    "v=1&r=0.1&assets=market&assets.alpha=0.9&assets.beta=0.1&assets.gamma=0.8"
    "&distribution=student-common&distribution.mu=4&view=outliers&pin.r=0.3"
    "&pin.distribution=student-per-step&pin.distribution.mu=3&pin.distribution.theta=1": State(
        Scenario(
            r=0.1,
            assets=Market(alpha=0.9, beta=0.1, gamma=0.8),
            distribution=StudentCommon(mu=4, theta=2),
        ),
        view="outliers",
        pin=Scenario(r=0.3, distribution=StudentPerStep(mu=3, theta=1)),
    ),
}


def read(query):
    return from_values(split_query(query))


@pytest.mark.parametrize("query", VERSION_1)
def test_version_1_links_open(query):
    assert read(query) == VERSION_1[query]


def test_every_state_survives_the_round_trip():
    states = [*VERSION_1.values(), *map(preset_state, presets())]
    states += [step.state for step in steps().values()]
    states.append(State(Scenario(r=0.1 + 0.2, assets=Sectors(variances=(1e-9, 1e22, 1 / 3)))))
    for state in states:
        assert read(to_query(state)) == state
        assert from_values(to_values(state)) == state


def test_a_link_is_short_and_relative():
    link = explorer_link(Scenario(r=0.5, estimator=Lagged(lag=2)), view="compare")
    assert link == (
        "./?v=1&r=0.5&n=100&assets=sectors&distribution=gaussian&estimator=lagged&estimator.lag=2"
        "&view=compare"
    )


@pytest.mark.parametrize(
    ("query", "key", "quoted"),
    [
        ("r=-1", "r", "-1"),
        ("r=", "r", "''"),
        ("r=nan", "r", "nan"),
        ("n=5", "r", "required"),
        ("r=1&v=2", "v", "'2'"),
        ("r=1&colour=red", "colour", "unknown"),
        ("r=1&assets=bonds", "assets", "'bonds'"),
        ("r=1&assets.variances=1,x", "assets.variances.1", "'x'"),
        ("r=1&assets.variances=1,2&assets.shares=0.5,0.6", "assets.shares", "1.1"),
        ("r=1&estimator=lagged&estimator.lag=1.5", "estimator.lag", "1.5"),
        ("r=1&samples=-3", "samples", "-3"),
        ("r=1&real=yes", "real", "'yes'"),
        ("r=1&view=pie", "view", "'pie'"),
        ("r=1&zoom=1,0,0,1", "zoom", "1,0,0,1"),
        ("r=1&zoom=0,inf,0,1", "zoom", "inf"),
        ("r=1&pin.r=0", "pin.r", "not 0"),
    ],
)
def test_a_bad_value_is_named(query, key, quoted):
    with pytest.raises(ScenarioError) as caught:
        read(query)
    assert list(caught.value.problems) == [key]
    assert quoted in caught.value.problems[key]
