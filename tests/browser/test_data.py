"""The data page, from a file to its answers and a download."""

import csv
import io

import numpy as np
import pytest
from playwright.sync_api import expect
from scipy.io import savemat

import rmtcov
from layouts.links import from_values, split_query
from tests.browser.harness import PHONE
from tests.data.reading.samples import PRICES, workbook
from tests.data.screening.test_faults import prices

NAMES = ["=1+1", '<a href="//x.invalid">b</a>', "$x$ and $y$", "Délta"]
CONTENT = PRICES.set_axis(NAMES, axis=1).assign(Fixed=5).to_csv(sep=";", decimal=",").encode()


def open_page(tab):
    page = tab.open("data")
    page.wait_for_selector("[data-phase=empty]")
    return page


def upload(page, content):
    file = {"name": "my prices.csv", "mimeType": "text/csv", "buffer": content}
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files(file)


def settle(page):
    expect(page.locator("#data-page")).to_have_attribute("data-working", "false")


def test_from_upload_to_download(tab):
    page = open_page(tab)
    upload(page, CONTENT)
    expect(page.locator("#data-steps")).to_contain_text("59")
    expect(page.locator("#data-preview")).to_contain_text("Dropped, as constant: Fixed")
    expect(page.get_by_label("Values", exact=True)).to_contain_text("Auto: prices")
    settle(page)
    expect(page.locator("#data-answer-structure")).to_contain_text("None was found")
    labels = page.locator("#data-cleaned-correlation-graph .ytick text")
    expect(labels).to_have_count(len(NAMES))
    assert set(labels.all_text_contents()) == {"=1+1", '<a href="//x…', *NAMES[2:]}
    assert page.locator("a[href*=invalid]").count() == 0
    assert tab.serious_violations() == []

    page.get_by_label("Lag t").fill("7")
    expect(page.locator("#data-lagged")).to_contain_text("7 working days apart")
    page.get_by_label("From", exact=True).fill("2020-02-03")
    page.get_by_label("From", exact=True).press("Enter")
    expect(page.locator("#data-steps")).to_contain_text("37")
    page.get_by_label("Method").select_option("clip")
    expect(page.locator("#data-cleaned")).to_contain_text("Eigenvalue clipping")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the covariance").click()

    assert download.value.suggested_filename == "my prices-covariance.csv"
    head, *rows = csv.reader(io.StringIO(download.value.path().read_text("utf-8-sig")))
    assert head[1:] == [row[0] for row in rows] == ["'=1+1", *NAMES[1:]]
    expected = rmtcov.clean(rmtcov.read(CONTENT, start="2020-02-03"), "clip").covariance
    np.testing.assert_allclose(np.array([row[1:] for row in rows], float), expected, rtol=1e-9)


def test_an_upload_is_not_visible_to_another_browser(new_tab):
    owner, stranger = new_tab(), new_tab()
    page = open_page(owner)
    with page.expect_request("**/_api/data") as sent:
        upload(page, CONTENT)
    expect(page.locator("#data-n")).to_contain_text("4")
    settle(page)
    token = sent.value.post_data_json["token"]

    # The stranger's page is handed the owner's token, for results that are already computed.
    other = open_page(stranger)
    other.route("**/_data/upload", lambda route: route.fulfill(body=token))
    upload(other, b"anything")
    expect(other.locator("#data-problem")).to_contain_text("no longer on the server")
    assert "Délta" not in other.content()
    for tab, status in ((owner, 200), (stranger, 400)):
        reply = tab.context.request.post(tab.url + "_data/covariance", data={"token": token})
        assert (reply.status, "Délta" in reply.text()) == (status, status == 200)


def test_a_dropped_ambiguous_file_points_to_the_control_that_settles_it(tab):
    page = open_page(tab)
    text = PRICES.map(lambda price: f"{price:,.0f}").to_csv(sep="\t")
    dropped = page.evaluate_handle(
        "text => { const d = new DataTransfer(); d.items.add(new File([text], 'p')); return d; }",
        text,
    )
    page.dispatch_event(".data-drop", "drop", {"dataTransfer": dropped})
    expect(page.locator("#data-problem")).to_contain_text("thousands separator")
    expect(page.locator("#test")).to_be_hidden()
    page.locator("[data-wanted]").get_by_label("Decimal mark").select_option("point")
    expect(page.locator("#data-n")).to_contain_text("4")
    expect(page.locator("#data-problem")).to_be_hidden()
    page.get_by_text("Choose series").click()
    page.get_by_label("Gamma").uncheck()
    expect(page.locator("#data-n")).to_contain_text("3")


def test_an_example_waits_its_turn_on_a_dark_phone_and_leads_to_the_explorer(new_tab):
    tab = new_tab(viewport=PHONE, color_scheme="dark")
    page = open_page(tab)
    refusals = []

    def busy_once(route):
        refusals.append(route.request.post_data_json)
        route.fulfill(json={"busy": True})

    page.route("**/_api/data", busy_once, times=1)
    page.get_by_role("button", name="Simulated: memory").click()
    expect(page.locator("#data-answer-kind")).to_contain_text("Two sectors with memory")
    settle(page)
    assert len(refusals) == 1
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert tab.serious_violations() == []
    link = page.locator("#data-winner").get_attribute("href")
    assets = from_values(split_query(link.removeprefix("./"))).scenario.assets
    np.testing.assert_allclose([*assets.variances, assets.tau], [1, 4, 2], rtol=0.1)


@pytest.mark.slow
def test_the_wave_is_found_and_each_mode_can_be_chosen_by_keyboard(tab):
    page = open_page(tab)
    page.get_by_role("button", name="Simulated: a wave").click()
    expect(page.locator("#data-answer-modes")).to_contain_text("wave of 16")
    expect(page.locator("#data-modes")).to_contain_text("passes the series")
    page.get_by_role("button", name="Slowest mode").press("Enter")
    expect(page.locator("#data-modes")).to_contain_text("most persistent combination in time")
    with tab.context.expect_page() as opened:
        page.click("#data-transition")
    expect(opened.value.locator("main")).to_contain_text("Your data")
    assert from_values(split_query(opened.value.url.partition("?")[2])).scenario.whitened


def faulty_levels():
    """A split, and a spread that goes below zero."""
    table = prices(n=6).assign(Spread=lambda table: table.pop("S5") - table.S0.median())
    table.iloc[200:, 2] /= 3
    return table.to_csv().encode()


@pytest.mark.slow
def test_advice_takes_one_click_and_the_page_comes_back_as_it_was_left(tab):
    page = open_page(tab)
    upload(page, faulty_levels())
    page.locator("#data-warnings").get_by_role("button", name="Set Values to changes").click()
    page.get_by_role("button", name="Exclude S2").click()
    page.get_by_label("Standardise").check()
    page.get_by_label("Lag t").fill("3")
    page.get_by_label("Method").select_option("clip")

    def is_as_left():
        expect(page.locator("#data-name")).to_have_text("my prices.csv")
        expect(page.locator("#data-preview")).to_contain_text("Left out, as asked: S2")
        expect(page.locator("#data-preview")).to_contain_text("Standardised each series")
        expect(page.get_by_label("Values", exact=True)).to_have_value("changes")
        expect(page.get_by_label("Method")).to_have_value("clip")
        expect(page.locator("#data-lagged")).to_contain_text("3 working days apart")

    is_as_left()
    page.reload()
    is_as_left()
    page.get_by_role("link", name="Gallery").click()
    page.wait_for_url("**/gallery")
    page.go_back()
    is_as_left()
    page.get_by_role("link", name="Gallery").click()
    page.get_by_role("link", name="Your data").click()
    is_as_left()

    tab.context.clear_cookies()  # To the server, the file is now as good as expired.
    page.reload()
    expect(page.locator("#data-problem")).to_contain_text("no longer on the server")
    page.reload()
    page.wait_for_selector("[data-phase=empty]")


@pytest.mark.slow
def test_the_report_draws_offline_and_names_stay_text(new_tab, tmp_path):
    page = open_page(new_tab())
    upload(page, CONTENT)
    page.locator("#data-signals-eigenvalues-graph").hover()
    # Plotly's icons share a class name with ours, which once painted them over.
    expect(page.locator(".modebar svg").first).to_have_css("background-color", "rgba(0, 0, 0, 0)")
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the report").click()
    assert download.value.suggested_filename == "my prices-report.html"
    download.value.save_as(path := tmp_path / "report.html")

    offline = new_tab(path.as_uri(), offline=True, viewport=PHONE, color_scheme="dark")
    report = offline.open()
    expect(report.locator(".graph.js-plotly-plot")).to_have_count(report.locator("figure").count())
    expect(report.locator(".heatmap .ytick text")).to_have_count(len(NAMES))
    expect(report.locator("th").nth(2)).to_have_text(NAMES[1])
    expect(report.locator("#command")).to_contain_text("rmtcov analyze 'my prices.csv'")
    assert report.locator("a").count() == 0
    assert report.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]


@pytest.mark.slow
def test_binary_files_are_read_on_the_page(tab):
    matlab = io.BytesIO()
    savemat(matlab, {"prices": PRICES.to_numpy()[:40]})
    page = open_page(tab)
    for content, steps in (
        (PRICES.to_parquet(), "59"),
        (workbook({"Prices": PRICES[:50]}), "49"),
        (matlab.getvalue(), "39"),
    ):
        upload(page, content)
        expect(page.locator("#data-steps")).to_contain_text(steps)
        settle(page)
    upload(page, PRICES.to_parquet()[:-20])
    expect(page.locator("#data-problem")).to_contain_text("Parquet")
