"""False alarms and power of `leads`: python -m benchmarks.data.leads"""

import warnings

import numpy as np

from benchmarks.data.tables import generators, heading, panel_count, row
from rmtcov.arrays import Floats
from rmtcov.data.standardised import DataWarning
from rmtcov.data.testing.leads import leads
from tests.data.leaderless import LEADS, NULLS, with_pair


def names_the_pair(panel: Floats) -> bool:
    pairs = leads(panel).sure_pairs
    return pairs[["leader", "follower"]].head(1).to_numpy().tolist() == [[2, 7]]


def main() -> None:
    panels = panel_count(__doc__, 200)
    warnings.simplefilter("ignore", DataWarning)  # these panels are meant to be awkward
    heading("Panel", "False alarms", "A planted pair is named")
    for name, case in NULLS.items():
        alarms = [leads(case(rng)).significant for rng in generators(name, panels)]
        named = [names_the_pair(with_pair(case(rng))) for rng in generators(name, panels // 4)]
        row([name, f"{np.mean(alarms):.1%}", f"{np.mean(named):.0%}"])
    heading("Lead", "The pair is named")
    for name, case in LEADS.items():
        named = [names_the_pair(case(rng)) for rng in generators(name, panels // 4)]
        row([name, f"{np.mean(named):.0%}"])


if __name__ == "__main__":
    main()
