"""What the subcommands print."""

import json
import math
import re
import sys
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from typing import Any, TextIO, cast

import numpy as np

# What a terminal would obey instead of show: C0 but for the newline, DEL, C1, and the marks that
# break a line or reverse the text after them.
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_SIGN = re.compile(f"[{_SUPERSCRIPTS}]+|[^\\x00-\\x7f]")
_IN_ASCII = str.maketrans(
    dict(zip(_SUPERSCRIPTS, "0123456789-", strict=True))
    | dict.fromkeys("−–—", "-")
    | dict.fromkeys("“”", '"')
    | {"’": "'", "≤": "<=", "≥": ">=", "≈": "~", "≠": "!=", "±": "+/-", "×": "x", "·": "*"}
    | {"→": "->", "…": "...", "∞": "inf", "√": "sqrt", "ℓ": "l", "λ": "lambda", "µ": "mu"}
)


def printable(text: str) -> str:
    """The text on one line, with each control character spelt out as in a Python string."""
    return _spelt_out(text).replace("\n", "\\n")


def _spelt_out(text: str) -> str:
    return _CONTROL.sub(lambda found: found[0].encode("unicode_escape").decode(), text)


def _in_ascii(sign: str) -> str:
    """Windows redirects output in cp1252, which has no minus sign and no Greek letters."""
    plain = sign.translate(_IN_ASCII)
    if sign[0] in _SUPERSCRIPTS:
        return f"^{plain}"
    if greek := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(plain[0], "")):
        return greek[1].lower() if sign.islower() else greek[1].title()
    return plain.encode("ascii", "backslashreplace").decode()


class _Guarded:
    """A text stream that spells out control characters, and signs that its encoding lacks."""

    def __init__(self, stream: TextIO) -> None:
        self.unguarded = stream  # for a progress bar, which needs its carriage returns

    def write(self, text: str) -> int:
        self.unguarded.write(_SIGN.sub(self._encodable, _spelt_out(text)))
        return len(text)

    def _encodable(self, found: re.Match[str]) -> str:
        try:
            found[0].encode(getattr(self.unguarded, "encoding", None) or "utf-8")
        except UnicodeEncodeError:
            return _in_ascii(found[0])
        return found[0]

    def __getattr__(self, name: str) -> Any:
        return getattr(self.unguarded, name)


@contextmanager
def guarded_streams() -> Iterator[None]:
    """Keep file names, keys and headers from steering the terminal, whoever prints them."""
    with (
        redirect_stdout(cast(TextIO, _Guarded(sys.stdout))),
        redirect_stderr(cast(TextIO, _Guarded(sys.stderr))),
    ):
        yield


def print_json(document: Mapping[str, Any]) -> None:
    """Print strict JSON: complex numbers become [re, im], and infinities and NaN become null."""
    print(json.dumps(_plain(document), allow_nan=False))


def print_facts(facts: Mapping[str, str]) -> None:
    """Print one aligned line for each fact."""
    width = max((len(printable(name)) for name in facts), default=0)
    for name, value in facts.items():
        print(f"{printable(name):<{width}}  {printable(value)}")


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
