"""One BLAS thread while sampling: the last bits of a product depend on how it is divided up."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from threadpoolctl import OpenBLASController, ThreadpoolController

_lock = threading.Lock()
_holders: list[Any] = []
_controller = cache(ThreadpoolController)


@contextmanager
def _in_control() -> Iterator[None]:
    """Recent threadpoolctl ignores all but the first thread to set a limit, until that is reset."""
    release = getattr(OpenBLASController, "clear_controlling_thread", lambda force: None)
    with _lock:
        release(force=True)
        yield
        release(force=True)


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """The limit belongs to the process, so only the last thread to leave lifts it.

    Limiters are kept as a stack, and the one at the bottom remembers the caller's own setting.
    """
    with _in_control():
        _holders.append(_controller().limit(limits=1, user_api="blas"))
    try:
        yield
    finally:
        with _in_control():
            limiter = _holders.pop()
            if not _holders:
                limiter.restore_original_limits()
