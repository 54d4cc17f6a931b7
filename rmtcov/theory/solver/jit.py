"""The one way in which a function of the solver is compiled."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])

# Numba's cache notices a change in a function's own file but not in the files that it calls into.
# Its file names hold the qualified name, so that carries a digest of the whole package.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:8]

_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},  # vectorise sums, but keep NaN and inf
    "_nrt": False,  # nothing here allocates, and counting references costs more than the sums
    "no_cfunc_wrapper": True,
}


def inner(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls; it releases the GIL and is kept on disk if possible."""
    function.__qualname__ += f"_{_DIGEST}"
    try:
        return cast(Function, njit(cache=True, nogil=True, **_OPTIONS)(function))
    except RuntimeError:  # no writable cache directory
        return cast(Function, njit(nogil=True, **_OPTIONS)(function))
