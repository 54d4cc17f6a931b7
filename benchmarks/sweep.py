"""Check the properties of many random scenarios: python -m benchmarks.sweep [COUNT] [FIRST]."""

import argparse
import json
import time
import warnings

import numpy as np
from threadpoolctl import threadpool_limits

from tests.spectra.properties import check, random_scenario


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=2000)
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    arguments = parser.parse_args()
    warnings.simplefilter("error")
    seconds, failures = [], 0
    for seed in range(arguments.first, arguments.first + arguments.count):
        scenario, start = random_scenario(seed), time.process_time()
        try:
            check(scenario)
        except Exception as error:
            failures += 1
            print(seed, repr(error)[:160], json.dumps(scenario.to_dict()), flush=True)
        seconds.append(time.process_time() - start)
    slowest = arguments.first + np.argsort(seconds)[:-6:-1]
    print(f"{arguments.count - failures} passed, {failures} failed")
    print(
        f"median {np.median(seconds):.2f} s, longest {max(seconds):.1f} s; slowest seeds {slowest}"
    )
    return int(failures > 0)


if __name__ == "__main__":
    with threadpool_limits(1):
        raise SystemExit(main())
