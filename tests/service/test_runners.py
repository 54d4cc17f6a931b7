import math
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

import numpy as np
import psutil
import pytest

import rmtcov
from rmtcov.service import Busy, Refused, offload, run_batch
from rmtcov.service.jobs import runner_process, runners
from rmtcov.service.jobs.slots import ANALYSIS, BATCH, SOLVE, Size, slots_for
from rmtcov.simulation import batch_size
from tests.service import chores
from tests.service.processes import running, until

pytestmark = pytest.mark.usefixtures("configure")


@pytest.fixture(params=["forked", "started afresh, as on Windows and macOS"])
def either_way(request, monkeypatch):
    runners.retire()
    monkeypatch.setattr(runner_process, "FORKS", request.param == "forked")
    yield
    runners.retire()


def test_a_job_runs_in_a_reused_process_of_lower_priority(either_way):
    pid = offload(os.getpid)
    assert offload(print, "noise on stdout") is None
    assert offload(os.getpid) == pid != os.getpid()
    own = psutil.Process().nice()
    assert psutil.Process(pid).nice() == min(own + 5, 19)
    assert psutil.Process(offload(os.getpid, kind=BATCH)).nice() == min(own + 13, 19)
    runners.retire()
    until(lambda: not psutil.pid_exists(pid), 60)


def test_long_work_sinks_to_the_lowest_priority_and_its_runner_gets_no_new_work(tmp_path):
    offload(chores.spin, tmp_path / "a", 1.8, subject="a")
    (pid,) = starts(tmp_path, "a")
    assert psutil.Process(pid).nice() == 19
    assert offload(os.getpid) != pid == offload(os.getpid, subject="a")


def test_a_jobs_exception_is_raised_as_it_was():
    with pytest.raises(rmtcov.ScenarioError) as caught:
        offload(rmtcov.Scenario.from_dict, {"r": -1})
    assert list(caught.value.problems) == ["r"]


def test_a_runner_that_dies_is_reported_and_replaced(either_way):
    with pytest.raises(Refused, match="cut short"):
        offload(os._exit, 9)
    assert offload(math.sqrt, 4) == 2


def test_a_template_that_dies_is_replaced():
    runner = psutil.Process(offload(os.getpid))
    template = runner.parent()
    template.kill()
    until(lambda: not running(runner) and not running(template))
    assert offload(math.sqrt, 4) == 2


def test_a_fork_that_fails_spares_the_jobs_under_way(tmp_path, monkeypatch):
    runners.retire()
    template = runner_process._Template()
    monkeypatch.setattr(runner_process, "_template", template)
    template.prepare(chores.allow_one_fork)
    with template._orders, ThreadPoolExecutor(1) as threads:
        try:
            first = threads.submit(offload, chores.hold, tmp_path / "a", 1, tmp_path / "end")
            until(lambda: starts(tmp_path, "a"))
            with pytest.raises(Refused, match="cannot start another"):
                offload(math.sqrt, 4)
            template.prepare(os.getpid)  # this fails, or starts another, if the template has ended
            assert psutil.Process(*starts(tmp_path, "a")).ppid() == template._process.pid
        finally:
            (tmp_path / "end").touch()
        assert first.result() == 1
        runners.retire()
    template._process.wait()


@pytest.mark.parametrize("sleep", [False, True], ids=["busy", "stuck"])
def test_a_job_is_stopped_at_the_time_limit(tmp_path, sleep):
    with pytest.raises(Refused, match="solve needs more than 0.05 s.*`rmtcov theory`"):
        offload(chores.spin, tmp_path / "a", 600, sleep, kind=replace(SOLVE, most_seconds=0.05))


def test_memory_is_refused_before_it_is_taken():
    with pytest.raises(Refused, match="needs more than 1 GB of memory"):
        offload(np.ones, 2**28, kind=SOLVE)
    assert offload(np.ones, 3, kind=SOLVE).sum() == 3


def test_a_job_that_nobody_wants_is_stopped(either_way, tmp_path):
    with pytest.raises(Busy):
        offload(chores.spin, tmp_path / "a", 600, True, wanted=lambda: not starts(tmp_path, "a"))
    until(lambda: not psutil.pid_exists(starts(tmp_path, "a")[0]), 60)


@pytest.mark.parametrize(
    ("code", "limit", "reason"),
    [
        ("while True: pass", {"most_seconds": 0.3}, "0.3 s"),
        ("held = b'x' * 2**27; time.sleep(600)", {"most_bytes": 100 * 2**20}, "GB of memory"),
    ],
)
def test_what_a_job_starts_counts_against_its_limits(tmp_path, monkeypatch, code, limit, reason):
    monkeypatch.setattr(runners, "_STUCK_FACTOR", 1000)  # so that the wall clock does not stop it
    with pytest.raises(Refused, match=reason):
        offload(chores.delegate, tmp_path / "a", code, kind=replace(ANALYSIS, **limit))
    until(lambda: has_ended(*starts(tmp_path, "a")), 60)


@pytest.mark.parametrize("killed", [False, True], ids=["unwanted", "runner killed"])
def test_what_a_job_starts_ends_with_it(either_way, tmp_path, killed):
    runner = []

    def wanted():
        if killed and starts(tmp_path, "a") and not runner:
            runner.append(psutil.Process(*starts(tmp_path, "a")).parent())
            runner[0].kill()
        return killed or not starts(tmp_path, "a")

    with pytest.raises(Refused if killed else Busy):
        offload(chores.delegate, tmp_path / "a", "time.sleep(600)", wanted=wanted)
    until(lambda: has_ended(*starts(tmp_path, "a")), 60)


def has_ended(pid):
    try:
        return not running(psutil.Process(pid))
    except psutil.NoSuchProcess:
        return True


def starts(folder, name):
    return [int(file.suffixes[0][1:]) for file in folder.glob(f"{name}.*.pid")]


def test_large_work_takes_turns_and_small_work_passes_it(configure, tmp_path):
    configure(heavy_slots=1)
    kind = replace(ANALYSIS, sizes=(Size(bytes=30 * 2**20, slots=1), Size()))
    run, large = partial(offload, kind=kind), slots_for(kind, Size())
    with ThreadPoolExecutor(2) as threads:
        try:
            first = threads.submit(run, chores.hold, tmp_path / "a", 50, tmp_path / "end")
            until(lambda: not large._free)
            second = threads.submit(run, chores.hold, tmp_path / "b", 50, tmp_path / "end")
            until(lambda: large._queue)
            until(lambda: not any(map(psutil.pid_exists, starts(tmp_path, "b"))), 60)
            assert run(math.sqrt, 4) == 2
        finally:
            (tmp_path / "end").touch()
    assert (first.result(), second.result()) == (50, 50)
    assert len(starts(tmp_path, "a")) == 1


def test_batches_add_up_to_the_librarys_run():
    scenario = rmtcov.Scenario(r=1, n=4)
    batches = [run_batch(scenario, 3, k) for k in range(3)]
    truth = rmtcov.simulate(scenario, 3 * batch_size(scenario), seed=3).eigenvalues
    np.testing.assert_array_equal(np.concatenate(batches), truth)
    assert len(batches[0]) == 1
