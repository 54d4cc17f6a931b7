"""gunicorn with two workers."""

import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests

from tests.service.processes import running, small_app, until


@pytest.fixture(scope="module")
def web(tmp_path_factory):
    with small_app(tmp_path_factory.mktemp("web"), workers=2, heavy_slots=1) as server:
        yield server


def computations(web, x):
    lines = (web.folder / "computed.txt").read_text().splitlines()
    return [int(line.split()[1]) for line in lines if line.startswith(f"{x} ")]


def ask_to_sleep(web):
    connection = socket.create_connection(("127.0.0.1", web.port))
    connection.sendall(b"GET /sleep HTTP/1.1\r\nHost: localhost\r\n\r\n")
    return connection


def test_thirty_identical_cold_requests_compute_once(web):
    with ThreadPoolExecutor(30) as clients:
        answers = list(clients.map(lambda _: web.get("square", x=3, seconds=0.5).text, range(30)))
    assert answers == ["9"] * 30
    assert len(computations(web, 3)) == 1


def test_heavy_work_is_capped_leaves_room_for_sliders_and_stops_with_its_tab(web):
    tabs = [ask_to_sleep(web) for _ in range(30)]
    until(web.runners)
    assert web.get("square", x=4).text == "16"
    assert len(web.runners()) <= 2
    for tab in tabs:
        tab.close()
    until(lambda: not web.runners())


def test_a_killed_worker_leaves_no_runner_and_no_claim_behind(web):
    with ask_to_sleep(web):
        (runner,) = until(web.runners)
        runner.parent().kill()
        until(lambda: not running(runner))
    web.get("square", x=0)
    with ThreadPoolExecutor(1) as client:
        doomed = client.submit(web.get, "square", x=5, seconds=600)
        (pid,) = until(lambda: computations(web, 5))
        next(worker for worker in web.workers() if worker.pid == pid).kill()
        with pytest.raises(requests.ConnectionError):
            doomed.result()
    assert web.get("square", x=5).text == "25"
