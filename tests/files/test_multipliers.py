"""Headings that put a power of ten on their unit."""

import pytest

from engine import InputError
from engine.files import ReadOptions, read_table
from engine.files.schemas import SCHEDULE


def read(load="Load (kN)", x="x (m)", title="", **options):
    data = f"{title}\nRef;{x};y (m);B (m);{load}\nA1;0;0;2;300\nA2;6;0;2;320\n".encode()
    return read_table(data, SCHEDULE, ReadOptions(**options))


@pytest.mark.parametrize(
    "unit", ["x10 kN", "× 10³ kN", "10 kN", "10^3 kN", "1,000 lbf", "'000 lbf", "1e3 kN", "x0.1 kN"]
)
def test_a_multiplier_beside_the_unit_is_refused(unit):
    with pytest.raises(InputError, match=r"multiplies its unit|is not a unit"):
        read(f"Load ({unit})", columns={"name": 0, "x": 1, "y": 2, "width": 3, "load": 4})


def test_any_column_is_screened():
    with pytest.raises(InputError, match="multiplies its unit"):
        read(x="x (100 m)")


@pytest.mark.parametrize(
    "heading", ["Load x10 (kN)", "Load (kN) (x10)", "Load (kN) × 1000", "Load 10³ kN", "Load 10 kN"]
)
def test_a_multiplier_elsewhere_in_the_heading_is_doubted(heading):
    table = read(heading, columns={"name": 0, "x": 1, "y": 2, "width": 3, "load": 4})
    assert any("may have a multiplier" in doubt for doubt in table.doubts())


@pytest.mark.parametrize(("title", "count"), [("Loads in thousands", 1), ("Values x 10", 1), ("Pads 1000 x 1000", 0)])
def test_a_multiplier_in_a_title_is_doubted(title, count):
    assert len(read(title=title).doubts()) == count


def test_a_unit_that_is_chosen_takes_its_place():
    assert read("Load (x10³ kN)", units={"load": "MN"}).number("load").tolist() == [300e6, 320e6]
