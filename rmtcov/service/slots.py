"""How much work of each kind a web worker runs at once, and what one piece of it may use.

Nobody can tell beforehand what a solve or a file will cost. So all work starts as *small*, with
slots to spare. Once it has proved *large* it gives its slot back and needs one of a few others.
Small work therefore never queues behind large work, and memory stays bounded.
"""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from .config import settings
from .jobs import Busy, queueing
from .limits import LIMITS

SMALL_BYTES = 400 * 2**20  # what small work may add to its runner
_SMALL_SLOTS = 8  # about as many as start within seconds of each other when a class shares a link
_CHECK_SECONDS = 0.2


@dataclass(frozen=True)
class Kind:
    """A kind of work. Times are seconds of one core."""

    name: str
    niceness: int
    small_seconds: float
    most_seconds: float
    most_bytes: int
    advice: str  # what to do about work that is past these limits


SOLVE = Kind(
    "solve", 10, 10, LIMITS.solve_seconds, LIMITS.solve_bytes,
    "A shorter lag or less extreme values solve faster, and `rmtcov theory` has no such limit.",
)  # fmt: skip
ANALYSIS = Kind(
    "analysis", 10, 10, LIMITS.job_seconds, LIMITS.job_bytes,
    "Try fewer series or dates, or `rmtcov analyze`, which has no such limit.",
)  # fmt: skip
# Monte Carlo never ends by itself, so it yields to the work that someone is waiting for.
BATCH = Kind(
    "batch of samples", 15, 2, LIMITS.job_seconds, LIMITS.job_bytes,
    "Try a smaller N, or `rmtcov simulate`, which has no such limit.",
)  # fmt: skip


class Slots:
    """A semaphore that serves in order of arrival, and that a waiter can leave."""

    def __init__(self, count: int) -> None:
        self._free = count
        self._queue: deque[object] = deque()
        self._changed = threading.Condition()

    def take_if_free(self) -> bool:
        with self._changed:
            free = self._free > len(self._queue)
            self._free -= free
            return free

    def take(self, wanted: Callable[[], bool]) -> None:
        """Wait for a slot; raise `Busy` if the work stops being wanted."""
        ticket = object()
        with self._changed:
            self._queue.append(ticket)
        try:
            with queueing():
                while wanted():
                    with self._changed:
                        if self._changed.wait_for(
                            lambda: self._free and self._queue[0] is ticket, _CHECK_SECONDS
                        ):
                            self._free -= 1
                            return
            raise Busy
        finally:
            with self._changed:
                self._queue.remove(ticket)
                self._changed.notify_all()

    def release(self) -> None:
        with self._changed:
            self._free += 1
            self._changed.notify_all()


_pools: dict[tuple[str, int], Slots] = {}


def _slots(name: str, count: int) -> Slots:
    return _pools.setdefault((name, count), Slots(count))


def small_slots(kind: Kind) -> Slots:
    return _slots(kind.name, settings().heavy_slots if kind.name == BATCH.name else _SMALL_SLOTS)


def large_slots(kind: Kind) -> Slots:
    return _slots(f"large {kind.name}", settings().heavy_slots)
