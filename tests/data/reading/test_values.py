"""Gaps, the kind of values, the checks on the series, and the options."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from rmtcov.data.panel import ReadError
from rmtcov.data.reading.options import as_flags, checked
from tests.data.reading.samples import LOG_RETURNS, PRICES, RETURNS, assert_reads, read, says

NOISE = np.random.default_rng(3).normal(size=(1500, 6))


def late_listing(frame, mark):
    table = frame.astype(object)
    table.iloc[:40, 1] = mark
    return table.to_csv()


def bare(values):
    return pd.DataFrame(values).to_csv(header=False, index=False)


@pytest.mark.parametrize(
    "mark",
    [
        "",
        "NA",
        "N/A",
        "#N/A",
        "nan",
        "inf",
        ".",
        "..",
        ":",
        "-",
        "M",
        "ND",
        -99.99,
        -999,
        9999,
        1e30,
    ],
)
def test_marks_for_a_gap(mark):
    for frame, expected in ((RETURNS, RETURNS), (PRICES, LOG_RETURNS)):
        panel = read(late_listing(frame, mark))
        assert_reads(panel, expected.drop(columns="Béta"))
        assert says(panel.notes, "Dropped", "Béta")


def test_a_zero_price_is_a_gap():
    panel = read(late_listing(PRICES, 0))
    assert_reads(panel, LOG_RETURNS.drop(columns="Béta"))
    assert says(panel.warnings, "zero or less", "Béta")


def test_a_code_among_ordinary_values_is_a_value():
    counts = (50 * NOISE).round()
    assert (counts == -99).any() and (counts == 99).any()
    np.testing.assert_array_equal(read(bare(counts)).frame, counts)
    capped = (PRICES / PRICES.max() * 99.99).round(2)
    assert read(capped.to_csv()).frame.shape == (59, 4)


def test_codes_can_be_declared_given_or_refused():
    text = late_listing(RETURNS, -7)
    assert read(text).frame.shape == (60, 4)
    assert read("Missing values are -7.\n\n" + text).frame.shape == (60, 3)
    assert read(text, missing_values=[-7]).frame.shape == (60, 3)
    assert read(late_listing(RETURNS, -999), missing_values="none").frame.shape == (60, 4)


def test_either_way_with_gaps_can_be_asked_for():
    assert_reads(read(late_listing(RETURNS, ""), missing="drop-rows"), RETURNS[40:])
    one = RETURNS.copy()
    one.iloc[7, 2] = np.nan
    assert_reads(read(one.to_csv()), one.dropna())
    assert_reads(read(one.to_csv(), missing="drop-series"), one.dropna(axis=1))


def test_a_holiday_costs_a_row_and_the_return_spans_it():
    prices = PRICES.copy()
    prices.iloc[10] = np.nan
    panel = read(prices.to_csv(na_rep="."), missing="drop-series")
    assert_reads(panel, np.log(prices.dropna()).diff()[1:])


def test_scattered_gaps_beside_a_late_listing():
    table = RETURNS.mask(np.eye(60, 4, dtype=bool))
    table.iloc[:55, 3] = np.nan
    assert_reads(read(table.to_csv()), RETURNS.iloc[3:, :3])
    with pytest.raises(ReadError, match="dropping series leaves 0 of 4"):
        read(table.to_csv(), missing="drop-series")


def test_an_unreadable_cell_is_named():
    table = RETURNS.astype(object)
    table.iloc[4, 0] = "about 3"
    assert says(read(table.to_csv()).warnings, '"about 3" on line 6')


@pytest.mark.parametrize(
    ("values", "kind", "warned"),
    [
        (np.exp(0.01 * NOISE.cumsum(0)), "prices", False),
        (np.exp(0.01 * NOISE.cumsum(0))[:25], "prices", False),
        (0.01 * NOISE, "as-is", False),
        (1 + 0.01 * NOISE, "as-is", False),
        (4000 + lfilter([1], [1, -0.95], NOISE, axis=0), "as-is", False),
        (NOISE.cumsum(0), "as-is", True),
        (NOISE.cumsum(0) + [500, 500, 500, 500, 500, 0], "as-is", True),
    ],
    ids=["prices", "short", "returns", "gross returns", "offset signal", "walks", "mixed levels"],
)
def test_kind_of_values(values, kind, warned):
    panel = read(bare(values))
    assert panel.settings["values"] == kind
    assert says(panel.warnings, "random walks") == warned


def test_kind_can_be_given():
    panel = read(PRICES.to_csv(), values="as-is")
    assert_reads(panel, PRICES)
    assert says(panel.warnings, "random walks")
    with pytest.raises(ReadError, match="prices are positive, but Béta is -0.2642 at 2020-01-02"):
        read(RETURNS.to_csv(), values="prices")


def test_constant_duplicated_and_pegged_series():
    pegged = np.where(np.arange(60) % 20 == 3, 1.9559, 1.9558)
    panel = read(PRICES.assign(Fixed=7.5, Twin=PRICES.Gamma * 2, Pegged=pegged).to_csv())
    assert list(panel.frame.columns) == [*PRICES.columns, "Twin", "Pegged"]
    assert says(panel.notes, "constant: Fixed")
    assert says(panel.warnings, "Twin repeats Gamma")
    assert says(panel.warnings, "Barely moving", "Pegged")


def test_a_volume_among_prices_is_pointed_out():
    panel = read(PRICES.assign(Traded=np.exp(12 + NOISE[:60, 0]).round()).to_csv())
    assert says(panel.warnings, "volumes", "Traded")


def test_series_and_standardising():
    chosen = RETURNS[["Delta", "Alpha"]]
    panel = read(RETURNS.to_csv(), series=["Delta", "Alpha"], standardise=True)
    assert_reads(panel, (chosen - chosen.mean()) / chosen.std(ddof=0))


def test_removing_the_market_removes_the_top_eigenvalue_alone():
    values = (NOISE + NOISE.sum(1, keepdims=True)) * [1, 10, 100, 1, 1, 1]
    rest = read(bare(values), remove_market=True).frame / values.std(0)
    before = np.linalg.eigvalsh(np.corrcoef(values.T))
    np.testing.assert_allclose(np.linalg.eigvalsh(rest.cov(ddof=0)), [0, *before[:-1]], atol=1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"values": "levels"}, "values cannot be 'levels'.*prices, as-is"),
        ({"missing": "zero"}, "missing cannot be 'zero'.*drop-series, drop-rows"),
        ({"encoding": "zlib"}, "encoding cannot be 'zlib'"),
        ({"series": ["Omega"]}, 'series cannot include "Omega".*Alpha'),
        ({"start": "soon"}, 'start cannot be "soon"'),
        ({"table": 2}, "table cannot be 2"),
        ({"time_column": "When"}, 'time_column cannot be "When".*Date'),
        ({"colour": "red"}, "no option 'colour'"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ReadError, match=message):
        read(RETURNS.to_csv(), **options)


READINGS = (pd.DataFrame(NOISE[:400, :4]) * 2 + 10).round(1).add_prefix("S")
COUNTS = pd.DataFrame(np.random.default_rng(4).poisson(4, (400, 4))).add_prefix("S")


def with_code(frame, code, columns, rows=(7, 50, 51, 300)):
    table = frame.astype(float)
    table.iloc[list(rows), columns] = code
    return table.to_csv(index=False), frame.drop(list(rows))


@pytest.mark.parametrize("columns", [[1], [0, 1, 2, 3]], ids=["one series", "all"])
@pytest.mark.parametrize(
    ("frame", "code"),
    [(READINGS, -200), (READINGS, 255), (READINGS, -6999.5), (READINGS, 65535), (COUNTS, -200)],
    ids=lambda value: "" if isinstance(value, pd.DataFrame) else value,
)
def test_a_code_that_is_on_no_list(frame, code, columns):
    text, expected = with_code(frame, code, columns)
    panel = read(text)
    assert_reads(panel, expected, dates=False)
    (warning,) = panel.warnings
    assert f"Took {code} as missing" in warning
    assert len(read(text, **panel.remedies[warning]).frame) == 400


@pytest.mark.parametrize(
    ("frame", "code", "rows"),
    [(READINGS + 990, 0, (7, 50, 300)), (COUNTS, -1, (7, 50, 300)), (READINGS, 500, (7, 8, 9))],
    ids=["zero", "minus one", "one spell"],
)
def test_what_may_be_a_code_is_kept_with_a_warning(frame, code, rows):
    text, expected = with_code(frame, code, [2], rows)
    panel = read(text)
    assert len(panel.frame) == 400 and f"value {code} recurs in S2" in panel.warnings[0]
    assert_reads(read(text, **panel.remedies[panel.warnings[0]]), expected, dates=False)


@pytest.mark.parametrize(
    "draw",
    [
        lambda rng, size: rng.gamma(0.6, 8, size).round(1) * (rng.random(size) < 0.3),
        lambda rng, size: rng.poisson(0.2, size) + (rng.random(size) < 0.1),
        lambda rng, size: rng.negative_binomial(0.5, 0.05, size),
        lambda rng, size: rng.normal(size=size).clip(-2, 2).round(2),
        lambda rng, size: rng.integers(-1, 2, size),
        lambda rng, size: rng.standard_t(2, size).round(1),
        lambda rng, size: rng.normal(100, 3, size).round(1) * (rng.random(size) < 0.3),
    ],
    ids=["rain", "rare", "bursts", "clipped", "signs", "heavy tails", "payments"],
)
def test_honest_ties_are_not_codes(draw):
    values = draw(np.random.default_rng(5), (400, 30))
    panel = read(bare(values))
    np.testing.assert_array_equal(panel.frame, values)
    assert not says(panel.warnings, "missing_values") and not says(panel.warnings, "frozen")


@pytest.mark.parametrize("late", [0, 1], ids=["alone", "beside a late listing"])
@pytest.mark.parametrize(("n", "blanks"), [(12, 1), (200, 1), (30, 8)])
def test_a_few_blanks_cost_rows_and_not_series(n, blanks, late):
    table = pd.DataFrame(np.random.default_rng(6).normal(size=(250, n)).round(3)).add_prefix("S")
    for k in range(blanks):
        table.iloc[20 * k + 9, k] = np.nan
    text = table.assign(**{"Late": table.S5.shift(150)} if late else {}).to_csv(index=False)
    assert_reads(read(text), table.dropna(), dates=False)


@pytest.mark.parametrize(
    ("n", "steps", "rows"),
    [(12, 250, [0, -1]), (200, 250, [-1]), (200, 250, [9]), (12, 30, [5, 9])],
)
def test_blanks_at_the_ends_or_in_a_short_file_cost_rows_beside_late_listings(n, steps, rows):
    table = pd.DataFrame(np.random.default_rng(6).normal(size=(steps, n)).round(3)).add_prefix("S")
    late = table.iloc[:, : n // 10].shift(steps // 2).add_prefix("Late")
    table.iloc[rows, 1] = np.nan
    assert_reads(read(table.join(late).to_csv(index=False)), table.dropna(), dates=False)


def test_a_database_with_a_ragged_end_keeps_its_complete_series():
    table = pd.DataFrame(np.random.default_rng(6).normal(size=(250, 60)).round(3)).add_prefix("S")
    table.iloc[-1, :8] = table.iloc[:100, 8] = np.nan
    assert_reads(read(table.to_csv(index=False)), table.dropna(axis=1), dates=False)


@pytest.mark.parametrize("beside", [0, 1], ids=["alone", "beside temperatures"])
def test_a_negative_code_in_rainfall_is_named(beside):
    table = pd.DataFrame(9 * NOISE[:400]).round(1).add_prefix("S")
    table.iloc[:, beside:] = table.iloc[:, beside:].clip(lower=0)
    assert read(table.to_csv(index=False)).warnings == []
    table.iloc[[7, 90, 200], 2] = -9.9
    assert says(read(table.to_csv(index=False)).notes, "-9.9 as missing", "3 cells")


def test_the_gaps_can_be_kept_for_modelling():
    prices = PRICES.copy()
    prices.iloc[:40, 1] = np.nan
    panel = read(prices.to_csv(), missing="model")
    assert_reads(panel, LOG_RETURNS.drop(columns="Béta"))
    np.testing.assert_allclose(panel.with_gaps, np.log(prices).diff()[1:], atol=1e-12)
    assert panel.settings["missing"] == "model" and read(PRICES.to_csv()).with_gaps is None


WALKS = pd.DataFrame(NOISE[:400].cumsum(0)).add_prefix("S")
YIELDS = 0.05 * (WALKS - WALKS.mean()).assign(S0=WALKS.S0 - WALKS.S0.min() + 1)
MIXED = (100 * np.exp(WALKS / 100)).assign(S5=YIELDS.S5)


@pytest.mark.parametrize(
    ("levels", "logged"), [(YIELDS, YIELDS), (MIXED, np.log(MIXED.iloc[:, :5]).join(MIXED.S5))]
)
def test_the_advice_on_levels_gives_their_changes(levels, logged):
    panel = read(levels.to_csv(index=False))
    assert panel.mostly_levels and list(panel.remedies.values()) == [{"values": "changes"}]
    followed = read(levels.to_csv(index=False), values="changes")
    assert_reads(followed, logged.diff()[1:], dates=False)
    assert not followed.levels and followed.warnings == []


def test_options_become_flags_that_the_command_reads_back():
    options = {"exclude": ("-A", "B c"), "missing_values": (-200, 0), "standardise": True}
    flags = ["--exclude=-A", "--exclude=B c", "--missing-values=-200,0", "--standardise"]
    assert as_flags(options | {"start": None, "remove_market": False}) == flags
    assert checked({"missing_values": "-200,0"}).missing_values == (-200, 0)


@pytest.mark.parametrize("steps", [30, 50])
def test_a_short_memory_is_told_from_walks_in_a_short_sample(steps):
    noise = np.random.default_rng(7).normal(size=(steps, 120))
    assert read(bare(noise.cumsum(0))).mostly_levels
    assert read(bare(lfilter([1], [1, -np.exp(-1 / 2)], noise, axis=0))).levels == ()
