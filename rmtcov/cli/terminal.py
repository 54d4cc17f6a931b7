"""The sections of an analysis as text for a terminal."""

import shlex
import textwrap
from collections.abc import Iterator

from ..data.panel import Panel
from ..data.reading.options import as_flags
from ..data.report.reading import overview
from ..data.report.section import Evidence, Section, TextTable
from ..data.report.sections import QUESTIONS
from ..data.screening.outcome import Remedy
from .output import printable

_WIDTH = 100
_SCREEN = 40  # lines; the notes on reading are cut to what the answers leave of them
_NO_BREAK = "\N{NO-BREAK SPACE}"


def text(panel: Panel, sections: dict[str, Section], details: bool, written: list[str]) -> str:
    """The answers first. `details` adds every note, and each result with its figures."""
    refusal = panel.screening.refusal
    lines = _wrapped(f"Read {overview(panel)}.", "")
    for warning in panel.warnings:
        if not refusal or warning != refusal.text:
            lines += _wrapped(f"Warning: {warning}{_advice(panel.remedies.get(warning, {}))}", "")
    if refusal:  # it answers every question
        lines += ["", f"{refusal.refusal}.", *_wrapped(refusal.text + _advice(refusal.remedy))]
    for key, section in {} if refusal else sections.items():
        lines += ["", *_wrapped(f"{QUESTIONS[key]} {section.answer}.", "")]
        lines += _wrapped(" ".join(section.meaning) + _advice(section.remedy))
        for evidence in section.evidence if details else ():
            lines += _evidence(evidence)
    last = [line for each in written for line in _wrapped(each, "")]
    if not details:
        last.append("Add --details for the evidence, or --html OUT.html for a report with figures.")
    room = None if details else max(2, _SCREEN - len(lines) - len(last) - 2)
    return "\n".join([*lines, *_notes(panel, room), "", *last]).rstrip()


def _notes(panel: Panel, room: int | None) -> list[str]:
    notes = [note for note in panel.notes if note not in panel.warnings]
    if room is None:
        return ["", "How the file was read", *(line for note in notes for line in _wrapped(note))]
    for count in range(len(notes), 0, -1):
        more = [f"--details has {len(notes) - count} more."] if count < len(notes) else []
        lines = _wrapped(" ".join(["How the file was read:", *notes[:count], *more]), "")
        if len(lines) <= room:
            return ["", *lines]
    return []


def _evidence(evidence: Evidence) -> Iterator[str]:
    yield from ("", f"  {printable(evidence.title)}")
    for sentence in (evidence.result.summary, *evidence.details):
        yield from _wrapped(sentence, "    ")
    for table in evidence.tables:
        yield from _table(table)


def _table(table: TextTable) -> Iterator[str]:
    rows = [[printable(cell) for cell in row] for row in (table.head, *table.rows)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    yield f"    {printable(table.title)}:"
    for row in rows:
        yield "      " + "  ".join(map(str.ljust, row, widths)).rstrip()


def _wrapped(sentences: str, indent: str = "  ") -> list[str]:
    wrapper = textwrap.TextWrapper(
        _WIDTH, indent, indent or "  ", break_long_words=False, break_on_hyphens=False
    )
    return [line.replace(_NO_BREAK, " ") for line in wrapper.wrap(printable(sentences))]


def _advice(remedy: Remedy) -> str:
    """Joined by no-break spaces, so that the flags stay on one line."""
    return " " + f"Add {shlex.join(as_flags(remedy))}".replace(" ", _NO_BREAK) if remedy else ""
