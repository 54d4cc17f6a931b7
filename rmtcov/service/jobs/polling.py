"""Work that outlasts a request: it goes on in a thread for as long as some page asks for it.

A request waits a moment for its job, and then raises `Working`. The page repeats the request until
it gets the result, so a job that nobody has asked for lately has lost its tabs, and is stopped.
"""

import contextvars
import pickle
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar, cast

from flask import has_request_context

from ... import jit
from ..cache.store import MISSING, Store
from ..limits import Refused
from ..logs import log_if_slow

T = TypeVar("T")

# Pages ask about once a second, and half as often from a tab in the background.
ABANDONED_SECONDS = 4
# A request waits until its job is this old, so that a drag gets each picture in one round trip.
_FIRST_WAIT_SECONDS = 1.0
# Later requests wait too, which keeps ten waiting tabs to about a dozen requests a second.
_LATER_WAIT_SECONDS = 0.6
# So long other workers can learn that a slow job failed, and need not repeat it to find out.
_FAILURE_SECONDS = 60
# Threads of a worker that may be waiting for jobs. The server has these on top of the sliders'.
WAITING_THREADS = 24


class Busy(Exception):
    """There is no answer yet. Nothing is wrong: ask again in a moment."""

    def __init__(self, message: str = "The server is busy; trying again shortly.") -> None:
        super().__init__(message)


class Working(Busy):
    """The work goes on while the request is repeated. The message is written for the user."""


class Mishap(Refused):
    """The work failed by accident. The page is told, and the next request tries afresh."""


class _Job:
    """One web worker's effort to get one entry of a store, by computing it or from a twin."""

    def __init__(self, store: Store, key: str) -> None:
        self._store, self._key = store, key
        self.began = self.asked = time.monotonic()
        self._told_twin = 0.0
        self._met_compiler = self.queued = False
        self.share_done: float | None = None
        self.done = threading.Event()
        self.value: Any = None
        self.error: BaseException | None = None

    def run(self, compute: Callable[[], Any], seconds: int) -> None:
        _current.set(self)
        _patient.set(True)
        try:
            self.value = self._store.once(
                self._key, lambda: self._compute(compute), seconds, self._await_twin
            )
        except BaseException as error:
            self.error = error
        # An outcome that the store lacks stays here for as long as it is asked for.
        if isinstance(self.error, Busy) or self._store.has(self._key):
            self.forget()
        self.done.set()

    def forget(self) -> None:
        with _table_lock:
            if _table.get((self._store, self._key)) is self:
                del _table[self._store, self._key]

    def _compute(self, compute: Callable[[], Any]) -> Any:
        if (failure := self._store.get(f"{self._key}-failed")) is not MISSING:
            raise failure
        try:
            return compute()
        except Mishap:
            raise
        except (ValueError, ArithmeticError) as error:
            if time.monotonic() - self.began > _FIRST_WAIT_SECONDS:
                with suppress(pickle.PicklingError, TypeError, AttributeError):
                    self._store.put(f"{self._key}-failed", error, _FAILURE_SECONDS)
            raise
        finally:
            log_if_slow(time.monotonic() - self.began)

    def _await_twin(self) -> None:
        """Another worker has the same job, and must hear that it is still wanted."""
        if not self.is_asked_for():
            raise Busy
        if time.monotonic() - self._told_twin > 1:
            self._told_twin = time.monotonic()
            self._store.put(f"{self._key}-wanted", True, ABANDONED_SECONDS)

    def is_asked_for(self) -> bool:
        return time.monotonic() - self.asked < ABANDONED_SECONDS

    def is_wanted(self) -> bool:
        return self.is_asked_for() or self._store.has(f"{self._key}-wanted")

    def progress(self, doing: str) -> str:
        self._met_compiler |= jit.is_compiling()  # which is false between two functions
        if self._met_compiler:
            return jit.COMPILING
        seconds = max(round(time.monotonic() - self.began), 1)
        if self.queued:
            return f"Waiting for other long computations to finish, {seconds} s so far."
        if self.share_done is not None:
            return f"Still {doing}, {min(self.share_done, 0.99):.0%} done."
        return f"Still {doing}, {seconds} s so far."


_table: dict[tuple[Store, str], _Job] = {}
_table_lock = threading.Lock()
_waiting_threads = threading.Semaphore(WAITING_THREADS)
_current: contextvars.ContextVar[_Job | None] = contextvars.ContextVar("job", default=None)
_patient = contextvars.ContextVar("patient", default=False)
# Called when a request is about to wait for a job.
before_waiting = contextvars.ContextVar[Callable[[], None]]("before waiting", default=lambda: None)


def in_background(
    store: Store, key: str, compute: Callable[[], T], seconds: int = 0, doing: str = "working"
) -> T:
    """As `store.once`, but a request raises `Working` rather than wait for long."""
    if _patient.get() or not has_request_context():
        return store.once(key, compute, seconds)
    if (value := store.get(key)) is not MISSING:
        return cast(T, value)
    job = _job_for(store, key, compute, seconds)
    if _waiting_threads.acquire(blocking=False):
        try:
            young = job.began + _FIRST_WAIT_SECONDS - time.monotonic()
            before_waiting.get()()
            job.done.wait(max(young, _LATER_WAIT_SECONDS))
        finally:
            _waiting_threads.release()
    job.asked = time.monotonic()
    if not job.done.is_set():
        raise Working(job.progress(doing))
    if isinstance(job.error, Mishap):
        job.forget()
    if job.error:
        raise job.error
    return cast(T, job.value)


def _job_for(store: Store, key: str, compute: Callable[[], Any], seconds: int) -> _Job:
    forget_finished()
    with _table_lock:
        if not (job := _table.get((store, key))):
            job = _Job(store, key)
            context = contextvars.copy_context()  # the request, whose cookie opens its uploads
            arguments = (job.run, compute, seconds)
            threading.Thread(target=context.run, args=arguments, name="job", daemon=True).start()
            _table[store, key] = job
        job.asked = time.monotonic()
    return job


def forget_finished() -> None:
    """Drop the outcomes that nobody asks for any more."""
    with _table_lock:
        for name, job in list(_table.items()):
            if job.done.is_set() and not job.is_asked_for():
                del _table[name]


def still_wanted() -> Callable[[], bool]:
    """A test, callable from any thread, of whether anyone waits for this thread's work."""
    job = _current.get()
    return job.is_wanted if job else lambda: True


def note_progress(share_done: float) -> None:
    if job := _current.get():
        job.share_done = share_done


def note_queued(queued: bool) -> None:
    """Let this thread's job tell its page whether it is still waiting to start."""
    if job := _current.get():
        job.queued = queued


@contextmanager
def patiently() -> Iterator[None]:
    """Wait for results instead of raising `Working`, for a client that cannot ask again."""
    mark = _patient.set(True)
    try:
        yield
    finally:
        _patient.reset(mark)
