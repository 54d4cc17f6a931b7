"""The phase diagram, against closed forms and against the picture at single points."""

import numpy as np
import pytest

import rmtcov
from rmtcov import Lagged, Scenario
from rmtcov.plots.charts.phases import PhaseDiagram
from rmtcov.spectra.picture import picture
from rmtcov.teaching.sliders import moved, sliders, two_sliders
from rmtcov.teaching.topology import PENDING, UNCOUNTED, scan, topology

PLAIN = Scenario(r=0.5, assets={"tau": 2}, estimator=Lagged(lag=1))
TWO = Scenario(r=0.1, assets={"variances": [1, 5], "tau": [0.5, 2.5]}, estimator=Lagged(lag=1))


def finished(scenario, **options):
    chart = PhaseDiagram(scenario, **options)
    chart.finish()
    return chart, *np.meshgrid(chart.x, chart.y)


def test_the_hole_opens_at_the_critical_ratio():
    chart, tau, r = finished(PLAIN)
    above = r - 1 / (1 + np.exp(-2 / np.maximum(tau, 1e-9)))
    clear = np.abs(above) > 0.005
    assert (chart.grid[..., 1] == (above > 0))[clear].all()
    assert (chart.grid[..., 0] == 1).all()


def test_two_sectors_part_where_silverstein_and_choi_say():
    scenario = Scenario(r=0.1, assets={"variances": [1, 5]})
    chart, other, r = finished(scenario, axes=("assets.variances.1", "r"))
    # With equal shares the gap opens for r < 2 (a − b)²/(a^⅔ + b^⅔)³.
    spare = 2 * (other - 1) ** 2 / (1 + other ** (2 / 3)) ** 3 - r
    assert (chart.grid[..., 0] == 1 + (spare > 0))[np.abs(spare) > 0.005].all()


def test_a_scan_solves_a_fraction_of_the_cells_and_misses_none():
    rows, columns = np.indices((30, 33))
    truth = np.dstack([1 + (np.hypot(rows - 9, columns - 20) < 8), rows > columns]).astype(int)
    asked = []

    def solve(cells):
        asked.extend(cells)
        return [truth[cell] for cell in cells]

    first, *_, last = scan(solve, 30, 33, batch=27)
    assert tuple(first[-1, -1]) == PENDING
    assert (last == truth).all()
    assert len(asked) == len(set(asked)) < 0.4 * rows.size


@pytest.mark.parametrize("scenario", [TWO, moved(PLAIN, [(sliders(PLAIN)["estimator.lag"], 10)])])
def test_a_cell_counts_as_the_picture_does(scenario):
    drawn = picture(scenario)
    assert topology(scenario) == (drawn.components, drawn.holes) != (1, 0)
    assert PhaseDiagram(scenario).critical_curve() is None


def test_heavy_tails_are_not_counted():
    assert topology(PLAIN.model_copy(update={"distribution": rmtcov.Levy(alpha=1.5)})) == UNCOUNTED


def test_the_cells_stay_while_their_sliders_move_and_only_then():
    def grid(**changes):
        return PhaseDiagram(PLAIN.model_copy(update=changes)).figure()["layout"]["meta"]["grid"]

    assert grid() == grid(r=0.9, n=360, assets=rmtcov.Sectors(tau=7))
    assert grid() != grid(estimator=Lagged(lag=2))


def test_a_slider_moves_one_sector_and_the_shares_still_add_up():
    known = sliders(TWO)
    new = moved(TWO, [(known["assets.tau.1"], 9), (known["assets.shares.0"], 0.2)])
    assert (new.assets.tau, new.assets.shares) == ((0.5, 9), pytest.approx((0.2, 0.8)))
    assert known["assets.tau"].value(TWO) is None


def test_an_axis_that_the_scenario_lacks_gives_way():
    assert [it.key for it in two_sliders(PLAIN, ("r", "assets.gamma"))] == ["r", "assets.tau"]
    assert [it.key for it in two_sliders(TWO)] == ["assets.tau.0", "r"]
