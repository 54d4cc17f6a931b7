"""The shape of an answer. The page, the HTML report, the terminal and the JSON only render it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..screening.outcome import Remedy


@dataclass(frozen=True)
class TextTable:
    """Cells that are already worded. The first of each row is its heading."""

    title: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Evidence:
    """One result as it supports a section's answer.

    `details` and `tables` hold the method's figures, which are shown only on request. The page
    and the HTML report also draw the charts of `result`.
    """

    title: str
    result: Any
    details: Sequence[str] = ()
    tables: Sequence[TextTable] = ()


@dataclass(frozen=True)
class Section:
    """`answer` is a few words, and `meaning` says in plain sentences what follows from it.

    `remedy` holds the options of `read` that follow its advice.
    """

    answer: str
    meaning: Sequence[str]
    evidence: Sequence[Evidence] = ()
    remedy: Remedy = field(default_factory=dict)
