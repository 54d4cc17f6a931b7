"""Costly work runs in child processes of low priority, which are watched, reused and retired.

In a thread of the web worker it would hold the GIL against the sliders and could not be stopped.
"""

import atexit
import pickle
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from ..limits import Refused
from ..logs import log
from .polling import Busy, Mishap, note_progress, still_wanted
from .runner_process import Runner
from .slots import ANALYSIS, Kind, Size, slots_for

T = TypeVar("T")

# Each look takes the GIL from the sliders, so the pauses between them grow with the work's age.
_FIRST_PAUSE, _LONGEST_PAUSE = 0.06, 0.5
# The niceness of work that has had so many seconds of a core. Linux divides a core by weights that
# fall by a fifth with each step, so one new job gets about as much as six at 13, or twenty at 19.
_AGEING = ((0.12, 13), (1.0, 19))
# Limits count the work's own time on a core, so that a crowd cannot make it fail. Work that is
# stuck uses none, and is stopped after this many times its limit by the wall clock.
_STUCK_FACTOR = 10
_MOST_IDLE = 6
_MOST_IDLE_BYTES = 150 * 2**20  # a runner that has kept more than this is not reused


class _Outgrown(Exception):
    """No slot was free at the size that the work has reached, so it must start again there."""

    def __init__(self, size: Size) -> None:
        self.size = size


class _Attempt:
    """One try at some work, and the slot that it holds."""

    def __init__(self, kind: Kind, wanted: Callable[[], bool], size: Size) -> None:
        self._kind, self._wanted = kind, wanted
        self._size, self._slots = size, slots_for(kind, size)
        self._stopped_for: Exception | None = None

    def run(self, job: bytes, module: str, subject: Hashable) -> bytes:
        self._slots.take(self._wanted)
        try:
            runner = _take(self._kind, module, subject)
            outcome = self._watched(runner, job)
        finally:
            self._slots.release()
        if outcome is None or self._stopped_for:
            runner.close()
            raise self._stopped_for or _cut_short(self._kind)
        _put_back(runner)
        return outcome

    def _watched(self, runner: Runner, job: bytes) -> bytes | None:
        runner.lower_priority(self._kind.niceness)
        runner.limit_memory(self._kind.most_bytes)
        done = threading.Event()
        before = runner.usage(working=False).seconds
        watcher = threading.Thread(target=self._watch, args=(runner, before, done), daemon=True)
        watcher.start()
        try:
            return runner.call(job, note_progress)
        finally:
            done.set()
            watcher.join()

    def _watch(self, runner: Runner, cpu_before: float, done: threading.Event) -> None:
        kind, began = self._kind, time.monotonic()
        while not done.wait(min(_FIRST_PAUSE + (time.monotonic() - began) / 3, _LONGEST_PAUSE)):
            usage = runner.usage(working=True)
            used = usage.seconds - cpu_before
            for age, niceness in _AGEING:
                if used > age:
                    runner.lower_priority(niceness)
            if not self._wanted():
                self._stopped_for = Busy()
            elif max(used, (time.monotonic() - began) / _STUCK_FACTOR) > kind.most_seconds:
                self._stopped_for = _too_much(kind, f"{kind.most_seconds:g} s")
            elif usage.grown_bytes > kind.most_bytes:  # its own limit counts one process at a time
                self._stopped_for = _too_large(kind)
            else:
                self._grow(used, usage.grown_bytes)
            if self._stopped_for:
                runner.kill()
                return

    def _grow(self, seconds: float, grown: int) -> None:
        sizes = self._kind.sizes[self._kind.sizes.index(self._size) :]
        size = next(size for size in sizes if seconds <= size.seconds and grown <= size.bytes)
        if size == self._size:
            return
        if (slots := slots_for(self._kind, size)).take_if_free():
            self._slots.release()
            self._size, self._slots = size, slots
        else:
            self._stopped_for = _Outgrown(size)


def offload(
    function: Callable[..., T],
    *arguments: Any,
    kind: Kind = ANALYSIS,
    subject: Hashable = None,
    wanted: Callable[[], bool] | None = None,
) -> T:
    """Return `function(*arguments)`, computed in a runner. This waits, so call it from a job.

    The function must be importable, and its arguments and result picklable. Its exceptions are
    raised here; so is `Refused` at the limits of its `kind`, and `Busy` once it is not `wanted`
    (by default: once no page asks for the job). Work on one `subject` goes to the same runner if
    possible, which may remember something about it.
    """
    wanted = wanted or still_wanted()
    module = getattr(function, "func", function).__module__ or "builtins"
    order = (pickle.dumps((function, arguments)), module, subject)
    size, outcome = kind.sizes[0], None
    while outcome is None:
        try:
            outcome = _Attempt(kind, wanted, size).run(*order)
        except _Outgrown as outgrown:
            size = outgrown.size
    result, error = pickle.loads(outcome)
    if isinstance(error, MemoryError):
        raise _too_large(kind)
    if error is not None:
        raise error
    return result


def _too_much(kind: Kind, limit: str) -> Refused:
    return Refused(
        f"This {kind.name} needs more than {limit}, the most that this server allows. {kind.advice}"
    )


def _too_large(kind: Kind) -> Refused:
    return _too_much(kind, f"{kind.most_bytes / 2**30:g} GB of memory")


def _cut_short(kind: Kind) -> Mishap:
    log.error("a runner process ended in the middle of its %s", kind.name)
    return Mishap(f"This {kind.name} was cut short, perhaps for lack of memory. {kind.advice}")


_idle: list[Runner] = []  # the one used longest ago comes first
_idle_lock = threading.Lock()


def _take(kind: Kind, module: str, subject: Hashable) -> Runner:
    with _idle_lock:
        alive = [runner for runner in _idle if runner.is_alive()]
        fitting = [runner for runner in alive if runner.suits(kind.niceness)]
        fitting += [runner for runner in alive if subject and runner.subject == subject]
        if fitting:
            _idle.remove(fitting[-1])
    try:
        runner = fitting[-1] if fitting else Runner(module)
    except OSError as error:
        log.error("no runner process could be started: %r", error)
        raise Mishap("The server cannot start another computation just now.") from error
    runner.subject = subject
    return runner


def _put_back(runner: Runner) -> None:
    if runner.usage(working=False).grown_bytes > _MOST_IDLE_BYTES:
        runner.close()
        return
    with _idle_lock:
        _idle.append(runner)
        if len(_idle) > _MOST_IDLE:
            _idle.pop(0).close()


@atexit.register
def retire(idle_seconds: float = 0) -> None:
    """Stop the runners that have had no job for this long, to give their memory back."""
    with _idle_lock:
        while _idle and time.monotonic() - _idle[0].last_used >= idle_seconds:
            _idle.pop(0).close()
