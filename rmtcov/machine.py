"""How many cores there are to use, and how to keep each process to one of them."""

import math
import os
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


def use_one_blas_thread() -> None:
    """Limit this process and its children, since competing BLAS pools are many times slower."""
    os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))  # for libraries not loaded yet
    threadpool_limits(1)
