"""Noise that is like a panel in all but the links between its series."""

from collections.abc import Iterator

import numpy as np
from scipy.fft import irfft, rfft
from scipy.signal import lfilter
from scipy.special import expit, logit, stdtrit

from ...arrays import Floats
from ..numerics.autoregression import whitening_filters
from ..numerics.components import MIXED_UNITS, gram, root_mean_square
from ..numerics.rank import Relations

_RISK = 0.02  # of a false signal, in noise that is like the surrogates
# Larger data get fewer panels of noise, for speed, and a wider margin for that.
_CELLS_A_ROUND, _FEWEST_PANELS, _MOST_PANELS = 4_000_000, 6, 60
# Neighbouring frequencies turn together, since a narrow peak leaks into them all. With single ones,
# noise with the spectra of daily temperatures gave a false signal in 22% of panels.
_WIDEST_BAND, _FEWEST_BANDS = 12, 25
_TOTAL = 0.45  # a total beside its parts holds about half of their relation


def noise_ceiling(
    values: Floats, scales: Floats, mixing: Floats | None, rng: np.random.Generator
) -> float:
    """The eigenvalue that unlinked series like these exceed with probability `_RISK`.

    The noise has the deviations `scales`, after it was multiplied by `mixing`. There are two kinds
    of noise, and the higher ceiling counts.
    """
    panels = int(np.clip(_CELLS_A_ROUND // values.size, _FEWEST_PANELS, _MOST_PANELS))
    kinds = _with_random_signs(values, panels, rng), _with_random_phases(values, panels, rng)
    if mixing is not None:
        mixing = _deviations_before(mixing, scales)[:, None] * mixing
    margin = stdtrit(panels - 1, 1 - _RISK) * np.sqrt(1 + 1 / panels)
    largest = np.array([[_largest(panel, scales, mixing) for panel in kind] for kind in kinds])
    # The logit of the share, since a few series that follow one season come close to the whole.
    total = np.sum(scales**2) + 1e-30
    logits = logit((largest / total).clip(1e-9, 1 - 1e-9))
    return float(total * expit(logits.mean(axis=1) + margin * logits.std(axis=1, ddof=1)).max())


def imposing(relations: Relations | None, deviations: Floats) -> Floats | None:
    """The projection M that gives independent standardised series x the data's relations, as x M.

    None where the relations tie a few series (a duplicate, a total) or leave few modes. Those are
    links between series like any other, and imposing them on noise would hide true signals.
    """
    if relations is None:
        return None
    shares, n = relations.involvement, len(deviations)
    one_stands_out = n - relations.rank == 1 and shares.max() > _TOTAL
    spread = np.median(shares) > shares.mean() / 10 and not one_stands_out
    if not (spread or relations.sum_is_fixed) or 2 * relations.rank <= n:
        return None
    units = deviations if deviations.max() < MIXED_UNITS * deviations.min() else np.ones(n)
    basis = np.linalg.qr(units[:, None] * relations.directions)[0]
    return units[:, None] * (basis @ basis.T) / units


def _deviations_before(mixing: Floats, after: Floats) -> Floats:
    """Solves Σ_i d_i² M_ij² = after_j² for d ≥ 0, by Richardson and Lucy's iteration."""
    squares, variances = mixing**2, after**2
    for _ in range(100):
        variances = variances * (squares @ (after**2 / (variances @ squares + 1e-30)))
        variances /= squares.sum(axis=1) + 1e-30
    return np.sqrt(variances)


def _largest(noise: Floats, scales: Floats, mixing: Floats | None) -> float:
    noise = noise - noise.mean(axis=0)
    noise /= root_mean_square(noise) + 1e-30
    if mixing is not None:
        noise = noise @ mixing.astype(np.float32)
        noise /= root_mean_square(noise) + 1e-30
    noise *= scales
    return float(np.linalg.eigvalsh(gram(noise))[-1]) + 1e-30


def _with_random_signs(values: Floats, panels: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Each series' innovations get random signs and go back through its own autoregression.

    That keeps its memory, its tails, and the calm and wild times that it shares with the others.
    """
    steps, n = values.shape
    noise = np.empty((panels, n, steps), np.float32)
    for i, taps in enumerate(whitening_filters(values)):
        signs = 2 * rng.integers(2, size=(panels, steps), dtype=np.int8) - 1
        signs[:, : len(taps) - 1] = signs[:, :1]  # the first steps are a start, not innovations
        noise[:, i] = lfilter([1], taps, signs * np.convolve(values[:, i], taps)[:steps])
    yield from (panel.T for panel in noise)


def _with_random_phases(values: Floats, panels: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Each series keeps its periodogram, and so the seasons and long memory that no AR(24) has."""
    spectrum = rfft(values.T.astype(np.float32))
    n, frequencies = spectrum.shape
    band = int(np.clip(frequencies // _FEWEST_BANDS, 1, _WIDEST_BAND))
    for _ in range(panels):
        angles = np.float32(2 * np.pi) * rng.random((n, frequencies // band + 1), np.float32)
        turns = (np.cos(angles) + 1j * np.sin(angles)).repeat(band, axis=1)[:, :frequencies]
        yield irfft(spectrum * turns, len(values)).T
