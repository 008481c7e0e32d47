"""Piecewise polynomials, and the default fit. SciPy has both, but loading it would delay a server's first page."""

from dataclasses import dataclass

import numpy as np

from ..constants import Array


@dataclass(frozen=True, eq=False)
class Pieces:
    """Column i of `coefficients` is the polynomial in (x − knots[i]), highest power first."""

    coefficients: Array
    knots: Array

    def __call__(self, x: Array) -> Array:
        piece = np.clip(np.searchsorted(self.knots, x, "right") - 1, 0, len(self.knots) - 2)
        return np.polyval(self.coefficients[:, piece], x - self.knots[piece]).astype(float)

    def turning_points(self) -> Array:
        found = []
        for start, width, piece in zip(self.knots, np.diff(self.knots), self.coefficients.T, strict=False):
            # In shares of the width, a power that is only rounding error can be seen and dropped.
            slope = np.polyder(piece) * width ** np.arange(len(piece) - 1)[::-1]
            roots = np.roots(np.where(np.abs(slope) > 1e-10 * np.abs(slope).max(), slope, 0))
            found += [start + width * root.real for root in roots if not root.imag and 0 <= root.real <= 1]
        return np.array(found, float)


def modified_akima(x: Array, y: Array) -> Pieces:
    """Cubics whose slope at each point is a mean of the chords on either side, weighted to the straighter side."""
    width = np.diff(x)
    chord = np.diff(y) / width
    chords = np.pad(chord, 2)
    for outer, inner in ((1, 1), (0, 1), (-2, -1), (-1, -1)):
        chords[outer] = 2 * chords[outer + inner] - chords[outer + 2 * inner]
    bend = np.abs(np.diff(chords)) + np.abs(chords[1:] + chords[:-1]) / 2
    before, after = bend[:-2], bend[2:]
    slope = (after * chords[1:-2] + before * chords[2:-1]) / np.maximum(before + after, 1e-300)
    excess = (slope[:-1] + slope[1:] - 2 * chord) / width
    return Pieces(np.array([excess / width, (chord - slope[:-1]) / width - excess, slope[:-1], y[:-1]]), x)
