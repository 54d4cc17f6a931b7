"""The sample's transition matrix c(1) c(0)⁻¹, and the noise to draw behind its eigenvalues."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.linalg import eigh

from ...arrays import Array, Complexes, Floats
from ...scenario import Lagged, Profile, Scenario
from ..numerics.autoregression import STEPS_A_COEFFICIENT
from ..numerics.components import Components
from .folds import component_count

_FULLEST = 0.9  # N/T. Beyond it every eigenvalue nears the unit circle, whatever the data.
_MOST_SERIES = 1000  # the eigenvectors of more would take longer than all the rest
_GROUPS, _ORDER = 8, 4  # of components that share a memory in the noise, and of its autoregression
_LONGEST_MEMORY = 0.995  # a partial autocorrelation; the sample cannot tell a larger one from 1
_LEAST_DAMPING = 1e-4  # Π(1 − |partial|), which bounds the autoregression's memory
_MATCH = 0.5  # the correlation with a wave at which an eigenvalue's mode is that wave


@dataclass(frozen=True)
class Transition:
    """The transition `matrix` of the `whitened` components, and its eigenvalues by modulus."""

    whitened: Floats
    matrix: Floats
    eigenvalues: Complexes
    eigenvectors: Complexes

    @property
    def top_autocorrelation(self) -> float:
        """What TICA reports. Its c(0) counts the first and the last step half."""
        ends = self.whitened[[0, -1]]
        equal_time = np.eye(len(self.matrix)) - ends.T @ ends / (2 * len(self.whitened))
        return float(eigh(self.matrix + self.matrix.T, equal_time, eigvals_only=True)[-1] / 2)

    @cached_property
    def _left(self) -> Complexes:
        return left_eigenvectors(self.eigenvectors)

    def eigenvalue_of(self, course: Complexes) -> complex:
        """The eigenvalue whose mode moves most like a wave, or NaN if none is much like it."""
        pattern = (self.whitened.T @ np.c_[course.real, course.imag]) @ np.array([1, -1j])
        pattern /= np.std(course)
        left = self._left
        forwards = np.abs(left @ pattern) / np.linalg.norm(left, axis=1)
        likeness = (forwards + np.abs(pattern.conj() @ self.eigenvectors)) / 2 / len(course)
        best = likeness.argmax()
        value = complex(self.eigenvalues[best])
        return complex(value.real, abs(value.imag)) if likeness[best] > _MATCH else complex(np.nan)

    def noise(self) -> Scenario:
        """Independent components with the memories of these, and so without any wave.

        They are sorted by their autocorrelation, and each group gets its pooled autoregression.
        """
        steps, n = self.whitened.shape
        groups = np.array_split(np.argsort(-self.matrix.diagonal()), min(_GROUPS, n))
        order = int(np.clip(steps // STEPS_A_COEFFICIENT, 1, _ORDER))
        partials = [p for group in groups for p in _partials(self.whitened[:, group], order)]
        size = max(n, 2)  # the least that a scenario has
        cuts = np.cumsum([len(group) for group in groups])[:-1].tolist()
        assets = Profile(
            variances=(1, 1), ranks=(1, size), cuts=tuple(cuts), partials=tuple(partials)
        )
        estimator = Lagged(lag=1, wrap=False, whiten=True)
        return Scenario(r=size / steps, n=size, assets=assets, estimator=estimator)


def transition(components: Components) -> Transition:
    """Of all the series if the steps allow it, and otherwise of the leading components."""
    steps, size = components.scores.shape
    if size > min(_FULLEST * steps, _MOST_SERIES):
        size = component_count(steps)
    whitened = components.scores[:, :size] / np.sqrt(components.variances[:size])
    matrix = whitened[1:].T @ whitened[:-1] / steps
    values, vectors = np.linalg.eig(matrix)
    order = np.lexsort((-values.imag, -np.abs(values)))
    return Transition(whitened, matrix, values[order].astype(complex), vectors[:, order])


def left_eigenvectors(right: Array) -> Array:
    """As rows. Series that are exact copies with a delay leave too few independent ones."""
    try:
        return np.linalg.inv(right)
    except np.linalg.LinAlgError:
        return np.linalg.pinv(right)


def _partials(values: Floats, order: int) -> list[float]:
    """Burg's partial autocorrelations, pooled over the columns.

    They end in zeros where they would leave almost no noise, as for a pure sine.
    """
    ahead, behind, partials = values[1:], values[:-1], np.zeros(order)
    for k in range(order):
        partial = 2 * np.sum(ahead * behind) / (np.sum(ahead**2) + np.sum(behind**2) + 1e-300)
        partials[k] = np.clip(partial, -_LONGEST_MEMORY, _LONGEST_MEMORY).round(3)
        if np.prod(1 - np.abs(partials)) < _LEAST_DAMPING:
            partials[k] = 0
            break
        ahead, behind = (ahead - partial * behind)[1:], (behind - partial * ahead)[:-1]
    return partials.tolist()
