"""A column schedule among the footings, digs and checks that are already there."""

from engine.files import read_table
from engine.files.schemas import SCHEDULE
from engine.project import Results, set_value
from engine.project.footing_edits import add_footprints
from engine.project.model.footing import Footprint
from engine.project.schedule import left_out_of, use_schedule
from tests.project.evaluate.footings import PAD, SAND, dig, job, sized, verdict
from tests.project.test_acceptances import accepted

HEADER = "Column,x (m),y (m),B (m),Depth (m),Load (kN)"


def schedule(rows="P,0,0,2,1,420", more=""):
    return read_table(f"{HEADER}{more}\n{rows}\n".encode(), SCHEDULE)


def replaced(project, table):
    return use_schedule(project, table, "loads.csv", replace=True)


def test_replacing_the_footings_keeps_the_digs_and_the_kept_sizes():
    before = job([PAD | {"keeps_size": True}, PAD | {"name": "Q", "y": 6}, dig(20, 20, 4, x=12)], [SAND])
    after = replaced(before, schedule())
    assert left_out_of(schedule(), before) == ["Q"]
    assert {row.name: row.keeps_size for row in after.stress.footprints} == {"Dig": False, "P": True}
    assert verdict(after) == "Incomplete"
    drawn = add_footprints(before, [Footprint(**PAD)], replace=True)
    assert [row.name for row in drawn.stress.footprints] == ["Dig", "P"]


def test_an_acceptance_outlasts_the_same_schedule_but_not_new_loads():
    project = accepted(job([PAD, dig(20, 20, 4, x=12)], [SAND]))
    assert verdict(replaced(project, schedule("P,0,0,2,1,400"))) == "Qualified pass"
    assert verdict(replaced(project, schedule("P,0,0,2,1,420"))) == "Incomplete"


def test_a_doubt_about_the_loads_holds_back_a_pass_and_sizing_until_it_is_cleared():
    start = job([PAD], [SAND])
    doubtful = [
        replaced(start, schedule("P,0,0,2,1,420,350", ",Moment (kNm)")),
        replaced(start, schedule("P,0,0,2,1,-20")),
        replaced(set_value(start, "stress.footprints.0.basis", "gross"), schedule()),
        replaced(set_value(start, "stress.footprints.0.moment_y", 50e3), schedule()),
    ]
    for project in doubtful:
        memory = {}
        assert Results(project, memory).building().overall_verdict == "Incomplete"
        assert not sized(project)[1].steps
        assert Results(set_value(project, "stress.doubts", ()), memory).building().overall_verdict == "Pass"
        assert verdict(accepted(project)) == "Qualified pass"
        assert verdict(set_value(accepted(project), "stress.doubts", ("Another",))) == "Incomplete"


def test_an_ordinary_schedule_passes_as_it_is():
    table = schedule("P,0,0,2,1,420,20,15", ",Mx (kNm),My (kNm)")
    assert verdict(replaced(job([PAD], [SAND]), table)) == "Pass"
    noughts = schedule("P,0,0,2,1,420,0,0", ",Mx (kNm),My (kNm)")
    assert verdict(replaced(job([PAD | {"moment_x": 9e3, "moment_y": 9e3}], [SAND]), noughts)) == "Pass"


def test_a_column_of_loads_is_not_dropped_in_silence_for_how_its_figures_are_written():
    cases = [("Wind moment (kNm)", cell) for cell in ("±150", "+/-150", "+- 150", "150 / -90", "(150)", "150 max")]
    for heading, cell in [*cases, ("H (kN)", "+/-90"), ("M (kNm)", "±150"), ("Wind shear (kN)", "±90")]:
        table = schedule(f"P,0,0,2,1,200,{cell}", f",{heading}")
        assert verdict(replaced(job([PAD], [SAND]), table)) == "Incomplete", (heading, cell)
