"""Lessons in another page's frame, phones, and a projector."""

import pytest
from playwright.sync_api import expect

from layouts.lessons import steps
from tests.browser.explorer import Explorer
from tests.browser.harness import PHONE

pytestmark = pytest.mark.slow

LEAST_PLOT = {"width": 160, "height": 150}  # of the smallest of three, a matrix


def test_an_embedded_lesson_is_in_sight_at_any_width_and_stays_in_its_frame(tab):
    explorer = Explorer(tab, "?lesson=start-7&embed=true")
    page = explorer.page
    for width in (360, 600, 700, 900, 390):
        page.set_viewport_size({"width": width, "height": 520})
        expect(page.locator(".plot:visible")).to_have_count(3 if width >= 700 else 1)
        for plot in page.locator(".plot:visible").all():
            expect(plot).to_be_in_viewport(ratio=0.99)
            assert all(plot.bounding_box()[side] >= least for side, least in LEAST_PLOT.items())
    axis, words = (page.locator(it).bounding_box() for it in ("#plot-2", "#side"))
    assert axis["y"] + axis["height"] <= words["y"]
    expect(explorer.press("Picture 1").page.locator("#plot-0")).to_be_visible()
    assert tab.serious_violations() == []

    expect(page.get_by_role("link", name="Finish")).to_be_hidden()
    link = explorer.press("Restart").link
    assert (link["lesson"], link["embed"]) == ("start-1", "true")
    expect(page.get_by_role("link", name="Lessons")).to_be_hidden()


def test_an_embedded_step_shows_the_numbers_and_buttons_that_it_names(new_tab):
    tab = new_tab(viewport={"width": 390, "height": 520})
    for step, name in [("noise-2", "Edges"), ("formulas-4", "Keep running")]:
        assert f"**{name}**" in steps()[step].text
        Explorer(tab, f"?lesson={step}&embed=true&samples=0")
        named = tab.page.locator(".stats [data-label]:visible")
        expect(named).to_contain_text([name])
        expect(named).to_be_in_viewport(ratio=1)


def test_a_phone_shows_every_tab_and_the_way_to_the_first_lesson(new_tab):
    explorer = Explorer(new_tab(viewport=PHONE, has_touch=True), "?samples=0")
    for tab in explorer.page.locator("[data-choose^='view=']:visible").all():
        expect(tab).to_be_in_viewport(ratio=1)
    explorer.page.get_by_role("link", name="Take the first lesson").tap()
    explorer.says("#lesson nav", "Step 1 of")


def test_a_long_equation_fits_a_lecture(tab):
    link = "?r=0.5&n=20&view=made&equation=true&estimator=lagged&estimator.lag=2&estimator.ewma=3"
    explorer = Explorer(tab, f"{link}&assets.tau=2").press("Lecture")
    expect(explorer.page.locator("#equation-text li:last-child mjx-container").last).to_be_visible()
    tab.page.wait_for_function(
        "(box) => box.scrollHeight <= box.clientHeight && box.scrollWidth <= box.clientWidth",
        arg=tab.page.query_selector("#equation-text"),
    )
    size = tab.page.locator("#equation-text").evaluate("(it) => getComputedStyle(it).fontSize")
    assert float(size.removesuffix("px")) >= 14
