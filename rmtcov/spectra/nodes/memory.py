"""Memory gives the power Â(p) at each frequency. Its kinds are in `rmtcov.scenario.memory`.

Here every kind is the same thing: poles b, each of which makes a peak at p = arg b/2π.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from ...arrays import Array
from ...scenario import Memory
from ..solver.system import Memories

# Panels shrink by this factor towards a peak; their Gauss rules are then good to 1e-15.
GRADING = 4.0
# Between its peaks a power spectrum is smooth, and these frequencies find its extremes.
_PROBES = np.linspace(0, 0.5, 65)


def grouped(memories: Sequence[Memory]) -> tuple[list[Memory], Array]:
    """The distinct memories, the shortest first, and which of them each sector has."""
    if memories.count(memories[0]) == len(memories):
        return [memories[0]], np.zeros(len(memories), int)
    objects = {id(memory): memory for memory in memories}  # thousands of sectors may share a few
    distinct = sorted(dict.fromkeys(objects.values()), key=lambda memory: memory.time)
    place = {memory: m for m, memory in enumerate(distinct)}
    group = {key: place[memory] for key, memory in objects.items()}
    return distinct, np.array([group[id(memory)] for memory in memories])


def stacked(memories: list[Memory]) -> Memories:
    """One row for each memory, filled up with zeros."""
    rows = np.zeros((2, len(memories), max(len(each.poles) for each in memories)), complex)
    for m, memory in enumerate(memories):
        rows[:, m, : len(memory.poles)] = memory.poles, memory.residues
    return Memories(*rows)


@lru_cache(maxsize=64)
def power_range(memory: Memory) -> tuple[float, float]:
    """The least and the greatest Â(p)."""
    power = memory.power(np.append(_PROBES, np.angle(memory.poles) / (2 * np.pi)))
    return power.min(), power.max()


def panel_ends(lag: int, poles: Iterable[complex]) -> Array:
    """Panels over p in [0, ½] that resolve the phase of this lag, and the peak of each pole."""
    step = 0.5 / max(lag, 1)
    ends = [step * np.arange(max(lag, 1) + 1)]
    for b in poles:
        if b and (width := -math.log(abs(b)) / math.pi) < step:
            offsets = step / GRADING ** np.arange(math.ceil(math.log(step / width, GRADING)) + 1)
            peak = abs(np.angle(b)) / (2 * np.pi)
            ends += [peak - offsets, peak + np.append(0, offsets)]
    if len(ends) == 1:
        return ends[0]
    distinct = np.sort(np.clip(np.concatenate(ends), 0, 0.5))
    return distinct[np.diff(distinct, prepend=-1) > 1e-14]  # equal but for rounding
