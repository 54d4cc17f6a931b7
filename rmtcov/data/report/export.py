"""A covariance matrix as CSV that a spreadsheet opens without running anything."""

import unicodedata
from collections.abc import Iterator

import pandas as pd


def covariance_csv(covariance: pd.DataFrame) -> Iterator[str]:
    """The file's lines. The byte-order mark tells Excel that the names are UTF-8."""
    names = [_text_cell(str(name)) for name in covariance.columns]
    yield "\ufeff" + ",".join(["series", *names]) + "\n"
    for name, row in zip(names, covariance.to_numpy(), strict=True):
        yield ",".join([name, *map(repr, row.tolist())]) + "\n"


def _text_cell(name: str) -> str:
    """Quoted, with an apostrophe wherever a formula could start.

    That includes the place after a semicolon or a tab, where some locales split the line.
    """
    safe, at_start = [], True
    for character in name:
        if at_start and unicodedata.normalize("NFKC", character) in ("=", "+", "-", "@"):
            safe.append("'")
        safe.append(character)
        at_start = character in ";\t\r\n" or (at_start and character in ' "')
    return '"' + "".join(safe).replace('"', '""') + '"'
