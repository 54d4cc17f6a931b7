"""Every analysis takes the same inputs, and refuses the same ones."""

import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.lags import lag_scan
from rmtcov.data.series import DataError, as_series

ANALYSES = [rmtcov.lag_test, lag_scan, rmtcov.signals, rmtcov.fit, rmtcov.clean]
NOISE = np.random.default_rng(0).standard_normal((40, 3))
FRAME = pd.DataFrame(NOISE, columns=["a", "b", "frame"])

BAD = {
    "complex values in series 0, 1 and 2": NOISE * 1j,
    "NaN or infinite values in series 'b'": FRAME.assign(b=FRAME.b.shift()),
    "NaN or infinite values in series 'a'": FRAME.assign(a=pd.array([None, *range(39)], "Int64")),
    "NaN or infinite values in series 0, 1 and 2": np.ma.masked_greater(NOISE, 1),
    "NaN or infinite values in series 'c'": FRAME.assign(c=np.inf),
    "constant value in series 'b'": FRAME.assign(b=0.1),
    "other values in series 'when'": FRAME.assign(when=pd.date_range("2020", periods=40)),
    "other values in series 'name'": FRAME.assign(name="x"),
    "rescale series 0": NOISE * [1e200, 1, 1],
    "rescale series 1": NOISE * [1, 1e-200, 1],
    "not 3 and 3": NOISE[:3],
    "not 40 and 1": NOISE[:, :1],
    r"shape \(40,\)": NOISE[:, 0],
    "unequal length": [[1, 2], [3]],
    "not 'prices.csv'": "prices.csv",
}


@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize("message", BAD)
def test_bad_data_is_refused_by_name(analysis, message):
    with pytest.raises(DataError, match=message):
        analysis(BAD[message])


@pytest.mark.parametrize(
    "data", [NOISE.tolist(), FRAME, SimpleNamespace(frame=FRAME), FRAME.astype(object)]
)
def test_lists_frames_and_panels_are_the_same_table(data):
    series = as_series(data)
    np.testing.assert_allclose(series.standard * series.deviations, NOISE - NOISE.mean(axis=0))


@pytest.mark.parametrize("analysis", ANALYSES)
def test_the_data_stay_as_they_were_and_results_pickle(analysis):
    data = NOISE.copy()
    result = analysis(data)
    np.testing.assert_array_equal(data, NOISE)
    assert pickle.loads(pickle.dumps(result)).summary == result.summary


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("analysis", ANALYSES)
@pytest.mark.parametrize(
    "data",
    [
        np.tile(NOISE[:, :1], 3),
        np.outer(np.arange(12), [1, 2]),
        np.column_stack([np.resize([1, -1], 40), np.arange(40) == 7]),
    ],
    ids=["copies of one series", "straight lines", "a zigzag and a lone event"],
)
def test_degenerate_data_give_numbers(analysis, data):
    assert "nan" not in analysis(data).summary.split()
