"""`earthwork foundations`."""

import math
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..files.text import MAX_SURFACE_BYTES
from ..foundation.building import Building, unmade_list
from ..foundation.checks import ERROR, Check, greatest_use
from ..project import Results, load_project
from ..sheets.base import Listing
from ..sheets.settlement import settlement_sheet, verdict_headline
from .output import Output
from .values import read_file


def _finite(value: float | None) -> float | None:
    return float(value) if value is not None and math.isfinite(value) else None


def _checks(checks: Sequence[Check]) -> list[dict[str, Any]]:
    return [
        {
            "name": check.name,
            "kind": check.kind,
            "status": check.status.value,
            "use": _finite(check.use),
            "note": check.note,
            "reason": check.reason or None,
        }
        for check in checks
    ]


def _footing(building: Building, index: int) -> dict[str, Any]:
    own, service, checks = building.stability[index], building.services[index], building.checks[index]
    settled, tilt_x, tilt_y = map(_finite, building.planes[index])
    error = building.errors.get(index)
    return {
        "name": building.footings[index].name,
        "verdict": building.verdict(index),
        "error": error.message if error else None,
        "fails_in": building.faults(index),
        "not_checked": building.missing(index),
        "pressure_kpa": own.pressure / 1000,
        "bearing_use": _finite(own.bearing),
        "sliding_use": _finite(own.sliding),
        "bearing_method": own.method,
        "lower_layer_use": _finite(own.below) or None,
        "group_use": _finite(greatest_use(checks, "group")),
        "settlement_m": settled,
        "tilt_x": tilt_x,
        "tilt_y": tilt_y,
        "since_casting_m": _finite(building.since_casting[index]),
        "creep_m": None if settled is None else service.creep,
        "worst_settlement_m": None if settled is None else service.settlement,
        "checks": _checks(checks),
    }


def _unread(name: str, error: InputError, keys: Sequence[str]) -> dict[str, Any]:
    return dict.fromkeys(keys) | {
        "name": name,
        "verdict": ERROR,
        "error": error.message,
        "fails_in": [],
        "not_checked": [error.message],
        "bearing_method": "",
        "checks": _checks(unmade_list(error)),
    }


def foundations(arguments: Namespace) -> Output:
    """It stops at an impossible footing only if there is no other to report on."""
    project = load_project(read_file(arguments.file, MAX_SURFACE_BYTES))
    results = Results(project.model_copy(update={"system": "SI"}))
    building = results.building()
    if len(building.errors) == len(building.footings):
        raise building.errors[0]
    sheet, headline = settlement_sheet(results), verdict_headline(building)
    footings = [_footing(building, index) for index in range(len(building.footings))]
    footings += [_unread(name, error, list(footings[0])) for name, error in building.unread]
    data = {
        "verdict": building.overall_verdict,
        "headline": f"{headline.value}: {headline.note}",
        "footings": footings,
        "greatest_distortion": max(filter(math.isfinite, building.distortion.tolist()), default=None),
        "basis": list(sheet.statements),
        "warnings": list(sheet.warnings),
    }
    verdict = Listing("", [("Verdict", "text")], lambda: [[data["headline"]]])
    return Output(data, [verdict, sheet.tables[0], sheet.tables[-1]], [*sheet.statements, *sheet.warnings])
