"""How the lag compares with T and with the memory, which decides the theory that applies."""

import math
from functools import lru_cache

from ..scenario import Assets, Lagged, Market, Scenario, Shifted
from ..scenario.memory import Exponential

# The corners of a polygon fade as (r/(1 + r))^(corners/2): to exp(−15) at this many times 1 + r.
# The corners of a real spectrum, and the ends of a chain, move the cdf by under 1 over their count.
FAINT_CORNERS, LONGEST_CHAIN = 30, 4096
# A ray of a polygon gets at most this many frequencies for each step of the longest memory. They
# then lie so close that more would change the cdf by less than 1e-4.
PER_RAY = 200
# Along open chains the frequencies are evenly spaced, and this many to a step of memory leave
# the mean of Â good to exp(−16).
PER_CHAIN = 8
# At t ≪ T, lags beyond this many times τ √(1 + r) give one density to 1e-5, and beyond the second
# number to about 1e-3. Up to the third they are cheap, and solved as they are.
ALL_ALIKE, NEARLY_ALIKE, CHEAP_LAG = 120, 50, 100
# The solver sets memory aside for each turn of the phase: 400 MB at these lags, with one group.
LONGEST_LAGGED, LONGEST_SYMMETRISED = 2000, 800
# Without wrap-around, chains hold if the true values left after one lag are below this share of
# the noise, and the law for t ≪ T up to the second t/T. Either misses the cdf by about 0.01.
FORGOTTEN, SHORT_SHARE = 0.03, 0.02


def _lag(scenario: Scenario) -> int:
    """With wrap-around, c(T − t) = c(t)† has the spectrum of c(t)."""
    estimator = scenario.estimator
    if not isinstance(estimator, Shifted):
        return 0
    wrapped = estimator.finite_lag and estimator.wrap
    return min(estimator.lag, scenario.steps - estimator.lag) if wrapped else estimator.lag


def longest_memory(scenario: Scenario) -> float:
    """In steps, over the bulk, the factors and the market."""
    return _longest(scenario.assets)


@lru_cache(maxsize=16)
def _longest(assets: Assets) -> float:
    memories = {*assets.memories, *(factor.memory for factor in assets.planted)}
    memories |= {Exponential(assets.alpha)} if isinstance(assets, Market) else set()
    return max(memory.time for memory in memories)


def longest_lag(scenario: Scenario) -> int:
    """That which can be solved at t ≪ T. Each further memory takes a quarter as much room again."""
    most = LONGEST_LAGGED if isinstance(scenario.estimator, Lagged) else LONGEST_SYMMETRISED
    return max(most * 4 // (3 + len(set(scenario.assets.memories))), CHEAP_LAG)


def lag_to_solve(scenario: Scenario) -> int:
    """The lag, or at t ≪ T a shorter one with the same law."""
    if (lag := _lag(scenario)) <= CHEAP_LAG:
        return lag
    reach = longest_memory(scenario) * math.sqrt(1 + scenario.r)
    enough = max(min(ALL_ALIKE * reach, longest_lag(scenario)), NEARLY_ALIKE * reach, CHEAP_LAG)
    return min(lag, math.ceil(enough))


def with_lag_to_solve(scenario: Scenario) -> Scenario:
    """The scenario at that lag."""
    if not isinstance(scenario.estimator, Shifted):
        return scenario
    estimator = scenario.estimator.model_copy(update={"lag": lag_to_solve(scenario)})
    return scenario.model_copy(update={"estimator": estimator})


def has_faint_corners(scenario: Scenario) -> bool:
    """Whether a wrapped lag, without memory, has the law for t ≪ T."""
    corners = scenario.steps // math.gcd(_lag(scenario), scenario.steps)
    lagged = isinstance(scenario.estimator, Lagged)
    return corners > (FAINT_CORNERS * (1 + scenario.r) if lagged else LONGEST_CHAIN)


def counts_as_short(scenario: Scenario) -> bool:
    """Whether so many lags fit into T that, with memory too, it has the law for t ≪ T."""
    share = _lag(scenario) / scenario.steps
    if getattr(scenario.estimator, "wrap", True):
        return share * FAINT_CORNERS * (1 + scenario.r) < 1
    return share <= SHORT_SHARE


def wrapped_count(lag: int, steps: int, time: float) -> int:
    """How many frequencies stand for the T of a wrapped lag; `time` is the longest memory."""
    shared = math.gcd(lag, steps)
    return steps // shared * min(shared, max(math.ceil(PER_RAY * time), 1))


def has_chains(scenario: Scenario) -> bool:
    """Whether the series share one memory, which they and the factors forget within a lag."""
    assets, lag = scenario.assets, _lag(scenario)
    if isinstance(assets, Market) or len(set(assets.memories)) > 1:
        return False
    least = min(getattr(assets, "variances", (1.0,)))
    left = [(each.variance / least, each.memory.time) for each in assets.planted]
    left.append((1, assets.memories[0].time))
    noise = math.sqrt(min(scenario.r, 1))
    return all(size * math.exp(-lag / time) <= FORGOTTEN * noise for size, time in left if time)


def listed_frequencies(scenario: Scenario) -> int:
    """About how many nodes a finite lag has; 0 if it is solved as one with t ≪ T."""
    estimator, time = scenario.estimator, longest_memory(scenario)
    if not (isinstance(estimator, Shifted) and estimator.finite_lag):
        return 0
    if estimator.wrap:
        short = counts_as_short(scenario) if time else has_faint_corners(scenario)
        return 0 if short else wrapped_count(estimator.lag, scenario.steps, time)
    links = scenario.steps // estimator.lag
    return (
        math.ceil(PER_CHAIN * time) * links
        if has_chains(scenario) and links <= LONGEST_CHAIN
        else 0
    )
