"""Results keyed by what was asked and by the code that answered."""

import hashlib
import json
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from ...errors import NoTheory
from ...scenario import Scenario
from ..jobs.polling import Busy, in_background
from ..logs import note, note_failure
from ..source import code_version
from .store import result_store

T = TypeVar("T")


def cached(
    name: str, key: Any, compute: Callable[[], T], background: bool = False, doing: str = "working"
) -> T:
    """Return `compute()`, which runs once for all workers. An error is never kept as a result.

    `key` is anything JSON can hold, and may contain scenarios. What may be slow goes in the
    `background`: a request then raises `Working`, which says "Still <doing>", until it is done.
    """
    store, entry = result_store(), fingerprint(name, key)
    try:
        if background:
            return in_background(store, entry, compute, doing=doing)
        return store.once(entry, compute)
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
