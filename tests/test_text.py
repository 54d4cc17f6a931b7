"""Times are worded in the unit that their reader would choose."""

import pandas as pd
import pytest
from pandas.tseries.frequencies import to_offset

from rmtcov.text import duration, durations, hertz, listed, number, percent


@pytest.mark.parametrize(
    ("steps", "step", "words"),
    [
        (12.83, None, "12.8 steps"),
        (1, None, "1 step"),
        (288, pd.Timedelta("5min"), "24 hours"),
        (12.8, pd.Timedelta("6.25ms"), "80 milliseconds"),
        (1, pd.Timedelta("1h"), "1 hour"),
        (1, pd.Timedelta("1D"), "1 day"),
        (365, to_offset("D"), "365 days"),
        (3, to_offset("B"), "3 working days"),
        (2, to_offset("W-FRI"), "2 weeks"),
        (12, to_offset("MS"), "12 months"),
        (20, to_offset("QE"), "5 years"),
        (1, to_offset("YS"), "1 year"),
    ],
)
def test_a_duration(steps, step, words):
    assert duration(steps, step) == words


def test_lags_frequencies_lists_and_numbers():
    assert durations([1, 2, 3, 4, 12], pd.Timedelta("2min")) == "2 to 8 and 24 minutes"
    assert hertz(16, pd.Timedelta("6.25ms")) == pytest.approx(10)
    assert hertz(16, pd.Timedelta("5min")) is hertz(16, to_offset("MS")) is None
    assert listed("abcd", 2) == "a, b and 2 more" and listed("ab", last="or") == "a or b"
    assert [number(-0.04321), number(123_456), percent(0.9991)] == [
        "−0.0432",
        "123,000",
        "over 99%",
    ]
