"""The quick version of `python -m benchmarks.sweep`."""

import json
from pathlib import Path

import pytest

from rmtcov import Scenario
from tests.spectra.properties import check, random_scenario

# One for each kind of failure that the long sweep has shown.
HARD = json.loads(Path(__file__).with_name("hard_scenarios.json").read_text())


@pytest.mark.parametrize("seed", [*range(15, 20), *range(21, 31), *range(46, 56), *range(57, 70)])
def test_random_scenario(seed):
    check(random_scenario(seed))


@pytest.mark.parametrize("mapping", HARD)
def test_hard_scenario(mapping):
    check(Scenario.from_dict(mapping))
