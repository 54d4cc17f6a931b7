"""How often a dragging page may ask for a picture, so that a class never builds up a queue.

A page asks ahead of the hand, and so can space its pictures as it is told. Let a worker serve n
drags, and let a picture take w seconds there, with its waits for the processor. Each page is told
to leave w·n/L between pictures. By Little's law the worker then has L of them in progress on
average, however large n is and whatever else keeps the machine busy.
"""

import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from ..jobs.polling import while_waiting

_IN_PROGRESS = 0.6  # L. With more, the slowest draft in twenty takes over three times a lone one's.
_ALONE = 0.7  # of its work, between a lone page's pictures: half of a solve leaves the GIL free
_RECENT_SECONDS = 1.5  # about as long as a drag
_LONGEST_TURN_SECONDS = 0.5  # after this a request stops waiting for the one before it


class _Request(NamedTuple):
    at: float
    page: str
    since: float
    work: float
    took: float


_recent: deque[_Request] = deque()
_recent_lock = threading.Lock()
_turn = threading.Lock()


class Pacer:
    """Encloses a request for pictures. `page` is any name that tells one page from another.

    Among several pages the requests take turns. Threads that solve side by side pass the GIL back
    and forth dozens of times, and each time have to wait for a core.
    """

    def __init__(self, page: str) -> None:
        self._page, self._began = page, time.monotonic()
        self._worked_before, self._waited = time.thread_time(), 0.0
        self._has_turn = False

    def __enter__(self) -> "Pacer":
        if self._has_company(_recent_requests()):
            self._has_turn = _turn.acquire(timeout=_LONGEST_TURN_SECONDS)
        self._mark = while_waiting.set(self._aside)
        return self

    def __exit__(self, *_: object) -> None:
        while_waiting.reset(self._mark)
        self._end_turn()

    def _end_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            _turn.release()

    @contextmanager
    def _aside(self) -> Iterator[None]:
        """A job in a runner holds up nobody here, but counts as this request's work."""
        self._end_turn()
        began = time.monotonic()
        yield
        self._waited += time.monotonic() - began

    def _has_company(self, recent: list[_Request]) -> bool:
        return any(each.page != self._page for each in recent if each.since)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def pace(self, pictures: float, since: float = 0) -> float:
        """The seconds to leave between drafts, now that the request has made so many.

        A drag says how long it is `since` its last request; these times add up to n. One request's
        time is mostly chance, so w is its work, stretched as that of all recent requests was.
        """
        work = max(time.thread_time() - self._worked_before + self._waited, 1e-3)
        recent = _recent_requests(_Request(time.monotonic(), self._page, since, work, self.seconds))
        if not self._has_company(recent):
            return _ALONE * work / pictures
        drags = sum(each.since for each in recent) / _RECENT_SECONDS
        stretch = sum(each.took for each in recent) / sum(each.work for each in recent)
        return max(1, stretch * drags / _IN_PROGRESS) * work / pictures


def _recent_requests(*ended: _Request) -> list[_Request]:
    with _recent_lock:
        while _recent and _recent[0].at < time.monotonic() - _RECENT_SECONDS:
            _recent.popleft()
        _recent.extend(ended)
        return list(_recent)
