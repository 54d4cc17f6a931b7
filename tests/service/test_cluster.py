"""A real Dask scheduler and workers, behind the server and behind `rmtcov simulate`."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import psutil
import pytest

import rmtcov
from rmtcov.cli import main
from rmtcov.service import Busy
from rmtcov.service.jobs import cluster as service_cluster
from rmtcov.simulation import batch_size
from tests.service import chores, processes
from tests.service.dask_cluster import Cluster
from tests.service.processes import until

SCENARIO = rmtcov.Scenario(r=0.5, n=60, estimator=rmtcov.Lagged(lag=1))
SIZE = batch_size(SCENARIO)


@pytest.fixture(scope="module")
def truth():
    return rmtcov.simulate(SCENARIO, samples=3 * SIZE, seed=5).eigenvalues


@pytest.fixture
def cluster(tmp_path):
    with Cluster(tmp_path) as running:
        yield running


def losing_a_worker(cluster, work):
    with ThreadPoolExecutor(1) as thread:
        with cluster.held():
            result = thread.submit(work)
            cluster.kill_busy_worker()
        return result.result()


def test_the_servers_batches_survive_the_loss_of_a_worker_and_then_of_the_cluster(
    cluster, truth, tmp_path
):
    def batch(k):
        answer = web.result("batch", scenario=json.dumps(SCENARIO.to_dict()), seed=5, k=k)
        return np.frombuffer(answer.content, complex).reshape(-1, SCENARIO.n)

    with processes.small_app(tmp_path, workers=1, scheduler=cluster.url) as web:
        rows = [losing_a_worker(cluster, lambda: batch(0)), batch(1)]
        assert web.runners() == []
        cluster.client.close()
        cluster.scheduler.kill()
        rows.append(batch(2))
        assert "Dask cluster is unavailable" in web.log
    np.testing.assert_array_equal(np.concatenate(rows), truth)


@pytest.mark.slow
def test_a_batch_that_nobody_wants_stops_on_the_clusters_worker(cluster, tmp_path, monkeypatch):
    def started():
        return list(tmp_path.glob("unwanted.*.pid"))

    monkeypatch.setattr(service_cluster, "still_wanted", lambda: lambda: not started())
    with pytest.raises(Busy):
        service_cluster.on_cluster(cluster.url, chores.spin, "unwanted", 600, True)
    until(lambda: not psutil.pid_exists(int(started()[0].suffixes[0][1:])), 60)
    count_tasks = partial(cluster.client.run, lambda dask_worker: dask_worker.state.executing_count)
    until(lambda: not any(count_tasks().values()))
    service_cluster._cluster(cluster.url)._client.close()


def test_failing_to_connect_leaves_no_threads_or_descriptors(monkeypatch):
    def held_after(attempts):
        for _ in range(attempts):
            with pytest.raises(OSError):
                service_cluster._Cluster(f"tcp://127.0.0.1:{port}").call(abs, 1)
        return threading.active_count() + psutil.Process().num_fds()

    monkeypatch.setattr(service_cluster, "_PATIENCE_SECONDS", 0.1)
    port = processes.free_port()
    before = held_after(1)
    assert held_after(8) < before + 8  # each would leave four


def test_the_command_line_gives_the_same_eigenvalues_though_a_worker_dies(
    cluster, truth, tmp_path, capsys
):
    file = tmp_path / "scenario.json"
    file.write_text(json.dumps(SCENARIO.to_dict()))
    words = f"simulate {file} --json --samples {SIZE} --seed 5 --scheduler {cluster.url}".split()
    assert losing_a_worker(cluster, lambda: main(words)) == 0
    pairs = np.array(json.loads(capsys.readouterr().out)["eigenvalues"])
    np.testing.assert_array_equal(pairs @ [1, 1j], truth[:SIZE])
