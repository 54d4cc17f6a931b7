"""Which combinations of assets, distribution and estimator have a limiting law."""

from ..scenario import Levy, Market, Scenario, Shifted, StudentPerStep, StudentSlow, Symmetrised
from . import lags
from .ranges import out_of_range


def missing_theory(scenario: Scenario) -> str | None:
    """Why `scenario` has no theory, or None if it has."""
    assets, distribution, estimator = scenario.assets, scenario.distribution, scenario.estimator
    market = isinstance(assets, Market)
    finite = isinstance(estimator, Shifted) and estimator.finite_lag
    wrapped = finite and isinstance(estimator, Shifted) and estimator.wrap
    symmetrised = isinstance(estimator, Symmetrised)
    per_step = isinstance(distribution, StudentPerStep)
    levy = isinstance(distribution, Levy) and distribution.alpha < 2
    reasons = {
        "Division by c(0) is solved only at t ≪ T; turn the finite-lag theory off.": (
            scenario.whitened and finite
        ),
        "Division by c(0) is not solved for a volatility that is new at each step.": (
            scenario.whitened and per_step
        ),
        "A volatility per step breaks the translation symmetry that the theory of memory needs.": (
            per_step and (market or lags.longest_memory(scenario) > 0)
        ),
        "A volatility per step is solved for the equal-time and lagged estimators only.": (
            per_step and symmetrised
        ),
        "A volatility per step with EWMA weights is solved at a lag only up to r ϑ = 2; beyond, "
        "the finite chain of volatilities would show false rings.": (
            per_step and isinstance(estimator, Shifted) and scenario.r * estimator.ewma > 2
        ),
        "Free Lévy returns are solved only when all series share one memory.": (
            levy and (market or len(set(assets.memories)) > 1)
        ),
        "Free Lévy returns are solved at a lag comparable to T only with wrap-around.": (
            levy and finite and not wrapped
        ),
        "A slow volatility is solved only at t ≪ T, since it must not change within a lag.": (
            finite and isinstance(distribution, StudentSlow)
        ),
        "Without wrap-around, a lag comparable to T is solved only when all series share one "
        "memory, and forget within the lag: t must be several times τ.": (
            finite and not (wrapped or lags.has_chains(scenario) or lags.counts_as_short(scenario))
        ),
        "With weights that vary in time, a lag comparable to T is solved only without "
        "wrap-around.": wrapped and (per_step or estimator.ewma > 0),
    }
    return next((reason for reason, applies in reasons.items() if applies), None) or out_of_range(
        scenario
    )
