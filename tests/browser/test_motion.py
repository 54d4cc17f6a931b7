"""What a drag looks like while it lasts, and what the page then says is true."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.explorer import MARKS, SMALL, Explorer
from tests.browser.harness import PROJECTOR
from tests.service.slow_link import slow_link

# Whether the canvas is well covered at this pixel, and where Plotly's axes put a point.
PLACE = """([x, y]) => {
    const { xaxis, yaxis } = document.querySelector("#plot-0 .graph")._fullLayout;
    return [xaxis._offset + xaxis.l2p(x), yaxis._offset + yaxis.l2p(y)];
}"""
COVERED = """(at) => document.querySelector("#plot-0 .sketched .sketch")
    .getContext("2d").getImageData(...at, 1, 1).data[3] > 128"""
# The value and the pixel of each tick that the page has drawn in place of Plotly's.
TICKS = """(way) => [...document.querySelectorAll(`#plot-0 .widened .${way}tick text`)].map(
    (text) => [Number(text.textContent.replace("−", "-")), Number(text.getAttribute(way))])"""
INPUT = """(slider, value) => {
    slider.value = value;
    slider.dispatchEvent(new Event("input", { bubbles: true }));
}"""
# Drags σ² up and down again, the second time with no server. Gives for each way what stood on the
# screen with each draft, and for each request of the first where the hand was and what it asked.
THERE_AND_BACK = """async (slider) => {
    const { decode } = await import("./assets/explorer/arrays.mjs");
    const { amend, shown } = await import("./assets/explorer/plots.mjs");
    const text = (id) => document.getElementById(id).textContent;
    const [ways, requests, fetchNow] = [[], [], fetch];
    const seen = new Set([shown()[0]]);
    amend(({ data }, panel) => {
        if (panel !== shown()[0] || seen.has(panel)) return;
        seen.add(panel);
        const x = decode(data.find(({ name }) => name === "Theory").x).filter(Number.isFinite);
        const box = document.getElementById("sectors-variances-box").value;
        ways.at(-1).push([box, Math.max(...x), text("story"), text("numbers")]);
    });
    const value = (link) => Number(new URLSearchParams(link).get("assets.variances"));
    window.fetch = (path, options) => {
        if (ways.length > 1) return new Promise(() => {});
        const { links, link } = JSON.parse(options.body);
        requests.push([slider.valueAsNumber, (links ?? [link]).map(value)]);
        return fetchNow(path, options);
    };
    for (const way of [1, -1]) {
        ways.push([]);
        for (let step = 0; step < 85; step++) {
            slider.stepUp(way);
            slider.dispatchEvent(new Event("input", { bubbles: true }));
            await new Promise((resume) => setTimeout(resume, 25));
        }
    }
    return [...ways, requests];
}"""


def dots(explorer):
    drawn = explorer.drawn()["Monte Carlo"]
    return np.array(drawn["x"]) + 1j * np.array(drawn["y"])


def test_during_a_drag_the_dots_flow_and_the_axes_hold(tab):
    explorer = Explorer(tab, SMALL.replace("tau=2", "tau=4"))
    page, start = explorer.page, explorer.ranges()
    page.route("**/_api/batch", lambda route: route.fulfill(json={"busy": True}))
    explorer.watch()

    def held_at(tau):
        explorer.slide("tau", tau)
        page.wait_for_selector("#explorer[data-theory=done][data-paint=done]")
        return explorer.seen()[-1]

    def painted(x, y):
        return page.evaluate(COVERED, page.evaluate(PLACE, [x, y]))

    before, after = (held_at(tau)["Monte Carlo"] for tau in (2, 1.9))
    assert all(painted(z.real, z.imag) for z in after)
    assert not painted(0.95 * start[1], 0)
    steps = np.abs(after[:, None] - before).min(axis=1)
    neighbours = np.sort(np.abs(before[:, None] - before), axis=1)[:, 1]
    assert len(before) == 30
    assert 0 < np.median(steps) < 0.3 * np.median(neighbours)  # a new sample would give about 1
    np.testing.assert_allclose(explorer.ranges(), start, rtol=1e-3)

    tip = np.nanmax(held_at(12)["Theory"].real)
    assert explorer.ranges()[1] > tip > start[1]
    page.unroute("**/_api/batch")
    explorer.slide("tau", 1, release=True)
    assert explorer.rest().ranges()[1] < start[1]
    assert len(dots(explorer)) == 300


@pytest.mark.slow
def test_a_widened_axis_has_ticks_that_the_dots_agree_with(tab):
    explorer = Explorer(tab, SMALL)
    page = explorer.page
    page.route("**/_api/batch", lambda route: route.fulfill(json={"busy": True}))
    explorer.watch()
    explorer.slide("tau", 20)
    page.wait_for_selector("#explorer[data-theory=done][data-paint=done]")
    across, upright = (np.polyfit(*np.transpose(page.evaluate(TICKS, way)), 1) for way in "xy")
    explorer.says("#plot-0 .ytitle", "stretched 1.9 times")
    assert -upright[0] / across[0] == pytest.approx(1.9, rel=1e-3)
    z = explorer.seen()[-1]["Monte Carlo"]
    pixels = np.transpose([np.polyval(across, z.real), np.polyval(upright, z.imag)])
    assert z.real.max() > 10 and all(page.evaluate(COVERED, list(at)) for at in pixels)
    expect(page.locator("#plot-0 .main-svg .xtick text").first).to_be_hidden()

    page.unroute("**/_api/batch")
    explorer.slide("tau", 2, release=True)
    expect(explorer.rest().page.locator(".widened")).to_have_count(0)
    expect(page.locator("#plot-0 .scatterlayer .trace").first.locator(".point")).to_have_count(300)


def test_an_answer_that_was_overtaken_is_not_painted(tab):
    explorer = Explorer(tab, SMALL)
    page, late = explorer.page, []
    explorer.watch()
    page.route("**/_api/drafts", lambda route: late.append(route))
    page.locator("#tau-slider").evaluate(INPUT, 20)
    while not late:
        page.wait_for_timeout(10)
    explorer.slide("tau", 1, release=True)
    with page.expect_response("**/_api/drafts"):
        late[0].continue_()
    explorer.type("seed", "1")
    assert max(np.nanmax(each["Theory"].real) for each in explorer.seen()) < 5  # not that of τ = 20


def test_a_distant_drag_asks_ahead_labels_each_picture_truly_and_returns_for_free(new_tab, server):
    with slow_link(server.port, round_trip=0.15, megabits=10) as port:
        tab = new_tab(f"http://127.0.0.1:{port}/")
        page = Explorer(tab, "?r=0.1&n=30&samples=1&estimator=lagged&estimator.lag=1").page
        there, back, requests = page.locator("#sectors-variances-slider").evaluate(THERE_AND_BACK)
        page.goto("about:blank")
    assert any(max(asked) > hand for hand, asked in requests)
    assert any(len(asked) > 1 for _, asked in requests)
    everything = [value for _, asked in requests for value in asked]
    assert {float(box) for box, *_ in back} <= set(everything) and len(back) > 1
    for box, radius, story, numbers in there + back:
        exact = float(box) * np.sqrt(0.1 * 1.1)  # of the disk of lagged white noise
        assert radius == pytest.approx(exact, rel=1e-4)
        assert float(re.search(r"Radius([\d.]+)", numbers)[1]) == pytest.approx(exact, rel=1e-3)
        assert box == "1" or re.search(rf"\b{box}\b", story)


def test_each_new_picture_is_marked_once(tab):
    explorer = Explorer(tab)
    assert explorer.page.evaluate(MARKS) == 1
    assert explorer.type("r", "0.6").page.evaluate(MARKS) == 2


def test_the_main_controls_are_in_sight_and_come_first(tab):
    page = Explorer(tab).page
    main = ["r-slider", "tau-slider", "lag-slider", "sectors-variances-slider", "distribution"]
    for name in main:
        box = page.locator(f"#{name}").bounding_box()
        assert box["y"] + box["height"] < PROJECTOR["height"]
    page.focus("#theme")
    visited = []
    for _ in range(18):  # with the link to the first lesson, and the switch for the dynamics
        page.keyboard.press("Tab")
        visited.append(page.evaluate("document.activeElement.id"))
    assert [name for name in visited if name in main] == main


@pytest.mark.slow
def test_n_grows_with_r_until_it_is_set_by_hand(tab):
    explorer = Explorer(tab, "?preset=welcome&samples=2").type("r", "5")
    assert 900 < int(explorer.link["n"]) <= 1000
    explorer.says("#distance", "agrees")
    explorer.page.reload()
    assert explorer.rest().type("r", "0.4").link["n"] == "200"
    assert explorer.type("n", "200").type("r", "5").link["n"] == "200"
    explorer.says("#distance", "differs")


def test_holes_stay_clear_and_points_out_of_sight_are_counted(tab):
    explorer = Explorer(tab, "?r=2&n=40&samples=5&estimator=lagged&estimator.lag=1")
    shaded = """(x) => {
        const { xaxis, yaxis } = document.querySelector("#plot-0 .graph")._fullLayout;
        const point = new DOMPoint(xaxis.l2p(x), yaxis.l2p(0));
        return document.querySelector("#plot-0 .js-fill").isPointInFill(point);
    }"""
    assert [explorer.page.evaluate(shaded, x) for x in (0.3, 1.5, 2.6)] == [False, True, False]
    x0, x1, y0, y1 = explorer.press("Zoom in").ranges()
    z = dots(explorer)
    outside = np.sum((z.real < x0) | (z.real > x1) | (z.imag < y0) | (z.imag > y1))
    expect(explorer.page.locator("#outside-0")).to_have_text(f"{outside} of 100 beyond the axes")


@pytest.mark.slow
def test_cycles_factors_and_profiles_have_controls(tab):
    explorer = Explorer(tab, "?r=0.25&n=40&samples=3&assets.tau=1")
    explorer.type("period", "6").says("#story", "cycles every 6 steps")
    explorer.type("period", "1").says("#period-problem", "at least 2")
    explorer.type("period", "0").type("tau", "0").press("Add a factor").type("factors-1", "4")
    drawn = explorer.drawn()
    assert sorted(drawn["True eigenvalue"]["x"]) == [1, 4]
    np.testing.assert_allclose(drawn["Outlier"]["x"], [4 * (1 + 0.25 / 3)], rtol=1e-4)
    explorer.press("Add a factor").type("factor_tau-2", "3")
    assert (explorer.link["assets.factors"], explorer.link["assets.factor_tau"]) == ("4,6", "0,3")
    assert tab.serious_violations() == []
    assert "assets.factors" not in explorer.press("Remove factor 2").press("Remove factor 1").link

    explorer.page.select_option("#assets", "profile")
    explorer.rest().says("#story", "3 groups of memory")
    assert "Theory" in explorer.drawn()
