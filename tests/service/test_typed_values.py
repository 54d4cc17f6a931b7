"""Everything that can be typed ends well. `benchmarks.server.typed_values` tries many more."""

import numpy as np
import pytest

from tests import typed_values as cases

SEEDS = [range(8), pytest.param(range(8, 40), marks=pytest.mark.slow)]


@pytest.fixture(autouse=True)
def compiled_solver(configure):
    configure(warm=0)
    cases.prepare()


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("fault_of", [cases.library_fault, cases.command_fault])
def test_the_library_and_the_command_give_a_result_or_a_sentence(fault_of, seeds):
    assert {seed: fault for seed in seeds if (fault := fault_of(seed, seconds=60))} == {}


@pytest.mark.parametrize("seeds", SEEDS)
def test_the_page_gives_a_result_or_a_sentence(seeds):
    assert {seed: fault for seed in seeds if (fault := cases.page_fault(seed, seconds=1))} == {}


@pytest.mark.parametrize("error", [OverflowError(34, "Numerical result out of range"), None])
def test_a_bare_exception_or_a_warning_counts_as_a_fault(error):
    def door():
        if error:
            raise error
        np.float64(1) / 0

    assert cases._fault_of(door)
