"""G and the derivatives in z for c(t) c(0)⁻¹, whose z stands on the time side.

Its eigenvalues are the z at which c(t) − z c(0) is singular. So the equation is the usual one at
the origin, with the phases e − z. With Q = 1/(e − z), and (σ, s) a node's term of the time side,

    G = (1/r) Σ_j Q_j (γ_j σ_j − u_j s_j).

Turning or stretching Q, γ and u together only does the reverse to (σ, s). The derivative in Q
therefore follows from that in (γ, u), which the time side has already averaged over the weights.
"""

from ...arrays import Array
from .glue.decorators import in_loop, inlined, kernel
from .system import BLOCK, DH, DX, DY, PROFILE, QX, QY, WEIGHT, System, Work
from .weights import is_averaged


@inlined
def _keep_terms(table: Array, count: int, segments: Array) -> None:
    """Write what `invert` adds up node by node, as `average_weights` does."""
    for start in range(0, count, BLOCK):
        out, shares = segments[start // BLOCK], table[WEIGHT, start:]
        dx, dy, dh = table[DX, start:], table[DY, start:], table[DH, start:]
        for j in range(min(BLOCK, count - start)):
            x, y, h = dx[j], dy[j], dh[j]
            inverse = 1.0 / (x * x + y * y + h * h)
            first = shares[j] * inverse
            fx, fy, fh = 2 * first * inverse * x, 2 * first * inverse * y, 2 * first * inverse * h
            out[j], out[j + BLOCK], out[j + 2 * BLOCK] = first * x, first * y, first * h
            out[j + 3 * BLOCK], out[j + 4 * BLOCK] = first - fx * x, first - fy * y
            out[j + 5 * BLOCK], out[j + 6 * BLOCK] = first - fh * h, -fx * y
            out[j + 7 * BLOCK], out[j + 8 * BLOCK] = -fx * h, -fy * h


@in_loop
def _response(terms: Array, j: int, move: complex, rise: float) -> tuple[complex, float]:
    """The change of a node's (σ, s) when (−γ, u) changes by (move, rise)."""
    xy, xh, yh = terms[j + 6 * BLOCK], terms[j + 7 * BLOCK], terms[j + 8 * BLOCK]
    x = terms[j + 3 * BLOCK] * move.real + xy * move.imag + xh * rise
    y = xy * move.real + terms[j + 4 * BLOCK] * move.imag + yh * rise
    return complex(x, -y), xh * move.real + yh * move.imag + terms[j + 5 * BLOCK] * rise


@inlined
def _add_group(system: System, work: Work, m: int) -> None:
    """Set group m's rows of `dsigma_dz`, and add its share of γ and u to r G and its slopes."""
    table, count, with_q = work.time, work.counts[1], 0.0 if is_averaged(system) else 1.0
    g, v = complex(work.g[3 * m], work.g[3 * m + 1]), work.g[3 * m + 2]
    green = green_x = green_y = sigma_x = sigma_y = 0j
    height = height_x = s_x = s_y = 0.0
    for start in range(0, count, BLOCK):
        terms, powers = work.segments[start // BLOCK], table[PROFILE + m, start:]
        qx, qy = table[QX, start:], table[QY, start:]
        dx, dy, dh = table[DX, start:], table[DY, start:], table[DH, start:]
        for j in range(min(BLOCK, count - start)):
            q, power = complex(qx[j], qy[j]), powers[j]
            sigma, s = complex(terms[j], -terms[j + BLOCK]), terms[j + 2 * BLOCK]
            move = q * complex(dx[j] - with_q * q.real, dy[j] - with_q * q.imag)
            along, along_s = _response(terms, j, move, q.real * dh[j])  # dz = 1, so dQ = Q²
            across, across_s = _response(terms, j, complex(-move.imag, move.real), -q.imag * dh[j])
            weighted = complex(power * q.real, power * q.imag)
            own = weighted * sigma
            sigma_x -= complex(own.real + power * along.real, own.imag + power * along.imag)
            sigma_y -= complex(power * across.real - own.imag, power * across.imag + own.real)
            s_x -= weighted.real * s + power * along_s
            s_y += weighted.imag * s - power * across_s
            green += g * own - complex(v * s * weighted.real, v * s * weighted.imag)
            green_x += weighted * (complex(v * along_s, -v * s * q.imag) - g * along)
            green_y += weighted * (complex(v * across_s, -v * s * q.real) - g * across)
            height += weighted.real * (g.real * s + v * sigma.real)
            height_x -= weighted.real * (g.real * along_s + v * along.real)
    for row, (value, h) in enumerate(((green, height), (green_x, height_x), (green_y, 0.0))):
        work.green[row, 0] += value.real / system.r
        work.green[row, 1] += value.imag / system.r
        work.green[row, 2] += h / system.r
    for column, (value, h) in enumerate(((sigma_x, s_x), (sigma_y, s_y))):
        work.dsigma_dz[3 * m, column], work.dsigma_dz[3 * m + 1, column] = value.real, value.imag
        work.dsigma_dz[3 * m + 2, column] = h


@kernel
def whitened_green(system: System, work: Work, state: Array, z: complex) -> None:
    """Set `dsigma_dz`, `green` and `dgreen_dstate` from the last call of the time side.

    The state and z may have taken one more of Newton's steps, which moves G to first order.
    """
    green, slopes, last = work.green, work.dsigma_dz, work.linearised
    if not is_averaged(system):
        _keep_terms(work.time, work.counts[1], work.segments)
    for m in range(system.groups):
        _add_group(system, work, m)
    dz = z - complex(last[-2], last[-1])
    for i in range(3):
        green[0, i] += green[1, i] * dz.real + green[2, i] * dz.imag
    # G and (Σ, s) are derivatives of one potential, so ∂G/∂(g, v) mirrors ∂(Σ, s)/∂z. The last row
    # is that of a Hermitian estimator, whose G is analytic in g − iv.
    for m in range(0, len(work.g), 3):
        by_g = (
            (-slopes[m, 0], slopes[m + 1, 0], slopes[m + 2, 0]),
            (slopes[m, 1], -slopes[m + 1, 1], -slopes[m + 2, 1]),
            (-slopes[m + 2, 0], 0.0, -slopes[m, 0]),
        )
        for i, (x, y, h) in enumerate(by_g):
            for k in range(3):
                chain = x * work.dg_dsigma[m, k] + y * work.dg_dsigma[m + 1, k]
                slope = (chain + h * work.dg_dsigma[m + 2, k]) / system.r
                work.dgreen_dstate[i, m + k] = slope
                green[0, i] += slope * (state[m + k] - last[m + k])
