"""Numbers as people write them, and which mark is the decimal one."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from ....text import quoted
from ...panel import Log, ReadError
from ..options import DECIMALS

# Currencies, per cent, and the flags of statistical offices, such as "p" for provisional.
_UNITS = re.compile(r"(?:US|R|C|A|HK)?\$|[€£¥₹₩₽]|zł|%| [bdepru]{1,3}$")
_DECORATED = re.compile(r"[$%(]|-$|\d [a-u]")
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})
_STRAY_WHOLE_SHARE = 0.05  # Up to this share of decimals may be written bare, as 2 for 2.000.


def _grammar(decimal: str, groups: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{groups}]\d\d)*(?:[{groups}]\d{{3}})+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eEdD][+-]?\d+)?")


_GRAMMAR = {".": _grammar(".", ", '"), ",": _grammar(",", ". '")}
_TO_PYTHON = {
    ".": str.maketrans("dD", "ee", ", '"),
    ",": str.maketrans("dD,", "ee.", ". '"),
}
_LONGEST = 400


def to_number(text: str, decimal: str) -> float:
    """The value of 1,234.5, 1 234,5, $12, (12), 12-, 12% or 1.2D+03; NaN for anything else."""
    if len(text) > _LONGEST:
        return math.nan
    if text.removeprefix("-").replace(decimal, "", 1).isdecimal() and len(text) < 300:
        return float(text.replace(",", "."))
    scale = 1.0
    if not _GRAMMAR[decimal].fullmatch(text):
        if text.isascii() and not _DECORATED.search(text):
            return math.nan
        text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
        scale = 0.01 if "%" in text else 1.0
        text = _UNITS.sub("", text).strip()
        if text.startswith("(") and text.endswith(")"):
            text = "-" + text[1:-1].strip()
        elif text.endswith("-"):
            text = "-" + text[:-1].strip()
        if not _GRAMMAR[decimal].fullmatch(text):
            return math.nan
    value = scale * float(text.translate(_TO_PYTHON[decimal]))
    return value if math.isfinite(value) else math.nan


def is_number(text: str) -> bool:
    return any(not math.isnan(to_number(text, mark)) for mark in ".,")


def decimal_mark(rows: Iterable[Sequence[str]], separator: str, given: str | None, log: Log) -> str:
    """The decimal mark, from the cells that can be read in only one way, such as 0,5 or 1.25."""
    name = given or _guess_decimal(rows, separator, log)
    if name == "comma":
        log.note("Numbers have a decimal comma.")
    log.settle(decimal=name)
    return DECIMALS[name]


def _guess_decimal(rows: Iterable[Sequence[str]], separator: str, log: Log) -> str:
    points = commas = 0
    example, either, whole = "", Counter[int](), Counter[int]()
    for column, cell in ((k, cell.strip()) for row in rows for k, cell in enumerate(row)):
        if "." not in cell and "," not in cell:
            whole[column] += len(cell) <= 4 and cell.lstrip("-").isdigit()
            continue
        point, comma = (not math.isnan(to_number(cell, mark)) for mark in ".,")
        if point and comma:
            example = cell
            either[column] += 1
        else:
            points, commas = points + point, commas + comma
    if points or commas:
        return "comma" if commas > points else "point"
    if not either:
        return "point"
    # Only cells like 1,234 are left. Beside many a bare 987, the mark may well group thousands.
    beside_whole = sum(whole[column] for column in either) > 2 + _STRAY_WHOLE_SHARE * either.total()
    if "." in example and (separator == "," or not beside_whole):
        return "point"
    if "," in example and (separator, beside_whole) in ((";", False), (",", True)):
        name = "comma" if separator == ";" else "point"
        value = to_number(example, DECIMALS[name])
        log.note(f"Read {quoted(example)} as {value:g}; set decimal if that is wrong.")
        return name
    readings = [f"{to_number(example, mark):g}" for mark in ".,"]
    raise ReadError(
        f"Numbers such as {quoted(example)} could have a decimal mark or a thousands separator. "
        f'Set decimal to "point" for {readings[0]} or to "comma" for {readings[1]}.',
        "decimal",
    )
