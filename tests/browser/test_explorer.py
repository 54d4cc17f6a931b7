"""Controls, drags and runs."""

import numpy as np
import pytest
from playwright.sync_api import expect

import rmtcov
from tests.browser.explorer import SMALL, Explorer
from tests.service.processes import until


def watch_requests(page, channel):
    """The requests sent on a channel, and how many were in flight as each was sent."""
    sent, flying = [], set()

    def begin(request):
        if request.url.endswith(f"_api/{channel}"):
            flying.add(request)
            sent.append((request.post_data_json, len(flying)))

    page.on("request", begin)
    page.on("response", lambda response: flying.discard(response.request))
    return sent


def test_a_drag_moves_the_curve_at_once_and_the_points_follow(tab):
    explorer = Explorer(tab)
    page = explorer.page
    curve, points = explorer.reach(), explorer.reach("Monte Carlo")
    explorer.watch()
    sent = watch_requests(page, "drafts")
    box = page.locator("#tau-slider").bounding_box()
    page.mouse.move(box["x"] + 0.12 * box["width"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 5, steps=12)
    until(lambda: any(np.nanmax(f["Theory"].real) > 1.2 * curve for f in explorer.seen()))
    page.mouse.move(box["x"] + box["width"], box["y"] + 5, steps=25)
    page.mouse.up()
    explorer.rest()

    assert explorer.link["assets.tau"] == page.input_value("#tau-box") == "20"
    assert 1 <= max(flying for _, flying in sent) <= 4  # the rest of a browser's six stay free
    scenario = rmtcov.Scenario(
        r=0.5, n=30, assets=rmtcov.Sectors(tau=20), estimator=rmtcov.Lagged(lag=1)
    )
    tip = max(line.real.max() for line in rmtcov.theory(scenario).borderlines)
    assert explorer.reach() == pytest.approx(tip, rel=1e-5)
    simulated = rmtcov.simulate(scenario, 10).eigenvalues
    assert np.array_equal(explorer.drawn()["Monte Carlo"]["x"], simulated.real.ravel())
    for figure in explorer.seen():  # the dots never vanish, and never belong to the old curve
        assert (np.nanmax(figure["Theory"].real) == curve) == (
            figure["Monte Carlo"].real.max() == points
        )


def test_controls(tab):
    explorer = Explorer(tab)
    page, before = explorer.page, explorer.drawn()

    for text, said in [("", "not empty"), ("-1", "above 0, not -1")]:
        explorer.type("r", text).says("#r-problem", said)
        assert explorer.drawn()["Monte Carlo"] == before["Monte Carlo"]
        assert explorer.link["r"] == "0.5"
    explorer.type("r", "0,0125")  # beyond the slider, and with a decimal comma
    assert (explorer.link["r"], page.inner_text("#r-problem")) == ("0.0125", "")
    explorer.type("n", "99999").says("#n-problem", "at most 2,000")
    explorer.type("n", "30").type("r", "0.5").press("Equal-time")
    expect(page.locator("#lag-slider")).to_be_hidden()

    page.focus("#tau-slider")
    page.keyboard.press("ArrowRight")
    page.wait_for_url("**assets.tau=2.1&**")

    explorer.press("Add a sector").press("Add a sector").type("sectors-shares-1", "0.8")
    explorer.type("tau-3", "4")
    assert explorer.link["assets.shares"] == "0.8,0.1,0.1"
    assert explorer.link["assets.tau"] == "2.1,2.1,4"
    explorer.press("Remove sector 1")
    assert (explorer.link["assets.variances"], explorer.link["assets.shares"]) == ("3,5", "0.5,0.5")

    page.select_option("#assets", "market")
    assert explorer.rest().link["assets.alpha"] == "0.9"
    expect(page.locator("#tau-slider")).to_be_hidden()
    page.select_option("#assets", "sectors")
    assert explorer.rest().link["assets.tau"] == "2.1,4"

    page.select_option("#distribution", "student-per-step")
    explorer.rest().says("#notices", "No theory")
    assert list(explorer.drawn()) == ["Monte Carlo"]
    assert "Theory" in explorer.type("student-mu", "7").press("Use a slow volatility").drawn()
    assert (explorer.link["distribution"], explorer.link["distribution.mu"]) == (
        "student-slow",
        "7",
    )


def test_a_long_lag_offers_the_finite_lag_theory(tab):
    explorer = Explorer(tab, "?r=0.5&n=40&samples=5&estimator=lagged&estimator.lag=20")
    disk = explorer.reach()
    explorer.press("Use the finite-lag theory")
    assert explorer.reach() > 1.1 * disk
    assert explorer.page.get_attribute("#lag-slider", "max") == "40"
    expect(explorer.page.locator("#lag-notice")).to_be_empty()


def test_a_run_stops_grows_by_one_and_keeps_running(tab):
    explorer = Explorer(tab, "?r=0.5&n=300&samples=600", wait=False)
    page = explorer.page
    sent = watch_requests(page, "batch")
    page.wait_for_function("() => parseInt(document.getElementById('run-status')?.textContent)")
    count, asked = int(explorer.press("Stop").page.input_value("#samples-box")), len(sent)
    assert 0 < count < 600
    explorer.says("#run-status", f"{count} sample")
    explorer.says("#distance", "agrees")
    page.wait_for_timeout(700)
    assert len(sent) == asked

    explorer.press("One more").says("#run-status", f"{count + 1} samples")
    page.click("#keep-running")
    page.wait_for_function(
        f"() => parseInt(document.getElementById('run-status').textContent) > {count + 25}"
    )
    assert int(explorer.press("Stop").page.input_value("#samples-box")) > count + 25


def test_pin_lock_and_play(tab):
    explorer = Explorer(tab, SMALL.replace("samples=10", "samples=0"))
    curve = explorer.reach()
    ranges = explorer.press("Pin curve").press("Lock axes").ranges()
    explorer.type("tau", "18.5")
    assert explorer.reach("Pinned: τ = 2") == curve < explorer.reach()
    assert explorer.ranges() == ranges

    explorer.page.get_by_role("button", name="Play Memory τ", exact=True).click()
    explorer.page.wait_for_url("**assets.tau=20&**")
    assert explorer.rest().ranges() == ranges
    assert explorer.press("Lock axes").ranges()[1] > ranges[1]
    assert not any("Pinned" in name for name in explorer.press("Pin curve").drawn())
