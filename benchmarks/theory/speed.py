"""The speed of the theory and the sampler: python -m benchmarks.theory.speed, or make bench.

Y is one numpy.linalg.eigvals of a complex 500 × 500 matrix on one thread. Nothing is cached
between repeats, and every figure is a median, of processor times unless it says otherwise.
"""

import os
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib.util import find_spec
from itertools import product

import numpy as np
from scipy.spatial import KDTree

from benchmarks.theory import paper_scan, simulation
from rmtcov import (
    EqualTime,
    Gaussian,
    Lagged,
    Levy,
    PowerLaw,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    StudentSlow,
    Symmetrised,
    theory,
)
from rmtcov.presets import presets
from rmtcov.simulation.threads import one_blas_thread
from rmtcov.spectra import picture

Clock = Callable[[], float]
Row = tuple[str, str]
VARIANCES = [1, 2, 4, 6, 8]
X = np.linspace(0.5, 11.5, 1000)
LAG = Lagged(lag=1)
RADIAL = {
    "model 1": Scenario(r=0.5, estimator=LAG),
    "five sectors, r = 2": Scenario(r=2, assets=Sectors(variances=VARIANCES), estimator=LAG),
    "power law": Scenario(r=0.5, assets=PowerLaw(mu=2, lambda_min=0.35), estimator=LAG),
    "EWMA": Scenario(r=0.5, estimator=Lagged(lag=1, ewma=4)),
    "common Student": Scenario(r=0.5, distribution=StudentCommon(mu=5), estimator=LAG),
    "EWMA at t = T/6": Scenario(
        r=0.5, n=300, estimator=Lagged(lag=100, ewma=6, wrap=False, finite_lag=True)
    ),
    "Student per step": Scenario(r=0.5, distribution=StudentPerStep(mu=3), estimator=LAG),
    "free Lévy": Scenario(r=0.5, distribution=Levy(alpha=1.5, beta=0.8), estimator=LAG),
}
ESTIMATORS = EqualTime(), LAG, Lagged(lag=10), Symmetrised(lag=3)
WIDER = {
    "cycles": ({"period": 8}, Gaussian()),
    "factors": ({"factors": [8, 3], "factor_tau": 5}, Gaussian()),
    "slow Student with memory": ({}, StudentSlow(mu=5)),
    "skewed Lévy with memory": ({}, Levy(alpha=1.5, beta=0.5)),
}


def seconds(
    work: Callable[[], object], repeats: int = 9, clock: Clock = time.process_time
) -> float:
    times = []
    for _ in range(repeats + 1):  # the first run may compile
        picture._kept.cache_clear()
        start = clock()
        work()
        times.append(clock() - start)
    return float(np.median(times[1:]))


def spent(time: float, y: float) -> str:
    return f"{1000 * time:.3g} ms ({time / y:.2g} Y)" if time < 1 else f"{time:.3g} s"


def spread(times: list[float], y: float) -> str:
    return f"median {spent(float(np.median(times)), y)}, worst {spent(max(times), y)}"


def peak_memory(work: Callable[[], object]) -> int:
    picture._kept.cache_clear()
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def equal_time(variances: list[float], x: np.ndarray = X) -> tuple[np.ndarray, list]:
    law = theory(Scenario(r=0.1, assets=Sectors(variances=variances)))
    return law.density(x), law.edges


def whole_curve(scenario: Scenario) -> np.ndarray:
    law = theory(scenario)
    return law.density(np.linspace(*np.clip([law.edges[0][0], law.edges[-1][1]], -1e3, 1e3), 1000))


def exact_density() -> np.ndarray:
    """From the roots of M = Σ p σ² (rM + 1)/(x − σ² (rM + 1)), polished by Newton's method."""
    terms = [c * np.polynomial.Polynomial([1, 0.1]) for c in VARIANCES]
    roots = []
    for x in X:
        factors = [x - term for term in terms]
        rest = (term * np.prod(factors[:k] + factors[k + 1 :]) for k, term in enumerate(terms))
        equation = np.polynomial.Polynomial([0, 1]) * np.prod(factors) - 0.2 * sum(rest)
        roots.append(min(equation.roots(), key=np.imag))
    m, c = np.array(roots)[:, None], np.array(VARIANCES)
    for _ in range(3):
        gap = X[:, None] - c * (1 + 0.1 * m)
        value = m - (c * (1 + 0.1 * m) / gap).mean(axis=1, keepdims=True)
        m = m - value / (1 - (0.1 * c * X[:, None] / gap**2).mean(axis=1, keepdims=True))
    return np.abs(m[:, 0].imag) / (np.pi * X)


def with_rmtool() -> object:
    import rmtool
    from sympy import Rational

    population = rmtool.atomLmz(VARIANCES, [Rational(1, 5)] * 5)
    return rmtool.Lmz2pdf(rmtool.AtimesWish(population, Rational(1, 10)), X)


def with_freealg() -> object:
    from freealg.distributions import DeformedMarchenkoPastur

    law = DeformedMarchenkoPastur(VARIANCES, [0.2] * 5, 0.1)
    return law.density(X), law.support()


def curves(y: float) -> Iterator[Row]:
    ours = seconds(partial(equal_time, VARIANCES), 41)
    error = np.abs(equal_time(VARIANCES)[0] - exact_density()).max()
    yield "Equal-time density and edges, five variances", spent(ours, y)
    yield "· its largest error", f"{error:.0e}"
    for name, peer in (("rmtool", with_rmtool), ("freealg", with_freealg)):
        if find_spec(name) is None:
            yield f"· {name}", "not installed"
            continue
        with warnings.catch_warnings(action="ignore"):
            theirs = seconds(peer, 3)
        yield f"· {name}", f"{theirs / ours:.0f} times as long"
    many = partial(equal_time, list(np.linspace(1, 8, 1000)))
    yield "The same with 1,000 variances", spent(seconds(many), y)
    real = {p.scenario for p in presets().values() if not isinstance(p.scenario.estimator, Lagged)}
    worst = max(seconds(partial(whole_curve, scenario), 3) for scenario in real)
    yield f"Density and edges, worst of {len(real)} real spectra", spent(worst, y)
    radii = np.linspace(0.01, 12, 1000)
    for name, scenario in RADIAL.items():
        cost = seconds(lambda s=scenario: theory(s).radial_density(radii))
        yield f"Radial law, {name}", spent(cost, y)


def planes(y: float) -> Iterator[Row]:
    scenarios = {preset.scenario for preset in presets().values()}
    lagged = [s for s in scenarios if isinstance(s.estimator, Lagged)]
    memory = [s for s in lagged if s.assets.kind == "market" or s.has_memory]
    costs = [seconds(partial(picture.density_map, s), 3) for s in memory]
    name = f"Borderlines and 128 × 128 density, {len(costs)} presets"
    yield name, spread(costs, y)
    scenario = Scenario(r=0.9, assets=Sectors(tau=2.5), estimator=Lagged(lag=5))
    ours = seconds(lambda: theory(scenario).borderlines)
    start = time.process_time()
    points = paper_scan.scan(0.9, 2.5, 5, 8.0)
    theirs = time.process_time() - start
    traced = np.concatenate(
        [np.linspace(c[:-1], c[1:], 20) for c in theory(scenario).borderlines], 1
    )
    tree = KDTree(traced.reshape(-1, 1).view(float))
    gap = tree.query(points.reshape(-1, 1).view(float))[0].max() / np.ptp(traced.real)
    measured = f"{spent(theirs, y)} against our {spent(ours, y)}; {gap:.2%} of the width apart"
    yield "· the paper's 1000 × 1000 scan, r = 0.9, τ = 2.5, t = 5", measured


def wider(y: float) -> Iterator[Row]:
    """The draft that one step of a drag solves, over the sliders' range of r, τ and t."""
    for name, (fields, distribution) in WIDER.items():
        costs = []
        for r, tau, estimator in product((0.1, 0.5, 2), (2, 12), ESTIMATORS):
            assets = Sectors(tau=tau, **fields)
            scenario = Scenario(r=r, assets=assets, distribution=distribution, estimator=estimator)
            costs.append(seconds(partial(picture.picture, scenario, draft=True), 3))
        yield f"A draft, {name}", spread(costs, y)


def whitened(y: float) -> Iterator[Row]:
    """The first screen's draft with and without division by c(0), timed in turns."""
    plain = next(iter(presets().values())).scenario
    estimator = plain.estimator.model_copy(update={"whiten": True})
    pair = plain, plain.model_copy(update={"estimator": estimator})
    drafts = [partial(picture.picture, scenario, draft=True) for scenario in pair]
    before, after = np.median([[seconds(each, 3) for each in drafts] for _ in range(5)], axis=0)
    yield "The first screen's draft, whitened", f"{spent(after, y)}, {after / before:.2f} × plain"


def drag(y: float) -> Iterator[Row]:
    """A whole request at a new value of r. A costly one runs in a child, so this is wall time."""
    from app import server
    from layouts.links import to_query
    from layouts.state import preset_state
    from rmtcov.service import patiently

    client, nudges = server.test_client(), iter(range(1, 10**6))

    def step(name: str) -> None:
        state = preset_state(name)
        scenario = state.scenario
        moved = scenario.model_copy(update={"r": scenario.r * (1 + 1e-9 * next(nudges))})
        ask = {"draft": True, "link": to_query(replace(state, scenario=moved))}
        with patiently():
            reply = client.post("/_api/theory", json=ask).get_json()
        if "panels" not in reply:
            raise RuntimeError(f"no picture: {reply}")

    steps = [partial(step, name) for name in presets()]
    median, high = np.percentile([seconds(each, 3, time.perf_counter) for each in steps], [50, 95])
    yield "One step of a drag", f"median {spent(median, y)}, 95th percentile {spent(high, y)}"


def growth(y: float) -> Iterator[Row]:
    first = next(iter(presets().values())).scenario
    work = {
        "points of a curve": lambda k: equal_time(VARIANCES, np.linspace(0.5, 11.5, 10000 * k)),
        "cells of a map": lambda k: picture.density_map(first, size=round(128 * k**0.5)),
        "sectors": lambda k: equal_time(list(np.linspace(1, 8, 1000 * k))),
        "samples": lambda k: simulation.simulate(Scenario(r=0.5, n=40), 200 * k),
    }
    for name, run in work.items():
        slower = seconds(partial(run, 10), 3) / seconds(partial(run, 1), 3)
        larger = peak_memory(partial(run, 10)) / peak_memory(partial(run, 1))
        yield f"Ten times the {name}", f"time × {slower:.1f}, memory × {larger:.1f}"


def samples(y: float) -> Iterator[Row]:
    costs = [simulation.overhead(scenario) for scenario in simulation.CASES.values()]
    yield "A sample over its arithmetic, six cases", f"{min(costs):.2f} to {max(costs):.2f}"
    first = next(iter(simulation.CASES.values()))
    faster, most = simulation.speed_up(first), simulation.machine_speed_up(first)
    yield "· on two processes (wall time)", f"{faster:.2f} times faster"
    yield "· its bare arithmetic on two processes", f"{most:.2f} times faster"


def main() -> None:
    matrix = np.random.default_rng(0).standard_normal((500, 1000)).view(complex)
    with one_blas_thread(), tempfile.TemporaryDirectory() as cache:
        os.environ.update(RMTCOV_CACHE_DIR=cache, RMTCOV_WARM="0")
        print("| Work | Measured |\n|---|---|")
        for section in (curves, planes, wider, whitened, drag, growth, samples):
            y = seconds(partial(np.linalg.eigvals, matrix), 3)  # again, as a machine's speed drifts
            for row in section(y):
                print("| " + " | ".join(row) + " |", flush=True)
        print(f"\nY = {y:.3f} s")


if __name__ == "__main__":
    main()
