import json

import numpy as np

from layouts.explorer.user_eigenvalues import link_under
from layouts.links import from_values, split_query
from rmtcov import Lagged, Scenario

BULK = 0.5 * np.exp(2j * np.pi * np.arange(19) / 19)


def opened(attributes):
    return from_values(split_query(attributes["href"].removeprefix("./")))


def test_the_eigenvalues_travel_beside_the_address_with_their_estimator():
    scenario = Scenario(r=0.1, n=19, estimator=Lagged(lag=2, whiten=True))
    attributes = link_under(scenario, BULK)
    assert opened(attributes).scenario == scenario
    carried = json.loads(attributes["data-own"])
    (spectrum,) = carried["spectra"]
    assert (carried["steps"], spectrum["lag"], spectrum["whiten"]) == (190, 2, True)
    assert np.allclose(np.add(spectrum["re"], 1j * np.array(spectrum["im"])), BULK, atol=1e-6)


def test_a_bulk_that_one_eigenvalue_dwarfs_is_framed():
    scenario = Scenario(r=0.1, n=20, estimator=Lagged(lag=1))
    assert opened(link_under(scenario, np.r_[BULK, 1])).zoom is None
    x0, x1, y0, y1 = opened(link_under(scenario, np.r_[BULK, 90_000])).zoom
    assert -1 < max(x0, y0) < -0.49 < 0.49 < min(x1, y1) <= x1 < 1
