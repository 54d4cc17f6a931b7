"""How a numeric parameter is declared: its symbol, meaning, valid range and slider."""

import math
import operator
import reprlib
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from pydantic_core import core_schema

# No number is accepted beyond this size, so that sums of a few of them stay finite.
LARGEST = 1e300

# A rule of the model that the page also needs, as JSON: a number, the key of a value in a link, or
# (operation, *rules).
Rule = float | str | tuple[Any, ...]
_OPERATIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "floor": math.floor,
    "round": round,
    "max": max,
    "/": operator.truediv,
    "if": lambda condition, yes, no: yes if condition else no,
}


def evaluate(rule: Rule | None, values: Mapping[str, Any]) -> Any:
    """The value of a rule, given the values of the keys that it names."""
    if isinstance(rule, tuple):
        return _OPERATIONS[rule[0]](*(evaluate(each, values) for each in rule[1:]))
    return values[rule] if isinstance(rule, str) else rule


@dataclass(frozen=True)
class Parameter:
    """One declaration from which validation, controls and the docs' table derive.

    `low` and `high` bound what the library accepts, and `ends` says in interval notation which of
    the two belong to the range. `slider` is the narrower (low, high, step) that a control offers,
    and `start` is where that control begins. `follows` gives the value while none is set, and
    `reach` the top of the slider where that depends on other values. With `or_zero`, 0 is also
    accepted, and turns the parameter off.
    """

    symbol: str
    meaning: str
    low: float
    high: float
    ends: str
    slider: tuple[float, float, float]
    start: float
    log: bool = False
    integer: bool = False
    or_zero: bool = False
    label: str = ""
    follows: Rule | None = None
    reach: Rule | None = None

    @property
    def allowed(self) -> str:
        """The valid range in words."""
        noun = "a whole number" if self.integer else "a finite number"
        limits = self._limits(math.inf)
        words = f"{noun} that is {limits}" if limits else noun
        return f"0 or {words}" if self.or_zero else words

    def _limits(self, largest: float) -> str:
        low, high = max(self.low, -largest), min(self.high, largest)
        words = {"[": "at least", "(": "above", "]": "at most", ")": "below"}
        ends = zip(self.ends, (low, high), strict=True)
        return " and ".join(f"{words[end]} {x:,.12g}" for end, x in ends if math.isfinite(x))

    def check(self, value: Any) -> float:
        """Return `value` as a plain number, or raise a `ValueError` that quotes it."""
        allowed = ""
        # Asking the abstract class takes longer than all the rest, so floats skip it.
        is_number = isinstance(value, float) or (
            isinstance(value, Real) and not isinstance(value, bool)
        )
        if is_number and abs(value) < LARGEST:
            number = float(value) + 0.0  # adding zero turns −0.0 into 0.0, for one cache key
            above = number >= self.low if self.ends[0] == "[" else number > self.low
            below = number <= self.high if self.ends[1] == "]" else number < self.high
            in_range = (above and below) or (self.or_zero and number == 0)
            if in_range and (number.is_integer() or not self.integer):
                return int(number) if self.integer else number
        elif is_number and abs(value) <= sys.float_info.max:
            allowed = self._limits(LARGEST)
        raise ValueError(f"must be {allowed or self.allowed}, not {reprlib.repr(value)}")

    def __get_pydantic_core_schema__(self, source: Any, handler: Any) -> core_schema.CoreSchema:
        return core_schema.no_info_before_validator_function(self.check, handler(source))
