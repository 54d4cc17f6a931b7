"""A sheet of cells in twelve bytes each: numbers in one array, text as codes into a word list."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, islice, zip_longest
from typing import Any

import numpy as np
import pandas as pd

from ....arrays import Array, Floats
from ....lazy import lazy
from .. import limits
from .dates import ISO, looks_like_time
from .numerals import to_number

EMPTY, NUMBER, GAP, LETTER, DATE, TEXT = range(6)

Row = tuple[int, Sequence[str]]

_GAP = re.compile(
    r"[-–—.:?*_=/ ]+|#[a-z/0 ]+[!?]|#n/?a.*|n[./]?[ad]\.?|[+-]?(nan|inf|infinity)|nat|null|none"
    r"|nil|missing|<na>|\\n|\.[a-z]|#nv|k\.a\.",
    re.IGNORECASE,
)
_CHUNK_CELLS, _CHUNK_ROWS = 1_000_000, 250


@dataclass(frozen=True)
class Grid:
    """`lines` and `lengths` give each row's place in the file and its number of fields."""

    numbers: Floats
    codes: Array
    words: Array
    word_kinds: Array
    lines: Array
    lengths: Array
    spaced: bool = False

    @classmethod
    def of_columns(cls, numbers: Floats, labels: Mapping[int, Sequence[str]]) -> "Grid":
        """A column with labels holds places in its list. They are read as cells of text are."""
        (rows, columns), words = numbers.shape, {"": 0}
        if np.isinf(numbers).any():
            numbers = np.where(np.isinf(numbers), np.nan, numbers)
        codes = np.zeros(numbers.shape, np.int32, "F" if numbers.flags.f_contiguous else "C")
        for column, texts in labels.items():
            if texts:
                numbers = numbers if numbers.flags.writeable else numbers.copy("K")
                parsed = np.array([_parse(text, ".", words) for text in [*texts, ""]])
                places = np.nan_to_num(numbers[:, column], nan=-1).astype(int)
                numbers[:, column], codes[:, column] = parsed[places].T
        return cls(
            numbers, codes, *_vocabulary(words), np.arange(1, rows + 1), np.full(rows, columns)
        )

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def width(self) -> int:
        return self.numbers.shape[1]

    @lazy
    def kinds(self) -> Array:
        kinds = self.word_kinds[self.codes]
        kinds[~np.isnan(self.numbers)] = NUMBER
        return kinds

    @lazy
    def _counts(self) -> Array:
        return np.array([np.count_nonzero(self.kinds == kind, axis=0) for kind in range(TEXT + 1)])

    def count(self, *kinds: int) -> Array:
        """How many cells of these kinds each column has."""
        return self._counts[list(kinds)].sum(0)

    @lazy
    def numeric(self) -> Array:
        """Which columns hold more numbers than words."""
        return self.count(NUMBER) > self.count(TEXT, DATE)

    def rows(self, which: Array | slice | list[int]) -> "Grid":
        return replace(
            self,
            numbers=self.numbers[which],
            codes=self.codes[which],
            lines=self.lines[which],
            lengths=self.lengths[which],
        )

    def columns(self, which: Array | slice | list[int]) -> "Grid":
        return replace(self, numbers=self.numbers[:, which], codes=self.codes[:, which])

    def transposed(self) -> "Grid":
        return replace(
            self,
            numbers=self.numbers.T,
            codes=self.codes.T,
            lines=np.arange(1, self.width + 1),
            lengths=np.full(self.width, len(self)),
        )

    def text(self, row: int, column: int) -> str:
        number, code = self.numbers[row, column], self.codes[row, column]
        return self.words[code] if code or math.isnan(number) else f"{number:.15g}"

    def texts(self, row: int) -> list[str]:
        return [self.text(row, column) for column in range(self.width)]

    def line_text(self, row: int) -> str:
        """The start of a row, for a message."""
        filled = np.flatnonzero(self.kinds[row] != EMPTY)[:30]
        return (" " if self.spaced else ", ").join(self.text(row, column) for column in filled)

    def labels(self, column: int) -> Array:
        """A column as text."""
        texts = self.words[self.codes[:, column]]
        bare = (self.codes[:, column] == 0) & (self.kinds[:, column] == NUMBER)
        values, where = np.unique(self.numbers[bare, column], return_inverse=True)
        texts[bare] = np.array([f"{value:.15g}" for value in values], dtype=object)[where]
        return texts


def build_grid(rows: Iterable[Row | pd.DataFrame], decimal: str, spaced: bool = False) -> Grid:
    """Converts numbered rows of text a chunk at a time, so that the text is never all in memory.

    A frame stands for many rows that are split already. Its index has their numbers.
    """
    words = {"": 0}
    parts, lines, lengths = [], [], []
    height = width = 0
    for chunk in _chunks(rows):
        if isinstance(chunk, pd.DataFrame):
            lines.append(chunk.index.to_numpy())
            lengths.append(np.full(len(chunk), chunk.shape[1]))
            columns: Iterable[Any] = (column.to_numpy() for _, column in chunk.items())
        else:
            lines.append(np.array([line for line, _ in chunk]))
            lengths.append(np.array([len(cells) for _, cells in chunk]))
            columns = zip_longest(*(cells for _, cells in chunk), fillvalue="")
        height, width = height + len(chunk), max(width, int(lengths[-1].max()))
        limits.check_cells(height * width)
        converted = [_convert(column, decimal, words) for column in columns]
        parts.append([np.array(each).T for each in zip(*converted, strict=True)])
    numbers, codes = np.empty((height, width)), np.zeros((height, width), np.int32)
    while parts:
        part_numbers, part_codes = parts.pop()
        place = np.s_[height - len(part_codes) : height, : part_codes.shape[1]]
        numbers[place[0]] = np.nan  # only now, so that memory is taken as the parts give it up
        numbers[place], codes[place] = part_numbers, part_codes
        height -= len(part_codes)
    none = [np.zeros(0, int)]
    places = np.concatenate(lines or none), np.concatenate(lengths or none)
    return Grid(numbers, codes, *_vocabulary(words), *places, spaced)


def _vocabulary(words: dict[str, int]) -> tuple[Array, Array]:
    return np.array(list(words), dtype=object), np.array(list(map(_kind, words)), np.uint8)


def side_by_side(left: Grid, right: Grid) -> Grid:
    shifted: Array = np.where(left.codes > 0, left.codes + len(right.words), 0)
    return replace(
        right,
        numbers=np.hstack([left.numbers, right.numbers]),
        codes=np.hstack([shifted, right.codes]),
        words=np.concatenate([right.words, left.words]),
        word_kinds=np.concatenate([right.word_kinds, left.word_kinds]),
    )


def _chunks(rows: Iterable[Row | pd.DataFrame]) -> Iterator[Any]:
    """The first is short, so that the header keeps few rows from the fast path."""
    filled, size = (row for row in rows if isinstance(row, pd.DataFrame) or row[1]), 16
    for kind, group in groupby(filled, type):
        rest: Iterator[Any] = group
        while kind is tuple and (chunk := list(islice(rest, size))):
            yield chunk
            size = min(_CHUNK_ROWS, 1 + _CHUNK_CELLS // len(chunk[-1][1]))
        yield from rest


def _convert(cells: Any, decimal: str, words: dict[str, int]) -> tuple[Floats, Array]:
    """A column of texts, or of numbers that were read in bulk."""
    codes = np.zeros(len(cells), np.int32)
    if isinstance(cells, np.ndarray):
        if cells.dtype.kind in "fi":
            return np.where(np.isinf(cells), np.nan, cells), codes
        cells = list(map(str, cells))
    if (numbers := _plain_numbers(cells, decimal)) is None:
        parsed = {text: _parse(text, decimal, words) for text in dict.fromkeys(cells)}
        numbers, codes[:] = np.array([parsed[text] for text in cells]).T
    return numbers, codes


def _plain_numbers(texts: Sequence[str], decimal: str) -> Floats | None:
    """The fast path: cells that are all ordinary numbers."""
    joined = "\n" + "\n".join(texts)
    if decimal == ",":
        if "." in joined or joined.count("\n") != len(texts):
            return None
        texts = joined[1:].replace(",", ".").split("\n")
    try:
        numbers = np.fromiter(map(float, texts), float, len(texts))
    except ValueError:
        return None
    may_be_names = "_" in joined or re.search(r"\n *0\d", joined)  # 1_2 and 0700
    return numbers if np.isfinite(numbers).all() and not may_be_names else None


def _parse(text: str, decimal: str, words: dict[str, int]) -> tuple[float, int]:
    text = text.strip()
    if (text in words and not text.isdigit()) or ISO.fullmatch(text):
        return math.nan, words.setdefault(text, len(words))
    number = to_number(text, decimal)
    if math.isnan(number) or (text[0] == "0" and text[1:].isdigit()):
        word = unicodedata.normalize("NFC", " ".join(text.split()))
        return number, words.setdefault(word, len(words))
    return number, 0


def _kind(word: str) -> int:
    if not word:
        return EMPTY
    if not word[0].isdigit() and _GAP.fullmatch(word):
        return GAP
    if len(word) == 1 and word.isalpha():
        return LETTER
    return DATE if looks_like_time(word) else TEXT
