"""`modes` against the truth, PyDMD and deeptime: python -m benchmarks.data.modes [--panels 100]

It needs the `bench` extra.
"""

import warnings

import numpy as np
from deeptime.decomposition import TICA
from pydmd import DMD, HankelDMD

import rmtcov
from benchmarks.data.speed import seconds, unit
from benchmarks.data.tables import generators, heading, panel_count, row
from rmtcov.arrays import Complexes, Floats
from rmtcov.simulation.threads import one_blas_thread
from tests.data import oscillating as make
from tests.data.panels import gaussian

PEER_PANELS = 5  # the peers' answers hardly vary, and Hankel DMD is slow


def dmd(panel: Floats) -> Complexes:
    return DMD(svd_rank=0).fit(panel.T).eigs


def hankel_dmd(panel: Floats) -> Complexes:
    return HankelDMD(svd_rank=0, d=5).fit(panel.T).eigs


def tica(panel: Floats) -> float:
    return -1 / np.log(TICA(lagtime=1).fit_fetch(panel).singular_values.max())


def peer_cell(spectra: list[Complexes], period: float) -> str:
    """How many oscillations there are, and how far off the nearest one's period is."""
    periods = [2 * np.pi / np.angle(values[values.imag > 1e-9]) for values in spectra]
    count = np.median([len(each) for each in periods])
    errors = [np.abs(each / period - 1).min() for each in periods if len(each)]
    return f"{count:.0f}, {np.median(errors):.0%} off" if count else "none"


def false_waves(panels: int) -> None:
    heading("Noise", "Panels with a wave or a cycle")
    for name, noise in make.NOISES.items():
        found = [len(rmtcov.modes(noise(rng)).waves) > 0 for rng in generators(name, panels)]
        row([name, f"{sum(found)} of {panels}"])


def planted_waves(panels: int) -> None:
    own = "Found once", "Period error", "Interval holds it", "Decay error"
    heading("Noise; amplitude, period, decay", *own, "DMD", "Hankel DMD")
    for name, (_, (size, period, decay)) in make.PLANTED.items():
        samples = [make.planted(rng, name) for rng in generators(name, panels)]
        tables = [rmtcov.modes(sample).waves for sample in samples]
        waves = [table.iloc[0] for table in tables if len(table)]
        peers = [[peer(x) for x in samples[:PEER_PANELS]] for peer in (dmd, hankel_dmd)]
        row(
            [
                f"{name}; {size}, {period}, {decay}",
                f"{np.mean([len(table) == 1 for table in tables]):.0%}",
                f"{np.median([abs(wave.period / period - 1) for wave in waves]):.1%}",
                f"{np.mean([wave.period_low < period < wave.period_high for wave in waves]):.0%}",
                f"{np.median([abs(wave.decay / decay - 1) for wave in waves]):.0%}",
                *(peer_cell(spectra, period) for spectra in peers),
            ]
        )


def other_oscillations(panels: int) -> None:
    heading("Panel", "Exactly these are found, each within 10%")
    for name, (panel, periods) in make.OTHERS.items():
        found = [
            np.sort(rmtcov.modes(panel(rng)).waves["period"]) for rng in generators(name, panels)
        ]
        right = [len(x) == len(periods) and np.allclose(x, periods, rtol=0.1) for x in found]
        row([name, f"{sum(right)} of {panels}"])


def slowest_modes(panels: int) -> None:
    heading("Slowest decay", "The others'", "N × T", "Held out", "In sample", "deeptime's TICA")
    for case in make.SLOW:
        samples = [make.slow(rng, *case) for rng in generators(str(case), panels)]
        decays = [(x.slowest, x.slowest_in_sample) for x in map(rmtcov.modes, samples)]
        medians = *np.median(decays, axis=0), np.median([tica(sample) for sample in samples])
        row([case[0], case[3], f"{case[1]} × {case[2]:,}", *(f"{x:.1f}" for x in medians)])


def speed() -> None:
    rng, y = np.random.default_rng(0), unit()
    panel = gaussian(rng, 500, 1000, 2) + make.wave(rng, 500, 1000, 4, 12, 20)
    heading("500 × 1,000 with a wave", f"Y = {y:.2f} s")
    for function in (rmtcov.modes, dmd, hankel_dmd, tica):
        times = [seconds(function, panel) for _ in range(5)]
        row([function.__name__, f"{np.median(times) / y:.1f} Y"])


def main() -> None:
    panels = panel_count(__doc__, 100)
    warnings.simplefilter("ignore", UserWarning)
    warnings.filterwarnings("ignore", module="pydmd")
    with one_blas_thread():
        planted_waves(panels)
        slowest_modes(panels // 2)
        speed()
        other_oscillations(panels // 2)
        false_waves(panels)


if __name__ == "__main__":
    main()
