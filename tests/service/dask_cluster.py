"""A Dask scheduler and two workers, which a test can hold still and kill."""

import os
import sys
from contextlib import ExitStack, contextmanager

from distributed import Client

from tests.service.processes import PATIENCE, Process, free_port, until


def _dask(folder, *words, port=None):
    command = [sys.executable, "-m", "dask", *words, "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0"]
    return Process(folder, command, port, {"DASK_TEMPORARY_DIRECTORY": str(folder)})


class Cluster(ExitStack):
    def __init__(self, folder):
        super().__init__()
        port = free_port()
        self.url = f"tcp://127.0.0.1:{port}"
        self.scheduler = _dask(folder, "scheduler", "--port", port, port=port)
        words = ("worker", self.url, "--nthreads", 1, "--no-nanny")
        self._workers = [_dask(folder, *words) for _ in range(2)]

    def __enter__(self):
        with ExitStack() as stack:
            for process in (self.scheduler, *self._workers):
                stack.enter_context(process)
            self.client = stack.enter_context(Client(self.url, set_as_default=False))
            self.client.wait_for_workers(2, timeout=PATIENCE)
            by_pid = {worker.process.pid: worker for worker in self._workers}
            self._alive = {name: by_pid[pid] for name, pid in self.client.run(os.getpid).items()}
            self.push(stack.pop_all())
        return self

    @contextmanager
    def held(self):
        """No task can finish in here, so a fault is sure to strike in the middle of one."""
        for worker in self._alive.values():
            worker.process.suspend()
        try:
            yield
        finally:
            for worker in self._alive.values():
                worker.process.resume()

    def await_task(self):
        """The name of a worker that has been given a task."""
        return until(lambda: [name for name, task in self.client.processing().items() if task])[0]

    def kill_busy_worker(self):
        self._alive.pop(self.await_task()).kill()
