"""Two people's changes, joined; and the differences between two projects."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.cli import main
from engine.project import SAMPLES, Project, Results, dump_project, get_value, new_project, set_value
from engine.project.differences import differences
from engine.project.edits import changed
from engine.project.merging import ClashError, merge
from engine.project.model.borrow import Zone
from engine.project.model.field import FieldTest
from engine.project.model.footing import Footprint
from engine.report import build_pdf, build_xlsx
from engine.sheets.compare import comparison_sheet
from tests.projects import full_project
from tests.report.test_handing_in import text_of

FULL, LOG = full_project(), "fieldwork.tests"
NEW_CURVE = [{"water_content": 0.2 + n / 50, "dry_density": 1500 + n} for n in range(4)]


def put(project, *changes):
    for path, value in zip(changes[::2], changes[1::2], strict=True):
        project = set_value(project, path, value)
    return project


def clashes(base, mine, theirs):
    with pytest.raises(ClashError) as caught:
        merge(base, mine, theirs)
    return caught.value.clashes


steps = st.lists(st.tuples(st.sampled_from(["edit", "add", "delete"]), st.integers(0, 5)), max_size=5)


@given(steps, steps, st.booleans())
def test_changes_to_different_rows_of_a_log_give_what_making_them_in_turn_gives(mine, theirs, named):
    """Each row is told by its wet density here. One person has the even rows, and the other the odd."""
    rows = [FieldTest(name=f"T{n}" * named, date="2027-03-02", wet_density=n, water_content=0.1) for n in range(12)]

    def apply(log, own, parity):
        log = list(log)
        for number, (what, n) in enumerate(own):
            at = next((i for i, row in enumerate(log) if row.wet_density == 2 * n + parity), None)
            if what == "add":
                log.append(FieldTest(name=f"N{parity}{number}" * named, wet_density=100 + 10 * parity + number))
            elif at is not None:
                log[at : at + 1] = [changed(log[at], water_content=0.2 + number)] * (what == "edit")
        return log

    base, one, other = (put(Project(), LOG, log) for log in (rows, apply(rows, mine, 0), apply(rows, theirs, 1)))
    expected = apply(apply(rows, theirs, 1), mine, 0)
    found = merge(base, one, other).fieldwork.tests
    assert sorted(found, key=lambda row: row.wet_density) == sorted(expected, key=lambda row: row.wet_density)
    assert [row for row in found if row.wet_density < 100] == [row for row in expected if row.wet_density < 100]


def test_different_values_of_one_row_merge_and_the_view_is_mine():
    mine = put(
        FULL, f"{LOG}.1.wet_density", 2222, "system", "US", "sources.0.distances", FULL.sources[0].distances | {"A": 5}
    )
    theirs = put(FULL, LOG, FULL.fieldwork.tests[1:], f"{LOG}.0.water_content", 0.2, "chosen.source", "Other")
    merged = merge(FULL, mine, put(theirs, "sources.0.distances", FULL.sources[0].distances | {"B": 6}))
    assert (merged.fieldwork.tests[0].wet_density, merged.fieldwork.tests[0].water_content) == (2222, 0.2)
    assert (merged.system, merged.chosen) == ("US", FULL.chosen)
    assert merged.sources[0].distances == FULL.sources[0].distances | {"A": 5, "B": 6}


@pytest.mark.parametrize(
    ("mine", "theirs", "where"),
    [
        (("sources.0.swell", 0.3), ("sources.0.swell", 0.4), "Swell"),
        ((f"{LOG}.0.wet_density", 1), (LOG, FULL.fieldwork.tests[1:]), "Field test"),
        ((LOG, FULL.fieldwork.tests[:-1]), (f"{LOG}.-1.wet_density", 1), "Field test"),
        (("zones", (*FULL.zones, Zone(name="N", volume=1))), ("zones", (*FULL.zones, Zone(name="N", volume=2))), "“N”"),
        (("zones.0.name", "One"), ("zones.0.name", "Two"), "› Name"),
        (("quantities.surfaces.existing.data", "AAAA"), ("quantities.surfaces.existing.faces", 3), "Existing ground"),
        (("quantities.pad.vertices.0.x", 1), ("quantities.pad.vertices.2.y", 99), "Vertices"),
        (("sources.0.given_as", "bulk_density"), ("sources.0.dry_density", 1500), "given as"),
        (
            ("materials.0.points", NEW_CURVE),
            ("materials.0.points", (*FULL.materials[0].points, NEW_CURVE[0])),
            "Points",
        ),
    ],
)
def test_a_clash_is_raised_until_it_is_chosen(mine, theirs, where):
    theirs = (theirs[0].replace("-1", str(len(FULL.fieldwork.tests) - 1)), theirs[1])
    mine, theirs = put(FULL, *mine), put(FULL, *theirs)
    found = clashes(FULL, mine, theirs)
    assert any(where in clash.where and clash.mine != clash.theirs for clash in found)
    for side, expected in (("mine", mine), ("theirs", theirs)):
        assert not list(differences(merge(FULL, mine, theirs, {clash.key: side for clash in found}), expected))


def test_a_new_name_reaches_the_other_persons_new_rows():
    old = FULL.zones[0].name
    renamed = put(FULL, "zones.0.name", "Main line")
    added = put(FULL, LOG, (*FULL.fieldwork.tests, FieldTest(name="New", zone=old)), "zones.0.volume", 123)
    for merged in (merge(FULL, renamed, added), merge(FULL, added, renamed)):
        assert (merged.fieldwork.tests[-1].zone, merged.zones[0].volume) == ("Main line", 123)
        assert old not in merged.sources[0].distances


def test_an_order_is_kept_and_the_same_rows_added_twice_are_there_once():
    path, new = "stress.footprints", Footprint(name="Z", width=1)
    rows = get_value(FULL, path)
    merged = merge(FULL, put(FULL, path, (*rows[::-1], new)), put(FULL, path, (*rows, new), f"{path}.0.x", 50))
    assert [row for row in get_value(merged, path) if row != new] == [*rows[:0:-1], changed(rows[0], x=50)]
    assert get_value(merged, path).count(new) == 1


def log(*rows):
    names = ("name", "wet_density", "water_content", "retest_of")
    return put(Project(), LOG, [FieldTest(date="2027-03-02", **dict(zip(names, row, strict=False))) for row in rows])


@pytest.mark.parametrize("names", [("5", "6"), ("", "")])
def test_an_edit_to_a_deleted_test_never_lands_on_a_new_one(names):
    old, new = names
    base = log(("4", 1, 0.1), (old, 1965, 0.124))
    replaced, edited = log(("4", 1, 0.1), (new, 2100, 0.124 if new else 0.13)), log(("4", 1, 0.1), (old, 1965, 0.16))
    assert clashes(base, replaced, edited)[0].mine == "Not there"
    assert len(clashes(base, replaced, log(("4", 1, 0.1), ("7" * bool(new), 2200, 0.2)))) == 1


def test_a_retest_follows_a_new_name_and_is_never_left_in_doubt():
    base, retested = log(("6", 1900, 0.1)), log(("6", 1900, 0.1), ("7", 2100, 0.1, "6"))
    assert merge(base, retested, log(("6A", 1900, 0.1))) == log(("6A", 1900, 0.1), ("7", 2100, 0.1, "6A"))
    with pytest.raises(InputError, match="both given the name “6”"):
        merge(log(), retested, log(("6", 2000, 0.2)))


def test_deleting_a_row_that_the_other_has_begun_to_use_is_a_clash():
    base = put(FULL, "materials", (*FULL.materials, changed(FULL.materials[0], name="Spare")))
    deleted, using = put(base, "materials", FULL.materials), put(base, "sources.0.material", "Spare")
    for pair, keep in (((deleted, using), "theirs"), ((using, deleted), "mine")):
        (clash,) = clashes(base, *pair)
        assert getattr(clash, keep).startswith("Kept") and merge(base, *pair, {clash.key: keep}) == using


def test_the_way_of_measuring_on_show_is_no_change():
    mine, theirs = (put(FULL, "quantities.method", method) for method in ("grid", "prism"))
    assert merge(FULL, mine, theirs) == mine and not list(differences(mine, theirs))


def test_two_rows_cannot_come_to_have_one_name():
    with pytest.raises(InputError, match="both given the name “X”"):
        merge(FULL, put(FULL, "sources.0.name", "X"), put(FULL, "sources.1.name", "X"))


def test_differences_are_in_words_and_units_and_leave_out_the_view():
    road = SAMPLES["Road embankment"]()
    other = put(road, "system", "US", "stress.footprints.0.width", 3.048, LOG, road.fieldwork.tests[1:])
    removed, width = differences(road, other)
    assert (removed.where, removed.after) == (f"Field tests › Field test “{road.fieldwork.tests[0].name}”", "Not there")
    assert (width.before, width.after) == ("13.12336 ft", "10 ft")
    assert len(list(differences(new_project(), FULL))) > 20


def test_a_comparison_in_the_sheet_the_report_and_the_command(tmp_path, capsys):
    """1,000 and 1,600 m³ × 0.95 × 1865 / 1600."""
    first, second = (put(SAMPLES["Road embankment"](), "zones.0.volume", volume) for volume in (1000, 1600))
    moved, inputs, _ = comparison_sheet(Results(first), Results(second), "AB", first.units).tables
    assert ("Borrow", "Bank volume", "1,107 m³", "1,772 m³", "+664 m³ (+60.0 %)") in moved.rows()
    assert {"Truck trips", "Total cost"} <= {row[1] for row in moved.rows()}
    assert [row[1:] for row in inputs.rows()] == [("1,000 m³", "1,600 m³")]
    compared = ("Low", first), ("High", second)
    assert "+664 m³" in " ".join(text_of(build_pdf(second, ["borrow"], compared=compared)))
    assert len(build_xlsx(second, ["borrow"], compared)) > len(build_xlsx(second, ["borrow"]))
    for name, project in compared:
        (tmp_path / name).write_bytes(dump_project(project))
    assert main(["compare", str(tmp_path / "Low"), str(tmp_path / "High"), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["inputs"][0]["second"] == "1,600 m³"
