import itertools
import json
import multiprocessing
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import rmtcov
from rmtcov.simulation import batch_size, sample_batch
from rmtcov.simulation.threads import one_blas_thread

REFERENCE = json.loads((Path(__file__).parents[1] / "reference.json").read_text(encoding="utf-8"))
SMALL = rmtcov.Scenario(r=0.5, n=10, estimator=rmtcov.Lagged(lag=1))
# Large enough for BLAS to divide the work among its threads, if it may.
LARGE = rmtcov.Scenario(r=0.3, n=130, assets=rmtcov.Sectors(tau=2), estimator=rmtcov.Lagged(lag=2))


@pytest.mark.parametrize("case", REFERENCE, ids=lambda case: case["name"])
def test_reference_distribution(case):
    scenario = rmtcov.Scenario.from_dict(case["scenario"])
    samples, tolerance = max(2, 1200 // scenario.n), 0.015
    if scenario.distribution.kind == "student-common":  # a sample is one draw of the volatility
        scenario, samples = scenario.model_copy(update={"n": 30}), 1500
    if scenario.distribution.kind == "student-per-step":  # its T volatilities add to the noise
        samples *= 4
    values = rmtcov.simulate(scenario, samples).eigenvalues
    values = np.abs(values) if np.iscomplexobj(values) else values
    for x, share in case["cdf"]:
        assert (values <= x).mean() == pytest.approx(share, abs=tolerance)


@pytest.mark.parametrize("real", [False, True])
def test_exact_wishart_moments(real):
    """E tr c²/N = 1 + N/T, and 1/T more for real entries."""
    values = rmtcov.simulate(rmtcov.Scenario(r=0.8, n=4), 4000, real=real).eigenvalues
    assert values.mean() == pytest.approx(1, abs=0.015)
    assert (values**2).mean() == pytest.approx(1 + (4 + real) / 5, abs=0.06)


def test_without_wrap_the_estimator_is_unbiased():
    estimator = rmtcov.Lagged(lag=3, wrap=False)
    scenario = rmtcov.Scenario(
        r=2, n=12, assets=rmtcov.Sectors(variances=[2], tau=4), estimator=estimator
    )
    assert rmtcov.simulate(scenario, 1000).eigenvalues.mean() == pytest.approx(
        2 * np.exp(-0.75), abs=0.04
    )


def test_with_a_finite_lag_the_weights_are_the_powers_of_one_minus_ewma_over_t():
    def sample(**fields):
        estimator = rmtcov.Lagged(lag=5, **fields)
        return rmtcov.simulate(SMALL.model_copy(update={"estimator": estimator}), 1).eigenvalues

    assert sample(ewma=10, finite_lag=True) == pytest.approx(sample(ewma=20 * np.log(2)))


def test_every_combination_can_be_sampled():
    assets = [
        rmtcov.Sectors(variances=[1, 4], tau=[0, 2]),
        rmtcov.PowerLaw(mu=1.5, lambda_min=0.2, tau=1),
        rmtcov.Market(alpha=0.9, beta=0.1, gamma=-0.5),
    ]
    laws = [
        rmtcov.Gaussian(),
        rmtcov.StudentCommon(mu=2),
        rmtcov.StudentPerStep(mu=2),
        rmtcov.Levy(alpha=0.5, beta=-1),
    ]
    estimators = [
        rmtcov.EqualTime(ewma=2),
        rmtcov.Lagged(lag=2),
        rmtcov.Symmetrised(lag=1, wrap=False),
    ]
    for part, law, estimator, r, real in itertools.product(
        assets, laws, estimators, (0.5, 2), (False, True)
    ):
        scenario = rmtcov.Scenario(r=r, n=12, assets=part, distribution=law, estimator=estimator)
        for independent in {False, law.kind == "levy"}:
            values = rmtcov.simulate(
                scenario, 2, real=real, independent_entries=independent
            ).eigenvalues
            assert np.isfinite(values).all()
            assert (values != 0).sum(axis=1).tolist() == [min(12, scenario.steps)] * 2


def test_a_sample_depends_on_its_seed_and_index_alone():
    whole = rmtcov.simulate(SMALL, 300, seed=7).eigenvalues
    assert whole.shape == (300, 10)
    assert np.array_equal(sample_batch(SMALL, 7, 254, 4), whole[254:258])
    assert len(np.unique(np.vstack([whole, sample_batch(SMALL, 8, 0, 300)]))) == 6000


def test_progress_is_reported_to_a_function_or_shown_as_a_bar(capsys):
    calls = []
    rmtcov.simulate(SMALL, 300, progress=lambda *call: calls.append(call))
    assert calls == [(256, 300), (300, 300)]
    assert not capsys.readouterr().err
    rmtcov.simulate(SMALL, 3, progress=True)
    assert "Simulating" in capsys.readouterr().err


def test_a_run_shows_itself_briefly_and_draws_its_eigenvalues():
    run = rmtcov.simulate(SMALL, 3)
    assert repr(run).startswith("<Run: 3 × 10 eigenvalues, seed 0, complex entries, Scenario(r=0.5")
    drawn = max((trace.x for trace in run.plot().data if trace.mode == "markers"), key=len)
    assert np.sort(drawn) == pytest.approx(np.sort(run.eigenvalues.real, axis=None), abs=1e-6)


@pytest.fixture(scope="module")
def serial():
    return rmtcov.simulate(LARGE, 6).eigenvalues


def blas_threads():
    return {pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"}


def test_threads_give_the_same_bits_and_leave_blas_as_it_was(serial):
    with threadpool_limits(2, "blas"), ThreadPoolExecutor(3) as pool:
        before = blas_threads()
        assert np.array_equal(rmtcov.simulate(LARGE, 6, executor=pool).eigenvalues, serial)
        assert blas_threads() == before


def test_the_first_to_leave_does_not_lift_the_limit():
    first, second = one_blas_thread(), one_blas_thread()
    with threadpool_limits(2, "blas"):
        before = blas_threads()
        first.__enter__()
        with second:
            first.__exit__(None, None, None)
            assert blas_threads() <= {1}
        assert blas_threads() == before


def test_processes_give_the_same_bits(serial, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        assert np.array_equal(rmtcov.simulate(LARGE, 6, executor=pool).eigenvalues, serial)


def test_dask_gives_the_same_bits(serial):
    distributed = pytest.importorskip("distributed")
    where = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with distributed.Client(processes=False, **where) as client:
        run = rmtcov.simulate(LARGE, 6, executor=client.get_executor())
    assert np.array_equal(run.eigenvalues, serial)


def test_an_interrupted_run_cancels_the_batches_that_wait():
    futures = []

    class FirstOnly:
        def submit(self, function, *arguments):
            futures.append(Future())
            if len(futures) == 1:
                futures[0].set_result(function(*arguments))
            return futures[-1]

    def interrupt(done, total):
        assert (done, total) == (1, 5)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        rmtcov.simulate(SMALL, 5, executor=FirstOnly(), progress=interrupt)
    assert [future.cancelled() for future in futures] == [False] + [True] * 4


def test_batches_shrink_as_samples_grow():
    sizes = [batch_size(SMALL.model_copy(update={"n": n})) for n in (10, 100, 2000)]
    assert sizes[0] > sizes[1] > sizes[2] == 1


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"samples": 0}, "samples"),
        ({"samples": 10**15}, "samples"),
        ({"scenario": rmtcov.Scenario(r=1e-320)}, "r"),
        ({"scenario": rmtcov.Scenario(r=1, n=1, assets={"factors": [2, 3]})}, "assets.factors"),
        ({"samples": 2.5}, "samples"),
        ({"seed": -1}, "seed"),
        ({"seed": None}, "seed"),
        ({"seed": True}, "seed"),
        ({"real": "no"}, "real"),
        ({"executor": 4}, "executor"),
        ({"independent_entries": True}, "independent_entries"),
        ({"scenario": {"r": 0.5}}, "scenario"),
        ({"scenario": rmtcov.Scenario(r=50, n=10)}, "r"),
        ({"scenario": rmtcov.Scenario(r=1e-9, n=10)}, "n"),
        (
            {"scenario": rmtcov.Scenario(r=1, n=10, estimator=rmtcov.Lagged(lag=10))},
            "estimator.lag",
        ),
    ],
)
def test_bad_arguments_are_named(arguments, field):
    with pytest.raises(rmtcov.ScenarioError) as caught:
        rmtcov.simulate(**{"scenario": SMALL, **arguments})
    assert list(caught.value.problems) == [field]
