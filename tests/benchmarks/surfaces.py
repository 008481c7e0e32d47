import resource
from pathlib import Path

import numpy as np
import shapely

from engine.files import read_surfaces
from engine.survey import Surface, compare_surfaces
from tests.benchmarks.timing import race, show

DATA = Path(__file__).resolve().parents[3] / "shared" / "data" / "surfaces"


def by_shapely(existing, design):
    """Only the intersections and their areas, with no volume."""
    one, other = (shapely.polygons(surface.triangles[..., :2]) for surface in (existing, design))
    i, j = shapely.STRtree(one).query(other, "intersects")
    return shapely.area(shapely.intersection(other[i], one[j])).sum()


def comparing(pair, copies):
    """Copies side by side. Each run starts from bare points and faces, so the spatial index is timed too."""
    arrays = [
        (
            np.vstack([s.points + np.array([3000 * i, 0, 0]) for i in range(copies)]),
            np.vstack([s.faces + len(s.points) * i for i in range(copies)]),
        )
        for s in pair
    ]
    return lambda: compare_surfaces(*(Surface("", points, faces) for points, faces in arrays))


def main():
    if not DATA.is_dir():
        return print("Skipped: the M3 surfaces are not in ../shared.")
    pair = [read_surfaces((DATA / f"M3_{name}.xml").read_bytes())[0] for name in ("Terrain", "Lowest")]
    assert np.isclose(by_shapely(*pair), comparing(pair, 1)().area)
    ours, theirs, tenfold = race(comparing(pair, 1), lambda: by_shapely(*pair), comparing(pair, 10), rounds=3)
    show("M3 pair: shapely's intersections / our volumes", f"{theirs / ours:.1f} ({ours:.2f} s)", "at least 3")
    show("Ten times the triangles", f"{tenfold / ours:.1f} times", "at most 15")
    show(
        "Peak memory of the whole process",
        f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB",
        "under 2,000",
    )


if __name__ == "__main__":
    main()
