"""Puts what the readers found, and what the Quantities page measured, into the project."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from ..compaction.field import oven_water_content
from ..files import LabTest, Table
from ..files.efforts import effort_named
from ..files.schemas import PROCTOR
from ..units import Units
from .edits import changed, set_rows, set_value
from .model import Project
from .model.compaction import Material
from .model.declarations import MAX_TEXT, M, specs
from .model.field import FieldTest
from .provenance import doubts_from, with_doubts, with_reading


def as_dry(point: dict[str, float]) -> dict[str, float]:
    """A point's readings as its water content and dry density."""
    water = (
        point["water_content"]
        if "water_content" in point
        else oven_water_content(point["tin_wet"], point["tin_dry"], point["tin"])
    )
    if "mould_volume" in point:
        soil = point["soil_mass"] if "soil_mass" in point else point["filled_mass"] - point["mould_mass"]
        point = {"wet_density": soil / point["mould_volume"]}
    return {
        "water_content": water,
        "dry_density": point["dry_density"] if "dry_density" in point else point["wet_density"] / (1 + water),
    }


def material_from(test: LabTest, file: str = "", units: Units | None = None) -> Material:
    """A material with the readings as they were taken, so that they can be checked.

    Mixed kinds become dry densities.
    """
    points = [{"mould_mass": 0.0, "filled_mass": p["soil_mass"]} | p if "soil_mass" in p else p for p in test.points]
    kinds = {
        ("masses" if "filled_mass" in p else "wet" if "wet_density" in p else "dry", p.get("mould_volume"))
        for p in points
    }
    entry, volume = kinds.pop() if len(kinds) == 1 else ("", None)
    if not entry or (entry != "masses" and any("tin" in point for point in points)):
        entry, points = "dry", [as_dry(point) for point in points]
    rows = [
        {key: value for key, value in point.items() if key not in ("soil_mass", "mould_volume")} for point in points
    ]
    return changed(
        Material(),
        name=test.name[:MAX_TEXT],
        entry=entry,
        points=rows,
        mould_volume=volume,
        effort=effort_named(test.effort),
        doubts=doubts_from(test.warnings, file, units),
        specific_gravity=test.specific_gravity,
        reported_max=test.max_dry_density,
        reported_optimum=test.optimum,
    )


def add_materials(project: Project, tests: Iterable[LabTest], file: str = "") -> Project:
    """Add tests as new materials, and show the first."""
    tests, before = list(tests), project.materials
    project = set_rows(project, "materials", (*before, *(material_from(test, file, project.units) for test in tests)))
    project = with_reading(project, PROCTOR.name, tests[0].reading)
    return set_value(project, "chosen.material", project.materials[len(before)].name)


def replace_points(project: Project, index: int, test: LabTest, file: str = "") -> Project:
    """Give a material the points of a test. What the file does not state is kept, but for the old reported peak."""
    new, old = material_from(test, file, project.units), project.materials[index]
    stated = {name: getattr(new, name) for name in ("entry", "points", "reported_max", "reported_optimum", "doubts")}
    stated |= {name: value for name in ("specific_gravity", "mould_volume") if (value := getattr(new, name))}
    stated |= {"effort": new.effort} if test.effort else {}
    project = with_reading(project, PROCTOR.name, test.reading)
    return set_value(project, f"materials.{index}", changed(old, **stated, peak="fit"))


def rows_from(table: Table, model: type[M]) -> list[M]:
    """A model for each row of a table. A cell that could not be read keeps its text, for the user to mend."""
    columns: dict[str, list[Any]] = {key: [text[:MAX_TEXT] for text in texts] for key, texts in table.texts.items()}
    for key, values in table.numbers.items():
        columns[key] = np.where(np.isnan(values), None, values).tolist()  # type: ignore
        for row, text in table.unreadable.get(key, {}).items():
            columns[key][row] = text[:MAX_TEXT]
    columns = {key: cells for key, cells in columns.items() if key in specs(model)}
    first = next(key for key in columns if key in table.numbers)
    for row in table.unreadable.get("", ()):
        columns[first][row] = f"see {table.where(row).lower()}"
    return [model.model_validate(dict(zip(columns, row, strict=True))) for row in zip(*columns.values(), strict=True)]


def field_tests_from(table: Table, units: Units | None = None) -> list[FieldTest]:
    """The log's rows, each with the reader's doubts about it."""
    doubts = [""] * len(table)
    for row, texts in table.row_warnings.items():
        doubts[row] = " ".join(text[:1].upper() + text[1:] for text in map((units or Units()).text, texts))
    return rows_from(replace(table, texts=table.texts | {"doubt": doubts}) if table.row_warnings else table, FieldTest)


def add_field_tests(project: Project, table: Table, file: str = "", keep: bool = True) -> Project:
    """Add a log to the project's, or without `keep` put it in its place."""
    tests = (*project.fieldwork.tests * keep, *field_tests_from(table, project.units))
    project = with_doubts(set_value(project, "fieldwork.tests", tests), "fieldwork", table.warnings, file, keep)
    return with_reading(project, table.schema.name, table.reading)


def use_table(project: Project, path: str, table: Table, model: type[M], file: str = "") -> Project:
    """Replace a list with the rows of a table, whose doubts stay with the list's owner."""
    project = set_value(project, path, rows_from(table, model))
    return with_reading(
        with_doubts(project, path.rpartition(".")[0], table.doubts(), file), table.schema.name, table.reading
    )
