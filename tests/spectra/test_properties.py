"""The quick version of `python -m benchmarks.theory.sweep`."""

import json
from pathlib import Path

import pytest

from rmtcov import Scenario
from tests.spectra.properties import check, random_scenario, random_whitened

# One for each kind of failure that the long sweep has shown.
HARD = json.loads(Path(__file__).with_name("hard_scenarios.json").read_text())
HARD_AND_SLOW = json.loads(Path(__file__).with_name("hard_wider_scenarios.json").read_text())
SLOW_SEEDS = {0, 2, 3, 5, 10, 16, 23, 27, 34, 35, 36, 46, 49, 50, 53}


@pytest.mark.parametrize("seed", sorted(set(range(60)) - SLOW_SEEDS))
def test_random_scenario(seed):
    check(random_scenario(seed))


# The last four crowd against the unit circle, by r near 1 with weights or by a long memory.
@pytest.mark.parametrize("seed", [*range(1, 10), 174, 229, 240, 300])
def test_random_whitened_scenario(seed):
    check(random_whitened(seed))


@pytest.mark.parametrize(
    "mapping", HARD + [pytest.param(each, marks=pytest.mark.slow) for each in HARD_AND_SLOW]
)
def test_hard_scenario(mapping):
    check(Scenario.from_dict(mapping))
