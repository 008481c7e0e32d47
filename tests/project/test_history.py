from hypothesis import given
from hypothesis import strategies as st

from engine.project import SAMPLES, set_value
from engine.project.history import History, describe
from engine.project.uses import uses_in

ROAD = SAMPLES["Road embankment"]()
PATHS = ("sources.0.swell", "fieldwork.tests.2.wet_density", "stress.footprints.0.width", "terms.markup")


@given(st.lists(st.tuples(st.sampled_from(PATHS), st.floats(1, 9)), max_size=8, unique_by=lambda edit: edit[1]))
def test_undo_retraces_every_step_and_redo_repeats_it(edits):
    history, seen = History(), [ROAD]
    for path, value in edits:
        if (changed := set_value(seen[-1], path, value)) != seen[-1]:
            history.record(seen[-1], changed)
            seen.append(changed)
    project = seen[-1]
    for forward, expected in ((False, seen[-2::-1]), (True, seen[1:])):
        for state in expected:
            change, project = history.travel(project, forward)
            assert change
            assert project == state
        assert history.travel(project, forward) == ("", project)


def test_changes_are_put_in_words_and_a_change_of_view_is_none():
    tests = ROAD.fieldwork.tests
    assert describe(ROAD, set_value(ROAD, "fieldwork.tests", tests[:1] + tests[2:])) == "deleting field test “2”"
    assert describe(ROAD, set_value(ROAD, "terms.markup", 0.1)) == "the change to “Markup”"
    assert not describe(ROAD, set_value(ROAD, "system", "US"))


def test_the_uses_of_a_row_count_blank_references():
    assert uses_in(ROAD, "materials")["Sandy clay"].startswith("“Sandy clay” is used by 5 field tests")
    assert "source “Borrow pit”" in uses_in(ROAD, "materials")["Sandy clay"]
    assert not uses_in(ROAD, "sources")
