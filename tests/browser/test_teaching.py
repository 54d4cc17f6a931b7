"""Links, the gallery, a lesson, zoom and export."""

import json
import struct

import numpy as np
import pytest
from playwright.sync_api import expect

import rmtcov
from layouts.lessons import lessons
from rmtcov.presets import presets
from tests.browser.explorer import SMALL, Explorer
from tests.service.processes import ROOT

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


def test_a_lesson_from_start_to_end(tab):
    page = tab.open("lessons")
    assert tab.serious_violations() == []
    lesson = lessons()[0]
    letters = (f"{ord(letter):X}" for letter in "𝑁𝑇𝜌𝑟")  # that start each step's first formula
    page.get_by_role("link", name="Start lesson 1").click()
    explorer = Explorer(tab, link=None)
    for step in lesson.steps:
        explorer.says("#story h1", step.title)
        formulas = page.locator("#story mjx-container")
        expect(formulas).to_have_count(step.text.count("$") // 2)
        expect(formulas.first.locator("[data-c]").first).to_have_attribute("data-c", next(letters))
        explorer.rest()
        assert float(page.input_value("#r-box")) == step.state.scenario.r
        assert explorer.link["lesson"] == step.state.lesson
        explorer.says("#distance", "agrees")
        if step.number == 1:
            assert tab.serious_violations() == []
            page.focus("#lesson-next")
        page.keyboard.press("Enter")  # the focus stays on the button from step to step
    page.wait_for_url("**/lessons")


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

    page.press("#plot-0 >> xpath=..", "+")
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
    assert drawing.count('class="point"') == 300
    assert "<image" not in drawing
    assert struct.unpack(">II", explorer.download("png-1").read_bytes()[16:24]) == (2160, 1620)
    assert "lagged,borderline 1," in explorer.download("curves").read_text("utf-8")
    explorer.says("#snippet", "rmtcov.simulate(scenario, samples=10, seed=0)")
    assert tab.serious_violations() == []

    saved = explorer.download("scenario")
    scenario = rmtcov.Scenario.from_dict(json.loads(saved.read_text("utf-8")))
    expected = rmtcov.simulate(scenario, 10).eigenvalues.ravel()
    assert np.array_equal(explorer.eigenvalues(), expected)

    def load(content):
        page.click("#export")
        with page.expect_file_chooser() as chooser:
            page.click("#load")
        chooser.value.set_files({"name": "s.json", "mimeType": "text/plain", "buffer": content})

    explorer.type("tau", "9")
    load(b'{"r": -3}')
    explorer.says("#alert", "s.json was not loaded: r must be")
    load(saved.read_bytes())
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
