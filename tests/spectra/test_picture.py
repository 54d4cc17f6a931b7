import numpy as np
import pytest

import rmtcov
from rmtcov import Lagged, Scenario, Sectors
from rmtcov.spectra.picture import density_map, picture
from rmtcov.teaching.phase_diagram import edges_against_tau, short_lag_gap

BANDS = Scenario(r=0.9, assets=Sectors(variances=[1e-4], tau=12.5), estimator=Lagged(lag=15))


@pytest.mark.parametrize("scenario", [BANDS, Scenario(r=2), Scenario(r=2, estimator=Lagged(lag=1))])
def test_the_drawn_curve_holds_the_mass(scenario):
    view = picture(scenario)
    assert np.trapezoid(view.curve, view.x) + view.zero_mass == pytest.approx(1, abs=5e-3)
    assert view.cdf == pytest.approx(rmtcov.theory(scenario).cdf(view.x), abs=5e-4)


def test_a_span_is_sampled_more_finely():
    low, high = 2e-6, 3e-6
    plain, zoomed = picture(BANDS).x, picture(BANDS, span=(low, high)).x
    assert np.sum((zoomed > low) & (zoomed < high)) > 5 * np.sum((plain > low) & (plain < high))


@pytest.mark.parametrize("size", [64, 65])
def test_a_map_shows_the_density_of_its_cells(size):
    view = density_map(BANDS, (-2e-6, 2e-6, -2e-6, 2e-6), size)
    density = rmtcov.theory(BANDS).density(view.x + 1j * view.y[:, None])
    assert np.median(np.abs(view.density[density > 0] / density[density > 0] - 1)) < 2e-3


def test_a_thin_band_does_not_break_into_beads():
    from scipy.ndimage import label

    assert label(density_map(BANDS).density > 0, np.ones((3, 3)))[1] == 1


def test_edges_against_tau():
    white, memory = edges_against_tau(Scenario(r=0.1), [0, 2.5])
    assert white == pytest.approx(
        [(1 - 0.1**0.5) ** 2, (1 + 0.1**0.5) ** 2, -(0.11**0.5), 0.11**0.5]
    )
    assert memory[2:] == pytest.approx([0.08635, 1.98878], abs=1e-5)


def test_the_gap_to_the_short_lag_theory():
    def gap(lag, **options):
        return short_lag_gap(Scenario(r=0.5, n=300, estimator=Lagged(lag=lag, **options)))

    assert gap(1) < 1e-6 and gap(1, wrap=False) < 2e-3
    assert gap(150) > 0.05 and gap(300) > 0.05
    assert gap(150, wrap=False) == pytest.approx(0.095, abs=0.01)
    assert gap(150, ewma=1) is None


@pytest.mark.parametrize("draft", [True, False])
@pytest.mark.parametrize(("r", "holes"), [(0.50105, 3), (1.0779, 6), (2.6817, 9), (3.8984, 10)])
def test_a_newborn_hole_is_a_hole(r, holes, draft):
    """Just after one opens on the first screen, both its edges lie in one bracket of the scan."""
    scenario = rmtcov.Scenario(r=r, assets=rmtcov.Sectors(tau=5), estimator=rmtcov.Lagged(lag=10))
    view = picture(scenario, draft)
    assert (view.components, view.holes) == (1, holes)
    assert rmtcov.theory(scenario).density(view.borderlines[-1].mean().real) == 0
