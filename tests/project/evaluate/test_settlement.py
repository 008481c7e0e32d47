"""Footings and fills in a project, worked by hand with each feature that shares a number with them."""

import json
import math

import numpy as np
import pytest

from engine import InputError
from engine.cli import main
from engine.files import read_table
from engine.files.schemas import SCHEDULE
from engine.project import SAMPLES, Results, decode_link, dump_project, encode_link, set_value
from engine.project.schedule import change_several, footprints_in, schedule_notes
from engine.project.site_edits import follow_site
from engine.sheets.settlement_views import settlement_map_sheet
from tests.project.evaluate.footings import CLAY, PAD, SAND, SOFT, G, job, sized
from tests.project.test_site import box
from tests.project.test_site import job as site_job

UNDRAINED = (math.pi + 2) * 1.2 * 60e3


def first(project):
    return Results(project).building().stability[0]


def test_bearing_is_gross_and_takes_either_a_global_factor_or_partial_ones():
    soil, factors = 2000 * G, {"conditions": "undrained", "bearing_factor": 2.5, "on_undrained": 1.4, "on_bearing": 1}
    gross = 100e3 + soil
    assert first(job([PAD], [CLAY], **factors)).bearing == pytest.approx(2.5 * gross / (UNDRAINED + soil))
    partial = first(job([PAD], [CLAY], safety="partial", **factors))
    assert partial.bearing == pytest.approx(1.4 * gross / (UNDRAINED / 1.4 + soil))
    assert "gross" in partial.method


def test_a_partial_factor_divides_the_tangent():
    factors = {"safety": "partial", "on_loads": 1, "on_bearing": 1}
    weaker = SAND | {"friction_angle": math.atan(math.tan(math.radians(35)) / 1.25)}
    factored = first(job([PAD], [SAND], on_friction=1.25, **factors))
    assert factored.bearing == pytest.approx(first(job([PAD], [weaker], **factors)).bearing)


@pytest.mark.parametrize(("basis", "pressure"), [("net", 100e3), ("gross", 100e3 + 2000 * G)])
def test_an_allowable_pressure_is_net_or_gross(basis, pressure):
    found = first(job([PAD], [SOFT], method="allowable", allowable=150e3, allowable_is=basis))
    assert found.bearing == pytest.approx(pressure / 150e3)


def test_an_excavation_takes_away_the_surcharge_beside_a_footing():
    pit = {"name": "Pit", "width": 30, "length": 30, "depth": 1, "given_as": "excavation"}
    found = first(job([PAD, pit], [CLAY], conditions="undrained"))
    assert found.bearing == pytest.approx(3 * 100e3 / UNDRAINED)


def test_the_sliding_factor_of_gec_6():
    footing = PAD | {"width": 4.9, "length": 4.9, "depth": 0, "load": 9229e3, "horizontal_x": 209e3}
    found = first(job([footing], [SAND], base_friction=math.radians(35), sliding_factor=1))
    assert 1 / found.sliding == pytest.approx(30.9, abs=0.05)


@pytest.mark.parametrize(
    ("footing", "layer", "needs"),
    [
        (PAD, SOFT | {"grain": "coarse"}, "φ′"),
        (PAD, SAND | {"grain": "fine"}, "cu"),
        (PAD, SAND | {"stiffness": "none"}, "stiffness"),
        (PAD | {"horizontal_y": 10e3}, SAND, "Sliding"),
        (PAD | {"load": -200e3}, SAND, "uplift"),
        (PAD | {"load": -20e3}, SAND, "uplift"),
    ],
)
def test_no_verdict_is_pass_on_a_check_that_was_not_made(footing, layer, needs):
    building = Results(job([footing], [layer])).building()
    assert building.verdict(0) == "Incomplete"
    assert needs in building.missing(0)[0]


@pytest.mark.parametrize(
    ("footing", "layer", "field"),
    [
        (PAD | {"width": -2}, SAND, "stress.footprints.0.width"),
        (PAD, SAND | {"poisson_ratio": 0.6}, "stress.layers.0.poisson_ratio"),
    ],
)
def test_an_error_has_the_path_of_its_field(footing, layer, field):
    with pytest.raises(InputError) as caught:
        Results(job([footing], [layer])).building()
    assert caught.value.field == field


def test_a_weaker_layer_within_reach_is_warned_of():
    found = first(job([PAD], [SAND | {"thickness": 2}, CLAY | {"name": "Mud", "undrained_strength": 15e3}]))
    assert "Mud" in " ".join(found.warnings)


def test_a_layer_below_takes_the_load_spread_at_two_to_one():
    layers = [SAND | {"thickness": 1.5}, CLAY | {"undrained_strength": 15e3}]
    building = Results(job([PAD], layers)).building()
    assert building.stability[0].below == pytest.approx(3 * 400e3 / 2.5**2 / (UNDRAINED / 4))
    assert building.faults(0) == ["a weaker layer"]
    assert sized(job([PAD], layers))[0].stress.footprints[0].width == 3.2  # √(1200/92.5) − 0.5 = 3.101
    assert Results(job([PAD], [layers[0], SOFT])).building().verdict(0) == "Incomplete"


@pytest.mark.parametrize(("stiffness", "verdict"), [("none", "Incomplete"), ("firm", "Pass")])
def test_a_founding_layer_is_not_taken_as_firm_unless_it_is_said_to_be(stiffness, verdict):
    assert Results(job([PAD], [SAND | {"stiffness": stiffness}, SAND])).building().verdict(0) == verdict


@pytest.mark.parametrize(("footings", "factor"), [("flexible", 1.1222), ("rigid", 0.8678)])
def test_heave_is_shown_and_hides_no_settlement(footings, factor):
    pit = {"name": "Pit", "width": 20, "length": 20, "depth": 1, "given_as": "excavation"}
    project, own = job([PAD, pit], [SAND], footings=footings, limit=0.003), factor * 100e3 * 2 * 0.91 / 50e6
    building = Results(project).building()
    assert building.planes[0, 0] == pytest.approx(own - 1.1222 * 2000 * G * 20 * 0.91 / 50e6, rel=0.005)
    assert building.since_casting[0] == pytest.approx(own, rel=0.001)
    assert "settlement" in building.faults(0)
    assert sized(project)[0].stress.footprints[0].width == pytest.approx(math.ceil(20 * own / 0.003) / 10)


def test_the_map_of_a_long_site_has_its_peaks():
    project = job([PAD, PAD | {"name": "Q", "x": 400}], [SAND])
    (picture,) = settlement_map_sheet(Results(project)).pictures.values()
    assert np.max(picture()["data"][0]["z"]) == pytest.approx(1000 * 1.1222 * 100e3 * 2 * 0.91 / 50e6, rel=0.01)


def test_the_least_size_for_a_pressure_and_for_a_settlement():
    """A flexible square's centre settles 1.1222·q·B(1 − ν²)/E on a half-space."""
    checks = {"method": "allowable", "allowable": 150e3}
    assert sized(job([PAD], [SOFT], **checks))[0].stress.footprints[0].width == 1.7  # √(400/150) = 1.63
    assert 2.7 < 1.1222 * 400e3 * 0.91 / 50e6 / 0.003 < 2.8
    assert sized(job([PAD], [SOFT], limit=0.003, **checks))[0].stress.footprints[0].width == 2.8


@pytest.mark.parametrize("footings", ["flexible", "rigid"])
def test_sized_footings_pass_and_none_could_be_a_step_smaller(footings):
    project = set_value(SAMPLES["Frame on nine pads"](), "settlement.footings", footings)
    assert Results(project).building().verdict(4) == "Fail"
    project, sizes = sized(set_value(project, "settlement.limit", 0.018))
    assert not sizes.problems
    assert {Results(project).building().verdict(i) for i in range(9)} == {"Pass"}
    for row in project.stress.footprints[3:5]:
        smaller = change_several(project, [row.name], dict.fromkeys(("width", "length"), f"{row.width - 0.1:.1f}"))
        assert "Fail" in {Results(smaller).building().verdict(i) for i in range(9)}


def test_sizing_says_when_no_size_will_do_or_pads_would_touch():
    checks = {"method": "allowable", "allowable": 50e3}
    assert "No size will do" in sized(job([PAD | {"load": 2e7}], [SOFT], **checks))[1].problems[0]
    assert "would touch" in sized(job([PAD, PAD | {"name": "Q", "x": 2.5}], [SOFT], **checks))[1].problems[0]


def test_a_pads_extra_fill_reaches_its_zone_the_pit_and_a_link():
    """2 m of fill over 400 × 400 m on 4 m with mv: s = k·h/(1 − k), where k = ρ·g·mv·H."""
    pad = {"name": "Pad", "vertices": box(0, 0, 400, 400), "level": 102, "fill_slope": 0}
    pit = {"name": "Pit", "kind": "pit", "find": "plan", "vertices": box(600, 0, 900, 300), "cut_slope": 0}
    clay = {"name": "Clay", "thickness": 4, "density": 1800, "stiffness": "mv", "volume_compressibility": 5e-7}
    project = set_value(follow_site(site_job(pad, pit)), "stress", {"layers": [clay], "base": 4})
    project = set_value(project, "settlement.fill", {"source": "site", "density": 2000, "added": True})
    k, results = 2000 * G * 5e-7 * 4, Results(project)
    extra = results.settling_fill().settled.extra
    assert extra == pytest.approx(320_000 * k / (1 - k), rel=0.015)
    assert results.borrow().bank_volume == pytest.approx((320_000 + extra) * 1.125)
    assert results.grading().site.cut == pytest.approx((320_000 + extra) * 1.125, rel=1e-4)
    assert Results(decode_link(encode_link(project))).plan().trips.sum() == results.plan().trips.sum()
    with pytest.raises(InputError, match="extra fill"):
        Results(set_value(project, "settlement.fill.density", None)).borrow()


def test_a_schedule_in_us_units_with_circles_and_moments():
    text = "Mark;X (ft);Y (ft);B (ft);L (ft);Dia (in);Depth (ft);P (kip);My (kip-ft)\n"
    text += "C1;10;20;6;;;4;100;50\nC2;30;20;;;60;4;80;"
    table = read_table(text.encode(), SCHEDULE)
    square, round_ = footprints_in(table)
    found = square.x, square.length, square.depth, square.load, square.moment_x, round_.diameter
    assert found == pytest.approx((3.048, 1.8288, 1.2192, 444_822, 67_791, 1.524), rel=1e-5)
    assert round_.shape == "circle" and "My presses the east" in schedule_notes(table)[0]
    with pytest.raises(InputError, match="needs a size and a load"):
        footprints_in(read_table(text.replace(";80;", ";;").encode(), SCHEDULE))


def test_the_command(tmp_path, capsys):
    (tmp_path / "a.json").write_bytes(
        dump_project(job([PAD], [CLAY | {"friction_angle": 0.5}], conditions="undrained"))
    )
    assert main(["foundations", str(tmp_path / "a.json"), "--json"]) == 0
    (footing,) = json.loads(capsys.readouterr().out)["footings"]
    assert footing["settlement_m"] == pytest.approx(1.1222 * 100e3 * 2 * 0.91 / 50e6, rel=1e-4)
    assert (footing["verdict"], footing["pressure_kpa"]) == ("Pass", pytest.approx(100 + 2 * G))
