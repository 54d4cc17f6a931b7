"""Every value that a scenario accepts gives eigenvalues, or a `ScenarioError` that says why not."""

import math

import numpy as np
import pytest

import rmtcov
from rmtcov.scenario import KINDS, PARAMETERS
from rmtcov.simulation import batch_size, live_sample

EXTREMES = [0, 1, 2, 5e-324, 1e-300, 1e-30, 1e-9, 1 - 1e-16, 1 + 3e-16, 1e6, 1e18, 1e160, 9e299]


def value_of(rng, key):
    parameter = PARAMETERS[key]
    while rng.random() < 0.4:
        try:
            return parameter.check(float(rng.choice(EXTREMES) * rng.choice([1, -1])))
        except ValueError:
            continue
    low, high, _ = parameter.slider
    return (math.ceil if parameter.integer else float)(rng.uniform(low, min(high, 4)))


def random_part(rng, name):
    kind, part = list(KINDS[name].items())[rng.integers(len(KINDS[name]))]
    fields = {"kind": kind}
    for field in sorted(part.model_fields.keys() - {"kind", "shares", "ranks", "cuts"}):
        key = part.parameter(field)
        if field in ("variances", "factors", "partials"):
            fields[field] = sorted(value_of(rng, key) for _ in range(2))[::-1]
        else:
            fields[field] = value_of(rng, key) if key else bool(rng.integers(2))
    return fields


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(3))
def test_extreme_values_end_well(seed):
    rng, sampled = np.random.default_rng(seed), 0
    for _ in range(200):
        r = float(rng.choice([0.2, 0.2, 1, 1, 3, 6, 1e-30, 5e-324, 1e160]))
        mapping = {"r": r, "n": 6} | {name: random_part(rng, name) for name in KINDS}
        real = bool(rng.integers(2))
        independent = mapping["distribution"]["kind"] == "levy" and rng.random() < 0.2
        try:
            scenario = rmtcov.Scenario.from_dict(mapping)
            assert batch_size(scenario) >= 1
            run = rmtcov.simulate(scenario, 1, real=real, independent_entries=independent)
            live = live_sample(scenario.model_copy(update={"n": 12}), real=real, size=5)
        except rmtcov.ScenarioError:
            continue
        assert np.isfinite(np.append(run.eigenvalues, live.eigenvalues)).all(), mapping
        sampled += 1
    assert sampled > 40
