"""One screening decides whether a verdict follows, and every remedy that it names works."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.signal import butter, lfilter

import rmtcov
from rmtcov.data.report.document import document
from rmtcov.data.report.findings import Findings
from rmtcov.data.screening.outcome import Provenance
from rmtcov.data.screening.screen import screen
from tests.data import panels as make


@pytest.fixture
def rng():
    return np.random.default_rng(0)


def as_file(values):
    return pd.DataFrame(values).to_csv(index=False, header=False).encode()


def top(frame):
    return np.linalg.eigvalsh(np.corrcoef(np.asarray(frame).T))[-1]


def season(rng):
    return 8 * np.sin(np.arange(1461) / 58.1)[:, None] + 0.3 * make.gaussian(rng, 4, 1461, 10)


@pytest.mark.parametrize(
    "values",
    [
        lambda rng: make.gaussian(rng, 100, 200, 15),
        lambda rng: lfilter(*butter(4, 0.02), rng.normal(size=(2000, 8)), axis=0)[500:],
        season,
        lambda rng: make.market(rng, 200, 60),
        lambda rng: make.market(rng, 20, 500),
        lambda rng: rng.normal(size=(60, 200)) + 2 * rng.normal(size=(60, 20)).repeat(10, axis=1),
        lambda rng: rng.poisson(0.1, (300, 30)),
    ],
    ids=["long memory", "smooth", "seasonal", "wide market", "market", "sorted groups", "sparse"],
)
def test_ordinary_panels_get_a_verdict_without_a_caveat(rng, values):
    found = [screen(pd.DataFrame(values(rng)), Provenance()) for _ in range(10)]
    assert all(each.allows_verdict and not (each.caveats or each.levels) for each in found)


@pytest.mark.parametrize("shape", [(25, 12), (300, 3), (200, 100), (1400, 25)])
def test_walks_of_any_shape_are_refused(rng, shape):
    walks = (rng.normal(size=(20, *shape)) + rng.normal(size=(20, shape[0], 1))).cumsum(axis=1)
    assert sum(not screen(pd.DataFrame(x), Provenance()).allows_verdict for x in walks) >= 18


@pytest.mark.parametrize("as_array", [False, True])
def test_every_result_obeys_a_refusal(rng, as_array):
    walks = (rng.normal(size=(120, 6)) + rng.normal(size=(120, 1))).cumsum(axis=0)
    data = walks if as_array else rmtcov.read(as_file(walks))
    analyses = "signals", "lag_test", "lag_scan", "leads", "modes", "fit", "clean"
    with warnings.catch_warnings(action="ignore"):
        results = [getattr(rmtcov, name)(data) for name in analyses]
    found, test, scan, leads, modes, fits, _ = results
    assert not (found.count or test.significant or scan.significant or leads.significant)
    assert modes.waves.empty and not any(model.fits for model in fits)
    assert all(each.summary.startswith("No verdict") for each in [*results, *fits])
    assert found.plot().data


def test_the_json_obeys_a_refusal(rng):
    said = document(Findings(rmtcov.read(as_file(rng.normal(size=(120, 6)).cumsum(axis=0)))))
    assert said["verdict_allowed"] is False
    assert {each["answer"] for each in said["conclusions"].values()} == {
        "No verdict from these levels"
    }
    assert not any(model["fits"] for model in said["fit"]["models"])
    assert said["lag_scan"]["significant"] == () and said["signals"]["count"] == 0


def test_as_is_always_gets_a_verdict_with_a_caveat(rng):
    panel = rmtcov.read(as_file(rng.normal(size=(120, 6)).cumsum(axis=0)), values="as-is")
    test = rmtcov.lag_test(panel)
    assert test.significant and "may be chance" in test.summary and panel.mostly_levels


def bright_start(rng):
    values = rng.normal(size=(200, 20))
    values[:3] += 8
    return values, slice(3, None), "steps 1 to 3"


def padded(rng):
    values = rng.normal(size=(600, 6))
    values[400:] = 3
    return values, slice(400), "inflates"


def recalibrated(rng):
    values = rng.normal(size=(300, 10))
    values[190:] += 4
    return values, slice(190), "one break"


@pytest.mark.parametrize("case", [bright_start, padded, recalibrated])
def test_a_shared_artefact_is_named_and_its_remedy_cuts_it_out(rng, case):
    values, good, cause = case(rng)
    panel = rmtcov.read(as_file(values))
    (warning,) = panel.warnings
    assert cause in warning and f"{top(values[good]):.3g}" in warning
    assert panel.screening.caveats[0] in rmtcov.signals(panel).summary
    mended = rmtcov.read(as_file(values), **panel.remedies[warning])
    np.testing.assert_allclose(mended.frame, values[good])
    assert mended.warnings == [] and rmtcov.signals(mended).count == 0


@pytest.mark.parametrize("kind", ["memory", "levels"])
def test_a_transposed_matrix_gets_no_verdict_until_either_orientation_is_chosen(rng, kind):
    values = make.gaussian(rng, 20, 200, 2)
    if kind == "levels":
        values = rng.normal(size=(200, 20)) + 50 * rng.normal(size=20)
    panel = rmtcov.read(as_file(values.T))
    assert "orientation" in rmtcov.signals(panel).summary and not panel.screening.allows_verdict
    turned = rmtcov.read(as_file(values.T), **panel.screening.refusal.remedy)
    np.testing.assert_allclose(turned.frame, values)
    assert turned.screening.allows_verdict
    assert rmtcov.read(as_file(values.T), orientation="time-in-rows").screening.allows_verdict


def test_a_remedy_never_leaves_too_few_series(rng):
    values = rng.normal(size=(100, 1)) * [1, 2]
    panel = rmtcov.read(as_file(values))
    assert "Duplicated" in panel.warnings[0] and not panel.remedies
