"""Small files that each show a kind of fault. expected.json has the command for each, and its right result."""

import json
from pathlib import Path

import pytest

from engine.cli import main

HERE = Path(__file__).parent
TOLERANCES = {"relative_compaction_percent": 0.1, "max_dry_density_kg_m3": 4, "optimum_water_content_percent": 0.2}


def cases(folder):
    return json.loads((HERE / folder / "expected.json").read_text(encoding="utf-8")).items()


def run(folder, arguments, capsys, monkeypatch):
    monkeypatch.chdir(HERE / folder)
    status, printed = main([*arguments, "--json"]), capsys.readouterr()
    return json.loads(printed.out) if status == 0 else printed.err


@pytest.mark.parametrize(("name", "case"), cases("lab"), ids=[name for name, _ in cases("lab")])
def test_laboratory_sheets(name, case, capsys, monkeypatch):
    found = run("lab", case["args"], capsys, monkeypatch)
    assert not isinstance(found, str), found
    for test, right in zip(found if isinstance(found, list) else found["tests"], case["right"], strict=True):
        assert {key: test[key] for key in right} == {
            key: pytest.approx(value, abs=TOLERANCES[key]) if key in TOLERANCES else value
            for key, value in right.items()
        }


@pytest.mark.parametrize(("name", "case"), cases("survey"), ids=[name for name, _ in cases("survey")])
def test_surveys_and_drawings(name, case, capsys, monkeypatch):
    found = run("survey", case["args"], capsys, monkeypatch)
    if case["right"] is None:
        assert "Row 3" in found and "#" in found
    else:
        assert not isinstance(found, str), found
        assert {key: found[key] for key in case["right"]} == pytest.approx(case["right"], rel=0.01, abs=1e-6)
