"""The law of free Lévy returns with α < 2."""

import math

from ...scenario import Levy, Scenario
from ..laws.base import LawCore
from ..nodes.systems import base_system
from ..solver.system import Stable
from .gaussian import law_of

# A one-sided law's k has a pole at m = −1, which r = 1 reaches at z = 0. Such an r is moved this
# far, clear of the rounding errors there, and the cdf moves by as much.
CLEAR_OF_POLE = 3e-5


def levy_law(scenario: Scenario, levy: Levy) -> LawCore:
    """For r > 1 the returns are T columns of an N × N free stable matrix, times r^(1 − 1/α).

    The free stable law of unit width has z = b G^(α−1) + 1/G, with b = exp(iπ(α/2 − 1) + iη).
    """
    r, alpha = scenario.r, levy.alpha
    if alpha < 1 and abs(levy.beta) > 1 - CLEAR_OF_POLE and abs(r - 1) < CLEAR_OF_POLE:
        r = 1 - CLEAR_OF_POLE
    width = levy.gamma ** (2 / alpha) * max(r, 1) ** (1 - 2 / alpha)
    system = base_system(r, scenario.assets, scenario.decay, width)
    skew = math.pi * levy.beta * (alpha / 2 if alpha < 1 else alpha / 2 - 1)
    # Beside the Gaussian one, the typical eigenvalue has the factor k at m = −min(r, 1/r).
    typical = min(r, 1 / r) ** (1 - 2 / alpha)
    system = system._replace(low=typical * system.low, top=typical * system.top)
    return law_of(scenario, system._replace(stable=Stable(alpha, skew)))
