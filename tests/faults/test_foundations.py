"""Unsafe designs. None may pass, and each is stopped for its own reason.

Utilisations are worked by hand, with the load spread at 2:1 and a factor of 3.
"""

import json
from pathlib import Path

import pytest

from engine.cli import main
from engine.project import Results, load_project, set_value
from tests.project.evaluate.footings import checks_of, sized, use_of, verdict

FOLDER = Path(__file__).with_name("foundations")
FAILS = {
    "deep_soft_layer": ("lower_layer", 1.35),
    "deep_soft_layer_sized": ("lower_layer", 2.17),
    # 976 kN on 4.667 × 5.2 m, less 76 kN of soil on 5.2 × 5.2 m. The net load alone would give 153 %.
    "deep_soft_layer_moment": ("lower_layer", 1.542),
    "strip_over_soft_layer": ("lower_layer", 2.48),
    "allowable_over_soft_layer": ("lower_layer", 5.06),
    "allowable_slides": ("sliding", 1.22),
    "skin_of_sand": ("sliding", 1.22),
    "close_pads": ("group", 1.67),
    "floats": ("flotation", 1.1 * 44.1 / 30),
    "overturns": ("overturning", 1.5 / 1.16),
    "tilts": ("tilt", 250 / 137),
    "raft_with_opening": ("settlement", 26.1 / 25),
    "pad_beside_raft": ("distortion", 500 / 238),
    "creeps": ("settlement", (15.5 + 117.5) / 25),
}
NOT_CHECKED = {
    "no_strength_below": ("lower_layer", "undrained_strength"),
    "no_stiffness_below": ("settlement", "stiffness"),
    "edge_of_a_dig": ("level_ground", "dig"),
    "above_a_deeper_pad": ("level_ground", "deeper_footing"),
    "strip_not_judged": ("other_loads", "other_load"),
    "site_fill": ("earthworks", "site_fill"),
    "site_cut": ("earthworks", "site_cut"),
}
IMPOSSIBLE = {
    "in_the_air": ("depth", "mid-air"),
    "base_above_footing": ("depth", "below the rigid base"),
    "two_loads_one_place": ("x", "same ground as “Live”"),
}
NAMES = sorted(path.stem for path in FOLDER.glob("*.json"))


def saved(name):
    return load_project((FOLDER / f"{name}.json").read_bytes())


def test_every_file_has_its_test():
    assert sorted([*FAILS, *NOT_CHECKED, *IMPOSSIBLE, "pit_beside"]) == NAMES


@pytest.mark.parametrize("name", FAILS)
def test_it_fails_in_its_own_check(name, capsys):
    kind, use = FAILS[name]
    assert use_of(saved(name), kind) == pytest.approx(use, rel=0.005)
    assert main(["foundations", str(FOLDER / f"{name}.json"), "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    worst = max((check for check in printed["footings"][0]["checks"] if check["use"]), key=lambda check: check["use"])
    assert (worst["kind"], worst["status"], printed["verdict"]) == (kind, "failed", "Fail")
    assert printed["headline"].endswith(f"{100 * worst['use']:.0f} %")


@pytest.mark.parametrize("name", NOT_CHECKED)
def test_it_is_incomplete_for_its_own_cause(name):
    kind, cause = NOT_CHECKED[name]
    assert verdict(saved(name)) == "Incomplete"
    assert [(check.status, check.gap.cause) for check in checks_of(saved(name), kind) if check.gap] == [
        ("not checked", cause)
    ]


@pytest.mark.parametrize("name", IMPOSSIBLE)
def test_it_is_an_error_at_its_row_but_still_has_a_stress(name, capsys):
    field, words = IMPOSSIBLE[name]
    results = Results(saved(name))
    assert results.building().verdict(0) == "Error"
    assert results.building().errors[0].field == f"stress.footprints.0.{field}"
    assert results.site().stress(0, 0, 2.5) > 0
    assert main(["foundations", str(FOLDER / f"{name}.json")]) == 2
    assert words in capsys.readouterr().err


def test_a_pumped_pit_does_not_help():
    project = saved("pit_beside")
    alone = use_of(set_value(project, "stress.footprints", project.stress.footprints[:1]), "bearing")
    assert alone == pytest.approx(1.17, abs=0.005)
    assert use_of(project, "bearing") > alone
    assert verdict(project) == "Fail"


def test_the_missing_values_would_have_failed():
    weak = set_value(saved("no_strength_below"), "stress.layers.1.undrained_strength", 20e3)
    assert use_of(weak, "lower_layer") == pytest.approx(2.33, abs=0.005)
    soft = set_value(saved("no_stiffness_below"), "stress.layers.1.stiffness", "mv")
    soft = set_value(soft, "stress.layers.1.volume_compressibility", 5e-7)
    assert use_of(soft, "settlement", 5) > 112 / 25  # the clay alone settles 112 mm


def test_sizing_grows_the_pad_over_the_soft_layer():
    """(B + 3.2)² ≥ 3 × 900 / (5.14 × 1.2 × 12), so B ≥ 2.84."""
    assert sized(saved("deep_soft_layer"))[0].stress.footprints[0].width == 2.9


@pytest.mark.parametrize("name", NAMES)
def test_sizing_proposes_only_what_passes(name):
    project, sizes = sized(saved(name))
    after = Results(project).building()
    assert {after.verdict(index) for index in sizes.steps} <= {"Pass"}
    assert bool(sizes.problems) == (after.overall_verdict != "Pass")
