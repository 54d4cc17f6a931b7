"""The slowest solves that stay in a web worker: `python -m benchmarks.server.load_cheap`.

Draws scenarios from the list in rmtcov/service/solves.py, half of their values at an end of its
range, and prints the time that a picture takes on one core.
"""

import argparse
import contextlib
import random
import time

import numpy as np

from rmtcov import NotConverged, Scenario
from rmtcov.scenario import KINDS
from rmtcov.service import solves
from rmtcov.service.preloading import load_solver
from rmtcov.spectra.picture import picture


def cheap_scenario(rng: random.Random) -> Scenario:
    def number(low: float, high: float) -> float:
        return rng.choice([low, high, rng.uniform(low, high), rng.uniform(low, min(high, low + 1))])

    count, case = rng.randint(1, solves.MOST_ENTRIES), {"r": number(*solves.RATIOS)}
    for name, kinds in KINDS.items():
        kind = rng.choice([kind for kind in kinds if kind in solves.CHEAP])
        part = case[name] = {"kind": kind}
        for field, ends in solves.CHEAP[kind].items():
            if field == "shares":
                small = [min(number(*ends), 1 / count) for _ in range(count - 1)]
                part[field] = rng.sample([*small, 1 - sum(small)], count)
            elif kind == "sectors":
                part[field] = [number(*ends) for _ in range(count)]
            elif field != "wrap":
                part[field] = round(number(*ends)) if field == "lag" else number(*ends)
    lag = case["estimator"].get("lag", 1)
    case["r"] = min(case["r"], solves.MOST_R_LAG_SQUARED / lag**2 - 1e-9)
    return Scenario.from_dict(case)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=1000)
    rng, timed = random.Random(0), []
    load_solver()
    for _ in range(parser.parse_args().cases):
        scenario, began = cheap_scenario(rng), time.process_time()
        assert solves.is_cheap(scenario), scenario
        with contextlib.suppress(NotConverged):
            picture(scenario)
        timed.append((1000 * (time.process_time() - began), repr(scenario)))
    quantiles = np.percentile([ms for ms, _ in timed], [50, 99, 100])
    print("Median {:.0f} ms, 99th percentile {:.0f} ms, slowest {:.0f} ms".format(*quantiles))
    for ms, scenario in sorted(timed)[-5:]:
        print(f"{ms:6.0f} ms  {scenario}")


if __name__ == "__main__":
    main()
