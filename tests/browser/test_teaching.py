"""Links, the gallery, zoom, export, embedding, and the views that teach."""

import json
import struct
from urllib.parse import urlsplit

import numpy as np
import pytest
from playwright.sync_api import expect

import rmtcov
from rmtcov.presets import presets
from tests.browser.explorer import SMALL, Explorer
from tests.browser.harness import Tab
from tests.service.processes import ROOT

pytestmark = pytest.mark.slow

MATRIX = """() => document.querySelector("#plot-1 .js-plotly-plot")._fullData[0].z.map(
    (row) => Array.from(row))"""
OFFLINE_TRACES = """() => Object.fromEntries(
    document.querySelector(".js-plotly-plot")._fullData.map(({name, x}) => [name, [...x]]))"""
NO_WEBGL = """const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind.includes("webgl") ? null : getContext.call(this, kind, ...rest);
};"""


def test_a_broken_link_opens_and_a_copied_link_restores_the_picture(new_tab):
    tab = new_tab(permissions=["clipboard-read", "clipboard-write"])
    first = Explorer(tab, f"{SMALL}&seed=<img src=x>")
    first.says("#alert", "seed must be a whole number")
    first.says("#alert", "not '<img src=x>'")
    assert first.press("Dismiss").link["n"] == "30"

    first.type("seed", "7").press("Pin curve").type("r", "0.8").press("Side by side")
    first.press("Real entries", "switch").press("Log axes").press("Zoom in")
    first.press("Copy link").says("#copy-link", "Copied")
    link = first.page.evaluate("navigator.clipboard.readText()")
    assert link == first.page.url

    second = Explorer(new_tab(), link.removeprefix(first.tab.url))
    for index in (0, 1):
        assert json.dumps(second.drawn(index)) == json.dumps(first.drawn(index))
        assert second.ranges(index) == pytest.approx(first.ranges(index))
    assert second.page.input_value("#seed-box") == "7"
    assert second.page.url == link


def test_the_gallery_opens_a_preset_with_one_click(tab):
    # Thumbnails are tested on the server, and here would only cost a cold solve each.
    tab.page.route("**/thumbnails/*", lambda route: route.fulfill(path=ROOT / "assets/logo.svg"))
    page = tab.open("gallery")
    expect(page.locator(".tile")).to_have_count(len(presets()) - 1)
    assert tab.serious_violations() == []
    page.click("a[href$=fig10-a]")
    explorer = Explorer(tab, link=None)
    explorer.says("#numbers", "1 hole")
    box = page.locator("#plot-0 .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 0.1 * box["width"], box["y"] + 0.7 * box["height"], steps=3)
    page.wait_for_selector("#plot-0 .hovertext")
    page.mouse.down()
    page.mouse.up()
    explorer.says("#numbers", "no holes")
    assert float(explorer.rest().link["r"]) == pytest.approx(0.36, abs=0.03)


def test_zooming_solves_the_visible_region_again(tab):
    explorer = Explorer(tab, f"{SMALL}&view=map")
    page = explorer.page
    whole = explorer.drawn()["trace 0"]["x"]
    box = page.locator("#plot-0 .nsewdrag").bounding_box()
    page.mouse.move(box["x"] + 0.1 * box["width"], box["y"] + 0.4 * box["height"], steps=2)
    page.mouse.down()
    page.mouse.move(box["x"] + 0.3 * box["width"], box["y"] + 0.6 * box["height"], steps=4)
    page.mouse.up()
    page.wait_for_url("**zoom=**")
    close = explorer.rest().drawn()["trace 0"]["x"]
    assert len(close) == len(whole)
    assert np.ptp(close) == pytest.approx(0.2 * np.ptp(whole), rel=0.1)

    page.press("#plot-0", "+")
    assert np.ptp(explorer.rest().drawn()["trace 0"]["x"]) == pytest.approx(
        np.ptp(close) / 2, rel=0.03
    )
    page.mouse.dblclick(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, delay=20)
    page.wait_for_url(lambda url: "zoom=" not in url)
    assert explorer.rest().drawn()["trace 0"]["x"] == whole


def test_exports(tab):
    explorer = Explorer(tab)
    page = explorer.page
    drawing = explorer.download("svg-0").read_text("utf-8")
    assert drawing.count('class="point"') == 301  # and the true eigenvalue
    assert "<image" not in drawing
    for carried in ("10 samples", "r = 0.5", "N = 30", "τ = 2", "t = 1", "seed 0"):
        assert carried in drawing
    assert struct.unpack(">II", explorer.download("png-1").read_bytes()[16:24]) == (2160, 1620)
    assert "lagged,borderline 1," in explorer.download("curves").read_text("utf-8")
    explorer.says("#snippet", "rmtcov.simulate(scenario, samples=10, seed=0)")
    assert tab.serious_violations() == []

    saved = explorer.download("scenario")
    scenario = rmtcov.Scenario.from_dict(json.loads(saved.read_text("utf-8")))
    expected = rmtcov.simulate(scenario, 10).eigenvalues.ravel()
    assert np.array_equal(explorer.eigenvalues(), expected)

    explorer.type("tau", "9")
    explorer.load(b'{"r": -3}')
    explorer.says("#alert", "s.json was not loaded: r must be")
    explorer.load(saved.read_bytes())
    expect(page.locator("#tau-box")).to_have_value("2")


def test_large_clouds_and_surfaces_draw_with_and_without_webgl(new_tab):
    link = "?r=1&n=30&samples=210&estimator=lagged&estimator.lag=1"
    for webgl, cloud, landscape in [(True, "scattergl", "surface"), (False, "scatter", "heatmap")]:
        tab = new_tab()
        if not webgl:
            tab.page.add_init_script(NO_WEBGL)
        explorer = Explorer(tab, link)
        assert next(iter(explorer.drawn().values()))["type"] == cloud
        assert explorer.press("3D").drawn()["trace 0"]["type"] == landscape
        expect(tab.page.get_by_text("WebGL is not supported")).to_be_hidden()


def test_an_exported_page_has_a_slider_that_works_with_no_server(tab, browser, tmp_path):
    explorer = Explorer(tab, "?r=0.25&n=30&samples=1")
    tab.page.click("#export")
    tab.page.select_option("#page-slider", label="Variance σ²")
    saved = tmp_path / "page.html"
    saved.write_bytes(explorer.download("page").read_bytes())

    with Tab(browser, saved.as_uri(), offline=True) as alone:
        page = alone.open()
        for key, variance in [("Shift", 1), ("End", 10), ("Home", 0.1)]:
            page.press("#slider", key)
            expect(page.locator("#value")).to_have_text(str(variance))
            expect(page.locator("#parameters")).to_contain_text(f"σ² = {variance} ")
            drawn = page.evaluate(OFFLINE_TRACES)
            assert drawn["Edges"] == pytest.approx([0.25 * variance, 2.25 * variance], rel=1e-4)
            assert len(drawn["Monte Carlo"]) > 10
        assert alone.serious_violations() == []


def test_an_embedded_figure_has_its_sliders_and_nothing_else(new_tab):
    tab = new_tab(viewport={"width": 760, "height": 520})
    explorer = Explorer(tab, f"{SMALL}&embed=true")
    page = explorer.page
    assert explorer.sliders() == ["r", "tau", "lag", "sectors-variances"]
    for absent in (".masthead", "#story", "#export", "#numbers", "#distribution"):
        expect(page.locator(absent)).to_be_hidden()
    for present in ("#plot-0", "#plot-1", "#lag-slider"):
        expect(page.locator(present)).to_be_in_viewport(ratio=1)
    before = explorer.reach()
    assert explorer.type("tau", "5").reach() > before
    assert explorer.link["embed"] == "true"
    whole = page.get_by_role("link", name="Open in rmtcov").get_attribute("href")
    assert "assets.tau=5" in whole
    assert "embed" not in whole
    assert tab.serious_violations() == []


def test_the_scenario_survives_a_visit_to_another_page(tab):
    explorer = Explorer(tab).type("tau", "7")
    link = explorer.link
    tab.page.route("**/thumbnails/*", lambda route: route.fulfill(path=ROOT / "assets/logo.svg"))
    for name in ("Lessons", "Explorer"):
        tab.page.get_by_role("link", name=name, exact=True).click()
        expect(tab.page.locator("[aria-current]")).to_have_text(name)
    assert explorer.rest().link == link


def test_how_it_is_made_follows_the_sliders(tab):
    explorer = Explorer(tab, "?r=0.1&n=30&real=true&view=made")
    page = explorer.page

    def shown():
        series = np.array(next(iter(explorer.drawn(0).values()))["y"])
        matrix = np.array(page.evaluate(MATRIX))
        return series, matrix, np.sort(explorer.drawn(2)["Eigenvalues"]["x"])

    series, matrix, values = shown()
    assert values == pytest.approx(np.linalg.eigvalsh(matrix), rel=1e-4)
    explorer.slide("sectors-variances", 2)
    assert shown()[1] == pytest.approx(2 * matrix, abs=1e-5)
    assert shown()[2] == pytest.approx(2 * values, rel=1e-4)
    explorer.slide("tau", 10, release=True)
    explorer.rest()
    smooth = shown()[0]
    assert np.corrcoef(series[1:], series[:-1])[0, 1] < 0.2
    assert np.corrcoef(smooth[1:], smooth[:-1])[0, 1] > 0.8

    expect(page.locator("#equation-text")).to_be_hidden()
    explorer.rest().press("Equation").says("#equation-text", "Memory")
    expect(page.locator("#equation-text mjx-container[display]")).to_have_count(3)
    expect(page.locator("#equation-text [data-mjx-error]")).to_have_count(0)
    assert tab.serious_violations() == []


def test_the_threshold_of_a_factor(tab):
    explorer = Explorer(tab, "?r=0.25&n=40&samples=2&assets.factors=3").press("Threshold")
    explorer.says("#summary-0", "threshold at a variance of 1.5.")
    explorer.type("r", "0.09").says("#summary-1", "threshold at a variance of 1.3.")
    assert len(explorer.drawn(1)["Monte Carlo"]["x"]) > 20
    assert tab.serious_violations() == []


def test_the_datas_eigenvalues_lie_over_their_model_and_stay_in_the_tab(tab, new_tab):
    page = tab.open("data")
    page.get_by_role("button", name="Simulated: memory").click()
    with tab.context.expect_page() as opened:
        page.click("#data-winner")
    tab.page = opened.value
    explorer = Explorer(tab, link=None)
    n, r = int(explorer.link["n"]), float(explorer.link["r"])
    own, reach = explorer.drawn(1)["Your data"], explorer.reach(index=1)
    assert len(own["x"]) == n
    assert max(own["x"]) == pytest.approx(reach, rel=0.15)
    assert "Your data" in explorer.drawn(0)
    assert tab.page.evaluate("localStorage.length") == 0

    explorer.type("samples", "0").type("r", str(r / 4)).says("#own", "4 times as many")
    assert explorer.reach(index=1) < reach
    tab.page.reload()
    assert explorer.rest().drawn(1)["Your data"] == own
    assert tab.serious_violations() == []
    assert "Your data" not in Explorer(new_tab(), f"?{urlsplit(tab.page.url).query}").drawn(1)
    assert "Your data" in explorer.type("seed", "1").travel(-1).drawn(1)
    assert "Your data" not in explorer.press("Remove").drawn(1)
    tab.page.get_by_role("link", name="Your data").click()
    expect(tab.page.locator("#data-name")).to_contain_text("Simulated: memory")
