"""How the results of the analyses show themselves, at a prompt and in a notebook."""

import html
import textwrap
from dataclasses import dataclass

import pandas as pd

from ..text import Step
from .screening.outcome import Screening

_REPR_WIDTH = 400
_ROWS = 10


class Displayed:
    """A short repr and an HTML display, both from `summary`. Use with `@dataclass(repr=False)`."""

    summary: str

    def _table(self) -> pd.DataFrame | None:
        """The numbers that a notebook shows under the summary."""
        return None

    def __repr__(self) -> str:
        text = textwrap.shorten(self.summary, _REPR_WIDTH, placeholder=" …")
        return f"<{type(self).__name__}: {''.join(c if c.isprintable() else '?' for c in text)}>"

    def _repr_html_(self) -> str:
        table = self._table()
        rows = "" if table is None or table.empty else _as_html(table)
        hint = "<p><small><code>.plot()</code> draws it.</small></p>" * hasattr(self, "plot")
        # The classes keep MathJax from reading a name such as "$x$" as a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{type(self).__name__}.</b> '
            f"{html.escape(self.summary)}</p>{rows}{hint}</div>"
        )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Result(Displayed):
    """The numbers of one analysis, with what is known of the panel that they describe.

    Whatever is a verdict among them is withheld unless `screening.allows_verdict`.
    """

    screening: Screening
    step: Step

    @property
    def summary(self) -> str:  # type: ignore[override]
        """The result in a few plain sentences."""
        from .report.summary import summary  # the report imports every result

        return summary(self)


def _as_html(table: pd.DataFrame) -> str:
    return table.to_html(max_rows=_ROWS, max_cols=_ROWS, float_format="{:.4g}".format, border=0)
