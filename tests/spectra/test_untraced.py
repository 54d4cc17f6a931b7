"""Lagged laws from circles alone, held against the traced ones, and the contours of their mass."""

import numpy as np
import pytest

import rmtcov
from rmtcov.spectra import core_of
from rmtcov.spectra.geometry import traced
from rmtcov.spectra.geometry.curves import signed_area
from rmtcov.spectra.picture import picture
from tests.spectra.laws import law, scenario_of
from tests.spectra.properties import winding

SHAPES = {
    "holes": {"r": 0.5, "lag": 10, "tau": 5},
    "two parts": {"r": 0.1, "lag": 1, "variances": [1, 5], "tau": [0.5, 2.5]},
    "four needles and zero modes": {"r": 2, "lag": 25, "n": 200, "finite_lag": True},
}


@pytest.mark.parametrize("options", SHAPES.values(), ids=SHAPES)
def test_where_tracing_misses_a_piece_the_density_is_contoured(options, monkeypatch):
    exact = law(**options)
    areas = np.array([signed_area(curve) for curve in exact.borderlines])
    x = np.geomspace(0.01, 6, 100)
    complete = traced.trace_all

    def without_the_heaviest(*arguments):
        return sorted(complete(*arguments), key=lambda piece: piece.flux[-1])[:-1]

    monkeypatch.setattr(traced, "trace_all", without_the_heaviest)
    untraced = law(**options)
    assert untraced.cdf(x) == pytest.approx(exact.cdf(x), abs=2e-4)
    assert [signed_area(curve) for curve in untraced.borderlines] == pytest.approx(areas, rel=0.03)
    assert core_of(untraced).status.approximate and "approximate" in str(core_of(untraced).status)
    assert not core_of(exact).status.approximate


def test_a_hole_off_the_real_axis_is_drawn():
    spectrum = law(1.59, 19, tau=15.5, period=30.5)
    hole, band = 24 * np.exp([2.38j]), 24 * np.exp([2.15j])
    assert spectrum.density(hole) == 0 < spectrum.density(band)
    assert winding(spectrum.borderlines, np.append(hole, band)).tolist() == [0, 1]
    assert not core_of(spectrum).status.approximate


def test_a_draft_of_a_cycle_has_the_holes_too():
    sharp, draft = (picture(scenario_of(0.5, 10, tau=12, period=8), flag) for flag in (False, True))
    assert draft.holes == sharp.holes and not sharp.approximate
    assert np.interp(draft.x, sharp.x, sharp.cdf) == pytest.approx(draft.cdf, abs=0.005)


def test_a_few_values_trace_nothing(monkeypatch):
    x = np.geomspace(0.01, 6, 100)
    exact = law(**SHAPES["holes"])
    cdf, radial = exact.cdf(x), exact.radial_density(x)
    monkeypatch.delattr(traced, "trace_all")
    spectrum = law(**SHAPES["holes"])
    assert spectrum.cdf(x[::9]) == pytest.approx(cdf[::9], abs=2e-5)
    assert spectrum.radial_density(x[::9]) == pytest.approx(radial[::9], rel=1e-3)
    assert spectrum.density(0.1j) > 0


def test_in_a_needle_the_radial_density_is_the_slope_of_the_cdf():
    """τ = 10,000 leaves a spectrum whose tip is 2e-8 radians wide."""
    spectrum = law(0.007, 2, tau=1e4, variances=[1e-3, 1e5], shares=[0.975, 0.025])
    x = np.array([2e4, 1e5, 3e5, 5e5])
    slope = (spectrum.cdf(1.02 * x) - spectrum.cdf(0.98 * x)) / (0.04 * x)
    assert spectrum.radial_density(x) == pytest.approx(slope, rel=0.03)
    drawn = picture(core_of(spectrum).model)
    assert np.interp(x, drawn.x, drawn.curve) == pytest.approx(slope, rel=0.1)


POWER = {"kind": "power-law", "mu": 2, "lambda_min": 0.35}
STUDENT = {"kind": "student-common", "mu": 4}
UNBOUNDED = {
    "power law": {"lag": 2, "assets": POWER | {"tau": 3}},
    "a disk": {"lag": 1, "assets": POWER},
    "common volatility": {"lag": 3, "tau": 3, "distribution": STUDENT},
    "a star": {"lag": 50, "finite_lag": True, "distribution": STUDENT},
}


@pytest.mark.parametrize("options", UNBOUNDED.values(), ids=UNBOUNDED)
def test_contours_hold_their_share_of_the_density(options):
    spectrum = law(0.5, **options)
    radii, angles = np.geomspace(1e-4, 30, 150), np.pi * (np.arange(40) + 0.5) / 40
    stagger = (radii[1] / radii[0]) ** (0.618 * np.arange(40) % 1)
    z = np.outer(stagger * np.exp(1j * angles), radii).ravel()
    mass = spectrum.density(z) * np.abs(z) ** 2 * np.log(radii[1] / radii[0]) * 2 * np.pi / 40
    for draft, tolerance in ((False, 0.015), (True, 0.03)):
        contours = picture(core_of(spectrum).model, draft).contours
        held = {share: mass @ winding(curves, z) for share, curves in contours.items()}
        assert held == pytest.approx({0.5: 0.5, 0.9: 0.9}, abs=tolerance)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"variances": [3, 1, 3], "distribution": STUDENT}, [2, 6]),
        ({"lag": 2, "variances": [1, 3], "tau": [0, 2]}, [0, 3 / np.e]),
        ({"assets": POWER}, []),
        ({"distribution": {"kind": "levy", "alpha": 1.5}}, []),
        ({"assets": rmtcov.Market(alpha=0.9, beta=0.1, gamma=0.8)}, [2.1005, 2.7778, 94.8502]),
    ],
)
def test_true_values(options, expected):
    found = picture(scenario_of(0.5, **options), draft=True).true_values
    assert found == pytest.approx(expected, abs=1e-4)


def test_a_draft_keeps_the_shape_with_fewer_vertices():
    sharp, draft = (picture(scenario_of(3, 10, tau=5), flag) for flag in (False, True))
    assert sum(map(len, draft.borderlines)) < 0.4 * sum(map(len, sharp.borderlines))
    for thin, full in zip(draft.borderlines, sharp.borderlines, strict=True):
        assert thin[0] == thin[-1]
        assert signed_area(thin) == pytest.approx(signed_area(full), rel=0.01)


@pytest.mark.parametrize(("r", "tau"), [(0.56509, 1.3821), (1.4552, 10.947)])
def test_a_draft_does_not_take_a_small_hole_for_an_island(r, tau):
    """It holds no mass, so only the tracer's own orientation tells which it is."""
    sharp, draft = (picture(scenario_of(r, 10, tau=tau), flag) for flag in (False, True))
    assert (draft.components, draft.holes) == (sharp.components, sharp.holes)
    assert np.interp(draft.x, sharp.x, sharp.cdf) == pytest.approx(draft.cdf, abs=0.02)
