"""What the subcommands print."""

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np


def print_json(document: Mapping[str, Any]) -> None:
    """Print strict JSON: complex numbers become [re, im], and infinities and NaN become null."""
    print(json.dumps(_plain(document), allow_nan=False))


def print_facts(facts: Mapping[str, str]) -> None:
    """Print one aligned line for each fact."""
    width = max(map(len, facts))
    for name, value in facts.items():
        print(f"{name:<{width}}  {value}")


def _plain(value: Any) -> Any:
    if isinstance(value, complex):
        return _plain([value.real, value.imag])
    if isinstance(value, np.ndarray) and value.dtype.kind == "c":
        return _plain(np.stack([value.real, value.imag], axis=-1))
    if isinstance(value, np.ndarray) and value.dtype.kind == "f" and np.isfinite(value).all():
        return value.tolist()
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
