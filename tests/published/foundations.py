"""Worked examples of settlement and bearing. Their water weighs 9.81 kN/m³, so wet cases get 0.1 %."""

import math

import numpy as np
from shapely import Polygon, box

from engine import foundation
from engine.foundation import bearing_resistance, degree_of_consolidation, rigid_footing, settlement
from engine.stress import AreaLoad, Ground, Layer, StripLoad, circle

FT, KN, YEAR, DAY = 0.3048, 1000 / 9.80665, 365.25 * 86_400, 86_400
PSF = 0.45359237 * 9.80665 / FT**2
SQUARE = box(-1, -1, 1, 1)


def elastic(*layers, base=True):
    return Ground(
        tuple(Layer(h, 1900, modulus=1000 * e, poisson_ratio=v) for h, e, v in layers),
        None,
        sum(h for h, *_ in layers) if base else None,
    )


def by_mv(*layers, **more):
    made = tuple(
        Layer(h, 1900, volume_compressibility=mv, consolidation_coefficient=cv, **more) for h, mv, cv in layers
    )
    return Ground(made, base=sum(h for h, *_ in layers))


def mm(load, ground, x=0, y=0):
    return np.atleast_1d(1000 * settlement([load], ground, x, y).total)


def steinbrenner(length, depth):
    corner = [settlement([AreaLoad(box(0, 0, 1, length), 1000)], elastic((depth, 1, v)), 0, 0).total for v in (0.5, 0)]
    return corner[0] / 0.75, corner[1] - corner[0] / 0.75


def clay(**more):
    soft = Layer(6, 17 * KN, compression_index=0.35, recompression_index=0.05, void_ratio=1, **more)
    return Ground((Layer(2, 18 * KN), soft), 2, 8)


def das():
    layers = Layer(2.5, 16.5 * KN), Layer(0.5, 17.5 * KN), Layer(2.5, 16 * KN, compression_index=0.32, void_ratio=0.8)
    return mm(AreaLoad(box(-0.5, -1, 0.5, 1), 150e3, 1), Ground(layers, 2.5, 5.5))


def wide_on_clay():
    ground = Ground((Layer(15 * FT, 57.6 * PSF / FT / 9.80665, compression_index=0.25, void_ratio=0.7),), base=15 * FT)
    return mm(StripLoad(0, 0, 2500 * PSF, 1e5), ground) / 25.4


def terzaghi():
    ground = by_mv((1, 1e-6, 1))
    return *degree_of_consolidation(ground, [0.05, 0.2, 1, 0.848085]), *degree_of_consolidation(
        ground, [0.2, 0.5], construction_time=0.2
    )


def schiffman():
    rows = zip((10, 20, 30, 20), (3.07, 1.95, 0.974, 1.95), (0.0411, 0.1918, 0.0548, 0.0686), strict=True)
    ground = by_mv(*((h * FT, mv * 1e-6 / PSF, cv * FT**2 / DAY) for h, mv, cv in rows))
    return degree_of_consolidation(ground, np.array([740, 2930, 7195]) * DAY, drained_base=True)


def either_way():
    layers = (3, 1e-6, 1 / YEAR), (3, 1e-7, 10 / YEAR)
    return [degree_of_consolidation(by_mv(*order), 2 * YEAR) for order in (layers, layers[::-1])]


def creep():
    ground = by_mv((6, 1e-6, 2 / YEAR), creep_index=0.014, void_ratio=1)
    history = foundation.settlement_with_time([StripLoad(0, 0, 5e4, 1e5)], ground, 0, 0, drained_base=True)
    return history.time_to(0.95) / YEAR, 1000 * history.parts(50 * YEAR)[2]


def rigid(shape, size, moment):
    found = rigid_footing(shape, elastic((1, 1e-3, 0), base=False), 1, moment_x=moment)
    return found.settlement * size, found.tilt_x * size**3 / moment


def sand(weight, angle, water=None, **more):
    return Ground((Layer(10, weight * KN, friction_angle=math.radians(angle), **more),), water)


def gec6():
    ground = sand(19.6, 35)
    narrow, wide = (
        bearing_resistance(ground, b, b, 2.3, 1e6, method="vesic", depth_factors=False).pressure for b in (1, 2)
    )
    off = bearing_resistance(ground, 4.9, 4.9, 2.3, 8070e3, 620e3, 944.5e3, method="vesic")
    return (
        (2 * narrow - wide) / 1000,
        0.9 * (wide - narrow) / 1000,
        off.length,
        off.width,
        8070 / off.width / off.length,
    )


def leaning():
    found = bearing_resistance(sand(10, 30), 1, 6, 0.75, 200e3, 30e3, 88e3, 60e3, 30e3)
    steps = {step.symbol: step.value for step in found.working}
    return steps["i_q"], steps["i_g"], found.pressure / 1000


def swapped():
    ground = sand(18, 32, 0.7, saturated_density=20 * KN, cohesion=5e3)
    found = bearing_resistance(ground, 2.5, 3, 1.2, 1e6, moment_y=500e3, horizontal_y=150e3)
    return found.pressure / 1000, found.resistance / 1000


def undrained():
    ground = Ground((Layer(10, 19 * KN, undrained_strength=60e3),))
    found = bearing_resistance(ground, 2, 3, 1, 1e6, 200e3, horizontal_x=100e3, drained=False)
    return found.pressure / 1000, found.resistance / 1000


def topped_up():
    ground = Ground((Layer(6, 16 * KN, compression_index=0.4, void_ratio=1),), 0, 6)
    dry, wet = (
        foundation.settle_fill(np.full((3, 3), 3.0), (1e4, 1e4), 20 * KN, ground, buoyant=b) for b in (False, True)
    )
    return dry.as_placed[1, 1], dry.topped_up[1, 1], wet.topped_up[1, 1]


def trough():
    found = foundation.settle_fill(np.full((81, 121), 3.0), (30 / 121, 20 / 81), 20 * KN, by_mv((6, 5e-7, None)))
    return 1000 * found.as_placed[40, 60], found.as_placed.mean() * 600


ELL = Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 5), (0, 5)])
# Topic, what is given, the answers, and how ours are found.
CASES = [
    (
        "Settlement",
        "2 × 2 m at 100 kPa on a half-space, E 10 MPa, ν 0.3",
        {"centre": "20.42403 mm", "corner": "10.21202 mm", "mid_edge": "13.93888 mm", "3_m_off": "3.930825 mm"},
        lambda: mm(AreaLoad(SQUARE, 1e5), elastic((1, 1e4, 0.3), base=False), [0, 1, 1, 3], [0, 1, 0, 0]),
    ),
    (
        "Settlement",
        "Bowles, Table 5-2: L/B 1 and H/B 0.4; L/B 2 and H/B 0.8",
        {"I1": "0.033", "I2": "0.066", "then_I1": "0.089", "then_I2": "0.103"},
        lambda: (*steinbrenner(1, 0.4), *steinbrenner(2, 0.8)),
    ),
    (
        "Settlement",
        "The L at 150 kPa on three elastic layers",
        {"(1,1)": "49.06821 mm", "(2,2)": "47.29180 mm", "(4,4)": "15.52414 mm", "(20,0)": "-0.294750 mm"},
        lambda: mm(
            AreaLoad(ELL, 150e3),
            elastic((2, 8000, 0.3), (3, 20_000, 0.25), (5, 5000, 0.45)),
            [1, 2, 4, 20],
            [1, 2, 4, 0],
        ),
    ),
    (
        "Settlement",
        "4 × 2 m under 100 + 25x kPa, on 6 m with E 10 MPa",
        {"west": "8.348771 mm", "centre": "21.51785 mm", "east": "15.64226 mm"},
        lambda: mm(AreaLoad(box(-2, -1, 2, 1), 1e5, gradient=(25e3, 0)), elastic((6, 1e4, 0.3)), [-2, 0, 2]),
    ),
    (
        "Settlement",
        "Das 5.4, layer by layer: 1 × 2 m at 150 kPa",
        {"centre": "18.185 mm"},
        lambda: mm(AreaLoad(box(-0.5, -1, 0.5, 1), 150e3), elastic((2, 1e4, 0.3), (1, 8000, 0.3), (2, 12_000, 0.3))),
    ),
    (
        "Settlement",
        "5 × 8 m at 100 kPa on two layers with mv",
        {"centre": "864.6135 mm"},
        lambda: mm(AreaLoad(box(-2.5, -4, 2.5, 4), 1e5), by_mv((4.2, 1e-6, None), (15.8, 2e-6, None))),
    ),
    ("Settlement", "Das 5.10, integrated: 1 × 2 m over 2.5 m of clay", {"centre": "45.95 ± 0.05 mm"}, das),
    (
        "Settlement",
        "GEC 13, integrated: 2,500 psf without end on 15 ft of clay",
        {"settlement": "25.501 in"},
        wide_on_clay,
    ),
    (
        "Settlement",
        "3 × 3 m at 150 kPa gross over overconsolidated clay",
        {"OCR_1.5": "119.23 ± 0.12 mm", "POP_20": "131.02 ± 0.13 mm"},
        lambda: [
            mm(AreaLoad(box(-1.5, -1.5, 1.5, 1.5), 132e3, 1), g)[0]
            for g in (clay(overconsolidation_ratio=1.5), clay(preoverburden_pressure=20e3))
        ],
    ),
    (
        "Settlement",
        "A 10 × 10 m pit, 1.5 m deep, over that clay",
        {"centre": "-38.63 ± 0.04 mm"},
        lambda: mm(AreaLoad(box(-5, -5, 5, 5), -27e3, 1.5), clay()),
    ),
    (
        "Settlement",
        "Rigid square on a half-space (Read)",
        {"I": "0.8678 ± 0.0005", "Iθ": "3.845 ± 0.01"},
        lambda: rigid(SQUARE, 2, 0.1),
    ),
    (
        "Settlement",
        "Rigid circle on a half-space",
        {"I": "0.500 ± 0.001", "Iθ": "0.750 ± 0.004"},
        lambda: rigid(circle(2), 1, 0.1),
    ),
    (
        "Settlement",
        "3 m of endless fill on 6 m of clay",
        {"as_placed": "0.9067 ± 0.001 m", "topped_up": "1.0299 ± 0.001 m", "buoyant": "0.9695 ± 0.001 m"},
        topped_up,
    ),
    (
        "Settlement",
        "30 × 20 m at 60 kPa on 6 m with mv 0.5 m²/MN",
        {"centre": "176.155 mm", "under_the_fill": "92.19 ± 0.05 m³"},
        trough,
    ),
    (
        "Time",
        "Terzaghi's U by T, and under a ramp of 0.2",
        {
            "0.05": "0.2523",
            "0.2": "0.5041",
            "1": "0.9313",
            "0.848": "0.9000",
            "ramp_0.2": "0.3363 ± 0.0001",
            "ramp_0.5": "0.6948",
        },
        terzaghi,
    ),
    (
        "Time",
        "Schiffman and Stein's four layers, U by days",
        {"740": "0.2524 ± 0.0002", "2930": "0.5066 ± 0.0002", "7195": "0.7578 ± 0.0002"},
        schiffman,
    ),
    (
        "Time",
        "Two layers after two years, in each order",
        {"soft_on_top": "0.4831 ± 0.0001", "soft_below": "0.1918 ± 0.0001"},
        either_way,
    ),
    (
        "Time",
        "6 m with cv 2 m²/year and Cα 0.014, at 50 years",
        {"tp": "5.080 ± 0.001 years", "creep": "41.71 mm"},
        creep,
    ),
    (
        "Bearing",
        "Gunaratne: 2 × 2 m, 1 m deep, φ′ 35°",
        {"Vesic": "1574.8 kPa", "Annex_D": "1428.91 kPa"},
        lambda: [bearing_resistance(sand(17, 35), 2, 2, 1, 1e6, method=m).pressure / 1000 for m in ("vesic", "ec7")],
    ),
    (
        "Bearing",
        "GEC 6, example B-1",
        {
            "first_term": "2553 ± 1.5 kPa",
            "for_each_metre": "254 kPa",
            "L′": "4.75 m",
            "B′": "4.67 m",
            "pressure": "364 kPa",
        },
        gec6,
    ),
    (
        "Bearing",
        "Annex D, 1 × 6 m, leaning and off centre both ways",
        {"iq": "0.493631", "iγ": "0.328062", "pressure": "94.907 kPa"},
        leaning,
    ),
    (
        "Bearing",
        "Annex D, where eccentricity swaps the sides",
        {"pressure": "800.97 ± 0.8 kPa", "resistance": "4004.9 ± 4 kN"},
        swapped,
    ),
    (
        "Bearing",
        "Annex D undrained, 2 × 3 m, cu 60 kPa",
        {"pressure": "327.618 kPa", "resistance": "1572.57 kN"},
        undrained,
    ),
]
