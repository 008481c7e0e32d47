import json
from pathlib import Path

import pytest

from engine.cli import main
from engine.project import SAMPLES, dump_project
from tests.surfaces import landxml

DATA = Path(__file__).parents[1] / "data"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("ell.wkt").write_text("POLYGON ((0 0, 6 0, 6 2, 2 2, 2 5, 0 5, 0 0))")
    Path("ground.xml").write_bytes(landxml(lambda x, y: 0.02 * x))
    Path("design.xml").write_bytes(landxml(lambda x, y: 1.5, 3))
    Path("job.json").write_bytes(dump_project(SAMPLES["Road embankment"]()))

    def command(*words):
        status = main([*map(str, words), "--json"])
        printed = capsys.readouterr()
        assert status == (0 if printed.out else 2)
        return json.loads(printed.out) if printed.out else printed.err

    return command


def test_proctor(run):
    good, bad = run("proctor", DATA / "lab.ags")
    assert (good["max_dry_density_kg_m3"], good["optimum_water_content_percent"]) == (
        pytest.approx(1833, abs=4),
        pytest.approx(15.1, abs=0.3),
    )
    assert (bad["id"], bad["max_dry_density_kg_m3"], bad["optimum_water_content_percent"]) == ("TP2 0.50 m", None, None)


def test_field(run):
    found = run("field", DATA / "field_log.csv", "--min-compaction", "95")
    assert [test["relative_compaction_percent"] for test in found["tests"]] == pytest.approx(
        [97.91, 92.94, 96.20, 95.71], abs=0.005
    )
    assert [(test["id"], test["passed"]) for test in found["tests"]] == [
        ("1", True),
        ("2", False),
        ("3", True),
        ("4", True),
    ]
    assert found["open_failures"] == 0
    assert run("field", DATA / "field_log.csv", "--min-compaction", "95", "--wet-side", "0.4")["open_failures"] == 1
    assert run("field", DATA / "lab.ags", "--project", "job.json")["tests"][0][
        "relative_compaction_percent"
    ] == pytest.approx(205_000 / 1.15 / 1865, abs=0.01)


def test_stress(run):
    found = run("stress", "ell.wkt", "--pressure", "100 kPa", "--at", "-3,-1,4", "--units", "m", "--export", "ell.dxf")
    assert (found["vertical_stress_kpa"], found["loaded_area_m2"]) == pytest.approx((3.3867, 18), abs=1e-4)
    assert run("stress", "ell.dxf", "--pressure", "-1 MPa", "--at", "1,1,2")["vertical_stress_kpa"] == pytest.approx(
        -542.480, abs=1e-3
    )


def test_volumes(run):
    for design in (["design.xml"], ["--level", "150 cm"]):
        found = run("volumes", "ground.xml", *design)
        assert (found["cut_m3"], found["fill_m3"], found["area_m2"]) == pytest.approx((625, 5625, 10_000))


def test_masshaul(run):
    found = run("masshaul", DATA / "end_areas.csv", "--shrinkage", "30")
    assert (found["cut_m3"], found["fill_m3"], found["ordinates_m3"][-1]) == pytest.approx(
        (2088.4, 1587.9, 2088.4 - 1587.9 / 0.7), abs=0.1
    )


def test_report(run):
    for name, start in (("out.pdf", b"%PDF"), ("out.xlsx", b"PK")):
        run("report", "job.json", "-o", name, "--topic", "borrow")
        assert Path(name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["proctor", "absent.csv"], "absent.csv: No such file"),
        (["proctor", DATA / "end_areas.csv"], "No column for"),
        (["field", DATA / "field_log.csv", "--min-compaction", "0.95"], "Relative compaction is 0.95 %"),
        (["stress", "ell.wkt", "--pressure", "100", "--at", "0,0,1"], "“100” has no unit"),
        (["stress", "ell.wkt", "--pressure", "100 kPa", "--at", "0,0,1"], "Choose its unit. (See --units"),
        (["volumes", "ground.xml"], "either a DESIGN file or --level"),
        (["report", "job.json", "-o", "out.doc"], "must end in .pdf or .xlsx"),
    ],
)
def test_bad_input_gives_one_message(run, words, message):
    printed = run(*words)
    assert message in printed
    assert printed.count("\n") == 1
