"""`earthwork field`."""

from argparse import Namespace
from dataclasses import replace

import numpy as np

from .. import files
from ..errors import InputError
from ..files.schemas import FIELD_LOG
from ..files.text import MAX_SURFACE_BYTES
from ..project import Project, Results, load_project, set_value
from ..project.edits import changed
from ..project.evaluate.field_retests import link_retests
from ..project.evaluate.inputs import Inputs
from ..project.imports import add_field_tests
from ..project.provenance import remembered
from ..sheets.field import log_table
from ..units import Units
from .output import Output, scaled
from .values import flag_value, read_file, read_options


def _field_project(arguments: Namespace) -> Project:
    if not arguments.project and arguments.min_compaction is None:
        raise InputError("Give --min-compaction, or a --project whose specifications apply.")
    project = load_project(read_file(arguments.project, MAX_SURFACE_BYTES)) if arguments.project else Project()
    flags = {"min_compaction": "relative_compaction", "dry_side": "dry_side", "wet_side": "wet_side"}
    limits = {
        name: value for flag, name in flags.items() if (value := flag_value(arguments, flag, "ratio")) is not None
    }
    if limits.get("dry_side", 0) < 0 and limits["dry_side"] == -limits.get("wet_side", 0):
        limits["dry_side"] *= -1  # −2 and +2 are the window's two ends, not a window without width
    kind = {"kind": "relative_compaction"} if "relative_compaction" in limits else {}
    project = set_value(project, "specifications", [changed(spec, **limits, **kind) for spec in project.specifications])
    for name in limits:
        Inputs(project.specifications[0]).number(name)
    return set_value(project, "fieldwork.rounding", arguments.rounding or project.fieldwork.rounding)


def _field_table(arguments: Namespace, project: Project) -> files.Table:
    options = replace(read_options(arguments, FIELD_LOG), remembered=remembered(project, FIELD_LOG.name).remembered)
    table = files.read_field_log(read_file(arguments.file), options)
    for key, kind in (("max_dry_density", "density"), ("optimum", "ratio")):
        if (value := flag_value(arguments, key, kind)) is not None:
            # A retest takes its peak from the test that it repeats.
            retests = link_retests(*map(table.text, ("name", "retest_of", "lot")))[0]
            corrected = np.flatnonzero(table.number("corrected_max") > 0).tolist()
            table.fill_blanks(key, value, [*retests, *corrected * (key == "max_dry_density")])
    if not arguments.project:
        if not table.numbers.keys() & {"max_dry_density", "corrected_max"}:
            advice = "Add one, or give --max-dry-density or --project."
            raise InputError(
                f"The log has no column of maximum dry density. {advice} {table.reading.unused_in_words()}".strip()
            )
        table.set_role("unused", "zone", "material")
        for key in ("zone", "material"):
            table.texts.pop(key, None)
    return table


def field(arguments: Namespace) -> Output:
    project = _field_project(arguments)
    table = _field_table(arguments, project)
    log = Results(add_field_tests(project, table, keep=False)).field_log()
    advice, numbers = (
        log.advice,
        (log.relative_compaction.tolist(), log.dry_density.tolist(), log.from_optimum.tolist()),
    )
    tests = [
        {
            "id": name,
            "relative_compaction_percent": scaled(compaction),
            "passed": None if status == "Not judged" else status == "Pass",
            "status": status.lower(),
            "dry_density_kg_m3": scaled(density, 1),
            "from_optimum_percent": scaled(offset),
            "date": log.tests[row].date,
            "action": advice.get(row, ""),
            "warnings": log.remarks.get(row, []),
        }
        for row, (name, status, compaction, density, offset) in enumerate(
            zip(log.names, log.status, *numbers, strict=True)
        )
    ]
    notes = list(dict.fromkeys([*table.notes, *table.problems().values(), *log.warnings]))
    data = {"tests": tests, "open_failures": log.open_failures, "warnings": notes, "reading": table.reading.as_json()}
    return Output(data, [log_table(log, Units())], notes, [table.reading])
