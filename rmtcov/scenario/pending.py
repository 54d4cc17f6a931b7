"""The kinds that can be simulated, but whose theory is not written."""

from .model import Scenario


def not_yet(scenario: Scenario) -> str | None:
    """Why `theory` must refuse this scenario, or None."""
    assets = scenario.assets
    reasons = {
        "Planted factors have no theory yet.": getattr(assets, "factors", ()),
    }
    return next((reason for reason, applies in reasons.items() if applies), None)
