"""The one equation behind every curve, written with the terms of a scenario (docs/theory.md)."""

import math
import re
from typing import Any, assert_never

import numpy as np
from dash import dcc

from rmtcov.scenario import (
    EqualTime,
    Gaussian,
    Lagged,
    Levy,
    Market,
    PowerLaw,
    Profile,
    Scenario,
    Sectors,
    StudentCommon,
    StudentPerStep,
    StudentSlow,
    Symmetrised,
    is_lagged,
)
from rmtcov.spectra.coverage import missing_theory

_MOST_LISTED = 5
_AR1 = r"\frac{1 - b^2}{1 + b^2 - 2b\cos\omega}"


def equation(scenario: Scenario) -> list[Any]:
    """Two pieces of Markdown: what is solved, and what its symbols stand for here."""
    if reason := missing_theory(scenario):
        pieces = [f"No equation is solved for this scenario. {reason}"]
    else:
        terms = [*_assets(scenario), _phase(scenario), *_weights(scenario), *_factors(scenario)]
        pieces = [_solved(scenario), "\n".join(f"- {term}" for term in terms)]
    # A full stop outside its formula could be left alone on the next line.
    pieces = [re.sub(r"\$([.,])", r"\1$", text) for text in pieces]
    # Without an id of its own, a new text would keep the typeset formulas of the one before.
    return [dcc.Markdown(text, mathjax=True, id=f"equation-{hash(text)}") for text in pieces]


def _tex(values: float | tuple[float, ...]) -> str:
    listed = [f"{value:.3g}" for value in np.ravel(values)]
    text = ", ".join([*listed[:_MOST_LISTED], r"\dots"] if listed[_MOST_LISTED:] else listed)
    return re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", text)


def _solved(scenario: Scenario) -> str:
    factor = r"\kappa\, " if _is_heavy(scenario) else ""
    lagged = is_lagged(scenario)
    z, inverse = ("Z", "E^{-1}") if lagged else ("z", "e^{-1}")
    formulas = [
        rf"g_k = ({z} - \Sigma_k)^{{-1}}",
        rf"\gamma = {_tex(scenario.r)}\, {factor}\textstyle\sum_k p_k S_k\, g_k",
        rf"\Sigma_k = {factor}\langle S_k\, ({inverse} - \gamma)^{{-1}} \rangle",
    ]
    answer = r"The density is $-\operatorname{Im} \sum_k p_k g_k / \pi$ just above the real axis."
    if lagged:
        answer = (
            r"These are 2×2 matrices: $Z$ has $z$, $\bar z$ on its diagonal and $i0^+$ beside "
            r"it, and $E = \operatorname{diag}(e, \bar e)$. The density is "
            r"$\partial_{\bar z} \sum_k p_k (g_k)_{11} / \pi$."
        )
    if scenario.whitened:
        formulas, answer = _whitened(lagged, formulas[1])
    lines = "".join(f"$$\n{formula}\n$$\n\n" for formula in formulas)
    return (
        f"**The curve solves**\n\n{lines}"
        rf"Here {scenario.r:.3g} is $r$, $k$ runs over the kinds of series, and "
        rf"$\langle \cdot \rangle$ averages over the frequency $\omega$ and any weights. {answer}"
    )


def _whitened(lagged: bool, coupling: str) -> tuple[list[str], str]:
    """The equation of c(t) − z c(0), taken at the origin."""
    z, e = ("Z", "E") if lagged else ("z", "e")
    formulas = [
        r"g_k = (i0^+ - \Sigma_k)^{-1}",
        coupling,
        rf"\Sigma_k = \langle S_k\, (({e} - {z})^{{-1}} - \gamma)^{{-1}} \rangle",
        rf"G = \langle (\gamma^{{-1}} - {e} + {z})^{{-1}} \rangle / r",
    ]
    answer = r"The density is $-\operatorname{Im} G / \pi$ just above the real axis."
    if lagged:
        answer = (
            r"These are 2×2 matrices: $Z = \operatorname{diag}(z, \bar z)$, "
            r"$E = \operatorname{diag}(e, \bar e)$, and $i0^+$ stands beside the diagonal. The "
            r"density is $\partial_{\bar z} G_{11} / \pi$."
        )
    return formulas, f"{answer} Dividing by $c(0)$ has cancelled the variances."


def _is_heavy(scenario: Scenario) -> bool:
    law = scenario.distribution
    return isinstance(law, Levy) and law.alpha < 2 and not scenario.whitened


def _assets(scenario: Scenario) -> list[str]:
    volatile = isinstance(scenario.distribution, StudentPerStep | StudentSlow)
    terms = {
        r"\sigma_k^2": not scenario.whitened,
        r"A_k(\omega)": scenario.has_memory,
        "W": scenario.estimator.ewma or volatile,
    }
    power = f"$S_k = {' '.join(term for term, used in terms.items() if used) or 1}$"
    match assets := scenario.assets:
        case Sectors():
            sizes = rf"$\sigma_k^2 = {_tex(assets.variances)}$ and $p_k = {_tex(assets.shares)}$"
        case PowerLaw():
            sizes = (
                rf"$\sigma_k^2$ from {assets.lambda_min:.3g} up, in a power law of exponent "
                f"{assets.mu:.3g} and mean 1"
            )
        case Market(gamma=gamma):
            size = "" if scenario.whitened else rf", with $\sigma^2 = {_tex(1 / (1 - gamma**2))}$"
            bulk = f"{power}{size} for the bulk."
            return [bulk, rf"Memory: $A = {_AR1}$, $b = {_tex(gamma)}$."] if gamma else [bulk]
        case Profile():
            modes = f"{power}, for {len(assets.by_rank)} modes of equal share $p_k$."
            own = "Memory: $A_k$ is the power spectrum of the autoregression of the mode's group."
            return [modes, own] if scenario.has_memory else [modes]
        case unknown:
            assert_never(unknown)
    said = f"{power}." if scenario.whitened else f"{power}, with {sizes}."
    return [said, _memory(assets)] if scenario.has_memory else [said]


def _memory(assets: Sectors | PowerLaw) -> str:
    kept = tuple(math.exp(-1 / tau) if tau else 0 for tau in np.ravel(assets.tau))
    text = rf"Memory: $A = {_AR1}$, $b = \exp(-1/\tau) = {_tex(kept)}$"
    cycle = rf", averaged over $\omega \pm 2\pi/P$ for the cycle $P = {_tex(assets.period)}$"
    return f"{text}{cycle}." if np.any(assets.period) else f"{text}."


def _phase(scenario: Scenario) -> str:
    match estimator := scenario.estimator:
        case EqualTime():
            return "Equal times: the phase is $e = 1$."
        case Lagged(lag=lag):
            phase = rf"The lag gives the phase $e = \exp({lag if lag > 1 else ''} i \omega)$"
        case Symmetrised(lag=lag):
            phase = rf"The symmetrised lag gives $e = \cos {lag if lag > 1 else ''} \omega$"
        case unknown:
            assert_never(unknown)
    per_step = isinstance(scenario.distribution, StudentPerStep)
    if per_step or (estimator.finite_lag and not estimator.wrap):
        return f"{phase}. Here the average runs instead along chains of steps that are $t$ apart."
    discrete = rf", at $\omega = 2\pi j/{scenario.steps}$" if estimator.finite_lag else ""
    return f"{phase}{discrete}."


def _weights(scenario: Scenario) -> list[str]:
    ewma = scenario.estimator.ewma
    said = (
        [rf"EWMA: $W \propto \exp({_tex(ewma)}\, a/T)$ at step $a$, with mean 1."] if ewma else []
    )
    match law := scenario.distribution:
        case Gaussian():
            return said
        case StudentCommon() | Levy() if scenario.whitened:
            return said
        case StudentCommon() | StudentPerStep() | StudentSlow():
            volatility = rf"${_tex(law.theta**2)} / \chi^2_{{{_tex(law.mu)}}}$"
            if isinstance(law, StudentCommon):
                return [*said, f"The answer is then scaled by {volatility}, and averaged over it."]
            return [*said, f"Volatility: $W$ {'has the factor' if ewma else 'is'} {volatility}."]
        case Levy(alpha=2):
            return [*said, f"At α = 2 the returns are Gaussian: $S_k$ gains ${_tex(law.gamma)}$."]
        case Levy(beta=0):
            scale, power = law.gamma ** (2 / law.alpha), 1 - 2 / law.alpha
            tails = rf"$\kappa = {_tex(scale)}\, (-rM)^{{{_tex(power)}}}$"
            return [*said, rf"Free Lévy: {tails}, with $M = \sum_k p_k \Sigma_k g_k$."]
        case Levy():
            return [*said, r"Free Lévy: $\kappa$ follows from the skewed free stable law."]
        case other:
            assert_never(other)


def _factors(scenario: Scenario) -> list[str]:
    """Outliers are read off the solved bulk."""
    if scenario.whitened and (isinstance(scenario.assets, Market) or scenario.assets.planted):
        return [r"An outlier is a $z$ outside the bulk at which a factor's own $\Sigma$ is 0."]
    if isinstance(scenario.assets, Market):
        return [r"An outlier is a $z$ outside the bulk that equals the market's own $\Sigma$."]
    strengths = getattr(scenario.assets, "factors", ())
    waves = any(factor.frequency for factor in scenario.assets.planted)
    if not strengths:
        return []
    return [
        rf"A factor is a kind with $p = 0$ and $\sigma^2 = {_tex(strengths)}$. Its outlier is a "
        r"$z$ outside the bulk that equals its $\Sigma$."
        + (r" A wave is two kinds, with $A(\omega \mp 2\pi/P_f)$." if waves else "")
    ]
