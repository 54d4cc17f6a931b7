"""A cap on heavy work, so that a web worker always has threads and CPU left for the sliders."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from .config import settings

# True in the warm-up, which has no browser to ask again and so waits its turn.
patient = ContextVar("patient", default=False)
_holding = ContextVar("holding", default=False)


class Busy(Exception):
    """The work cannot start now. Nothing is wrong: ask again in a moment."""

    def __init__(self, message: str = "The server is busy; trying again shortly.") -> None:
        super().__init__(message)


@cache
def _slots(count: int) -> threading.Semaphore:
    return threading.Semaphore(count)


@contextmanager
def heavy() -> Iterator[None]:
    """Hold one of this worker's slots, or raise `Busy` at once. Nested uses share the slot."""
    if _holding.get():
        yield
        return
    slots = _slots(settings().heavy_slots)
    if not slots.acquire(blocking=patient.get()):
        raise Busy
    mark = _holding.set(True)
    try:
        yield
    finally:
        _holding.reset(mark)
        slots.release()
