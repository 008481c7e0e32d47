"""One compaction test on many forms, each made here from the same five points."""

import pytest

from engine.files import read_lab_tests
from engine.files.efforts import effort_named
from engine.project import Project, Results, set_value
from engine.project.imports import as_dry, replace_points
from engine.sheets.compaction import compaction_sheet
from tests.files.workbooks import as_bytes, xlsx

POINTS = [(8, 1780), (10, 1850), (12, 1885), (14, 1860), (16, 1790)]
MOULD, VOLUME = 4200, 944


def cells(n, w, dry):
    wet = dry * (1 + w / 100)
    soil = wet * VOLUME / 1000
    values = {
        "n": n,
        "w": w,
        "dry": dry,
        "g": dry / 1000,
        "wet": round(wet),
        "wg": round(wet / 1000, 3),
        "soil": round(soil),
    }
    values |= {
        "full": round(MOULD + soil),
        "m": MOULD,
        "v": VOLUME,
        "added": 2 * n,
        "zav": round(2700 / (1 + 0.027 * w)),
    }
    values |= {"t": 20, "td": 120, "tw": 120 + w, "w1": w - 0.4, "w2": w + 0.4, "tw1": 119.6 + w, "tw2": 120.4 + w}
    return values | {"id": f"T{n + 30}", "mw": w, "ms": 100, "net": 100 + w, "": ""}


def table(columns):
    """Columns are written "heading=key|heading=key"."""
    pairs = [column.rsplit("=", 1) for column in columns.split("|")]
    return [
        [heading for heading, _ in pairs],
        *([cells(n, *p)[key] for _, key in pairs] for n, p in enumerate(POINTS, 1)),
    ]


def sideways(columns):
    return [list(row) for row in zip(*table(columns), strict=True)]


def text(*blocks):
    return "\n".join("\t".join(map(str, row)) for block in blocks for row in block).encode()


def two_rows_a_trial():
    rows = [["Trial", "Mould + soil (g)", "Tin (g)", "Tin + wet (g)", "Tin + dry (g)"]]
    for n, point in enumerate(POINTS, 1):
        c = cells(n, *point)
        rows += [[n, c["full"], 20, c["tw1"], 120], ["", "", 20, c["tw2"], 120]]
    return [["Mould mass (g)", MOULD], ["Mould volume (cm3)", VOLUME], [], *rows]


def two_columns_a_trial():
    rows = [
        ["Trial no."],
        ["Mass of mould + wet soil (g)"],
        ["Mass of can (g)"],
        ["Can + wet soil (g)"],
        ["Can + dry soil (g)"],
    ]
    for n, point in enumerate(POINTS, 1):
        c = cells(n, *point)
        for row, pair in zip(rows, ([n, ""], [c["full"], ""], [20, 20], [c["tw1"], c["tw2"]], [120, 120]), strict=True):
            row += pair
    return [["Mass of mould (g)", MOULD], ["Volume of mould (cm3)", VOLUME], [], *rows]


BLOCK = [["Compaction test"], ["Mass of mould", MOULD, "g", "", "Volume of mould", VOLUME, "cm3"], []]
SHEETS = [
    text(table("Trial=n|Water added (%)=added|Moisture content (%)=w|Dry density (kg/m3)=dry")),
    text(table("Point=n|Assumed w (%)=added|Actual w (%)=w|Wet density=wet|Dry density=dry|ZAV density=zav")),
    text(table("Target moisture %=added|Moisture %=w|Dry density g/cc=g|Dry density at 100% saturation=zav")),
    text(table("No.=n|w1 (%)=w1|w2 (%)=w2|Average w (%)=w|Dry density (Mg/m3)=g")),
    text(table("Moisture 1 (%)=w1|Moisture 2 (%)=w2|Bulk density (Mg/m3)=wg")),
    text(
        table("Wet density=wet|Tin A (g)=t|Tin A + wet=tw1|Tin A + dry=td|Tin B (g)=t|Tin B + wet=tw2|Tin B + dry=td")
    ),
    text(
        BLOCK,
        table(
            "Trial=n|Mould + soil (g)=full|Container no.=id|Container (g)=t|Container + wet soil (g)=tw|Container + dry soil (g)=td"
        ),
    ),
    text([["Mould mass: 4200 g"], ["Mould volume: 944 cm3"]], table("Trial=n|Mould + soil (g)=full|w (%)=w")),
    text(
        [["Mould mass (g)", "Mould volume (cm3)"], [MOULD, VOLUME], []], table("Trial=n|Mould + soil (g)=full|w (%)=w")
    ),
    text(
        BLOCK,
        sideways(
            "Test number=n|Mass of mould + base + compacted specimen (m2) g=full|Mass of compacted specimen (m2 - m1) g=soil|"
            "Bulk density Mg/m3=wg|Container No.=id|Moisture content (w) %=w|Dry density Mg/m3=g"
        ),
    ),
    text(
        sideways(
            "Determination No.=n|Weight of mould, W1 (g)=m|Weight of mould + compacted soil, W2 (g)=full|Volume of mould (cc)=v|"
            "Weight of water (g)=mw|Weight of dry soil (g)=ms|Water content (%)=w|Dry density (g/cc)=g"
        )
    ),
    text(
        sideways(
            "Punto=n|Peso molde + suelo húmedo (g)=full|Peso del molde (g)=m|Volumen del molde (cm3)=v|Peso tara + suelo húmedo (g)=tw|"
            "Peso tara + suelo seco (g)=td|Peso de la tara (g)=t"
        )
    ),
    text(
        sideways(
            "Ponto=n|Água adicionada (%)=added|Cilindro + solo úmido (g)=full|Peso do cilindro (g)=m|Volume do cilindro (cm³)=v|Umidade (%)=w"
        )
    ),
    text(table("Essai=n|Eau ajoutée (%)=added|Teneur en eau (%)=w|Densité sèche=g")),
    text(table("Versuch=n|Wassergehalt w [%]=w|Feuchtdichte [g/cm³]=wg|Trockendichte [g/cm³]=g")),
    text(
        sideways(
            "Percobaan=n|Berat cetakan + tanah basah (gr)=full|Berat cetakan (gr)=m|Isi cetakan (cm3)=v|Kadar air (%)=w"
        )
    ),
    text(table("Trial=n|Moisture (%)=w|Dry density (kg/m3)=dry"), [["Optimum", 12.2, 1886], ["Checked by", "AB"]]),
    text(table("Trial=n|Moisture (%)=w|Dry density (kg/m3)=dry"), [[], ["MDD (kg/m3)", 1886], ["OMC (%)", 12.2]]),
    text(table("Trial=n|Moisture (%)=w|Dry density (kg/m3)=dry"), [["Average", 12, 1833]]),
    text(table("Trial=n|Moisture (%)=w|Dry density (kg/m3)=dry"), [["Peak", 12.2, 1886]]),
    text(
        table("Trial=n|Wet density (kg/m3)=wet"),
        [[], ["Moisture"]],
        table("Trial=n|Tin (g)=t|Tin + wet (g)=tw|Tin + dry (g)=td"),
    ),
    text(
        [["ENSAIO NBR 7182"]],
        table("Ponto=n|Densidade úmida=wg|Cápsula + solo + água (g)=tw|Cápsula + solo (g)=td|Tara (g)=t|Umidade (%)=w"),
    ),
    text(table("Trial=n|Wet density (kg/m3)=wet|Wet mass (g)=net|Dry mass (g)=ms")),
    text(two_rows_a_trial()),
    text(two_columns_a_trial()),
    xlsx(two_columns_a_trial(), [(r, c, r, c + 1) for r in (3, 4) for c in range(1, 11, 2)]),
    xlsx(two_rows_a_trial(), [(r, c, r + 1, c) for r in range(4, 14, 2) for c in (0, 1)]),
]


def points_of(test):
    return [
        value for point in map(as_dry, test.points) for value in (1e4 * point["water_content"], point["dry_density"])
    ]


EXPECTED = pytest.approx([value for w, dry in POINTS for value in (100 * w, dry)], abs=1.5)


@pytest.mark.parametrize("sheet", SHEETS, ids=range(len(SHEETS)))
def test_one_test_on_any_form(sheet):
    (test,), _ = read_lab_tests(sheet)
    assert (points_of(test), test.warnings) == (EXPECTED, [])


PLAIN = table("Trial=n|Moisture (%)=w|Dry density (kg/m3)=dry")
SEVERAL = [
    text([["Pit A"]], PLAIN, [[], ["Pit B"]], PLAIN),
    text([["Sample:", "Pit A"]], PLAIN, [["Sample:", "Pit B"]], PLAIN),
    text(PLAIN, PLAIN[1:]),
    text([row[1:] for row in PLAIN], [[]], [row[1:] for row in PLAIN[1:]]),
    text([["Standard", "", "", "", "Modified"]], [[*row, "", *row] for row in PLAIN]),
    text([["Pit A"]], zip(*PLAIN, strict=True), [[], ["Pit B"]], zip(*PLAIN, strict=True)),
    text([["Effort", *PLAIN[0]]], ([effort, *row] for effort in ("Standard", "Modified") for row in PLAIN[1:])),
]


@pytest.mark.parametrize("sheet", SEVERAL, ids=range(len(SEVERAL)))
def test_several_tests_on_one_sheet(sheet):
    tests, _ = read_lab_tests(sheet)
    assert list(map(points_of, tests)) == [EXPECTED, EXPECTED]


def test_a_slip_in_the_sheets_arithmetic_is_named_by_row_and_stays_with_the_curve():
    rows = table("Moisture (%)=w|Wet density (kg/m3)=wet|Dry density (kg/m3)=dry")
    rows[3][2] = 1985
    (test,), _ = read_lab_tests(text(rows))
    assert points_of(test) == EXPECTED
    project = replace_points(Project(), 0, test, "pit.csv")
    (warning,) = compaction_sheet(Results(project)).warnings
    assert warning.startswith("pit.csv: Line 4: the sheet's dry density is 1,985")
    assert not compaction_sheet(Results(set_value(project, "materials.0.doubts", ()))).warnings


def test_oversize_in_an_ags_file_is_reported():
    ags = '"GROUP","CMPG" / "HEADING","LOCA_ID","CMPG_375","CMPG_200","CMPG_MAXD" / "UNIT","","%","%","Mg/m3" / "DATA","TP1","4","17","1.9"'
    (test,), _ = read_lab_tests(as_bytes(ags))
    assert list(test.retained.values()) == pytest.approx([0.04, 0.17])
    assert "17 % retained on 20 mm" in test.warnings[0]


@pytest.mark.parametrize(
    ("words", "effort"),
    [
        ("British Standard heavy", "bs_heavy"),
        ("BS1377 Part 4, 2.5kg rammer, CBR mould", "bs_light_large"),
        ("AASHTO T 99, 2.5 kg", "standard"),
        ("AASHTO T180 Method D (4.54 kg)", "modified_large"),
        ("Standard Proctor", "standard"),
        ("Proctor modificado", "modified"),
        ("IS 2720 Part 8, heavy", "is_heavy"),
        ("Indian Standard light", "is_light"),
        ("Australian Standard", "other"),
        ("BS vibrating hammer", "other"),
        ("4.5 kg", "other"),
        ("standard and modified", "other"),
    ],
)
def test_a_test_is_named_only_where_the_words_name_it(words, effort):
    assert effort_named(words) == effort
