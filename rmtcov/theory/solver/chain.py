"""The time side for weights that change within one lag, at real z."""

from .jit import inner
from .system import System, Work


@inner
def chain_side(system: System, work: Work) -> None:
    """Σ = −½ ∂φ/∂γ and s = ½ ∂φ/∂u, where φ is the mean of log D along the chains

        D′ = 1 + B (u² + γ² f),    f = 1 − 1/D.

    Each lane carries f with its derivatives in a = γ² and c = u², then the sums of those of log D.
    """
    gamma, u = work.inner[0], work.inner[2]
    a, c = gamma * gamma, u * u
    lanes = work.lanes
    steps, width = system.links.shape
    for k in range(width):
        for row in range(11):
            lanes[row, k] = 0.0
        lanes[0, k] = 1.0 if system.run_in else 0.0
    for step in range(steps):
        counted = 1.0 if step >= system.run_in else 0.0
        for k in range(width):
            link, f, fa, fc = system.links[step, k], lanes[0, k], lanes[1, k], lanes[2, k]
            inverse = 1.0 / (1.0 + link * (c + a * f))
            link *= inverse
            la, lc = link * (f + a * fa), link * (1 + a * fc)
            laa = link * (2 * fa + a * lanes[3, k]) - la * la
            lac = link * (fc + a * lanes[4, k]) - la * lc
            lcc = link * a * lanes[5, k] - lc * lc
            lanes[0, k], lanes[1, k], lanes[2, k] = link * (c + a * f), inverse * la, inverse * lc
            lanes[3, k] = inverse * (laa - la * la)
            lanes[4, k] = inverse * (lac - la * lc)
            lanes[5, k] = inverse * (lcc - lc * lc)
            lanes[6, k] += counted * la
            lanes[7, k] += counted * lc
            lanes[8, k] += counted * laa
            lanes[9, k] += counted * lac
            lanes[10, k] += counted * lcc
    pa = pc = paa = pac = pcc = 0.0
    for k in range(width):
        weight = system.link_weights[k]
        pa, pc, paa = (
            pa + weight * lanes[6, k],
            pc + weight * lanes[7, k],
            paa + weight * lanes[8, k],
        )
        pac, pcc = pac + weight * lanes[9, k], pcc + weight * lanes[10, k]
    work.outer[0], work.outer[1], work.outer[2] = -gamma * pa, 0.0, u * pc
    work.d_outer[0, 0], work.d_outer[0, 2] = -pa - 2 * a * paa, -2 * gamma * u * pac
    work.d_outer[2, 0], work.d_outer[2, 2] = 2 * gamma * u * pac, pc + 2 * c * pcc
