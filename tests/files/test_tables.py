import datetime
import io
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

from engine import InputError, Units
from engine.files import ReadOptions, read_field_log, read_lab_tests, read_table, schemas
from engine.notation import parse_quantity
from engine.project.evaluate.compaction import curve_of
from engine.project.evaluate.inputs import Inputs
from engine.project.imports import field_tests_from, material_from

DATA = Path(__file__).parents[1] / "data"
LOG = "Test,Date,Wet density (kg/m3),Water content (%)\n"


@pytest.mark.parametrize("path", sorted(DATA.glob("proctor_*")), ids=lambda path: path.name)
def test_one_test_saved_five_ways(path):
    (test,), _ = read_lab_tests(path.read_bytes())
    curve = curve_of(Inputs(material_from(test)))
    assert curve.max_dry_density == pytest.approx(1833, abs=4)
    assert curve.optimum_water_content == pytest.approx(0.151, abs=0.003)


def points(data, **options):
    table = read_table(data.encode() if isinstance(data, str) else data, schemas.PROCTOR, ReadOptions(**options))
    return [*table.number("water_content"), *table.number("dry_density")]


EXPECTED = pytest.approx([0.125, 0.14, 1850, 1875])


@pytest.mark.parametrize(
    "text",
    [
        "\ufeffMC (%),DD (kg/m³)\r\n12.5,1850\r\n14,1875",
        "Report 7\n\n\nmoisture|DRY DENSITY\n%|Mg/m3\n12.5|1.85\n\n14|1.875\n|\n",
        'w;Dry density [kg/m3]\n12,5 %;"1.850"\n14 %;1.875\n',
        'Water content,Dry density\n0.125,"1,850"\n0.14,"1,875"\n',
        "sep=;\nWater content, w (%);Dry density in t/m3\n12,5;1,850\n14;1,875\n",
        "Water content (%)\t12.5\t14\nDry density (kg/m3)\t1 850\t1\u00a0875\n",
        "Water content (%)   Dry density (kg/m3)\n  12.5     1850\n  14       1875\n",
        "water_content_pct,dry_density_kg_m3\r12.5,1.85e3\r+14,1875.\r",
        "MC,Dry density\n12.5,1.85 g/cm3\nMC,Dry density\n14,1875 kg/m3\nAverage,1862\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_tables_as_people_save_them(text, encoding):
    assert points(text.encode(encoding)) == EXPECTED


def workbook(kind):
    stream = io.BytesIO()
    if kind == "xls":
        book, percent = xlwt.Workbook(), xlwt.easyxf(num_format_str="0%")
        book.add_sheet("Cover").write(0, 0, "Job 7")
        sheet = book.add_sheet("Log")
    else:
        book = xlsxwriter.Workbook(stream)
        book.add_worksheet("Cover").write(0, 0, "Job 7")
        sheet, percent = book.add_worksheet("Log"), book.add_format({"num_format": "0%"})
    for column, (header, value) in enumerate(
        (("Wet density", 2.1), ("MC (%)", 0.125), ("Oversize (%)", 0.2), ("Date", 46146))
    ):
        sheet.write(2, column + 1, header)
        sheet.write(3, column + 1, value, *[percent] * ("%" in header))
    book.save(stream) if kind == "xls" else book.close()
    return stream.getvalue()


def ods(rows=""):
    cells = "".join(
        f'<table:table-cell office:value-type="string"><text:p>{h}</text:p></table:table-cell>'
        for h in ("Wet density", "MC (%)", "Oversize (%)", "Date")
    )
    values = (
        ('float" office:value="2.1', "2.1"),
        ('percentage" office:value="0.125', "13%"),
        ('percentage" office:value="0.2', "20%"),
        ('date" office:date-value="2026-05-04', "4/5/26"),
    )
    data = "".join(
        f'<table:table-cell office:value-type="{value}"><text:p>{shown}</text:p></table:table-cell>'
        for value, shown in values
    )
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
    )
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f'<office:document-content {spaces}><office:body><office:spreadsheet><table:table table:name="Log">'
            f"<table:table-row>{cells}</table:table-row><table:table-row{rows}>{data}</table:table-row></table:table>"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return stream.getvalue()


def check_workbook(data):
    (test,) = field_tests_from(read_field_log(data))
    assert (test.wet_density, test.water_content, test.oversize, test.date) == (2100, 0.125, 0.2, "2026-05-04")


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_workbooks_with_percent_formats_and_a_later_sheet(kind):
    check_workbook(ods() if kind == "ods" else workbook(kind))


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_a_workbook_saved_by_libreoffice(tmp_path):
    (tmp_path / "log.xlsx").write_bytes(workbook("xlsx"))
    subprocess.run(
        [
            "soffice",
            f"-env:UserInstallation={tmp_path.as_uri()}/profile",
            "--headless",
            "--convert-to",
            "ods",
            "log.xlsx",
        ],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    check_workbook((tmp_path / "log.ods").read_bytes())


@pytest.mark.parametrize(
    "date",
    [
        "2026-05-04",
        "2026/5/4",
        "4 May 2026",
        "May 4th, 2026",
        "04-MAY-26",
        "04.05.2026",
        "20260504",
        "46146",
        "Mon 4 May 2026 14:30",
        "2026-05-04T08:00:00Z",
    ],
)
def test_dates(date):
    assert read_field_log(f'{LOG}1,"{date}",2000,12\n'.encode()).text("date") == [datetime.date(2026, 5, 4).isoformat()]


def test_what_is_truly_ambiguous_is_asked_and_what_the_column_settles_is_said():
    def asked(call):
        with pytest.raises(InputError) as question:
            call()
        return question.value.field

    dated = f"{LOG}1,04/05/2026,2000,12\n".encode()
    assert asked(lambda: read_field_log(dated)) == "day_first"
    assert read_field_log(dated, ReadOptions(day_first=False)).text("date") == ["2026-04-05"]
    settled = read_field_log(dated + b"2,13/05/2026,2000,12\n")
    assert settled.text("date")[0] == "2026-05-04" and "day first" in settled.notes[0]
    sections = b'Station (m),Cut (m2),Fill (m2)\n0,"1,850",0\n10,0,0\n'
    assert asked(lambda: read_table(sections, schemas.SECTIONS)) == "decimal"
    assert read_table(sections, schemas.SECTIONS, ReadOptions(decimal=".")).number("cut_area")[0] == 1850
    assert asked(lambda: read_table(b"Station,Cut,Fill\n0+00,5,0\n1+00,0,5\n", schemas.SECTIONS)) == "units"
    assert asked(lambda: points("MC (%),Dry density (kg/m3)\n12.5,1.85\n")) == "units"
    assert asked(lambda: points("MC (%),DD,DD\n12.5,1850,1700\n")) == "columns"
    assert asked(lambda: points("a,b\n12.5,1850\n")) == "columns"
    assert points("12.5,1850\n14,1875\n", columns={"water_content": 0, "dry_density": 1}) == EXPECTED
    assert "read as pcf" in read_table(b"MC (%),DD\n12.5,115\n", schemas.PROCTOR).notes[0]


def test_a_bad_row_is_named_by_line_and_kept():
    table = read_field_log(f"{LOG}1,,2000,12\n\n2,,20x0,12\n3,,2000,12,5\n".encode())
    assert [text[:6] for text in table.problems().values()] == ["Line 4", "Line 5"]
    assert [test.wet_density for test in field_tests_from(table)] == [2000, "20x0", "see line 5"]


def test_a_log_of_raw_sand_cone_readings():
    text = b"Test,Sand used (g),Sand in cone (g),Sand density (pcf),Wet soil (g),MC (%)\n1,870,322,98,750,13.8\n"
    assert field_tests_from(read_field_log(text))[0].wet_density / 16.018463 == pytest.approx(134.12, abs=0.005)


@pytest.mark.parametrize(
    "schema",
    [schemas.PROCTOR, schemas.FIELD_LOG, schemas.SECTIONS, schemas.VERTICES, schemas.LEVELS, schemas.SURVEY_POINTS],
    ids=lambda s: s.name,
)
@pytest.mark.parametrize("units", [Units(), Units("US"), Units("SI", True)], ids=str)
def test_every_template_reads_back(schema, units):
    for key, values in read_table(schema.template(units).encode(), schema).numbers.items():
        assert values == pytest.approx(schema[key].example, rel=1e-4)


def test_limits():
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/big.xml", "w") as member,
    ):
        for _ in range(301):
            member.write(bytes(10**6))
    stray = io.BytesIO()
    with xlsxwriter.Workbook(stray) as book:
        book.add_worksheet().write(150_000, 16_000, "x")
    for data, message in (
        (bytes(50_000_001), "50 MB"),
        ((LOG + "1,,2,3\n" * 200_001).encode(), "200,000 rows"),
        (packed.getvalue(), "unpacks to more than"),
        (stray.getvalue(), "stray cells"),
        (ods(' table:number-rows-repeated="900000"'), "200,000 rows"),
        (b"", "empty"),
    ):
        with pytest.raises(InputError, match=message):
            read_field_log(data)


@pytest.mark.parametrize(
    ("text", "kind", "value"),
    [
        ("3,5", "length", 3.5),
        ("12 m", "length", 12),
        ("1.234,5", "volume", 1234.5),
        ("1'200", "volume", 1200),
        ("−2", "length", -2),
        ("12+50", "station", 1250),
        ("1+250.5", "station", 1250.5),
        ("1/30 ft3", "sample_volume", 0.3048**3 / 30),
        ("17.2 kN/m³", "density", 17_200 / 9.80665),
    ],
)
def test_typed_numbers(text, kind, value):
    assert parse_quantity(text, kind, Units())[0] == pytest.approx(value)


@pytest.mark.parametrize("text", ["", "abc", "1.2.3", "nan", "1e999", "5 tons", "3 4", "12 kPa"])
def test_text_that_is_no_mass_is_refused(text):
    with pytest.raises(InputError):
        parse_quantity(text, "mass", Units())


def test_a_stray_byte_a_code_fence_and_names_saved_as_decimals():
    text = f"```csv\n{LOG[:-1]},Retest of,Lot\n1,,2000,12,,Côte été\n2,,2000,12,1.0,#\n```\n"
    table = read_field_log(text.encode().replace(b"#", b"\xff"))
    assert (table.text("retest_of"), table.text("lot")[0]) == (["", "1"], "Côte été")
