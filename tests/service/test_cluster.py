"""A real Dask scheduler and workers, behind the server and behind `rmtcov simulate`."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np
import pytest
from distributed import Client

import rmtcov
from rmtcov.cli import main
from rmtcov.simulation import batch_size
from tests.service import processes
from tests.service.processes import until

SCENARIO = rmtcov.Scenario(r=0.5, n=60, estimator=rmtcov.Lagged(lag=1))
SIZE = batch_size(SCENARIO)


@pytest.fixture(scope="module")
def truth():
    return rmtcov.simulate(SCENARIO, samples=3 * SIZE, seed=5).eigenvalues


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as stack:
        scheduler = stack.enter_context(processes.dask_scheduler(tmp_path))
        workers = [stack.enter_context(processes.dask_worker(tmp_path, scheduler)) for _ in "ab"]
        client = stack.enter_context(Client(scheduler.url, set_as_default=False))
        client.wait_for_workers(2, timeout=processes.PATIENCE)
        yield scheduler, workers, client


def kill_a_busy_worker(workers, client, work):
    """Return `work()`, during which a worker dies while holding one of its tasks."""
    pids = client.run(os.getpid)
    by_pid = {worker.process.pid: worker for worker in workers}
    for worker in workers:
        worker.process.suspend()  # so that no task can finish before it has been seen
    with ThreadPoolExecutor(1) as thread:
        result = thread.submit(work)
        try:
            busy = until(lambda: [name for name, tasks in client.processing().items() if tasks])
            by_pid.pop(pids[busy[0]]).kill()
        finally:
            for survivor in by_pid.values():
                survivor.process.resume()
        return result.result()


def test_the_servers_batches_survive_the_loss_of_a_worker_and_then_of_the_cluster(
    cluster, truth, tmp_path
):
    scheduler, workers, client = cluster

    def batch(k):
        answer = web.get("batch", scenario=json.dumps(SCENARIO.to_dict()), seed=5, k=k)
        return np.frombuffer(answer.content, complex).reshape(SIZE, -1)

    with processes.small_app(tmp_path, workers=1, scheduler=scheduler.url) as web:
        rows = [kill_a_busy_worker(workers, client, lambda: batch(0)), batch(1)]
        assert web.runners() == []
        client.close()
        scheduler.kill()
        rows.append(batch(2))
        assert "Dask cluster is unavailable" in web.log
    np.testing.assert_array_equal(np.concatenate(rows), truth)


def test_the_command_line_gives_the_same_eigenvalues_though_a_worker_dies(
    cluster, truth, tmp_path, capsys
):
    scheduler, workers, client = cluster
    file = tmp_path / "scenario.json"
    file.write_text(json.dumps(SCENARIO.to_dict()))
    words = f"simulate {file} --json --samples {SIZE} --seed 5 --scheduler {scheduler.url}".split()
    assert kill_a_busy_worker(workers, client, lambda: main(words)) == 0
    pairs = np.array(json.loads(capsys.readouterr().out)["eigenvalues"])
    np.testing.assert_array_equal(pairs @ [1, 1j], truth[:SIZE])
