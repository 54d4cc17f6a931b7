"""Sends Monte Carlo to a Dask scheduler, and gives it back if the cluster cannot do it."""

import threading
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from ...errors import ScenarioError
from ..limits import Refused
from ..outage import Outage
from .polling import Busy, still_wanted
from .runners import offload
from .slots import BATCH

T = TypeVar("T")

_PATIENCE_SECONDS = 2
_SILENCE_SECONDS = 15  # a scheduler answers nothing while it imports rmtcov for its first task


def on_cluster(address: str, function: Callable[..., T], *arguments: Any) -> T | None:
    """`function(*arguments)`, or None if the caller has to compute it after all."""
    cluster, outcome = _cluster(address), None
    if not cluster.outage:
        with cluster.outage.absorbing(Exception):
            outcome = cluster.call(function, *arguments)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


class _Cluster:
    def __init__(self, address: str) -> None:
        self.outage = Outage("The Dask cluster", "Monte Carlo runs on this machine")
        self._address = address
        self._client: Any = None
        self._connecting = threading.Lock()

    def call(self, function: Callable[..., T], *arguments: Any) -> T | Exception:
        """Raises only the cluster's faults. If a worker dies, Dask itself moves the job."""
        client, wanted = self._connect(), still_wanted()
        _require_workers(client)
        future = client.submit(_on_worker, function, *arguments, pure=False)
        try:
            while wanted():
                try:
                    return future.result(timeout=_PATIENCE_SECONDS)
                except (ScenarioError, Refused) as error:
                    return error
                except TimeoutError:
                    _require_workers(client)
            return Busy()
        finally:
            future.release()

    def _connect(self) -> Any:
        with self._connecting:
            if self._client is not None and self._client.status != "running":
                lost, self._client = self._client, None
                lost.close(timeout=_PATIENCE_SECONDS)
            if self._client is None:
                self._client = _new_client(self._address)
            return self._client


def _new_client(address: str) -> Any:
    from distributed import Client

    return Client(address, loop=_event_loop(), timeout=_PATIENCE_SECONDS, set_as_default=False)


@cache
def _event_loop() -> Any:
    """One for all clients: one that fails to connect would never close a loop of its own."""
    from distributed.utils import LoopRunner

    runner = LoopRunner()
    runner.start()
    return runner.loop


def _require_workers(client: Any) -> None:
    if not client.sync(client.scheduler.ncores, callback_timeout=_SILENCE_SECONDS):
        raise ConnectionError("the scheduler has no workers")


def _on_worker(function: Callable[..., T], *arguments: Any) -> T:
    """Dask cannot stop a running task, and only marks it. So the task, too, uses a runner."""
    from distributed import get_worker

    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    return offload(function, *arguments, kind=BATCH, wanted=lambda: task.state != "cancelled")


_cluster = cache(_Cluster)
