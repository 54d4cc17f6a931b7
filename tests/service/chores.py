"""Work for runners, in a module that is quick to import."""

import os
import subprocess
import sys
import time
from pathlib import Path


def spin(name, seconds, sleep=False):
    """Leaves the file `name`.<pid>.pid, so that a test can count the starts and find the runner."""
    Path(f"{name}.{os.getpid()}.pid").touch()
    clock = time.monotonic if sleep else time.process_time
    end = clock() + seconds
    while clock() < end:
        if sleep:
            time.sleep(0.01)
    return "done"


def hold(name, megabytes, until_exists):
    """Fills so much memory, and keeps it until a file appears."""
    held = b"x" * (megabytes * 2**20)
    Path(f"{name}.{os.getpid()}.pid").touch()
    while not Path(until_exists).exists():
        time.sleep(0.01)
    return len(held) // 2**20


def allow_one_fork():
    """Makes this process act as if it were one short of its limit on processes."""
    forks = [os.fork]

    def fork():
        if not forks:
            raise BlockingIOError("Resource temporarily unavailable")
        return forks.pop()()

    os.fork = fork


def delegate(name, code):
    """Runs code in a child process, as the reader runs a decoder. It leaves a file as in `spin`."""
    start = f"import os, time; open(f'{name}.{{os.getpid()}}.pid', 'w').close()"
    own_limit = "from resource import *; setrlimit(RLIMIT_DATA, (2**30, getrlimit(RLIMIT_DATA)[1]))"
    subprocess.run([sys.executable, "-S", "-c", f"{start}\n{own_limit}\n{code}"])
