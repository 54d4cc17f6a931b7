"""How often a dragging page may ask for a picture, so that a class keeps the queue short.

Let a worker serve n drags, and let a picture take w seconds once it has its turn. Each page is told
to leave w·n/u between pictures, which then fill the share u of the worker's time.
"""

import threading
import time
from collections import deque
from typing import NamedTuple

from ..jobs.polling import before_waiting

_BUSY_SHARE = 0.5  # u; the rest is for sharp pictures and first samples
_BUSY_ALONE = 1.5  # a lone page's requests overlap, since half of a solve leaves the GIL free
_RECENT_SECONDS = 1.5  # about as long as a drag
_LONGEST_TURN_SECONDS = 0.5  # after this a request stops waiting for those before it


class _Step(NamedTuple):
    """A request of a drag, and the time `since` its last. These times add up to n."""

    at: float
    page: str
    since: float


_steps: deque[_Step] = deque()
_steps_lock = threading.Lock()
_turn = threading.Lock()


class Turn:
    """Encloses a request for pictures. `page` is any name that tells one page from another.

    While other pages drag, such requests go one at a time. Threads that solve side by side pass the
    GIL back and forth dozens of times, and each time have to wait for a core.
    """

    def __init__(self, page: str, since: float = 0) -> None:
        self._page = page
        if since > 0:
            _recent_steps(_Step(time.monotonic(), page, since))

    def __enter__(self) -> "Turn":
        self._is_held = self._has_company() and _turn.acquire(timeout=_LONGEST_TURN_SECONDS)
        self._mark = before_waiting.set(self._give_up)  # a job in a runner holds up nobody here
        self._began = time.monotonic()
        return self

    def __exit__(self, *_: object) -> None:
        before_waiting.reset(self._mark)
        self._give_up()

    def _give_up(self) -> None:
        if self._is_held:
            self._is_held = False
            _turn.release()

    def _has_company(self) -> bool:
        return any(step.page != self._page for step in _recent_steps())

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def pace(self, pictures: int) -> float:
        """The seconds to leave between pictures, now that the request has made so many."""
        if not self._has_company():
            return self.seconds / pictures / _BUSY_ALONE
        drags = sum(step.since for step in _recent_steps()) / _RECENT_SECONDS
        return self.seconds / pictures * max(1, drags / _BUSY_SHARE)


def _recent_steps(*new: _Step) -> list[_Step]:
    with _steps_lock:
        while _steps and _steps[0].at < time.monotonic() - _RECENT_SECONDS:
            _steps.popleft()
        _steps.extend(new)
        return list(_steps)
