"""Logarithms are taken of prices, and not of other positive, persistent series."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from tests.data.reading.samples import read, says


def remembering(noise, phi):
    return lfilter([1], [1, -phi], noise, axis=0)


def season(steps, period):
    return np.sin(2 * np.pi * np.arange(steps) / period)[:, None]


def table(values, freq, stem="S"):
    times = pd.date_range("1990-01-01", periods=len(values), freq=freq) if freq else None
    return pd.DataFrame(values, times).add_prefix(stem)


MEASUREMENTS = {
    "kelvin": lambda e: table(288 + 10 * season(400, 365) + remembering(e, 0.7), "D"),
    "lake levels": lambda e: table(174 + 0.01 * e.cumsum(0), "D"),
    "shallow lakes": lambda e: table(5 + 0.02 * e.cumsum(0), "D", "lake "),
    "pressures": lambda e: table(1013 + 0.5 * remembering(e, 0.995), "h"),
    "fMRI": lambda e: table(9000 + 10 * e[::-1].cumsum(0) + 30 * e, None),
    "running totals": lambda e: table(np.exp(3 + e).cumsum(0).round(), "D"),
    "epidemics": lambda e: table(np.exp(6 + 0.01 * remembering(e, 0.9).cumsum(0)), "D"),
    "yearly output": lambda e: table(np.exp(6 + 0.03 * e[:60].cumsum(0)), "YS"),
}
PRICES = {
    "shares": lambda r: table(50 * np.exp(0.02 * r.cumsum(0)), "B", "Firm "),
    "bond funds": lambda r: table(100 * np.exp(0.0005 * r.cumsum(0)), "B"),
    "coins": lambda r: table(np.exp(0.04 * r.cumsum(0)), "D").set_axis(
        ["BTC", "ETH", "XRP", "ADA", "SOL"], axis=1
    ),
    "monthly": lambda r: table(20 * np.exp((0.01 + 0.07 * r[:120]).cumsum(0)), "ME").set_axis(
        ["IBM", "GE", "KO", "F", "BRK.B"], axis=1
    ),
    "minutes": lambda r: table(50 * np.exp(0.0004 * r.cumsum(0)), "min", "price_"),
}


@pytest.mark.parametrize("kind", MEASUREMENTS)
def test_measurements_stay_as_they_are(kind):
    for seed in range(5):
        frame = MEASUREMENTS[kind](np.random.default_rng(seed).normal(size=(400, 5)))
        np.testing.assert_array_equal(read(frame).frame, frame)


@pytest.mark.parametrize("kind", PRICES)
def test_prices_become_log_returns(kind):
    for seed in range(5):
        shocks = np.random.default_rng(seed).standard_t(5, (400, 6))
        frame = PRICES[kind](0.5 * shocks[:, :1] + 0.6 * shocks[:, 1:])
        panel = read(frame)
        np.testing.assert_allclose(panel.frame, np.log(frame).diff()[1:], atol=1e-12)
        assert not says(panel.warnings, "as prices")


def test_prices_that_only_their_values_give_away_are_a_guess():
    values = np.exp(0.01 * np.random.default_rng(0).normal(size=(400, 5)).cumsum(0))
    panel = read(values)
    assert panel.settings["values"] == "prices"
    assert list(panel.remedies.values()) == [{"values": "as-is"}]


def test_changes_take_logarithms_only_of_what_grows_in_proportion():
    noise = np.random.default_rng(0).normal(size=(400, 3))
    levels = table(174 + 0.01 * noise.cumsum(0), "MS", "lake ")
    levels["lake 2"] = np.exp((0.01 + 0.005 * noise[:, 2]).cumsum())
    expected = levels.assign(**{"lake 2": np.log(levels["lake 2"])}).diff()[1:]
    np.testing.assert_allclose(read(levels, values="changes").frame, expected)
