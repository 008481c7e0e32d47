"""A damaged file ends in a result or an InputError, and nothing else."""

import contextlib
import random
from pathlib import Path

import pytest
from shapely import box

from engine import InputError
from engine.cli import main
from engine.files import Shape, write_dxf, write_geojson
from engine.project import SAMPLES, dump_project, load_project
from tests.files.test_ags import AGS3
from tests.files.test_tables import ods, workbook
from tests.surfaces import landxml

DATA = Path(__file__).parents[1] / "data"
SHAPES = [Shape("A", box(0, 0, 4, 3) - box(1, 1, 2, 2))]
STRESS = ["stress", "--pressure", "1 kPa", "--at", "1,1,1", "--units", "m"]
FIELD, VOLUMES = ["field", "--min-compaction", "95", "--max-dry-density", "1800 kg/m3"], ["volumes", "--level", "1 m"]
CASES = {
    **{path.name: (["proctor"], path.read_bytes()) for path in sorted([*DATA.glob("proctor_*"), DATA / "lab.ags"])},
    "ags3": (["proctor"], AGS3),
    "iden": (FIELD, (DATA / "lab.ags").read_bytes()),
    "log": (FIELD, (DATA / "field_log.csv").read_bytes()),
    "xls": (FIELD, workbook("xls")),
    "ods": (FIELD, ods()),
    "sections": (["masshaul"], (DATA / "end_areas.csv").read_bytes()),
    "dxf": (STRESS, write_dxf(SHAPES)),
    "geojson": (STRESS, write_geojson(SHAPES)),
    "lonlat": (STRESS[:-2], b'{"type": "Polygon", "coordinates": [[[10, 60], [10.001, 60], [10, 60.001], [10, 60]]]}'),
    "wkt": (STRESS, SHAPES[0].footprint.wkt.encode()),
    "vertices": (STRESS, b"x,y\n0,0\n4,0\n4,3\n0,3\n"),
    "landxml": (VOLUMES, landxml(lambda x, y: x / 50, 2)),
    "points": ([*VOLUMES, "--order", "PNEZD", "--units", "m"], b"1,0,0,1.5,a\n2,0,9,2,b\n3,9,9,0,c\n4,9,0,1,d\n"),
}
SCRAPS = [
    b"",
    b"\n",
    b",",
    b";",
    b'"',
    b"-",
    b"0",
    b"9" * 30,
    b"1e308",
    b"nan",
    b"\xff",
    b"\0",
    b" ",
    b"%",
    b"(",
    b"<",
    b"[]",
    b"null",
    b".",
]


def damaged(data, seed):
    chance = random.Random(seed)
    for _ in range(chance.randint(1, 3)):
        at, span = chance.randrange(len(data) + 1), chance.choice([0, 1, 1, 3, 20])
        data = chance.choice(
            [data[:at] + chance.choice(SCRAPS) + data[at + span :]] * 6
            + [data[:at], data[:at] + data[max(0, at - 40) :]]
        )
    return data


@pytest.mark.parametrize("name", CASES)
def test_damaged_files(name, tmp_path, capsys):
    (command, *flags), data = CASES[name]
    path = tmp_path / "file"
    for seed in range(-1, 25 if name == "dxf" else 120):
        path.write_bytes(damaged(data, seed) if seed >= 0 else data)
        status = main([command, str(path), *flags, *["--json"] * (seed % 2)])
        printed = capsys.readouterr()
        assert (status == 0 and printed.out) or (status == 2 and seed >= 0 and printed.err.startswith("earthwork: ")), (
            seed
        )


def test_damaged_project_files():
    data, opened = dump_project(SAMPLES["Three pits"]()), 0
    for seed in range(300):
        with contextlib.suppress(InputError):
            opened += bool(load_project(damaged(data, seed)).sources)
    assert 0 < opened < 300
