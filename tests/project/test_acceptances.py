"""Accepting a check that was not made."""

import io
import json
import re

import pytest
from pypdf import PdfReader

from engine.cli import main
from engine.project import Results, decode_link, dump_project, encode_link, set_value
from engine.project.acceptances import accept, lapsed_acceptances, unmade_checks, without
from engine.project.entering import enter
from engine.project.merging import merge
from engine.report import build_pdf
from engine.sheets.settlement import settlement_sheet
from engine.sheets.settlement_checks import one_footing_sheet
from engine.sheets.settlement_sizes import sizes_sheet
from tests.project.evaluate.footings import PAD, SAND, dig, job, sized, verdict
from tests.project.test_site import box

REASON = "Temporary works by *others* #1"
BESIDE_A_DIG = job([PAD, PAD | {"name": "Q", "y": 6}, dig(20, 20, 4, x=12)], [SAND])


def accepted(project=BESIDE_A_DIG, only=None, reason=REASON):
    for unmade in unmade_checks(Results(project).building()):
        project = accept(project, unmade, reason, [only] if only else ())
    return project


def test_the_verdict_says_so_and_the_report_prints_the_reason(tmp_path, capsys):
    assert verdict(BESIDE_A_DIG) == "Incomplete"
    headline = settlement_sheet(Results(accepted())).headlines[0]
    assert headline.value == "Qualified pass" and REASON in headline.note
    first_page = PdfReader(io.BytesIO(build_pdf(accepted(), ["settlement"], parts=()))).pages[0].extract_text()
    assert "Qualified pass" in first_page and REASON in " ".join(first_page.split())
    (tmp_path / "a.json").write_bytes(dump_project(accepted()))
    main(["foundations", str(tmp_path / "a.json"), "--json"])
    checks = json.loads(capsys.readouterr().out)["footings"][0]["checks"]
    assert [(check["kind"], check["reason"]) for check in checks if check["status"] == "accepted"] == [
        ("level_ground", REASON)
    ]


def test_it_covers_only_the_footings_named_and_needs_a_reason():
    building = Results(accepted(only="P")).building()
    assert [building.verdict(index) for index in (0, 1)] == ["Qualified pass", "Incomplete"]
    assert verdict(accepted(reason="  ")) == "Incomplete"
    assert accepted(accepted(), reason="") == BESIDE_A_DIG


def test_it_hides_no_failure():
    assert verdict(set_value(accepted(), "stress.footprints.0.load", 4000e3)) == "Fail"


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("stress.footprints.2.depth", 5),
        ("stress.footprints.2.name", "Other"),
        ("stress.footprints.2.x", 11.5),
        ("stress.footprints.2.length", 60),
    ],
)
def test_it_lapses_when_what_it_accepted_changes(path, value):
    project = set_value(accepted(), path, value)
    assert verdict(project) == "Incomplete"
    lapsed = lapsed_acceptances(project, Results(project).building())
    assert len(lapsed) == 2 and not without(project, lapsed).settlement.acceptances


def test_it_lapses_when_the_footing_moves_under_the_fill_or_is_pulled_harder():
    platform = {"name": "Platform", "vertices": box(15, -20, 55, 20), "level": 102}
    site = {"ground": "flat", "flat_level": 100, "against": "elements", "elements": [platform]}
    near_fill = accepted(set_value(job([PAD], [SAND]), "quantities.surfaces", site))
    pulled = accepted(job([PAD | {"load": -20e3}], [SAND]))
    assert verdict(near_fill) == verdict(pulled) == "Qualified pass"
    assert verdict(sized(near_fill)[0]) == "Qualified pass"
    assert verdict(set_value(near_fill, "stress.footprints.0.x", 30)) == "Incomplete"
    turned = set_value(near_fill, "quantities.surfaces.elements.0.vertices", box(15, -10, 55, 30))
    assert verdict(turned) == "Incomplete"
    assert verdict(set_value(pulled, "stress.footprints.0.load", -200e3)) == "Incomplete"


def test_it_follows_a_rename_a_link_and_a_merge():
    renamed = set_value(accepted(), "stress.footprints.0.name", "C1")
    assert verdict(decode_link(encode_link(renamed))) == "Qualified pass"
    theirs = set_value(accepted(only="Q"), "stress.footprints.0.name", "C1")
    assert verdict(merge(BESIDE_A_DIG, accepted(only="P"), theirs)) == "Qualified pass"


def test_a_footing_that_is_accepted_beside_a_dig_keeps_its_size():
    assert not sized(BESIDE_A_DIG)[1].steps
    project, sizes = sized(accepted())
    assert project == accepted() and not sizes.problems
    assert verdict(set_value(accepted(), "stress.footprints.0.width", 3.9)) == "Incomplete"


def test_a_warm_result_follows_it():
    memory = {}
    assert Results(BESIDE_A_DIG, memory).building().overall_verdict == "Incomplete"
    assert Results(accepted(), memory).building().overall_verdict == "Qualified pass"


NO_STIFFNESS = {name: value for name, value in SAND.items() if name not in ("stiffness", "modulus", "poisson_ratio")}
UNMADE = {
    "a dig": job([PAD, dig(20, 20, 4, x=12)], [SAND]),
    "no cu": job([PAD | {"load": 100e3}], [SAND | {"grain": "fine"}]),
    "no stiffness": job([PAD], [SAND | {"thickness": 2}, NO_STIFFNESS]),
    "no base friction": job([PAD | {"horizontal_x": 20e3}], [SAND]),
    "a pull": job([PAD | {"load": -20e3}], [SAND]),
    "a gross load": job([PAD | {"basis": "gross", "moment_x": 20e3}], [NO_STIFFNESS], {"water_table": 0.5}),
}
CHANGES = {"width": 1.9, "length": 1.9, "depth": 1.1, "y": 1, "moment_y": 5e3, "horizontal_y": 1e3, "load": 150e3}


@pytest.mark.parametrize("why", UNMADE)
def test_it_lapses_when_the_footing_shrinks_or_its_place_or_loads_change(why):
    project = accepted(UNMADE[why])
    assert verdict(project) == verdict(decode_link(encode_link(project))) == "Qualified pass"
    changes = [{f"stress.footprints.0.{name}": value} for name, value in CHANGES.items()]
    changes += [{"stress.water_table": 0.2}, {"stress.footprints.0.width": 1.5, "stress.footprints.0.length": 3}]
    changes += [{"stress.layers.0.thickness": 1.5}, {"stress.layers.0.friction_angle": 0.5}, {"stress.base": 30}]
    changes.append({"settlement.limit": 0.02})
    for change in changes:
        after = project
        for path, value in change.items():
            after = set_value(after, path, value)
        building = Results(after).building()
        assert not building.with_status(0, "accepted"), change
        assert len(lapsed_acceptances(after, building)) == len(project.settlement.acceptances), change


@pytest.mark.parametrize("why", UNMADE)
def test_sizing_does_not_shrink_a_footing_under_an_accepted_check(why):
    project, sizes = sized(accepted(UNMADE[why]))
    pad = project.stress.footprints[0]
    assert not sizes.problems and (pad.width, pad.length) == (2, 2)
    assert verdict(project) == "Qualified pass"


@pytest.mark.parametrize("basis", ["net", "gross"])
def test_sizing_may_enlarge_a_footing_under_an_accepted_check(basis):
    pad = PAD | {"horizontal_x": 20e3, "load": 1800e3, "basis": basis}
    project, _ = sized(accepted(job([pad], [SAND], {"water_table": 0.5})))
    assert project.stress.footprints[0].width > 2 and verdict(project) == "Qualified pass"


def test_one_of_another_load_follows_that_load_and_leaves_sizing_free():
    strip = {"name": "Wall", "x": 10, "y": 0, "pressure": 50e3, "width": 1}
    project = accepted(job([PAD], [SAND], {"strips": [strip], "base": 10}))
    smaller, _ = sized(project)
    assert smaller.stress.footprints[0].width < 2 and verdict(smaller) == "Qualified pass"
    assert verdict(set_value(project, "stress.strips.0.pressure", 500e3)) == "Incomplete"


def test_a_settlement_that_leaves_out_a_layer_says_so():
    results = Results(accepted(UNMADE["no stiffness"]))
    assert "A part only" in settlement_sheet(results).headlines[2].note
    assert "A part only" in one_footing_sheet(results).headlines[2].note
    assert [row[-1] for row in sizes_sheet(results).tables[0].rows()] == ["Not checked"]
    assert "A part only" not in settlement_sheet(Results(accepted())).headlines[2].note


@pytest.mark.parametrize("depth", [0.2, 0.9])
def test_one_of_uplift_lapses_when_the_footing_loses_its_backfill(depth):
    project = accepted(UNMADE["a pull"])
    dug = set_value(project, "stress.footprints", job([PAD | {"load": -20e3}, dig(9, 9, depth)], []).stress.footprints)
    assert verdict(dug) == verdict(set_value(project, "stress.layers.0.density", 1400)) == "Incomplete"


def test_sizing_tells_the_width_that_a_pad_beside_a_dig_needs_and_that_width_passes():
    project = job([PAD | {"load": 2400e3}, dig(20, 20, 4, x=13)], [SAND])
    assert "Withdraw its acceptance" in sized(accepted(project))[1].problems[0]
    width = float(re.search(r"needs to be ([\d.]+) m wide", sized(project)[1].problems[0])[1])
    for side, expected in ((width, "Qualified pass"), (width - 0.1, "Fail")):
        resized = job([PAD | {"load": 2400e3, "width": side, "length": side}, dig(20, 20, 4, x=13)], [SAND])
        assert verdict(accepted(resized)) == expected


@pytest.mark.parametrize("why", ["no cu", "no stiffness", "no base friction", "a pull"])
def test_sizing_tells_no_width_where_the_footing_s_own_checks_are_unmade(why):
    (problem,) = sized(UNMADE[why])[1].problems
    assert "a check is not made" in problem and "wide" not in problem


def test_one_of_uplift_lapses_when_a_shallow_dig_comes_near():
    project = accepted(job([PAD | {"load": -40e3, "depth": 1.5}, dig(1, 10, 1.4, x=20)], [SAND]))
    assert verdict(project) == "Qualified pass"
    assert verdict(set_value(project, "stress.footprints.1.x", 1.55)) == "Incomplete"


def test_a_change_of_units_changes_no_verdict_and_lets_no_acceptance_lapse():
    # 494 kN on a 2 m square settles 25.2 mm here by Steinbrenner, which is between 25 mm and an inch.
    marginal = job([PAD | {"load": 494e3}], [SAND | {"modulus": 10e6}])
    for project, expected in ((marginal, "Fail"), (accepted(), "Qualified pass")):
        assert verdict(project) == verdict(enter(project, "system", "US")) == expected
    assert enter(job([PAD], []), "system", "US").settlement.limit == 0.0254


def test_one_for_a_blank_in_the_soil_lapses_with_any_other_load_but_not_with_names_order_or_sizes():
    layers, other = [SAND | {"thickness": 2}, NO_STIFFNESS], PAD | {"name": "Q", "y": 6, "width": 1, "length": 1}
    project = accepted(job([PAD, other], layers))

    def stands(footprints, **more):
        after = set_value(job(footprints, layers, more), "settlement", project.settlement)
        building = Results(after).building()
        return building.verdict([footing.name for footing in building.footings].index("P")) == "Qualified pass"

    assert stands([other | {"name": "R", "width": 2}, PAD])
    assert not stands([PAD, other | {"load": 500e3}])
    assert not stands([PAD, other | {"y": 5}])
    assert not stands([PAD, other, PAD | {"name": "Tank", "x": 6}])
    with_a_mast = set_value(project, "stress.point_loads", [{"name": "Mast", "x": 5, "force": 1e5}])
    assert not Results(with_a_mast).building().with_status(0, "accepted")


def test_one_beside_a_deeper_footing_lapses_when_that_grows_towards_it():
    project = accepted(job([PAD, PAD | {"name": "Q", "x": 3.9, "depth": 3}], [SAND]))
    assert verdict(project) == "Qualified pass"
    assert verdict(set_value(project, "stress.footprints.1.width", 5.2)) == "Incomplete"
