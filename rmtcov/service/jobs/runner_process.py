"""A web worker's handle on one runner: start it, measure it, limit it and kill it.

The standard process pools do not fit: they cannot stop one job, they import `__main__` again, and
their children outlive a killed parent.
"""

import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import IO, Any, NamedTuple

from . import runner_main

# Windows cannot fork, and on macOS a fork after NumPy's import may crash.
FORKS = sys.platform == "linux"
_LOWEST_PRIORITY = 19
_RESIDENT, _RESIDENT_FILES, _ALL_DATA = 1, 2, 5  # columns of /proc/<pid>/statm
_TICKS = slice(11, 15)  # in /proc/<pid>/stat, after the name: its own, and its ended children's
_WINDOWS_PRIORITY = getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0)


class Usage(NamedTuple):
    """A clock that runs while a runner has a core, and the memory gained since it started."""

    seconds: float
    grown_bytes: int


def _start(role: str, stdin: Any, stdout: Any) -> Any:
    return subprocess.Popen(
        [sys.executable, "-P", runner_main.__file__, role, str(os.getpid())],
        stdin=stdin,
        stdout=stdout,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
        creationflags=_WINDOWS_PRIORITY,
        process_group=0 if role == "runner" and os.name == "posix" else None,
    )


class _Template:
    """The process that runners are forked from. It starts on first use, and again if it dies."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._process: Any = None
        self._orders: socket.socket
        self._preparations: list[bytes] = []

    def prepare(self, function: Callable[[], object]) -> None:
        order = pickle.dumps((function, ()))
        if order not in self._preparations:  # looked at first, since the lock may be held for long
            with self._lock:
                if order not in self._preparations:
                    self._order(order, [])
                    self._preparations.append(order)

    def fork(self, module: str, pipes: list[int]) -> int:
        with self._lock:
            if pid := self._order(module.encode(), pipes):
                return pid
        raise ChildProcessError("the system allows no more processes")

    def _order(self, order: bytes, pipes: list[int]) -> int:
        if self._process is None or self._process.poll() is not None:
            self._orders, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
            with theirs:
                self._process = _start("template", theirs, subprocess.DEVNULL)
            for preparation in self._preparations:
                self._send(preparation, [])
        return self._send(order, pipes)

    def _send(self, order: bytes, pipes: list[int]) -> int:
        socket.send_fds(self._orders, [order], pipes)
        if not (pid := self._orders.recv(runner_main.LONGEST_ORDER)):
            raise ChildProcessError("the template of the runners has ended")
        return int(pid)


_template = _Template()


def prepare_runners(function: Callable[[], object]) -> None:
    """Let every later runner start as if it had called `function`, where runners are forked."""
    if FORKS:
        _template.prepare(function)


class Runner:
    """A child process, with those that it starts. `module` is the first that it will need."""

    def __init__(self, module: str) -> None:
        self._spawned: Any = None
        self._jobs: IO[bytes]
        self._answers: IO[bytes]
        if FORKS:
            (their_jobs, jobs), (answers, their_answers) = os.pipe(), os.pipe()
            self._jobs, self._answers = os.fdopen(jobs, "wb"), os.fdopen(answers, "rb")
            try:
                self.pid = _template.fork(module, [their_jobs, their_answers])
            finally:
                os.close(their_jobs)
                os.close(their_answers)
        else:
            self._spawned = _start("runner", subprocess.PIPE, subprocess.PIPE)
            self.pid = self._spawned.pid
            self._jobs, self._answers = self._spawned.stdin, self._spawned.stdout
        self.niceness = 0
        self.last_used = time.monotonic()
        self.subject: Hashable = None
        self._first_bytes = _own_bytes(self.pid)

    def call(self, job: bytes, on_progress: Callable[[float], None]) -> bytes | None:
        """The pickled outcome, or None if the process ended first."""
        try:
            pickle.dump(job, self._jobs)
            self._jobs.flush()
            while isinstance(answer := pickle.load(self._answers), float):
                on_progress(answer)
            return answer
        except (EOFError, OSError, pickle.UnpicklingError):
            self.kill()  # what it had started
            return None
        finally:
            self.last_used = time.monotonic()

    def is_alive(self) -> bool:
        return self._spawned.poll() is None if self._spawned else _sizes(self.pid)[_RESIDENT] > 0

    def kill(self) -> None:
        """For a runner in the middle of a job, whose number therefore is still its own."""
        with suppress(OSError):
            if sys.platform == "win32":
                subprocess.run(["taskkill", "/f", "/t", "/pid", str(self.pid)], capture_output=True)
            else:
                os.killpg(self.pid, signal.SIGKILL)

    def close(self) -> None:
        """A runner that has no job ends when its pipe closes."""
        with suppress(OSError, ValueError):
            self._jobs.close()
        self._answers.close()
        if self._spawned:
            self._spawned.kill()
            self._spawned.wait()

    def lower_priority(self, niceness: int) -> None:
        """To this much below the web worker's. It cannot be raised again."""
        if niceness > self.niceness and hasattr(os, "setpriority"):
            self.niceness = niceness
            own = os.getpriority(os.PRIO_PROCESS, 0)
            with suppress(OSError):
                os.setpriority(os.PRIO_PGRP, self.pid, min(own + niceness, _LOWEST_PRIORITY))

    def suits(self, niceness: int) -> bool:
        """Where a new runner takes seconds to start, one of any priority is better."""
        return self.niceness == niceness or not FORKS

    def limit_memory(self, more_bytes: int) -> None:
        """Make an allocation fail if it is this far past what the runner has now. Linux only."""
        if sys.platform == "linux":
            import resource

            with suppress(OSError, ValueError):  # ValueError: the server's own limit is lower
                _, hard = resource.prlimit(self.pid, resource.RLIMIT_DATA)
                limits = (_sizes(self.pid)[_ALL_DATA] + more_bytes, hard)
                resource.prlimit(self.pid, resource.RLIMIT_DATA, limits)

    def usage(self, working: bool) -> Usage:
        """Outside Linux it is the wall clock, and no memory.

        Finding its children takes a look at every process, so that is done only while it is at
        work but asleep, as it is when it waits for one.
        """
        if sys.platform != "linux":
            return Usage(time.monotonic(), 0)
        stats = {self.pid: _stat(self.pid)}
        if working and stats[self.pid][:1] == ["S"]:
            stats = {pid: _stat(pid) for pid in _group(self.pid)}
        ticks = sum(int(count) for stat in stats.values() for count in stat[_TICKS])
        grown = sum(map(_own_bytes, stats)) - self._first_bytes
        return Usage(ticks / os.sysconf("SC_CLK_TCK"), grown)


def _group(leader: int) -> list[int]:
    members = []
    for pid in map(int, filter(str.isdecimal, os.listdir("/proc"))):
        with suppress(OSError):
            if os.getpgid(pid) == leader:
                members.append(pid)
    return members


def _stat(pid: int) -> list[str]:
    return _read(pid, "stat").rpartition(")")[2].split()


def _own_bytes(pid: int) -> int:
    sizes = _sizes(pid)
    return sizes[_RESIDENT] - sizes[_RESIDENT_FILES]


def _sizes(pid: int) -> list[int]:
    """In bytes; all 0 for a process that has ended."""
    pages = _read(pid, "statm").split()
    return [int(count) * os.sysconf("SC_PAGE_SIZE") for count in pages] or [0] * (_ALL_DATA + 1)


def _read(pid: int, name: str) -> str:
    try:
        with open(f"/proc/{pid}/{name}", "rb", buffering=0) as file:  # each call gives up the GIL
            return file.read(4096).decode(errors="replace")
    except OSError:
        return ""
