import subprocess
import sys

from rmtcov import Lagged, Scenario, Sectors
from rmtcov.presets import FIRST_SCREEN, combine, figures, presets


def test_every_figure_of_a_spectrum_is_there():
    # Figures 21 and 22 are schematic, and 25 shows the paper's lattice of Green function values.
    numbers = [figure.number for figure in figures() if figure.number is not None]
    assert sorted(numbers) == [*range(1, 21), 23, 24, 26]
    assert len(presets()) == 1 + sum(len(figure.presets) for figure in figures())


def test_the_first_screen_is_model_3():
    assert next(iter(presets())) == FIRST_SCREEN
    expected = Scenario(r=0.5, n=200, assets=Sectors(tau=5), estimator=Lagged(lag=10))
    assert presets()[FIRST_SCREEN].scenario == expected


def test_a_case_keeps_the_fields_of_its_base_that_it_does_not_name():
    base = {"r": 0.1, "assets": {"variances": [1, 5]}, "view": "map"}
    scenario, settings = combine(base, {"assets": {"tau": 2}, "samples": 3})
    assert scenario.assets == Sectors(variances=(1, 5), tau=2)
    assert settings == {"view": "map", "samples": 3}


def test_the_long_lags_have_the_papers_sizes():
    for name in ("fig7-a1", "fig7-a2"):
        scenario = presets()[name].scenario
        assert (scenario.steps, scenario.estimator.lag) == (1000, 250)


def test_presets_load_without_the_web_stack():
    code = "import sys, rmtcov.presets as p; p.presets(); print({'dash', 'flask'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
