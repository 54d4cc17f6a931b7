"""The count of the dots outside the shade, and what the explorer offers against them."""

import numpy as np
import pytest

import rmtcov
from rmtcov.spectra.picture import picture
from rmtcov.teaching.strays import enclosed, strays


def lagged(r, n, lag=1, **assets):
    return rmtcov.Scenario(r=r, n=n, assets=assets, estimator=rmtcov.Lagged(lag=lag))


def test_a_ring_encloses_the_points_between_its_circles():
    z = np.random.default_rng(0).uniform(-2.5, 2.5, (4000, 2)) @ [1, 1j]
    z = z[np.abs(np.abs(z)[:, None] - [1, 2]).min(axis=1) > 1e-3]
    circle = np.exp(2j * np.pi * (np.arange(401) % 400) / 400)
    assert (enclosed(z, [2 * circle, circle[::-1]]) == ((abs(z) > 1) & (abs(z) < 2))).all()


def test_a_disk_counts_the_moduli_beyond_its_radius_but_for_the_outlier():
    scenario = lagged(0.25, 50, factors=[3], factor_tau=10)
    values = rmtcov.simulate(scenario, 10).eigenvalues
    bulk = np.sort(abs(values), axis=1)[:, :-1]
    found = strays(picture(scenario), values)
    assert found.outside == pytest.approx(np.mean(bulk > (0.25 * 1.25) ** 0.5), abs=0.003)
    assert found.outside > 0
    assert not found.are_many


def test_the_seam_fills_the_hole_and_periodic_series_clear_its_middle():
    scenario = lagged(0.832, 200, lag=2, tau=19)
    seamed, periodic = (
        rmtcov.simulate(scenario, 6, periodic=it).eigenvalues for it in (False, True)
    )
    found = strays(picture(scenario), seamed)
    assert found.are_many
    assert found.in_holes > 0.8

    def in_the_middle(z):
        return np.count_nonzero((abs(z.real - 11) < 7) & (abs(z.imag) < 0.5))

    assert in_the_middle(seamed) > 10 > 3 * in_the_middle(periodic)


def test_a_spectrum_without_an_edge_has_no_strays():
    scenario = lagged(0.5, 20).model_copy(update={"distribution": rmtcov.Levy(alpha=1.5)})
    assert strays(picture(scenario, True), np.ones((1, 20), complex)) is None
