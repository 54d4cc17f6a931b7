"""Limiting spectra. The equation and its accuracy are described in docs/theory.md.

All the models of the paper (A. Jarosz, arXiv:1010.2981) are one equation with different nodes.
`equation/variances.py` gives the nodes of space, and `scenario/memory/` the power spectra.
`models/gaussian.py` picks the kind of law. The tests are in tests/spectra.

=====  ===========================  ==========================  ==================================
Model  Assets                       Lagged law, in `laws/`      Test
=====  ===========================  ==========================  ==================================
1      one sector                   `radial.py`                 test_closed_forms.py
2a     sectors                      `radial.py`                 test_closed_forms.py
2b     a power law of variances     `radial.py`                 test_closed_forms.py
3      one sector with memory τ     `plane.py`                  test_closed_forms.py
4a     sectors with one τ           `plane.py`                  test_reference.py
4b     a τ per sector               `plane.py`                  test_reference.py
4c     a market (VAR)               as 3; `models/outliers.py`  test_outliers.py
=====  ===========================  ==========================  ==================================

Every equal-time and symmetrised law is in `laws/hermitian.py`. A common Student volatility is
`laws/mixture.py`, one per step `models/student.py`, and free Lévy returns `models/levy.py`.
tests/test_theory_against_simulation.py holds each of them against Monte Carlo.

Each room imports only from those below it:

- `picture`: a law as arrays to draw
- `models`, and `dense` for the models given by matrices: which nodes, and which kind of law
- `coverage`: which scenarios have a law
- `laws`: the kinds of answer, with borderlines and radial mass
- `equation`: the nodes
- `solver`: the compiled kernels
- `ranges`, then `lags`: the values that can be solved, and which theory a lag calls for
"""

from typing import TYPE_CHECKING

from ..errors import NoTheory
from ..scenario import Scenario
from .coverage import missing_theory
from .laws.base import Law
from .ranges import explained

if TYPE_CHECKING:
    from ..scenario.general import GeneralModel


def theory(scenario: "Scenario | GeneralModel") -> Law:
    """The spectrum of the scenario's estimator as N and T grow at a fixed r.

    Parameters
    ----------
    scenario : Scenario, Factorised, Stationary or Tensor
        The returns, and the estimator that is formed from them.

    Returns
    -------
    Law
        It solves when it is asked for a value, and raises `NotConverged` rather than give an
        inaccurate one.

    Raises
    ------
    NoTheory
        If no law is known for this combination. The message says why.

    Examples
    --------
    The Marchenko–Pastur law lies between (1 − √r)² and (1 + √r)².

    >>> import rmtcov
    >>> law = rmtcov.theory(rmtcov.Scenario(r=0.25))
    >>> [round(edge, 6) for edge in law.edges[0]]
    [0.25, 2.25]
    """
    # The solver is imported only now, so that reading a file does not wait for Numba.
    if not isinstance(scenario, Scenario):
        from .dense import general_law

        return general_law(scenario)
    if reason := missing_theory(scenario):
        raise NoTheory(reason)
    from .models import scenario_law

    with explained(scenario):
        return scenario_law(scenario)
