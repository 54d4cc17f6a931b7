"""Names for the series, from any number of header rows; and the choice of one field per series."""

import re
from collections import Counter
from collections.abc import Sequence

from ....text import listed, quoted
from ...panel import Log, ReadError

PRICE_FIELDS = ("adjclose", "adjustedclose", "adjusted", "close", "closelast", "pxlast", "last")
_FIELD = (
    r"adj(?:usted)?[ ._]?close|adjusted|close|open|high|low|volume|dividends|stock splits"
    r"|capital gains|px_(?:last|open|high|low|volume)"
)
_FIELD_ALONE = re.compile(_FIELD, re.IGNORECASE)
_FIELD_FIRST = re.compile(rf"(?P<field>{_FIELD})[ ._:|,-]+(?P<name>.+)", re.IGNORECASE)
_FIELD_LAST = re.compile(rf"(?P<name>.+?)[ ._:|,-]+(?P<field>{_FIELD})", re.IGNORECASE)
_UNIT = re.compile(r"[(\[].*[)\]]|%|percent|index|units?|[µumk]?v|[$€£]", re.IGNORECASE)


def field_key(name: str) -> str:
    return re.sub(r"[\W_]", "", name).lower()


def choose_field(
    fields: Sequence[str], preferred: Sequence[str], wanted: str | None, log: Log
) -> str:
    """The field asked for, the only one, or the first of `preferred` that the file has."""
    by_key = {field_key(field): field for field in fields}
    keys = [field_key(wanted)] if wanted else [*by_key] if len(by_key) == 1 else preferred
    field = next((by_key[key] for key in keys if key in by_key), None)
    if field is None:
        problem = (
            f"There is no field {quoted(wanted)}" if wanted else "Each series has several values"
        )
        advice = f"Set field to one of: {listed(by_key.values(), 20, 'or')}."
        raise ReadError(f"{problem}. {advice}", "field", {"field": fields[0]})
    log.settle(field=field)
    if len(by_key) > 1:
        others = [other for other in by_key.values() if other != field]
        log.note(f"Took {field} for each series, and left out {listed(others, 20)}.")
    return field


def series_names(
    header: list[list[str]], count: int, field: str | None, log: Log
) -> tuple[dict[int, str], str]:
    """A distinct name for each of `count` columns that has the field chosen; and that field."""
    columns, chosen = list(range(count)), ""
    header = [row for row in header if any(row)]
    if field != "all" and (split := _split_fields(header)):
        fields, header = split
        chosen = choose_field([f for f in fields if f], PRICE_FIELDS, field, log)
        columns = [k for k in columns if field_key(fields[k]) == field_key(chosen)]
        owners = max(header, key=lambda row: len(set(row)), default=[""] * count)
        if lost := sorted(set(owners) - {owners[k] for k in columns}):
            log.warn(f"Dropped, for lack of that field: {listed(lost, 20)}.", field="all")
        header = [[row[column] for column in columns] for row in header or [fields]]
    elif field not in (None, "all"):
        raise ReadError(f"field cannot be {quoted(field)}: each series has one value.", "field")
    if not header:
        log.note("The series have no names, so they are numbered.")
    names = _best_names(header, log) if header else [""] * len(columns)
    names = [name or f"series {k + 1}" for k, name in zip(columns, names, strict=True)]
    return dict(zip(columns, _kept_apart(names, log), strict=True)), chosen


def _split_fields(header: list[list[str]]) -> tuple[list[str], list[list[str]]] | None:
    """The field of each column and the rest of the header, where series have Close and so on."""
    for k, row in enumerate(header):
        others = [_filled(other) for other in header[:k] + header[k + 1 :]]
        if _are_fields([name if _FIELD_ALONE.fullmatch(name) else "" for name in _filled(row)]):
            return _filled(row), others
        plain = [re.sub(r"[()']", "", name[:200]) for name in row]
        matches = [_FIELD_FIRST.fullmatch(name) or _FIELD_LAST.fullmatch(name) for name in plain]
        fields = [match["field"] if match else "" for match in matches]
        if _are_fields(fields) and len(set(fields) - {""}) > 1:
            names = [m["name"] if m else name for m, name in zip(matches, row, strict=True)]
            return fields, [names, *others]
    return None


def _are_fields(fields: list[str]) -> bool:
    # LOW and OPEN are tickers too, so most columns must be fields, and one a closing price.
    closes = any(field_key(field) in PRICE_FIELDS for field in set(fields))
    return closes and 2 * sum(map(bool, fields)) > len(fields)


def _filled(row: list[str]) -> list[str]:
    """A row of merged cells, with each name carried to the right."""
    filled = list(row)
    for k in range(1, len(row)):
        filled[k] = filled[k] or filled[k - 1]
    return filled


def _merit_as_names(row: list[str]) -> tuple[int, int]:
    names = {name for name in row if name and not _UNIT.fullmatch(name)}
    return len(names), -sum(map(str.isdigit, names))


def _best_names(header: list[list[str]], log: Log) -> list[str]:
    """The row that tells most columns apart, joined with another where that takes two."""
    best = max(header, key=_merit_as_names)
    names, unused = best, []
    for k, row in enumerate(header):
        if row is best:
            continue
        upper, lower = (row, names) if k < header.index(best) else (names, row)
        # A blank is part of a merged cell only if the names would otherwise repeat.
        joins = (
            [" ".join(pair).strip() for pair in zip(each, lower, strict=True)]
            for each in (upper, _filled(upper))
        )
        joined = max(joins, key=lambda each: len(set(each)))
        if len(set(joined)) > len(set(names)):
            names = joined
        else:
            unused.append(quoted(listed(filter(None, row[:20])), 40))
    if unused:
        log.note(f"Left out of the names, as units, codes or groups: {listed(unused)}.")
    return names


def _kept_apart(names: list[str], log: Log) -> list[str]:
    taken, seen, distinct = set(names), Counter[str](), []
    for name in names:
        seen[name] += 1
        while seen[name] > 1 and f"{name} ({seen[name]})" in taken:
            seen[name] += 1
        distinct.append(f"{name} ({seen[name]})" if seen[name] > 1 else name)
    if renamed := [name for name in distinct if name not in taken]:
        log.note(f"Repeated names were kept apart as: {listed(renamed, 20)}.")
    return distinct
