"""From a result to the explorer, with the data's eigenvalues laid over its model."""

from typing import Any

from dash import html

from rmtcov.data.fitting import Fit, Fits
from rmtcov.data.modes.analysis import Modes
from rmtcov.text import capitalised

from ..explorer.user_eigenvalues import fit_link, fitted_eigenvalues, link_under
from ..links import explorer_link
from ..widgets import icon


def explorer_links(result: Any) -> list[html.Div]:
    """Each opens a new tab, so that the analysis is not lost."""
    if isinstance(result, Modes):
        label: list[Any] = ["Open these eigenvalues in the explorer", icon("right")]
        link = link_under(result.noise, result.eigenvalues)
        return [html.Div(html.A(label, className="button", id="data-transition", **link))]
    return [_of_fits(result)] if isinstance(result, Fits) else []


def _of_fits(fits: Fits) -> html.Div:
    best, *others = fits
    label = f"Open the {'winner' if best.fits else 'nearest model'} in the explorer"
    first = _link(fits, best, [label, icon("right")], className="button primary", id="data-winner")
    links = [html.Li(_link(fits, model, capitalised(model.name))) for model in others]
    rest = html.Details(
        [html.Summary("Open another model"), html.Ul(links, className="data-notes")]
    )
    return html.Div([first, rest], className="row data-links", **fitted_eigenvalues(fits))


def _link(fits: Fits, model: Fit, content: Any, **props: Any) -> html.A:
    if model is not fits[0] and fits[0].explanation and fits[0].explanation.standardised:
        href = explorer_link(model.scenario, view="compare")  # the eigenvalues are in other units
        return html.A(content, href=href, target="_blank", **props)
    return html.A(content, **fit_link(fits, model), **props)
