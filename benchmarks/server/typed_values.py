"""Everything that can be typed ends well: `python -m benchmarks.server.typed_values`.

The long version of tests/service/test_typed_values.py. It prints each case that does not.
"""

import argparse
import json
import os
import sys
import tempfile

from tests import typed_values as cases

_DOORS = {"library": cases.library_fault, "command": cases.command_fault, "page": cases.page_fault}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", type=int, default=300)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--seconds", type=float, default=60, help="the cap on a case")
    parser.add_argument("--doors", nargs="+", choices=_DOORS, default=list(_DOORS))
    options = parser.parse_args()
    faults = dict.fromkeys(options.doors, 0)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(RMTCOV_CACHE_DIR=folder, RMTCOV_WARM="0", RMTCOV_SLOW_SECONDS="600")
        cases.prepare()
        for seed in range(options.first, options.first + options.cases):
            for door in options.doors:
                if fault := _DOORS[door](seed, options.seconds):
                    faults[door] += 1
                    scenario = json.dumps(cases.scenario_case(seed))
                    typed = cases.link_case(seed) if door == "page" else scenario
                    print(f"{seed} {door}: {fault}\n    {typed}", flush=True)
    print(f"Faults in {options.cases} cases:", *(f"{door} {n}" for door, n in faults.items()))
    sys.exit(any(faults.values()))


if __name__ == "__main__":
    main()
