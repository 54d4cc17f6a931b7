"""How many cores and how much memory there are, and how to keep each process to one core."""

import math
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

from threadpoolctl import threadpool_limits

_THREAD_VARIABLES = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@cache
def cores() -> int:
    """The cores this process may run on, within a container's CPU quota if it has one."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with suppress(OSError, ValueError):  # no such file, or a quota of "max"
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        return min(count or 1, math.ceil(quota / period))
    return count or 1


def memory() -> int:
    """The bytes this process may use: the least of the machine's, a container's and a ulimit.

    Windows tells none of them to the standard library, so there it is `sys.maxsize`.
    """
    limits = [sys.maxsize]
    with suppress(OSError, ValueError):  # no such file, or a limit of "max"
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    if sys.platform != "win32":
        import resource

        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
        for name in (resource.RLIMIT_AS, resource.RLIMIT_DATA):
            limits.append(resource.getrlimit(name)[0])
    return min(limit for limit in limits if limit > 0)  # "unlimited" is −1 on Linux


def use_one_blas_thread() -> None:
    """Limit this process and its children, since competing BLAS pools are many times slower."""
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))  # for libraries not loaded yet
    threadpool_limits(1)
