"""Recovery of known models by `fit`, on rotated populations: python -m benchmarks.data.fitting"""

import numpy as np

import rmtcov
from benchmarks.data.tables import generators, heading, panel_count, row
from tests.data.fitting.cases import CASES, Case
from tests.data.panels import Rng


def measure(case: Case, rng: Rng) -> list[float]:
    """Whether the true family wins and fits, its largest error, and its intervals' coverage."""
    fits = rmtcov.fit(case.panel(rng))
    true = next(model for model in fits if model.name == case.model)
    pairs = [(each, case.truth[each.name]) for each in true.parameters if each.name in case.truth]
    error = max(abs(each.value / truth - 1) for each, truth in pairs)
    covered = np.mean([each.low <= truth <= each.high for each, truth in pairs])
    return [true is fits[0], true.fits, covered, error]


def main() -> None:
    panels = panel_count(__doc__, 30)
    heading(
        "Truth (100 × 1,000 unless stated)",
        *("Ranked first", "Said to fit", "Intervals that hold", "Median error", "Worst error"),
    )
    for name, case in CASES.items():
        *flags, errors = np.transpose([measure(case, rng) for rng in generators(name, panels)])
        shares = (f"{np.mean(each):.0%}" for each in flags)
        row([name, *shares, f"{np.median(errors):.1%}", f"{errors.max():.1%}"])


if __name__ == "__main__":
    main()
