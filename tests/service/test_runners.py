import dataclasses
import math
import os
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
import pytest

import rmtcov
from rmtcov.service import LIMITS, Busy, Refused, heavy, offload, run_batch, runners
from rmtcov.simulation import batch_size

pytestmark = pytest.mark.usefixtures("configure")


def elsewhere(function, *arguments):
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(function, *arguments).result()


def test_a_job_runs_in_a_reused_process_of_lower_priority():
    pid = offload(os.getpid)
    assert offload(print, "noise on stdout") is None
    assert offload(os.getpid) == pid != os.getpid()
    assert psutil.Process(pid).nice() > psutil.Process().nice()
    runners.retire()
    assert not psutil.pid_exists(pid)


def test_a_jobs_exception_is_raised_as_it_was():
    with pytest.raises(rmtcov.ScenarioError) as caught:
        offload(rmtcov.Scenario.from_dict, {"r": -1})
    assert list(caught.value.problems) == ["r"]


def test_a_runner_that_dies_is_reported_and_replaced():
    with pytest.raises(Refused, match="cut short"):
        offload(os._exit, 9)
    assert offload(math.sqrt, 4) == 2


def test_a_job_is_stopped_at_the_time_limit(monkeypatch):
    monkeypatch.setattr(runners, "LIMITS", dataclasses.replace(LIMITS, job_seconds=0))
    monkeypatch.setattr(runners, "_WATCH_SECONDS", 0.01)
    with pytest.raises(Refused, match="took more than 0 s"):
        offload(time.sleep, 600)


def test_with_no_free_slot_only_cached_batches_are_served(configure):
    configure(heavy_slots=1)
    scenario = rmtcov.Scenario(r=1, n=4)
    size = batch_size(scenario)
    with heavy():
        second = run_batch(scenario, 3, 1)  # shares the slot that is already held
        np.testing.assert_array_equal(elsewhere(run_batch, scenario, 3, 1), second)
        with pytest.raises(Busy):
            elsewhere(run_batch, scenario, 3, 0)
    both = np.concatenate([elsewhere(run_batch, scenario, 3, 0), second])
    np.testing.assert_array_equal(both, rmtcov.simulate(scenario, 2 * size, seed=3).eigenvalues)
