"""The largest table in a JSON document, or in lines of JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...panel import Log, ReadError
from .. import limits
from ..cells.grid import Grid, build_grid
from ..options import DECIMALS, Options

Rows = list[list[Any]]


def is_json(data: bytes) -> bool:
    return bool(re.match(rb"\s*(\{\s*\"|\[\s*[\[{])", data[:200]))


def json_grid(data: bytes, options: Options, log: Log) -> Grid:
    limits.check_cells(data.count(b","))
    if re.match(rb"\s*\{.*\}\s*\n\{", data[:1_000_000]):
        data = b"[" + b",".join(line for line in data.splitlines() if line.strip()) + b"]"
    try:
        document = json.loads(data, parse_float=str, parse_int=str, parse_constant=str)
        tables = [("", []), *_tables(document, "")]
        place, rows = max(tables, key=lambda each: sum(map(len, each[1])))
    except json.JSONDecodeError as error:
        raise ReadError(f"The JSON is damaged on line {error.lineno}: {error.msg}.") from None
    except RecursionError:
        rows = []
    if not rows:
        raise ReadError("The JSON holds no table: no list of records, of rows or of columns.")
    log.note(f"Read the table{f' under {place}' if place else ''} in the JSON.", format="JSON")
    texts = ([cell if isinstance(cell, str) else "" for cell in row] for row in rows)
    return build_grid(enumerate(texts, 1), DECIMALS[options.decimal or "point"])


def _tables(node: Any, place: str) -> Iterator[tuple[str, Rows]]:
    """Each reading of a node, or of those inside it, as rows with the names on top."""
    if isinstance(node, list) and all(isinstance(each, list) for each in node):
        yield place, node
    elif isinstance(node, list) and all(isinstance(each, dict) for each in node):
        yield place, _of_records([dict(_flat(each, "")) for each in node])
        # An answer may be a short list with the table in one of its entries.
        yield from (table for each in node[:2] for table in _tables(each, place))
    elif isinstance(node, list):
        yield from (table for each in node for table in _tables(each, place))
    elif isinstance(node, dict):
        lists = {key: each for key, each in node.items() if isinstance(each, list)}
        if {"columns", "data"} <= lists.keys():
            index = lists.get("index") or [""] * len(lists["data"])
            rows = [row for row in lists["data"] if isinstance(row, list)]
            labelled = ([label, *row] for label, row in zip(index, rows, strict=False))
            yield place, [["", *lists["columns"]], *labelled]
        longest = max(map(len, lists.values()), default=0)
        if columns := [[key, *each] for key, each in lists.items() if len(each) == longest]:
            yield place, [list(row) for row in zip(*columns, strict=True)]
        if node and all(isinstance(each, dict) for each in node.values()):
            yield place, _of_records([{"": key, **each} for key, each in node.items()])
        for key, each in node.items():
            yield from _tables(each, f"{place}.{key}".lstrip("."))


def _flat(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for key, value in record.items():
        name = prefix + key
        yield from _flat(value, f"{name}.") if isinstance(value, dict) else [(name, value)]


def _of_records(records: list[dict[str, Any]]) -> Rows:
    names = list(dict.fromkeys(key for record in records for key in record))
    limits.check_cells(len(names) * len(records))
    return [names, *([record.get(name) for name in names] for record in records)]
