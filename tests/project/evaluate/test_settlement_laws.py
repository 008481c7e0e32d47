"""Laws of the verdict, over seeded random ground and groups of footings.

Each footing's utilisations are compared, and not only its verdict, so a law is tested even where nothing is near its
limit. Distortion and tilt are differences between settlements, which a softer layer or a smaller footing can truly
even out, so they are held only to the laws of splitting and order.
"""

import copy
import math
import os
import random

import pytest

from engine import InputError
from engine.foundation.checks import KINDS, Status
from engine.project import Results
from tests.project.evaluate.footings import dig, job, sized
from tests.project.test_results import check_working

SEEDS = range(int(os.environ.get("EARTHWORK_SEEDS", 25)))
BEARING = ("bearing", "lower_layer", "group")
# Kinds whose greatest utilisation is compared as one figure, since a group counts only where it is not the lesser.
FIGURES = {"bearing": BEARING, **{kind: (kind,) for kind in ("sliding", "overturning", "eccentricity", "settlement")}}


def random_layer(chance, number):
    layer = {"name": f"L{number}", "thickness": chance.uniform(0.3, 5), "density": chance.uniform(1600, 2100)}
    if chance.random() < 0.5:
        layer |= {"grain": "coarse", "friction_angle": math.radians(chance.uniform(28, 42))}
        return layer | {"stiffness": "elastic", "modulus": chance.uniform(20e6, 120e6), "poisson_ratio": 0.3}
    layer |= {
        "friction_angle": math.radians(chance.uniform(20, 30)),
        "undrained_strength": 10e3 * 20 ** chance.random(),
    }
    if chance.random() < 0.3:
        layer |= {"creep_index": 0.001, "void_ratio": 0.9}
    layer["consolidation_coefficient"] = 10 ** chance.uniform(-7.5, -6.5)
    if chance.random() < 0.7:
        return layer | {"stiffness": "mv", "volume_compressibility": chance.uniform(2e-8, 3e-7)}
    by_log = {"compression_index": 0.2, "recompression_index": 0.01, "void_ratio": 0.9}
    return layer | by_log | {"stiffness": "cc", "preoverburden_pressure": chance.uniform(50e3, 400e3)}


def random_job(seed):
    chance = random.Random(seed)
    spacing, depth = chance.uniform(2.6, 7), chance.uniform(0.5, 2)
    columns, rows = chance.randint(1, 3), chance.randint(1, 2)
    pads = []
    for place in range(columns * rows):
        load = chance.uniform(100e3, 700e3)
        pad = {"name": f"F{place}", "x": place % columns * spacing, "y": place // columns * spacing, "depth": depth}
        pad |= {"given_as": "load", "load": load, "width": chance.uniform(1.4, 2.5), "length": chance.uniform(1.4, 2.5)}
        if chance.random() < 0.15:
            pad |= {"shape": "circle", "diameter": pad["width"]}
        elif chance.random() < 0.3:
            pad["moment_x"] = chance.uniform(-0.2, 0.2) * load
        if chance.random() < 0.3:
            pad["horizontal_y"] = chance.uniform(0, 0.2) * load
        pads.append(pad)
    layers = [random_layer(chance, number) for number in range(chance.randint(2, 5))]
    layers[-1]["thickness"] += 3
    stress = {"base": sum(layer["thickness"] for layer in layers), "water_table": chance.choice([None, 0.3, 2, 5])}
    checks = {"method": chance.choice(["ec7", "ec7", "vesic", "allowable"]), "allowable": 200e3, "base_friction": 0.4}
    checks |= {"safety": chance.choice(["global", "partial"]), "footings": "rigid" if seed % 8 == 7 else "flexible"}
    checks |= {"conditions": {3: "drained", 4: "undrained"}.get(seed % 10, "soil")}
    checks |= {"limit": chance.choice([0.025, 0.05]), "distortion": 10, "tilt": 10}
    return {"footprints": pads, "layers": layers, "stress": stress, "checks": checks}


def project_of(given):
    return job(given["footprints"], given["layers"], given["stress"], **given["checks"])


def checked(given):
    return Results(project_of(given)).building()


def uses(building, index, figures=FIGURES):
    made = [check for check in building.checks[index] if check.use is not None]
    return {name: max((c.use for c in made if c.kind in kinds), default=0) for name, kinds in figures.items()}


def weaker(given, chance):
    layer = chance.choice(given["layers"])
    layer[chance.choice([name for name in ("friction_angle", "undrained_strength") if name in layer])] *= 0.8


def softer(given, chance):
    layer = chance.choice(given["layers"])
    name, factor = {"elastic": ("modulus", 0.5), "mv": ("volume_compressibility", 2), "cc": ("compression_index", 2)}[
        layer["stiffness"]
    ]
    layer[name] *= factor


def smaller(given, chance):
    pad, factor = given["footprints"][0], chance.uniform(0.4, 0.98)
    for name in chance.choice([("width", "diameter"), ("width", "length", "diameter")]):
        if name in pad:
            pad[name] *= factor


def with_a_moment(given, chance):
    pad = given["footprints"][0]
    pad["moment_y"] = chance.uniform(-0.7, 0.7) * pad["load"]


def with_a_dig(given, chance):
    width = chance.uniform(1, 20)
    beside = {"x": -1.3 - chance.uniform(0, 8) - width / 2}
    given["footprints"].append(dig(width, chance.uniform(1, 20), chance.uniform(0.3, 5), **beside))


def with_more_footings(given, chance):
    load = given["footprints"][0]["load"] * chance.choice([0.02, 0.3, 1])
    for place in range(chance.randint(1, 3)):
        post = {"name": f"P{place}", "x": 2.6 * place, "y": -2, "width": 2, "length": 1, "given_as": "load"}
        given["footprints"].append(post | {"load": load, "depth": given["footprints"][0]["depth"]})


@pytest.mark.parametrize("worsen", [weaker, softer, smaller, with_a_moment, with_a_dig, with_more_footings])
@pytest.mark.parametrize("seed", SEEDS)
def test_no_change_for_the_worse_lessens_a_utilisation_or_brings_a_pass(seed, worsen):
    given = random_job(seed)
    if worsen is with_a_moment:
        # Moments are tried all on and all off, so one may still even out a little of another's pull.
        for pad in given["footprints"][1:]:
            pad.pop("moment_x", None)
    before = checked(given)
    worsen(given, random.Random(seed))
    after = checked(given)
    for index in [0] if worsen in (smaller, with_a_moment) else range(len(before.footings)):
        was, now = uses(before, index), uses(after, index)
        if worsen is smaller:
            # Its worst point may have been the edge nearest a heavy neighbour, which it no longer reaches.
            assert after.since_casting[index] >= before.since_casting[index] * (1 - 2e-3)
        # An elastic layer on a rigid base rises a little beside a new load.
        if worsen in (smaller, with_more_footings) or after.services[index].movement is None:
            del now["settlement"]
        for name, use in now.items():
            assert use >= min(was[name], 1.5) * (1 - 2e-3), name
        assert after.verdict(index) != "Pass" or before.verdict(index) == "Pass"
    assert after.overall_verdict != "Pass" or before.overall_verdict == "Pass"


@pytest.mark.parametrize("seed", SEEDS)
def test_drawing_the_dig_that_a_footing_stands_in_brings_no_pass(seed):
    given, chance = random_job(seed), random.Random(seed)
    before = checked(given)
    width, depth = chance.choice([2.6, 5, 30]), given["footprints"][0]["depth"] * chance.choice([0.5, 1])
    given["footprints"].append(dig(width, width, depth))
    after = checked(given)
    for index in range(len(before.footings)):
        assert after.verdict(index) != "Pass" or before.verdict(index) == "Pass"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_smaller_footing_does_not_escape_a_shallow_dig(seed):
    given, chance = random_job(seed), random.Random(seed)
    given["footprints"].append(dig(10, 10, given["footprints"][0]["depth"], x=-6.3 - chance.uniform(0, 5)))
    before = checked(given)
    smaller(given, chance)
    assert uses(checked(given), 0)["bearing"] >= min(uses(before, 0)["bearing"], 1.5) * (1 - 2e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_more_load_beside_a_trench_never_bears_better(seed):
    given, chance = random_job(seed), random.Random(seed)
    pad = {name: value for name, value in given["footprints"][0].items() if name[:-2] not in ("moment", "horizontal")}
    given["footprints"] = [pad, dig(chance.uniform(0.5, 2), 30, chance.uniform(0.5, 3), x=-chance.uniform(2.3, 5))]
    found = []
    for _ in range(6):
        found.append(uses(checked(given), 0)["bearing"])
        pad["load"] *= 1.15
    assert found == sorted(found)


def now_trusts_the_allowable(before, after):
    """An allowable pressure needs no strengths, so blanking one that disproved it leaves only a warning."""
    disproved = any(
        check.name.startswith("Strength of")
        for index in before.checks
        for check in before.with_status(index, Status.FAILED)
    )
    return disproved and any("taken on trust" in doubt for own in after.stability for doubt in own.doubts)


@pytest.mark.parametrize("seed", sorted({*SEEDS, 27}))
def test_no_blank_brings_a_pass(seed):
    """The limits are first drawn in until the job only just fails, so that anything left out would show."""
    given = random_job(seed)
    building = checked(given)
    settled = max(service.settlement for service in building.services)
    bearing = max(uses(building, index)["bearing"] for index in building.checks)
    given["checks"] |= {"limit": settled / 1.01} if bearing <= 1 else {"limit": 5}
    assert checked(given).overall_verdict in ("Fail", "Incomplete")
    on_the_surface = [pad | {"depth": None} for pad in given["footprints"]]
    assert checked(given | {"footprints": on_the_surface}).overall_verdict != "Pass"
    for number, layer in enumerate(given["layers"]):
        for name in ("friction_angle", "undrained_strength", "stiffness", "void_ratio", "consolidation_coefficient"):
            if name in layer:
                blanked = copy.deepcopy(given)
                del blanked["layers"][number][name]
                try:
                    after = checked(blanked)
                    assert after.overall_verdict != "Pass" or now_trusts_the_allowable(building, after), (number, name)
                except InputError as error:
                    assert error.field.startswith("stress.layers")


EVERY_KIND = {kind: (kind,) for kind in KINDS}


@pytest.mark.parametrize("seed", SEEDS)
def test_splitting_a_layer_or_reordering_the_footings_changes_nothing(seed):
    given, chance = random_job(seed), random.Random(seed)
    before = checked(given)
    number, share = chance.randrange(len(given["layers"])), chance.uniform(0.02, 0.98)
    whole = given["layers"][number]
    given["layers"][number : number + 1] = [
        whole | {"thickness": whole["thickness"] * share},
        whole | {"thickness": whole["thickness"] * (1 - share), "name": "Its lower part"},
    ]
    given["footprints"].reverse()
    after, last = checked(given), len(before.footings) - 1
    for index in before.checks:
        assert after.verdict(last - index) == before.verdict(index)
        assert len(after.checks[last - index]) == len(before.checks[index])
        was = uses(before, index, EVERY_KIND)
        assert uses(after, last - index, EVERY_KIND) == pytest.approx(was, rel=2e-3, abs=1e-4)


@pytest.mark.parametrize("seed", SEEDS)
def test_moving_a_lower_boundary_by_a_centimetre_changes_little(seed):
    given = random_job(seed)
    given["layers"][0]["thickness"] += given["footprints"][0]["depth"]
    given["stress"]["base"] += given["footprints"][0]["depth"]
    before = checked(given)
    number = random.Random(seed).randrange(len(given["layers"]) - 1)
    given["layers"][number]["thickness"] += 0.01
    given["layers"][number + 1]["thickness"] -= 0.01
    after = checked(given)
    for index in before.checks:
        assert uses(after, index) == pytest.approx(uses(before, index), rel=0.03, abs=0.005)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_list_is_whole_and_its_working_can_be_followed(seed):
    given = random_job(seed)
    with_a_dig(given, random.Random(seed))
    for checks in checked(given).checks.values():
        assert {check.kind for check in checks} == set(KINDS)
    for check in checked(given).checks[0]:
        if check.status in ("passed", "failed") and math.isfinite(check.use):
            assert check.working[-1].value == pytest.approx(check.use)
            check_working(type("Sheet", (), {"title": check.name, "working": check.working}))


@pytest.mark.parametrize("seed", SEEDS)
def test_every_proposed_size_passes(seed):
    given = random_job(seed)
    given["checks"] |= {"distortion": 500, "tilt": 250}
    project, sizes = sized(project_of(given))
    after = Results(project).building()
    assert {after.verdict(index) for index in sizes.steps} <= {"Pass"}
    assert bool(sizes.problems) == (after.overall_verdict != "Pass")


def test_the_random_jobs_both_pass_and_fail():
    verdicts = [checked(random_job(seed)).overall_verdict for seed in range(25)]
    assert min(verdicts.count("Pass"), verdicts.count("Fail")) >= 5
