"""Settlement maps and sizing for 100 footings, and one footing beside groundhog."""

import warnings

import numpy as np
from groundhog.general.soilprofile import SoilProfile
from groundhog.shallowfoundations.settlement import SettlementCalculation
from shapely import affinity, box

from engine.foundation import settlement
from engine.project import SAMPLES, Results, set_value
from engine.project.model.footing import Footprint
from engine.stress import AreaLoad, Ground, Layer, circle, vertical_stress
from tests.benchmarks.timing import race, show

PLACES = [(6 * i, 6 * j) for i in range(10) for j in range(10)]
X, Y = np.meshgrid(*[np.linspace(-6, 60, 100)] * 2)
ELASTIC = Ground(tuple(Layer(3, 1900, modulus=1e7 * n, poisson_ratio=0.3) for n in range(1, 6)), base=15)
CLAY = Ground(tuple(Layer(3, 1800, compression_index=0.4 / n, void_ratio=1) for n in range(1, 6)), 2, 15)


def maps():
    squares, circles = (
        [AreaLoad(affinity.translate(shape, *at), 150e3, 1) for at in PLACES]
        for shape in (box(-1, -1, 1, 1), circle(2))
    )
    plane, *times = race(
        lambda: vertical_stress(squares, X, Y, 3),
        *(lambda g=g, loads=loads: settlement(loads, g, X, Y) for g in (ELASTIC, CLAY) for loads in (squares, circles)),
        rounds=3,
    )
    show("Elastic map / one plane of stress", f"{times[0] / plane:.1f} ({times[0]:.2f} s)", "at most 10")
    show("Consolidation map", f"{times[2]:.2f} s", "about 1 s")
    show("Circles / squares: elastic, consolidation", f"{times[1] / times[0]:.1f}, {times[3] / times[2]:.1f}", "3")


def sizing():
    pad = {"width": 2, "length": 2, "depth": 1, "given_as": "load"}
    loads = np.random.default_rng(0).uniform(3e5, 1.2e6, 100).tolist()
    pads = [pad | {"name": f"{x},{y}", "x": x, "y": y, "load": p} for (x, y), p in zip(PLACES, loads, strict=True)]
    rows = [Footprint(**pad) for pad in pads]
    project = set_value(set_value(SAMPLES["Frame on nine pads"](), "stress.footprints", rows), "settlement.limit", 0.03)
    for kind in ("flexible", "rigid"):
        (took,) = race(lambda k=kind: Results(set_value(project, "settlement.footings", k)).sizes(), rounds=1)
        show(f"Sizing 100 {kind} footings on sand over clay", f"{took:.1f} s", "a few seconds")


def by_groundhog():
    layers = {"Depth from [m]": [0, 4.2], "Depth to [m]": [4.2, 20], "Soil type": ["Clay"] * 2}
    layers |= {"Total unit weight [kN/m3]": [18.0] * 2, "mv [1/kPa]": [1e-3, 2e-3], "S [-]": [1.0] * 2}
    found = SettlementCalculation(SoilProfile(layers))
    found.calculate_initial_state(waterlevel=0)
    found.set_foundation(width=5, length=8, shape="rectangular")
    found.create_grid(dz=0.5)
    found.calculate_foundation_stress(applied_stress=100)
    found.calculate_mv()
    return found.settlement


def one_footing():
    layers = Layer(4.2, 1800, volume_compressibility=1e-6), Layer(15.8, 1800, volume_compressibility=2e-6)

    def ours():
        return settlement([AreaLoad(box(-2.5, -4, 2.5, 4), 1e5)], Ground(layers, base=20), 0, 0).total

    with warnings.catch_warnings(action="ignore"):
        assert abs(by_groundhog() / ours() - 1) < 0.01
        mine, theirs = race(ours, by_groundhog)
    show("One footing: groundhog in 0.5 m slices / ours", f"{theirs / mine:.0f} ({1000 * mine:.1f} ms)")


if __name__ == "__main__":
    maps()
    sizing()
    one_footing()
