from pathlib import Path

from engine.files import read_field_log, read_lab_tests

AGS4 = (Path(__file__).parents[1] / "data" / "lab.ags").read_bytes()
AGS3 = b""""**CMPG"
"*HOLE_ID","*SAMP_TOP",
"*CMPG_REM","*CMPG_MAXD"
"<UNITS>","m","","Mg/m3"
"BH1","0.5","A long",""
"<CONT>",""," remark","1.80"

"**CMPT"
"*HOLE_ID","*SAMP_TOP","*CMPT_MC","*CMPT_DDEN"
"<UNITS>","m","%","kg/m3"
"BH1","0.500","12","1790"
"BH1","0.500","14"
"""


def test_a_bad_test_or_a_broken_group_does_not_stop_the_others():
    (good, bad), _ = read_lab_tests(AGS4)
    assert (good.name, len(good.points), good.specific_gravity, good.max_dry_density) == ("TP1 1.00 m", 5, 2.66, 1830)
    assert good.warnings == ["The particle density is assumed, not measured."]
    assert bad.warnings == ["Line 19: dry density “oops” cannot be read. That point is left out."]


def test_version_3_with_continued_lines():
    (test,), notes = read_lab_tests(AGS3)
    assert (test.max_dry_density, test.points) == (1800, [{"dry_density": 1790, "water_content": 0.12}])
    assert notes == ["Line 12 has 3 fields under 4 headings and is left out."]


def test_field_tests():
    table = read_field_log(AGS4)
    assert (table.text("name"), table.text("date"), *table.number("wet_density")) == (
        ["TP1 0.30 1"],
        ["2026-05-04"],
        2050,
    )
