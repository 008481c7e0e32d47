"""`earthwork foundations`."""

import math
from argparse import Namespace
from typing import Any

from ..files.text import MAX_SURFACE_BYTES
from ..project import Results, load_project
from ..sheets.settlement import settlement_sheet
from .output import Output
from .values import read_file


def _finite(value: float | None, scale: float = 1.0) -> float | None:
    return float(value * scale) if value is not None and math.isfinite(value) else None


def foundations(arguments: Namespace) -> Output:
    project = load_project(read_file(arguments.file, MAX_SURFACE_BYTES))
    results = Results(project.model_copy(update={"system": "SI"}))
    building, sheet = results.building(), settlement_sheet(results)
    footings: list[dict[str, Any]] = [
        {
            "name": footing.name,
            "verdict": building.verdict(index),
            "fails_in": building.faults(index),
            "not_checked": building.missing(index),
            "pressure_kpa": own.pressure / 1000,
            "bearing_use": _finite(own.bearing),
            "sliding_use": _finite(own.sliding),
            "bearing_method": own.method,
            **dict(zip(("settlement_m", "tilt_x", "tilt_y"), map(_finite, building.planes[index]), strict=True)),
            "since_casting_m": _finite(building.since_casting[index]),
            "lower_layer_use": own.below or None,
        }
        for index, (footing, own) in enumerate(zip(building.footings, building.stability, strict=True))
    ]
    worst = max(filter(math.isfinite, building.distortion.tolist()), default=None)
    data = {
        "footings": footings,
        "greatest_distortion": worst,
        "basis": list(sheet.statements),
        "warnings": list(sheet.warnings),
    }
    return Output(data, sheet.tables[:1], [*sheet.statements, *sheet.warnings])
