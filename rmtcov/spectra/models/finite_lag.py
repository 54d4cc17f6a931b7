"""The nodes of time at a lag comparable to T, with and without memory."""

import math

import numpy as np

from ...arrays import Array
from ...scenario import Memory
from ..lags import PER_CHAIN, wrapped_count
from ..laws.base import zero_share
from ..solver.system import MOST_LANES, WEIGHT, Chains, System
from .spikes import Nodes

MERGED_WITHIN = 0.01  # real phases this close in the logarithm are one; the error is the square


def wrapped_nodes(lag: int, steps: int, time: float) -> Nodes:
    """The frequencies j/T, with e = exp(2πitj/T); `time` is that of the longest memory.

    The phases are the T/gcd(t, T)-th roots of unity. Without memory one node for each is enough.
    """
    shared = math.gcd(lag, steps)
    corners, count = steps // shared, wrapped_count(lag, steps, time)
    j = np.arange(count)
    phases = np.exp(2j * np.pi * (j * (lag // shared) % corners) / corners)
    return Nodes(j / count, np.full(count, 1 / count), phases)


def _frequencies(time: float, multiple: int = 1) -> Array:
    count = multiple * max(math.ceil(PER_CHAIN * time / multiple), 2 if time else 1)
    return (np.arange(count) + 0.5) / (2 * count)


def at_each_frequency(shares: Array, phases: Array, time: float) -> Nodes:
    """At t ≫ τ every frequency has chains of its own, with these eigenvalues."""
    p = _frequencies(time, MOST_LANES if time else 1)
    return Nodes(p.repeat(len(shares)), np.tile(shares / len(p), len(p)), np.tile(phases, len(p)))


def merged(nodes: Nodes, memory: Memory) -> tuple[Array, Array]:
    """The shares and values of e Â, which is all that matters with one memory and real phases."""
    values = nodes.phases * memory.power(nodes.p)
    if memory.is_white:
        return nodes.shares, values
    bins = 2 * np.floor(np.log(np.abs(values)) / MERGED_WITHIN) + (values > 0)
    which = np.unique(bins, return_inverse=True)[1]
    shares = np.bincount(which, nodes.shares)
    return shares, np.bincount(which, nodes.shares * values) / shares


def at_each_power(links: Array, weights: Array, memory: Memory) -> tuple[Array, Array]:
    """At t ≫ τ the links B become B Â(p)². They get the axes step, batch and lane."""
    if memory.is_white:
        return links[:, None], weights
    abreast = MOST_LANES // len(weights)
    powers = memory.power(_frequencies(memory.time, max(abreast, 8)))
    links = links[:, None, :] * powers[:, None] ** 2
    links = links.reshape(len(links), -1, abreast * len(weights))
    return links, np.tile(weights, abreast) / len(powers)


def with_memory(system: System, memory: Memory) -> System:
    """Follow the open chains at each frequency: in a lane, end to end with a zero link between."""
    if memory.is_white:
        return system
    links, weights = at_each_power(*system.chains[:2], memory)
    lanes = np.concatenate([links, 0 * links[:1]]).swapaxes(0, 1).reshape(-1, len(weights))
    return system._replace(chains=Chains(np.ascontiguousarray(lanes), weights))


def zero_mass(system: System) -> float:
    """A zero phase lowers the rank."""
    return zero_share(system.r, system.atoms[WEIGHT].sum())
