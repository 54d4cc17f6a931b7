"""Sends work to a Dask scheduler, and gives it back if the cluster cannot do it."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError
from functools import cache
from typing import Any, TypeVar

from ..errors import ScenarioError
from .connection import watch_browser
from .limits import LIMITS
from .outage import Outage

T = TypeVar("T")

_PATIENCE_SECONDS = 2


def on_cluster(address: str, function: Callable[..., T], *arguments: Any) -> T | None:
    """`function(*arguments)`, or None if the caller has to compute it after all."""
    cluster = _cluster(address)
    if not cluster.outage:
        with cluster.outage.absorbing(Exception, CancelledError):
            return cluster.call(function, *arguments)
    return None


class _Cluster:
    def __init__(self, address: str) -> None:
        self.outage = Outage("The Dask cluster", "Monte Carlo runs on this machine")
        self._address = address
        self._client: Any = None
        self._connecting = threading.Lock()

    def call(self, function: Callable[..., T], *arguments: Any) -> T | None:
        """Dask itself moves the job to another worker if the first one dies."""
        client, browser_left = self._connect(), watch_browser()
        deadline = time.monotonic() + LIMITS.job_seconds
        _require_workers(client)
        future = client.submit(function, *arguments, pure=False)
        try:
            while True:
                try:
                    return future.result(timeout=_PATIENCE_SECONDS)
                except ScenarioError:  # no fault of the cluster; the caller will meet it too
                    return None
                except TimeoutError:
                    if time.monotonic() > deadline:
                        raise
                if browser_left():
                    return None
                _require_workers(client)
        finally:
            future.release()

    def _connect(self) -> Any:
        from distributed import Client

        with self._connecting:
            if self._client is not None and self._client.status != "running":
                lost, self._client = self._client, None
                lost.close(timeout=_PATIENCE_SECONDS)
            if self._client is None:
                self._client = Client(
                    self._address, timeout=_PATIENCE_SECONDS, set_as_default=False
                )
            return self._client


def _require_workers(client: Any) -> None:
    if not client.sync(client.scheduler.ncores, callback_timeout=_PATIENCE_SECONDS):
        raise ConnectionError("the scheduler has no workers")


_cluster = cache(_Cluster)
