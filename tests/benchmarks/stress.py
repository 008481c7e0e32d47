import numpy as np
from groundhog.shallowfoundations.stressdistribution import stresses_rectangle
from shapely import box

from engine.stress import AreaLoad, rectangle, vertical_stress
from tests.benchmarks.timing import peak_megabytes, race, show

X, Y = np.meshgrid(np.linspace(-5.01, 9, 200), np.linspace(-5.01, 9, 200))


def corner(a, b, z=2.0):
    r = np.sqrt(a * a + b * b + z * z)
    return (np.arctan(a * b / (z * r)) + a * b * z / r * (1 / (a * a + z * z) + 1 / (b * b + z * z))) / (2 * np.pi)


def four_corners(formula, x, y):
    return formula(4 - x, 3 - y) - formula(-x, 3 - y) - formula(4 - x, -y) + formula(-x, -y)


def by_groundhog(a, b):
    return np.sign(a * b) * stresses_rectangle(1, max(abs(a), abs(b)), min(abs(a), abs(b)), 2)["delta sigma z [kPa]"]


def ours():
    return vertical_stress([AreaLoad(box(0, 0, 4, 3), 1)], X, Y, 2)


def footings(count, side=200):
    loads = [AreaLoad(rectangle(2, 2, 6 * (i % 10), 6 * (i // 10)), 1e5) for i in range(count)]
    axis = np.linspace(-5, 60, side)
    return lambda: vertical_stress(loads, axis, axis[:, None], 2)


def main():
    assert np.allclose(ours(), four_corners(corner, X, Y), rtol=0, atol=1e-12)
    mine, theirs = race(ours, lambda: four_corners(corner, X, Y), rounds=101)
    show(
        "Rectangle, 200 × 200: ours / four corners in NumPy", f"{mine / theirs:.2f} ({mine * 1e3:.1f} ms)", "at most 1"
    )
    found = []
    (slow,) = race(
        lambda: found.extend(four_corners(by_groundhog, x, y) for x, y in zip(X.flat, Y.flat, strict=True)), rounds=1
    )
    assert np.allclose(found, ours().ravel(), rtol=0, atol=1e-9)
    show("groundhog, point by point / ours", f"{slow / mine:,.0f} ({slow:.1f} s)", "at least 2,000")
    base, edges, points = race(footings(100), footings(1000), footings(100, 632), rounds=5)
    show("100 footings, 200 × 200", f"{base:.2f} s")
    show("Ten times the edges; ten times the points", f"{edges / base:.1f}; {points / base:.1f} times", "8 to 12")
    show("Extra memory, 100 footings", f"{peak_megabytes(footings(100)):.0f} MB", "under 200")


if __name__ == "__main__":
    main()
