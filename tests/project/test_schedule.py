"""A column schedule among the footings, digs and checks that are already there."""

import io
import shutil
import subprocess

import openpyxl
import pytest

from engine import InputError
from engine.files import ReadOptions, read_table
from engine.files.schemas import SCHEDULE
from engine.project import Results, set_value
from engine.project.footing_edits import add_footprints
from engine.project.model.footing import Footprint
from engine.project.provenance import without_footing_doubt
from engine.project.schedule import footprints_in, left_out_of, schedule_doubts, schedule_notes, use_schedule
from engine.sheets.settlement import settlement_sheet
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


UNREAD = {
    "90 kN uplift in wind": f"{HEADER},Remarks\nP,0,0,2,1,420,90 kN uplift in wind",
    "per metre run": f"{HEADER},Type\nP,0,0,2,1,420,per metre run",
    "außermittig 300": f"{HEADER},Notes\nP,0,0,2,1,420,außermittig 300",
    "four legs": f"{HEADER},Remarks\nP,0,0,2,1,420,four legs",
    "Direction: Up": f"{HEADER},Direction\nP,0,0,2,1,420,Up",
    "T/C: T": f"{HEADER},T/C\nP,0,0,2,1,420,T",
    "Unit: k/ft": f"{HEADER},Unit\nP,0,0,2,1,420,k/ft",
    "Walls in klf": f"Walls in klf\n{HEADER}\nP,0,0,2,1,420",
    "Loads are for each leg": f"Loads are for each leg\n{HEADER}\nP,0,0,2,1,420",
    "Silo to follow": f"{HEADER}\nP,0,0,2,1,420\nSilo to follow",
    "-90": f"{HEADER},\nP,0,0,2,1,420,-90",
    "Uplift?: Yes": f"{HEADER},Uplift?\nP,0,0,2,1,420,Yes",
    "P (+35 kips)": f"{HEADER}\nP (+35 kips),0,0,2,1,420",
    "All loads ULS": f"All loads ULS\n{HEADER}\nP,0,0,2,1,420",
    "Dead load only": f"{HEADER}\nP,0,0,2,1,420\n\nDead load only",
    "Ave 1": f"{HEADER}\nP,0,0,2,1,420\nAve 1,6,0,2,1,900",
    "Live (kN)": f"{HEADER},Live (kN)\nP,0,0,2,1,420,420",
    "Load per m (kN)": f"{HEADER.replace('Load', 'Load per m')}\nP,0,0,2,1,420",
    "pressure": f"{HEADER},Pressure (kPa)\nP,0,0,2,1,420,300",
    "thickness": f"{HEADER.replace('Depth', 'Pad depth')}\nP,0,0,2,1,420",
    "Depth (mm)": f"{HEADER.replace('Depth (m)', 'Depth (mm)')}\nP,0,0,2,900,420",
    "Founding level (m)": f"{HEADER},Founding level (m)\nP,0,0,2,1,420,46",
    "Formation level (mAOD)": f"{HEADER},Formation level (mAOD)\nP,0,0,2,1,420,46",
    "Concrete weight (kN)": f"{HEADER},Concrete weight (kN)\nP,0,0,2,1,420,60",
    "Rebar and soil cover": f"{HEADER},Rebar and soil cover\nP,0,0,2,1,420,0.3",
    "which sign": f"{HEADER}\nP,0,0,2,1,-40\nQ,6,0,2,1,-30\nR,12,0,2,1,20",
    "factored": f"{HEADER},Mx ULS (kNm)\nP,0,0,2,1,420,5",
}


@pytest.mark.parametrize("quoted", UNREAD)
def test_what_a_file_says_of_a_load_is_never_passed_over(quoted):
    project = replaced(job([PAD], [SAND]), read_table(UNREAD[quoted].encode(), SCHEDULE))
    (doubt,) = project.stress.doubts
    assert quoted in doubt and verdict(project) == "Incomplete"


def test_ordinary_titles_columns_and_totals_need_no_clearing():
    text = f"""Job 1234, rev B
Unfactored dead + imposed loads (kN)
{HEADER},Pressure (kPa),Grid,Section,Rebar,Uplift?
P,0,0,2,1,420,105,A-1,UC 203x203x46,8T16,No
3T,6,0,2,1,421,106,B-1,UC 254,H12 @ 200,No
Total,6,0,4,2,841,211
"""
    assert verdict(replaced(job([PAD], [SAND]), read_table(text.encode(), SCHEDULE))) == "Pass"


def workbook(comment="", other_sheet=(), title="Reactions", shown="General"):
    book = openpyxl.Workbook()
    book.active.title = title
    book.active.append(HEADER.split(","))
    book.active.append(["P", 0, 0, 2, 1, 420])
    book.active["F2"].number_format = shown
    if comment:
        book.active["F2"].comment = openpyxl.comments.Comment(comment, "Designer")
    book.create_sheet("More").append(other_sheet)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def test_a_workbook_s_comments_and_other_sheets_are_not_passed_over():
    assert not read_table(workbook(other_sheet=["Issued for comment"]), SCHEDULE).doubts()
    assert "Plus 90 & wind" in read_table(workbook("Plus 90 & wind"), SCHEDULE).doubts()[0]
    assert "“More”" in read_table(workbook(other_sheet=["P", -90]), SCHEDULE).doubts()[0]


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
@pytest.mark.parametrize("kind", ["ods", "xls", "xlsx"])
def test_a_comment_and_a_shown_unit_are_found_however_the_workbook_was_saved(kind, tmp_path):
    (tmp_path / "a.xlsx").write_bytes(workbook("Plus 90 & wind", shown='0 "t"'))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "saved", "a.xlsx"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    table = read_table((tmp_path / "saved" / f"a.{kind}").read_bytes(), SCHEDULE)
    assert table.number("load").tolist() == [420e3]
    assert ["“Plus 90 & wind”" in table.doubts()[0], "“t” (shown after" in table.doubts()[1]] == [True, True]


@pytest.mark.parametrize(("shown", "count"), [('0.0" t"', 1), (r"0\ \k\i\p", 1), ('0 "kN"', 0), ('0;(0);"nil"', 0)])
def test_a_unit_in_a_number_format_is_doubted_unless_a_heading_has_it(shown, count):
    assert len(read_table(workbook(shown=shown), SCHEDULE).doubts()) == count


@pytest.mark.parametrize(
    ("name", "count"),
    [("Dead", 1), ("G", 1), ("Imposed", 1), ("pads_ULS", 1), ("Dead + live", 0), ("Pads rev D", 0), ("Sheet1", 0)],
)
def test_a_sheet_or_a_file_that_is_named_for_other_loads_is_doubted(name, count):
    assert len(schedule_doubts(read_table(workbook(title=name), SCHEDULE))) == count
    assert len(use_schedule(job([PAD], [SAND]), schedule(), f"{name}.csv", replace=True).stress.doubts) == count


@pytest.mark.parametrize(("heading", "count"), [("Load G", 1), ("N_G", 1), ("Load (D)", 1), ("Load G+Q", 0), ("N", 0)])
def test_a_load_that_is_headed_with_one_case_is_doubted(heading, count):
    data = f"{HEADER.replace('Load', heading)}\nP,0,0,2,1,420".encode()
    assert len(schedule_doubts(read_table(data, SCHEDULE))) == count


def test_a_blank_moment_is_noted_and_a_nought_is_kept():
    table = schedule("P,0,0,2,1,420,0\nQ,6,0,2,1,420,", ",Moment towards east (kNm)")
    assert [row.moment_x for row in footprints_in(table)] == [0, None]
    assert schedule_notes(table) == ["“Moment towards east (kNm)” is blank for Q, and is taken as none."]


def test_one_moment_given_in_two_ways_must_agree():
    both = ",Moment towards east (kNm),My (kNm)"
    assert footprints_in(schedule("P,0,0,2,1,420,30,30", both))[0].moment_x == 30e3
    with pytest.raises(InputError, match="Line 2 gives one moment in two ways"):
        footprints_in(schedule("P,0,0,2,1,420,30,80", both))


def test_a_load_headed_as_gross_is_gross():
    table = read_table(f"{HEADER.replace('Load', 'Gross load')}\nP,0,0,2,1,420".encode(), SCHEDULE)
    assert [(row.load, row.basis) for row in footprints_in(table)] == [(420e3, "gross")]


def test_pads_named_with_a_p_do_not_turn_a_table_whose_load_is_not_recognised():
    text = f"{HEADER.replace('Load', 'Gk')}\nP1,0,0,2,1,420\nP2,6,0,2,1,420"
    with pytest.raises(InputError, match=r"Its headers are “Column”, “x \(m\)”, “y \(m\)”"):
        read_table(text.encode(), SCHEDULE)


def test_remarks_about_loads_come_first_and_are_not_crowded_out():
    remarks = [*(f"See drg {100 + n}" for n in range(300)), *(f"{n} kN uplift in wind" for n in range(10, 60))]
    rows = "\n".join(f"F{n},{7 * n},0,2,1,420,{remark},3" for n, remark in enumerate(remarks))
    doubts = use_schedule(job([PAD], [SAND]), schedule(rows, ",Remarks,Gk"), "a" * 99, True).stress.doubts
    assert "“10 kN uplift in wind” (line 302)" in doubts[0]
    assert all(f"“{remark}”" in " ".join(doubts) for remark in remarks[300:])
    assert "more remarks that are not applied" in doubts[-2] and "“Gk” is not used" in doubts[-1]


@pytest.mark.parametrize(("shear", "count"), [(30, 1), (0, 0)])
def test_a_shear_is_doubted_since_its_height_above_the_base_is_not_known(shear, count):
    project = replaced(job([PAD], [SAND]), schedule(f"P,0,0,2,1,420,{shear}", ",Hx (kN)"))
    assert sum("underside" in doubt for doubt in project.stress.doubts) == len(project.stress.doubts) == count


@pytest.mark.parametrize(
    ("loads", "is_doubted"),
    [("1.850 350", True), ("1.850 2.100", True), ("125.500 350", False), ("1.850 350.5", False), ("1850 350", False)],
)
def test_a_point_that_may_mark_thousands_holds_back_a_pass(loads, is_doubted):
    rows = "\n".join(f"P{n},{8 * n},0,2.5,1,{load}" for n, load in enumerate(loads.split()))
    doubts = replaced(job([PAD], [SAND]), schedule(rows)).stress.doubts
    assert any("marks thousands" in doubt for doubt in doubts) == is_doubted


@pytest.mark.parametrize(("heading", "count"), [("Uplift load", 1), ("Dead load", 1), ("Load", 0)])
def test_mapping_other_columns_by_hand_keeps_the_doubt_of_a_guess(heading, count):
    data = f"Name,Across (m),Along (m),B (m),{heading} (kN)\nP,0,0,2,120\n".encode()
    options = ReadOptions(columns={"name": 0, "x": 1, "y": 2, "width": 3, "load": 4})
    doubts = read_table(data, SCHEDULE, options).doubts()
    assert sum(heading in doubt for doubt in doubts) == len(doubts) == count


def test_a_bare_d_may_be_the_thickness():
    table = read_table(b"Ref,x (m),y (m),B (m),L (m),D (m),Load (kN)\nP,0,0,2,2,0.6,420", SCHEDULE)
    assert any("not as the thickness" in doubt for doubt in schedule_doubts(table))


def test_an_uplift_that_is_chosen_as_the_load_is_doubted():
    data = b"Name,x (m),y (m),B (m),Tension (kN)\nP,0,0,2,120\n"
    table = read_table(data, SCHEDULE, ReadOptions(columns={"load": 4}))
    assert any("is taken as a downward load" in doubt for doubt in schedule_doubts(table))


@pytest.mark.parametrize(
    ("title", "count"), [("Reactions from Gk", 1), ("Dead loads", 1), ("Reactions from Gk + Qk", 0)]
)
def test_a_title_that_names_only_the_dead_load_is_doubted(title, count):
    data = f"{title}\nRef,x (m),y (m),B (m),Depth (m),Load (kN)\nA1,0,0,2,1,185\nA2,6,0,2,1,200\n".encode()
    assert len(read_table(data, SCHEDULE).doubts()) == count


def test_clearing_one_warning_leaves_the_others_to_hold_back_a_pass():
    project = replaced(job([PAD], [SAND]), schedule("P,0,0,2,1,420,90 kN uplift,7", ",Notes,Zone"))
    unused, uplift = sorted(project.stress.doubts, key=lambda doubt: "uplift" in doubt)
    project = without_footing_doubt(project, unused)
    assert (project.stress.doubts, project.stress.cleared, verdict(project)) == ((uplift,), (unused,), "Incomplete")


def test_a_cleared_warning_stays_on_record_until_the_footings_are_replaced():
    project = replaced(job([PAD], [SAND | {"name": "Sand"}]), schedule("P,0,0,2,1,420,90 kN uplift", ",Notes"))
    project = without_footing_doubt(project, *project.stress.doubts)
    (warning,) = settlement_sheet(Results(project)).warnings
    assert verdict(project) == "Pass" and warning.startswith("Cleared by the designer") and "90 kN uplift" in warning
    assert not settlement_sheet(Results(replaced(project, schedule()))).warnings
