"""The example notebook, in a real kernel and as the page that it converts to."""

import re

import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from docs.examples import NOTEBOOK, promised
from tests.browser.explorer import Explorer
from tests.browser.harness import Tab
from tests.service.processes import ROOT, accepts, until

pytestmark = pytest.mark.slow


def test_the_notebook_runs_explores_and_keeps_its_figures(browser, tmp_path, monkeypatch):
    for name in ("RMTCOV_CACHE_DIR", "IPYTHONDIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    client = NotebookClient(notebook, resources={"metadata": {"path": tmp_path}})
    with client.setup_kernel():
        for index, cell in enumerate(notebook.cells):
            client.execute_cell(cell, index)
        frame = notebook.cells[-1].outputs[0].data["text/html"]
        origin, port = re.search(r"(http://127\.0\.0\.1:(\d+)/)", frame).groups()
        with Tab(browser, origin, viewport={"width": 960, "height": 800}) as tab:
            tab.page.route(
                "**/notebook", lambda it: it.fulfill(body=frame, content_type="text/html")
            )
            tab.page.goto(f"{origin}notebook")
            explorer = Explorer(tab, link=None, wait=False)
            explorer.page = tab.page.frames[1]
            explorer.says("#numbers", "1.02")
            explorer.type("samples", "0").type("factor_tau-1", "10").says("#numbers", "1.13")
    until(lambda: not accepts(int(port)), patience=60)

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    printed = "".join(it.text for it in outputs if it.get("name") == "stdout")
    assert printed.splitlines() == promised(NOTEBOOK)

    del notebook.cells[-1]
    converted = tmp_path / "example.html"
    converted.write_text(HTMLExporter().from_notebook_node(notebook)[0], "utf-8")
    context = browser.new_context(offline=True)  # nbconvert's own page asks for outside scripts
    page = context.new_page()
    page.goto(converted.as_uri())
    expect(page.locator(".js-plotly-plot:has(.trace)")).to_have_count(3)
    context.close()
