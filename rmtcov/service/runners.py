"""Heavy work runs in low-priority child processes, which are reused and then retired.

In a thread of the web worker it would hold the GIL against the sliders and could not be stopped.
The standard process pools do not fit: they cannot stop one job, they import `__main__` again, and
their children outlive a killed parent.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from . import runner_main
from .connection import watch_browser
from .limits import LIMITS, Refused
from .logs import log
from .slots import Busy, heavy

T = TypeVar("T")

_WATCH_SECONDS = 2.0  # a shorter job is cheaper to finish and cache than a runner is to replace
_LEFT = "The browser left, so its work was stopped."
_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)  # Windows has no nice


class _Runner:
    def __init__(self) -> None:
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", runner_main.__file__, str(os.getpid())],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
            creationflags=_PRIORITY,
        )
        self.last_used = time.monotonic()
        self.killed_for: Exception | None = None

    def call(self, job: bytes) -> bytes:
        done = threading.Event()
        threading.Thread(target=self._watch, args=(done, watch_browser()), daemon=True).start()
        try:
            pickle.dump(job, self.process.stdin)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            self.stop()
            raise self.killed_for or self._death() from None
        finally:
            done.set()
            self.last_used = time.monotonic()

    def _watch(self, done: threading.Event, browser_left: Callable[[], bool]) -> None:
        deadline = time.monotonic() + LIMITS.job_seconds
        while not done.wait(_WATCH_SECONDS):
            if browser_left():
                self.killed_for = Busy(_LEFT)
            elif time.monotonic() > deadline:
                self.killed_for = Refused(
                    f"This took more than {LIMITS.job_seconds} s, the most that this server allows."
                )
            if self.killed_for:
                self.process.kill()
                return

    def _death(self) -> Exception:
        log.error("a runner process ended with status %s", self.process.returncode)
        return Refused("The computation was cut short, perhaps for lack of memory.")

    def stop(self) -> None:
        self.process.kill()
        with suppress(OSError, ValueError):
            self.process.stdin.close()
        self.process.stdout.close()
        self.process.wait()


_idle: list[_Runner] = []
_idle_lock = threading.Lock()


def offload(function: Callable[..., T], *arguments: Any) -> T:
    """Return `function(*arguments)`, computed in a runner while holding a heavy slot.

    The function must be importable, and its arguments and result picklable. Its exceptions are
    raised here. It is stopped if the browser disconnects or `LIMITS.job_seconds` pass.
    """
    with heavy():
        if watch_browser()():
            raise Busy(_LEFT)
        job = pickle.dumps((function, arguments))
        runner = _take()
        outcome = runner.call(job)
        with _idle_lock:
            _idle.append(runner)
    result, error = pickle.loads(outcome)
    if error is not None:
        raise error
    return result


def _take() -> _Runner:
    with _idle_lock:
        while _idle:
            runner = _idle.pop()
            if runner.process.poll() is None:
                return runner
            runner.stop()
    return _Runner()


@atexit.register
def retire(idle_seconds: float = 0) -> None:
    """Stop the runners that have had no job for this long, to give their memory back."""
    with _idle_lock:
        while _idle and time.monotonic() - _idle[0].last_used >= idle_seconds:
            _idle.pop(0).stop()
