"""What a layer's name tells the checks on footings."""

import math

import pytest

from engine.project import Results, set_value
from engine.sheets.settlement import settlement_sheet
from tests.project.test_acceptances import accepted

from .footings import CLAY, PAD, SAND, SOFT, checks_of, dig, job, verdict

FIRM_CLAY = CLAY | {"name": "Clay", "thickness": 1, "friction_angle": math.radians(25)}


def missing(project):
    return " ".join(Results(project).building().missing(0))


@pytest.mark.parametrize("names", [("Clay", "Peat"), ("Peat", "Clay")])
def test_peat_needs_its_creep_beside_a_clay_with_the_same_values(names):
    layers = [SAND, *(FIRM_CLAY | {"name": name} for name in names), SAND]
    assert "needs Cα for “Peat”" in missing(job([PAD], layers))


@pytest.mark.parametrize(
    "name", ["Soft clay", "Very soft silt", "Soft grey alluvium", "Estuarine mud", "Clayey silt", "Stiff till"]
)
def test_fine_soil_needs_its_cu_under_a_sand_with_the_same_values(name):
    sand = SAND | {"name": "Sand", "thickness": 2}
    assert f"need cu for “{name}”" in missing(job([PAD], [sand, sand | {"name": name}, SAND]))


@pytest.mark.parametrize(
    "name",
    ["Dense silt", "Soft chalk", "Mudstone", "Sand with clay bands", "Sand, clay pockets", "GRAVEL, a little clay"],
)
def test_other_names_leave_coarse_soil_as_it_is_marked(name):
    assert verdict(job([PAD], [SAND | {"name": name}])) == "Pass"


@pytest.mark.parametrize("grain", ["fine", "coarse"])
@pytest.mark.parametrize(("water_table", "causes"), [(0, ["dig_blow_out"]), (3.5, [])])
def test_a_clay_seals_a_digs_floor_however_it_is_marked(grain, water_table, causes):
    # 1 m of clay, 19.6 kPa, is left over 49 or 14.7 kPa of water. The pad is 6.5 m from a dig that goes 3 m below it.
    layers = [FIRM_CLAY | {"thickness": 5, "grain": grain}, SAND]
    project = job([PAD, dig(4, 4, 4, x=9.5)], layers, {"water_table": water_table})
    assert [check.gap.cause for check in checks_of(project, "level_ground") if check.gap] == causes


@pytest.mark.parametrize(
    ("name", "depth", "is_doubted"),
    [
        ("Made ground", 1, True),
        ("Topsoil", 1, True),
        ("Uncontrolled fill", 1, True),
        ("Non-engineered fill", 1, True),
        ("Poorly compacted fill", 1, True),
        ("Engineered fill", 1, False),
        ("Made ground", 1.5, False),
    ],
)
def test_founding_in_made_ground_brings_a_warning(name, depth, is_doubted):
    project = job([PAD | {"depth": depth}], [SAND | {"name": name, "thickness": 1.5}, SAND])
    doubts = Results(project).building().stability[0].doubts
    assert any(f"on or above “{name}”" in doubt for doubt in doubts) is is_doubted


def test_made_ground_below_the_founding_layer_brings_a_warning():
    project = job([PAD], [SAND | {"thickness": 1.2}, SAND | {"name": "Domestic refuse"}])
    assert "above “Domestic refuse”" in Results(project).building().stability[0].doubts[0]


@pytest.mark.parametrize(
    ("soil", "words"),
    [
        (FIRM_CLAY | {"name": "Soft clay", "undrained_strength": 500e3}, "stronger than its name"),
        (SAND | {"name": "Very loose sand", "friction_angle": math.radians(40)}, "stronger than its name"),
        (FIRM_CLAY | {"undrained_strength": 6000e3}, "the cu of a rock"),
        (SAND | {"name": "Loose sand", "modulus": 800e6}, "stiffer than its name"),
        (FIRM_CLAY | {"name": "Soft clay", "stiffness": "mv", "volume_compressibility": 2e-8}, "stiffer than its name"),
    ],
)
def test_an_unlikely_value_brings_a_warning(soil, words):
    assert words in " ".join(settlement_sheet(Results(job([PAD], [SAND, soil]))).warnings)


@pytest.mark.parametrize(
    ("name", "allowable", "expected"),
    [
        ("Very soft clay", 150e3, "Incomplete"),
        ("Loose sand", 150e3, "Incomplete"),
        ("Made ground", 150e3, "Incomplete"),
        ("CLAY, grey, very soft", 150e3, "Incomplete"),
        ("Stiff clay with soft spots", 150e3, "Pass"),
        ("Soft clay", 70e3, "Pass"),
        ("Stiff clay", 150e3, "Pass"),
        ("Firm clay", 150e3, "Pass"),
        ("Firm clay", 200e3, "Incomplete"),
        ("Firm to stiff clay", 200e3, "Pass"),
        ("Stiff clay", 550e3, "Incomplete"),
        ("Stiff to very stiff clay", 550e3, "Pass"),
    ],
)
def test_a_high_allowable_pressure_is_not_trusted_on_soil_that_is_named_as_weaker(name, allowable, expected):
    project = job([PAD | {"load": 200e3}], [SOFT | {"name": name}], method="allowable", allowable=allowable)
    assert verdict(project) == expected


@pytest.mark.parametrize(
    ("soil", "words"),
    [
        (FIRM_CLAY | {"stiffness": "mv", "volume_compressibility": 8e-10}, "The stiffness of “Clay” is too high"),
        (FIRM_CLAY | {"modulus": 400e6}, "The stiffness of “Clay” is too high"),
        (SAND | {"name": "Sand", "modulus": 20e9}, "The stiffness of “Sand” is too high"),
        (FIRM_CLAY | {"name": "Soft clay", "undrained_strength": 500e3}, "The cu of “Soft clay” is too high"),
        (FIRM_CLAY | {"undrained_strength": 1200e3}, "The cu of “Clay” is too high"),
    ],
)
@pytest.mark.parametrize("cover", [0.5, 2])
def test_a_value_in_the_wrong_unit_holds_back_a_pass(soil, words, cover):
    assert words in missing(job([PAD], [SAND | {"thickness": cover}, soil, SAND]))


@pytest.mark.parametrize("name", ["Bedrock", "Weathered mudstone", "Chalk"])
def test_rock_may_be_stiff_and_strong(name):
    rock = FIRM_CLAY | {"name": name, "thickness": 10, "modulus": 5e9, "undrained_strength": 2e6}
    assert verdict(job([PAD], [SAND | {"thickness": 2}, rock])) == "Pass"


@pytest.mark.parametrize(
    "name",
    ["Limestone gravel", "Rockfill", "Sand with sandstone cobbles", "Crushed rock", "Rocky till", "Chalk silt"],
)
def test_soil_that_is_made_of_rock_is_not_as_stiff_as_rock(name):
    soil = SAND | {"name": name, "modulus": 20e9}
    assert f"The stiffness of “{name}” is too high" in missing(job([PAD], [soil]))


@pytest.mark.parametrize(
    "name",
    [
        "Backfilled chalk pit",
        "Colliery spoil (shale)",
        "Quarry waste (limestone)",
        "Infilled sandstone quarry",
        "Completely weathered mudstone",
        "Putty chalk",
        "Limestone sub-base",
    ],
)
def test_fill_and_decayed_rock_are_not_trusted_as_rock(name):
    project = job([PAD], [SOFT | {"name": name, "stiffness": "firm"}], method="allowable", allowable=1000e3)
    assert "allowable pressure is high" in missing(project) and "needs a stiffness" in missing(project)


def test_a_clay_with_no_cu_cannot_be_said_not_to_settle():
    clay = SAND | {"name": "Firm clay", "stiffness": "firm"}
    assert "needs a stiffness for “Firm clay”" in missing(job([PAD], [clay]))


@pytest.mark.parametrize(
    "name",
    [
        "Soft clay with sand lenses",
        "Firm CLAY, with occasional gravel",
        "Soft CLAY, some sand",
        "Soft grey sandy CLAY. Sand is fine",
        "Soft CLAY - sand partings",
        "Soft CLAY (over gravel)",
        "Soft CLAY/SAND",
        "Interbedded loose SAND and soft CLAY",
        "Alluvium: sand, clay and gravel",
        "Soft, grey, sandy SILT, trace of gravel",
        "Clay seam",
        "SILT, very soft",
        "Sandy SILT (ML), very soft",
        "Silt with sand, stiff",
        "soft_clay2",
        "SoftClay",
        "Stratum 3 (CH)",
    ],
)
def test_a_clay_with_some_sand_or_gravel_is_a_clay(name):
    assert f"need cu for “{name}”" in missing(job([PAD], [SAND | {"name": name}]))


def warnings(project):
    return " ".join(settlement_sheet(Results(project)).warnings)


@pytest.mark.parametrize(
    ("name", "is_doubted"),
    [
        *((name, True) for name in ("Alluvium", "Glacial till", "Silt", "SILT, some sand", "Sand and silt")),
        *((name, True) for name in ("Soft ground", "Cohesive deposits", "Sand with soft clay bands")),
        *((name, False) for name in ("Dense silt", "Sand with silt", "Silty sand", "Clayey SAND (Alluvium)")),
        *((name, False) for name in ("Clay-bound gravel", "Expanded clay", "Weak chalk", "")),
        *((name, True) for name in ("Gault", "Brickearth", "Stratum 3")),
    ],
)
def test_soil_that_may_be_fine_brings_a_warning_if_it_is_marked_coarse(name, is_doubted):
    assert ("no undrained check" in warnings(job([PAD], [SAND | {"name": name}]))) is is_doubted


@pytest.mark.parametrize("field", ["density", "saturated_density"])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_a_density_that_no_soil_has_holds_back_a_pass(field, place):
    layers = [SAND | {"thickness": 0.5}, SAND | {"thickness": 2}, SAND]
    layers[place] = layers[place] | {"name": "Heavy sand", field: 2900}
    project = job([PAD], layers, {"water_table": 0.2})
    assert "The density of “Heavy sand” is too high" in missing(project)
    assert verdict(accepted(project)) == "Qualified pass"


def test_rock_may_be_heavy_but_not_a_soil_with_its_values():
    rock = SAND | {"name": "Granite", "density": 2700}
    assert verdict(job([PAD], [SAND, rock])) == "Pass"
    assert verdict(job([PAD], [SAND, rock, rock | {"name": "Gravel"}])) == "Incomplete"


@pytest.mark.parametrize(("soil", "depth", "is_doubted"), [(CLAY, 0.3, True), (CLAY, 1, False), (SAND, 0.3, False)])
def test_a_shallow_footing_on_fine_soil_is_warned_of_the_weather(soil, depth, is_doubted):
    assert ("Frost, shrinkage" in warnings(job([PAD | {"depth": depth}], [soil]))) is is_doubted


@pytest.mark.parametrize(("depth", "is_doubted"), [(1.5, True), (6, False)])
def test_a_rigid_base_close_under_a_footing_is_said_to_be_taken_as_rock(depth, is_doubted):
    project = job([PAD], [SAND | {"thickness": depth}], {"base": depth})
    assert ("taken as rock" in warnings(project)) is is_doubted


def test_the_bearing_headline_says_when_it_leaves_out_a_check():
    def note(soil):
        return settlement_sheet(Results(job([PAD], [soil]))).headlines[1].note

    assert note(SAND) == "At P"
    assert note(SAND | {"name": "Firm clay"}) == "At P. Of the checks that were made"


@pytest.mark.parametrize("name", ["", "Sand", "Very loose sand", "Medium dense sand", "Made ground", "Alluvium"])
@pytest.mark.parametrize("grain", ["fine", "coarse"])
@pytest.mark.parametrize("friction", [None, math.radians(30)])
def test_a_blank_strength_does_not_bear_out_that_a_soil_does_not_settle(name, grain, friction):
    soil = SOFT | {"name": name, "grain": grain, "stiffness": "firm", "friction_angle": friction}
    assert "needs a stiffness" in missing(job([PAD | {"load": 200e3}], [soil], method="allowable", allowable=75e3))


@pytest.mark.parametrize(
    ("soil", "expected"),
    [
        (SOFT | {"name": "Sandstone"}, "Pass"),
        *((SOFT | {"name": name}, "Incomplete") for name in ("Very soft chalk", "Rock flour", "Colliery shale")),
        (SOFT | {"name": "Very dense gravel"}, "Pass"),
        (SAND | {"name": "Gravel"}, "Pass"),
        (SAND | {"name": "Weak sandstone", "friction_angle": 0.55, "cohesion": 20e3}, "Pass"),
        (SAND | {"name": "Sand", "friction_angle": 0.55, "cohesion": 1e3}, "Incomplete"),
        (SAND | {"name": "Loose sand"}, "Incomplete"),
        (SAND | {"name": "Made ground"}, "Incomplete"),
    ],
)
def test_only_hard_ground_is_believed_not_to_settle(soil, expected):
    layers = [soil | {"stiffness": "firm"}]
    assert verdict(job([PAD | {"load": 200e3}], layers, method="allowable", allowable=75e3)) == expected


@pytest.mark.parametrize(
    "name",
    [
        "New engineered fill",
        "Granular fill, to be placed",
        "Proposed platform",
        "Imported capping",
        "Type 1 sub-base to raise floor",
        "Sand and gravel, to raise levels",
        "Land raising, Class 6F2",
        "Crushed stone (to be placed)",
        "Imported sand",
    ],
)
@pytest.mark.parametrize("thickness", [0.8, 3])
def test_new_fill_over_clay_is_not_checked(name, thickness):
    fill = SAND | {"name": name, "thickness": thickness}
    project = job([PAD | {"load": 200e3}], [SAND | {"thickness": 0.1}, fill, CLAY | {"friction_angle": 0.45}])
    assert [check.gap.cause for check in checks_of(project, "earthworks")] == ["new_fill"]
    assert verdict(project) == "Incomplete" and verdict(accepted(project)) == "Qualified pass"
    assert verdict(job([PAD], [fill, SAND])) == "Pass"


@pytest.mark.parametrize(
    ("name", "is_doubted"),
    [
        ("Fill", True),
        ("Hardcore", True),
        ("Old engineered fill", False),
        ("Old fill", False),
        ("Made ground", False),
        ("Recent sand", False),
        ("Raised beach sand", False),
        ("New Red Sandstone", False),
        ("New sand", True),
    ],
)
def test_other_fill_over_clay_is_said_to_be_taken_as_old(name, is_doubted):
    project = job([PAD], [SAND | {"name": name, "thickness": 3}, CLAY])
    assert verdict(project) == "Pass"
    assert ("taken as old ground" in warnings(project)) is is_doubted


@pytest.mark.parametrize("name", ["Engineered fill", "Class 6F2", "Piling platform", "Made ground, compacted"])
def test_fill_that_is_placed_to_a_specification_needs_the_designer_to_say_whether_it_is_new(name):
    layers = [SAND | {"name": name, "thickness": 3}, CLAY]
    assert [verdict(job([PAD], layers, raised_by=height)) for height in (None, 0, 3)] == [
        "Incomplete",
        "Pass",
        "Incomplete",
    ]
    assert verdict(job([PAD], [layers[0], SAND])) == "Pass"


@pytest.mark.parametrize("name", ["Sand", "New fill", "Compacted sand"])
def test_ground_that_is_said_to_be_raised_is_not_checked_whatever_its_name(name):
    project = job([PAD], [SAND | {"name": name, "thickness": 3}, CLAY], raised_by=2.5)
    assert [check.gap.cause for check in checks_of(project, "earthworks")] == ["new_fill"]
    assert verdict(project) == "Incomplete" and verdict(accepted(project)) == "Qualified pass"
    assert "taken as old ground" not in warnings(project)
    assert verdict(set_value(accepted(project), "settlement.raised_by", 3.0)) == "Incomplete"
    assert verdict(job([PAD], [SAND | {"thickness": 3}, CLAY], raised_by=0)) == "Pass"
