"""Compile a function with Numba, and keep the result on disk wherever that is possible."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, **options: Any) -> Function:
    """The compiled function releases the GIL. A read-only or full disk only costs compiling."""
    try:
        dispatcher = njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # no writable cache directory
        return cast(Function, njit(nogil=True, **options)(function))
    if cache := getattr(dispatcher, "_cache", None):  # absent when Numba is switched off
        save = cache.save_overload

        def save_if_room(*arguments: Any) -> None:
            with suppress(OSError):
                save(*arguments)

        cache.save_overload = save_if_room
    return cast(Function, dispatcher)
