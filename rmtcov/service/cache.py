"""Results keyed by what was asked and by the code that answered."""

import hashlib
import json
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ..errors import NoTheory
from ..scenario import Scenario
from .logs import note, note_failure
from .slots import Busy
from .source import code_version
from .store import result_store

T = TypeVar("T")


def cached(name: str, key: Any, compute: Callable[[], T], *, wait: bool = True) -> T:
    """Return `compute()`, which runs once for all workers. Errors are never kept.

    `key` is anything JSON can hold, and may contain scenarios. While another request computes the
    same thing this one waits, or with `wait=False` raises `Busy`.
    """
    try:
        return result_store().once(fingerprint(name, key), compute, wait=wait)
    except (Busy, NoTheory):
        raise
    except Exception as error:
        note_failure(error)
        raise


def fingerprint(name: str, key: Any) -> str:
    """Floats are written in full, so that keys differ whenever their values do."""
    text = json.dumps([code_version(), name, key], sort_keys=True, default=_plain)
    return hashlib.sha256(text.encode()).hexdigest()


def _plain(value: Any) -> Any:
    if isinstance(value, Scenario):
        note(value)
        return value.to_dict()
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"a cache key cannot hold a {type(value).__name__}")
