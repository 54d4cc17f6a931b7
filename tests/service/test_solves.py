import os
import threading
from functools import partial
from unittest.mock import Mock

import pytest

from rmtcov import NotConverged, Scenario, jit
from rmtcov.service import Working, cached, offload, patiently, report_progress, solve, solves
from rmtcov.service.jobs import polling
from rmtcov.service.solves import is_cheap
from tests.service import chores
from tests.service.processes import until

LAGGED = {"kind": "lagged", "lag": 1}


def where(scenario):
    return os.getpid()


@pytest.mark.parametrize(
    "changes",
    [
        {"r": 1e9},
        {"assets": {"tau": 1e4}},
        {"assets": {"variances": [1] * 20}},
        {"assets": {"variances": [1e-8, 1]}},
        {"assets": {"kind": "power-law", "mu": 2, "lambda_min": 0.3}},
        {"distribution": {"kind": "student-per-step", "mu": 3}},
        {"estimator": LAGGED | {"lag": 100}},
        {"r": 10, "estimator": LAGGED | {"lag": 30}},
        {"estimator": LAGGED | {"ewma": 100}},
        {"estimator": LAGGED | {"finite_lag": True}},
    ],
)
def test_whatever_is_not_listed_is_costly(changes):
    ordinary = {"r": 0.5, "assets": {"tau": 2}, "estimator": LAGGED}
    assert is_cheap(Scenario.from_dict(ordinary))
    assert not is_cheap(Scenario.from_dict(ordinary | changes))


def test_only_a_light_function_of_a_cheap_scenario_stays_in_the_web_worker(configure):
    assert solve(where, Scenario(r=0.5), light=True) == os.getpid()
    assert solve(where, Scenario(r=0.6)) != os.getpid()
    assert solve(where, Scenario(r=1e9), light=True) != os.getpid()


@pytest.fixture
def ask(new_server, monkeypatch):
    """Asks once for a background job: gives its result, its error or `Working`."""
    monkeypatch.setattr(polling, "_FIRST_WAIT_SECONDS", 0)
    server = new_server()

    def once(compute):
        with server.test_request_context():
            try:
                return cached("a", 1, compute, background=True)
            except Exception as error:
                return error

    return once


@pytest.mark.parametrize("cache_mb", [0, 10])
def test_a_slow_job_runs_once_however_often_it_is_asked_for(ask, configure, cache_mb):
    configure(cache_mb=cache_mb)
    finish = threading.Event()
    compute = Mock(side_effect=lambda: finish.wait() and "result")
    assert all(isinstance(ask(compute), Working) for _ in range(3))
    finish.set()
    until(lambda: ask(compute) == "result")
    assert compute.call_count == 1


def test_another_worker_learns_of_a_slow_failure_without_repeating_it(ask):
    compute = Mock(side_effect=NotConverged("at the tip"))
    for _ in range(2):
        until(lambda: isinstance(ask(compute), NotConverged))
        polling._table.clear()
    assert compute.call_count == 1


def test_a_page_is_told_of_the_compiler_even_if_another_worker_has_cached_its_picture(
    new_server, monkeypatch
):
    server, finish = new_server(), threading.Event()
    solve(where, Scenario(r=0.5), light=True)
    monkeypatch.setattr(solves, "_solver_ready", threading.Event())
    monkeypatch.setattr(solves, "load_solver", finish.wait)
    monkeypatch.setattr(jit, "is_compiling", Mock(side_effect=[True, False]))
    try:
        for _ in range(2):
            with server.test_request_context(), pytest.raises(Working, match="happens once"):
                solve(where, Scenario(r=0.5), light=True)
    finally:
        finish.set()


def test_a_patient_request_waits(ask):
    with patiently():
        assert ask(lambda: threading.Event().wait(0.3) or "result") == "result"


def test_a_page_hears_how_far_a_runner_has_got(ask, tmp_path):
    work = partial(offload, halfway, tmp_path / "end")
    until(lambda: str(ask(work)) == "Still working, 50% done.")
    (tmp_path / "end").touch()
    until(lambda: ask(work) == 0)


def halfway(end):
    report_progress(1, 2)
    return chores.hold(end.with_name("a"), 0, end)
