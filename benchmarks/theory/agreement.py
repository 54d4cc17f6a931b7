"""How well the gap between a simulation and its law, and the width of an edge, are predicted.

python -m benchmarks.theory.agreement [--scenarios 100] [--seed 0]
"""

import argparse
from typing import Any

import numpy as np

from rmtcov import Lagged, Scenario, simulate
from rmtcov.comparison import distance
from rmtcov.simulation import batch_size
from rmtcov.spectra.coverage import missing_theory
from rmtcov.spectra.picture import picture
from rmtcov.teaching.finite_edge import edge_profile


def random_scenario(rng: np.random.Generator) -> Scenario:
    """One with a theory, N from 20 to 200, and a lag below T/30 unless the theory allows for it."""

    def pick(*options: Any) -> Any:
        return options[rng.integers(len(options))]

    while True:
        r, n, tau = (
            pick(0.05, 0.1, 0.3, 0.5, 0.9, 1, 2, 5),
            pick(20, 40, 100, 200),
            pick(0, 0, 0, 1, 5, 12),
        )
        steps, finite = round(n / r), bool(rng.random() < 0.2)
        lag = steps // pick(3, 4, 7) if finite else pick(1, 1, 3, 10)
        if steps < 30 or (lag > steps / 30 and not finite):
            continue
        sectors = {"variances": pick([1], [1, 5], [1, 2, 4, 6, 8]), "tau": tau}
        power = {"kind": "power-law", "mu": pick(1.5, 2, 4), "lambda_min": 0.35, "tau": tau}
        market = {"kind": "market", "alpha": 0.9, "beta": 0.1, "gamma": pick(0.2, 0.7)}
        student = {"kind": pick("student-common", "student-per-step"), "mu": pick(3, 10, 50)}
        levy = {"kind": "levy", "alpha": pick(0.7, 1.5), "beta": pick(0, 0.8)}
        estimator = {
            "kind": pick("equal-time", "lagged", "lagged", "symmetrised"),
            "ewma": pick(0, 0, 2, 6),
        }
        if estimator["kind"] != "equal-time":
            estimator |= {"lag": lag, "wrap": pick(True, False), "finite_lag": finite}
        parts = {
            "assets": pick(sectors, sectors, power, market),
            "distribution": pick({}, {}, student, levy),
        }
        scenario = Scenario.from_dict({"r": r, "n": n, "estimator": estimator, **parts})
        if not missing_theory(scenario):
            return scenario


def print_edges() -> None:
    """The erfc factor's q for white noise, from 300 samples at N = 100."""
    for r in (0.1, 0.5, 2):
        scenario = Scenario(r=r, estimator=Lagged(lag=1))
        profile = edge_profile(scenario, simulate(scenario, 300).eigenvalues)
        for name, _, predicted, fitted in profile.circles if profile else ():
            print(f"r = {r}, {name} circle: q predicted {predicted:.3f}, fitted {fitted:.3f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=int, default=100)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print_edges()
    rng = np.random.default_rng(arguments.seed)
    ratios, caught = [], []
    for index in range(arguments.scenarios):
        scenario = random_scenario(rng)
        shown = picture(scenario, draft=True)
        values = simulate(
            scenario, 2 * batch_size(scenario), index, real=index % 3 == 0
        ).eigenvalues
        for count in (1, len(values)):
            right = distance(shown.x, shown.cdf, values[:count], scenario)
            ratios.append(right.gap / right.expected)
            if not right.agrees:
                print(f"differs with {count} samples, {right}: {scenario.to_dict()}")
        caught.append(not distance(1.5 * shown.x, shown.cdf, values, scenario).agrees)
    median, high, largest = np.quantile(ratios, [0.5, 0.95, 1])
    print(f"gap/expected: median {median:.2f}, 95% below {high:.2f}, largest {largest:.2f}")
    print(f"a law 1.5 times too wide differs in {np.mean(caught):.0%} of {len(caught)} scenarios")


if __name__ == "__main__":
    main()
