"""The data page's controls: what is downloaded, refused, searched and swiped."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.harness import PHONE
from tests.browser.test_data import open_page, settle, upload

pytestmark = pytest.mark.slow

NAMES = ["North sea", "South", "East", "West", "Northwest"]
DAYS = pd.date_range("2022-08-01", periods=70, name="Date")
CONTENT = pd.DataFrame(np.random.default_rng(0).normal(size=(70, 5)), DAYS, NAMES).to_csv().encode()
PASTE = """(box, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def only(page, *jobs):
    """The other analyses would only take time."""

    def sift(route):
        wanted = route.request.post_data_json["job"] in jobs
        route.continue_() if wanted else route.fulfill(json={"problem": "Left out."})

    page.route("**/_api/data", sift)
    return page


def test_a_download_follows_the_series_that_are_searched_pasted_and_ticked(tab):
    page = only(open_page(tab), "read")
    upload(page, CONTENT)
    settle(page)
    page.route("**/_data/covariance", lambda route: route.fulfill(json={"working": "Cleaning."}))
    page.click("#data-download")

    page.get_by_text("Choose series").click()
    search, shown = (
        page.get_by_label("Search, or paste"),
        page.locator("#data-series label:visible"),
    )
    search.fill("north")
    expect(shown).to_have_text(["North sea", "Northwest"])
    search.clear()
    search.evaluate(PASTE, "north sea\r\nWest\tEast\nMars\n")
    expect(page.locator("#data-series-found")).to_have_text("3 of 5 shown. Not found: Mars.")
    page.get_by_role("button", name="Keep only these").click()
    place = search.bounding_box()["y"]
    expect(page.locator("#data-n")).to_contain_text("3")
    settle(page)
    assert search.bounding_box()["y"] == pytest.approx(place, abs=2)

    with page.expect_download() as download:
        page.unroute("**/_data/covariance")
    assert list(pd.read_csv(download.value.path(), index_col=0)) == ["North sea", "East", "West"]
    assert tab.serious_violations() == []


def test_a_refused_option_is_named_in_view_and_the_results_stay(tab):
    page = only(open_page(tab), "read")
    upload(page, CONTENT)
    page.get_by_label("Method").select_option("clip")
    problem = page.locator("#data-problem")
    page.get_by_label("Gaps", exact=True).select_option("model")
    settle(page)
    page.get_by_label("Remove the market mode").check()
    expect(problem).to_contain_text("“Remove the market mode” needs complete series, so “Gaps”")
    expect(problem).to_be_in_viewport(ratio=1)
    expect(page.locator("#data-steps")).to_be_visible()
    assert tab.serious_violations() == []
    page.get_by_role("button", name="Undo").click()
    expect(problem).to_be_hidden()
    expect(page.get_by_label("Remove the market mode")).not_to_be_checked()

    for typed, said in [("soon", "“To” cannot be"), ("30/09/2022", None)]:
        page.get_by_label("To", exact=True).fill(typed)
        page.keyboard.press("Enter")
        expect(problem).to_contain_text(said) if said else expect(problem).to_be_hidden()
    expect(page.locator("#data-steps")).to_contain_text("61")

    upload(page, CONTENT)
    expect(page.get_by_label("Method")).to_have_value("auto")
    settle(page)
    page.route("**/_api/data", lambda route: route.fulfill(json={"busy": True}))
    page.get_by_label("Method").select_option("clip")
    expect(page.locator("#data-answer-covariance")).to_have_css("opacity", "0.45")


def test_a_swipe_on_a_plot_scrolls_a_phone(new_tab):
    tab = new_tab(viewport=PHONE, has_touch=True, is_mobile=True)
    page = only(open_page(tab), "read", "signals")
    upload(page, CONTENT)
    settle(page)
    plot = page.locator(".js-plotly-plot").first
    plot.locator(".nsewdrag").evaluate("(it) => it.scrollIntoView({block: 'center'})")
    ranges = "({layout}) => [layout.xaxis.range, layout.yaxis.range]"
    before, top = plot.evaluate(ranges), page.evaluate("scrollY")
    finger = tab.context.new_cdp_session(page)
    path = [[{"x": 200 + step, "y": PHONE["height"] / 2 - 12 * step}] for step in range(10)]
    kinds = ["touchStart", *["touchMove"] * 9, "touchEnd"]
    for kind, points in zip(kinds, [*path, []], strict=True):
        finger.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    page.wait_for_function(f"scrollY > {top + 50}")
    assert plot.evaluate(ranges) == before
