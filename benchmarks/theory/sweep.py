"""Check the properties of many random scenarios: python -m benchmarks.theory.sweep [COUNT] [FIRST].

With --log it can be stopped and resumed: scenarios that the log lists as passed are skipped.
"""

import argparse
import json
import time
import traceback
import warnings
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from rmtcov import Scenario
from tests.spectra.properties import check, random_scenario, random_whitened


def outcome(scenario: Scenario) -> dict:
    """The seconds that the checks took, and the first cause if one failed."""
    start = time.process_time()
    try:
        check(scenario)
    except Exception as error:
        cause = error.__cause__ or error
        place = traceback.extract_tb(cause.__traceback__)[-1]
        failure = f"{cause!r:.160} at {Path(place.filename).name}:{place.lineno}"
        found = {"failure": failure, "scenario": scenario.to_dict()}
    else:
        found = {}
    return {"seconds": round(time.process_time() - start, 3), **found}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=5000)
    parser.add_argument("first", type=int, nargs="?", default=0, help="the first seed")
    parser.add_argument("--whitened", action="store_true", help="draw estimators divided by c(0)")
    parser.add_argument("--scenarios", type=Path, help="a JSON list to take them from instead")
    parser.add_argument("--log", type=Path, help="a file that gains one line of JSON for each")
    parser.add_argument("--label", default="", help="for the log, such as the commit")
    given = parser.parse_args()
    warnings.simplefilter("error")
    listed = json.loads(given.scenarios.read_text()) if given.scenarios else None
    lines = given.log.read_text().splitlines() if given.log and given.log.exists() else []
    done = {row["seed"]: row for row in map(json.loads, lines)}
    seeds = range(given.first, min(given.first + given.count, len(listed) if listed else 2**63))
    draw = random_whitened if given.whitened else random_scenario
    for seed in seeds:
        if seed in done and "failure" not in done[seed]:
            continue
        scenario = Scenario.from_dict(listed[seed]) if listed else draw(seed)
        done[seed] = {"seed": seed, "label": given.label, **outcome(scenario)}
        if "failure" in done[seed]:
            print(json.dumps(done[seed]), flush=True)
        if given.log:
            with given.log.open("a") as log:
                log.write(json.dumps(done[seed]) + "\n")
    seconds = [done[seed]["seconds"] for seed in seeds]
    failures = sum("failure" in done[seed] for seed in seeds)
    slowest = given.first + np.argsort(seconds)[:-6:-1]
    print(f"{len(seeds) - failures} passed, {failures} failed, in {sum(seconds):.0f} s")
    print(f"median {np.median(seconds):.2f} s, longest {max(seconds):.1f} s; slowest {slowest}")
    return int(failures > 0)


if __name__ == "__main__":
    with threadpool_limits(1):
        raise SystemExit(main())
