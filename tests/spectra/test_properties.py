"""The quick version of `python -m benchmarks.sweep`."""

import pytest

from tests.spectra.properties import check, random_scenario

# Beyond the first seeds, one for each kind of failure that the long sweep has shown.
HARD = [31, 33, 42, 79, 88, 90, 120, 162, 192, 198, 211, 496, 805, 1641]


@pytest.mark.parametrize(
    "seed", [*range(15, 20), *range(21, 31), *range(46, 56), *range(57, 70), *HARD]
)
def test_random_scenario(seed):
    check(random_scenario(seed))
