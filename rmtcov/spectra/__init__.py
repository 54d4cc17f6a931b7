"""Limiting spectra. The equation and its accuracy are described in docs/theory.md.

All the models of the paper (A. Jarosz, arXiv:1010.2981) are one equation with different nodes.
`nodes/variances.py` gives the nodes of space, and `scenario/memory/` the power spectra.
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
Division by c(0) is `models/whitened.py`, with test_whitened.py.
tests/test_theory_against_simulation.py holds each of them against Monte Carlo.

Each of these imports only from those below it:

- `picture`, and its `raster`: a law as arrays to draw
- `law`: the public `Law`, and `theory`, which makes one
- `models`, and `dense` for the models given by matrices: which nodes, and which kind of law
- `coverage`: which scenarios have a law
- `laws`: the kinds of answer, each a `LawCore`
- `geometry`: edges, borderlines and the mass within circles
- `nodes`: the nodes of space and time
- `solver`: the compiled kernels
- `ranges`, then `lags`: the values that can be solved, and which theory a lag calls for
"""

from .law import Law, core_of, theory

__all__ = ["Law", "core_of", "theory"]
