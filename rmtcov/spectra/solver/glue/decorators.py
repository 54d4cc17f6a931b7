"""How the functions of the solver are compiled."""

import hashlib
from pathlib import Path
from typing import Any, cast

from numba import njit

from ....jit import Function, compiled

# Numba's cache notices a change in a function's own file but not in the files that it calls into.
# Its file names hold the qualified name, so that carries a digest of the whole package.
_SOURCES = b"".join(path.read_bytes() for path in sorted(Path(__file__).parents[1].rglob("*.py")))
_DIGEST = hashlib.sha256(_SOURCES).hexdigest()[:8]

_OPTIONS: dict[str, Any] = {
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "arcp", "nsz"},  # vectorise sums, but keep NaN and inf
    "_nrt": False,  # nothing here allocates, and counting references costs more than the sums
    "no_cfunc_wrapper": True,
}
_INTERNAL: dict[str, Any] = _OPTIONS | {"no_cpython_wrapper": True}


def kernel(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, njit(**_INTERNAL)(function))


def inlined(function: Function) -> Function:
    """As `kernel`, but written into its callers.

    Numba optimises a function again in every caller above it, so each level of calls between an
    entry and the sums costs seconds of compiling.
    """
    return cast(Function, njit(inline="always", **_INTERNAL)(function))


def in_loop(function: Function) -> Function:
    """As `kernel`, for arithmetic that must be inlined for the loop around it to vectorise."""
    return cast(Function, njit(forceinline=True, **_INTERNAL)(function))


def entry(function: Function) -> Function:
    """Compile a function that Python calls."""
    function.__qualname__ += f"_{_DIGEST}"
    return compiled(function, **_OPTIONS)
