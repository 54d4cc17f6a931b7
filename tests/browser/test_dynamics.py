"""The dynamics, the phase diagram and the dots outside the shade, as a user meets them."""

import math

import pytest
from playwright.sync_api import expect

from tests.browser.explorer import SMALL, Explorer

_PIXEL = """(plot, [x, y]) => {
    const [{ xaxis, yaxis }, { left, top }] = [plot._fullLayout, plot.getBoundingClientRect()];
    return [left + xaxis._offset + xaxis.l2p(x), top + yaxis._offset + yaxis.l2p(y)];
}"""


def point_at(explorer, x, y):
    place = explorer.page.locator("#plot-0 .js-plotly-plot").evaluate(_PIXEL, [x, y])
    explorer.page.mouse.move(*place, steps=3)
    return place


def test_one_click_shows_the_dynamics_and_a_drag_stops_short_of_r_1(tab):
    explorer = Explorer(tab).press("Show the dynamics", "switch")
    assert explorer.link["estimator.whiten"] == "true"
    explorer.says("#decay", "the true one is 2")
    expect(tab.page.get_by_text("No effect on the dynamics").first).to_be_visible()

    dots = explorer.drawn()["Monte Carlo"]
    z = min(map(complex, dots["x"], dots["y"]), key=lambda z: z.real)
    point_at(explorer, z.real, z.imag)
    explorer.says("#plot-0 .hovertext", f"decay time {-1 / math.log(abs(z)):.3g} steps")

    for _ in explorer.drag("r", 1, 3):
        pass
    assert 0.9 < float(explorer.rest().link["r"]) < 1
    explorer.type("r", "2").says("#r-problem", "more observations than series")


def test_the_phase_diagram_fills_in_and_a_click_goes_there(tab):
    link = "?r=0.1&n=20&samples=1&assets.variances=1,5&view=phase"
    explorer, page = Explorer(tab, link), tab.page
    page.get_by_label("Across").select_option(label="variance σ² of sector 2")
    assert explorer.rest().link["axes"] == "assets.variances.1,r"
    explorer.says("#plot-0", "2 bands")
    page.wait_for_selector("[data-phases=done]")
    assert tab.serious_violations() == []

    page.mouse.click(*point_at(explorer.rest(), 2, 0.5))
    explorer.says("#numbers", "one band")
    small, large = map(float, explorer.rest().link["assets.variances"].split(","))
    assert (small, large, float(explorer.link["r"])) == pytest.approx((1, 2, 0.5), rel=0.1)
    page.go_back()
    expect(page.locator("#r-box")).to_have_value("0.1")


def test_a_click_on_the_note_makes_the_series_periodic(tab):
    link = "?r=0.832&n=100&samples=4&assets.tau=19&estimator=lagged&estimator.lag=2"
    explorer = Explorer(tab, link)
    explorer.says("#strays", "lie in a hole")
    assert explorer.press("Use periodic series").link["periodic"] == "true"
    expect(tab.page.locator("#periodic")).to_have_attribute("aria-checked", "true")


def test_moduli_without_a_theory_start_at_zero_or_above(tab):
    link = f"{SMALL}&distribution=student-per-step&distribution.mu=4"
    assert Explorer(tab, link).ranges(1)[0] >= 0
