"""Two field tests on many forms. By hand: 124.0/1.097/120.5 = 93.8 %, and 131.5/1.114/120.5 = 98.0 %.

In metric, 1986/1.097 = 1810 and 2106/1.114 = 1891, against 1930. In these sheets " / " ends a line.
"""

import pytest

from engine import InputError
from engine.files import ReadOptions, read_field_log
from engine.project import Project, Results, dump_project, load_project
from engine.project.imports import add_field_tests
from engine.project.provenance import remembered
from tests.files.workbooks import as_bytes, xlsx


def judged(sheet, **options):
    table = read_field_log(as_bytes(sheet), ReadOptions(**options))
    return Results(add_field_tests(Project(), table)).field_log()


def rows(header, *lines):
    return " / ".join([header, *lines])


US = ("1,124.0,9.7,113.0,120.5,93.8", "2,131.5,11.4,118.0,120.5,98.0")
METRIC = ("1;1,986;9,7;1,810;1,930;93,8", "2;2,106;11,4;1,891;1,930;98,0")
CLEAR = [
    rows("Test #,Wet Density (pcf),Moisture %,Dry Density (pcf),Proctor (pcf),% Proctor", *US),
    rows("Test No.,Wet Unit Wt. (pcf),% Moist.,Dry Unit Wt. (pcf),Max. Dry Unit Wt. (pcf),% of Max. Dry Unit Wt.", *US),
    rows("No,In-Place Wet Density pcf,In-Place Moisture,In-Place Dry Density pcf,Lab MDD pcf,Percent Compaction", *US),
    rows("Shot,WD,%M,DD,PR,%PR", *US),
    rows("Test,Wet Dens,MC,Dry Dens,MDD,% MDD", *US),
    rows("Test,γ wet (lb/ft3),w (%),γd (lb/ft3),γd max (lb/ft3),RC (%)", *US),
    rows("Test,Field Wet Density,Field Moisture Content,Field Dry Density,Standard Proctor Density,Rel. Comp.", *US),
    rows("Test,Wet density,Water content,Dry density,Benchmark,Compaction (%)", *US),
    rows("Test,Wet density,Water content,Dry density,Max dry density,Max dry density (%)", *US),
    rows("Sl. No.;Bulk density (g/cc);Water content (%);FDD (g/cc);MDD (g/cc);Degree of compaction (%)", *METRIC),
    rows(
        "Test ref;Bulk density Mg/m3;Moisture content %;Dry density Mg/m3;Max dry density Mg/m3;Relative compaction %",
        *METRIC,
    ),
    rows(
        "Ensayo N°;Densidad húmeda (g/cm3);Humedad (%);Densidad seca (g/cm3);Densidad máxima seca (g/cm3);% Compactación",
        *METRIC,
    ),
    rows("Prueba;Peso volumétrico húmedo;Contenido de agua;Peso volumétrico seco;PVSM;Grado de compactación", *METRIC),
    rows(
        "Furo;Massa específica úmida;Umidade (%);Massa específica aparente seca;Densidade máxima de laboratório;Grau de compactação (%)",
        *METRIC,
    ),
    rows(
        "Essai n°;Masse volumique humide (t/m3);Teneur en eau (%);Masse volumique sèche (t/m3);ρd OPN (t/m3);Taux de compactage (%)",
        *METRIC,
    ),
    rows(
        "Versuch Nr.;Feuchtdichte [g/cm³];Wassergehalt [%];Trockendichte [g/cm³];Proctordichte [g/cm³];Verdichtungsgrad DPr [%]",
        *METRIC,
    ),
    rows(
        "No. Titik;Berat isi basah (gr/cm3);Kadar air (%);Berat isi kering (gr/cm3);Berat isi kering maksimum (gr/cm3);Derajat kepadatan (%)",
        *METRIC,
    ),
    "Test,% Max Dry Density,Dry density (pcf),Proctor No.,Proctor (pcf) / 1,93.8,113.0,101,120.5 / 2,98.0,118.0,101,120.5",
    "Test,Curve #,Dry density (pcf),Max density (pcf) / 1,112,113.0,120.5 / 2,112,118.0,120.5",
    "Test,Dry density (lab) pcf,Dry density (field) pcf / 1,120.5,113.0 / 2,120.5,118.0",
    "Test,WD,DD,M,%M,PR / 1,124.0,113.0,11.0,9.7,120.5 / 2,131.5,118.0,13.5,11.4,120.5",
    "Test,WD (pcf),M (pcf),PR (pcf) / 1,124.0,11.0,120.5 / 2,131.5,13.5,120.5",
    "Project:,Mill Lane / Maximum dry density:,120.5,pcf /  / Test,Dry density (pcf) / 1,113.0 / 2,118.0 / Average,115.5",
    "MDD = 120.5 pcf / Test,Wet density (pcf),Moisture (%) / 1,124.0,9.7 / 2,131.5,11.4 / Tested by: AB",
    "Test,Dry density (pcf),Max dry density (pcf) / 1,113.0,120.5 / 2,118.0,〃",
    ",Field,,Laboratory, / Test,Dry density,Moisture,Dry density,Moisture / ,pcf,%,pcf,% / 1,113.0,9.7,120.5,11 / 2,118.0,11.4,120.5,11",
    "Test no.,1,2 / Wet density (pcf),124.0,131.5 / Moisture (%),9.7,11.4 / Max dry density (pcf),120.5,120.5 / Compaction (%),93.8,98.0",
    "Test,Wet density (kg/m3),Tin (g),Tin + wet soil (g),Tin + dry soil (g),MDD (kg/m3) / 1,1986,20,129.7,120,1930 / 2,2106,20,131.4,120,1930",
    "Sand density (g/cm3),1.40 / Sand in cone (g),1500 / Test,Jar + sand before (g),Jar + sand after (g),Wet soil from hole (g),"
    "Moisture (%),MDD (g/cm3) / 1,7000,4100,1986,9.7,1.93 / 2,7000,4100,2106,11.4,1.93",
    "Test,Dry density (pcf),MDD (pcf),Corrected MDD (pcf),% Oversize / 1,113.0,114.0,120.5,18 / 2,118.0,114.0,120.5,18",
    "Curve No.,Soil,MDD (pcf) / 1,Clay,110.0 / 2,Gravel,120.5 /  / Test,Curve No.,DD (pcf) / 1,2,113.0 / 2,2,118.0",
    "Test,Proctor ID,DD (pcf) / 1,B,113.0 / 2,B,118.0 /  / Proctor ID,MDD (pcf),OMC (%) / A,110.0,15 / B,120.5,11",
    "Curve,A,B / MDD (pcf),110.0,120.5 / OMC (%),15,11 /  / Test,Curve,DD (pcf) / 1,B,113.0 / 2,B,118.0",
    "Curve A,MDD (pcf),110.0 / Curve B,MDD (pcf),120.5 / Test,DD (pcf),Curve / 1,113.0,B / 2,118.0,B",
    "Test,DD (kg/m3) / 1,1810 / MDD (kg/m3),1930 /  / Test,DD (kg/m3) / 2,1959 / MDD (kg/m3),2000",
    "Test,DD (pcf),MDD (pcf) / 1,113.0,120.5 /  / Test,Lot,WD (pcf),%M,MDD (pcf) / 2,A,131.5,11.4,120.5",
    "Test,DD,MDD,Compaction % (min 95%) / 1,113.0,120.5,93.8 / 2,118.0,120.5,97.9",
    "Test,DD,MDD,Relative compaction (%) Spec 95% / 1,113.0,120.5,93.8 / 2,118.0,120.5,97.9",
    "Specification:,Clause 612 / Average compaction 96% / Test,DD,MDD / 1,113.0,120.5 / 2,118.0,120.5",
    "MDD = 1.93 g/cc,OMC = 12 % / No,Cutter + soil (g),Cutter (g),Volume (cc),w (%) / 1,2966,980,1000,9.7 / 2,3086,980,1000,11.4",
    "Test,Hole volume (cm3),Wet soil + bag (g),Bag (g),w (%),MDD (g/cm3) / 1,1000,2106,120,9.7,1.93 / 2,1000,2226,120,11.4,1.93",
    xlsx(
        [
            ["Test", "In place", "", "Proctor", ""],
            ["", "Dry density (pcf)", "w (%)", "Dry density (pcf)", "w (%)"],
            [1, 113, 9.7, 120.5, 11],
            [2, 118, 11.4],
        ],
        [(0, 0, 1, 0), (0, 1, 0, 2), (0, 3, 0, 4), (2, 3, 3, 3), (2, 4, 3, 4)],
    ),
]


@pytest.mark.parametrize("sheet", CLEAR, ids=range(len(CLEAR)))
def test_a_clear_sheet_is_read_without_a_warning(sheet):
    log = judged(sheet)
    assert 100 * log.relative_compaction == pytest.approx([93.8, 97.95], abs=0.06)
    assert (log.status, log.warnings) == (["Fail", "Pass"], [])


@pytest.mark.parametrize(
    ("sheet", "warning"),
    [
        ("Test,DD,MDD,% Compaction / 1,113.0,120.5,96.8 / 2,118.0,120.5,97.9", "Test 1: The sheet gives 96.8 %"),
        ("Test,DD,MDD,P/F / 1,113.0,120.5,P / 2,118.0,120.5,P", "Test 1: The sheet says Pass"),
        ("Ensayo,DD,MDD,Resultado / 1,113.0,120.5,No cumple / 2,118.0,120.5,No cumple", "Test 2: The sheet says Fail"),
        ("Test,DD,MDD / 1,113.0*,120.5 / 2,118.0,120.5 / * soft spot", "Test 1: The dry density is starred"),
        ("Test,DD,MDD,Remarks / 1,113.0,120.5, / 2,118.0,120.5,VOID - not seated", "Test 2: Its remark"),
        ("Test,DD,MDD,Max air voids (%) / 1,113.0,120.5,5 / 2,118.0,120.5,5", "Max air voids"),
        ("Test,DD,MDD,Required (%) / 1,113.0,120.5,98 / 2,118.0,120.5,", "blank on line 3"),
        (
            "Test,DD,MDD,OMC,Moisture spec,Result / 1,113.0,120.5,11,±2%,Fail / 2,118.0,120.5,11,±2%,Pass",
            "Moisture spec",
        ),
        ("Test,DD,MDD,Stone factor / 1,113.0,120.5,1.04 / 2,118.0,120.5,1.02", "Stone factor"),
        ("Test,DD,MDD,Passing 3/4 in (%) / 1,113.0,120.5,80 / 2,118.0,120.5,75", "Passing"),
        ("Test,WD,%M,DD,MDD / 1,124.0,9.7,116.0,120.5 / 2,131.5,11.4,118.0,120.5", "Test 1: The dry density given"),
    ],
)
def test_a_doubt_stays_with_the_result(sheet, warning):
    project = add_field_tests(Project(), read_field_log(as_bytes(sheet)), "log.csv")
    log = Results(load_project(dump_project(project))).field_log()
    assert log.status == ["Fail", "Pass"]
    assert any(warning in text for text in log.warnings), log.warnings


@pytest.mark.parametrize(
    "sheet",
    [
        "Test,DD,MDD,Spec (%) / 1,113.0,120.5,90 / 2,118.0,120.5,100",
        "Test,DD,MDD,Min. % Compaction / 1,113.0,120.5,≥ 90 / 2,118.0,120.5,100 min",
        "Test,DD,MDD,% Compaction,% Req'd / 1,113.0,120.5,93.8,90 / 2,118.0,120.5,97.9,100",
        "Test,DD,MDD,Compactación requerida / 1,113.0,120.5,90% / 2,118.0,120.5,100%",
        "Fill shall reach 90% of maximum / Test,DD,MDD / 1,113.0,120.5 / Top layer: not less than 100% / 2,118.0,120.5",
        "Required compaction:,90 % / Test,DD,MDD / 1,113.0,120.5 / Required compaction:,100 % / 2,118.0,120.5",
    ],
)
def test_a_sheets_own_limit_is_used(sheet):
    log = judged(sheet)
    assert log.status == ["Pass", "Fail"]
    assert any("90 % from the log" in warning for warning in log.warnings)


@pytest.mark.parametrize(
    "heading",
    ["% Rock", "+4 (%)", "> 20 mm (%)", "+3/4 in (%)", "Retained on No. 4 (%)", "Gravel content", "Überkorn [%]"],
)
def test_oversize_corrects_the_maximum(heading):
    log = judged(f"Test,Dry density (kg/m3),MDD (kg/m3),{heading} / 1,1891,1930,20")
    assert log.relative_compaction[0] == pytest.approx(1891 * (0.8 / 1930 + 0.2 / 2650))


@pytest.mark.parametrize("cell", [("=NA()", "#N/A"), ("=1/0", "#DIV/0!"), ("=A1*2", "")])
def test_an_error_cell_is_not_a_blank(cell):
    table = read_field_log(xlsx([["Test", "DD (pcf)", "MDD (pcf)"], [1, 113, 120.5], [2, 118, cell]]))
    assert table.fill_blanks("max_dry_density", 1800) == 0
    assert Results(add_field_tests(Project(), table)).field_log().status == ["Fail", "Not judged"]


def test_two_candidates_are_told_apart_by_the_numbers_or_asked_about():
    sheet = "Test,Dry density A,Dry density B,MDD{} / 1,119.0,113.0,120.5{} / 2,121.0,118.0,120.5{}"
    assert judged(sheet.format(",% Comp", ",93.8", ",97.9")).status == ["Fail", "Pass"]
    with pytest.raises(InputError, match=r"Dry density A.*Dry density B.*Choose one"):
        judged(sheet.format("", "", ""))


def test_the_reading_names_every_column():
    reading = read_field_log(b"Test,Tech,DD (pcf),MDD (kg/m3),% MDD\n1,AB,113.0,1930,93.8\n").reading.as_json()
    assert [(use["quantity"], use["column"], use["unit"], use["role"]) for use in reading["used"]] == [
        ("name", 1, "", "used"),
        ("dry_density", 3, "pcf", "used"),
        ("max_dry_density", 4, "kg/m³", "used"),
        ("reported_compaction", 5, "%", "check"),
    ]
    assert reading["unused"] == [{"column": 2, "heading": "Tech"}]


@pytest.mark.parametrize(
    "sheet", ["Koe,Kuiva,Verrokki / 1,{},1930 / 2,1891,1930", "Koe,1,2 / Kuiva,{},1891 / Verrokki,1930,1930"]
)
def test_a_mapping_is_remembered_for_the_next_file_with_those_headers(sheet):
    by_hand = ReadOptions(columns={"name": 0, "dry_density": 1, "max_dry_density": 2})
    project = add_field_tests(Project(), read_field_log(as_bytes(sheet.format(1810)), by_hand))
    options = remembered(load_project(dump_project(project)), "field tests")
    assert list(read_field_log(as_bytes(sheet.format(1850)), options).number("dry_density")) == [1850, 1891]
    with pytest.raises(InputError, match="No column"):
        read_field_log(b"Koe,Muu,Verrokki\n1,1850,1930\n", options)


def test_the_stones_own_gravity_is_used():
    log = judged("Test,Dry density (kg/m3),MDD (kg/m3),Oversize (%),Oversize Gs / 1,1891,1930,20,2.3")
    assert log.relative_compaction[0] == pytest.approx(1891 * (0.8 / 1930 + 0.2 / 2300))


def test_a_curve_that_is_not_listed_is_not_guessed():
    curves = "Curve,MDD (pcf) / A,110.0 / B,120.5 /  / "
    assert judged(curves + "Test,Curve,DD (pcf) / 1,A,113.0 / 2,C,118.0 / 3,,118.0").status == [
        "Pass",
        "Not judged",
        "Not judged",
    ]
    log = judged(curves + "Test,DD (pcf) / 1,113.0 / 2,118.0")
    assert log.status == ["Not judged"] * 2 and any("line 1 is not used" in warning for warning in log.warnings)


@pytest.mark.parametrize(
    "sheet",
    [
        "Test,DD,MDD,Retest No. / 1,113,120.5, / 2,113,120.5, / 2,118,120.5,1",
        "Test,DD,MDD,Retest No. / 1,113,120.5, / 2,113,120.5, / 2R,118,120.5,1",
        "Test,DD,MDD,Retest No. / 1,113,120.5, / 2,113,120.5,3 / 3,118,120.5,",
        "Test,DD,MDD,Retest No. / 1,113,120.5, / 2,113,120.5, / 3,118,120.5,2",
        "Test,DD,MDD,Remarks / 1,113,120.5, / 2,113,120.5,see retest 3 / 3,118,120.5,Retest of #2",
    ],
    ids=["a count", "a count and a suffix", "points on", "points back", "in words"],
)
def test_a_retest_closes_its_own_test(sheet):
    assert judged(sheet).status == ["Fail", "Closed", "Pass"]
