"""The options of `read`, declared once for the function, the command line and the page."""

import codecs
from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, Field, PositiveInt, ValidationError, field_validator

from ..panel import ReadError

SEPARATORS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "spaces": " "}
DECIMALS = {"point": ".", "comma": ","}


def _option(title: str, description: str, default: bool | None = None) -> Any:
    return Field(default, title=title, description=description)


class Options(BaseModel):
    """None stands for "auto": the reader guesses."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True)

    values: Literal["prices", "as-is", "changes"] | None = _option(
        "Values",
        "Prices become log returns. Changes are log returns of prices and differences of "
        "other series.",
    )
    missing: Literal["drop-series", "drop-rows", "model"] | None = _option(
        "Gaps",
        "Drop the series that have gaps, or the time steps that do; or model the gaps in the "
        "cleaned covariance.",
    )
    orientation: Literal["time-in-rows", "time-in-columns"] | None = _option(
        "Orientation", "Whether each row or each column is a time step."
    )
    start: str | None = _option(
        "From", "The first date to keep, such as 2011-01-03, or step number."
    )
    end: str | None = _option("To", "The last date or step number to keep.")
    step: str | None = _option(
        "Step", "The time from one row to the next, such as 5min, 160Hz or 1 month."
    )
    series: tuple[str, ...] | None = _option("Series", "The names of the series to keep.")
    exclude: tuple[str, ...] | None = _option("Exclude", "The names of series to leave out.")
    standardise: bool = _option(
        "Standardise", "Give every series mean 0 and variance 1.", default=False
    )
    remove_market: bool = _option(
        "Remove the market mode", "Subtract the strongest common movement.", default=False
    )
    member: str | None = _option("File in the zip", "Which file of a zip to read.")
    sheet: str | None = _option(
        "Sheet", "The sheet of a workbook, the matrix of a MATLAB or npz file, or an EDF rate."
    )
    table: PositiveInt | None = _option("Table", "Which of several tables to read, counted from 1.")
    header: PositiveInt | Literal["none"] | None = _option(
        "Header line", 'The number of the line that holds the names, or "none".'
    )
    encoding: str | None = _option("Encoding", "The text encoding, such as utf-8 or cp1250.")
    separator: Literal["comma", "semicolon", "tab", "bar", "spaces"] | None = _option(
        "Separator", "What stands between the cells of a line."
    )
    decimal: Literal["point", "comma"] | None = _option(
        "Decimal mark", "Whether one and a half is written 1.5 or 1,5."
    )
    time_column: str | None = _option(
        "Time column", 'The column that holds dates or steps, or "none".'
    )
    date_order: Literal["day-first", "month-first", "year-first"] | None = _option(
        "Date order", "How to read a date such as 01/02/03."
    )
    order: Literal["oldest-first", "newest-first"] | None = _option(
        "Row order", "Which way time runs in the file; dates decide unless you do."
    )
    form: Literal["wide", "long"] | None = _option(
        "Form", "Wide has a column for each series; long has date, name and value."
    )
    name_column: str | None = _option(
        "Name column", "In long form, the column that names the series."
    )
    field: str | None = _option(
        "Field", 'Which of several values per series to take, such as Close, or "all".'
    )
    missing_values: tuple[float, ...] | None = _option(
        "Missing-value codes", 'Numbers that stand for a gap, such as -999, or "none".'
    )

    @field_validator("separator", "decimal", mode="before")
    @classmethod
    def _mark_by_name(cls, value: object) -> object:
        names = {mark: name for name, mark in (SEPARATORS | DECIMALS).items()}
        return names.get(value, value) if isinstance(value, str) else value

    @field_validator("series", "exclude", mode="before")
    @classmethod
    def _names(cls, value: Any) -> object:
        is_many = isinstance(value, Iterable) and not isinstance(value, str)
        return tuple(map(str, value if is_many else [value]))

    @field_validator("start", "end", "step", mode="before")
    @classmethod
    def _time_as_text(cls, value: Any) -> str:
        if hasattr(value, "total_seconds"):
            return f"{value / timedelta(seconds=1):.15g}s"
        return value.freqstr if hasattr(value, "rule_code") else str(value)

    @field_validator("missing_values", mode="before")
    @classmethod
    def _numbers(cls, value: object) -> object:
        if isinstance(value, str):
            return () if value == "none" else value.replace(",", " ").split()
        return (value,) if isinstance(value, int | float) else value

    @field_validator("encoding")
    @classmethod
    def _text_encoding(cls, value: str) -> str:
        try:
            "a".encode(value)
        except (LookupError, ValueError):
            raise ValueError("unknown encoding") from None
        return codecs.lookup(value).name


def choices(name: str) -> tuple[str, ...]:
    """The fixed values of an option; empty where it takes free text, a number or a switch."""
    first = next(iter(get_args(Options.model_fields[name].annotation)), None)
    return get_args(first) if get_origin(first) is Literal else ()


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """The arguments of `rmtcov analyze` that set these options, to follow the file's name."""
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is None or isinstance(value, bool):
            flags += [flag] if value else []
            continue
        words = [str(word) for word in (value if isinstance(value, list | tuple) else [value])]
        if name == "missing_values":
            words = [",".join(word.removesuffix(".0") for word in words) or "none"]
        if any(word.startswith("-") for word in words):  # or it would pass for a flag
            flags += [f"{flag}={word}" for word in words]
        elif words:
            flags += [flag, *words]
    return flags


def checked(given: Mapping[str, Any]) -> Options:
    """Validated options. "auto" and None leave the choice to the reader."""
    for name in given:
        if name not in Options.model_fields:
            raise ReadError(
                f"There is no option {name!r}; the options are {', '.join(Options.model_fields)}."
            )
    chosen = {
        name: value
        for name, value in given.items()
        if value is not None and not (isinstance(value, str) and value == "auto")
    }
    if chosen.get("missing") == "model" and chosen.get("remove_market"):
        raise ReadError(
            'remove_market needs complete series, so missing cannot be "model" with it.', "missing"
        )
    try:
        return Options(**chosen)
    except ValidationError as error:
        name = str(error.errors()[0]["loc"][0])
        allowed = (
            f"It must be one of auto, {', '.join(choices(name))}."
            if choices(name)
            else Options.model_fields[name].description
        )
        raise ReadError(f"{name} cannot be {given[name]!r}. {allowed}", name) from None
