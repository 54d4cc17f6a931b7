"""The first screen on a projector and a phone, and the page's way through faults."""

import numpy as np
import pytest
from playwright.sync_api import expect

import rmtcov
from tests.browser.explorer import SMALL, Explorer
from tests.browser.harness import PHONE, PROJECTOR, dashboard

pytestmark = pytest.mark.slow

OVERFLOW = "(e) => [e.scrollWidth - e.clientWidth, e.scrollHeight - e.clientHeight]"


def test_the_first_screen_on_a_projector_in_both_themes(tab):
    explorer = Explorer(tab, "")
    page = explorer.page
    assert len(explorer.drawn()["Monte Carlo"]["x"]) == 5000
    explorer.says("#distance", "agrees")
    explorer.says("#summary-0", "in 1 region with 2 holes")
    assert page.locator("html").evaluate(OVERFLOW) == [0, 0]
    assert page.locator("#stage").evaluate(OVERFLOW) == [0, 0]
    assert page.locator("#plot-0").bounding_box()["height"] > PROJECTOR["height"] / 2
    explorer.type("samples", "1")  # axe-core would inspect every point
    assert tab.serious_violations() == []

    page.click("#theme")
    expect(page.locator("body")).to_have_css("background-color", "rgb(14, 17, 23)")
    explorer.press("Add a sector").type("r", "")
    assert tab.serious_violations() == []


def test_a_phone_shows_the_figure_first_and_never_scrolls_sideways(new_tab):
    explorer = Explorer(new_tab(viewport=PHONE, has_touch=True, color_scheme="dark"))
    page = explorer.page
    assert page.locator("html").evaluate(OVERFLOW)[0] == 0
    expect(page.locator("#plot-0")).to_be_in_viewport(ratio=1)
    page.locator("#tau-slider").scroll_into_view_if_needed()
    expect(page.locator("#plot-0")).to_be_in_viewport(ratio=0.9)
    assert explorer.tab.serious_violations() == []


def test_failed_and_busy_requests_are_sent_again(tab):
    faults = {"theory": ["abort", 502], "batch": ["busy", "abort", 500], "distance": ["busy"]}

    def meddle(route):
        channel = route.request.url.rpartition("/")[2]
        fault = faults[channel].pop(0) if faults.get(channel) else None
        if fault == "busy":
            route.fulfill(json={"busy": True})
        elif fault == "abort":
            route.abort()
        else:
            route.fulfill(status=fault) if fault else route.continue_()

    tab.page.route("**/_api/*", meddle)
    explorer = Explorer(tab, SMALL)
    assert not any(faults.values())
    explorer.says("#distance", "expected")
    expect(explorer.page.locator("#connection")).to_be_empty()
    assert len(explorer.drawn()["Monte Carlo"]["x"]) == 300
    assert tab.errors
    tab.errors.clear()


def test_behind_a_prefix_and_a_password_a_run_survives_a_restart(new_tab, tmp_path):
    with dashboard(tmp_path, path_prefix="/lab/rmt/", password="sesame") as server:
        tab = new_tab(
            f"{server.url}lab/rmt", http_credentials={"username": "any", "password": "sesame"}
        )
        explorer = Explorer(tab, "?r=0.5&n=300&samples=1&seed=3")
        assert tab.errors == []
        server.kill()
        explorer.page.fill("#samples-box", "30")
        explorer.says("#connection", "cannot be reached")
        server.start()
        explorer.says("#run-status", "30 samples")
        expect(explorer.page.locator("#connection")).to_be_empty()
        expected = rmtcov.simulate(rmtcov.Scenario(r=0.5, n=300), 30, seed=3).eigenvalues
        assert np.array_equal(explorer.rest().eigenvalues(), expected.ravel())
        tab.errors.clear()
        explorer.page.get_by_role("link", name="Lessons").click()
        expect(explorer.page.locator("h1")).to_have_text("Lessons")
        assert explorer.page.url == f"{tab.url}/lessons"
        explorer.page.goto("about:blank")


def test_a_slow_solve_says_that_it_is_working(tab):
    explorer = Explorer(tab)
    news = {"working": "Compiling the solver. This happens once."}
    tab.page.route("**/_api/theory", lambda route: route.fulfill(json=news))
    tab.page.fill("#r-box", "0.7")
    explorer.says("#solving", news["working"])
    tab.page.unroute("**/_api/theory")
    assert explorer.rest().link["r"] == "0.7"
    expect(tab.page.locator("#solving")).to_be_empty()


@pytest.mark.parametrize("script", ["zoom.mjs", "plotly.min.js", "dash_renderer.*"])
def test_a_page_whose_scripts_fail_to_load_says_so(tab, script):
    tab.page.route(f"**/{script}*", lambda route: route.abort())
    tab.page.goto(tab.url + SMALL)
    expect(tab.page.locator("#connection")).to_contain_text("did not load")
    tab.page.goto("about:blank")
    tab.errors.clear()


def test_links_work_from_any_spelling_of_an_address(tab):
    for path, heading in [("lessons/", "Lessons"), ("no/such/page", "No such page")]:
        expect(tab.open(path).locator("h1")).to_have_text(heading)
        assert tab.page.get_by_role("link", name="Your data").evaluate("(a) => a.href") == (
            f"{tab.url}data"
        )
