"""The closed form for a polygon, as a sum over its edges.

For an edge a→b seen from the point, with R1 and R2 the distances to its ends, h its offset in plan and t the position
along it, the solid angle is Ω = 2 Σ atan2(a×b, R1R2 + z(R1 + R2) + a·b + z²), and

    Boussinesq   σz = q/2π · (Ω + z Σ h·J),  J = ∫dt/R³
    Westergaard  σz = q/2π · Ω, with z scaled by η

A pressure gradient g adds −z³/2π Σ (g·n) J, or −z/2π Σ (g·n) ∫dt/R, with n the outward normal.
"""

import math
import threading

import numpy as np

from ..constants import Array
from .footprints import Footprint, edges_of

BLOCK = 32_768  # edge-point pairs at a time: the work arrays then stay in cache
SHALLOW = 0.01  # share of the footprint's radius below which the quick form would lose digits
_thread = threading.local()


class Outline:
    """A footprint's edges, about its centroid so that map coordinates cost no accuracy."""

    def __init__(self, footprint: Footprint) -> None:
        start, end = edges_of(footprint)
        self.centre = np.array(footprint.centroid.coords[0])
        self.start, self.end = start - self.centre, end - self.centre
        self.radius = float(np.hypot(*self.start.T).max())
        self.resolution = 4 * float(np.spacing(np.abs(start).max()))
        span = end - start
        self.length = np.hypot(*span.T)[:, None]
        self.normal = span[:, ::-1] * (1, -1) / self.length
        # Edges run in loops, so each one's end is the start of another, whose distance is then found only once.
        index = {vertex: i for i, vertex in enumerate(map(tuple, start.tolist()))}
        self.following = np.array([index[vertex] for vertex in map(tuple, end.tolist())])
        # Times (x, y, 1, x² + y² + z²), the first rows give R1² and the rest give 2 a×b.
        count = len(start)
        cross = self.start[:, 0] * span[:, 1] - self.start[:, 1] * span[:, 0]
        self.forms = np.block(
            [
                [-2 * self.start, (self.start**2).sum(axis=1, keepdims=True), np.ones((count, 1))],
                [2 * span[:, ::-1] * (-1, 1), 2 * cross[:, None], np.zeros((count, 1))],
            ]
        )

    def frame(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """h, t1 and t2, as edges × points, for points measured from the centre."""
        east, north = self.normal[:, :1], self.normal[:, 1:]
        dx, dy = self.start[:, :1] - x, self.start[:, 1:] - y
        along = dy * east - dx * north
        return dx * east + dy * north, along, (self.end[:, 1:] - y) * east - (self.end[:, :1] - x) * north


def _scratch(rows: int, columns: int) -> Array:
    """Work space that each thread keeps: fresh arrays of this size cost more in page faults than the arithmetic."""
    if len(getattr(_thread, "scratch", ())) < rows * columns:
        _thread.scratch = np.empty(rows * columns)
    return _thread.scratch[: rows * columns].reshape(rows, columns)


def _quick(
    outline: Outline, x: Array, y: Array, z: Array, boussinesq: bool, slope: Array | None
) -> tuple[Array, Array | None]:
    """2π × the influence, and 2π × the gradient's term.

    With S = R1 + R2 and D = S² − L², the denominator in Ω is D/2 + zS, and J = 2LS/(R1·R2·D).
    """
    count = len(outline.length)
    scratch = _scratch(4 * count + 4, len(x))
    both, far, total, basis = np.split(scratch, [2 * count, 3 * count, 4 * count])
    basis[0], basis[1], basis[2] = x, y, 1
    np.einsum("ij,ij->j", basis[:2], basis[:2], out=basis[3])
    basis[3] += z * z
    np.matmul(outline.forms, basis, out=both)
    near, cross = np.sqrt(both[:count], out=both[:count]), both[count:]
    np.take(near, outline.following, axis=0, out=far, mode="clip")
    np.add(near, far, out=total)
    far *= near
    gap = np.multiply(total, total, out=near)
    gap -= outline.length**2
    extra = None
    if boussinesq:
        far *= gap
        weight = np.divide(total, far, out=far)
        rest = np.einsum("ij,ij->j", weight, cross) * z
        if slope is not None:
            extra = -2 * z**3 * ((slope * outline.length[:, 0]) @ weight)
    elif slope is not None:
        extra = -z * (slope @ np.log1p(2 * outline.length / (total - outline.length)))
    total *= 2 * z
    total += gap
    angle = 2 * _angle_sum(cross, total, far, gap)
    return (angle + rest if boussinesq else angle), extra


def _angle_sum(imaginary: Array, real: Array, spare: Array, other: Array) -> Array:
    """Σ atan2 down each column, as the argument of a product of complex numbers. The sum lies in [0, π)."""
    count, rounds = len(real), 0
    while count > 1:
        half = count // 2
        a, b, c, d = real[:half], imaginary[:half], real[count - half : count], imaginary[count - half : count]
        bd, ad = np.multiply(b, d, out=spare[:half]), np.multiply(a, d, out=other[:half])
        a *= c
        a -= bd
        b *= c
        b += ad
        count, rounds = count - half, rounds + 1
        if rounds % 3 == 0 and count > 1:
            size = np.abs(real[:count]) + np.abs(imaginary[:count])
            real[:count] /= size
            imaginary[:count] /= size
    angle = np.arctan2(imaginary[0], real[0])
    angle[angle < -math.pi / 2] += 2 * math.pi
    return angle


def _careful(
    outline: Outline, x: Array, y: Array, z: Array, boussinesq: bool, slope: Array | None
) -> tuple[Array, Array | None]:
    """The same, in a form with no cancellation however near the surface or an edge the point lies."""
    h, first, second = outline.frame(x, y)
    h[(z <= outline.resolution) & (np.abs(h) <= outline.resolution)] = 0
    square = h * h + z * z
    square[square < 1e-200] = 1  # on the edge itself, where every term that divides by it is zero
    angle, sine, logarithm = np.zeros((3, *h.shape))
    for sign, t in ((-1, first), (1, second)):
        distance = np.sqrt(square + t * t)
        angle += sign * np.arctan2(t * h * (h * h + t * t) / (distance + z), h * h * distance + z * t * t)
        sine += sign * t / distance
        if slope is not None and not boussinesq:
            logarithm += sign * np.arcsinh(t / np.sqrt(square))
    total = (angle + z * h * sine / square if boussinesq else angle).sum(axis=0)
    # At the surface the answer is a whole number of half turns, except under a vertex.
    turns = np.round(total / math.pi) * math.pi
    total = np.where((z == 0) & (np.abs(total - turns) < 1e-6), turns, total)
    if slope is None:
        return total, None
    return total, -(z**3) * (slope @ (sine / square)) if boussinesq else -z * (slope @ logarithm)


def polygon_stress(
    outline: Outline, pressure: float, gradient: tuple[float, float], x: Array, y: Array, z: Array, boussinesq: bool
) -> Array:
    """Stress at points with z ≥ 0 below the loaded plane. For Westergaard, z comes already scaled."""
    slope = outline.normal @ gradient if any(gradient) else None
    x, y = x - outline.centre[0], y - outline.centre[1]
    stress = np.empty(len(x))
    shallow = z < SHALLOW * outline.radius
    if shallow.any():
        # Well away from the footprint the quick form is exact at any depth but zero.
        shallow &= (z == 0) | (x * x + y * y < 2 * outline.radius**2)
    size = max(1, BLOCK // len(outline.length))
    for kernel, chosen in ((_careful, shallow), (_quick, ~shallow)):
        index = None if chosen.all() else np.flatnonzero(chosen)
        for begin in range(0, len(x) if index is None else len(index), size):
            part = slice(begin, begin + size) if index is None else index[begin : begin + size]
            influence, extra = kernel(outline, x[part], y[part], z[part], boussinesq, slope)
            if extra is None:
                stress[part] = influence * (pressure / (2 * math.pi))
            else:
                local = pressure + gradient[0] * x[part] + gradient[1] * y[part]
                stress[part] = (influence * local + extra) / (2 * math.pi)
    return stress
