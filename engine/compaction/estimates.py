"""What can be said before there is a test. The figures are from HRB Bulletin 319, Tables 29, 44 and 45."""

import math
from dataclasses import dataclass

from ..constants import PCF
from ..errors import InputError, require
from ..working import Step, Working

# Ten soils: tested value, Davidson and Gardiner's estimate, Rowan and Graham's estimate.
_MAXIMA_PCF = ((119, 118, 125), (109, 112, 109), (107, 110, 109), (109, 108, 111), (106, 99, 105), (107, 99, 108),
               (109, 111, 125), (100, 85, 105), (94, 98, 126), (89, 81, 100))  # fmt: skip
_OPTIMA_PERCENT = ((14, 12, 9), (14, 18, 18), (16, 14, 14), (17, 14, 15), (18, 21, 16), (20, 23, 18), (20, 14, 7),
                   (22, 28, 18), (25, 18, 6), (31, 32, 21))  # fmt: skip
# Description, group of plant advice, then maximum (pcf) and optimum (%) under standard and under modified effort.
_SOILS = (
    ("Silt loam (CL)", "fine", (105.0, 18.4), (117.4, 14.3)),
    ("Silty clay (CL)", "fine", (105.0, 18.0), (116.7, 14.7)),
    ("Highly plastic clay (CH)", "fine", (96.4, 23.6), (107.1, 20.3)),
    ("Loam (ML-CL)", "fine", (104.0, 20.5), (114.0, 14.3)),
    ("Sandy loam (ML)", "fine", (109.1, 14.0), (117.0, 12.5)),
    ("Clayey gravel (GC)", "dirty", (127.4, 7.0), (135.0, 5.2)),
    ("Clayey sand (SC)", "dirty", (116.0, 11.5), (122.0, 10.0)),
    ("Fine sand (SP)", "uniform", (113.7, 10.1), (115.9, 10.2)),
    ("Uniform fine sand (SP)", "uniform", (102.2, 15.0), (104.4, 15.0)),
)
SOIL_GROUPS = {
    "fine": "Silt or clay",
    "soft": "Soft clay",
    "dirty": "Sand or gravel with over 20 % fines",
    "graded": "Well-graded sand, gravel or crushed rock",
    "uniform": "Uniform sand or gravel",
    "rock": "Weathered rock",
}
_PLANT = {
    "fine": (("sheepsfoot roller", "pneumatic-tyred roller", "rammer"), ("grid roller",)),
    "soft": (("sheepsfoot roller", "rammer"), ("smooth drum roller", "pneumatic-tyred roller", "grid roller")),
    "dirty": (("sheepsfoot roller", "pneumatic-tyred roller", "rammer"), ("smooth drum roller, if the sand is silty",)),
    "graded": (
        ("smooth drum roller, static or vibratory", "grid roller", "pneumatic-tyred roller",
         "vibrating plate, with 4 to 8 % fines", "rammer"),
        ("sheepsfoot roller, if very coarse",),
    ),
    "uniform": (
        ("pneumatic-tyred roller", "vibrating plate, with 4 to 8 % fines", "rammer"),
        ("smooth drum roller", "sheepsfoot roller", "grid roller"),
    ),
    "rock": (("grid roller", "rammer"), ("sheepsfoot roller",)),
}  # fmt: skip


@dataclass(frozen=True)
class Estimate:
    """An estimated standard-effort peak, with the method's root-mean-square error on ten tested soils."""

    method: str
    max_dry_density: float
    optimum_water_content: float
    density_error: float
    water_error: float
    working: tuple[Step, ...]


def _errors(column: int) -> tuple[float, float]:
    density, water = (math.sqrt(sum((row[column] - row[0]) ** 2 for row in table) / len(table))
                      for table in (_MAXIMA_PCF, _OPTIMA_PERCENT))  # fmt: skip
    return density * PCF, water / 100


def estimate_from_index(
    *,
    shrinkage_limit: float,
    shrinkage_ratio: float,
    specific_gravity: float,
    plasticity_index: float,
    passing_no4: float,
    passing_no40: float,
) -> tuple[Estimate, Estimate]:
    """Rowan and Graham's estimate, then Davidson and Gardiner's. Limits and shares are fractions."""
    require(shrinkage_limit, "shrinkage_limit", "ratio", high=0.5)
    require(shrinkage_ratio, "shrinkage_ratio", low=1, high=2.5)
    require(specific_gravity, "specific_gravity", low=shrinkage_ratio)
    require(plasticity_index, "plasticity_index", "ratio", low=0, high=1)
    require(passing_no40, "passing_no40", "ratio", high=1)
    if passing_no40 > passing_no4:
        raise InputError("More passes No. 40 than No. 4, which cannot be. Correct one of them.", "passing_no40")

    def start() -> Working:
        working = Working()
        working.given("Shrinkage limit", "SL", shrinkage_limit, "ratio")
        working.given("Shrinkage ratio", "R", shrinkage_ratio)
        working.given("Passing No. 4", "A", passing_no4, "ratio")
        working.given("Passing No. 40", "B", passing_no40, "ratio")
        working.given("Water, as these authors round it", "rho_w", water, "density")
        return working

    if shrinkage_limit * shrinkage_ratio >= 1:
        raise InputError("The shrinkage limit and ratio leave no room for solids. Check both.", "shrinkage_ratio")
    water, fines = 62.5 * PCF, passing_no40 / passing_no4
    one = start()
    one.given("Specific gravity", "G_s", specific_gravity)
    c = one.step("Density of the shrinkage pat", "C = rho_w * R", water * shrinkage_ratio, "density")
    d = one.step("With the coarser grains", "D = C * A / B", c / fines, "density")
    maximum = d / (1 + (d - c) / (water * specific_gravity))
    one.step("Maximum", "rho_max = D / (1 + (D - C) / (rho_w * G_s))", maximum, "density")
    optimum = one.step("Optimum", "w_opt = SL * B / A", shrinkage_limit * fines, "ratio")
    rowan = Estimate("Rowan and Graham", maximum, optimum, *_errors(2), one.steps)

    two = start()
    two.given("Plasticity index", "PI", plasticity_index, "ratio")
    k = two.step("Plasticity factor", "K = (3.12 - 2 * PI) / 3", (3.12 - 2 * plasticity_index) / 3)
    maximum = water * k / (shrinkage_limit * (fines - 1) + 1 / shrinkage_ratio)
    two.step("Maximum", "rho_max = rho_w * K / (SL * (B / A - 1) + 1 / R)", maximum, "density")
    optimum = two.step("Optimum", "w_opt = SL * B / A + PI / 3 - 0.04", optimum + plasticity_index / 3 - 0.04, "ratio")
    return rowan, Estimate("Davidson and Gardiner", maximum, optimum, *_errors(1), two.steps)


def similar_soils(max_dry_density: float, optimum: float, modified: bool = False) -> list[tuple[str, str]]:
    """Up to three reference soils with a peak near this one, nearest first, as (description, soil group).

    Distance is in units of the scatter between laboratories, 2.2 pcf and 1 point. Beyond six, a soil is not similar.
    """
    peaks = [(soil[3] if modified else soil[2], soil[0], soil[1]) for soil in _SOILS]
    ranked = sorted((math.hypot((max_dry_density / PCF - peak[0]) / 2.2, 100 * optimum - peak[1]), name, group)
                    for peak, name, group in peaks)  # fmt: skip
    return [(name, group) for distance, name, group in ranked[:3] if distance <= 6]


def suitable_plant(soil_group: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Plant that suits a group of soils, and plant that does not."""
    if soil_group not in _PLANT:
        raise InputError(f"“{soil_group}” is not a soil group. Use one of {', '.join(_PLANT)}.", "soil_group")
    return _PLANT[soil_group]
