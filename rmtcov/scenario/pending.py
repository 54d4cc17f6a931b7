"""The kinds that can be simulated, but whose theory is not written."""

from .model import Scenario


def not_yet(scenario: Scenario) -> str | None:
    """Why `theory` must refuse this scenario, or None."""
    assets = scenario.assets
    reasons = {
        "Cycles have no theory yet.": getattr(assets, "period", 0),
        "Planted factors have no theory yet.": getattr(assets, "factors", ()),
        "A profile has no theory yet.": str(assets.kind) == "profile",
        "A slow volatility has no theory yet.": str(scenario.distribution.kind) == "student-slow",
    }
    return next((reason for reason, applies in reasons.items() if applies), None)
