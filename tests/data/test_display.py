"""Results at a prompt, in a notebook and as figures."""

import numpy as np
import pandas as pd
import pytest

import rmtcov
from rmtcov.data.testing.leads import leads
from rmtcov.plots.data import charts
from tests.data import panels as make

NAME = "<script>$x$</script>"


@pytest.fixture(scope="module")
def frame():
    rng = np.random.default_rng(0)
    values = make.gaussian(rng, 12, 300) + np.tile(make.gaussian(rng, 3, 300), 4)
    values[1:, 5] += values[:-1, 0]
    return pd.DataFrame(values, columns=[NAME, *range(1, 12)])


@pytest.mark.parametrize(
    "analysis", [rmtcov.signals, rmtcov.lag_test, rmtcov.lag_scan, leads, rmtcov.clean]
)
def test_each_result_is_short_safe_and_drawn(frame, analysis):
    result = analysis(frame)
    assert len(repr(result)) < 450 and result.summary[:20] in repr(result)
    assert "<script>" not in result._repr_html_() and "<table" in result._repr_html_()
    assert len(result.plot().data) > 0
    for kind, chart in charts(result).items():
        assert "<script>" not in str(result.plot(kind).to_dict())
        assert "No theory" not in chart.caption
    with pytest.raises(ValueError, match="kind must be one of .*, not 'pie'"):
        result.plot("pie")


def test_the_heat_map_puts_each_cluster_together(frame):
    result = rmtcov.clean(frame.set_axis([f"{k % 3}-{k}" for k in range(12)], axis=1))
    (heat,) = result.plot("correlation").data
    clusters = [name[0] for name in heat.x]
    assert sum(a != b for a, b in zip(clusters[:-1], clusters[1:], strict=True)) == 2
    np.testing.assert_allclose(heat.z, result.correlation.loc[[*heat.y], [*heat.x]], atol=1e-6)


@pytest.mark.parametrize("analysis", [rmtcov.signals, rmtcov.lag_scan, rmtcov.clean])
def test_progress_rises_to_its_total(frame, analysis):
    calls = []
    analysis(frame, progress=lambda done, total: calls.append(done / total))
    assert len(calls) > 1 and calls == sorted(calls) and calls[-1] == 1
