"""The time side for weights that change within one lag, at real z."""

from .glue.decorators import kernel
from .system import MOST_LANES, System, Work

# Rows of one flat array, so that the compiler sees that they do not overlap and vectorises:
# f and its derivatives, then the sums of the derivatives of log D.
F, FA, FC, FAA, FAC, FCC, LA, LC, LAA, LAC, LCC = range(0, 11 * MOST_LANES, MOST_LANES)


@kernel
def chain_side(system: System, work: Work) -> None:
    """Σ = −½ ∂φ/∂γ and s = ½ ∂φ/∂u, where φ is the mean of log D along the chains

        D′ = 1 + B (u² + γ² f),    f = 1 − 1/D.

    Each lane follows one chain, with the derivatives in a = γ² and c = u².
    """
    gamma, u = work.g[0], work.g[2]
    a, c = gamma * gamma, u * u
    lanes = work.lanes
    steps, width = system.chains.links.shape
    for k in range(len(lanes)):
        lanes[k] = 1.0 if system.chains.run_in and k < FA else 0.0
    for step in range(steps):
        counted, links = 1.0 if step >= system.chains.run_in else 0.0, system.chains.links[step]
        for k in range(min(width, MOST_LANES)):
            link, f, fa, fc = links[k], lanes[F + k], lanes[FA + k], lanes[FC + k]
            inverse = 1.0 / (1.0 + link * (c + a * f))
            link *= inverse
            la, lc = link * (f + a * fa), link * (1 + a * fc)
            laa = link * (2 * fa + a * lanes[FAA + k]) - la * la
            lac = link * (fc + a * lanes[FAC + k]) - la * lc
            lcc = link * a * lanes[FCC + k] - lc * lc
            lanes[F + k] = link * (c + a * f)
            lanes[FA + k], lanes[FC + k] = inverse * la, inverse * lc
            lanes[FAA + k] = inverse * (laa - la * la)
            lanes[FAC + k] = inverse * (lac - la * lc)
            lanes[FCC + k] = inverse * (lcc - lc * lc)
            lanes[LA + k] += counted * la
            lanes[LC + k] += counted * lc
            lanes[LAA + k] += counted * laa
            lanes[LAC + k] += counted * lac
            lanes[LCC + k] += counted * lcc
    pa = pc = paa = pac = pcc = 0.0
    for k in range(width):
        weight = system.chains.weights[k]
        pa += weight * lanes[LA + k]
        pc += weight * lanes[LC + k]
        paa += weight * lanes[LAA + k]
        pac += weight * lanes[LAC + k]
        pcc += weight * lanes[LCC + k]
    work.sigma[0], work.sigma[1], work.sigma[2] = -gamma * pa, 0.0, u * pc
    work.dsigma_dg[0, 0], work.dsigma_dg[0, 2] = -pa - 2 * a * paa, -2 * gamma * u * pac
    work.dsigma_dg[2, 0], work.dsigma_dg[2, 2] = 2 * gamma * u * pac, pc + 2 * c * pcc
