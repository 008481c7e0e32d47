"""Soil values with a slip of the unit or the decimal point, which would flatter a footing."""

import math

import pytest

from engine.project import Results, set_value
from engine.sheets.settlement import settlement_sheet
from tests.project.test_acceptances import accepted

from .footings import CLAY, PAD, SAND, SOFT, job, verdict

LIGHT_PAD = PAD | {"load": 100e3}
SOFT_CLAY = CLAY | {"name": "Soft clay", "density": 1650, "undrained_strength": 30e3, "friction_angle": 0.4}
BY_CC = {"stiffness": "cc", "compression_index": 0.5, "recompression_index": 0.02, "void_ratio": 1.4}
WET = {"water_table": 1}


def missing(project):
    return " ".join(Results(project).building().missing(0))


@pytest.mark.parametrize(
    ("name", "grain", "mv"),
    [
        ("Silty clay", "fine", 0.9),
        ("Silty clay", "fine", 3),
        ("Alluvium", "coarse", 1.5),
        ("Stratum C", "coarse", 1.5),
        ("Very soft clay", "fine", 8),
    ],
)
def test_an_mv_per_kilonewton_in_a_deep_layer_with_no_cu_holds_back_a_pass(name, grain, mv):
    def project(per_newton):
        deep = {"name": name, "thickness": 8, "density": 1600, "grain": grain, "stiffness": "mv"}
        layers = [SAND | {"thickness": 16}, deep | {"volume_compressibility": per_newton}, SAND]
        return job([PAD | {"width": 4, "length": 4, "load": 2400e3}], layers, WET)

    assert verdict(project(mv * 1e-6)) == "Fail"
    assert verdict(project(mv * 1e-9)) == "Incomplete"
    assert f"The stiffness of “{name}” is too high" in missing(project(mv * 1e-9))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Alluvium", "Incomplete"),
        ("Gault", "Incomplete"),
        ("Interbedded soft CLAY and SAND", "Incomplete"),
        ("Sand with clay bands", "Incomplete"),
        ("Loose sand", "Pass"),
    ],
)
@pytest.mark.parametrize("above", [[], ["Gravel"]])
def test_a_blank_layer_that_may_be_fine_is_tried_as_soft_clay_though_it_is_marked_coarse(name, expected, above):
    blank = {"density": 1600, "grain": "coarse"}
    deep = [*(blank | {"name": upper, "thickness": 0.1} for upper in above), blank | {"name": name, "thickness": 8}]
    pad = PAD | {"width": 4, "length": 4, "load": 2400e3}
    assert verdict(job([pad], [SAND | {"thickness": 16}, *deep, SAND], WET)) == expected


@pytest.mark.parametrize(
    "history", [{"overconsolidation_ratio": 12}, {"preoverburden_pressure": 400e3}, {"preconsolidation_pressure": 1e6}]
)
@pytest.mark.parametrize("thicknesses", [[20], [1.5, 2, 16.5]])
@pytest.mark.parametrize("safety", ["global", "partial"])
def test_a_soft_clay_cannot_be_heavily_overconsolidated(history, thicknesses, safety):
    layers = [SOFT_CLAY | BY_CC | history | {"thickness": thickness} for thickness in thicknesses]
    project = job([LIGHT_PAD], layers, WET | {"base": 20}, safety=safety)
    assert verdict(project) == "Incomplete"
    assert "“Soft clay” is so overconsolidated" in missing(project)
    assert verdict(accepted(project)) == "Qualified pass"


def test_a_clay_that_is_named_as_soft_is_doubted_with_no_cu():
    clay = SOFT_CLAY | BY_CC | {"undrained_strength": None, "overconsolidation_ratio": 12}
    project = job([PAD | {"width": 4, "length": 4, "load": 2400e3}], [SAND | {"thickness": 16}, clay, SAND], WET)
    assert "“Soft clay” is so overconsolidated" in missing(project)


@pytest.mark.parametrize(
    ("soil", "words"),
    [
        (SOFT_CLAY | BY_CC | {"compression_index": 0.05}, "The Cc of “Soft clay” is too low for its e0"),
        (SOFT_CLAY | {"modulus": 80e6}, "The stiffness of “Soft clay” is too high"),
        (SAND | {"name": "Loose sand", "modulus": 200e6, "friction_angle": 0.5}, "The stiffness of “Loose sand”"),
        (SAND | {"name": "Loose sand", "friction_angle": math.radians(48)}, "The φ′ of “Loose sand” is too high"),
        (CLAY | {"name": "Firm clay", "undrained_strength": 550e3}, "The cu of “Firm clay” is too high"),
        (CLAY | {"name": "Clay, very soft", "undrained_strength": 120e3}, "The cu of “Clay, very soft” is too high"),
        (CLAY | BY_CC | {"recompression_index": 0, "overconsolidation_ratio": 3}, "With a Cr of 0"),
        (SAND | {"name": "Gravel", "friction_angle": math.radians(53)}, "The φ′ of “Gravel” is too high"),
        (CLAY | {"name": "Clay", "friction_angle": math.radians(47)}, "The φ′ of “Clay” is too high"),
        (SAND | {"name": "MG: ash and brick", "cohesion": 30e3}, "The c′ of “MG: ash and brick” is too high"),
        (SAND | {"name": "Sand", "cohesion": 75e3}, "The c′ of “Sand” is too high"),
    ],
)
@pytest.mark.parametrize("cover", [0.5, 2])
def test_a_value_that_belies_the_soil_holds_back_a_pass(soil, words, cover):
    assert words in missing(job([PAD], [SAND | {"thickness": cover}, soil, SAND]))


@pytest.mark.parametrize(
    ("name", "is_held_back"),
    [
        *((name, True) for name in ("Loess", "Old mine workings", "Coal seam, worked", "Chalk with solution features")),
        *((name, True) for name in ("Highly shrinkable CLAY", "Head with shear surfaces", "Gravel (artesian)")),
        *((name, False) for name in ("Non-collapsible loess", "Reworked chalk", "Sand, void ratio 0.6", "Chalk")),
    ],
)
def test_a_layer_that_is_named_as_a_hazard_holds_back_a_pass_only_under_the_footing(name, is_held_back):
    named = SAND | {"name": name, "thickness": 0.5}
    assert ("has a hazard" in missing(job([PAD], [SAND, named, SAND]))) is is_held_back
    assert "has a hazard" not in missing(job([PAD], [named, SAND]))


def test_each_strength_that_is_too_high_is_named():
    soil = SAND | {"name": "Sand", "cohesion": 75e3, "friction_angle": math.radians(53)}
    assert "The c′ of" in missing(job([PAD], [soil])) and "The φ′ of" in missing(job([PAD], [soil]))
    assert verdict(accepted(job([PAD], [soil]))) == "Qualified pass"


STIFF_CLAY = CLAY | {"name": "Stiff clay", "undrained_strength": 90e3, "friction_angle": 0.42, "cohesion": 5e3}
STIFF_BY_CC = {"stiffness": "cc", "compression_index": 0.2, "recompression_index": 0.02, "void_ratio": 0.7}


@pytest.mark.parametrize(
    "soil",
    [
        STIFF_CLAY | STIFF_BY_CC | {"overconsolidation_ratio": 6, "thickness": 30},
        STIFF_CLAY | STIFF_BY_CC | {"preoverburden_pressure": 400e3},
        STIFF_CLAY | {"name": "Hard till", "undrained_strength": 350e3, "modulus": 200e6, "cohesion": 15e3},
        STIFF_CLAY | {"stiffness": "mv", "volume_compressibility": 3e-8, "undrained_modulus": 120e6},
        STIFF_CLAY | {"name": "Firm to stiff non-expansive clay, no voids", "undrained_strength": 200e3},
        SAND | {"name": "Very dense gravel", "modulus": 400e6, "friction_angle": math.radians(45)},
    ],
)
def test_good_ground_passes_with_no_warning_of_its_values(soil):
    project = job([PAD | {"load": 300e3}], [soil], WET)
    assert verdict(project) == "Pass"
    assert "Check" not in " ".join(settlement_sheet(Results(project)).warnings)


@pytest.mark.parametrize(
    ("name", "allowable", "expected"),
    [
        ("Dense sand", 600e3, "Pass"),
        ("Sand", 300e3, "Pass"),
        ("Sand", 400e3, "Incomplete"),
        ("Dense sand", 4000e3, "Incomplete"),
        ("Sandstone", 4000e3, "Pass"),
        ("Marine clay", 400e3, "Incomplete"),
        ("Alluvium", 200e3, "Incomplete"),
    ],
)
def test_only_on_rock_is_a_very_high_allowable_pressure_taken_on_trust(name, allowable, expected):
    assert verdict(job([PAD], [SOFT | {"name": name}], method="allowable", allowable=allowable)) == expected


@pytest.mark.parametrize(("water", "expected"), [(1, "Incomplete"), (3, "Pass")])
def test_half_as_much_is_presumed_on_sand_under_water(water, expected):
    sand = SOFT | {"name": "Sand", "grain": "coarse"}
    assert verdict(job([PAD], [sand], {"water_table": water}, method="allowable", allowable=250e3)) == expected


@pytest.mark.parametrize(
    ("soil", "words"),
    [
        (STIFF_CLAY | {"name": "Firm clay", "undrained_strength": 200e3}, "stronger than its name"),
        (SOFT_CLAY | {"stiffness": "mv", "volume_compressibility": 8e-8}, "stiffer than its cu"),
        (SOFT_CLAY | BY_CC, "has no Cα, so its creep is left out"),
        (SOFT_CLAY | BY_CC, "seldom dry"),
        (SAND | {"name": "Sand, water strike"}, "wet by its name"),
        (SAND | {"name": "Medium dense sand", "friction_angle": math.radians(44)}, "stronger than its name"),
        (SAND | {"name": "Medium dense sand", "cohesion": 20e3}, "sand and gravel have none"),
        (SOFT_CLAY | {"name": "Very soft clay", "modulus": 6e6}, "stiffer than its name"),
        (
            STIFF_CLAY | {"name": "Firm clay", "stiffness": "mv", "volume_compressibility": 2.5e-8},
            "stiffer than its name",
        ),
    ],
)
def test_a_value_that_is_only_unlikely_brings_a_warning(soil, words):
    assert words in " ".join(settlement_sheet(Results(job([PAD], [SAND, soil]))).warnings)


@pytest.mark.parametrize(
    ("field", "value"), [("allowable", 1600e3), ("allowable_is", "gross"), ("conditions", "drained")]
)
def test_an_acceptance_of_an_allowable_pressure_lapses_when_that_changes(field, value):
    project = accepted(job([PAD], [SOFT | {"name": "Firm clay"}], method="allowable", allowable=160e3))
    assert verdict(project) == "Qualified pass"
    assert verdict(set_value(project, f"settlement.{field}", value)) == "Incomplete"


def test_a_cr_far_below_cc_brings_a_warning():
    clay = STIFF_CLAY | STIFF_BY_CC | {"recompression_index": 0.002, "overconsolidation_ratio": 4}
    assert "Cr that is very small" in " ".join(settlement_sheet(Results(job([PAD], [clay]))).warnings)


@pytest.mark.parametrize(
    ("per_year", "creep_index", "expected"),
    [(0.3, 0.04, "Incomplete"), (0.6, 0.04, "Incomplete"), (2, 0.04, "Fail"), (0.3, 0.002, "Pass")],
)
def test_slow_consolidation_does_not_hide_creep(per_year, creep_index, expected):
    # 10 m that drains both ways is 95 % consolidated after about 1.13 × 5² / cv, which is 94, 47 or 14 years.
    # One cycle of creep is Cα / 2.4 × 10 m, which is 167 or 8 mm.
    clay = SOFT_CLAY | {"stiffness": "mv", "volume_compressibility": 1e-6, "void_ratio": 1.4}
    clay |= {"consolidation_coefficient": per_year / 31_557_600, "creep_index": creep_index}
    project = job([LIGHT_PAD], [SAND | {"thickness": 6}, clay, SAND], WET)
    assert verdict(project) == expected
    if expected == "Incomplete":
        assert "consolidates so slowly" in missing(project) and verdict(accepted(project)) == "Qualified pass"
