"""One page stays open on the whole stack while each part fails in the middle of a batch.

The stack is nginx with a path prefix, gunicorn with a password, Redis, and Dask with two workers.
"""

from contextlib import ExitStack
from types import SimpleNamespace

import numpy as np
import pytest
from playwright.sync_api import expect

import rmtcov
from layouts.links import explorer_link
from rmtcov.simulation import batch_size
from tests.browser.harness import Tab
from tests.service import processes
from tests.service.dask_cluster import Cluster

pytestmark = pytest.mark.slow

SCENARIO = rmtcov.Scenario(r=0.5, n=300, estimator=rmtcov.Lagged(lag=1))
SEED = 7
EIGENVALUES = """async () => {
    const { re, im } = (await import("./assets/explorer/run.mjs")).eigenvalues(0);
    return [Array.from(re), Array.from(im)];
}"""


@pytest.fixture(scope="module")
def stack(browser, tmp_path_factory):
    assert batch_size(SCENARIO) == 1  # so that each further sample is a request
    folder = tmp_path_factory.mktemp("stack")
    with ExitStack() as running:
        enter = running.enter_context
        redis, cluster = enter(processes.redis(folder)), enter(Cluster(folder))
        settings = {"redis_url": redis.url, "scheduler": cluster.url, "path_prefix": "/lab/rmt/"}
        web = enter(processes.Web(folder, workers=2, password="sesame", **settings))
        proxy = enter(processes.nginx(folder, web))
        tab = enter(
            Tab(browser, proxy.url, http_credentials={"username": "a", "password": "sesame"})
        )
        responses = []
        tab.page.on("response", lambda response: responses.append(response))
        page = tab.open(explorer_link(SCENARIO, samples=1, seed=SEED).removeprefix("./"))
        await_samples(page, 1)
        first_load = list(responses)
        yield SimpleNamespace(
            redis=redis, cluster=cluster, web=web, tab=tab, page=page, first_load=first_load
        )


def await_samples(page, count):
    expect(page.locator("#run-status")).to_have_text(f"{count} sample{'s' * (count > 1)}")
    page.wait_for_selector('#explorer[data-theory="done"][data-run="done"]')


def test_all_of_the_page_comes_through_the_prefix_and_scripts_come_compressed(stack):
    served = [response for response in stack.first_load if response.url.startswith("http")]
    assert all(response.url.startswith(stack.tab.url) for response in served)
    assert all(response.status < 400 for response in served)
    (plotly,) = [response for response in served if "plotly" in response.url.rpartition("/")[2]]
    assert plotly.headers["content-encoding"] in ("gzip", "zstd")
    assert processes.session().get(stack.tab.url).status_code == 401


def test_the_page_sends_the_fields_that_the_load_benchmark_sends(stack):
    posts = {each.url.rpartition("/")[2]: each.request for each in stack.first_load}
    fields = {"theory": "link page", "batch": "link source k", "distance": "link values"}
    for route, names in fields.items():
        assert set(posts[route].post_data_json) == set(names.split())


def test_a_file_of_fifty_megabytes_gets_through_nginx(stack):
    client = processes.session(auth=("a", "sesame"))
    headers = {"Content-Type": "application/octet-stream"}
    answer = client.post(stack.tab.url + "_data/upload", bytes(50 * 2**20), headers=headers)
    assert answer.status_code == 200
    assert "Path=/lab/rmt/" in answer.headers["Set-Cookie"]


def kill_web_workers(stack):
    for worker in stack.web.workers():
        worker.kill()


def stop_redis(stack):
    stack.redis.kill()


def kill_dask_worker(stack):
    stack.cluster.kill_busy_worker()


def restart_server(stack):
    stack.web.kill()
    expect(stack.page.locator("#connection")).to_contain_text("server")
    stack.web.start()


@pytest.mark.parametrize("fault", [kill_dask_worker, kill_web_workers, stop_redis, restart_server])
def test_the_run_ends_with_the_same_eigenvalues(stack, fault):
    page = stack.page
    samples = int(page.inner_text("#run-status").split()[0]) + 1
    with stack.cluster.held():
        page.click("#one-more")
        stack.cluster.await_task()
        fault(stack)
    await_samples(page, samples)
    real, imaginary = np.array(page.evaluate(EIGENVALUES))
    truth = rmtcov.simulate(SCENARIO, samples, SEED).eigenvalues
    np.testing.assert_array_equal(real + 1j * imaginary, truth.ravel())
    expect(page.locator("#connection")).to_be_empty()
    if fault in (kill_web_workers, restart_server):
        assert any("502" in error for error in stack.tab.errors)
        stack.tab.errors.clear()
    assert stack.tab.errors == []
