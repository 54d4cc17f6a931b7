"""A short way through the pages in Firefox. Playwright needs a build of its own; Marionette not."""

import os

import numpy as np
import pytest

import rmtcov
from layouts.links import from_values, split_query
from tests.service.processes import free_port, program, until

pytestmark = pytest.mark.slow

AT_REST = "#explorer[data-theory=done][data-run=done][data-paint=done]"
PATIENCE = 120


@pytest.fixture
def firefox(tmp_path, monkeypatch):
    """Marionette's profile switches off updates, telemetry and the like."""
    if not os.environ.get("CI"):
        pytest.importorskip("marionette_driver", reason="Firefox is tested on Linux")
    from marionette_driver.marionette import Marionette

    monkeypatch.setenv("HOME", str(tmp_path))
    downloads = {"browser.download.folderList": 2, "browser.download.dir": str(tmp_path)}
    driver = Marionette(
        bin=program("firefox-esr"),
        port=free_port(),
        headless=True,
        prefs=downloads,
        workspace=str(tmp_path),
        gecko_log=str(tmp_path / "firefox.log"),
    )
    try:
        driver.start_session({"strictFileInteractability": False})
        driver.timeout.implicit = PATIENCE
        driver.set_window_rect(width=1280, height=800)
        yield driver
    finally:
        driver.cleanup()


def test_the_first_screen_a_drag_an_export_and_an_upload(firefox, server, tmp_path):
    def find(selector):
        return firefox.find_element("css selector", selector)

    def value(script):
        return firefox.execute_script(f"return {script}", sandbox=None)

    firefox.navigate(f"{server.url}?samples=2")
    find(AT_REST)
    assert "2 holes" in find("#numbers").text
    assert value("document.querySelectorAll('#plot-0 .point').length") > 400
    assert find("body").value_of_css_property("background-color") == "rgb(245, 246, 248)"

    slider = find("#tau-slider")
    hand = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
    hand.pointer_move(0, 0, origin=slider).pointer_down()
    hand.pointer_move(-int(slider.rect["width"]) // 2, 0, 400, slider).pointer_up().perform()
    until(lambda: "assets.tau" not in firefox.get_url(), PATIENCE)
    until(lambda: "a disk" in find(f"{AT_REST} #numbers").text, PATIENCE)

    find("#export").click()
    find("#export-eigenvalues").click()
    saved = tmp_path / "rmtcov-eigenvalues.csv"
    until(lambda: saved.exists() and saved.stat().st_size, PATIENCE)
    scenario = from_values(split_query(value("location.search"))).scenario
    real_parts = np.loadtxt(saved, delimiter=",", skiprows=4, usecols=2)
    assert np.array_equal(real_parts, rmtcov.simulate(scenario, 2).eigenvalues.real.ravel())

    table = tmp_path / "noise.csv"
    noise = np.random.default_rng(0).normal(size=(80, 4))
    np.savetxt(table, noise, delimiter=",", header="north,south,east,west", comments="")
    firefox.navigate(f"{server.url}data")
    find("[data-phase=empty]")
    find("input[type=file]").send_keys(str(table))
    until(lambda: "north" in find("[data-phase=read] #data-preview").text, PATIENCE)
    firefox.navigate("about:blank")
