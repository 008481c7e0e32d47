"""Published worked examples. Each gives the source's answer, as printed to the digits held, and computes ours.

Answers were recomputed from the sources' inputs without intermediate rounding. docs/validation.md is written from this
table by `python -m tests.published.examples`.
"""

import math
from pathlib import Path

import numpy as np
from shapely import Polygon, box

from engine import compaction, soil, stress, survey
from engine.compaction.field import oven_water_content
from engine.earthwork.fleet import roller_output
from engine.project import Project, Results
from tests.published import foundations

FT, LB, G = 0.3048, 0.45359237, 9.80665
YD3, PCF, KN = 27 * FT**3, LB / FT**3, 1000 / G
EXAMPLES = {}


def example(topic, given, **answers):
    """`answers` are written as "value unit", or "value ± tolerance unit"; the function returns them in that order."""

    def register(compute):
        EXAMPLES[given] = (topic, {name.replace("_", " "): text for name, text in answers.items()}, compute)

    return register


def job(volume, fill, pit, gravity=None, **more):
    zone, source = {"name": "Fill", "volume": volume, "water_content": 0}, {"name": "Pit", "water_content": 0}
    for row, state in ((zone, fill), (source, pit)):
        row |= state | {"given_as": next(iter(state))}
    return Results(
        Project(materials=[{"name": "Soil", "specific_gravity": gravity}], zones=[zone], sources=[source], **more)
    )


def bank(volume, fill_voids, pit_voids):
    return job(volume, {"void_ratio": fill_voids}, {"void_ratio": pit_voids}, 2.7).borrow().bank_volume


T = "Borrow and water"


@example(
    T,
    "Fill 35,500 m³ at 1.70 g/cm³ dry, w 18 %; pit e 0.61, Gs 2.71, w 15 %; trucks carry 6000 kg",
    bank="35854 m³",
    hauled="69402.5 t",
    trips="11568",
    water="1810.5 m³",
)
def _():
    r = job(
        35_500,
        {"dry_density": 1700, "water_content": 0.18},
        {"void_ratio": 0.61, "water_content": 0.15},
        2.71,
        fleet={"payload": 6000},
    )
    return r.borrow().bank_volume, r.borrow().hauled_mass / 1000, r.trips().trips, r.water().needed


example(T, "Fill 100,000 m³ at e 0.73; pit e 1.15", bank="124277 m³")(lambda: [bank(1e5, 0.73, 1.15)])
example(T, "Fill 3000 m³ at e 0.45; pit e 0.68", bank="3475.9 m³")(lambda: [bank(3000, 0.45, 0.68)])
example(T, "Fill 50,000 m³ at e 0.65; cut e 0.80, pit e 1.10", cut="54545 m³", pit="63636 m³")(
    lambda: [bank(5e4, 0.65, e) for e in (0.8, 1.1)]
)
example(T, "Pit 1800 kg/m³ bulk, w 10 %; fill 1850 dry", bank="1.1306 m³ per m³")(
    lambda: [job(1, {"dry_density": 1850}, {"bulk_density": 1800, "water_content": 0.1}).borrow().bank_volume]
)


@example(T, "8000 m³ excavated, e 1.20, Gs 2.67, w 15 % to 18 %", water="291.3 m³")
def _():
    water = {"basis": "excavated", "excavated_volume": 8000}
    return [
        job(
            1,
            {"dry_density": 1700, "water_content": 0.18},
            {"void_ratio": 1.2, "water_content": 0.15},
            2.67,
            water=water,
        )
        .water()
        .needed
    ]


@example(T, "Pit 14.8 kN/m³ dry, w 8 %; fill 17.2 kN/m³, w 14 %", bank="1.162 m³ per m³", water="105.2 kg per m³")
def _():
    need = job(
        1, {"dry_density": 17.2 * KN, "water_content": 0.14}, {"dry_density": 14.8 * KN, "water_content": 0.08}
    ).borrow()
    return need.bank_volume, need.water_to_add


@example(T, "Fill 75,000 m³, 1790 dry, w 13 %; pit 1540 bulk, w 8 %", bank="94149 m³", water="6712.5 t")
def _():
    need = job(
        75_000, {"dry_density": 1790, "water_content": 0.13}, {"bulk_density": 1540, "water_content": 0.08}
    ).borrow()
    return need.bank_volume, need.water_to_add / 1000


@example(
    T,
    "Fill 440,000 yd³, 113 pcf dry, w 6 %; pit 107 pcf bulk, w 7.3 %",
    bank="498594 yd³",
    water_to_remove="17451720 lb",
)
def _():
    r = job(
        440_000 * YD3,
        {"dry_density": 113 * PCF, "water_content": 0.06},
        {"bulk_density": 107 * PCF, "water_content": 0.073},
    )
    return r.borrow().bank_volume / YD3, r.water().to_remove * 1000 / LB


@example(
    T, "Fill factor 1.15; shrinkage 30 %; swell 25 %", shrinkage="13.04 %", fill_factor="1.429", load_factor="0.800"
)
def _():
    one, two = (
        job(1, fill, {"dry_density": 1400, "swell": 0.25}).borrow()
        for fill in ({"fill_factor": 1.15}, {"shrinkage": 0.3})
    )
    return 100 * one.shrinkage, two.fill_factor, one.load_factor


example(T, "Roller 5 ft, 6 mph, 6 in lift, 5 passes, efficiency 0.83", output="487 yd³/h")(
    lambda: [roller_output(5 * FT, 6 * 5280 * FT / 3600, FT / 2, 5, 0.83) * 3600 / YD3]
)
example(
    T,
    "End areas 0, 580, 2100, 4650, 5870 ft² at 100 ft",
    first="1074.07 yd³",
    second="4962.96 yd³",
    third="12500 yd³",
    fourth="19481.48 yd³",
)(lambda: survey.mass_haul(np.arange(5) * 100 * FT, np.array([0, 580, 2100, 4650, 5870]) * FT**2, [0] * 5).cuts / YD3)


@example(
    T,
    "Net volumes +290, 760, 1680, 620, 120, −20, −110, −350, −600, −780, −690, −400, −120",
    peak_ordinate="3470",
    last="400",
)
def _():
    net = [290, 760, 1680, 620, 120, -20, -110, -350, -600, -780, -690, -400, -120]
    areas = np.zeros(27)
    areas[1::2] = net  # each a double wedge two units long
    ordinates = survey.mass_haul(np.arange(27), areas.clip(0), (-areas).clip(0)).ordinates
    return ordinates.max(), ordinates[-1]


T, state = "Soil state", soil.solve_state


@example(
    T,
    "Gs 2.70, 106 pcf dry, w 17 %",
    e="0.590",
    n="37.1 %",
    S="77.8 %",
    air_voids="8.25 %",
    w_saturated="21.86 %",
    saturated="129.2 pcf",
)
def _():
    s = state(specific_gravity=2.7, dry_density=106 * PCF, water_content=0.17)
    return (
        s.void_ratio,
        *(100 * v for v in (s.porosity, s.saturation, s.air_voids, s.saturated_water_content)),
        s.saturated_density / PCF,
    )


@example(T, "Gs 2.68, 1.82 g/cm³ dry, w 17 %", S="96.4 %", air_voids="1.15 %", zero_air_voids="1.841 g/cm³")
def _():
    s = state(specific_gravity=2.68, dry_density=1820, water_content=0.17)
    return 100 * s.saturation, 100 * s.air_voids, soil.density_at_air_voids(0.17, 2.68) / 1000


@example(T, "Gs 2.72, 18.0 kN/m³ dry, w 10 %", e="0.482", S="56.4 %", air_voids="14.2 %")
def _():
    s = state(specific_gravity=2.72, dry_density=18 * KN, water_content=0.1)
    return s.void_ratio, 100 * s.saturation, 100 * s.air_voids


def sand(e_max, e_min, **given):
    return state(max_void_ratio=e_max, min_void_ratio=e_min, **{"specific_gravity": 2.7, "water_content": 0} | given)


example(T, "Gs 2.70, 19.6 kN/m³ dry, w 11.3 %", S="86.9 %")(lambda: [100 * soil.saturation(19.6 * KN, 0.113, 2.7)])
example(T, "e 0.50, emax 0.75, emin 0.35", Dr="62.5 %", R="90.0 %")(
    lambda: [100 * (s := sand(0.75, 0.35, void_ratio=0.5)).relative_density, 100 * s.relative_compaction]
)
example(T, "Gs 2.70, emax 0.75, emin 0.46, Dr 76 %, w 8 %", moist="18.70 kN/m³")(
    lambda: [sand(0.75, 0.46, relative_density=0.76, water_content=0.08).bulk_density / KN]
)
example(T, "n 43 %, emax 0.85, emin 0.35", Dr="19.1 %")(
    lambda: [100 * sand(0.85, 0.35, porosity=0.43).relative_density]
)
example(T, "1960 kg/m³ bulk, w 11 %, Gs 2.70, emax 0.69, emin 0.44", Dr="64.4 %")(
    lambda: [100 * sand(0.69, 0.44, bulk_density=1960, water_content=0.11).relative_density]
)
example(T, "1830 g in 0.001 m³, w 10 %, Gs 2.60, emax 0.62, emin 0.43", Dr="30.1 %")(
    lambda: [100 * sand(0.62, 0.43, bulk_density=1830, water_content=0.1, specific_gravity=2.6).relative_density]
)
example(T, "Densest 18.31 and loosest 15.25 kN/m³, Dr 64 %", dry="17.08 kN/m³", R="93.3 %")(
    lambda: [d := soil.density_at_relative_density(0.64, 15.25 * KN, 18.31 * KN) / KN, 100 * d / 18.31]
)
example(T, "emax 0.86, emin 0.30, Dr 54 %, 16.85 kN/m³ dry", Gs="2.68")(
    lambda: [sand(0.86, 0.3, relative_density=0.54, dry_density=16.85 * KN, specific_gravity=None).specific_gravity]
)

T, Oversize = "Laboratory", compaction.Oversize
example(
    T,
    "Energy in the small mould",
    standard="12375 ft·lbf/ft³",
    modified="56250 ft·lbf/ft³",
    IS_light="593 kJ/m³",
    IS_heavy="2703 kJ/m³",
)(
    lambda: [
        compaction.EFFORTS[name].energy / unit
        for name, unit in (
            ("standard", LB * G / FT**2),
            ("modified", LB * G / FT**2),
            ("is_light", 1000),
            ("is_heavy", 1000),
        )
    ]
)


@example(T, "1845 g in 943.3 cm³; sample 52.3 g wet, 46.1 g dry", w="13.45 %", moist="19.18 kN/m³", dry="16.91 kN/m³")
def _():
    found = compaction.field_density(1.845, 943.3e-6, oven_water_content(0.0523, 0.0461))
    return 100 * found.water_content, found.bulk_density / KN, found.dry_density / KN


@example(
    T,
    "2015, 2092, 2114, 2100, 2055 g in 1000 cm³ at 13.0, 14.5, 15.6, 16.8, 19.2 %",
    maximum="1832 ± 4 kg/m³",
    optimum="15.1 ± 0.3 %",
)
def _():
    w = np.array([13.0, 14.5, 15.6, 16.8, 19.2]) / 100
    curve = compaction.fit_curve(w, np.array([2015, 2092, 2114, 2100, 2055]) / (1 + w), 2.66)
    return curve.max_dry_density, 100 * curve.optimum_water_content


@example(
    T,
    "112, 116.7, 118.3, 115.2, 109 pcf dry at 7.1, 10.0, 13.4, 16.7, 20.1 %",
    maximum="118.4 ± 0.2 pcf",
    optimum="12.8 ± 0.4 %",
    driest_for_95="7.3 ± 0.2 %",
    wettest_for_95="18.3 ± 0.2 %",
)
def _():
    curve = compaction.fit_curve([0.071, 0.1, 0.134, 0.167, 0.201], np.array([112, 116.7, 118.3, 115.2, 109]) * PCF)
    return curve.max_dry_density / PCF, *(
        100 * w for w in (curve.optimum_water_content, *curve.range_reaching(0.95 * curve.max_dry_density))
    )


@example(
    T,
    "1.79, 1.92, 2.03, 2.15, 2.13, 2.12 kg in 950 cm³ at 5, 9, 14, 23, 27.5, 30 %; Gs 2.65",
    points_above_zero_air_voids="3",
)
def _():
    w = np.array([5, 9, 14, 23, 27.5, 30]) / 100
    curve = compaction.fit_curve(w, np.array([1.79, 1.92, 2.03, 2.15, 2.13, 2.12]) / 950e-6 / (1 + w), 2.65)
    return [int(text[0]) for text in curve.warnings if "lie above zero air voids" in text]


example(
    T,
    "Fines 100 pcf, 40 % oversize, Gs 2.65",
    displacement="118.8 pcf",
    Mainfort_and_Lawton="119.6 pcf",
    Krynine="115.8 pcf",
)(
    lambda: [
        Oversize(2.65, method=m).max_dry_density(100 * PCF, 0.4) / PCF for m in ("displacement", "mainfort", "krynine")
    ]
)
example(T, "Fines 100 pcf, 40 % oversize, Gs 2.46 saturated surface-dry, absorption 3 %", maximum="115.2 pcf")(
    lambda: [Oversize(2.46, method="absorption", absorption=0.03).max_dry_density(100 * PCF, 0.4) / PCF]
)
example(T, "Fines at w 11.33 %, with 40 % oversize at 3 %, or 60 % at 1 %", first="8.0 %", second="5.1 %")(
    lambda: [
        100 * Oversize(water_content=w).total_water_content(0.1133, share) for share, w in ((0.4, 0.03), (0.6, 0.01))
    ]
)
example(T, "1.91 Mg/m³ at 13.7 %, 20 % dry stones, Gs 2.78", maximum="2.04 Mg/m³", optimum="11.0 %")(
    lambda: [Oversize(2.78).max_dry_density(1910, 0.2) / 1000, 100 * Oversize(2.78).total_water_content(0.137, 0.2)]
)
example(T, "Missouri: fines 130.4 pcf, Gs 2.57; 47 % and 32 % passing", first="144.8 pcf", second="136.8 pcf")(
    lambda: [Oversize(2.57, method="missouri").max_dry_density(130.4 * PCF, share) / PCF for share in (0.53, 0.68)]
)


@example(
    T,
    "Humphres: coarse 170.3, 107, 89 pcf; fine 169.0, 132, 84",
    e_fines="41.5 %",
    e="152.0 pcf",
    r_fines="20.7 %",
    r="125.6 pcf",
)
def _():
    points = compaction.humphres((170.3, 107, 89), (169.0, 132, 84)).points
    return 100 * points["e"][0], points["e"][1], 100 * points["r"][0], points["r"][1]


@example(
    T,
    "SL 22.6, R 1.67, Gs 2.66, PI 17, A 100, B 81",
    Rowan_and_Graham="112.3 pcf",
    its_optimum="18.3 %",
    Davidson_and_Gardiner="104.2 pcf",
    theirs="20.0 %",
)
def _():
    found = compaction.estimate_from_index(
        shrinkage_limit=0.226,
        shrinkage_ratio=1.67,
        specific_gravity=2.66,
        plasticity_index=0.17,
        passing_no4=1,
        passing_no40=0.81,
    )
    return [value for e in found for value in (e.max_dry_density / PCF, 100 * e.optimum_water_content)]


T = "Field"


def relative(dry_density, maximum):
    return (
        100
        * compaction.judge_tests(
            dry_density, 0.1, compaction.Criteria(compaction.Specification(), maximum)
        ).relative_compaction[0]
    )


@example(T, "Sand used 870 g, cone 322 g, sand 98.0 pcf, soil 750 g, w 13.8 %", bulk="134.12 pcf", dry="117.86 pcf")
def _():
    found = compaction.sand_cone(
        sand_used=0.87, cone_mass=0.322, sand_density=98 * PCF, soil_mass=0.75, water_content=0.138
    )
    return found.bulk_density / PCF, found.dry_density / PCF


example(T, "Sand used 850 g, cone 328 g, sand 100 pcf, soil 650 g, w 15 %", dry="108.28 pcf")(
    lambda: [
        compaction.sand_cone(
            sand_used=0.85, cone_mass=0.328, sand_density=100 * PCF, soil_mass=0.65, water_content=0.15
        ).dry_density
        / PCF
    ]
)


@example(
    T,
    "Jar 5.912 then 2.378 kg, cone 1.114 L, sand 1300 kg/m³, soil 2.883 kg, w 7 %, maximum 19 kN/m³",
    dry="16.47 kN/m³",
    R="86.7 %",
)
def _():
    dry = compaction.sand_cone(
        sand_used=5.912 - 2.378, cone_volume=1.114e-3, sand_density=1300, soil_mass=2.883, water_content=0.07
    ).dry_density
    return dry / KN, relative(dry, 19 * KN)


example(T, "Hole 1.4 L, soil 3 kg, w 12 %, maximum 19 kN/m³", R="98.8 %")(
    lambda: [relative(compaction.field_density(3, 1.4e-3, 0.12).dry_density, 19 * KN)]
)
example(T, "Balloon 0.479 L, 10.18 N wet, 8.97 N dry, maximum 19.34 kN/m³", w="13.49 %", R="96.8 %")(
    lambda: [
        100 * (w := oven_water_content(10.18 / G, 8.97 / G)),
        relative(compaction.field_density(10.18 / G, 0.479e-3, w).dry_density, 19.34 * KN),
    ]
)
example(T, "118.0 against 120.5 pcf; 1660 kg/m³ bulk at 17.46 % against 1486", first="97.9 %", second="95.1 %")(
    lambda: [relative(118 * PCF, 120.5 * PCF), relative(compaction.field_density(1660, 1, 0.1746).dry_density, 1486)]
)
example(T, "Lot 96, 97, 99, 100; lower limit 96.3", Q="0.931", within_limits="81.0 %")(
    lambda: np.multiply(compaction.percent_within_limits([96, 97, 99, 100], 96.3), (1, 100))
)

T = "Stress, as a share of the pressure unless a unit is given"
POINT, ELL = [stress.PointLoad(0, 0, 1)], Polygon([(0, 0), (6, 0), (6, 2), (2, 2), (2, 5), (0, 5)])


def under(footprint, x, y, z, theory="boussinesq", **load):
    return stress.vertical_stress([stress.AreaLoad(footprint, **{"pressure": 1} | load)], x, y, z, theory)


def listed(names, values):
    return dict(zip(names.split(), values.split(), strict=True))


example(T, "Point load, σz·z²/Q at r/z", **listed("0 0.25 0.5 1 2", "0.4775 0.4103 0.2733 0.0844 0.0085"))(
    lambda: stress.vertical_stress(POINT, [0, 0.25, 0.5, 1, 2], 0, 1)
)
example(T, "Greatest stress on a vertical line beside a point load", **{"r/z": "0.8165"})(
    lambda: [1 / (z := np.linspace(1, 1.5, 50_001))[stress.vertical_stress(POINT, 1, 0, z).argmax()]]
)
example(T, "1000 kN, r 4 m, z 3 m", Boussinesq="4.125 kPa", Westergaard="3.637 kPa")(
    lambda: [1000 * stress.vertical_stress(POINT, 4, 0, 3, theory) for theory in ("boussinesq", "westergaard")]
)
example(
    T,
    "Newmark's radii r/z, by ring",
    **listed("1 2 3 4 5 6 7 8 9", "0.270 0.400 0.518 0.637 0.766 0.918 1.110 1.387 1.908"),
)(lambda: stress.newmark_chart(ELL, 0, 0, 1).radii[:-1])
example(T, "A rectangle's corner at z 1", **listed("1×1 1×1.5 1.5×3 2×√(5/3)", "0.175221 0.193643 0.228217 0.216514"))(
    lambda: [under(box(0, 0, *sides), 0, 0, 1) for sides in ((1, 1), (1, 1.5), (1.5, 3), (2, math.sqrt(5 / 3)))]
)
example(T, "The 1×1 corner by Westergaard", share="0.116140")(lambda: [under(box(0, 0, 1, 1), 0, 0, 1, "westergaard")])
example(
    T,
    "L (0,0) (6,0) (6,2) (2,2) (2,5) (0,5)",
    **listed("(1,1,2) (2,2,1) (4,4,3) (−3,−1,4)", "0.542480 0.709407 0.139935 0.033867"),
)(lambda: under(ELL, [1, 2, 4, -3], [1, 2, 4, -1], [2, 1, 3, 4]))
example(T, "6×6 with a central 2×2 hole, centre, z 2", share="0.526566")(
    lambda: [under(box(-3, -3, 3, 3) - box(-1, -1, 1, 1), 0, 0, 2)]
)
example(T, "2×2, pressure rising from 0 to q along x, z 2", zero_corner="0.066595", full_corner="0.108626")(
    lambda: under(box(0, 0, 2, 2), [0, 2], 0, 2, pressure=0.5, gradient=(0.5, 0))
)
example(T, "Circle at z/a 1, by r/a", **listed("0 0.5 1 1.5 2", "0.6464 0.5622 0.3322 0.1267 0.0418"))(
    lambda: under(stress.circle(2), [0, 0.5, 1, 1.5, 2], 0, 1)
)
example(T, "Strip 2 wide, z 1, 1 outside an edge", left="0.083922", right="0.083922")(
    lambda: stress.vertical_stress([stress.StripLoad(0, 0, 1, 2)], [-2, 2], 0, 1)
)
example(T, "Half embankment, no crest, slope length 3z, under the top", share="0.3976")(
    lambda: [stress.vertical_stress([stress.StripLoad(0, 0, 1, 0, right_slope=3)], 0, 0, 1)]
)

for topic, given, answers, compute in foundations.CASES:
    example(topic, given, **answers)(compute)


def held_to(answer):
    """The value, its tolerance (half the last digit unless one is stated), and its decimals."""
    value, *rest = answer.split()
    decimals = len(value.partition(".")[2])
    return float(value), float(rest[1]) if rest[:1] == ["±"] else 0.5001 * 10**-decimals, decimals


def table():
    lines, last = [], None
    for given, (topic, answers, compute) in EXAMPLES.items():
        if topic != last:
            lines += ["", f"### {(last := topic)}", "", "| Given | Published | Ours |", "| --- | --- | --- |"]
        ours = (
            f"{value:.{held_to(answer)[2] + ('.' in answer or '±' in answer)}f}"
            for value, answer in zip(compute(), answers.values(), strict=True)
        )
        lines.append(
            f"| {given} | {'; '.join(f'{name}: {text}' for name, text in answers.items())} | {'; '.join(ours)} |"
        )
    return "\n".join(lines) + "\n"


VALIDATION, HEADING = Path(__file__).parents[2] / "docs" / "validation.md", "## Worked examples\n"

if __name__ == "__main__":
    VALIDATION.write_text(
        VALIDATION.read_text(encoding="utf-8").partition(HEADING)[0] + HEADING + table(), encoding="utf-8"
    )
