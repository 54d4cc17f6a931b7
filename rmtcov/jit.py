"""Compile a function with Numba, and keep the result on disk wherever that is possible."""

import copy
import inspect
import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

COMPILING = "Compiling the solver for this computer. This happens once, and takes up to a minute."

dispatchers: list[Any] = []  # every function that `compiled` has returned
_compiling = threading.Event()


def compiled(function: Function, **options: Any) -> Function:
    """The compiled function releases the GIL. A damaged or unwritable cache only costs time."""
    from numba import njit

    try:
        dispatcher = njit(cache=True, nogil=True, **options)(function)
    except RuntimeError:  # no writable cache directory
        dispatcher = njit(nogil=True, **options)(function)
    if hasattr(dispatcher, "_cache"):  # absent when Numba is switched off
        dispatcher._cache = _Cache(dispatcher._cache, function)
    dispatchers.append(dispatcher)
    return cast(Function, dispatcher)


def is_compiling() -> bool:
    """Whether some thread of this process is waiting for the compiler."""
    return _compiling.is_set()


class _Cache:
    """Stands in for Numba's cache of one function. Entries are keyed by source and processor."""

    def __init__(self, own: Any, function: Callable[..., Any]) -> None:
        self._own, self._function = own, function

    def __getattr__(self, name: str) -> Any:
        return getattr(self._own, name)

    def load_overload(self, *arguments: Any) -> Any:
        try:
            found = self._own.load_overload(*arguments)
        except Exception:  # unpickling a damaged file can raise anything
            found = None
            with suppress(OSError):
                self._own.flush()
        if found is None:
            with suppress(Exception):
                found = self._installed().load_overload(*arguments)
        if found is None:
            _compiling.set()
            _announce()
        return found

    def save_overload(self, *arguments: Any) -> None:
        _compiling.clear()
        with suppress(Exception):  # a full disk, or a damaged index that cannot be replaced
            self._own.save_overload(*arguments)

    def _installed(self) -> Any:
        """What was compiled beside the source, which Numba ignores if it cannot write there."""
        from numba.core.caching import IndexDataCacheFile

        folder = Path(inspect.getfile(self._function)).parent / "__pycache__"
        beside, details = copy.copy(self._own), self._own._impl
        beside._cache_file = IndexDataCacheFile(
            str(folder), details.filename_base, details.locator.get_source_stamp()
        )
        return beside


@cache
def _announce() -> None:
    logging.getLogger(__name__).info(COMPILING)
