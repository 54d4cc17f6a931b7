"""Lost rank: series that are exact combinations of the others.

An average reference, removed components, a total beside its parts and a duplicate all do this.
The variance of the lost components goes to the others, where it passes for signal.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...text import listed
from .components import Components

# A relation is exact if no more is left of it than a file's rounding leaves: an eigenvalue of the
# correlation matrix below _ROUNDING, and _GAP times below the next.
_ROUNDING = 1e-3
_GAP = 100
_EXACT = 1e-8  # a pair must be this exact, or it may be a pegged currency and no duplicate
_ROOMY = 4  # with this many steps for each series, it is not the steps that limit the rank
_BY_CHANCE = 1e-5  # the risk that is taken of such a gap in noise, where N is close to T
_SLIGHT = 0.01  # a part in a relation, or a departure from one, that is put down to rounding
_IN_PAIRS = 0.95  # relations count as pairs if two series for each hold this share of them
_MOST_NAMED = 8  # series, in a sentence


@dataclass(frozen=True)
class Relations:
    """The data lie in the span of the N × rank orthonormal `directions`, in standardised units.

    `remainder` is the mean eigenvalue outside it. `sum_is_fixed` says that the only relation is
    that the series, in their own units, add up to a constant.
    """

    directions: Floats
    remainder: float
    sum_is_fixed: bool

    @property
    def rank(self) -> int:
        return self.directions.shape[1]

    @property
    def involvement(self) -> Floats:
        """Each series' share of the lost components; the shares add up to N − rank."""
        return (1 - np.sum(self.directions**2, axis=1)).clip(0)

    def sentence(self, names: pd.Index) -> str:
        n, shares = len(names), self.involvement
        involved = [str(name) for name in names[shares > _SLIGHT * shares.max()]]
        if self.sum_is_fixed:
            cause = "they add up to a constant at every step, as after an average reference"
        elif len(involved) <= min(n // 2, _MOST_NAMED):
            cause = f"{listed(involved, _MOST_NAMED)} are tied by an exact linear relation"
        else:
            cause = "some are exact combinations of the others, as after removing a component"
        return f"The series have rank {self.rank} of {n}: {cause}."


def exact_relations(
    components: Components, standard: Floats, deviations: Floats
) -> Relations | None:
    """The relations among the standardised series, or None if the rank is all that T allows."""
    eigenvalues = np.maximum(components.eigenvalues, 1e-15)
    n = len(eigenvalues)
    gaps = eigenvalues[:-1] / eigenvalues[1:]
    ranks = 1 + np.flatnonzero((eigenvalues[1:] < _ROUNDING) & (gaps > _GAP))
    if not len(ranks):
        return None
    # Repeated steps (holidays, say) add no rank. With d steps to spare beyond the rank, noise
    # shows a gap g with a probability of about g^(−d/2).
    distinct = len(np.unique((standard @ np.cos(np.arange(n))).round(9)))
    for rank in ranks.tolist():
        if (distinct - 1 - rank) / 2 * np.log(gaps[rank - 1]) < -np.log(_BY_CHANCE):
            continue
        if _ROOMY * n > distinct and not _foretold(components.scores[:, :rank]):
            continue
        directions = components.directions[:, :rank]
        total = deviations / np.linalg.norm(deviations)
        sum_is_fixed = rank == n - 1 and np.linalg.norm(total @ directions) < _SLIGHT
        found = Relations(directions, float(eigenvalues[rank:].mean()), bool(sum_is_fixed))
        in_pairs = np.sort(found.involvement)[-2 * (n - rank) :].sum() > _IN_PAIRS * (n - rank)
        if eigenvalues[rank] < _EXACT or not in_pairs or 2 * rank < n:
            return found
    return None


def _foretold(scores: Floats) -> bool:
    """Whether the first three quarters of the steps already span all these components.

    Interpolated or smoothed steps lower the rank too, but then later steps still bring new ones.
    """
    early = scores[: 3 * len(scores) // 4] / np.linalg.norm(scores, axis=0)
    return bool(np.linalg.eigvalsh(early.T @ early)[0] > _ROUNDING / 10)
