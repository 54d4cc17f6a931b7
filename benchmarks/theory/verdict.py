"""How the verdict judges right laws, and laws that are wrong only in shape.

python -m benchmarks.theory.verdict [--scenarios 60] [--whitened] [--presets]
"""

import argparse

import numpy as np

from benchmarks.theory.agreement import random_scenario
from rmtcov import Lagged, simulate
from rmtcov.comparison import law_angles, verdict
from rmtcov.presets import presets
from rmtcov.spectra.coverage import missing_theory
from rmtcov.spectra.picture import picture


def judge_presets() -> None:
    """Each with the samples that its page draws."""
    ratios = {}
    for name, preset in presets().items():
        scenario, settings = preset.scenario, preset.settings
        independent = settings.get("independent", False)
        run = simulate(scenario, settings.get("samples", 40), independent_entries=independent)
        found = verdict(picture(scenario), run.eigenvalues, scenario)
        ratios[name] = found.gap / found.expected
    worst = sorted(ratios, key=ratios.__getitem__, reverse=True)[:5]
    print(f"{sum(ratio <= 2 for ratio in ratios.values())} of {len(ratios)} presets agree")
    print("largest gap/expected:", ", ".join(f"{name} {ratios[name]:.2f}" for name in worst))


def judge_shapes(count: int, whitened: bool) -> None:
    """Lagged scenarios of all kinds. The wrong samples keep their moduli, and are flattened."""
    rng, ratios, caught = np.random.default_rng(0), [], []
    while len(ratios) < count:
        scenario = random_scenario(rng)
        if not isinstance(scenario.estimator, Lagged):
            continue
        if whitened:
            estimator = scenario.estimator.model_copy(update={"whiten": True})
            scenario = scenario.model_copy(update={"estimator": estimator})
            if scenario.r >= 1 or missing_theory(scenario):
                continue
        shown = picture(scenario, draft=True)
        angles = law_angles(shown, scenario)
        values = simulate(scenario, 10, len(ratios), real=len(ratios) % 3 == 0).eigenvalues
        right = verdict(shown, values, scenario, angles)
        ratios.append(right.gap / right.expected)
        if not right.agrees:
            print(f"differs, {right}: {scenario!r}")
        flat = np.abs(values) * np.exp(1j * np.angle(values.real + 0.3j * values.imag))
        caught.append(not verdict(shown, flat, scenario, angles).agrees)
    print(f"gap/expected: median {np.median(ratios):.2f}, largest {max(ratios):.2f}")
    print(f"samples flattened to 0.3 of their height differ in {sum(caught)} of {count}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--scenarios", type=int, default=60)
    parser.add_argument("--whitened", action="store_true")
    parser.add_argument("--presets", action="store_true")
    arguments = parser.parse_args()
    judge_presets() if arguments.presets else judge_shapes(arguments.scenarios, arguments.whitened)
