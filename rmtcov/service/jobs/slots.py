"""How much work of each kind a web worker runs at once, and what one piece of it may use.

Nobody can tell beforehand what a solve or a file will cost. So all work starts at the smallest
*size*, which has slots to spare. When it outgrows a size it gives that slot back and needs one of
the next, of which there are fewer. Small work never queues behind larger, and memory stays bounded.
"""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from ..config import settings
from ..limits import LIMITS
from .polling import Busy, note_queued

_CHECK_SECONDS = 1.0  # how often a waiter asks whether its work is still wanted


@dataclass(frozen=True)
class Size:
    """Up to so many seconds of a core and bytes of memory. No `slots` means the heavy slots."""

    seconds: float = inf
    bytes: float = inf
    slots: int | None = None


# A step of a drag is the first size, with room for half a class at once on each worker. The
# analyses of an ordinary file fit in the second.
_SIZES = (Size(1.5, 200 * 2**20, 16), Size(10, 400 * 2**20, 8), Size())
# A batch is meant to take a quarter of a second, and only a large N makes it longer.
_BATCH_SIZES = (Size(2, 400 * 2**20), Size())


@dataclass(frozen=True)
class Kind:
    """A kind of work. Its `niceness` is the one that it starts with."""

    name: str
    niceness: int
    sizes: tuple[Size, ...]
    most_seconds: float
    most_bytes: int
    advice: str  # what to do about work that is past these limits


SOLVE = Kind(
    "solve", 5, _SIZES, LIMITS.solve_seconds, LIMITS.solve_bytes,
    "A shorter lag or less extreme values solve faster, and `rmtcov theory` has no such limit.",
)  # fmt: skip
ANALYSIS = Kind(
    "analysis", 5, _SIZES, LIMITS.job_seconds, LIMITS.job_bytes,
    "Try fewer series or dates, or `rmtcov analyze`, which has no such limit.",
)  # fmt: skip
# Monte Carlo never ends by itself, so it yields to new work, though not to work that is long.
BATCH = Kind(
    "batch of samples", 13, _BATCH_SIZES, LIMITS.job_seconds, LIMITS.job_bytes,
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

        def is_my_turn() -> bool:
            return self._free > 0 and self._queue[0] is ticket

        with self._changed:
            self._queue.append(ticket)
        note_queued(True)
        try:
            while wanted():
                with self._changed:
                    if self._changed.wait_for(is_my_turn, _CHECK_SECONDS):
                        self._free -= 1
                        return
            raise Busy
        finally:
            note_queued(False)
            with self._changed:
                self._queue.remove(ticket)
                self._changed.notify_all()

    def release(self) -> None:
        with self._changed:
            self._free += 1
            self._changed.notify_all()


_pools: dict[tuple[str, Size, int], Slots] = {}


def slots_for(kind: Kind, size: Size) -> Slots:
    count = size.slots or settings().heavy_slots
    return _pools.setdefault((kind.name, size, count), Slots(count))
