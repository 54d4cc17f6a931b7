import numpy as np
import pytest

from rmtcov import EqualTime, Sectors
from rmtcov.spectra.nodes.phase import on_frequencies
from rmtcov.spectra.nodes.systems import base_system
from rmtcov.spectra.nodes.weights import with_student_weights
from rmtcov.spectra.solver.points import solve


@pytest.mark.parametrize(("variances", "tau"), [([1, 30], [300, 3]), ([1e-3, 1e3], [1e4, 10])])
def test_panels_follow_two_memories_that_pull_opposite_ways(variances, tau):
    """Against a rule that starts from 32 times as many panels."""
    weighted = with_student_weights(
        base_system(0.35, Sectors(variances=variances, tau=tau)), 35, False
    )
    system = on_frequencies(weighted, EqualTime())
    ends = np.unique(np.linspace(system.breaks[:-1], system.breaks[1:], 33))
    x = np.geomspace(1e-7, 50, 300)
    found, fine = (solve(it, x, 1e-9 * x) for it in (system, system._replace(breaks=ends)))
    assert found.resolvent == pytest.approx(fine.resolvent, rel=1e-6)
