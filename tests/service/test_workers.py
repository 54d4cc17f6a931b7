"""gunicorn with two workers."""

from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
import requests

from rmtcov.jit import COMPILING
from rmtcov.service.jobs.polling import ABANDONED_SECONDS
from tests.service.processes import Web, running, session, small_app, until


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    with small_app(tmp_path_factory.mktemp("web"), workers=2, heavy_slots=1) as server:
        yield server


def computations(web, x):
    lines = (web.folder / "computed.txt").read_text().splitlines()
    return [int(line.split()[1]) for line in lines if line.startswith(f"{x} ")]


def runner_of(web, name):
    (file,) = until(lambda: list(web.folder.glob(f"{name}.*.pid")))
    return psutil.Process(int(file.suffixes[0][1:]))


def test_thirty_identical_cold_requests_compute_once(web):
    with ThreadPoolExecutor(30) as clients:
        answers = list(clients.map(lambda _: web.get("square", x=3, seconds=0.5).text, range(30)))
    assert answers == ["9"] * 30
    assert len(computations(web, 3)) == 1


def test_a_job_says_that_it_is_working_and_ends_when_nobody_asks(web):
    answer = web.get("spin", name="left", sleep=1)
    assert (answer.status_code, answer.text[:13]) == (429, "Still working")
    runner = runner_of(web, "left")
    assert web.get("square", x=4).text == "16"
    until(lambda: not running(runner), 60)


@pytest.mark.slow
def test_a_job_lives_on_while_only_another_worker_is_asked(tmp_path):
    """Two servers on one cache stand for two workers, since a test cannot choose its worker."""
    with small_app(tmp_path, workers=1) as first, small_app(tmp_path, workers=1) as second:
        job = {"name": "shared", "sleep": 1, "seconds": ABANDONED_SECONDS + 3}
        first.get("spin", **job)
        assert second.result("spin", **job).text == "done"
    assert len(list(tmp_path.glob("shared.*.pid"))) == 1


def test_a_killed_worker_leaves_no_runner_and_no_claim_behind(web):
    web.get("spin", name="orphan", sleep=1)
    runner = runner_of(web, "orphan")
    template = runner.parent()
    template.parent().kill()
    until(lambda: not running(runner) and not running(template), 60)
    web.get("square", x=0)
    with ThreadPoolExecutor(1) as client:
        doomed = client.submit(web.get, "square", x=5, seconds=600)
        (pid,) = until(lambda: computations(web, 5))
        next(worker for worker in web.workers() if worker.pid == pid).kill()
        with pytest.raises(requests.ConnectionError):
            doomed.result()
    assert web.get("square", x=5).text == "25"


def test_a_job_whose_runner_was_killed_is_tried_afresh(tmp_path):
    with small_app(tmp_path, workers=1) as web:
        job = {"name": "killed", "sleep": 1}
        web.get("spin", **job)
        runner = runner_of(web, "killed")
        runner.kill()
        assert "cut short" in web.result("spin", **job).text
        assert web.get("spin", **job).status_code == 429
        until(lambda: len(list(tmp_path.glob("killed.*.pid"))) == 2)


@pytest.mark.slow
def test_a_server_that_must_compile_says_so_even_for_a_picture_that_is_cached(tmp_path):
    def ask(web):
        link = "r=0.5&n=20&assets.tau=2&estimator=lagged&estimator.lag=1"
        return session().post(web.url + "_api/theory", json={"link": link}).json()

    with Web(tmp_path, workers=1) as web:
        until(lambda: "panels" in ask(web))
    web.env |= {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    web.env["NUMBA_CACHE_DIR"] = str(tmp_path / "numba")
    with web:
        until(lambda: ask(web)["working"] == COMPILING)
