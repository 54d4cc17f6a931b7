"""Faults in prices get a warning with the series and the date. Clean prices get none."""

import numpy as np
import pandas as pd
import pytest

from tests.data.reading.samples import read, says

DATES = pd.bdate_range("2015-01-01", periods=500, name="Date")
WHEN = "2015-10-08"
AT = DATES.get_loc(WHEN)


def prices(seed=0, n=5, sigma=0.015, tail=5):
    rng = np.random.default_rng(seed)
    noise = rng.standard_t(tail, (500, n + 1)) * np.sqrt(1 - 2 / tail)
    returns = sigma * (0.6 * noise[:, :1] + 0.8 * noise[:, 1:])
    return pd.DataFrame(100 * np.exp(returns.cumsum(0)), DATES).add_prefix("S").round(4)


@pytest.mark.parametrize(
    ("factor", "steps", "cause"),
    [
        *((factor, 500, "split") for factor in (1 / 1.5, 1 / 2, 1 / 3, 1 / 20, 10, 100, 1 / 6.56)),
        *((factor, 1, "one wrong price") for factor in (100, 10, 0.1, 1.7)),
        *((factor, steps, "other units") for factor in (0.01, 1000) for steps in (3, 60)),
        (1.75, 3, "other units"),
    ],
)
def test_a_jump_is_named(factor, steps, cause):
    table = prices()
    table.iloc[AT : AT + steps, 2] *= factor
    panel = read(table.to_csv())
    (warning,) = panel.warnings
    assert says([warning], "S2", WHEN, cause)
    mended = read(table.to_csv(), **panel.remedies[warning])
    assert list(mended.frame) == ["S0", "S1", "S3", "S4"] and mended.warnings == []


def test_wild_prices_in_every_series_do_not_hide_that_they_are_prices():
    table = prices()
    for k in range(5):
        table.iloc[AT + 30 * k, k] *= 100
    panel = read(table.to_csv())
    assert panel.settings["values"] == "prices" and says(panel.warnings, "S0", WHEN, "S4")


@pytest.mark.parametrize("as_returns", [False, True])
@pytest.mark.parametrize(("steps", "until"), [(500, "the end"), (30, "2015-11-18")])
def test_a_frozen_stretch_is_named(steps, until, as_returns):
    table = np.log(prices()).diff().fillna(0.01) if as_returns else prices()
    table.iloc[AT : AT + steps, 2] = 0 if as_returns else table.iloc[AT, 2]
    (warning,) = read(table.to_csv()).warnings
    assert says([warning], "S2 is frozen", f"from {WHEN} to {until}")


def crash(table):
    table.iloc[AT:] *= 0.66
    return table


def bad_news(table):
    for k, factor in enumerate([0.67, 0.6, 1.25]):
        table.iloc[AT + k :, k] *= factor
    return table


@pytest.mark.parametrize(
    "table",
    [
        prices(1, n=60, tail=4),
        prices(2, n=60, sigma=0.08),
        (prices(3, n=30) / 80).round(2),
        prices(4).asfreq("D").ffill(),
        crash(prices(5)),
        bad_news(prices(6)),
    ],
    ids=["heavy tails", "volatile", "pennies", "weekends filled", "crash", "bad news"],
)
def test_clean_prices_get_no_warning(table):
    panel = read(table.to_csv())
    assert panel.settings["values"] == "prices" and panel.warnings == []


def test_a_wrong_first_price_is_not_paired_with_a_later_one():
    table = prices()
    table.iloc[[0, AT], 2] *= 100
    (warning,) = read(table.to_csv()).warnings
    assert says(
        [warning], "at 2015-01-02", "a wrong first price", f"{WHEN} and comes straight back"
    )


def test_a_yield_that_dips_below_zero_is_no_faulty_price():
    table = np.log(prices())
    table -= table.min() - [-0.001, 0.2, 0.2, 0.2, 0.2]
    panel = read(table.to_csv())
    assert panel.frame.shape == table.shape
    assert list(panel.remedies.values()) == [{"values": "changes"}]
